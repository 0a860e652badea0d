//! A telemetry station (遥测站): when it is online, and what it begins by itself.

mod commands;
mod exchange;
mod fault;
mod readings;

use std::collections::VecDeque;

use super::control::Plant;
use super::device::{Device, Limit, WorkMode};
use super::endpoint::{Endpoint, Mode, Timer};
use super::fault::LinkFault;
use crate::device::Stored;
use crate::protocol::Side;
use crate::protocol::slt812::{End, Parsed, Stamp, function};
use crate::sim::{Arguments, Input, InvalidKey, Io, Layered, Prompting, Simulator, fixed};
use crate::time::Nanos;
use commands::Configuration;
use exchange::{Exchange, Style};
use fault::Fault;
use readings::AppliedValue;

const REDIAL: Nanos = Nanos::millis(250);
/// G.3.2 recommends this interval.
const USUAL_KEEP_ALIVE: Nanos = Nanos::seconds(40);
/// A clock is read and set in whole seconds, by frames that take time.
const CLOCK_PLAY_SECONDS: i64 = 3;
const UNATTENDED_REPORTS: Nanos = Nanos::seconds(2);

pub struct Station {
    link: Endpoint,
    fault: Option<Fault>,
    pub(super) plant: Plant,
    configuration: Configuration,
    /// That of the last message.
    serial: u16,
    /// For the faults that send an old time again.
    remembered_time: Option<Stamp>,
    /// Reports that wait for the link.
    due: VecDeque<(u8, Style)>,
    report: Option<Exchange>,
    answer: Option<Exchange>,
    /// ESC holds it online.
    held: bool,
    dialling: bool,
    keep_alives: u32,
    /// What the rig has applied to its sensors, the oldest first.
    applied: Vec<AppliedValue>,
    /// Whether it has let one command to set its clock pass.
    awaits_second_clock_command: bool,
}

impl Station {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn claims(&self, function: u8) -> bool {
        self.link.device.functions.0.contains(&function)
    }

    fn is_listening(&self) -> bool {
        self.held || self.report.is_some() || self.answer.is_some() || self.link.device.work_mode == WorkMode::Query
    }

    fn next_serial(&mut self) -> u16 {
        self.serial = match self.fault {
            Some(Fault::ConstantSerial) => 1,
            Some(Fault::SerialWrapsToZero) => self.serial.wrapping_add(1),
            _ => self.serial.checked_add(1).unwrap_or(1),
        };
        self.serial
    }

    /// Does what is next: dials, reports, or goes offline.
    fn carry_on(&mut self, io: &mut Io<Timer>) {
        match self.link.port {
            None if io.link("").dials && !self.dialling && (self.is_listening() || !self.due.is_empty()) => {
                self.dialling = true;
                io.connect("");
            }
            Some(_) if self.report.is_some() || self.answer.is_some() => {}
            Some(port) => match self.due.pop_front() {
                Some((function, style)) => {
                    self.begin_report(function, style, io);
                    self.carry_on(io);
                }
                None if !self.is_listening() && io.link("").dials => {
                    io.close(port);
                    self.link.attach(None);
                }
                None => {}
            },
            None => {}
        }
    }

    /// Table 20, ESC.
    fn hold(&mut self, io: &mut Io<Timer>) {
        let nominal = fixed(self.link.device.hold_time);
        let length = match self.fault {
            Some(Fault::HoldsBriefly) => nominal - self.link.tolerance(nominal) - Nanos::millis(10),
            Some(Fault::HoldsForEver) => Nanos::NEVER,
            _ => self.link.period(nominal, None),
        };
        self.held = true;
        io.wake_after(length, Timer::Hold);
        self.idle_from(io.now(), io);
    }

    fn idle_from(&mut self, instant: Nanos, io: &mut Io<Timer>) {
        let nominal = self.link.device.keep_alive.map_or(USUAL_KEEP_ALIVE, fixed);
        let period = match self.fault {
            Some(Fault::KeepAliveJustEarly) => self.link.period(nominal, Some(Limit::Early)),
            Some(Fault::KeepAliveJustLate) => self.link.period(nominal, Some(Limit::Late)),
            Some(Fault::KeepAliveUneven) if self.keep_alives % 2 == 1 => nominal.scaled(1.5),
            _ => self.link.period(nominal, None),
        };
        io.wake_at(instant + period, Timer::KeepAlive);
    }

    /// G.3.2.
    fn keep_alive(&mut self, io: &mut Io<Timer>) {
        if self.held && self.claims(function::KEEP_ALIVE) && !self.has(Fault::NoKeepAlive) {
            let serial = if self.has(Fault::KeepAliveCounts) { self.next_serial() } else { self.serial };
            let mut body = self.link.body(serial, Vec::new(), io);
            if self.has(Fault::StaleKeepAliveTime) {
                body.sent_at = self.remembered_time.clone().or(body.sent_at);
            }
            let frame = self.link.frame(function::KEEP_ALIVE, Mode::Unconfirmed, End::Etx, body);
            let out = self.link.send(&frame, Nanos::ZERO, io);
            self.keep_alives = self.keep_alives.wrapping_add(1);
            self.idle_from(out, io);
        }
    }

    fn schedule(&self, io: &mut Io<Timer>) {
        let unattended = (io.prompting() == Prompting::Unattended).then_some(UNATTENDED_REPORTS);
        if let Some(period) = self.link.device.simulation.report_interval.map(fixed).or(unattended) {
            io.wake_after(period, Timer::Schedule);
        }
    }

    fn act(&mut self, name: &str, arguments: &Arguments) {
        let usual = if self.claims(function::TIMED_REPORT) { function::TIMED_REPORT } else { function::TEST_REPORT };
        let asked = arguments.get("function").and_then(|function| function.parse().ok());
        match name {
            "report" | "send" => self.due.push_back((asked.unwrap_or(usual), Style::Single)),
            "send-frames" => self.due.push_back((usual, Style::Stepwise)),
            "send-packets" => self.due.push_back((function::PICTURE, Style::Packets)),
            "edit-parameter" => self.due.push_back((function::READ_CONFIGURATION, Style::Single)),
            "set-serial" => self.serial = arguments.get("serial").and_then(|serial| serial.parse().ok()).unwrap_or(1),
            _ => {}
        }
    }

    fn take(&mut self, frames: Vec<Option<Parsed>>, io: &mut Io<Timer>) {
        for Parsed { frame, .. } in frames.into_iter().flatten() {
            // Format II has no end character: there, what a centre begins is known by serial number 0.
            let is_command = frame.header.end.map_or(frame.body.serial.unwrap_or(0) == 0, |end| end == End::Enq);
            if !self.is_listening() {
                continue;
            } else if is_command {
                self.obey(&frame, io);
            } else {
                self.confirmed(&frame, io);
            }
        }
        if let Some(frame) = self.link.discarded.take().filter(|_| self.has(Fault::ObeysInvalidCommands)) {
            self.obey_in_silence(&frame, io);
        }
    }
}

impl Simulator for Station {
    const NAME: &'static str = "slt812-station";
    type Device = Device;
    type Fault = Layered<Fault, LinkFault>;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.validate()
    }

    fn start(device: Device, fault: Option<Self::Fault>, io: &mut Io<Timer>) -> Self {
        let (fault, link_fault) = Layered::split(fault);
        let mut station = Self {
            configuration: Configuration::factory(&device),
            link: Endpoint::new(device, Side::Client, link_fault),
            fault,
            plant: Plant::default(),
            serial: 1,
            remembered_time: None,
            due: VecDeque::new(),
            report: None,
            answer: None,
            held: false,
            dialling: false,
            keep_alives: 0,
            applied: Vec::new(),
            awaits_second_clock_command: false,
        };
        if station.has(Fault::OtherCrc) {
            station.link.device.crc = station.link.device.crc.other();
        }
        if io.prompting() == Prompting::Unattended {
            station.act("report", &Arguments::new());
        }
        station.schedule(io);
        station.carry_on(io);
        station
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { port, .. } => {
                self.dialling = false;
                self.link.attach(Some(port));
                if self.has(Fault::SerialRestarts) {
                    self.serial = 0;
                }
            }
            Input::Closed { port } if self.link.port.is_none_or(|own| own == port) => {
                self.link.attach(None);
                (self.report, self.answer, self.held, self.dialling) = (None, None, false, true);
                io.wake_after(REDIAL, Timer::Redial);
            }
            Input::Bytes { port, octets } => {
                let mut rest = octets.as_slice();
                while !rest.is_empty() {
                    let piece;
                    (piece, rest) = rest.split_at(self.link.first_piece(rest));
                    let frames = self.link.receive(port, piece, io);
                    self.take(frames, io);
                }
            }
            Input::Timer(Timer::Silence) => {
                let frames = self.link.silence(io);
                self.take(frames, io);
            }
            Input::Timer(Timer::Own) => self.repeat_report(io),
            Input::Timer(Timer::Theirs) => self.answer = None,
            Input::Timer(Timer::KeepAlive) => self.keep_alive(io),
            Input::Timer(Timer::Hold) => {
                self.held = false;
                // The fault shows in the work mode that always listens, too.
                if let Some(port) = self.link.port.filter(|_| self.has(Fault::HoldsBriefly)) {
                    io.close(port);
                    self.link.attach(None);
                }
            }
            Input::Timer(Timer::Redial) => self.dialling = false,
            Input::Timer(Timer::Schedule) => {
                if self.due.is_empty() && self.report.is_none() {
                    self.act("report", &Arguments::new());
                }
                self.schedule(io);
            }
            Input::Action { name, arguments } if name == "set-value" => self.sense(&arguments, io),
            Input::Action { name, arguments } => self.act(&name, &arguments),
            Input::Closed { .. } | Input::Break { .. } | Input::ActionsEnded => {}
        }
        self.carry_on(io);
    }

    fn stored(&self) -> Stored {
        let mut stored = self.configuration.stored();
        stored.extend(self.plant.stored(&self.link.device));
        let lead = self.link.skew.as_secs();
        if lead.abs() > CLOCK_PLAY_SECONDS {
            stored.insert("the clock's lead in seconds".to_owned(), lead.into());
        }
        stored
    }
}
