//! A Modbus master: it works through its requests one at a time, and repeats each until it is answered (SL 2.4.1).

mod answer;
mod device;
mod fault;
mod request;

use std::collections::VecDeque;
use std::marker::PhantomData;

use self::answer::Outcome;
use self::device::Device;
use self::fault::Fault;
use self::request::Job;
use super::receiver::{Heard, Receiver, silences};
use super::sender;
use super::variant::{Kind, Variant};
use crate::message::message;
use crate::protocol::Side;
use crate::protocol::modbus::{Adu, Dialect, Framing, LAST_ADDRESS};
use crate::sim::{Input, InvalidKey, Io, Prompting, Simulator, fixed};
use crate::time::Nanos;
use crate::transcript::{Octet, Port};

#[derive(Debug, PartialEq)]
pub enum Timer {
    /// The wait for an answer, or after a broadcast, is over.
    Waited,
    /// A silence has ended an RTU frame.
    FrameEnd,
    /// Time to poll unasked.
    Cycle,
}

pub struct Master<V> {
    device: Device,
    fault: Option<Fault>,
    connection: Option<(Port, Receiver)>,
    dialling: bool,
    jobs: VecDeque<Job>,
    /// The request that waits for its answer.
    open: Option<Adu>,
    /// When the wait for it ends.
    deadline: Nanos,
    /// How often the first job has been sent.
    sent: u16,
    transaction: u16,
    /// When the last byte from the slave ended.
    heard_at: Nanos,
    variant: PhantomData<V>,
}

impl<V: Variant> Simulator for Master<V> {
    const NAME: &'static str = match V::KIND.framing() {
        Framing::Rtu => "modbus-rtu-master",
        Framing::Ascii => "modbus-ascii-master",
        Framing::Tcp => "modbus-tcp-master",
    };
    type Device = Device;
    type Fault = Fault;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        if V::KIND != Kind::Tcp && !(1..=LAST_ADDRESS).contains(&device.address) {
            return Err((
                "address",
                message!(
                    "a slave's address is 1 to {last}, not {address}",
                    last = LAST_ADDRESS,
                    address = device.address
                ),
            ));
        }
        let spans = [
            ("response_timeout", device.response_timeout),
            ("retry_delay", device.retry_delay),
            ("turnaround_delay", device.turnaround_delay),
            ("timer_tolerance", device.timer_tolerance),
        ];
        if let Some((key, _)) = spans.iter().find(|(_, span)| span.on(None).is_none()) {
            return Err((key, "give a time, like 500ms, not bits or characters".into()));
        }
        if device.response_timeout.on(None) <= device.timer_tolerance.on(None) {
            return Err((
                "response_timeout",
                message!(
                    "it must be above `timer_tolerance`, {timer_tolerance}",
                    timer_tolerance = device.timer_tolerance
                ),
            ));
        }
        Ok(())
    }

    fn can_have(fault: Fault) -> bool {
        fault.concerns(V::KIND)
    }

    fn start(device: Device, fault: Option<Fault>, io: &mut Io<Timer>) -> Self {
        let (connection, dialling, jobs, open, deadline, sent, transaction, variant) = Default::default();
        let heard_at = -Nanos::NEVER;
        let master =
            Self { device, fault, connection, dialling, jobs, open, deadline, sent, transaction, heard_at, variant };
        master.rest(io);
        master
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { port, .. } => {
                let silences = silences(Self::FRAMING, io.line(port));
                self.connection = Some((port, Receiver::new(Self::FRAMING, Dialect::Standard, Side::Server, silences)));
                self.dialling = false;
            }
            Input::Closed { .. } => {
                (self.connection, self.dialling) = (None, self.has(Fault::NoReconnect));
                self.abandon(io);
            }
            Input::Bytes { octets, .. } => self.receive(&octets, io),
            Input::Timer(Timer::FrameEnd) => {
                let Some((_, receiver)) = &mut self.connection else { return };
                let heard = receiver.silence();
                heard.iter().for_each(|heard| self.consider(heard, io));
            }
            Input::Timer(Timer::Waited) => self.time_out(io),
            Input::Timer(Timer::Cycle) => self.jobs.push_back(Job::Poll),
            Input::Action { name, .. } => self.jobs.extend(Job::of_action(&name)),
            Input::ActionsEnded => self.abandon(io),
            Input::Break { .. } => {}
        }
        self.proceed(io);
    }
}

impl<V: Variant> Master<V> {
    const FRAMING: Framing = V::KIND.framing();

    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    /// Unattended, it polls again after a pause that no suite takes for a timeout.
    fn rest(&self, io: &mut Io<Timer>) {
        if io.prompting() == Prompting::Unattended {
            io.wake_after(fixed(self.device.response_timeout) * 3 + fixed(self.device.retry_delay), Timer::Cycle);
        }
    }

    fn abandon(&mut self, io: &mut Io<Timer>) {
        self.jobs.clear();
        self.finish(io);
    }

    fn finish(&mut self, io: &mut Io<Timer>) {
        (self.open, self.sent) = (None, 0);
        self.jobs.pop_front();
        io.cancel(&Timer::Waited);
        self.rest(io);
    }

    /// Sends the first job's request, unless one is open.
    fn proceed(&mut self, io: &mut Io<Timer>) {
        let Some(&job) = self.jobs.front().filter(|_| self.open.is_none()) else { return };
        match &self.connection {
            Some((port, _)) => self.request(*port, job, io),
            None if io.link("main").dials && !self.dialling => {
                self.dialling = true;
                io.connect("main");
            }
            None => {}
        }
    }

    fn receive(&mut self, octets: &[Octet], io: &mut Io<Timer>) {
        let (fault, Some((_, receiver)), Some(last)) = (self.fault, &mut self.connection, octets.last()) else {
            return;
        };
        self.heard_at = last.end.latest;
        let mut heard = receiver.push(octets);
        heard.extend((fault == Some(Fault::NoReassembly)).then(|| receiver.flush()).flatten());
        if let Some(end) = receiver.ends_at() {
            let hasty = matches!(fault, Some(Fault::RequestsEarly | Fault::RequestsJustEarly));
            io.wake_at(if hasty { io.now() } else { end }, Timer::FrameEnd);
        }
        if self.open.is_some() && Self::FRAMING.is_serial() {
            // An answer that has begun is heard out.
            io.wake_at(
                self.deadline.max(self.heard_at + (last.end.latest - last.start.latest) * 4 + sender::MARGIN),
                Timer::Waited,
            );
        }
        heard.iter().for_each(|heard| self.consider(heard, io));
    }

    fn consider(&mut self, heard: &Heard, io: &mut Io<Timer>) {
        match self.open.as_ref().map(|request| self.outcome(request, heard)) {
            Some(Outcome::Answered) => self.finish(io),
            Some(Outcome::Damaged) if !self.device.retries_on_error => self.finish(io),
            Some(Outcome::Foreign) if self.has(Fault::OtherAnswerEndsWait) => self.retry(io),
            Some(Outcome::Fatal) => io.hang(),
            _ => {}
        }
    }

    fn time_out(&mut self, io: &mut Io<Timer>) {
        if let Some(rest) = self.connection.as_mut().and_then(|(_, receiver)| receiver.flush()) {
            self.consider(&rest, io);
        }
        match self.jobs.front().filter(|_| self.open.is_some()) {
            Some(Job::Broadcast) if !self.has(Fault::RetriesBroadcast) => self.finish(io),
            Some(_) => self.retry(io),
            None => {}
        }
    }

    fn retry(&mut self, io: &mut Io<Timer>) {
        let retries = u16::from(self.device.retries) + u16::from(self.has(Fault::OneRetryTooMany));
        self.open = None;
        if self.sent + u16::from(self.has(Fault::OneRetryTooFew)) > retries {
            self.finish(io);
        }
    }
}
