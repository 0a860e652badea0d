//! The files `survivors.yaml`, which say of a mutant that no case notices why it is allowed, or is not tested.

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
    pub survivors: Vec<Reason>,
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
pub struct Reason {
    pub suites: Vec<String>,
    /// Globs over their names.
    pub mutants: Vec<At<String>>,
    /// Why the standard allows them.
    because: Option<At<String>>,
    /// Or else what is not tested, though it may be wrong.
    untested: Option<At<String>>,
}

impl Reason {
    pub fn is_untested(&self) -> bool {
        self.untested.is_some()
    }

    pub fn text(&self) -> &str {
        self.because.as_ref().or(self.untested.as_ref()).map_or("", |text| text.trim())
    }

    fn check(&self) -> Result<(), FileError> {
        match (&self.because, &self.untested) {
            (Some(text), None) | (None, Some(text)) if text.trim().is_empty() => {
                Err(text.error("this gives no reason"))
            }
            (Some(_), None) | (None, Some(_)) => Ok(()),
            _ => {
                let error = FileError::new("an entry takes either `because` or `untested`");
                Err(error.at(self.mutants.first().and_then(|glob| glob.place.as_ref())))
            }
        }
    }
}

impl SurvivorList {
    pub fn parse(source: &Arc<Source>) -> Result<Self, FileError> {
        let list: Self = yaml::from_node(&yaml::parse(source)?)?;
        list.survivors.iter().try_for_each(Reason::check)?;
        Ok(list)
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
    pub fn globs(&self, suite: &str) -> impl Iterator<Item = (&At<String>, &Reason)> {
        let all = self.lists.iter().flat_map(|list| &list.survivors);
        let own = all.filter(move |reason| reason.suites.iter().any(|name| name == suite));
        own.flat_map(|reason| reason.mutants.iter().map(move |glob| (glob, reason)))
    }

    /// Those of them that fit a mutant.
    pub fn explaining(&self, suite: &str, mutant: &str) -> impl Iterator<Item = (&At<String>, &Reason)> {
        self.globs(suite).filter(move |(glob, _)| WildMatch::new(glob).matches(mutant))
    }
}
