//! A device that is a program on ordinary ports and sockets, which the rig starts, restarts and ends.

use std::io::{self, Read};
use std::net::{TcpStream, ToSocketAddrs};
use std::process::Stdio;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use super::actions::link_variables;
use crate::link::log::Log;
use crate::link::state::StateFolder;
use crate::link::{LinkError, exit_status, interrupt, os};
use crate::message::{Message, message};
use crate::rig::{DeviceProgram, Endpoint, Invocation, Target};
use crate::transcript::Medium;

/// How long it has to end by itself once it is asked to.
const GRACE: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(10);
const DIAL_PATIENCE: Duration = Duration::from_millis(200);

/// What it has printed.
#[derive(Default)]
struct Printed {
    log: Log,
    /// Whether it has printed the text by which it is ready, since it was last started.
    is_ready: bool,
}

pub struct Supervisor {
    keys: DeviceProgram,
    invocation: Invocation,
    /// The addresses on this machine at which it is to listen.
    listens_at: Vec<String>,
    /// In a lock, since asking whether it has exited changes it.
    group: Mutex<Option<os::Group>>,
    printed: Arc<Mutex<Printed>>,
    _state: StateFolder,
}

fn accepts(address: &str) -> bool {
    address.to_socket_addrs().into_iter().flatten().any(|at| TcpStream::connect_timeout(&at, DIAL_PATIENCE).is_ok())
}

/// Reads until all that holds the pipe has ended.
fn keep(mut output: impl Read, ready: Option<&str>, printed: &Mutex<Printed>) {
    let mut buffer = [0; 4096];
    let mut recent: Vec<u8> = Vec::new();
    while let Ok(count @ 1..) = output.read(&mut buffer) {
        let Ok(mut printed) = printed.lock() else { return };
        printed.log.add(&buffer[..count]);
        if let Some(text) = ready.map(str::as_bytes).filter(|_| !printed.is_ready) {
            recent.drain(..recent.len().saturating_sub(text.len()));
            recent.extend(&buffer[..count]);
            printed.is_ready = recent.windows(text.len()).any(|window| window == text);
        }
    }
}

impl Supervisor {
    /// Starts it, once our ends of the links are open, and waits until it is ready.
    pub fn start(keys: &DeviceProgram, mut invocation: Invocation, endpoints: &[Endpoint]) -> Result<Self, LinkError> {
        let state = StateFolder::for_program(&mut invocation)?;
        for (name, address) in link_variables(endpoints) {
            invocation.environment.entry(name).or_insert(address);
        }
        let is_its_server =
            |end: &&Endpoint| end.target == Target::Socket && end.dials && end.line.medium == Medium::Stream;
        let servers = endpoints.iter().filter(is_its_server).filter(|end| end.is_loopback());
        let listens_at: Vec<String> = servers.map(|end| end.address.clone()).collect();
        // Or we would judge another program in its name.
        if let Some(address) = listens_at.iter().find(|address| accepts(address)) {
            return Err(LinkError(message!(
                "something listens at {address} before the rig's program is started: end it, or choose another port",
                address
            )));
        }
        let (group, printed) = Default::default();
        let mut supervisor = Self { keys: keys.clone(), invocation, listens_at, group, printed, _state: state };
        supervisor.restart().map(|()| supervisor)
    }

    fn spawn(&self) -> io::Result<os::Group> {
        let (output, writer) = io::pipe()?;
        let mut command = self.invocation.command();
        command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
        // Python holds back what it prints to a pipe, so its log would come cases too late.
        if !self.invocation.environment.contains_key("PYTHONUNBUFFERED") {
            command.env("PYTHONUNBUFFERED", "1");
        }
        let group = os::Group::spawn(&mut command)?;
        let (printed, ready) = (self.printed.clone(), self.keys.ready.clone());
        thread::spawn(move || keep(output, ready.as_deref(), &printed));
        Ok(group)
    }

    fn end(&mut self, grace: Duration) {
        if let Some(mut group) = self.group.get_mut().ok().and_then(Option::take) {
            group.end(grace);
        }
    }

    /// Ends it at once, as a power cut would, and starts it anew.
    pub fn restart(&mut self) -> Result<(), LinkError> {
        self.end(Duration::ZERO);
        if let Ok(mut printed) = self.printed.lock() {
            printed.is_ready = false;
        }
        let group = self.spawn().map_err(|error| {
            self.fault(message!(
                "cannot be run ({error}): correct `command`, where a program beside the rig is `./NAME`",
                error
            ))
        })?;
        self.group = Mutex::new(Some(group));
        self.await_ready()
    }

    fn await_ready(&mut self) -> Result<(), LinkError> {
        let timeout = self.keys.patience();
        let deadline = Instant::now() + timeout.to_duration();
        let mut silent = self.listens_at.clone();
        loop {
            let is_ready = match &self.keys.ready {
                Some(_) => self.printed.lock().is_ok_and(|printed| printed.is_ready),
                None => {
                    silent.retain(|address| !accepts(address));
                    silent.is_empty()
                }
            };
            if let Some(exit) = self.exit() {
                // Its last words may still be in the pipe.
                thread::sleep(TICK);
                return Err(self.fault(message!("{exit} while it was starting", exit)));
            }
            if is_ready {
                return Ok(());
            }
            if interrupt::count() > 0 {
                return Err(LinkError(interrupt::REASON.into()));
            }
            if Instant::now() > deadline {
                return Err(self.fault(match &self.keys.ready {
                    Some(text) => message!("did not print `{text}` within its `timeout` of {timeout}", text, timeout),
                    None => message!(
                        "did not listen at {address} within its `timeout` of {timeout}",
                        address = silent.join(", "),
                        timeout
                    ),
                }));
            }
            thread::sleep(TICK);
        }
    }

    fn fault(&self, what: Message) -> LinkError {
        let why = message!("the rig's program `{name}` {what}", name = self.invocation.name, what);
        let ending = self.printed.lock().ok().and_then(|mut printed| printed.log.ending());
        LinkError(ending.into_iter().fold(why, |why, ending| why.followed_by("; ", ending)))
    }

    /// How it ended, if it is no longer running.
    pub fn exit(&self) -> Option<Message> {
        let status = self.group.lock().ok()?.as_mut()?.child.try_wait().ok()??;
        Some(message!("ended with {status}", status = exit_status(status)))
    }

    pub fn take_log(&mut self) -> Vec<String> {
        self.printed.lock().map(|mut printed| printed.log.take()).unwrap_or_default()
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        self.end(GRACE);
    }
}
