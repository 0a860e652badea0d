//! The files `survivors.yaml`, which say why the standard allows a mutant that no case notices.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;
use serde::Deserialize;
use wildmatch::WildMatch;

use crate::suite::{Suite, built_in_files};
use crate::yaml::{self, At, FileError, FormatVersion, Source};

const FILE_NAME: &str = "survivors.yaml";

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SurvivorList {
    #[serde(rename = "format")]
    _format: FormatVersion,
    /// The fields whose values tell the kinds of frame apart.
    #[serde(default)]
    kinds: Vec<String>,
    /// The one protocol whose fields those are, in a list that suites of other protocols come to include.
    kinds_of: Option<String>,
    #[serde(default)]
    inside: Vec<Inside>,
    pub survivors: Vec<Allowance>,
}

/// A field of the frames `of` one protocol that may hold a frame of another.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Inside {
    pub of: String,
    pub field: String,
    pub protocol: At<String>,
}

/// Mutants that may survive, and why.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Allowance {
    pub suites: Vec<String>,
    /// Globs over their names.
    pub mutants: Vec<At<String>>,
    pub because: At<String>,
}

impl SurvivorList {
    pub fn parse(source: &Arc<Source>) -> Result<Self, FileError> {
        let list: Self = yaml::from_node(&yaml::parse(source)?)?;
        match list.survivors.iter().find(|allowance| allowance.because.trim().is_empty()) {
            Some(allowance) => Err(allowance.because.error("`because` gives no reason")),
            None => Ok(list),
        }
    }
}

/// The lists in the folder of a suite, and in those of the files that it includes.
#[derive(Debug, Default)]
pub struct Reasons {
    lists: Vec<SurvivorList>,
}

/// The list in the same folder as a suite's file, if there is one.
fn beside(suite: &Suite) -> Result<Option<Arc<Source>>, FileError> {
    let path = Path::new(&suite.source.name).with_file_name(FILE_NAME);
    if !suite.is_built_in() {
        return path.is_file().then(|| Source::read(&path)).transpose();
    }
    let file = built_in_files().into_iter().find(|file| Path::new("suites").join(file.path()) == path);
    Ok(file.and_then(|file| file.contents_utf8()).map(|text| Source::new(path.to_string_lossy(), text)))
}

impl Reasons {
    pub fn of(suite: &Suite) -> Result<Self, FileError> {
        let mut files = vec![suite];
        let mut digests = IndexSet::new();
        let mut lists = Vec::new();
        while let Some(file) = files.pop() {
            files.extend(file.included.iter().map(Arc::as_ref));
            // Many ways lead to one folder.
            if let Some(source) = beside(file)?.filter(|source| digests.insert(source.sha256())) {
                lists.push(SurvivorList::parse(&source)?);
            }
        }
        Ok(Self { lists })
    }

    pub(super) fn kinds(&self, protocol: &str) -> Vec<String> {
        let lists = self.lists.iter().rev().filter(|list| list.kinds_of.as_ref().is_none_or(|own| own == protocol));
        let names: IndexSet<&String> = lists.flat_map(|list| &list.kinds).collect();
        names.into_iter().cloned().collect()
    }

    pub(super) fn insides(&self) -> impl Iterator<Item = &Inside> {
        self.lists.iter().flat_map(|list| &list.inside)
    }

    /// Each glob that is written for this suite, with its entry.
    pub fn globs(&self, suite: &str) -> impl Iterator<Item = (&At<String>, &Allowance)> {
        let all = self.lists.iter().flat_map(|list| &list.survivors);
        let own = all.filter(move |allowance| allowance.suites.iter().any(|name| name == suite));
        own.flat_map(|allowance| allowance.mutants.iter().map(move |glob| (glob, allowance)))
    }

    /// Those of them that fit a mutant.
    pub fn explaining(&self, suite: &str, mutant: &str) -> impl Iterator<Item = (&At<String>, &Allowance)> {
        self.globs(suite).filter(move |(glob, _)| WildMatch::new(glob).matches(mutant))
    }
}
