//! A station's message from its first frame to the centre's last confirmation (6.3.2.4, 6.3.3).

use super::commands::Change;
use super::{Fault, Station};
use crate::protocol::slt812::{End, Frame, function};
use crate::sim::Io;
use crate::sim::slt812::device::WorkMode;
use crate::sim::slt812::endpoint::{Mode, Timer};
use crate::time::Nanos;

const PACKET_SIZE: usize = 48;
const RESERVED_FUNCTION: u8 = 0x3B;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Single,
    /// Several frames of format I, each confirmed by ACK.
    Stepwise,
    /// Numbered packets, confirmed once.
    Packets,
}

pub struct Exchange {
    frames: Vec<Frame>,
    style: Style,
    /// The frame that waits for its confirmation, if they go one by one.
    current: usize,
    repeats: u8,
    /// What the final confirmation sets off.
    pub change: Option<Change>,
}

impl Exchange {
    fn in_flight(&mut self) -> &mut [Frame] {
        let range = if self.style == Style::Packets { 0..self.frames.len() } else { self.current..self.current + 1 };
        self.frames.get_mut(range).unwrap_or_default()
    }
}

impl Station {
    pub(super) fn exchange(&self, mut frame: Frame, style: Style) -> Exchange {
        let style = match style {
            _ if frame.header.end == Some(End::Eot) => Style::Single,
            Style::Stepwise if self.link.is_format2() => Style::Single,
            _ if frame.header.function == function::PICTURE => Style::Packets,
            style => style,
        };
        if style == Style::Packets {
            let is_report = frame.header.mode == Some(Mode::Confirmed as u8);
            frame.header.mode = Some(if is_report { Mode::Packets } else { Mode::QueryPackets } as u8);
        }
        let mut frames = match style {
            Style::Single => vec![frame],
            Style::Stepwise => self.link.device.dialect().split(&frame, PACKET_SIZE / 2).unwrap_or_default(),
            Style::Packets => self.link.device.dialect().split(&frame, PACKET_SIZE).unwrap_or_default(),
        };
        for header in frames.iter_mut().map(|frame| &mut frame.header) {
            if style == Style::Stepwise {
                (header.packets, header.packet) = (None, None);
            } else if style == Style::Packets && self.has(Fault::MisnumbersPackets) {
                (header.end, header.divs) = (Some(End::Etx), Some(1));
            }
        }
        let style = if style == Style::Stepwise && self.has(Fault::RunsAhead) { Style::Packets } else { style };
        Exchange { frames, style, current: 0, repeats: 0, change: None }
    }

    /// Sends what is in flight, or one packet of it, and waits for the centre.
    pub(super) fn transmit(&mut self, whose: Timer, packet: Option<u16>, delay: Nanos, io: &mut Io<Timer>) {
        let exchange = if whose == Timer::Own { &mut self.report } else { &mut self.answer };
        let frames = exchange.as_mut().map(Exchange::in_flight).unwrap_or_default().iter();
        let wanted = frames.filter(|frame| packet.is_none() || frame.header.packet == packet);
        let out = wanted.fold(io.now(), |_, frame| self.link.send(frame, delay, io));
        io.wake_at(out + if whose == Timer::Own { self.link.retry_period() } else { self.link.timeout() }, whose);
        self.idle_from(out, io);
    }

    pub(super) fn begin_report(&mut self, function: u8, style: Style, io: &mut Io<Timer>) {
        let function = match self.fault {
            Some(Fault::ReservedFunction) => RESERVED_FUNCTION,
            Some(Fault::OnlyTestReports) => function::TEST_REPORT,
            _ => function,
        };
        let unconfirmed = self.link.device.work_mode == WorkMode::Report;
        let (mode, end) = if unconfirmed { (Mode::Unconfirmed, End::Eot) } else { (Mode::Confirmed, End::Etx) };
        let elements = match function {
            function::READ_CONFIGURATION => self.parameters(&[0x0D]),
            _ => self.readings(function, io),
        };
        let serial = self.next_serial();
        let mut body = self.link.body(serial, elements, io);
        if self.has(Fault::StaleSendTime) {
            body.sent_at = self.remembered_time.clone().or(body.sent_at);
        }
        self.remembered_time.clone_from(&body.sent_at);
        let frame = self.link.frame(function, mode, end, body);
        self.report = Some(self.exchange(frame, style));
        self.transmit(Timer::Own, None, Nanos::ZERO, io);
        if unconfirmed && !self.has(Fault::RepeatsUnconfirmed) {
            self.report = None;
        }
    }

    pub(super) fn repeat_report(&mut self, io: &mut Io<Timer>) {
        let Some(mut report) = self.report.take() else { return };
        if report.current > 0 && self.has(Fault::RepeatsFirstFrameOnly) {
            return;
        }
        let (repeats, mut again) = (report.repeats, false);
        for frame in report.in_flight() {
            again = self.link.repeat(frame, repeats);
            if self.has(Fault::RenumbersRetry) && frame.body.serial.is_some() {
                frame.body.serial = Some(self.next_serial());
            }
        }
        if again {
            self.report = Some(Exchange { repeats: repeats + 1, ..report });
            self.transmit(Timer::Own, None, Nanos::ZERO, io);
        } else {
            self.held = false;
        }
    }

    /// Takes a frame by which the centre confirms, or asks again.
    pub(super) fn confirmed(&mut self, frame: &Frame, io: &mut Io<Timer>) {
        let is_for =
            |exchange: &Exchange| exchange.frames.iter().any(|own| own.header.function == frame.header.function);
        let whose = if self.answer.as_ref().is_some_and(is_for) { Timer::Theirs } else { Timer::Own };
        let (fault, delay) = (self.fault, self.link.answer_delay());
        let slot = if whose == Timer::Own { &mut self.report } else { &mut self.answer };
        let Some(exchange) = slot.as_mut().filter(|exchange| is_for(exchange)) else { return };
        match frame.header.end {
            _ if fault == Some(Fault::IgnoresAnswer) && whose == Timer::Own => {}
            Some(End::Nak) if fault == Some(Fault::IgnoresNak) => io.cancel(&whose),
            Some(End::Nak) => {
                self.transmit(whose, frame.header.packet.filter(|_| fault != Some(Fault::ResendsAll)), delay, io);
            }
            Some(End::Ack) if exchange.current + 1 < exchange.frames.len() => {
                (exchange.current, exchange.repeats) = (exchange.current + 1, 0);
                self.transmit(whose, None, delay, io);
            }
            end => {
                if let Some(change) = slot.take().and_then(|exchange| exchange.change) {
                    self.apply(change, frame, io);
                }
                if end == Some(End::Esc) {
                    self.hold(io);
                } else {
                    self.held = false;
                }
            }
        }
    }
}
