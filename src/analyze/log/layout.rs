//! How a log is to be read, worked out from its first lines by what gives the most sound frames.

use std::collections::HashSet;
use std::path::Path;

use super::cutter::{Cutter, Frame, begins_soundly};
use super::senders::{SenderHint, Senders};
use super::{Clock, pass};
use crate::analyze::detect::Fit;
use crate::capture::log::{Entries, Entry, Mark, Setting, Spelling, Way, tag};
use crate::capture::{CaptureError, Lines};
use crate::hex;
use crate::judge::Dialect;
use crate::message::{Argument, Message, message};
use crate::protocol::{Protocol, Side};
use crate::time::Nanos;

/// The survey ends at this line, or at so many with traffic.
const SURVEYED: [u64; 2] = [200_000, 1_000];

#[derive(Clone, Debug)]
pub struct Layout {
    pub spelling: Spelling,
    /// The words that end every line.
    pub tag: String,
    /// Whether a counter that looks like a byte begins each line.
    pub is_numbered: bool,
    /// Whether text frames lack their line ends.
    pub supplies_ends: bool,
    /// The kinds of line in which sound frames begin, with the mark of each.
    trusted: HashSet<(u64, Option<Mark>)>,
    /// Who sends what is marked as sent, and as received; `None` where both sides do.
    senders: [Option<Side>; 2],
    /// Whether it may as well be the other way round.
    pub are_senders_guessed: bool,
    /// The step of the stamps, if the log has any to go by.
    pub step: Option<Nanos>,
    pub fit: Fit,
}

/// What a layout makes of the first lines.
#[derive(Default)]
struct Trial {
    sound_bytes: usize,
    other_bytes: usize,
    fit: Fit,
    senders: Senders,
    frames: u32,
    stamped: u32,
    steps_back: u32,
    last_at: Nanos,
    step: Option<Nanos>,
    first_damaged: Option<Frame>,
}

impl Trial {
    fn count(&mut self, frame: Frame, hint: SenderHint<'_>) {
        self.frames += 1;
        self.senders.count(&frame, hint);
        self.fit.count(
            frame.bytes.len(),
            frame.from,
            frame.decoded.as_ref().is_some_and(|decoded| decoded.problems.is_empty()),
        );
        if let Some([stamp, _]) = frame.stamps {
            self.stamped += 1;
            self.steps_back += u32::from(stamp.at < self.last_at);
            self.last_at = stamp.at;
            self.step = self.step.max(Some(stamp.step));
        }
        if frame.shape.is_sound() {
            self.sound_bytes += frame.bytes.len();
        } else {
            self.other_bytes += frame.bytes.len();
            self.first_damaged.get_or_insert(frame);
        }
    }

    /// Times that often go back are those since the line before.
    fn usable_step(&self) -> Option<Nanos> {
        self.step.filter(|_| 2 * self.stamped > self.frames && self.steps_back <= 1 + self.stamped / 10)
    }
}

impl Layout {
    pub fn find(path: &Path, dialect: &Dialect, clock: Clock, hint: SenderHint<'_>) -> Result<Self, CaptureError> {
        let codec = dialect.codec.as_ref();
        let mut spellings = vec![(Spelling::Hex, false, String::new())];
        if codec.is_text() {
            // Hex ends where words begin, and text does not.
            let tag = tag(Lines::open(path)?);
            spellings.extend(Some((Spelling::Text, false, tag.clone())).filter(|_| !tag.is_empty()));
            spellings.push((Spelling::Text, false, String::new()));
        }
        if codec.is_framed() {
            let others = [(Spelling::Hex, true), (Spelling::Unpadded, false), (Spelling::Decimal, false)];
            spellings.extend(others.map(|(spelling, is_numbered)| (spelling, is_numbered, String::new())));
        }
        let mut best: Option<(Self, Trial)> = None;
        for (spelling, is_numbered, tag) in spellings {
            let layout = Self::sampled(path, dialect, spelling, is_numbered, tag)?;
            let mut trial = Trial::default();
            pass(path, Cutter::new([codec; 2], &layout, clock), SURVEYED, &mut |frame| trial.count(frame, hint))?;
            // Hex digits are text too, so text is tried only when hex has failed.
            let is_clear = trial.sound_bytes > if codec.is_text() { 1 } else { 20 } * trial.other_bytes;
            let merit = |trial: &Trial| (trial.sound_bytes, std::cmp::Reverse(trial.other_bytes));
            if best.as_ref().is_none_or(|(_, best)| trial.sound_bytes > 0 && merit(&trial) > merit(best)) {
                best = Some((layout, trial));
            }
            if is_clear {
                break;
            }
        }
        let name = dialect.protocol.name;
        match best {
            Some((layout, trial)) if trial.sound_bytes > 0 => Ok(Self {
                senders: trial.senders.conclude(),
                are_senders_guessed: trial.senders.is_a_guess(),
                step: trial.usable_step(),
                fit: trial.fit,
                ..layout
            }),
            Some((_, Trial { first_damaged: Some(frame), .. })) => {
                let why = match codec.decode(&frame.bytes, frame.from.into()) {
                    Ok(decoded) => decoded.damage().map(|problem| problem.message.clone()).unwrap_or_default(),
                    Err(error) => error.to_message(),
                };
                let (line, bytes) = (frame.line, hex::elided(&hex::spaced(&frame.bytes), 60));
                Err(CaptureError::new(message!(
                    "read as a text log, it has no sound {name} frame: line {line} has {bytes}, where {why}; see its \
                     bytes with --protocol raw --list",
                    name,
                    line,
                    bytes,
                    why
                )))
            }
            _ => Err(CaptureError::new(message!(
                "it is not a capture, and read as a text log, none of its first {count} lines holds a {name} frame",
                count = SURVEYED[0],
                name
            ))),
        }
    }

    /// With the kinds of line that are seen to begin with a sound frame.
    fn sampled(
        path: &Path,
        dialect: &Dialect,
        spelling: Spelling,
        is_numbered: bool,
        tag: String,
    ) -> Result<Self, CaptureError> {
        let supplies_ends = spelling == Spelling::Text;
        let mut layout = Self {
            spelling,
            tag,
            is_numbered,
            supplies_ends,
            trusted: HashSet::new(),
            senders: [None; 2],
            are_senders_guessed: false,
            step: None,
            fit: Fit::default(),
        };
        let mut entries = Entries::new(Lines::open(path)?, spelling).without(&layout.tag);
        let mut sampled = Vec::new();
        while let (Ok(Some(mut entry)), true) = (entries.next(SURVEYED[0]), sampled.len() < SURVEYED[1] as usize) {
            layout.drop_counter(&mut entry);
            layout.supplies_ends &= !entry.bytes.ends_with(b"\n");
            let is_convincing =
                dialect.codec.is_framed() || entry.setting != Setting::Embedded || entry.bytes.len() > 3;
            if is_convincing && begins_soundly([dialect.codec.as_ref(); 2], &entry.bytes, supplies_ends) {
                sampled.push((entry.signature, entry.mark));
            }
        }
        layout.trusted.extend(sampled);
        Ok(layout)
    }

    pub fn drop_counter(&self, entry: &mut Entry) {
        if self.is_numbered && entry.may_count {
            entry.bytes.remove(0);
        }
    }

    pub fn trusts(&self, entry: &Entry) -> bool {
        self.trusted.contains(&(entry.signature, entry.mark))
    }

    pub fn trusts_any(&self, way: Way) -> bool {
        self.trusted.iter().any(|(_, trusted)| trusted.map(Mark::way) == Some(way))
    }

    /// Whether both directions have a mark, so that a line without one is no traffic.
    pub fn is_marked(&self) -> bool {
        self.trusts_any(Way::Sent) && self.trusts_any(Way::Received)
    }

    pub fn sender(&self, mark: Option<Mark>) -> Option<Side> {
        self.senders[mark?.way() as usize]
    }

    /// How the log is read, in words.
    pub fn describe(&self, protocol: &Protocol) -> Message {
        let mut parts = vec![message!("a text log in {spelling}", spelling = self.spelling)];
        if self.is_numbered {
            parts.push("each line after a counter".into());
        }
        if !self.tag.is_empty() {
            parts.push(message!("each line before `{tag}`", tag = self.tag.trim()));
        }
        if self.supplies_ends {
            parts.push("with CR LF supplied, and so not judged".into());
        }
        parts.push(match self.senders.map(|side| side.map(|side| Message::term(protocol.role(side)))) {
            [Some(sent), Some(received)] => {
                message!("sent by the {sent} and received from the {received}", sent, received)
            }
            _ => "each frame's sender told from its shape and its turn".into(),
        });
        parts.push(match self.step {
            Some(step) => message!("with times to {step}", step),
            None => "without times".into(),
        });
        Message::join(parts, ", ")
    }
}
