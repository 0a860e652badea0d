//! A capture's frames as lines: the time, the channel or connection, the sender, the bytes, what they mean, and their
//! part in an exchange.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::Arc;

use super::FRAME_TIMEOUT;
use super::ear::{Heard, Place};
use super::source::Source;
use super::stations::response_time;
use crate::hex;
use crate::judge::{Certainty, Channel, Conversation, Dialect, Seen};
use crate::message::{Message, message};
use crate::results::TrafficKind;
use crate::rig::Endpoint;
use crate::time::{Interval, Nanos};
use crate::yaml::FileError;

/// A request's line waits for what becomes of it, and the lines after it wait too, up to so many bytes.
const MOST_HELD: usize = 4 << 20;

/// The captured link, for want of a suite that describes it.
pub fn channel(source: &Source, dialect: Dialect) -> Result<Arc<Channel>, FileError> {
    let endpoint = source.endpoint(&Endpoint::simulated("main", "serial://")?);
    Ok(Arc::new(Channel { index: 0, endpoint, dialect, frame_timeout: FRAME_TIMEOUT, nul_is_break: false }))
}

struct Line {
    /// What other lines call it.
    name: Message,
    seen: Arc<Seen>,
    text: String,
    part: Option<Message>,
}

pub struct Listing<'a> {
    out: &'a mut dyn Write,
    conversation: Conversation<'a>,
    held: VecDeque<Line>,
    held_bytes: usize,
}

impl<'a> Listing<'a> {
    pub fn new(out: &'a mut dyn Write, conversation: Conversation<'a>) -> Self {
        Self { out, conversation, held: VecDeque::new(), held_bytes: 0 }
    }

    pub fn hear(&mut self, heard: &Heard<'_>) -> io::Result<()> {
        if let Some(text) = columns(heard) {
            self.held_bytes += text.len();
            self.held.push_back(Line { name: name(heard), seen: heard.seen.clone(), text, part: None });
        }
        heard.standing.follow(&heard.seen, &mut self.conversation);
        self.write_what_is_settled()
    }

    pub fn finish(mut self, end: Nanos) -> io::Result<()> {
        self.conversation.finish(Interval::exact(end));
        self.write_what_is_settled()?;
        self.out.flush()
    }

    fn write_what_is_settled(&mut self) -> io::Result<()> {
        self.note_exchanges();
        let is_settled = |line: &mut Line| !self.conversation.awaits(&line.seen);
        while let Some(line) = self.held.pop_front_if(|line| self.held_bytes > MOST_HELD || is_settled(line)) {
            self.held_bytes -= line.text.len();
            match line.part {
                Some(part) => writeln!(self.out, "{}\t{part}", line.text)?,
                None => writeln!(self.out, "{}", line.text)?,
            }
        }
        Ok(())
    }

    fn note_exchanges(&mut self) {
        let Conversation { done, evaluator, record, .. } = &mut self.conversation;
        for exchange in done.drain(..) {
            let place = |seen: &Arc<Seen>| self.held.iter().rposition(|line| Arc::ptr_eq(&line.seen, seen));
            let request = exchange.request().and_then(place);
            let answer = exchange.answer().and_then(place);
            let name =
                |place: Option<usize>| place.map_or("an earlier frame".into(), |place| self.held[place].name.clone());
            let (of_request, of_answer) = match (exchange.request(), exchange.answer()) {
                (Some(asked), Some(answered)) => {
                    let time = response_time(asked, answered, *record).map(|time| message!("after {time}", time));
                    let frame = name(answer);
                    let fate = match exchange.kind.is_refusal(answered, evaluator) {
                        true => message!("refused by {frame}", frame),
                        false => message!("answered by {frame}", frame),
                    };
                    let part = message!("answers {frame}", frame = name(request));
                    (fate, part.followed_by(" ", time.unwrap_or_default()))
                }
                _ if exchange.certainty == Certainty::Unsure => continue,
                _ => ("unanswered".into(), "answers no request".into()),
            };
            for (place, part) in [(request, of_request), (answer, of_answer)] {
                if let Some(place) = place {
                    self.held[place].part = Some(part);
                }
            }
        }
    }
}

fn name(heard: &Heard<'_>) -> Message {
    match heard.place {
        Place::Line { number, .. } => message!("line {number}", number),
        _ => message!("the frame at {seconds} s", seconds = format!("{:.6}", heard.seen.start.latest.as_seconds())),
    }
}

/// All but the last. `None` for an event that gets no line.
fn columns(heard: &Heard<'_>) -> Option<String> {
    let (seen, dialect) = (&heard.seen, &heard.seen.channel.dialect);
    let meaning = match (seen.kind, seen.decoded()) {
        (TrafficKind::Opened | TrafficKind::Closed, _) => return None,
        (TrafficKind::Break, _) => format!("break of {}", seen.length()),
        (TrafficKind::Stray, _) => "stray".to_owned(),
        (TrafficKind::Frame, Err(error)) => error.to_string(),
        (TrafficKind::Frame, Ok(decoded)) => {
            let fields = dialect.codec.is_framed().then(|| serde_json::Value::from(decoded.fields.clone()).to_string());
            let problems = decoded.problems.iter().map(|problem| problem.message.to_string());
            fields.into_iter().chain(problems).collect::<Vec<_>>().join("; ")
        }
    };
    let (place, at) = match heard.place {
        Place::Wire { name, .. } => (name.to_owned(), Some(seen.start.latest)),
        Place::Connection { .. } => (format!("connection {}", seen.port.0), Some(seen.start.latest)),
        Place::Line { number, at } => (format!("line {number}"), at),
    };
    let is_guess = !matches!(heard.place, Place::Connection { .. }) && !dialect.codec.is_framed();
    let sender = if is_guess { "-" } else { dialect.protocol.role(seen.channel.side(seen.direction)) };
    let seconds = at.map_or_else(|| "-".to_owned(), |at| format!("{:.6}", at.as_seconds()));
    let meaning = meaning.replace(char::is_control, "?");
    Some(format!("{seconds}\t{place}\t{sender}\t{}\t{meaning}", hex::spaced(&seen.bytes)))
}
