//! The files that a command writes: refusing those that would destroy something, holding the rest, and writing them.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use super::sources::{Source, Sources};
use crate::campaign::journal;
use crate::disk::{self, Lock};
use crate::link::os;
use crate::message::{Argument, Message, message};
use crate::yaml::FileError;

pub fn unwritable(path: &Path, cause: impl Argument) -> Message {
    message!("cannot write {path}: {cause}", path, cause)
}

/// A file that a command is asked to write.
#[derive(Clone, Copy)]
pub struct Output<'a> {
    /// The flag that names it. A journal has none.
    flag: &'static str,
    path: &'a Path,
    /// The one kind of input that it may replace.
    may_replace: Option<Source>,
    is_journal: bool,
}

impl<'a> Output<'a> {
    pub fn new(flag: &'static str, path: &'a Path) -> Self {
        Self { flag, path, may_replace: None, is_journal: false }
    }

    /// None if the flag is not given.
    pub fn of_flag(flag: &'static str, path: &'a Option<PathBuf>) -> Option<Self> {
        path.as_deref().map(|path| Self::new(flag, path))
    }

    pub fn journal(path: &'a Path) -> Self {
        Self { is_journal: true, ..Self::new("", path) }
    }

    pub fn replacing(self, source: Source) -> Self {
        Self { may_replace: Some(source), ..self }
    }

    pub fn path(&self) -> &'a Path {
        self.path
    }

    /// As a message names it.
    fn named(&self) -> Message {
        if self.is_journal {
            return message!("the journal {path}", path = self.path);
        }
        Message::Text(format!("{} {}", self.flag, self.path.display()))
    }

    /// Refuses it if it is one of the inputs, a journal, or one of the `others`.
    fn check(&self, sources: &Sources, others: &[Self]) -> Result<(), Failure> {
        let output = self.named();
        let refuse = |input: Message| {
            Err(Failure::usage(message!("{output} would overwrite {input}; give it another name", output, input)))
        };
        if self.path.is_dir() {
            return Err(Failure::usage(unwritable(self.path, Message::phrase("it is a folder"))));
        }
        // A terminal or /dev/null may be read as well, and loses nothing.
        let is_stream = disk::is_stream(self.path);
        let can_be_harmed = |source| !is_stream || self.path.is_file() || source == Source::Port;
        for (source, input) in sources.iter() {
            if self.may_replace != Some(source) && can_be_harmed(source) && disk::is_same_file(self.path, input) {
                return refuse(source.named(input));
            }
        }
        if !self.is_journal && journal::is_journal(self.path) {
            return Err(Failure::usage(message!("{output} names a run's journal; give it another name", output)));
        }
        let can_share = |other: &Self| is_stream && disk::is_stream(other.path);
        match others.iter().find(|other| !can_share(other) && disk::is_same_file(self.path, other.path)) {
            Some(other) => refuse(message!("the file of {output}", output = other.named())),
            None => Ok(()),
        }
    }
}

/// An output that no other command can claim meanwhile.
struct Held {
    path: PathBuf,
    is_journal: bool,
    /// Those of the file that was there.
    permissions: Option<Permissions>,
    _lock: Lock,
}

impl Held {
    /// None if another command holds it.
    fn take(output: &Output<'_>) -> io::Result<Option<Self>> {
        let target = disk::resolve(output.path);
        fs::create_dir_all(target.parent().unwrap_or(&target))?;
        let Some(lock) = Lock::take(&target)? else { return Ok(None) };
        // Renaming would also replace a file that is read-only.
        let permissions = match File::options().write(true).open(&target) {
            Ok(file) => Some(file.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        Ok(Some(Self { path: output.path.to_owned(), is_journal: output.is_journal, permissions, _lock: lock }))
    }
}

/// All of a command's outputs, known to be safe to write. A stream, such as /dev/stdout, is not held.
pub struct Claim {
    held: Vec<Held>,
}

impl Claim {
    /// Changes no file, and finds out before the work, not after it, that one cannot be written.
    pub fn take<'a>(outputs: impl IntoIterator<Item = Output<'a>>, sources: &Sources) -> Result<Self, Failure> {
        let mut outputs: Vec<Output<'_>> = outputs.into_iter().collect();
        for (index, output) in outputs.iter().enumerate() {
            output.check(sources, &outputs[..index])?;
        }
        outputs.retain(|output| !disk::is_stream(output.path));
        // No folder is made until every file that could be another's is ours.
        outputs.sort_by_cached_key(|output| !disk::resolve(output.path).parent().is_some_and(Path::exists));
        let mut held = Vec::new();
        for output in &outputs {
            let refused = |cause: Message| Failure::usage(unwritable(output.path, cause));
            match Held::take(output) {
                Ok(Some(file)) => held.push(file),
                Ok(None) => {
                    return Err(refused("another run holds it; wait for that to end, or give another name".into()));
                }
                Err(error) => return Err(refused(error.to_message())),
            }
        }
        Ok(Self { held })
    }

    /// The same for a command that replaces nothing.
    pub fn take_new<'a>(paths: impl IntoIterator<Item = &'a PathBuf> + Clone) -> Result<Self, Failure> {
        refuse_existing(paths.clone())?;
        Self::take(paths.into_iter().map(|path| Output::new("--out", path)), &Sources::default())
    }

    /// Removes what an earlier run wrote, which would otherwise pass for the work of one that is killed.
    pub fn remove_earlier(&self) -> Result<(), FileError> {
        for held in self.held.iter().filter(|held| !held.is_journal) {
            disk::remove(&held.path).map_err(|error| FileError::new(unwritable(&held.path, error)))?;
        }
        Ok(())
    }

    /// Writes one of the outputs. A file is replaced in one step.
    pub fn write_with(&self, path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        if let Some(held) = self.held.iter().find(|held| held.path == path) {
            return disk::replace(path, held.permissions.as_ref(), fill);
        }
        let mut stream = BufWriter::new(File::create(path)?);
        fill(&mut stream)?;
        stream.flush()
    }

    pub fn write(&self, path: &Path, content: &[u8]) -> Result<(), Failure> {
        self.write_with(path, |out| out.write_all(content)).map_err(|error| Failure::usage(unwritable(path, error)))
    }

    /// Begins an output that is read while it grows.
    pub fn begin_log(&self, path: &Path) -> Result<File, Failure> {
        if !disk::is_stream(path) {
            self.write(path, &[])?;
        }
        File::create(path).map_err(|error| Failure::usage(unwritable(path, error)))
    }
}

fn refuse_existing<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    let Some(taken) = paths.into_iter().find(|path| path.symlink_metadata().is_ok()) else { return Ok(()) };

    Err(Failure::usage(message!("{taken} exists, and this command replaces nothing: name another folder", taken)))
}

/// Writes new files, or none if any exists or is held. Only its owner can read one that is named `*.key`.
pub fn write_new(files: &[(PathBuf, impl AsRef<[u8]>)]) -> Result<(), Failure> {
    refuse_existing(files.iter().map(|(path, _)| path))?;
    // One at a time, since there may be more of them than a process can have open.
    for (path, _) in files {
        Claim::take_new([path])?;
    }
    for (path, content) in files {
        let is_key = path.extension().is_some_and(|extension| extension == "key");
        let create = |path: &Path| if is_key { os::create_private(path) } else { File::create_new(path) };
        disk::create_new(path, create, content.as_ref()).map_err(|error| Failure::usage(unwritable(path, error)))?;
    }
    Ok(())
}
