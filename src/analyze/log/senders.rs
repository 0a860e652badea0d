//! Who sends what a log marks as sent, and as received.

use std::cmp::Ordering;
use std::sync::Arc;

use super::cutter::Frame;
use crate::capture::log::{Mark, Way};
use crate::protocol::Side;
use crate::time::Nanos;

/// Tells the sender of a frame that the protocol reads alike from both sides, if its content does.
pub type SenderHint<'a> = &'a dyn Fn(&[u8]) -> Option<Side>;

/// Later than this, the same frame from the other side is no answer.
const LATEST_ECHO: Nanos = Nanos::seconds(2);
const SENT_BY_CLIENT: [Option<Side>; 2] = [Some(Side::Client), Some(Side::Server)];
const SENT_BY_SERVER: [Option<Side>; 2] = [Some(Side::Server), Some(Side::Client)];

#[derive(Default)]
pub struct Senders {
    /// For each way, the frames that can only be each side's.
    votes: [[u32; 2]; 2],
    /// For each way, the frames that the other side has echoed, as a Modbus slave does a write.
    echoed: [u32; 2],
    last: Option<(Way, Arc<[u8]>, Option<Nanos>)>,
    first: Option<Way>,
    has_way: [bool; 2],
    /// Whether a mark is a word like `request`, and whether one is a word like `TX`.
    has_role_words: bool,
    has_way_words: bool,
}

impl Senders {
    pub fn count(&mut self, frame: &Frame, hint: SenderHint<'_>) {
        let Some(mark) = frame.mark else { return };
        let way = mark.way();
        self.first.get_or_insert(way);
        self.has_way[way as usize] = true;
        let at = frame.stamps.map(|[first, _]| first.at);
        if let Some((earlier, bytes, then)) = self.last.replace((way, frame.bytes.clone(), at)) {
            let is_prompt = at.zip(then).is_none_or(|(at, then)| at - then <= LATEST_ECHO);
            self.echoed[earlier as usize] += u32::from(earlier != way && bytes == frame.bytes && is_prompt);
        }
        match mark {
            Mark::Request | Mark::Answer => self.has_role_words = true,
            Mark::Sent | Mark::Received => self.has_way_words = true,
        }
        // The start of a damaged frame can pass for a frame of the other side's.
        if !frame.shape.is_sound() || !frame.fills_its_lines {
            return;
        }
        let sender = if frame.is_inferred { hint(&frame.bytes) } else { Some(frame.from) };
        if let Some(sender) = sender {
            self.votes[way as usize][sender.index()] += 1;
        }
    }

    /// Whether the marks say only sent and received, and no frame says by whom.
    pub fn is_a_guess(&self) -> bool {
        let is_even = self.votes == [[0; 2]; 2] && self.echoed[0] == self.echoed[1];
        is_even && self.has_way == [true; 2] && !self.has_role_words
    }

    /// By way; `None` where both sides send, as in a listener's log.
    pub fn conclude(&self) -> [Option<Side>; 2] {
        if self.has_way != [true; 2] {
            return [None; 2];
        }
        let [[sent_by_client, sent_by_server], [received_from_client, received_from_server]] = self.votes;
        let for_client = sent_by_client + received_from_server;
        let for_server = sent_by_server + received_from_client;
        // In some protocols it is the server that asks.
        if self.has_role_words && !self.has_way_words {
            return if for_client == 0 && for_server > 1 { SENT_BY_SERVER } else { SENT_BY_CLIENT };
        }
        let is_mixed = |[client, server]: [u32; 2]| client.min(server) > 1 && 4 * client.min(server) > client + server;
        if self.votes.into_iter().any(is_mixed) {
            return [None; 2];
        }
        let [sent_echoed, received_echoed] = self.echoed;
        match (for_client, sent_echoed).cmp(&(for_server, received_echoed)) {
            Ordering::Greater => SENT_BY_CLIENT,
            Ordering::Less => SENT_BY_SERVER,
            Ordering::Equal if self.first == Some(Way::Sent) => SENT_BY_CLIENT,
            Ordering::Equal => SENT_BY_SERVER,
        }
    }
}
