//! How a slave puts an answer on the line.

use super::{Fault, Slave, Timer};
use crate::protocol::modbus::function::{EXCEPTION_FLAG, WRITE_COIL, WRITE_COILS, WRITE_REGISTER, WRITE_REGISTERS};
use crate::protocol::modbus::{Adu, Framing};
use crate::sim::modbus::sender;
use crate::sim::{Io, JUST, fixed};
use crate::time::Nanos;
use crate::transcript::Port;

impl Slave {
    pub(super) fn answer(&mut self, port: Port, mut adu: Adu, io: &mut Io<Timer>) {
        match self.application.fault {
            Some(Fault::TransactionNotEchoed) => adu.transaction = 1,
            Some(Fault::ExceptionLosesTransaction) if adu.pdu.first() >= Some(&EXCEPTION_FLAG) => adu.transaction = 1,
            Some(Fault::WrongAddressInAnswers) => adu.address = adu.address % 200 + 2,
            Some(Fault::WrongWriteEcho) => {
                if let [WRITE_COIL | WRITE_REGISTER | WRITE_COILS | WRITE_REGISTERS, _, low, ..] = &mut adu.pdu[..] {
                    *low ^= 1;
                }
            }
            Some(Fault::UnitNotEchoed) => adu.address = self.application.device.address,
            _ => {}
        }
        let mut frame = self.framing.wrap(&adu);
        match self.application.fault {
            Some(Fault::BadChecksum | Fault::WrongLength) => frame = sender::misframed(self.framing, &adu),
            Some(Fault::LowerCaseHex) => frame.make_ascii_lowercase(),
            Some(Fault::DriverOnLate) => drop(frame.remove(0)),
            Some(Fault::DriverOffEarly) => drop(frame.pop()),
            Some(Fault::StrayByte) => frame.insert(0, 0),
            Some(Fault::DebugOutput) => frame = [&b"rx ok\r\n"[..], &frame].concat(),
            _ => {}
        }
        self.transmit(port, &frame, io);
    }

    pub(super) fn transmit(&mut self, port: Port, frame: &[u8], io: &mut Io<Timer>) {
        let (line, device) = (io.line(port), &self.application.device);
        let silences = self.silences(line);
        let timeout = fixed(device.response_timeout);
        let usual = if self.framing == Framing::Tcp { Nanos::ZERO } else { silences.between + sender::MARGIN };
        let delay = match self.application.fault {
            Some(Fault::AnswersEarly) => Nanos::ZERO,
            Some(Fault::AnswersJustEarly) => sender::least_between(line) - JUST,
            Some(Fault::AnswersLate) => timeout.scaled(1.5),
            Some(Fault::AnswersJustLate) => timeout + JUST,
            Some(Fault::IgnoresFixedTimes) => silences.between,
            Some(Fault::FixedT35JustShort) => silences.between - JUST,
            _ => device.simulation.answer_delay.and_then(|delay| delay.on(line.character)).unwrap_or(usual),
        };
        let gap = match self.application.fault {
            Some(Fault::LongCharacterGap) => Some(sender::gross_gap(self.framing, line)),
            Some(Fault::CharacterGapJustLong) => Some(silences.inside + JUST),
            _ => device.simulation.character_gap.and_then(|gap| gap.on(line.character)),
        };
        let end = io.transmit(port, self.heard_at + delay, sender::burst(frame, gap));
        if self.has(Fault::SlowToListen) {
            self.deaf_until = end + line.byte_time() * 10;
        }
    }
}
