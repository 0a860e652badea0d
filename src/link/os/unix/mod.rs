//! The calls to a Unix system.

mod marks;
mod port;
mod process;
mod reaper;

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, RawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use nix::fcntl::{FcntlArg, FdFlag, OFlag, fcntl};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::termios::{self, SetArg};

pub use self::port::{SerialPort, latency_timer};
pub use self::process::{Group, Incoming, exit_at_once, never_block, watch_signals};

/// Something to wait on. Its owner keeps it open for as long as it is used.
pub type Handle = RawFd;

/// One that is never waited on.
pub const NO_HANDLE: Handle = libc::STDIN_FILENO;

pub fn handle(of: &impl AsRawFd) -> Handle {
    of.as_raw_fd()
}

fn borrowed<'a>(handle: Handle) -> BorrowedFd<'a> {
    // SAFETY: a handle is used only within a call on its owner, which keeps the descriptor open.
    unsafe { BorrowedFd::borrow_raw(handle) }
}

/// Sleeps until one of the handles can be read, or for `longest`.
/// Whatever ends the wait, the caller reads next, and meets any error there.
#[cfg(target_os = "linux")]
pub fn wait(handles: &[Handle], longest: Duration) {
    use nix::poll::{PollFd, PollFlags, ppoll};

    let mut waited: Vec<PollFd<'_>> =
        handles.iter().map(|handle| PollFd::new(borrowed(*handle), PollFlags::POLLIN)).collect();
    let _ = ppoll(&mut waited, Some(longest.into()), None);
}

/// The same. The `poll` of macOS counts in milliseconds, and does not work on devices.
#[cfg(not(target_os = "linux"))]
pub fn wait(handles: &[Handle], longest: Duration) {
    use nix::sys::select::{FD_SETSIZE, FdSet, select};
    use nix::sys::time::{TimeVal, TimeValLike};

    let mut waited = FdSet::new();
    for handle in handles.iter().filter(|handle| (**handle as usize) < FD_SETSIZE) {
        waited.insert(borrowed(*handle));
    }
    let _ = select(None, &mut waited, None, None, &mut TimeVal::microseconds(longest.as_micros() as i64));
}

/// Holds the system's timers at their finest, which they always are here.
pub struct FineTimers;

impl FineTimers {
    pub fn hold() -> Self {
        Self
    }
}

/// Gives this thread real-time priority.
pub fn raise_priority() -> io::Result<()> {
    // SAFETY: `sched_param` is plain integers, for which zero is valid, and the call only reads it.
    let code = unsafe {
        let mut parameters: libc::sched_param = std::mem::zeroed();
        parameters.sched_priority = 10;
        libc::pthread_setschedparam(libc::pthread_self(), POLICY, &parameters)
    };
    if code == 0 { Ok(()) } else { Err(io::Error::from_raw_os_error(code)) }
}

/// The programs of a rig do not inherit the priority, where the system can see to that.
#[cfg(target_os = "linux")]
const POLICY: libc::c_int = libc::SCHED_FIFO | libc::SCHED_RESET_ON_FORK;
#[cfg(not(target_os = "linux"))]
const POLICY: libc::c_int = libc::SCHED_FIFO;

/// The most memory that this process has had, in bytes.
pub fn peak_memory() -> io::Result<u64> {
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    Ok(getrusage(UsageWho::RUSAGE_SELF)?.max_rss() as u64 * unit)
}

/// A new pseudo-terminal: our end, the other end, and the other end's path.
pub fn new_terminal() -> io::Result<(File, File, PathBuf)> {
    let pair = nix::pty::openpty(None, None)?;
    let mut settings = termios::tcgetattr(&pair.slave)?;
    termios::cfmakeraw(&mut settings);
    termios::tcsetattr(&pair.slave, SetArg::TCSANOW, &settings)?;
    fcntl(&pair.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
    for end in [pair.master.as_fd(), pair.slave.as_fd()] {
        fcntl(end, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC))?;
    }
    let path = nix::unistd::ttyname(&pair.slave)?;
    Ok((pair.master.into(), pair.slave.into(), path))
}

pub fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

/// Makes a new file that only its owner can read.
pub fn create_private(path: &Path) -> io::Result<File> {
    File::options().write(true).create_new(true).mode(0o600).open(path)
}
