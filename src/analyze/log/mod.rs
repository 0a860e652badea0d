//! A pass over a text log, from lines to frames.

mod cutter;
mod ear;
mod layout;
mod senders;

use std::path::Path;
use std::sync::Arc;

pub use self::ear::Clock;
pub use self::layout::Layout;
pub use self::senders::SenderHint;

use self::cutter::{Cutter, Frame};
use super::counted;
use super::cut::Shape;
use super::source::{PassReport, Sink};
use crate::capture::log::{Entries, Entry};
use crate::capture::{CaptureError, Ending, Lines};
use crate::judge::Channel;
use crate::message::{Message, message};
use crate::protocol::{Codec, Side};
use crate::results::{CaseResult, Kind, Outcome, SkipCause, Verdict};
use crate::suite::{Rule, Subject};
use crate::time::Nanos;

/// What a PC's clock, its drivers and a USB adapter usually add up to.
pub const USUAL_LATENCY: Nanos = Nanos::millis(20);
/// A line that is passed over with so many bytes in it is worth a remark.
const NOTABLE: usize = 4;

/// The codec by which each side's frames are read.
type Codecs<'a> = [&'a dyn Codec; 2];

/// What a pass met.
#[derive(Default)]
struct Tally {
    lines: u64,
    taken: u64,
    /// The lines that have bytes and were not taken, and the first of them.
    doubtful: u64,
    first_doubtful: Option<u64>,
    frames: u64,
    joined: u64,
    clipped: u64,
    ambiguous: u64,
    inferred: u64,
    cut: Option<Message>,
}

impl Tally {
    fn pass_over(&mut self, entry: &Entry) {
        if entry.bytes.len() >= NOTABLE && !entry.is_cumulative {
            self.doubtful += 1;
            self.first_doubtful.get_or_insert(entry.line);
        }
    }

    fn count(&mut self, frame: &Frame) {
        self.frames += u64::from(frame.shape != Shape::Stray);
        self.joined += u64::from(frame.is_joined);
        self.clipped += u64::from(frame.is_clipped);
        self.ambiguous += u64::from(frame.shape == Shape::Ambiguous);
        self.inferred += u64::from(frame.is_inferred && frame.shape == Shape::Damaged && !frame.is_clipped);
    }
}

/// Cuts the lines up to the number `last`, or up to the `most` that are taken, into frames.
fn pass(
    path: &Path,
    mut cutter: Cutter<'_>,
    [last, most]: [u64; 2],
    sink: &mut dyn FnMut(Frame),
) -> Result<Tally, CaptureError> {
    let mut entries = Entries::new(Lines::open(path)?, cutter.layout.spelling).without(&cutter.layout.tag);
    let mut tally = Tally::default();
    let mut frames = Vec::new();
    let mut is_over = false;
    while !is_over {
        match entries.next(last) {
            Ok(Some(mut entry)) if tally.taken < most => {
                if cutter.takes(&mut entry) {
                    tally.taken += 1;
                    cutter.push(entry, &mut frames);
                } else {
                    tally.pass_over(&entry);
                }
            }
            other => {
                tally.cut = other.err().map(Message::from);
                cutter.finish(&mut frames);
                is_over = true;
            }
        }
        for frame in frames.drain(..) {
            tally.count(&frame);
            sink(frame);
        }
    }
    Ok(Tally { lines: entries.lines_read, ..tally })
}

/// One pass, heard as each of `channels`.
pub fn read(
    path: &Path,
    layout: &Layout,
    clock: Clock,
    channels: &[Arc<Channel>],
    sink: Sink<'_>,
) -> Result<(PassReport, Ending), CaptureError> {
    let codec_of = |side: Side| {
        let own = channels.iter().find(|channel| channel.dialect.device == side);
        own.unwrap_or(&channels[0]).dialect.codec.as_ref()
    };
    let mut ears = ear::Ears::new(channels, layout.step.map(|_| clock));
    let cutter = Cutter::new(Side::BOTH.map(codec_of), layout, clock);
    let tally = pass(path, cutter, [u64::MAX; 2], &mut |frame| ears.hear(frame, sink))?;

    let Tally { lines, taken, frames, .. } = tally;
    let mut notes = vec![message!(
        "{frames} frames in {taken} of {lines} lines; {passed} passed over",
        frames,
        taken,
        lines,
        passed = lines - taken
    )];
    notes.extend(counted([
        (tally.joined, "frames joined from several lines".into()),
        (tally.inferred, "damaged frames without a direction, whose sender is inferred".into()),
        (ears.restarts, "places where the stamps go back or are missing, across which nothing is timed".into()),
    ]));
    let first = tally.first_doubtful.unwrap_or_default();
    let unjudged = counted([
        (
            tally.doubtful,
            message!("lines from line {first} on that hold bytes but do not look like traffic, not judged", first),
        ),
        (tally.clipped, "frames that the start or end of the log may have cut, not judged".into()),
        (tally.ambiguous, "frames that are as likely a new request as a late answer, not judged".into()),
    ]);
    Ok((
        PassReport { notes, unjudged, ..PassReport::default() },
        Ending { at: ears.last - clock.latency, cut: tally.cut },
    ))
}

/// What a log lacks that the rule needs, if it lacks anything.
pub fn obstacle(layout: &Layout, rule: &Rule, kind: Kind, channel: &Channel) -> Option<Message> {
    let is_timed = kind == Kind::Timing || rule.after.is_some();
    let sends_breaks = channel.dialect.codec.sends_breaks(channel.dialect.device);
    if rule.on == Subject::Break || rule.mentions(".break") || (is_timed && sends_breaks) {
        Some("a log does not show breaks".into())
    } else if (is_timed && rule.mentions(".gap"))
        || rule.gap.is_some()
        || rule.length.is_some()
        || rule.bit_rate.is_some()
    {
        Some("a log does not show the times of single characters".into())
    } else if rule.on == Subject::Close {
        Some("a log does not show where a connection ends".into())
    } else if is_timed && layout.step.is_none() {
        Some("the log has no time stamps".into())
    } else if channel.endpoint.line.medium.has_connections() && rule.uses("last") && rule.lost_line.is_none() {
        Some("a log does not show where a connection begins".into())
    } else if layout.are_senders_guessed && rule.uses("session") {
        Some("no frame of the log shows which role wrote it".into())
    } else {
        None
    }
}

/// Skips a rule that is undecided only by limits that no stamps as coarse as these could decide.
pub fn excuse(result: &mut CaseResult, coarseness: Nanos) {
    let mut undecided = result.measurements.iter().filter(|it| it.outcome == Outcome::Inconclusive).peekable();
    let is_too_fine = |limits: [Option<Nanos>; 2]| limits.into_iter().flatten().any(|limit| limit <= coarseness);
    let is_hopeless = undecided.peek().is_some() && undecided.all(|it| is_too_fine([it.window().min, it.window().max]));
    if result.verdict == Verdict::Inconclusive && is_hopeless {
        result.skip(
            SkipCause::RigCannot,
            message!("the log's times are uncertain by {coarseness}, which is more than the limit", coarseness),
        );
        result.measurements.clear();
        result.traffic.clear();
    }
}
