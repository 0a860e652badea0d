//! A pseudo-terminal that we make, for another program to open as its serial port.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::serial::Uart;
use super::transport::is_not_now;
use crate::link::LinkError;
use crate::link::os::{self, Received};
use crate::message::message;
use crate::transcript::Char;

pub struct NewTerminal {
    ours: File,
    /// Kept open, so that the other program can come and go.
    _theirs: File,
    link: PathBuf,
}

impl NewTerminal {
    pub fn open(link: &Path) -> Result<Self, LinkError> {
        let made = os::new_terminal().and_then(|(ours, theirs, path)| {
            // A link that a killed run left behind leads nowhere, or to the terminal that has just got its number.
            if link.is_symlink() && link.canonicalize().map_or(true, |target| target == path) {
                fs::remove_file(link)?;
            }
            os::symlink(&path, link).map(|()| Self { ours, _theirs: theirs, link: link.to_owned() })
        });
        made.map_err(|error| {
            LinkError(message!(
                "cannot make a pseudo-terminal at {link} ({error}): name a free path",
                link = link.display(),
                error
            ))
        })
    }
}

impl Drop for NewTerminal {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.link);
    }
}

impl Uart for NewTerminal {
    fn read(&mut self, into: &mut Vec<Received>) -> io::Result<()> {
        let mut buffer = [0; 4096];
        let count = self.ours.read(&mut buffer)?;
        into.extend(buffer[..count].iter().map(|byte| Received::Char((*byte, None))));
        Ok(())
    }

    fn write(&mut self, chars: &[Char]) -> io::Result<usize> {
        // As on a wire, what nobody reads is lost.
        let written = self.ours.write(&chars.iter().map(|(value, _)| *value).collect::<Vec<u8>>());
        written.or_else(|error| if is_not_now(&error) { Ok(chars.len()) } else { Err(error) })
    }

    fn set_break(&mut self, _: bool) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn handle(&self) -> os::Handle {
        cfg_select! {
            unix => os::handle(&self.ours),
            _ => os::NO_HANDLE,
        }
    }
}
