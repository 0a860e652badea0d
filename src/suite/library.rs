//! Finding suites by name or path, and loading each file once with all that it includes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::origin::Origin;
use super::{Merged, SimulatorKey, SimulatorSpec, SuiteFile, built_in_files};
use crate::message::{Message, message};
use crate::protocol::raw::{self, Declaration};
use crate::results::ClauseList;
use crate::template::{Dyn, Expr, collect_expressions};
use crate::yaml::{self, FileError, Source};

const DEEPEST_INCLUDE: usize = 16;
/// The most files that one suite may take in, counting each time.
const MOST_INCLUDED: usize = 256;
const DEEPEST_FOLDER: usize = 8;

/// A suite file and those that it includes.
#[derive(Debug)]
pub struct Suite {
    pub source: Arc<Source>,
    pub file: SuiteFile,
    /// One for each entry of `file.include`.
    pub included: Vec<Arc<Suite>>,
    /// What its `frame` declares.
    pub declaration: Option<Declaration>,
    pub(super) origin: Origin,
    pub(super) expressions: Vec<Expr>,
    files: usize,
}

impl Suite {
    /// Its `suite` key, or else the name of its file.
    pub fn name(&self) -> &str {
        self.file.suite.as_ref().map_or(&self.source.name, |name| name)
    }

    pub fn is_built_in(&self) -> bool {
        matches!(self.origin, Origin::BuiltIn(_))
    }

    /// The files on the disk that it consists of: its own, its clause lists, and those of what it includes.
    pub fn paths(&self) -> Vec<PathBuf> {
        let clause_lists = self.file.clauses.iter().map(|path| self.origin.follow(path));
        let mut paths: Vec<PathBuf> = self.included.iter().flat_map(|suite| suite.paths()).collect();
        for origin in clause_lists.chain([self.origin.clone()]) {
            if let Origin::Disk(path) = origin {
                paths.push(path);
            }
        }
        paths
    }

    /// The simulator that it or a file that it always includes declares.
    pub fn declared_simulator(&self) -> Option<&SimulatorSpec> {
        match &Merged::new(self, None).ok()?.key(|file| &file.simulator)?.value {
            SimulatorKey::Declared(spec) => Some(spec),
            SimulatorKey::BuiltIn(_) => None,
        }
    }

    /// The clause lists that this file names.
    pub fn clause_lists(&self) -> Result<Vec<ClauseList>, FileError> {
        let read = |path: &str| yaml::from_node(&yaml::parse(&self.origin.follow(path).read()?)?);
        self.file.clauses.iter().map(|path| read(path).map_err(|error| error.at(path.place.as_ref()))).collect()
    }
}

#[derive(Default)]
pub struct Library {
    loaded: HashMap<Origin, Arc<Suite>>,
    /// The chain of includes that is being followed.
    open: Vec<(Origin, String)>,
}

/// Whether a file has a `suite` key at its top level, without parsing it.
fn names_a_suite(text: &str) -> bool {
    text.lines().any(|line| line.starts_with("suite:"))
}

fn built_in_names() -> Vec<String> {
    let suites = built_in_files().into_iter().filter(|file| file.contents_utf8().is_some_and(names_a_suite));
    suites.map(|file| file.path().with_extension("").to_string_lossy().replace('\\', "/")).collect()
}

/// The YAML files in and below a folder, in order, but for hidden ones.
pub fn yaml_files(folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    let mut found = Vec::new();
    gather(folder, 0, &mut found).map(|()| found)
}

fn gather(folder: &Path, depth: usize, found: &mut Vec<PathBuf>) -> Result<(), FileError> {
    let entries = folder
        .read_dir()
        .map_err(|error| FileError::new(message!("cannot read {folder}: {error}", folder = folder.display(), error)))?;
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    for path in
        paths.into_iter().filter(|path| !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")))
    {
        if path.is_dir() && depth < DEEPEST_FOLDER {
            gather(&path, depth + 1, found)?;
        } else if path
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("yaml") || end.eq_ignore_ascii_case("yml"))
        {
            found.push(path);
        }
    }
    Ok(())
}

impl Library {
    /// The suites that the command line names: all built-in ones if it names none.
    pub fn select(&mut self, wanted: &[String]) -> Result<Vec<Arc<Suite>>, FileError> {
        let mut suites: Vec<Arc<Suite>> = Vec::new();
        let everything = [String::new()];
        for name in if wanted.is_empty() { &everything } else { wanted } {
            for origin in Self::locate(name)? {
                let suite = self.load(&origin)?;
                let Some(name) = &suite.file.suite else {
                    let missing = message!("the key `{key}` is missing", key = "suite");
                    let error = FileError::new(Message::text(&suite.source.name).followed_by(": ", missing));
                    return Err(error.help("a file without it can only be included by another"));
                };
                match suites.iter().find(|other| other.name() == suite.name()) {
                    None => suites.push(suite),
                    Some(other) if Arc::ptr_eq(other, &suite) => {}
                    Some(other) => {
                        return Err(name.error(message!("{name} has the same suite name", name = other.source.name)));
                    }
                }
            }
        }
        Ok(suites)
    }

    fn locate(name: &str) -> Result<Vec<Origin>, FileError> {
        let (path, names) = (Path::new(name), built_in_names());
        if path.is_file() {
            return Ok(vec![Origin::Disk(path.into())]);
        }
        let mut files = if path.is_dir() { yaml_files(path)? } else { Vec::new() };
        // A file that cannot be read may be a suite, so it is kept, to be refused with its reason.
        files.retain(|file| {
            Source::read(file).and_then(|source| yaml::parse(&source)).map_or(true, |top| top.get("suite").is_some())
        });
        if !files.is_empty() {
            return Ok(files.into_iter().map(Origin::Disk).collect());
        }
        let lower = name.to_lowercase();
        let fits = |known: &&String| if names.contains(&lower) { **known == lower } else { known.starts_with(&lower) };
        let found: Vec<Origin> =
            names.iter().filter(fits).map(|known| Origin::BuiltIn(format!("{known}.yaml"))).collect();
        match (found.is_empty(), path.is_dir(), path.extension()) {
            (false, ..) => Ok(found),
            (_, true, _) => Err(FileError::new(message!("the folder {name} holds no suite", name))),
            (_, _, Some(_)) => Err(FileError::new(message!(
                "cannot read {name}: {error}",
                name,
                error = Message::phrase("there is no such file")
            ))),
            _ => Err(FileError::unknown("suite", name, names.iter().map(String::as_str))),
        }
    }

    /// The built-in suites in the folders that declare their protocols.
    pub fn of_declared_protocols(&mut self) -> Result<Vec<Arc<Suite>>, FileError> {
        let declarations = built_in_files().into_iter().filter(|file| file.path().ends_with(raw::FILE_NAME));
        let folders = declarations.filter_map(|file| Some(format!("{}/", file.path().parent()?.to_str()?)));
        let folders: Vec<String> = folders.collect();
        let names = built_in_names().into_iter().filter(|name| folders.iter().any(|folder| name.starts_with(folder)));
        names.map(|name| self.load(&Origin::BuiltIn(format!("{name}.yaml")))).collect()
    }

    /// Loads a file that need not be a whole suite.
    pub fn load_file(&mut self, path: &Path) -> Result<Arc<Suite>, FileError> {
        self.load(&Origin::Disk(path.into()))
    }

    /// Loads a suite from its text, whose includes count from the working folder.
    pub fn load_text(&mut self, text: &str) -> Result<Suite, FileError> {
        self.parse(&Origin::Disk(PathBuf::new()), Source::new("suite", text))
    }

    fn load(&mut self, origin: &Origin) -> Result<Arc<Suite>, FileError> {
        let identity = origin.identity();
        if let Some(suite) = self.loaded.get(&identity) {
            return Ok(suite.clone());
        }
        let source = origin.read()?;
        if let Some(start) = self.open.iter().position(|(open, _)| *open == identity) {
            let chain: Vec<&str> = self.open[start..].iter().map(|(_, name)| name.as_str()).collect();
            return Err(FileError::new(message!(
                "the includes form a cycle: {chain} -> {first}",
                chain = chain.join(" -> "),
                first = chain[0]
            )));
        }
        if self.open.len() > DEEPEST_INCLUDE {
            return Err(FileError::new(message!(
                "includes are nested deeper than the limit of {limit}",
                limit = DEEPEST_INCLUDE
            )));
        }
        self.open.push((identity.clone(), source.name.clone()));
        let suite = self.parse(origin, source);
        self.open.pop();
        Ok(self.loaded.entry(identity).or_insert(Arc::new(suite?)).clone())
    }

    fn parse(&mut self, origin: &Origin, source: Arc<Source>) -> Result<Suite, FileError> {
        let top = yaml::parse(&source)?;
        // The version comes first, since a newer file is better told so than that its keys are unknown.
        top.get("format").map(yaml::from_node::<yaml::FormatVersion>).transpose()?;
        let (file, expressions) = collect_expressions(|| yaml::from_node::<SuiteFile>(&top));
        let file = file?;
        if file.format.is_none() {
            return Err(<FileError as serde::de::Error>::missing_field("format").at(top.place.as_ref()));
        }
        let (mut included, mut files) = (Vec::new(), 1);
        for path in file.include.iter().map(|include| &include.file) {
            let suite = self.load(&origin.follow(path)).map_err(|error| error.at(path.place.as_ref()))?;
            files += suite.files;
            if files > MOST_INCLUDED {
                return Err(
                    path.error(message!("more than the limit of {limit} files are included", limit = MOST_INCLUDED))
                );
            }
            included.push(suite);
        }
        let mut suite = Suite { source, file, included, declaration: None, origin: origin.clone(), expressions, files };
        if let Some(frame) = &suite.file.frame {
            let named = Merged::new(&suite, None)?.key(|file| &file.protocol);
            let name =
                named.and_then(|name| if let Dyn::Fixed(name) = &name.value { Some(name.as_str()) } else { None });
            suite.declaration = Some(Declaration::new(name, frame)?);
        }
        Ok(suite)
    }
}
