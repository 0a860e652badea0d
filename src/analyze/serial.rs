//! A pass over a logic-analyser capture, from edges to frames.

use super::bus::{Bus, Piece};
use super::cut::Shape;
use super::wiring::Wiring;
use crate::capture::logic::Recording;
use crate::capture::uart::Receiver;
use crate::capture::{CaptureError, Ending};
use crate::message::{Message, message};
use crate::transcript::Event;

/// With fewer samples in a bit than this, no byte can be trusted.
const LEAST_SAMPLES: f64 = 2.0;
/// With fewer than this, the sampling alone can damage a character.
const SAFE_SAMPLES: f64 = 4.0;

/// What a pass met besides sound frames.
#[derive(Default)]
pub struct Tally {
    pub ending: Ending,
    glitches: u64,
    clipped: u64,
    ambiguous: u64,
    damaged: u64,
    sound: u64,
    characters: usize,
    flawed: usize,
}

pub fn read(
    recording: &dyn Recording,
    wiring: &Wiring,
    mut bus: Bus<'_>,
    sink: &mut dyn FnMut(Piece),
) -> Result<Tally, CaptureError> {
    let mut tally = Tally::default();
    let mut drain = |bus: &mut Bus<'_>| {
        while let Some(piece) = bus.next() {
            tally.count(&piece);
            sink(piece);
        }
    };
    let mut receivers: Vec<Receiver> = wiring.taps.iter().map(|tap| Receiver::new(wiring.settings(tap))).collect();
    let wanted = wiring.taps.iter().fold(0, |set, tap| set | tap.channel.bit());
    let ending = recording.scan(wanted, &mut |channel, edge| {
        for (wire, (receiver, tap)) in receivers.iter_mut().zip(&wiring.taps).enumerate() {
            let mut push = |signal| bus.push(wire, signal);
            if tap.channel.index == channel {
                receiver.edge(edge, &mut push)
            } else {
                receiver.advance(edge.at.latest, &mut push)
            }
        }
        drain(&mut bus);
        wanted
    })?;
    for (wire, receiver) in receivers.iter_mut().enumerate() {
        receiver.finish(ending.at, &mut |signal| bus.push(wire, signal));
    }
    bus.close(ending.at);
    drain(&mut bus);
    Ok(Tally { ending, glitches: receivers.iter().map(|receiver| receiver.glitches).sum(), ..tally })
}

impl Tally {
    fn count(&mut self, piece: &Piece) {
        let Event::Bytes(octets) = &piece.event else { return };
        let flawed = octets.iter().filter(|octet| octet.flaw.is_some()).count();
        (self.characters, self.flawed) = (self.characters + octets.len(), self.flawed + flawed);
        self.sound += u64::from(piece.shape.is_sound());
        match piece.shape {
            _ if piece.is_clipped => self.clipped += 1,
            Shape::Ambiguous => self.ambiguous += 1,
            Shape::Damaged | Shape::Stray => self.damaged += 1,
            Shape::Sound => self.damaged += u64::from(flawed > 0),
        }
    }

    pub fn notes(&self, wiring: &Wiring) -> Vec<Message> {
        let is_shared = wiring.taps.iter().any(|tap| tap.sides.len() > 1);
        super::counted([
            (self.glitches, "glitches, passed over".into()),
            (
                if is_shared { self.damaged } else { 0 },
                "damaged frames on a shared wire, whose sender is inferred".into(),
            ),
        ])
    }

    pub fn unjudged(&self) -> Vec<Message> {
        super::counted([
            (self.clipped, "frames that the start or end of the capture may have cut, not judged".into()),
            (self.ambiguous, "frames that are as likely a new request as a late answer, not judged".into()),
        ])
    }

    /// Whether it is likelier that we listen wrongly than that nobody on the line ever sent a sound frame.
    pub fn is_misread(&self, is_baud_given: bool) -> bool {
        self.sound == 0 && self.characters > 0 && (!is_baud_given || 4 * self.flawed > self.characters)
    }

    /// Why the sampling leaves every verdict in doubt, if it does.
    pub fn doubt(&self, recording: &dyn Recording, wiring: &Wiring) -> Option<Message> {
        let (rate, baud) = (recording.sample_rate(), wiring.character.baud);
        let samples = rate.samples_per_bit(baud);
        (samples < LEAST_SAMPLES || (samples < SAFE_SAMPLES && self.damaged > 0)).then(|| {
            message!(
                "at {rate}, a bit of {baud} baud has {samples} samples, too few to tell the sender's errors from the \
                 analyser's; capture at {least} kHz or more",
                rate,
                baud,
                samples = format!("{samples:.1}"),
                least = baud.div_ceil(100)
            )
        })
    }
}
