//! Watching all links while time passes, and placing transmissions in it.

use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::Timestamp;

use super::actions::Actions;
use super::device_program::Supervisor;
use super::open::open;
use super::serial::SerialLink;
use super::transport::{Record, Transport};
use crate::device::{Arguments, POWER_CYCLE};
use crate::link::stamper::Stamper;
use crate::link::{Bench, LinkError, Sent, interrupt, os};
use crate::message::Message;
use crate::rig::{Action, Endpoint, Invocation, Rig};
use crate::time::Nanos;
use crate::transcript::{Char, Event, Port};

/// For how long after any traffic the links are read without a pause. That keeps intervals narrowest while an answer
/// is due: on a serial line for a whole turnaround, on a socket for a quick peer.
const SERIAL_SPIN: Nanos = Nanos::millis(50);
const SOCKET_SPIN: Nanos = Nanos::micros(500);
/// Otherwise they are read this often, and whenever the system says that there is something.
const TICK: Nanos = Nanos::micros(200);
/// A simulator on sockets times nothing that short, and many may run at once.
const IDLE_TICK: Nanos = Nanos::millis(20);
/// A sleep can overrun by about this much, so the last of the wait before a transmission is spun.
const OVERRUN: Nanos = Nanos::micros(1_500);
/// The links are not read this shortly before a transmission.
const FINAL_APPROACH: Nanos = Nanos::micros(20);
/// Reading stops while this many events wait, which bounds memory against a device that floods.
const MOST_WAITING: usize = 64;

static OPEN_BENCHES: AtomicUsize = AtomicUsize::new(0);

pub struct RealBench {
    endpoints: Vec<Endpoint>,
    /// One for each endpoint that the rig has.
    transports: Vec<Option<Box<dyn Transport>>>,
    actions: Actions,
    /// Where the rig starts the device.
    program: Option<Supervisor>,
    recovery: Nanos,
    record: Record,
    spin: Nanos,
    tick: Nanos,
    overrun: Nanos,
    last_traffic: Nanos,
    cores: usize,
    _timers: os::FineTimers,
}

impl RealBench {
    pub fn open(rig: &Rig, mut endpoints: Vec<Endpoint>) -> Result<Self, LinkError> {
        let mut record = Record::new();
        let opened = endpoints.iter_mut().enumerate().map(|(link, endpoint)| open(endpoint, link, &mut record));
        let transports = opened.collect::<Result<_, _>>()?;
        let is_serial = endpoints.iter().any(|endpoint| !endpoint.line.medium.has_connections());
        OPEN_BENCHES.fetch_add(1, Ordering::Relaxed);
        Ok(Self {
            endpoints,
            transports,
            actions: Actions::new(rig),
            program: None,
            recovery: rig.recovery(),
            record,
            spin: if is_serial { SERIAL_SPIN } else { SOCKET_SPIN },
            tick: TICK,
            overrun: OVERRUN,
            last_traffic: Nanos::ZERO,
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            _timers: os::FineTimers::hold(),
        })
    }

    /// Starts the rig's program, if it has one.
    pub fn with_device(mut self, rig: &Rig) -> Result<Self, LinkError> {
        if let Some((keys, invocation)) = rig.file.program.as_ref().zip(Invocation::of_rig(rig)) {
            self.program = Some(Supervisor::start(keys, invocation, &self.endpoints)?);
            self.endpoints[0].offers.push(POWER_CYCLE.to_owned());
        }
        Ok(self)
    }

    /// For a simulator, which needs neither narrow stamps nor exact placing. A thread that sleeps is woken sooner on a
    /// busy machine, and one that spins keeps the other end, if it shares a core, from watching the line.
    pub fn without_spinning(mut self) -> Self {
        let is_serial = self.spin == SERIAL_SPIN;
        (self.spin, self.overrun, self.tick) = (-Nanos::NEVER, Nanos::ZERO, if is_serial { TICK } else { IDLE_TICK });
        self
    }

    /// Reads every link once, and tells when it began.
    fn look(&mut self) -> Result<Nanos, LinkError> {
        let (began, waiting) = (self.record.now(), self.record.events.len());
        if waiting < MOST_WAITING {
            self.transports.iter_mut().flatten().try_for_each(|transport| transport.look(&mut self.record))?;
        }
        if self.record.events.len() > waiting {
            self.last_traffic = began;
        }
        Ok(began)
    }

    /// Lets a little time pass, but not beyond `until`.
    fn pause(&self, now: Nanos, until: Nanos) {
        // Benches that spun with no core to spare would only keep each other from looking.
        let crowd = OPEN_BENCHES.load(Ordering::Relaxed) / self.cores;
        if now < until && (crowd > 0 || now > self.last_traffic + self.spin) {
            let mut handles = Vec::new();
            self.transports.iter().flatten().for_each(|transport| transport.handles(&mut handles));
            os::wait(&handles, (self.tick * (1 + crowd as i64)).min(until - now).to_duration());
        }
    }

    /// Returns as the clock reaches `at`.
    fn approach(&mut self, at: Nanos) -> Result<(), LinkError> {
        while self.record.now() < at - FINAL_APPROACH {
            // After one signal a frame is still finished, with its pauses, since a part of it may mean something else.
            if interrupt::is_urgent() {
                return Err(LinkError(interrupt::REASON.into()));
            }
            let now = self.look()?;
            self.pause(now, at - self.overrun);
        }
        while self.record.now() < at {
            std::hint::spin_loop();
        }
        Ok(())
    }

    fn owner(&mut self, port: Port) -> Option<(&mut Box<dyn Transport>, &mut Record)> {
        let transport = self.transports.iter_mut().flatten().find(|transport| transport.owns(port))?;
        Some((transport, &mut self.record))
    }

    fn on_serial<T>(
        &mut self,
        port: Port,
        call: impl FnOnce(&mut SerialLink, &mut Record) -> T,
    ) -> Result<T, LinkError> {
        let line = self.owner(port).and_then(|(transport, record)| Some((transport.serial()?, record)));
        line.map(|(line, record)| call(line, record)).ok_or_else(|| LinkError("only a serial link has breaks".into()))
    }
}

impl Drop for RealBench {
    fn drop(&mut self) {
        OPEN_BENCHES.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Bench for RealBench {
    fn endpoints(&self) -> &[Endpoint] {
        &self.endpoints
    }

    fn epoch(&self) -> Timestamp {
        self.record.epoch
    }

    fn now(&self) -> Nanos {
        self.record.now()
    }

    fn poll(&mut self, until: Nanos) -> Result<Option<(Port, Event)>, LinkError> {
        let signals = interrupt::count();
        while self.record.events.is_empty() {
            let began = self.look()?;
            if !self.record.events.is_empty() || began >= until || interrupt::count() != signals {
                break;
            }
            self.pause(began, until);
        }
        Ok(self.record.events.pop_front())
    }

    fn transmit(&mut self, port: Port, at: Nanos, chars: &[Char]) -> Result<Sent, LinkError> {
        self.approach(at)?;
        let sent = match self.owner(port) {
            Some((transport, record)) => transport.write(port, chars, record)?,
            None => Sent::lasting(self.record.timed(|| ()).1, Nanos::ZERO),
        };
        self.last_traffic = sent.end.latest;
        Ok(sent)
    }

    fn send_break(&mut self, port: Port, at: Nanos, length: Nanos) -> Result<Sent, LinkError> {
        let drained = self.on_serial(port, |line, _| line.stamper.drained())?;
        self.approach(at.max(drained))?;
        let (begun, start) = self.on_serial(port, SerialLink::begin_break)??;
        let waited = self.approach(Stamper::break_until(start, length));
        let sent = self.on_serial(port, |line, record| line.end_break(begun, length, record))??;
        self.last_traffic = sent.end.latest;
        waited.map(|()| sent)
    }

    fn dial(&mut self, link: usize, other_port: Option<u16>) -> Result<Port, LinkError> {
        let transport = self.transports[link].as_mut().ok_or_else(|| LinkError("the rig lacks this link".into()))?;
        transport.dial(other_port, &mut self.record)
    }

    fn close(&mut self, port: Port) {
        if let Some((transport, _)) = self.owner(port) {
            transport.close(port);
        }
    }

    fn act(&mut self, name: &str, arguments: Arguments) -> Result<(), LinkError> {
        match &mut self.program {
            Some(program) if name == POWER_CYCLE => program.restart(),
            _ => self.actions.start(name, &arguments, &self.endpoints),
        }
    }

    fn is_acting(&mut self) -> bool {
        self.actions.is_running()
    }

    fn has_action_failed(&mut self) -> bool {
        self.actions.has_failed()
    }

    fn end_actions(&mut self) -> Vec<Message> {
        self.actions.end()
    }

    fn restart_device(&mut self, action: Option<&Action>) -> Result<(), LinkError> {
        match (action, &mut self.program) {
            (Some(action), _) => self.actions.restart(action, &self.endpoints)?,
            (None, Some(program)) => program.restart()?,
            (None, None) => return Err(LinkError("the rig has no way to restart the device".into())),
        }
        let deadline = self.record.now() + self.recovery;
        for line in self.transports.iter_mut().flatten().filter_map(|transport| transport.serial()) {
            line.reopen_if_lost(deadline, &mut self.record)?;
        }
        Ok(())
    }

    fn take_log(&mut self) -> Vec<String> {
        self.program.as_mut().map(Supervisor::take_log).unwrap_or_default()
    }

    fn exit(&self) -> Option<Message> {
        self.program.as_ref()?.exit()
    }
}
