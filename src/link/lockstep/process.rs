//! A running program, and lines to and from it. Nothing here waits past a deadline.

use std::io::{self, Write};
use std::process::{ChildStdin, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use super::backoff::SpinBackoff;
use super::order::Order;
use super::shared_core::SharedCore;
use crate::link::log::Log;
use crate::link::{exit_status, interrupt, io_error, os};
use crate::message::{Message, message};
use crate::rig::Invocation;
use crate::stopping::Grace;

/// Room for a `tx` of 65,536 characters.
pub const LONGEST_LINE: usize = 256 << 10;
/// How long a program has to exit at the end of its input, and then again once it is asked to.
const GRACE: Duration = Duration::from_millis(500);
/// How often a silent program is looked at.
const TICK: Duration = Duration::from_millis(20);
/// How much of the log is read at a time, so that a flood of it does not keep us from the deadline.
const LOG_READS: usize = 64;

/// What makes UBSan and a Rust panic print their stacks, unless the rig or our environment says otherwise.
const USUAL_VARIABLES: [(&str, &str); 2] = [("UBSAN_OPTIONS", "print_stacktrace=1"), ("RUST_BACKTRACE", "1")];

/// Why there is no line.
pub enum Silence {
    /// How it ended.
    Exited(Message),
    Late,
    EndlessLine,
    Interrupted,
}

/// How long an answer is waited for: until an instant, or for less after a signal.
pub struct Deadline {
    pub at: Instant,
    pub grace: Grace,
}

pub struct Process {
    group: os::Group,
    input: Option<ChildStdin>,
    output: os::Incoming,
    errors: Option<os::Incoming>,
    unsent: Vec<u8>,
    unread: Vec<u8>,
    /// How much of `unread` has been given out.
    taken: usize,
    backoff: SpinBackoff,
    core: Option<SharedCore>,
}

fn is_not_now(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
}

fn ending(status: ExitStatus) -> Message {
    message!("ended with {status}", status = exit_status(status))
}

impl Process {
    pub fn start(invocation: &Invocation) -> io::Result<Self> {
        let mut command = invocation.command();
        let is_unset = |name: &str| std::env::var_os(name).is_none() && !invocation.environment.contains_key(name);
        command.envs(USUAL_VARIABLES.into_iter().filter(|(name, _)| is_unset(name)));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut group = os::Group::spawn(&mut command)?;
        let child = &mut group.child;
        let (Some(input), Some(output), Some(errors)) = (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(io_error("it has no pipes"));
        };
        os::never_block(&input)?;
        Ok(Self {
            group,
            input: Some(input),
            output: os::Incoming::new(output)?,
            errors: Some(os::Incoming::new(errors)?),
            unsent: Vec::new(),
            unread: Vec::new(),
            taken: 0,
            backoff: SpinBackoff::default(),
            core: None,
        })
    }

    /// From now on we take turns with it on one core. The threads that it has started by now keep all cores.
    pub fn share_a_core(&mut self) {
        self.core = SharedCore::with(&self.group.child);
    }

    /// The line goes out before the next is read.
    pub fn say(&mut self, order: &Order<'_>) {
        let _ = writeln!(self.unsent, "{order}");
    }

    fn send(&mut self) {
        let Some(input) = self.input.as_mut().filter(|_| !self.unsent.is_empty()) else { return };
        match input.write(&self.unsent) {
            Ok(count) => drop(self.unsent.drain(..count)),
            Err(error) if is_not_now(&error) => {}
            // It no longer reads, and whether it has exited shows at its output.
            Err(_) => self.unsent.clear(),
        }
    }

    pub fn drain_errors(&mut self, log: &mut Log) {
        let mut buffer = [0; 4096];
        for _ in 0..LOG_READS {
            match self.errors.as_mut().map(|errors| errors.read(&mut buffer)) {
                Some(Ok(count @ 1..)) => log.add(&buffer[..count]),
                Some(Err(error)) if is_not_now(&error) => return,
                _ => return self.errors = None,
            }
        }
    }

    /// Waits so long for it to exit, or only briefly after a signal.
    fn await_exit(&mut self, patience: Duration, log: &mut Log) -> Option<ExitStatus> {
        let began = Instant::now();
        loop {
            let status = self.group.child.try_wait().ok()?;
            self.drain_errors(log);
            // What it prints as it exits must not fill the pipe.
            let _ = self.output.read(&mut [0; 4096]);
            let patience = if interrupt::count() > 0 { patience.min(GRACE) } else { patience };
            match status {
                Some(status) => return Some(status),
                None if began.elapsed() > patience || interrupt::is_urgent() => return None,
                None => std::thread::sleep(Duration::from_micros(200)),
            }
        }
    }

    /// Reads its output after a short wait, which its log may end too.
    fn read_soon(&mut self, buffer: &mut [u8], may_watch: bool) -> io::Result<usize> {
        let mut read = Ok(0);
        let has_come = || {
            read = self.output.read(buffer);
            !read.as_ref().is_err_and(is_not_now)
        };
        if may_watch && self.backoff.watch(has_come) {
            return read;
        }
        let errors = self.errors.as_ref().unwrap_or(&self.output).handle();
        os::wait(&[self.output.handle(), errors], if self.unsent.is_empty() { TICK } else { TICK / 20 });
        self.output.read(buffer)
    }

    /// Reads more of its output, if there is any by the deadline.
    fn fill(&mut self, deadline: &mut Deadline, log: &mut Log) -> Result<(), Silence> {
        let mut buffer = [0; 4096];
        let mut has_exited = false;
        if let Some(core) = &mut self.core {
            core.take_turn();
        }
        for round in 0.. {
            if Instant::now() > deadline.at {
                break;
            }
            if deadline.grace.is_over() {
                return Err(Silence::Interrupted);
            }
            self.send();
            match self.read_soon(&mut buffer, round == 0) {
                Ok(count @ 1..) => {
                    self.unread.extend(&buffer[..count]);
                    return Ok(());
                }
                Err(error) if is_not_now(&error) && !has_exited => {}
                _ => {
                    let how = self.await_exit(GRACE, log).map(ending);
                    log.alarms.note_exit();
                    return Err(Silence::Exited(how.unwrap_or_else(|| "closed its output".into())));
                }
            }
            self.drain_errors(log);
            // What it has started may keep its output open.
            has_exited = round > 0 && matches!(self.group.child.try_wait(), Ok(Some(_)));
            if has_exited {
                self.core = None;
            }
        }
        Err(Silence::Late)
    }

    pub fn next_line(&mut self, deadline: &mut Deadline, log: &mut Log) -> Result<String, Silence> {
        let mut searched = self.taken;
        loop {
            if let Some(offset) = self.unread[searched..].iter().position(|byte| *byte == b'\n') {
                let line = String::from_utf8_lossy(&self.unread[self.taken..searched + offset]).into_owned();
                self.taken = searched + offset + 1;
                return Ok(line);
            }
            self.unread.drain(..self.taken);
            self.taken = 0;
            searched = self.unread.len();
            if searched > LONGEST_LINE {
                return Err(Silence::EndlessLine);
            }
            self.fill(deadline, log)?;
        }
    }

    /// Ends its input, and gives it so long to write its coverage data and look for leaks. Says how it ended, if badly.
    pub fn shut_down(mut self, patience: Duration, log: &mut Log) -> Option<Message> {
        self.core = None;
        self.input = None;
        let failure = self.await_exit(patience.max(GRACE), log).filter(|status| !status.success())?;
        log.alarms.note_exit();
        Some(ending(failure))
    }

    /// Ends it at once, as a power cut would, with all that it has started.
    pub fn kill(mut self, log: &mut Log) {
        self.group.end(Duration::ZERO);
        self.drain_errors(log);
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // The end of its input lets it write its coverage data, or whatever else it does on exit.
        self.input = None;
        self.await_exit(GRACE, &mut Log::default());
        self.group.end(GRACE);
    }
}
