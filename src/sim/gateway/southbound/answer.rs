//! Judging a sensor's frame, and answering it: tables 5-8, 5-11, 5-14 and 5-16.

use super::{Fault, Forwarder};
use crate::protocol::Decoded;
use crate::protocol::gateway::{Flag, Fragment, Frame, PacketType, UNFRAGMENTED_LIMIT};
use crate::sim::Io;
use crate::sim::mqtt::Timer;

/// The place of the byte whose lowest three bits are the packet type.
const TYPE_AT: usize = 6;

impl Forwarder {
    pub(super) fn take_frame(&mut self, bytes: Vec<u8>, io: &mut Io<Timer>) {
        if std::mem::take(&mut self.was_last_damaged) && self.has(Fault::DeafAfterError) {
            return;
        }
        let read = self.readings.read(&bytes, 0).ok();
        let Some((frame, decoded)) = read.filter(|(frame, _)| self.takes(frame.kind)) else {
            if self.has(Fault::AnswersAnyType) {
                self.answer_as_data(bytes, io);
            }
            return;
        };
        let is_damaged = self.is_damaged(&frame, &decoded, &bytes);
        let is_accepted = !is_damaged && !self.refuses(&frame, &bytes);
        if is_accepted || !self.has(Fault::SilentOnError) {
            self.answer(&frame, is_accepted, io);
        }
        self.forward_up(&frame, &bytes, is_accepted, io);
        self.was_last_damaged = is_damaged;
        self.last_frame = bytes;
    }

    fn takes(&self, kind: PacketType) -> bool {
        matches!(kind, PacketType::Data | PacketType::Alarm | PacketType::File)
            && self.device.packet_types.contains(&kind)
    }

    fn is_damaged(&self, frame: &Frame, decoded: &Decoded, bytes: &[u8]) -> bool {
        let has_problem = |code| decoded.problems.iter().any(|problem| problem.code == code);
        let has_bad_checksum = match self.fault {
            Some(Fault::AcceptsBadChecksum) => false,
            Some(Fault::ChecksHalfTheChecksum) => {
                !frame.to_bytes(self.device.fragment_size_order).is_ok_and(|sound| sound.last() == bytes.last())
            }
            _ => has_problem("checksum"),
        };
        has_bad_checksum || (has_problem("length") && !self.has(Fault::AcceptsBadLength))
    }

    /// Whether a fault makes it refuse a sound frame.
    fn refuses(&self, frame: &Frame, bytes: &[u8]) -> bool {
        let mut parameters = frame.parameters.iter().flatten();
        match self.fault {
            Some(Fault::RefusesRepeats) => bytes == self.last_frame,
            Some(Fault::SmallBuffer) => bytes.len() >= UNFRAGMENTED_LIMIT,
            Some(Fault::ShortLengthsOnly) => parameters.any(|parameter| parameter.length_flag == Some(3)),
            Some(Fault::FewParametersOnly) => parameters.count() > 7,
            Some(Fault::RefusesWholeFragment) => frame.fragment.as_ref().is_some_and(|one| one.flag == Flag::Whole),
            _ => false,
        }
    }

    fn answer_as_data(&mut self, mut bytes: Vec<u8>, io: &mut Io<Timer>) {
        let Some(byte) = bytes.get_mut(TYPE_AT) else { return };
        *byte &= 0xF0;
        if let Ok((frame, _)) = self.readings.read(&bytes, 0) {
            self.answer(&frame, true, io);
        }
    }

    fn acknowledgement(&self, fragment: &Fragment, is_accepted: bool) -> Fragment {
        let flag = if is_accepted { Flag::Right } else { Flag::Wrong };
        let mut answer = Fragment { flag, data: None, ..*fragment };
        match self.fault {
            Some(Fault::AcknowledgesNextPiece) => answer.piece = (answer.piece + 1) % 128,
            Some(Fault::SixBitPiece) => answer.piece %= 64,
            Some(Fault::ConstantUnit) => answer.unit = 0,
            Some(Fault::LowPriorityOnly) => answer.high_priority = false,
            _ => {}
        }
        answer
    }

    fn answer(&mut self, frame: &Frame, is_accepted: bool, io: &mut Io<Timer>) {
        let first_sensor = *self.first_sensor.get_or_insert(frame.sensor_id);
        let sensor = if self.has(Fault::AnswersFirstSensor) { first_sensor } else { frame.sensor_id };
        let kind = match frame.kind {
            _ if frame.fragmented => PacketType::FragmentResponse,
            _ if self.has(Fault::OneResponseType) => PacketType::DataResponse,
            PacketType::Alarm => PacketType::AlarmResponse,
            PacketType::File => PacketType::FileResponse,
            _ => PacketType::DataResponse,
        };
        if !self.device.packet_types.contains(&kind) {
            return;
        }
        let mut response = Frame { count: frame.count, ..Frame::new(sensor, kind) };
        if frame.fragmented {
            response.fragment = frame.fragment.as_ref().map(|fragment| self.acknowledgement(fragment, is_accepted));
        } else {
            let success = if self.has(Fault::StatusOne) { 0x01 } else { 0xFF };
            response.status = Some(if is_accepted { success } else { 0x00 });
        }
        // A fragment whose head could not be read has no acknowledgement.
        let Ok(mut bytes) = response.to_bytes(self.device.fragment_size_order) else { return };
        match self.fault {
            Some(Fault::SwappedChecksum) => bytes.last_chunk_mut::<2>().into_iter().for_each(|crc| crc.reverse()),
            Some(Fault::AnswersTwice) => bytes.extend_from_within(..),
            _ => {}
        }
        if let Some(port) = self.sensors {
            io.send(port, &bytes);
        }
    }
}
