//! A platform: the authentication, dispatch and data servers, and when they drop a terminal (7.3).

mod device;
mod fault;
mod replies;

use std::collections::HashMap;

use device::Device;
use fault::Fault;
use replies::Upload;

use super::{Scrutiny, messages, swap_crc, validate_spans};
use crate::protocol::farm::{Kind, Message, TERMINAL_TYPE};
use crate::protocol::{Side, Splitter};
use crate::sim::{Input, InvalidKey, Io, JUST, Simulator, fixed};
use crate::time::Nanos;
use crate::transcript::{Burst, Port};

pub struct Platform {
    device: Device,
    fault: Option<Fault>,
    connections: HashMap<Port, Connection>,
}

#[derive(Default)]
struct Connection {
    link: String,
    splitter: Splitter,
    upload: Upload,
}

/// This port has been silent for too long.
#[derive(PartialEq)]
pub struct Idle(Port);

impl Simulator for Platform {
    const NAME: &'static str = "farm-platform";
    type Device = Device;
    type Fault = Fault;
    type Timer = Idle;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        if !device.terminal_id.is_decimal() {
            return Err(("terminal_id", "BCD has only the digits 0 to 9".into()));
        }
        if device.absent_terminal_id == Some(device.terminal_id) {
            return Err(("absent_terminal_id", "it is the same as terminal_id".into()));
        }
        validate_spans([("timer_tolerance", device.timer_tolerance), ("response_timeout", device.response_timeout)])
    }

    fn start(device: Device, fault: Option<Fault>, _: &mut Io<Idle>) -> Self {
        Self { device, fault, connections: HashMap::new() }
    }

    fn handle(&mut self, input: Input<Idle>, io: &mut Io<Idle>) {
        match input {
            Input::Opened { port, link } => {
                self.connections.insert(port, Connection { link, ..Connection::default() });
                self.watch(port, io);
            }
            Input::Bytes { port, octets } => {
                let Some(connection) = self.connections.get_mut(&port) else { return };
                if self.fault == Some(Fault::NoReassembly) {
                    connection.splitter.flush();
                }
                let scrutiny = match self.fault {
                    Some(Fault::AcceptsBadChecksum) => Scrutiny::None,
                    Some(Fault::ChecksHalfTheChecksum) => Scrutiny::HalfTheChecksum,
                    _ => Scrutiny::Full,
                };
                for message in
                    messages(&mut connection.splitter, &octets, Side::Client, self.device.length_counts, scrutiny)
                {
                    let misread = self.has(Fault::NoUnescaping) && message.length_counts.is_some();
                    if !misread {
                        self.serve(port, &message, io);
                    }
                }
            }
            Input::Closed { port } | Input::Timer(Idle(port)) => self.drop_terminal(port, io),
            _ => {}
        }
    }
}

impl Platform {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn watch(&self, port: Port, io: &mut Io<Idle>) {
        let beyond = fixed(self.device.timer_tolerance) + JUST;
        let limit = match self.fault {
            Some(Fault::KeepsIdle) => return,
            Some(Fault::DropsJustEarly) => Nanos::seconds(90) - beyond,
            Some(Fault::DropsJustLate) => Nanos::seconds(90) + beyond,
            _ => fixed(self.device.simulation.drop_after),
        };
        io.wake_after(limit, Idle(port));
    }

    fn drop_terminal(&mut self, port: Port, io: &mut Io<Idle>) {
        self.connections.remove(&port);
        io.cancel(&Idle(port));
        io.close(port);
    }

    fn admits(&self, link: &str, message: &Message) -> bool {
        let served_on = message.kind.map(|kind| match kind {
            Kind::Register => "auth",
            Kind::Dispatch => "dispatch",
            _ => "data",
        });
        if self.has(Fault::ChecksHeartbeatsOnly) && message.kind != Some(Kind::Heartbeat) {
            return true;
        }
        let compared = if self.has(Fault::ChecksHalfTheToken) { 16 } else { 32 };
        let is_ours = |token: &String| token.chars().take(compared).eq(replies::token(message).chars().take(compared));
        let token_is_right = message.kind == Some(Kind::Register) || message.token.as_ref().is_some_and(is_ours);
        let checks = [
            (served_on == Some(link), Fault::KeepsBadPacketType),
            (message.terminal_type == Some(TERMINAL_TYPE), Fault::AcceptsBadTerminalType),
            (token_is_right, Fault::AcceptsAnyToken),
        ];
        let unusual = |body: &crate::protocol::Fields| {
            body.contains_key("job") || body.get("model").is_some_and(|model| !model.to_string().is_ascii())
        };
        checks.iter().all(|(passed, unless)| *passed || self.has(*unless))
            && !(self.has(Fault::DropsValidData) && message.body.as_ref().is_some_and(unusual))
    }

    fn serve(&mut self, port: Port, message: &Message, io: &mut Io<Idle>) {
        if !self.connections.get(&port).is_some_and(|connection| self.admits(&connection.link, message)) {
            return self.drop_terminal(port, io);
        }
        if !self.has(Fault::IgnoresActivity) {
            self.watch(port, io);
        }
        let reply = self.reply(port, message, &io.link("data").address);
        let Some(mut frame) = reply.and_then(|reply| reply.write(self.device.length_counts).ok()) else { return };
        if self.has(Fault::SwappedChecksum) {
            swap_crc(&mut frame);
        }
        let delay = match self.fault {
            Some(Fault::AnswersLate) => Nanos::seconds(4),
            Some(Fault::AnswersJustLate) => Nanos::seconds(3) + JUST,
            _ => fixed(self.device.simulation.answer_delay),
        };
        io.transmit(port, io.now() + delay, Burst::of(&frame));
    }
}
