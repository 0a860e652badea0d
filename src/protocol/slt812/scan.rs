//! Finding frames in a stream, so that neither noise nor a broken frame costs the next one.

use super::dialect::{Dialect, Format};
use super::{format1, format2};
use crate::protocol::Scan;

/// How many would-be frames inside an unfinished one are checked, which bounds the work for each piece.
const MOST_CHECKED: usize = 16;
/// Fewer bytes than this before a frame are noise, even if they make a header with that frame's help.
const SHORTEST_FRAME: usize = 15;
/// How far past its stated length a frame is followed in search of its end.
const OVERRUN: usize = 4096;

/// Whether bytes begin like a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    None,
    /// It is too early to say.
    Partial,
    /// A header, by which the frame has this many bytes.
    Sized(usize),
}

impl Dialect {
    fn shape(self, bytes: &[u8]) -> Shape {
        if self.frame == Format::Format2 { format2::shape(bytes, self) } else { format1::shape(bytes, self) }
    }

    /// The length of the frame that begins these bytes, as its header states it.
    pub fn stated_length(self, bytes: &[u8]) -> Option<usize> {
        if let Shape::Sized(length) = self.shape(bytes) { Some(length) } else { None }
    }

    fn is_closed(self, frame: &[u8]) -> bool {
        if self.frame == Format::Format2 { format2::is_closed(frame) } else { format1::is_closed(frame, self) }
    }

    fn is_sound(self, frame: &[u8]) -> bool {
        self.open(frame).is_ok_and(|parsed| !parsed.is_damaged())
    }

    pub(super) fn find_frame(self, bytes: &[u8]) -> Scan {
        let first = match self.frame {
            Format::Hex => 0x7E,
            Format::Ascii => 0x01,
            Format::Format2 => 0x68,
        };
        let marks = bytes.iter().enumerate().skip(1).filter(|(_, byte)| **byte == first);
        let mut later = marks.map(|(at, _)| (at, self.shape(&bytes[at..]))).filter(|(_, shape)| *shape != Shape::None);
        let cut = |at| if at < SHORTEST_FRAME { Scan::Stray(at) } else { Scan::Frame(at) };
        let length = match self.shape(bytes) {
            Shape::None => return Scan::Stray(later.next().map_or(bytes.len(), |(at, _)| at)),
            Shape::Partial => return Scan::NotYet,
            Shape::Sized(length) => length,
        };
        let Some(frame) = bytes.get(..length) else {
            // A sound frame inside an unfinished one shows that the first was cut short.
            let whole = later.filter_map(|(at, shape)| match shape {
                Shape::Sized(length) => Some((at, bytes.get(at..at + length).filter(|frame| self.is_closed(frame))?)),
                _ => None,
            });
            return whole
                .take(MOST_CHECKED)
                .find(|(_, frame)| self.is_sound(frame))
                .map_or(Scan::NotYet, |(at, _)| cut(at));
        };
        if self.is_sound(frame) {
            return Scan::Frame(length);
        }
        // Without an end character where it belongs, the length is what is wrong, and the frame may go on.
        let reach = if self.is_closed(frame) { length } else { length + OVERRUN };
        match later.next().filter(|(at, _)| *at < reach) {
            Some((at, Shape::Sized(_))) => cut(at),
            None if bytes.len() >= reach => Scan::Frame(length),
            _ => Scan::NotYet,
        }
    }
}
