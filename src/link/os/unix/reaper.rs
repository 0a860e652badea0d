//! Ending a program's process group when we are gone, however we went.
//!
//! Linux's `PR_SET_PDEATHSIG` would reach neither what a wrapper script has started, nor outlast the thread that forked.

use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use super::borrowed;

/// The second `read` returns when the system closes our end of the pipe.
const SCRIPT: &str = r#"read -r group || exit; read -r _; kill -KILL "-$group""#;

/// A shell that waits for our end. Dropping it dismisses it.
pub struct Reaper(Child);

impl Reaper {
    /// For the group that `command` is about to lead. It must be kept until that has been spawned, once.
    pub fn watching(command: &mut Command) -> io::Result<Self> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", SCRIPT]).env_clear().current_dir("/").process_group(0);
        let reaper = Self(shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?);
        let pipe = reaper.0.stdin.as_ref().ok_or(io::ErrorKind::BrokenPipe)?.as_raw_fd();
        // The program says its own id before it starts, so that there is no instant at which it runs unwatched.
        let announce = move || {
            let mut line = io::Cursor::new([0; 16]);
            writeln!(line, "{}", std::process::id())?;
            nix::unistd::write(borrowed(pipe), &line.get_ref()[..line.position() as usize])?;
            Ok(())
        };
        // SAFETY: it allocates nothing, takes no lock, and calls only `getpid` and `write`.
        unsafe { command.pre_exec(announce) };
        Ok(reaper)
    }
}

impl Drop for Reaper {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
