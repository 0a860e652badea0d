//! A data recorder: the course of a measurement, from its command to its last value.

mod device;
mod fault;
mod reading;
mod tries;

pub use device::{Device, Simulation};
pub use fault::Fault;
use reading::AcceptedAnswer;
use tries::Question;

use super::length;
use crate::protocol::sdi12::{Command, Kind};
use crate::sim::{Input, InvalidKey, Io, Prompting, Simulator};
use crate::time::Nanos;
use crate::transcript::Port;

pub struct Recorder {
    device: Device,
    fault: Option<Fault>,
    measurement: Command,
    port: Option<Port>,
    stage: Stage,
    question: Option<Question>,
    /// The last bytes heard while waiting for a service request.
    overheard: [u8; 3],
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Idle,
    Greeting,
    Starting,
    Waiting { count: usize },
    Collecting { missing: usize, group: u16 },
}

#[derive(PartialEq)]
pub enum Timer {
    Measure,
    Unanswered,
    /// Send the command of the stage, with a break or without.
    Command {
        wakes: bool,
    },
}

impl Simulator for Recorder {
    const NAME: &'static str = "sdi12-recorder";
    type Device = Device;
    type Fault = Fault;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        if !(Nanos::millis(15)..=Nanos::millis(75)).contains(&length(device.response_timeout)) {
            return Err((
                "response_timeout",
                "an answer may take 15 ms, and a retry is due by 87 ms: give 15ms to 75ms".into(),
            ));
        }
        if !Command::parse(device.simulation.command.as_bytes()).measures() {
            return Err(("simulation", "`command` starts no measurement: write one like M, MC1, CC, R0 or HA".into()));
        }
        Ok(())
    }

    fn start(mut device: Device, fault: Option<Fault>, _: &mut Io<Timer>) -> Self {
        if let Some(fault) = fault {
            fault.detune(&mut device.simulation);
        }
        let measurement = Command::parse(device.simulation.command.as_bytes());
        Self { device, fault, measurement, port: None, stage: Stage::Idle, question: None, overheard: [0; 3] }
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { port, .. } => {
                self.port = Some(port);
                self.rest(io);
            }
            Input::Action { name, arguments } if name == "send-command" => {
                let typed = arguments.get("command").cloned().unwrap_or_default();
                let typed = if self.has(Fault::GarblesTransparent) { typed.to_lowercase() } else { typed };
                self.rest(io);
                self.ask(typed.into_bytes(), true, io);
            }
            Input::Action { .. } | Input::Timer(Timer::Measure) => {
                self.rest(io);
                self.stage = if self.device.simulation.greets.is_some() { Stage::Greeting } else { Stage::Starting };
                self.command(true, io);
            }
            Input::ActionsEnded => self.rest(io),
            Input::Timer(Timer::Command { wakes }) => self.command(wakes, io),
            Input::Timer(Timer::Unanswered) => self.give_up_waiting(io),
            Input::Bytes { octets, .. } => {
                for octet in octets {
                    match self.stage {
                        Stage::Waiting { .. } => self.overhear(octet.value, io),
                        _ => self.hear_answer(octet, io),
                    }
                }
            }
            Input::Break { .. } | Input::Closed { .. } => {}
        }
    }
}

impl Recorder {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn rest(&mut self, io: &mut Io<Timer>) {
        (self.stage, self.question) = (Stage::Idle, None);
        io.cancel_all();
        if io.prompting() == Prompting::Unattended {
            io.wake_after(length(self.device.give_up_after).scaled(2.5), Timer::Measure);
        }
    }

    fn command(&mut self, wakes: bool, io: &mut Io<Timer>) {
        io.cancel_all();
        if let Stage::Waiting { count } = self.stage {
            self.stage = Stage::Collecting { missing: count, group: self.has(Fault::SkipsFirstGroup).into() };
        }
        let (address, simulation) = (self.device.address, &self.device.simulation);
        let frame = match self.stage {
            Stage::Idle | Stage::Waiting { .. } => return,
            Stage::Greeting => format!("{}!", simulation.greets.unwrap_or(address)),
            Stage::Starting => format!("{address}{}!", simulation.command),
            Stage::Collecting { group, .. } if self.measurement.kind == Kind::HighVolumeBinary => {
                format!("{address}DB{group}!")
            }
            Stage::Collecting { group, .. } => format!("{address}D{group}!"),
        };
        self.ask(frame.into_bytes(), wakes, io);
    }

    fn command_soon(&self, wakes: bool, io: &mut Io<Timer>) {
        io.cancel_all();
        io.wake_after(length(self.device.simulation.request_delay), Timer::Command { wakes });
    }

    fn overhear(&mut self, byte: u8, io: &mut Io<Timer>) {
        self.overheard = [self.overheard[1], self.overheard[2], byte];
        if self.overheard == [self.device.address.byte(), b'\r', b'\n'] && self.measurement.kind.holds_the_line() {
            self.command_soon(false, io);
        }
    }

    /// Ends a stage that has nothing more to give: a greeting leads to the measurement, and anything else to rest.
    fn go_on(&mut self, unanswered: bool, io: &mut Io<Timer>) {
        if self.stage != Stage::Greeting {
            return self.rest(io);
        }
        self.stage = Stage::Starting;
        let wakes = !self.has(Fault::NoBreakOnNewAddress);
        if unanswered { self.command(wakes, io) } else { self.command_soon(wakes, io) }
    }

    fn answered(&mut self, reading: &AcceptedAnswer, io: &mut Io<Timer>) {
        let last_group = if self.measurement.kind.count_digits() == Some(3) { 999 } else { 9 };
        match (self.stage, reading.seconds) {
            (Stage::Starting, Some(seconds)) if reading.count > 0 => {
                self.stage = Stage::Waiting { count: reading.count };
                if seconds == 0 {
                    self.command_soon(false, io);
                } else if !self.has(Fault::NeedsServiceRequest) {
                    io.wake_after(
                        length(self.device.simulation.second) * seconds.into(),
                        Timer::Command { wakes: true },
                    );
                }
            }
            (Stage::Collecting { missing, group }, _)
                if (1..missing).contains(&reading.values.len())
                    && group < last_group
                    && !self.has(Fault::ReadsOneGroup) =>
            {
                self.stage = Stage::Collecting { missing: missing - reading.values.len(), group: group + 1 };
                self.command_soon(false, io);
            }
            _ => self.go_on(false, io),
        }
    }
}
