//! A program as a device: its clock kept in step with the line's, and its answers held to the protocol.

use std::time::{Duration, Instant};

use super::log::Log;
use super::message::{Order, Reply};
use super::pending_edges::{MOST_AHEAD, PendingEdges};
use super::process::{Deadline, LONGEST_LINE, Process, Silence};
use crate::device::{Ahead, Alarm, Arguments, Hearing, Misbehaviour, Output, POWER_CYCLE, Running};
use crate::hex;
use crate::link::interrupt;
use crate::message::{Message, message};
use crate::rig::{Endpoint, Invocation};
use crate::stopping::Grace;
use crate::time::{Character, Nanos};
use crate::transcript::{Burst, Event, Port};

/// The most simulated time that one `run` asks for.
const LONGEST_RUN: Nanos = Nanos::seconds(1);
/// How much real time that may take, unless the rig says.
const USUAL_TIMEOUT: Nanos = Nanos::seconds(10);
/// An emulator may overshoot by an instruction: by half a bit, or by this much if that is more.
const OVERSHOOT: Nanos = Nanos::micros(10);
const MOST_LINES: usize = 100_000;
/// The most characters that may wait to go out.
const MOST_QUEUED: i64 = 65_536;
/// The most times that it may stop early within the time of one character.
const MOST_STOPS: u32 = 1_000;

pub struct Program {
    invocation: Invocation,
    character: Character,
    startup: Nanos,
    timeout: Nanos,
    link: usize,
    /// `None` until it has joined the line.
    port: Option<Port>,
    /// `None` once it has exited or misbehaved.
    process: Option<Process>,
    hearing: Hearing,
    /// Whether it takes and gives several edges in one `run`.
    batches_edges: bool,
    batches_characters: bool,
    coming: PendingEdges,
    actions: Vec<String>,
    /// On the line's clock: when it was started, where it is now, and when its characters are out.
    started: Nanos,
    now: Nanos,
    busy_until: Nanos,
    /// How often it has stopped early, and since when.
    stops: (u32, Nanos),
    /// How much real time its runs have taken, and how much simulated time they have covered.
    spent: Duration,
    covered: Nanos,
    outputs: Vec<Output>,
    log: Log,
    /// The last line of its output that is none of the protocol's.
    ignored: Option<String>,
    exit: Option<Message>,
    misbehaviour: Option<Misbehaviour>,
}

/// A line from the program, short and harmless enough for a message.
fn quoted(line: &str) -> String {
    let shown = &line.as_bytes()[..line.floor_char_boundary(120)];
    format!("`{}{}`", hex::printable(shown.trim_ascii_end()), if shown.len() < line.len() { "..." } else { "" })
}

impl Program {
    /// Starts it and lets it run for `startup`, which ends at the line's instant zero.
    pub fn start(
        invocation: Invocation,
        endpoint: &Endpoint,
        link: usize,
        startup: Nanos,
    ) -> Result<Self, Misbehaviour> {
        let character = endpoint.line.character.ok_or_else(|| Misbehaviour("the link has no baud rate".into()))?;
        let mut program = Self {
            invocation,
            character,
            startup,
            timeout: endpoint.keys.timeout.as_ref().and_then(|span| span.on(None)).unwrap_or(USUAL_TIMEOUT),
            link,
            port: None,
            process: None,
            hearing: Hearing::Characters,
            batches_edges: false,
            batches_characters: false,
            coming: PendingEdges::default(),
            actions: Vec::new(),
            started: Nanos::ZERO,
            now: Nanos::ZERO,
            busy_until: -Nanos::NEVER,
            stops: (0, -Nanos::NEVER),
            spent: Duration::ZERO,
            covered: Nanos::ZERO,
            outputs: Vec::new(),
            log: Log::default(),
            ignored: None,
            exit: None,
            misbehaviour: None,
        };
        program.boot(Nanos::ZERO);
        program.misbehaviour.take().map_or(Ok(program), Err)
    }

    pub fn actions(&self) -> Vec<String> {
        self.actions.iter().cloned().chain([POWER_CYCLE.to_owned()]).collect()
    }

    /// Starts the program, so that its start-up is over at `joined`. What it sends before then reaches nobody.
    fn boot(&mut self, joined: Nanos) {
        let port = self.port.take();
        self.started = joined - self.startup;
        self.now = self.started;
        self.stops = (0, -Nanos::NEVER);
        self.exit = None;
        self.ignored = None;
        self.batches_edges = false;
        self.batches_characters = false;
        self.coming.start_anew(joined);
        match self.greet() {
            Ok(()) if port.is_none() => self.start_up(joined),
            Ok(()) => self.catch_up(joined),
            Err(what) => self.refuse(what),
        }
        if let Some(exit) = self.exit.take() {
            self.refuse(message!("{exit} while it was starting", exit));
        }
        self.port = port;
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
    fn deadline(&self, span: Nanos) -> Deadline {
        let pace = self.spent.as_secs_f64() / self.covered.max(Nanos::millis(1)).as_seconds();
        let expected = Duration::from_secs_f64(pace * span.as_seconds());
        Deadline { at: Instant::now() + self.timeout.to_duration(), grace: Grace::new(Grace::USUAL + expected * 2) }
    }

    fn greet(&mut self) -> Result<(), Message> {
        let mut process = Process::start(&self.invocation).map_err(|error| {
            message!("cannot be run ({error}): correct `command`, where a program beside the rig is `./NAME`", error)
        })?;
        process.say(&Order::Greeting(self.character));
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
    fn refuse(&mut self, what: Message) {
        if let Some(process) = self.process.take() {
            process.kill(&mut self.log);
        }
        let mut why = message!("the lock-step program is at fault: `{name}` {what}", name = self.invocation.name, what);
        if let Some(line) = &self.ignored {
            why = why.followed_by("; ", message!("the last line that we ignored was {line}", line = quoted(line)));
        }
        if let Some(Alarm { summary, source, .. }) = self.log.alarms.last() {
            why =
                why.followed_by("; ", message!("it reported {summary} at {source}", summary = quoted(summary), source));
        } else if let Some(line) = self.log.last_line() {
            why = why.followed_by("; ", message!("its log ends with {line}", line = quoted(&line)));
        }
        self.misbehaviour = Some(Misbehaviour(why));
    }

    /// The next line that we know. `None` if it has exited.
    fn next_reply(
        &mut self,
        deadline: &mut Deadline,
        lines: &mut usize,
        awaited: &'static str,
    ) -> Result<Option<Reply>, Message> {
        while let Some(process) = &mut self.process {
            let line = match process.next_line(deadline, &mut self.log) {
                Ok(line) => line,
                Err(Silence::Exited(how)) => {
                    self.exit = Some(how);
                    self.switch_off();
                    break;
                }
                Err(Silence::Late) => {
                    let advice = "it must flush its output, and a slow one needs a longer `timeout` in the rig's link";
                    return Err(message!(
                        "did not {awaited} within {timeout} of real time ({advice})",
                        awaited = Message::phrase(awaited),
                        timeout = self.timeout,
                        advice = Message::phrase(advice)
                    ));
                }
                Err(Silence::EndlessLine) => {
                    return Err(message!(
                        "printed a line longer than the limit of {limit} KiB",
                        limit = LONGEST_LINE >> 10
                    ));
                }
                Err(Silence::Interrupted) => {
                    return Err(message!(
                        "had not answered when {reason}",
                        reason = Message::phrase(interrupt::REASON)
                    ));
                }
            };
            *lines += 1;
            match Reply::read(&line, self.batches_edges) {
                _ if *lines > MOST_LINES => {
                    return Err(message!(
                        "printed more than the limit of {limit} lines, and did not {awaited}",
                        limit = MOST_LINES,
                        awaited = Message::phrase(awaited)
                    ));
                }
                Ok(Reply::Unknown) => self.ignored = Some(line),
                Ok(Reply::BatchesEdges) => self.batches_edges = true,
                Ok(Reply::BatchesCharacters) => self.batches_characters = true,
                Ok(reply) => return Ok(Some(reply)),
                Err(form) => {
                    return Err(message!(
                        "said {line}, where the protocol has {form}",
                        line = quoted(&line),
                        form = Message::phrase(form)
                    ));
                }
            }
        }
        Ok(None)
    }

    /// Ends the process, which lets go of the line.
    fn switch_off(&mut self) {
        if let Some(process) = self.process.take() {
            process.kill(&mut self.log);
        }
        let at = self.now.max(self.busy_until);
        self.outputs.extend(self.port.map(|port| Output::Level { port, at, marking: true }));
    }

    /// Tells it of our edges, and says how far it can then run towards `until`.
    fn tell_edges(&mut self, until: Nanos) -> Nanos {
        while let Some(order) = self.coming.next_due(self.now) {
            self.say(&order);
        }
        while self.batches_edges
            && let Some(order) = self.coming.next_ahead(until, self.started)
        {
            self.say(&order);
        }
        until.min(self.coming.first_untold())
    }

    /// Tells it of the characters up to `until`, and says how many those are.
    fn tell_characters(&mut self, until: Nanos, ahead: &Ahead) -> usize {
        let count = ahead.partition_point(|(at, _)| *at <= until);
        for (at, char) in ahead.range(..count) {
            self.say(&Order::Character(*at - self.started, *char));
        }
        count
    }

    /// One `run`, and its answer. A program that batches goes on for `span` after its first edge.
    fn step(&mut self, until: Nanos, span: Nanos, ahead: &mut Ahead, deadline: &mut Deadline) -> Result<(), Message> {
        let mut until = self.tell_edges(until);
        let told = self.tell_characters(until, ahead);
        let own_until = until - self.started;
        self.say(&if self.batches_edges { Order::RunOn(own_until, span) } else { Order::Run(own_until) });
        let mut said = Vec::new();
        let mut lines = 0;
        let mut characters = 0;
        let at = loop {
            match self.next_reply(deadline, &mut lines, "answer `run` with `at`")? {
                None => return Ok(()),
                Some(Reply::At(at)) => break at + self.started,
                Some(Reply::Edge { at, marking }) => {
                    self.move_to(at + self.started, until)?;
                    until = until.min(self.now + span);
                    self.put(Reply::Line { marking });
                }
                Some(Reply::Ready { .. }) => return Err("said `ready` a second time".into()),
                Some(output) => {
                    if let Reply::Transmit(bytes) = &output {
                        characters += bytes.len() as i64;
                        self.check_queue(characters)?;
                    }
                    said.push(output);
                }
            }
        };
        self.move_to(at, until)?;
        let reached = ahead.iter().take(told).take_while(|(due, _)| *due <= at).count();
        ahead.drain(..reached);
        self.ignored = None;
        said.into_iter().for_each(|output| self.put(output));
        Ok(())
    }

    fn check_queue(&self, more: i64) -> Result<(), Message> {
        let waiting = (self.busy_until - self.now).0.max(0) / self.character.time().0.max(1);
        if waiting + more > MOST_QUEUED {
            return Err(message!(
                "floods the line, with more than the limit of {limit} characters waiting to go out",
                limit = MOST_QUEUED
            ));
        }
        Ok(())
    }

    fn move_to(&mut self, at: Nanos, until: Nanos) -> Result<(), Message> {
        let [said, before, asked] = [at, self.now, until].map(|instant| (instant - self.started).0);
        let overshoot = OVERSHOOT.max(self.character.bits(0.5));
        if at < self.now {
            return Err(message!("turned time back, with `at {said}` after `at {before}`", said, before));
        }
        if at > until + overshoot {
            return Err(message!(
                "answered `run {asked}` with `at {said}`, which overshoots by more than {overshoot}",
                asked,
                said,
                overshoot
            ));
        }
        self.now = at;
        if at < until {
            let (count, since) = self.stops;
            self.stops = if at > since + self.character.time() { (1, at) } else { (count + 1, since) };
        }
        if self.stops.0 > MOST_STOPS {
            return Err(message!(
                "lets no time pass, and stopped early more than {limit} times within one character, \
                 last with `at {said}`",
                limit = MOST_STOPS,
                said
            ));
        }
        Ok(())
    }

    fn put(&mut self, output: Reply) {
        let Some(port) = self.port else { return };
        let at = self.now.max(self.busy_until);
        match output {
            Reply::Transmit(bytes) => {
                self.busy_until = at + self.character.time() * bytes.len() as i64;
                self.outputs.push(Output::Transmit { port, at, burst: Burst::of(&bytes) });
            }
            Reply::Line { marking } => self.outputs.push(Output::Level { port, at, marking }),
            _ => {}
        }
    }

    /// Lets its time pass until `until`, or until `is_done`.
    fn run_until(&mut self, until: Nanos, span: Nanos, ahead: &mut Ahead, is_done: fn(&Self) -> bool) {
        let is_left =
            |program: &Self, until: Nanos| program.process.is_some() && program.now < until && !is_done(program);
        while is_left(self, until) {
            let goal = until.min(self.now + LONGEST_RUN);
            let mut deadline = self.deadline(goal - self.now);
            let began = Instant::now();
            let from = self.now;
            while is_left(self, goal) {
                if let Err(what) = self.step(goal, span, ahead, &mut deadline) {
                    self.refuse(what);
                }
            }
            self.spent += began.elapsed();
            self.covered += self.now - from;
        }
    }

    fn catch_up(&mut self, now: Nanos) {
        self.run_until(now, Nanos::ZERO, &mut Ahead::new(), |_| false);
    }

    fn say(&mut self, order: &Order<'_>) {
        if let Some(process) = &mut self.process {
            process.say(order);
        }
    }

    fn tell(&mut self, now: Nanos, order: &Order<'_>) {
        self.catch_up(now);
        self.tell_edges(now);
        self.say(order);
    }
}

impl Running for Program {
    fn event(&mut self, now: Nanos, port: Port, event: Event) {
        match event {
            Event::Opened { link, .. } if link == self.link => self.port = Some(port),
            Event::Bytes(octets) => {
                for octet in octets {
                    self.tell(now, &Order::Receive((octet.value, octet.flaw)));
                }
            }
            _ => {}
        }
    }

    fn level(&mut self, at: Nanos, marking: bool) {
        self.coming.add(at, marking);
    }

    fn action(&mut self, now: Nanos, name: &str, arguments: Arguments) {
        if name == POWER_CYCLE { self.restart(now) } else { self.tell(now, &Order::Action(name, &arguments)) }
    }

    fn restart(&mut self, now: Nanos) {
        self.catch_up(now);
        self.switch_off();
        if self.misbehaviour.is_none() {
            self.boot(now);
        }
    }

    fn room_ahead(&self) -> usize {
        if self.batches_characters { MOST_AHEAD } else { 0 }
    }

    fn run(&mut self, until: Nanos, unnoticed: Nanos, ahead: &mut Ahead) -> Result<bool, Misbehaviour> {
        // Whatever it does while its characters are going out has to wait for them, so it need not be asked until then.
        if until > self.busy_until {
            self.run_until(until, unnoticed, ahead, |program| !program.outputs.is_empty());
            self.tell_edges(self.now);
        }
        self.misbehaviour.clone().map_or(Ok(!self.outputs.is_empty()), Err)
    }

    fn outputs(&mut self) -> Vec<Output> {
        std::mem::take(&mut self.outputs)
    }

    fn hearing(&self) -> Hearing {
        self.hearing
    }

    fn take_log(&mut self) -> Vec<String> {
        if let Some(process) = &mut self.process {
            process.drain_errors(&mut self.log);
        }
        self.log.take()
    }

    fn take_alarms(&mut self) -> Vec<Alarm> {
        if let Some(process) = &mut self.process {
            process.drain_errors(&mut self.log);
        }
        self.log.alarms.take()
    }

    fn shut_down(&mut self) -> Option<Message> {
        self.process.take()?.shut_down(self.timeout.to_duration(), &mut self.log)
    }

    fn exit(&self) -> Option<&Message> {
        self.exit.as_ref()
    }

    fn end_actions(&mut self, _: Nanos) {}

    fn next_timer(&self) -> Option<Nanos> {
        None
    }

    fn fire(&mut self, _: Nanos) {}
}
