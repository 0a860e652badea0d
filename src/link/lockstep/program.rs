//! A program as a device: starting it, ending it, and what is known of it meanwhile.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::links::Links;
use super::order::Order;
use super::pending_edges::PendingEdges;
use super::process::{Deadline, Process};
use super::reply::{Abilities, Reply};
use crate::device::{Ahead, Alarm, Hearing, Misbehaviour, POWER_CYCLE, Remarks};
use crate::link::interrupt;
use crate::link::log::{Log, quoted};
use crate::link::simulated::EPOCH;
use crate::link::state::StateFolder;
use crate::message::{Message, message};
use crate::rig::{Endpoint, Invocation};
use crate::stopping::Grace;
use crate::time::Nanos;

/// How much real time an answer may take, unless the rig or the program says.
const USUAL_TIMEOUT: Nanos = Nanos::seconds(10);

pub struct Program {
    invocation: Invocation,
    startup: Nanos,
    stated_timeout: Option<Nanos>,
    pub(super) asked_timeout: Option<Nanos>,
    pub(super) links: Links,
    /// `None` once it has exited or misbehaved.
    pub(super) process: Option<Process>,
    /// Is removed after the process has ended.
    _state: StateFolder,
    pub(super) hearing: Hearing,
    pub(super) has: Abilities,
    pub(super) remarks: Arc<Remarks>,
    pub(super) coming: PendingEdges,
    actions: Vec<String>,
    /// On the line's clock: its instant zero, and where it is now.
    pub(super) started: Nanos,
    pub(super) now: Nanos,
    /// How often it has stopped early, and since when.
    pub(super) stops: (u32, Nanos),
    /// When its last transmission began, and when it last put something out.
    pub(super) transmission: [Nanos; 2],
    /// How many runs in a row have let no time pass.
    pub(super) standstills: u32,
    /// How much real time its runs have taken, and how much simulated time they have covered.
    pub(super) spent: Duration,
    pub(super) covered: Nanos,
    pub(super) log: Log,
    /// The last line of its output that is none of the protocol's.
    pub(super) ignored: Option<String>,
    pub(super) exit: Option<Message>,
    pub(super) misbehaviour: Option<Misbehaviour>,
}

impl Program {
    /// Starts it and lets it run for `startup`, which ends at the line's instant zero. `own` is one of its links.
    pub fn start(
        mut invocation: Invocation,
        own: &Endpoint,
        links: Links,
        startup: Nanos,
    ) -> Result<Self, Misbehaviour> {
        let state = StateFolder::for_program(&mut invocation).map_err(|error| Misbehaviour(error.0))?;
        let mut program = Self {
            invocation,
            startup,
            stated_timeout: own.keys.timeout.as_ref().and_then(|span| span.on(None)),
            asked_timeout: None,
            links,
            process: None,
            _state: state,
            hearing: Hearing::Characters,
            has: Abilities::default(),
            remarks: Arc::default(),
            coming: PendingEdges::default(),
            actions: Vec::new(),
            started: Nanos::ZERO,
            now: Nanos::ZERO,
            stops: (0, -Nanos::NEVER),
            transmission: [-Nanos::NEVER; 2],
            standstills: 0,
            spent: Duration::ZERO,
            covered: Nanos::ZERO,
            log: Log::default(),
            ignored: None,
            exit: None,
            misbehaviour: None,
        };
        program.boot(Nanos::ZERO, Self::start_up);
        // What it announces after `ready` is read with its first answer.
        if startup == Nanos::ZERO {
            program.step_or_refuse(Nanos::ZERO);
        }
        program.misbehaviour.take().map_or(Ok(program), Err)
    }

    /// Completes its links with what it has announced.
    pub fn describe(&self, endpoints: &mut [Endpoint], own: usize) {
        endpoints[own].offers = self.actions.iter().cloned().chain([POWER_CYCLE.to_owned()]).collect();
        for endpoint in endpoints.iter_mut() {
            endpoint.remarks = self.remarks.clone();
            if self.has.remarks {
                endpoint.latency_basis =
                    "lock-step, exact but for the doubt that the program states; no hardware took part";
            }
        }
        if let Some((first, _)) = self.links.first_line() {
            endpoints[first].has_enable = self.has.enable;
        }
    }

    pub(super) fn timeout(&self) -> Nanos {
        self.stated_timeout.or(self.asked_timeout).unwrap_or(USUAL_TIMEOUT)
    }

    /// Switches the device on, by `reset` or by starting the program, so that its start-up is over at `joined`.
    fn boot(&mut self, joined: Nanos, pass_until: fn(&mut Self, Nanos)) {
        let age = if self.process.is_some() { self.now - self.started } else { Nanos::ZERO };
        self.now = joined - self.startup;
        self.started = self.now - age;
        self.stops = (0, -Nanos::NEVER);
        self.exit = None;
        self.ignored = None;
        self.coming.start_anew(joined);
        let time = EPOCH.as_nanosecond() + i128::from(self.started.0);
        if self.process.is_some() {
            self.say(&Order::Reset);
            self.say(&Order::Time(time));
        } else if let Err(what) = self.greet(time) {
            self.refuse(what);
        }
        pass_until(self, joined);
        if let Some(exit) = self.exit.take() {
            self.refuse(message!("{exit} while it was starting", exit));
        }
        self.links.join(joined);
    }

    pub(super) fn power_cycle(&mut self, now: Nanos) {
        self.catch_up(now);
        if self.has.reset {
            self.links.switch_off(self.now)
        } else {
            self.switch_off()
        }
        if self.misbehaviour.is_none() {
            self.boot(now, Self::catch_up);
        }
    }

    /// Lets its first start-up pass. Nothing is to be put back yet, so one signal ends that.
    fn start_up(&mut self, joined: Nanos) {
        self.run_until(joined, Nanos::ZERO, &mut Ahead::new(), |_| interrupt::count() > 0);
        if self.process.is_some() && self.now < joined {
            self.switch_off();
            self.misbehaviour = Some(Misbehaviour(interrupt::REASON.into()));
        }
    }

    /// For an answer that covers so much simulated time. After a signal a slow program is still waited for, since it
    /// may have a device to put back: for twice as long as its pace so far calls for.
    pub(super) fn deadline(&self, span: Nanos) -> Deadline {
        let pace = self.spent.as_secs_f64() / self.covered.max(Nanos::millis(1)).as_seconds();
        let expected = Duration::from_secs_f64(pace * span.as_seconds());
        Deadline { at: Instant::now() + self.timeout().to_duration(), grace: Grace::new(Grace::USUAL + expected * 2) }
    }

    fn greet(&mut self, time: i128) -> Result<(), Message> {
        // The loader would only warn, and the program would then reach the real network.
        if let Some(library) = self.invocation.missing_preload() {
            return Err(message!(
                "would run without {library}, which `LD_PRELOAD` names and which is not there: build it, or correct the path",
                library
            ));
        }
        let mut process = Process::start(&self.invocation).map_err(|error| {
            message!("cannot be run ({error}): correct `command`, where a program beside the rig is `./NAME`", error)
        })?;
        self.links.greet(&mut process, time);
        let (connections, further_lines) = (self.links.has_connections(), self.links.has_further_lines());
        self.has = Abilities { connections, further_lines, ..Abilities::default() };
        self.process = Some(process);
        match self.next_reply(&mut self.deadline(Nanos::ZERO), &mut 0, "say `ready`")? {
            Some(Reply::Ready { hearing, actions }) => {
                self.hearing = hearing;
                self.actions = actions;
                if let Some(process) = &mut self.process {
                    process.share_a_core();
                }
                Ok(())
            }
            Some(_) => Err("did not begin with `ready characters` or `ready edges`".into()),
            None => Ok(()),
        }
    }

    /// Ends a program that has broken the protocol. The line learns of it at its next `run`.
    pub(super) fn refuse(&mut self, what: Message) {
        if let Some(process) = self.process.take() {
            process.kill(&mut self.log);
        }
        if self.misbehaviour.is_some() {
            return;
        }
        let mut why = message!("the lock-step program is at fault: `{name}` {what}", name = self.invocation.name, what);
        if let Some(line) = &self.ignored {
            why = why.followed_by("; ", message!("the last line that we ignored was {line}", line = quoted(line)));
        }
        if let Some(Alarm { summary, source, .. }) = self.log.alarms.last() {
            why =
                why.followed_by("; ", message!("it reported {summary} at {source}", summary = quoted(summary), source));
        } else if let Some(ending) = self.log.ending() {
            why = why.followed_by("; ", ending);
        }
        self.misbehaviour = Some(Misbehaviour(why));
    }

    /// Ends a program that says that it cannot go on.
    pub(super) fn give_up(&mut self, why: &str) {
        self.switch_off();
        let name = &self.invocation.name;
        self.misbehaviour =
            Some(Misbehaviour(message!("the lock-step program `{name}` cannot go on: {why}", name, why)));
    }

    /// Ends the process, which lets go of the line.
    pub(super) fn switch_off(&mut self) {
        if let Some(process) = self.process.take() {
            process.kill(&mut self.log);
        }
        self.links.switch_off(self.now);
    }

    pub(super) fn say(&mut self, order: &Order<'_>) {
        if let Some(process) = &mut self.process {
            process.say(order);
        }
    }
}
