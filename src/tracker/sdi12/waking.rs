//! Which sensors have to be awake (7.0, 7.1).

use super::TOLERANCE;
use super::frame::{Answer, Request};
use crate::judge::Seen;
use crate::protocol::sdi12::Kind;
use crate::results::TrafficKind;
use crate::time::{Interval, Nanos};

/// After a break, a sensor may be deaf for so long.
pub const WAKE: Nanos = Nanos::millis(100);
/// What it must see before it looks for an address.
pub const MARKING: Nanos = Nanos::micros(8_330);
/// After more marking, a recorder must send a break.
const WITHOUT_A_BREAK: Nanos = Nanos::millis(87);
const CHARACTER_GAP: Nanos = Nanos::micros(1_660);
/// A sensor need not answer for a second after aAb! (4.4.4), counted from its answer.
const STORING: Nanos = Nanos::millis(1_100);

#[derive(Clone, Copy, Debug)]
struct Awake {
    /// `None` for every sensor.
    address: Option<u8>,
    from: Nanos,
}

#[derive(Clone, Debug, Default)]
pub struct Waking {
    pub quiet_since: Option<Interval>,
    awake: Option<Awake>,
    busy_until: Option<Nanos>,
    /// By the last command since the last break.
    addressed: Option<u8>,
    /// The longest marking before the stray bytes that have just come, which wake no sensor.
    before_strays: Option<Interval>,
    /// The longest marking between the last command and the break or frame before it.
    pub idle: Option<Interval>,
    /// Whether that command followed one for another sensor, with no break between.
    pub follows_another: bool,
}

impl Waking {
    pub fn forget(&mut self) {
        self.awake = None;
    }

    fn idle_before(&self, seen: &Seen) -> Option<Interval> {
        self.quiet_since.map(|since| seen.start - since)
    }

    fn longest_idle_before(&self, seen: &Seen) -> Option<Interval> {
        self.idle_before(seen).map(|idle| idle.later(self.before_strays.unwrap_or(idle)))
    }

    /// Takes the end of anything on the line.
    pub fn traffic(&mut self, seen: &Seen) {
        self.before_strays = self.longest_idle_before(seen).filter(|_| seen.kind == TrafficKind::Stray);
        self.quiet_since = Some(seen.end);
    }

    pub fn needs_no_break(&self, seen: &Seen) -> bool {
        self.idle_before(seen).is_some_and(|idle| idle.latest <= WITHOUT_A_BREAK + TOLERANCE)
    }

    fn awake_at(&self, address: u8) -> Option<Awake> {
        self.awake.filter(|awake| awake.address.is_none_or(|own| own == address))
    }

    /// Whether its sensor must hear the command, unless the marking before it has sent it to standby.
    pub fn hears(&self, request: &Request) -> bool {
        let start = request.seen.start.earliest;
        self.awake_at(request.address).is_some_and(|awake| start >= awake.from)
            && self.busy_until.is_none_or(|until| start >= until)
            && request.seen.octets.longest_gap.is_none_or(|(gap, _)| gap.latest <= CHARACTER_GAP)
    }

    pub fn spacing(&mut self, seen: &Seen, is_a_break: bool) {
        self.awake = is_a_break.then(|| Awake { address: None, from: seen.end.latest + WAKE + TOLERANCE });
        self.addressed = None;
    }

    pub fn request(&mut self, request: &Request) {
        let address = Some(request.address).filter(|_| !request.is_for_anyone());
        self.idle = self.longest_idle_before(&request.seen);
        self.follows_another = self.addressed.zip(address).is_some_and(|(earlier, own)| earlier != own);
        self.addressed = address;
        let awake = self.awake_at(request.address).filter(|_| self.needs_no_break(&request.seen));
        self.awake = awake.map(|awake| Awake { address: Some(request.address), ..awake });
        if request.command.kind == Kind::ChangeAddress {
            (self.addressed, self.awake) = (None, None);
            self.busy_until = Some(request.seen.end.latest + STORING);
        }
    }

    /// A sensor that measures need not listen.
    pub fn answer(&mut self, answer: &Answer<'_>) {
        let awake = Awake { address: Some(answer.address), from: answer.seen.end.latest + MARKING + TOLERANCE };
        self.awake = answer.seconds().is_none_or(|seconds| seconds == 0).then_some(awake);
    }
}
