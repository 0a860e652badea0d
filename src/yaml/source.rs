//! The text of a file, however it was saved, and places in it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use sha2::{Digest, Sha256};

use super::FileError;
use crate::encoding::decode_text;
use crate::message::message;

/// The largest suite, rig or device file, in bytes.
const LARGEST: u64 = 4 << 20;

/// The only folder from which files are read, if there is one.
static FOLDER: OnceLock<PathBuf> = OnceLock::new();

/// For the rest of the process, reads only plain files that are in the working folder, wherever their links lead.
pub fn confine_to_working_folder() -> std::io::Result<()> {
    let folder = Path::new(".").canonicalize()?;
    FOLDER.get_or_init(|| folder);
    Ok(())
}

fn may_read(path: &Path) -> bool {
    FOLDER.get().is_none_or(|folder| path.canonicalize().is_ok_and(|real| real.starts_with(folder) && real.is_file()))
}

/// A file's name and its text, with line ends made `\n`.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// The offset of each `\n`, found once, since every finding has a line.
    line_ends: OnceLock<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: &str) -> Arc<Self> {
        Arc::new(Self {
            name: name.into(),
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
            line_ends: OnceLock::new(),
        })
    }

    /// Of the text, so that it is the same however the file was saved.
    pub fn sha256(&self) -> String {
        crate::hex::compact(&Sha256::digest(&self.text)).to_lowercase()
    }

    pub fn read(path: &Path) -> Result<Arc<Self>, FileError> {
        let name = path.display().to_string();
        if !may_read(path) {
            // The same whether it exists or not.
            return Err(FileError::new(message!("`{name}` is not a file of the folder", name)));
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes))
            .map_err(|error| FileError::new(message!("cannot read {name}: {error}", name, error)))?;
        if bytes.len() as u64 > LARGEST {
            return Err(FileError::new(message!(
                "{name} is larger than the limit of {largest} MiB",
                name,
                largest = LARGEST >> 20
            )));
        }
        let text = decode_text(&bytes).map_err(|_| {
            FileError::new(message!("{name} is not text in UTF-8, UTF-16 or GBK: save it as UTF-8", name))
        })?;
        Ok(Self::new(name, &text))
    }
}

/// A stretch of a source.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub offset: usize,
    pub length: usize,
}

impl Place {
    fn before(&self) -> &str {
        &self.source.text[..self.source.text.floor_char_boundary(self.offset)]
    }

    fn line_start(&self) -> usize {
        self.before().rfind('\n').map_or(0, |end| end + 1)
    }

    /// Counted from 1.
    pub fn line(&self) -> usize {
        let ends =
            self.source.line_ends.get_or_init(|| memchr::memchr_iter(b'\n', self.source.text.as_bytes()).collect());
        ends.partition_point(|end| *end < self.offset) + 1
    }

    /// Counted from 1, in characters.
    pub fn column(&self) -> usize {
        self.before()[self.line_start()..].chars().count() + 1
    }

    /// The whole line in which this place begins.
    pub fn line_text(&self) -> &str {
        self.source.text[self.line_start()..].lines().next().unwrap_or_default()
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.source.name, self.line(), self.column())
    }
}
