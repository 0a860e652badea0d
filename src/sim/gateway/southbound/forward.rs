//! Passing data from the sensors to the platform (table 4-15), and back (table 4-16).

use super::{END_OF_FRAME, Fault, Forwarder};
use crate::hex::Hex;
use crate::protocol::gateway::{FILE_HEAD_LENGTH, Flag, Fragment, Frame, Message, PacketType, SensorId};
use crate::protocol::mqtt::Packet;
use crate::sim::Io;
use crate::sim::gateway::device::Topic;
use crate::sim::mqtt::Timer;

/// What a radio has put before a frame, which a transparent gateway passes on with it.
const RADIO_HEADER: [u8; 2] = [0xA5, 0x5A];
/// What the fault `cuts-long-data` has room for.
const SHORT_BUFFER: usize = 1024;
/// The most files that it joins at a time, and the most bytes of each.
const MOST_UNITS: usize = 16;
const LONGEST_UNIT: usize = 1 << 20;

#[derive(Clone, Copy)]
pub enum Destination {
    Platform { topic: Topic, handling: u16 },
    Sensors,
}

/// The fragments so far of one sensor's file.
pub struct Unit {
    sensor: SensorId,
    last_piece: u8,
    content: Vec<u8>,
}

impl Forwarder {
    pub(super) fn forward_up(&mut self, frame: &Frame, bytes: &[u8], is_accepted: bool, io: &mut Io<Timer>) {
        let is_warning = frame.kind == PacketType::Alarm && self.has(Fault::AlarmsAsWarnings);
        let topic = if is_warning { Topic::Warning } else { Topic::Data };
        let is_last_fragment = frame.fragment.as_ref().is_some_and(|fragment| fragment.flag == Flag::Last);
        let mut handling = self.device.handling;
        let payload = if handling == Message::TRANSPARENT {
            Some([&RADIO_HEADER, bytes].concat())
        } else if self.has(Fault::RepairsChecksum) {
            frame.to_bytes(self.device.fragment_size_order).ok()
        } else if !is_accepted || (is_last_fragment && self.has(Fault::DropsLastFragment)) {
            None
        } else if handling == Message::FULLY_PARSED {
            serde_json::to_vec(frame).ok()
        } else if frame.kind == PacketType::File && self.unpacks_files() {
            handling = Message::FILE;
            self.unpack(frame)
        } else {
            Some(bytes.to_vec())
        };
        let Some(mut payload) = payload else { return };
        match self.fault {
            Some(Fault::StripsChecksum) => payload.truncate(payload.len().saturating_sub(2)),
            Some(Fault::AppendsZero) => payload.push(0),
            _ => {}
        }
        self.forward(Destination::Platform { topic, handling }, payload, io);
    }

    fn unpacks_files(&self) -> bool {
        use Fault::{JoinsAcrossGap, JoinsRepeatedFragment, MixesUnits, UnpacksFiles};
        matches!(self.fault, Some(UnpacksFiles | JoinsRepeatedFragment | JoinsAcrossGap | MixesUnits))
    }

    /// The bytes of the file, once this frame completes it.
    fn unpack(&mut self, frame: &Frame) -> Option<Vec<u8>> {
        match &frame.fragment {
            Some(fragment) => Some(self.join(frame.sensor_id, fragment)?.get(FILE_HEAD_LENGTH..)?.to_vec()),
            None => frame.file.as_ref().map(|file| file.data.0.clone()),
        }
    }

    fn join(&mut self, sensor: SensorId, fragment: &Fragment) -> Option<Vec<u8>> {
        let known = self.units.iter().position(|unit| unit.sensor == sensor || self.has(Fault::MixesUnits));
        let earlier = known.map(|index| self.units.remove(index));
        let mut content = Vec::new();
        if matches!(fragment.flag, Flag::Next | Flag::Last) {
            let earlier = earlier?;
            let is_repeat = fragment.piece == earlier.last_piece;
            if is_repeat && !self.has(Fault::JoinsRepeatedFragment) {
                self.units.push(earlier);
                return None;
            }
            if !is_repeat && fragment.piece != (earlier.last_piece + 1) % 128 && !self.has(Fault::JoinsAcrossGap) {
                return None;
            }
            content = earlier.content;
        }
        content.extend(fragment.data.iter().flat_map(|data| &data.0));
        if matches!(fragment.flag, Flag::Whole | Flag::Last) {
            return Some(content);
        }
        if self.units.len() < MOST_UNITS && content.len() <= LONGEST_UNIT {
            self.units.push(Unit { sensor, last_piece: fragment.piece, content });
        }
        None
    }

    pub(super) fn forward_down(&mut self, message: &Packet, io: &mut Io<Timer>) {
        let is_data = message.topic.as_ref().is_some_and(|topic| topic.ends_with("/data"));
        let Some(Hex(bytes)) = &message.payload else { return };
        let Some((header, payload)) = bytes.split_at_checked(Message::HEADER_LENGTH) else { return };
        let destination = u16::from_be_bytes([header[2], header[3]]);
        if is_data && (destination == self.device.sensor_device_code || self.has(Fault::IgnoresDestination)) {
            let passed = if self.has(Fault::KeepsHeader) { bytes } else { payload };
            self.forward(Destination::Sensors, passed.to_vec(), io);
        }
    }

    /// Sends it on, unless a fault that both directions share comes between.
    fn forward(&mut self, destination: Destination, mut bytes: Vec<u8>, io: &mut Io<Timer>) {
        let Some(client) = &self.client else { return };
        let is_busy = match destination {
            Destination::Platform { .. } => client.session.awaits_acknowledgement(),
            Destination::Sensors => io.now() < self.line_free_at,
        };
        match self.fault {
            Some(Fault::LosesDataOffline) if !client.session.is_connected() => return,
            Some(Fault::DropsWhenBusy) if is_busy => return,
            Some(Fault::SwapsWhenBusy) if is_busy && self.held.is_none() => {
                self.held = Some((destination, bytes));
                return io.wake_after(END_OF_FRAME, Timer::Silence);
            }
            Some(Fault::ForwardsTwice) => self.deliver(destination, bytes.clone(), io),
            Some(Fault::CutsLongData) => bytes.truncate(SHORT_BUFFER),
            _ => {}
        }
        self.deliver(destination, bytes, io);
        self.release(io);
    }

    pub(super) fn release(&mut self, io: &mut Io<Timer>) {
        if let Some((destination, bytes)) = self.held.take() {
            self.deliver(destination, bytes, io);
        }
    }

    fn deliver(&mut self, destination: Destination, bytes: Vec<u8>, io: &mut Io<Timer>) {
        let Destination::Platform { topic, handling } = destination else {
            if let Some(port) = self.sensors {
                self.line_free_at = io.send(port, &bytes);
            }
            return;
        };
        let mut message = Message {
            handling,
            device_code: self.device.sensor_device_code,
            payload_type: match handling {
                Message::FULLY_PARSED => Message::JSON,
                Message::FILE => Message::BINARY,
                _ => Message::SENSOR_FRAME,
            },
            payload: Some(Hex(bytes)),
            ..Message::default()
        };
        match self.fault {
            Some(Fault::WrongHandling) => message.handling = Message::OWN_DATA,
            Some(Fault::ClaimsSensorData) => message.device_code = Message::THIS_DEVICE,
            _ => {}
        }
        if let Some(client) = &mut self.client {
            client.publish(topic, 1, message, io);
        }
    }
}
