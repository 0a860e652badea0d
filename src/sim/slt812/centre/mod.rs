//! A centre (中心站): it confirms what a station reports.

mod commands;
mod fault;

use super::device::Device;
use super::endpoint::{Endpoint, Mode, Timer};
use super::fault::LinkFault;
use crate::device::Stored;
use crate::protocol::Side;
use crate::protocol::slt812::{Element, End, Frame, Header, Parsed, function};
use crate::sim::{Input, InvalidKey, Io, Layered, Simulator};
use crate::time::Nanos;
use commands::Pending;
use fault::Fault;

/// The packets of a message that is not yet whole.
struct Assembly {
    packets: Vec<Parsed>,
    /// The packet that was last asked for, and how often.
    asked: Option<(u16, u8)>,
}

/// It serves one station at a time: the one that it heard last.
pub struct Centre {
    link: Endpoint,
    fault: Option<Fault>,
    assembly: Option<Assembly>,
    /// The header of a frame that ended in ETB, while the next is awaited.
    unfinished: Option<Header>,
    /// How often that next frame has been asked for again.
    denials: u8,
    /// That of the message now arriving, or of the last.
    serial: u16,
    command: Option<Pending>,
}

fn is_plain(elements: &[Element]) -> bool {
    let is_odd =
        |element: &Element| element.name.is_none() || element.value.as_f64() < Some(0.0) && element.value.is_number();
    !elements.iter().any(is_odd) && elements.iter().filter(|element| element.guide() >= Some(0xF0)).count() <= 2
}

impl Centre {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    fn respond(&mut self, to: &Header, end: End, packet: Option<u16>, io: &mut Io<Timer>) -> Nanos {
        let serial = match self.fault {
            Some(Fault::WrongSerial) => self.serial.wrapping_add(1),
            Some(Fault::SignedSerial) => self.serial & 0x7FFF,
            _ => self.serial,
        };
        let mut frame = self.link.reply(to, end, self.link.body(serial, Vec::new(), io));
        frame.header.station = to.station.clone();
        (frame.header.packets, frame.header.packet) = (to.packets, packet.or(to.packets));
        self.link.send(&frame, self.link.answer_delay(), io)
    }

    /// Confirms a whole message.
    fn conclude(&mut self, last: &Header, io: &mut Io<Timer>) {
        if self.awaits(last.function) {
            if !self.has(Fault::NoFinalConfirmation) {
                self.respond(last, End::Esc, None, io);
            }
            return self.answered(io);
        }
        let simulation = &self.link.device.simulation;
        let (polls, hangs_up) = (simulation.polls, simulation.hangs_up && self.command.is_none());
        let end = if polls || self.command.is_some() { End::Esc } else { End::Eot };
        self.respond(last, if self.has(Fault::WrongEnd) { End::Ack } else { end }, None, io);
        if let Some(port) = self.link.port.filter(|_| hangs_up) {
            io.close(port);
        } else if polls && self.command.is_none() {
            self.ask(function::READ_CLOCK, Vec::new(), io);
        }
    }

    /// Asks for the first packet that is missing, or confirms them all (6.3.2.4 c).
    fn review(&mut self, io: &mut Io<Timer>) {
        let Some(mut assembly) = self.assembly.take() else { return };
        let Some(last) = assembly.packets.last().map(|packet| packet.frame.header.clone()) else { return };
        if let (Ok((body, _)), true) = (self.link.device.dialect().join(&assembly.packets), last.divs <= Some(1)) {
            self.serial = body.serial.unwrap_or(0);
            return self.conclude(&last, io);
        } else if self.has(Fault::OverlooksLoss) {
            return self.conclude(&last, io);
        }
        let is_here = |number: &u16| assembly.packets.iter().any(|packet| packet.frame.header.packet == Some(*number));
        // Format II has no way to ask.
        let Some(missing) = (1..=last.packets.unwrap_or(0)).find(|number| !is_here(number)) else { return };
        let times = assembly.asked.filter(|(number, _)| *number == missing).map_or(0, |(_, times)| times);
        if times < 2 || self.has(Fault::NaksForEver) {
            let out = self.respond(&last, End::Nak, Some(missing + u16::from(self.has(Fault::NaksWrongPacket))), io);
            io.wake_at(out + self.link.timeout(), Timer::Theirs);
            assembly.asked = Some((missing, times.saturating_add(1)));
            self.assembly = Some(assembly);
        }
    }

    fn take_packet(&mut self, packet: Parsed, io: &mut Io<Timer>) {
        let header = packet.frame.header.clone();
        let assembly = self.assembly.get_or_insert(Assembly { packets: Vec::new(), asked: None });
        assembly.packets.retain(|had| (had.frame.header.packet, had.frame.header.divs) != (header.packet, header.divs));
        assembly.packets.push(packet);
        if assembly.asked.is_some() || header.divs.map_or(header.packet == header.packets, |left| left == 1) {
            return self.review(io);
        } else if self.has(Fault::ConfirmsEachPacket) {
            self.respond(&header, End::Ack, header.packet, io);
        }
        io.wake_after(self.link.timeout(), Timer::Theirs);
    }

    fn take(&mut self, parsed: Option<Parsed>, io: &mut Io<Timer>) {
        let Some(parsed) = parsed else {
            // 6.3.2.4 d: only from an answer's second frame on is damage met with NAK.
            if let Some(header) =
                self.unfinished.clone().filter(|header| self.awaits(header.function) && !self.has(Fault::NoNak))
                && (self.denials < 2 || self.has(Fault::NaksForEver))
            {
                self.denials = self.denials.saturating_add(1);
                self.respond(&header, End::Nak, None, io);
            }
            return;
        };
        let Frame { header, body } = parsed.frame.clone();
        let unwanted = match header.function {
            function::KEEP_ALIVE => !self.has(Fault::AnswersKeepAlive),
            _ if header.end == Some(End::Eot) || header.mode == Some(Mode::Unconfirmed as u8) => {
                !self.has(Fault::AnswersUnconfirmed)
            }
            _ if self.has(Fault::IgnoresRepeat) => body.serial == Some(self.serial),
            _ => self.has(Fault::PlainReportsOnly) && !is_plain(&body.elements),
        };
        if let Some(check_back) = &body.control {
            return self.checked_back(check_back, io);
        } else if unwanted {
            return;
        } else if self.awaits(header.function) {
            io.cancel(&Timer::Own);
        }
        if self.unfinished.take().is_none() {
            self.serial = body.serial.unwrap_or(self.serial);
        }
        if header.packets.is_some() || header.divs.is_some() {
            self.take_packet(parsed, io);
        } else if header.end == Some(End::Etb) {
            let out = self.respond(&header, if self.has(Fault::EndsEarly) { End::Eot } else { End::Ack }, None, io);
            if self.awaits(header.function) {
                io.wake_at(out + self.link.retry_period(), Timer::Own);
            }
            self.unfinished = Some(header);
            self.denials = 0;
        } else {
            self.conclude(&header, io);
        }
    }
}

impl Simulator for Centre {
    const NAME: &'static str = "slt812-centre";
    type Device = Device;
    type Fault = Layered<Fault, LinkFault>;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.validate()
    }

    fn start(mut device: Device, fault: Option<Self::Fault>, io: &mut Io<Timer>) -> Self {
        let (fault, link_fault) = Layered::split(fault);
        if fault == Some(Fault::WantsOtherCrc) {
            device.crc = device.crc.other();
        }
        io.wake_after(Nanos::ZERO, Timer::Redial);
        let link = Endpoint::new(device, Side::Server, link_fault);
        Self { link, fault, assembly: None, unfinished: None, denials: 0, serial: 0, command: None }
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        let mut frames = Vec::new();
        match input {
            Input::Opened { port, .. } => {
                self.link.attach(Some(port));
                (self.assembly, self.unfinished) = (None, None);
            }
            Input::Bytes { port, octets } => frames = self.link.receive(port, &octets, io),
            Input::Timer(Timer::Silence) => frames = self.link.silence(io),
            Input::Timer(Timer::Own) => self.repeat_command(io),
            Input::Timer(Timer::Theirs) => self.review(io),
            Input::Closed { .. } if io.link("").dials => io.wake_after(Nanos::seconds(1), Timer::Redial),
            Input::Timer(Timer::Redial) if io.link("").dials => drop(io.connect("")),
            Input::Action { name, arguments } => self.act(&name, &arguments, io).unwrap_or_default(),
            Input::ActionsEnded => self.command = None,
            Input::Closed { .. } | Input::Break { .. } | Input::Timer(_) => {}
        }
        for frame in frames {
            self.take(frame, io);
        }
    }

    fn stored(&self) -> Stored {
        Stored::from([("the station's password".to_owned(), self.link.device.password.to_string().into())])
    }
}
