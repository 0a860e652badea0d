//! Taking frames off a link, and discarding those that fail a check.

use jiff::SignedDuration;

use super::{Endpoint, LinkFault, Timer};
use crate::protocol::slt812::{Direction, End, Frame, Header, Parsed, Stamp, function};
use crate::protocol::{Codec, Context, Scan, Severity, Side};
use crate::sim::Io;
use crate::transcript::{Octet, Port};

/// The most noise that is kept for the faults that make something of it.
const MOST_NOISE: usize = 4096;
/// That of format I in ASCII, up to its STX.
const LONGEST_HEADER: usize = 24;

impl Endpoint {
    pub fn attach(&mut self, port: Option<Port>) {
        (self.port, self.pending, self.noise, self.flawed) = (port, Vec::new(), Vec::new(), false);
    }

    /// How much of a read to take at once, so that it completes one frame at most: a frame may change the password of
    /// the next.
    pub fn first_piece(&self, octets: &[Octet]) -> usize {
        if self.has(LinkFault::NoReassembly) {
            return octets.len();
        }
        let header = || octets.iter().take(LONGEST_HEADER).map(|octet| octet.value).collect::<Vec<u8>>();
        let stated = self.pending.is_empty().then(|| self.device.dialect().stated_length(&header())).flatten();
        stated.filter(|length| *length <= octets.len()).unwrap_or(1)
    }

    /// The frames that these bytes complete; `None` for each that is to be discarded.
    pub fn receive(&mut self, port: Port, octets: &[Octet], io: &mut Io<Timer>) -> Vec<Option<Parsed>> {
        if self.port != Some(port) {
            self.attach(Some(port));
        }
        self.busy_until = self.busy_until.max(io.now());
        self.flawed |= octets.iter().any(|octet| octet.flaw.is_some()) && !self.has(LinkFault::AcceptsBadParity);
        self.pending.extend(octets.iter().map(|octet| octet.value));
        if self.has(LinkFault::NoReassembly) && io.line(port).pace().is_none() {
            return self.silence(io);
        }
        let mut frames = Vec::new();
        while !self.pending.is_empty() {
            match self.device.dialect().scan(&self.pending, self.side.other().into()) {
                Scan::Frame(length) => {
                    let bytes: Vec<u8> = self.pending.drain(..length).collect();
                    let upset = self.has(LinkFault::UpsetByNoise) && !self.noise.is_empty();
                    frames.push(self.accept(&bytes, io).filter(|_| !upset));
                }
                Scan::Stray(length) => self.noise.extend(self.pending.drain(..length)),
                Scan::NotYet | Scan::Lost(_) => break,
            }
        }
        self.noise.truncate(MOST_NOISE);
        io.wake_after(self.timeout() / 2, Timer::Silence);
        frames
    }

    /// What the bytes that were left over amount to.
    pub fn silence(&mut self, io: &mut Io<Timer>) -> Vec<Option<Parsed>> {
        let bytes = [std::mem::take(&mut self.noise), std::mem::take(&mut self.pending)].concat();
        if bytes.is_empty() { Vec::new() } else { vec![self.accept(&bytes, io)] }
    }

    /// 7.3.4.2.10 b, 7.3.4.3.8 c and 7.3.4.3.9 b.
    fn accept(&mut self, bytes: &[u8], io: &mut Io<Timer>) -> Option<Parsed> {
        self.noise.clear();
        let flawed = std::mem::take(&mut self.flawed);
        let mut parsed = self.device.dialect().parse(bytes, Context::from(self.side.other())).ok()?;
        if self.has(LinkFault::HangsOnBadLength) && parsed.problems.iter().any(|problem| problem.code == "length") {
            io.hang();
        }
        let overlooked = self.fault.and_then(LinkFault::overlooks);
        parsed.problems.retain(|problem| Some(problem.code) != overlooked);
        if self.has(LinkFault::ChecksHalfTheChecksum) && self.ends_in_right_check(&parsed) {
            parsed.problems.retain(|problem| problem.code != "checksum");
        }
        let Frame { header, body } = &mut parsed.frame;
        if !self.is_format2() {
            header.end.get_or_insert(if self.side == Side::Client { End::Enq } else { End::Etx });
        }
        let is_ours = match self.side {
            Side::Client => header.station == self.device.station,
            Side::Server => header.centre.is_none_or(|centre| centre == self.device.centre),
        };
        let age = || body.sent_at.as_ref().and_then(Stamp::time).map(|sent| self.clock(io).duration_since(sent));
        let allowed = match self.fault {
            Some(LinkFault::IgnoresTp) => None,
            Some(LinkFault::StrictTp) => header.tp.map(|_| 1),
            _ => header.tp.filter(|minutes| *minutes > 0),
        };
        let sound = !flawed
            && header.direction == Some(Direction::from(self.side.other()))
            && (is_ours || self.has(LinkFault::AcceptsAnyAddress))
            && self.takes_password(header)
            && allowed.is_none_or(|minutes| age().is_none_or(|age| age <= SignedDuration::from_mins(minutes.into())))
            && parsed.problems.iter().all(|problem| problem.severity != Severity::Damage);
        self.discarded = (!sound).then(|| parsed.frame.clone());
        sound.then_some(parsed)
    }

    fn takes_password(&self, header: &Header) -> bool {
        match self.fault {
            _ if header.password == self.device.password => true,
            Some(LinkFault::AcceptsAnyPassword) => true,
            Some(LinkFault::ChecksHalfThePassword) => header.password.0.last() == self.device.password.0.last(),
            Some(LinkFault::ChecksPasswordOfOneFunction) => {
                ![function::READ_CLOCK, function::TEST_REPORT].contains(&header.function)
            }
            _ => false,
        }
    }

    fn ends_in_right_check(&self, parsed: &Parsed) -> bool {
        let (dialect, from) = (self.device.dialect(), self.side.other());
        let sound = dialect.build(&parsed.frame, from).and_then(|bytes| dialect.parse(&bytes, from.into()));
        sound.is_ok_and(|sound| sound.crc.0.last() == parsed.crc.0.last())
    }
}
