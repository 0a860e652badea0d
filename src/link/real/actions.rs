//! The programs and operator prompts by which a rig makes its device do something.

use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use crate::device::{Arguments, POWER_CYCLE};
use crate::link::operator::{self, Asking};
use crate::link::{LinkError, exit_status, interrupt, os};
use crate::message::{Message, message};
use crate::rig::{Action, Endpoint, Rig};

/// How long a program has to end by itself once it is asked to.
const GRACE: Duration = Duration::from_millis(500);
const MOST_RUNNING: usize = 64;
/// How much of a program's last error output is kept.
const COMPLAINT_BYTES: usize = 300;

struct Program {
    action: String,
    group: os::Group,
    complaint: Arc<Mutex<Vec<u8>>>,
}

pub struct Actions {
    rig: Rig,
    programs: Vec<Program>,
    /// Those that have restarted the device and still run. They end with the bench.
    lasting: Vec<Program>,
    /// The last action, if it was a prompt.
    prompted: Option<Asking>,
}

fn variable(name: &str) -> String {
    format!("WIRECHECK_{}", name.to_uppercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}

/// What tells a program the address of each link that has one.
pub(super) fn link_variables(endpoints: &[Endpoint]) -> impl Iterator<Item = (String, String)> {
    let addressed = endpoints.iter().filter(|endpoint| !endpoint.address.is_empty());
    addressed.map(|endpoint| (variable(&format!("link_{}", endpoint.name)), endpoint.address.clone()))
}

impl Actions {
    pub fn new(rig: &Rig) -> Self {
        Self { rig: rig.clone(), programs: Vec::new(), lasting: Vec::new(), prompted: None }
    }

    pub fn start(&mut self, name: &str, arguments: &Arguments, endpoints: &[Endpoint]) -> Result<(), LinkError> {
        let action = self.rig.file.actions.get(name).map(|action| action.value.clone());
        let action = action.ok_or_else(|| LinkError(message!("the rig has no action `{name}`", name)))?;
        self.start_as(name, &action, arguments, endpoints)
    }

    fn start_as(
        &mut self,
        name: &str,
        action: &Action,
        arguments: &Arguments,
        endpoints: &[Endpoint],
    ) -> Result<(), LinkError> {
        let Some((program, rest)) = action.command.split_first() else {
            self.prompted = Some(operator::ask(&self.rig.name, action.prompt.as_deref().unwrap_or(name), arguments));
            return Ok(());
        };
        let mut command = Command::new(self.rig.program(program));
        command
            .args(rest)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .env(variable("action"), name);
        command.envs(link_variables(endpoints));
        for name in action.hidden_variables {
            command.env_remove(name);
        }
        command.envs(arguments.iter().map(|(key, value)| (variable(key), value)));
        // One that has done its job counts no more, and what it has left running ends with it.
        let is_done =
            |program: &mut Program| matches!(program.group.child.try_wait(), Ok(Some(status)) if status.success());
        if self.programs.len() >= MOST_RUNNING {
            self.programs.extract_if(.., is_done).for_each(|program| drop(program.end()));
        }
        if self.programs.len() >= MOST_RUNNING {
            return Err(LinkError(message!(
                "a case has started more than the limit of {limit} programs",
                limit = MOST_RUNNING
            )));
        }
        let mut group = os::Group::spawn(&mut command).map_err(|error| {
            LinkError(message!(
                "cannot run `{program}` for the action `{name}` ({error}): correct the rig",
                program,
                name,
                error
            ))
        })?;
        let complaint = Arc::default();
        if let Some(errors) = group.child.stderr.take() {
            let kept = Arc::clone(&complaint);
            thread::spawn(move || keep_tail(errors, &kept));
        }
        self.prompted = None;
        self.programs.push(Program { action: name.to_owned(), group, complaint });
        Ok(())
    }

    /// Does an action that switches the device off and on, and waits for it.
    /// What its program leaves running may be the device itself, and so outlives the case.
    pub fn restart(&mut self, action: &Action, endpoints: &[Endpoint]) -> Result<(), LinkError> {
        self.start_as(POWER_CYCLE, action, &Arguments::new(), endpoints)?;
        let deadline = Instant::now() + action.patience().to_duration();
        let is_prompt = self.prompted.is_some();
        let is_hopeless = || interrupt::count() > 0 || (is_prompt && operator::has_left());
        while self.is_running() && Instant::now() < deadline && !is_hopeless() {
            thread::sleep(Duration::from_millis(5));
        }
        self.prompted = None;
        let Some(mut program) = self.programs.pop_if(|_| !is_prompt) else { return Ok(()) };
        match program.group.child.try_wait() {
            Ok(Some(status)) if status.success() => {
                program.group.disown();
                Ok(())
            }
            Ok(None) => {
                self.lasting.push(program);
                Ok(())
            }
            _ => program.end().map_or(Ok(()), |remark| Err(LinkError(remark))),
        }
    }

    pub fn is_running(&mut self) -> bool {
        match &self.prompted {
            Some(asking) => !asking.is_confirmed(),
            None => self.programs.last_mut().is_some_and(|program| matches!(program.group.child.try_wait(), Ok(None))),
        }
    }

    /// Whether the last action was a program that has ended, and not well.
    pub fn has_failed(&mut self) -> bool {
        let (None, Some(program)) = (&self.prompted, self.programs.last_mut()) else { return false };
        matches!(program.group.child.try_wait(), Ok(Some(status)) if !status.success())
    }

    pub fn end(&mut self) -> Vec<Message> {
        self.prompted = None;
        self.programs.drain(..).filter_map(Program::end).collect()
    }
}

impl Drop for Actions {
    fn drop(&mut self) {
        self.programs.append(&mut self.lasting);
        self.end();
    }
}

impl Program {
    /// Gives a remark if the program had failed by itself.
    fn end(mut self) -> Option<Message> {
        let failed = self.group.child.try_wait().ok().flatten().filter(|status| !status.success());
        self.group.end(GRACE);
        let complaint =
            self.complaint.lock().map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).unwrap_or_default();
        let status = exit_status(failed?);
        let remark = message!("the program of the action `{action}` ended with {status}", action = self.action, status);
        match complaint.lines().last() {
            Some(line) => Some(Message::join([remark, Message::text(line)], ": ")),
            None => Some(remark),
        }
    }
}

fn keep_tail(mut output: impl Read, kept: &Mutex<Vec<u8>>) {
    let mut buffer = [0; 1024];
    while let Ok(count @ 1..) = output.read(&mut buffer) {
        let Ok(mut kept) = kept.lock() else { return };
        kept.extend(&buffer[..count]);
        let excess = kept.len().saturating_sub(COMPLAINT_BYTES);
        kept.drain(..excess);
    }
}
