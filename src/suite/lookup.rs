//! Finding the protocol that a command line names: a built-in one, or one that a file declares.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{DeviceFile, Library, Merged, Suite};
use crate::message::message;
use crate::protocol::raw::{self, Declaration};
use crate::protocol::{self, Protocol};
use crate::template::{Scope, from_json};
use crate::yaml::{self, FileError, Node, Source};

/// The most files of the working folder that are read in search of a name.
const MOST_READ: usize = 256;

pub struct NamedProtocol {
    pub protocol: &'static Protocol,
    /// All that its file declares, itself last. None for a built-in one.
    pub declarations: Vec<Declaration>,
    /// That file.
    pub file: Option<Arc<Suite>>,
}

/// The file in the working folder, or in a folder of that name, that declares a protocol.
fn file_declaring(name: &str) -> Option<PathBuf> {
    let here = Path::new(".").read_dir().into_iter().flatten().flatten().map(|entry| PathBuf::from(entry.file_name()));
    let is_yaml = |path: &PathBuf| path.extension().is_some_and(|end| end == "yaml" || end == "yml") && path.is_file();
    let mut files: Vec<PathBuf> = here.filter(is_yaml).collect();
    files.sort();
    let likeliest = [format!("{name}.yaml").into(), Path::new(name).join(raw::FILE_NAME), raw::FILE_NAME.into()];
    let declares = |top: Node| {
        let named = top.get("protocol").and_then(Node::as_text);
        top.get("frame").is_some() && named.is_some_and(|named| named.eq_ignore_ascii_case(name))
    };
    let read = |path: &PathBuf| Source::read(path).and_then(|source| yaml::parse(&source));
    likeliest.into_iter().chain(files).take(MOST_READ).find(|path| read(path).is_ok_and(declares))
}

impl NamedProtocol {
    /// `None` if the file declares no frame, or none of this name.
    fn of_file(file: Arc<Suite>, name: Option<&str>, device: &DeviceFile) -> Result<Option<Self>, FileError> {
        let mut keys = Node::default();
        Merged::new(&file, None)?.files().for_each(|own| keys.overlay(&Node::map_of(&own.device)));
        keys.overlay(&device.keys);
        let mut scope = Scope::default();
        scope.set("device", from_json(&keys.to_json()));
        let merged = Merged::new(&file, Some(&scope)).or_else(|_| Merged::new(&file, None))?;
        let declarations = merged.declarations();
        let is_it = |it: &&Declaration| name.is_none_or(|name| it.protocol.name.eq_ignore_ascii_case(name));
        let found = declarations.iter().rfind(is_it).map(|declaration| declaration.protocol);
        Ok(found.map(|protocol| Self { protocol, declarations, file: Some(file.clone()) }))
    }

    /// `wanted` is a name or a file. The `suites` are asked first whether they declare the name.
    pub fn find(wanted: &str, suites: &[Arc<Suite>], device: &DeviceFile) -> Result<Self, FileError> {
        for suite in suites {
            if let Some(found) = Self::of_file(suite.clone(), Some(wanted), device)? {
                return Ok(found);
            }
        }
        let unknown = match protocol::find(wanted) {
            Ok(protocol) => return Ok(Self { protocol, declarations: Vec::new(), file: None }),
            Err(unknown) => unknown,
        };
        let (path, name) = match (Path::new(wanted), file_declaring(wanted)) {
            (path, _) if path.is_file() => (path.to_owned(), None),
            (_, Some(path)) => (path, Some(wanted)),
            (path, None) if path.extension().is_some() => (path.to_owned(), None),
            _ => return Err(unknown),
        };
        let found = Self::of_file(Library::default().load_file(&path)?, name, device)?;
        found.ok_or_else(|| {
            FileError::new(message!("{wanted} declares no `frame`", wanted)).help("name a protocol instead")
        })
    }
}
