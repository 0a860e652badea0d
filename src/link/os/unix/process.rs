//! Programs that we start, their pipes, and the signals that stop us.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicBool, Ordering};

use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, killpg, sigaction};
use nix::unistd::Pid;

use super::reaper::Reaper;
use super::{Handle, handle};
use crate::stopping;

/// A program that can be ended with all that it starts. Ctrl-C does not reach it.
pub struct Group {
    pub child: Child,
    _reaper: Option<Reaper>,
}

impl Group {
    /// The group ends if we exit or are killed while this is kept.
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        // A container without a shell still runs programs.
        let reaper = Reaper::watching(command).ok();
        Ok(Self { _reaper: reaper, ..Self::spawn_self_ending(command)? })
    }

    /// For a program that notices our end, and has a device to put back before it exits.
    pub fn spawn_self_ending(command: &mut Command) -> io::Result<Self> {
        Ok(Self { child: command.process_group(0).spawn()?, _reaper: None })
    }

    fn signal(&self, signal: Signal) {
        let _ = killpg(Pid::from_raw(self.child.id().cast_signed()), signal);
    }

    pub(in crate::link::os) fn ask_to_end(&mut self) {
        self.signal(Signal::SIGTERM);
    }

    pub(in crate::link::os) fn kill(&mut self) {
        self.signal(Signal::SIGKILL);
    }

    /// Lets what it has started live on.
    pub fn disown(self) {}
}

/// Makes a write to a full pipe fail with `WouldBlock`, and likewise a read of an empty one.
pub fn never_block(pipe: &impl AsFd) -> io::Result<()> {
    Ok(fcntl(pipe, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).map(drop)?)
}

/// A program's output, of which a read gives `WouldBlock` when there is nothing yet.
pub struct Incoming(File);

impl Incoming {
    pub fn new(pipe: impl Into<OwnedFd>) -> io::Result<Self> {
        let pipe = File::from(pipe.into());
        never_block(&pipe).map(|()| Self(pipe))
    }

    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }

    pub fn handle(&self) -> Handle {
        handle(&self.0)
    }
}

/// Ends the process without flushing anything, which could block.
pub fn exit_at_once(code: u8) {
    // SAFETY: the call takes a number, and does not return.
    unsafe { libc::_exit(code.into()) }
}

extern "C" fn on_signal(number: libc::c_int) {
    static HAS_HUNG_UP: AtomicBool = AtomicBool::new(false);
    // A terminal that closes is reported by the shell and by the system, and that is no second request.
    if number != libc::SIGHUP || !HAS_HUNG_UP.swap(true, Ordering::Relaxed) {
        stopping::raise();
    }
}

/// Has Ctrl-C, the request to terminate, and a terminal that closes counted as interrupts.
pub fn watch_signals() -> io::Result<()> {
    let counting = SigAction::new(SigHandler::Handler(on_signal), SaFlags::SA_RESTART, SigSet::empty());
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP] {
        // SAFETY: the handler touches nothing but atomic integers, and what is put back is no handler at all.
        unsafe {
            let earlier = sigaction(signal, &counting)?;
            // That is how `nohup` says to go on.
            if signal == Signal::SIGHUP && matches!(earlier.handler(), SigHandler::SigIgn) {
                sigaction(signal, &earlier)?;
            }
        }
    }
    Ok(())
}
