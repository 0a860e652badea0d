//! The calls to Windows.

mod port;
mod process;
mod registry;

use std::fs::File;
use std::io;
use std::os::windows::io::{AsRawSocket, FromRawHandle, OwnedHandle};
use std::path::{Path, PathBuf};
use std::time::Duration;

use windows_sys::Win32::Foundation::{HANDLE, INVALID_HANDLE_VALUE};
use windows_sys::Win32::Media::{timeBeginPeriod, timeEndPeriod};
use windows_sys::Win32::Networking::WinSock::{POLLRDNORM, SOCKET, WSAPOLLFD, WSAPoll};
use windows_sys::Win32::System::Threading::{GetCurrentThread, SetThreadPriority, THREAD_PRIORITY_TIME_CRITICAL};
use windows_sys::core::BOOL;

use crate::message::Message;

pub use self::port::SerialPort;
pub use self::process::{Group, Incoming, exit_at_once, never_block, peak_memory, watch_signals};
pub use self::registry::latency_timer;

/// A wait for a socket counts in the system's ticks, so a shorter one is a sleep.
const SHORTEST_POLL: Duration = Duration::from_millis(2);
/// The standard library sleeps on a high-resolution timer, which is about this fine.
const LONGEST_SLEEP: Duration = Duration::from_micros(500);

/// Something to wait on.
#[derive(Clone, Copy)]
pub enum Handle {
    Socket(SOCKET),
    /// The thread that reads it wakes the one that waits.
    Pipe,
    /// It is looked at after a short sleep.
    Port,
}

/// One that is never waited on.
pub const NO_HANDLE: Handle = Handle::Port;

pub fn handle(of: &impl AsRawSocket) -> Handle {
    Handle::Socket(of.as_raw_socket() as SOCKET)
}

/// Sleeps until one of the handles may have something to read, or for `longest`.
pub fn wait(handles: &[Handle], longest: Duration) {
    if handles.iter().any(|handle| matches!(handle, Handle::Pipe)) {
        return std::thread::park_timeout(longest);
    }
    let as_socket = |handle: &Handle| match handle {
        Handle::Socket(socket) => Some(WSAPOLLFD { fd: *socket, events: POLLRDNORM, revents: 0 }),
        Handle::Pipe | Handle::Port => None,
    };
    match handles.iter().map(as_socket).collect::<Option<Vec<_>>>() {
        Some(mut sockets) if !sockets.is_empty() && longest >= SHORTEST_POLL => {
            // SAFETY: the call writes only within the array, whose length it is given.
            unsafe { WSAPoll(sockets.as_mut_ptr(), sockets.len() as u32, longest.as_millis() as i32) };
        }
        _ => std::thread::sleep(longest.min(LONGEST_SLEEP)),
    }
}

/// Holds the system's tick at 1 ms in place of 15.6, for the waits that have no high-resolution timer.
pub struct FineTimers;

impl FineTimers {
    pub fn hold() -> Self {
        // SAFETY: the call takes a number, and is matched in `drop`.
        unsafe { timeBeginPeriod(1) };
        Self
    }
}

impl Drop for FineTimers {
    fn drop(&mut self) {
        // SAFETY: as in `hold`.
        unsafe { timeEndPeriod(1) };
    }
}

fn checked(succeeded: BOOL) -> io::Result<()> {
    if succeeded == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// # Safety
/// The handle must be what a call that makes one has just returned.
unsafe fn owned(handle: HANDLE) -> io::Result<OwnedHandle> {
    if handle.is_null() || handle == INVALID_HANDLE_VALUE {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: it is open, and nothing else has it.
    Ok(unsafe { OwnedHandle::from_raw_handle(handle) })
}

/// Gives this thread the highest priority that takes no privilege.
pub fn raise_priority() -> io::Result<()> {
    // SAFETY: the handle of the current thread is always valid.
    checked(unsafe { SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_TIME_CRITICAL) })
}

pub fn new_terminal() -> io::Result<(File, File, PathBuf)> {
    Err(io::Error::new(
        io::ErrorKind::Unsupported,
        Message::phrase("Windows has none; use a virtual COM pair, with paced=false"),
    ))
}

pub fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    std::os::windows::fs::symlink_file(target, link)
}

/// Makes a new file. Who can read it is up to its folder.
pub fn create_private(path: &Path) -> io::Result<File> {
    File::create_new(path)
}
