//! Bytes that are replaced on the wire, so that a mark never stands inside a frame.

use std::ops::RangeInclusive;

use super::parts::{Content, Extent, Part};
use super::resolve::refuse;
use super::spec::EscapeSpec;
use crate::hex;
use crate::message::{Message, message};
use crate::yaml::FileError;

pub struct Escape {
    /// Each byte with the two that stand for it.
    table: Vec<(u8, [u8; 2])>,
    preamble: Option<u8>,
    /// The sizes of the parts before and after those that are escaped.
    head: usize,
    tail: usize,
    /// The mark with which the tail begins; empty if there is no tail.
    end_mark: Vec<u8>,
}

/// A frame without its escapes.
#[derive(Default)]
pub struct Plain {
    pub bytes: Vec<u8>,
    /// Where each of them begins on the wire, and at last where they end.
    pub origins: Vec<usize>,
    /// What is wrong with the first byte that is not escaped as it should be.
    pub flaw: Option<Message>,
}

impl Plain {
    fn push(&mut self, byte: u8, origin: usize) {
        self.bytes.push(byte);
        self.origins.push(origin);
    }
}

fn fixed_size(parts: &[Part]) -> Option<usize> {
    let size = |part: &Part| match (part.extent, &part.content) {
        (_, Content::Preamble { .. }) => Some(0),
        (Extent::Fixed(size), _) if !part.is_conditional() => Some(size),
        _ => None,
    };
    parts.iter().map(size).sum()
}

impl Escape {
    pub fn new(spec: &EscapeSpec, parts: &[Part], covers: &RangeInclusive<usize>) -> Result<Self, FileError> {
        let entry = |(byte, sent): (&hex::Hex, &hex::Hex)| match (&byte.0[..], &sent.0[..]) {
            (&[byte], &[first, second]) => Ok((byte, [first, second])),
            _ => Err(FileError::new("`bytes` gives for each byte the two that are sent, like 7E: 7D 02")),
        };
        let table: Vec<(u8, [u8; 2])> = spec.bytes.iter().map(entry).collect::<Result<_, _>>()?;
        let (before, after) = (&parts[..*covers.start()], &parts[covers.end() + 1..]);
        let (Some(head), Some(tail)) = (fixed_size(before), fixed_size(after)) else {
            return Err(FileError::new("the parts that are not escaped have a fixed size, and are in every frame"));
        };
        let end_mark = match after.first().map(|part| &part.content) {
            Some(Content::Mark(mark)) => mark.clone(),
            Some(_) => return Err(FileError::new("after the escaped parts comes a mark, or nothing")),
            None => Vec::new(),
        };
        let preamble = if let Content::Preamble { byte, .. } = parts[0].content { Some(byte) } else { None };
        let is_escaped = |byte: &u8| table.iter().any(|(escaped, _)| escaped == byte);
        let sequences = || table.iter().map(|(_, sent)| sent);
        let is_like_the_end = |sent: &[u8; 2]| !end_mark.is_empty() && sent.iter().zip(&end_mark).all(|(a, b)| a == b);
        refuse([
            (table.is_empty(), "`bytes` is empty"),
            (preamble.is_some() && *covers.start() < 2, "a preamble and its mark are not escaped"),
            (!sequences().all(|sent| is_escaped(&sent[0])), "the byte that begins an escape must be escaped itself"),
            (sequences().any(|sent| sequences().filter(|it| *it == sent).count() > 1), "two bytes have one escape"),
            (!end_mark.first().is_none_or(is_escaped), "the first byte of the end mark must be escaped"),
            (sequences().any(is_like_the_end), "an escape cannot be told from the end mark"),
        ])?;
        Ok(Self { table, preamble, head, tail, end_mark })
    }

    pub fn has_end_mark(&self) -> bool {
        !self.end_mark.is_empty()
    }

    /// Where the escaped bytes begin, with or without their escapes.
    pub fn start(&self, frame: &[u8]) -> usize {
        frame.iter().take_while(|byte| Some(**byte) == self.preamble).count() + self.head
    }

    fn stretch(&self, frame: &[u8]) -> (usize, usize) {
        let start = self.start(frame).min(frame.len());
        (start, frame.len().saturating_sub(self.tail).max(start))
    }

    fn sent_for(&self, byte: u8) -> Option<[u8; 2]> {
        self.table.iter().find(|(escaped, _)| *escaped == byte).map(|(_, sent)| *sent)
    }

    fn escaped_at(&self, rest: &[u8]) -> Option<u8> {
        self.table.iter().find(|(_, sent)| rest.starts_with(sent)).map(|(byte, _)| *byte)
    }

    pub fn begins_escape(&self, byte: u8) -> bool {
        self.table.iter().any(|(_, sent)| sent[0] == byte)
    }

    pub fn apply(&self, plain: &[u8]) -> Vec<u8> {
        let (start, end) = self.stretch(plain);
        let mut wire = plain[..start].to_vec();
        for byte in &plain[start..end] {
            match self.sent_for(*byte) {
                Some(sent) => wire.extend(sent),
                None => wire.push(*byte),
            }
        }
        wire.extend(&plain[end..]);
        wire
    }

    pub fn undo(&self, wire: &[u8]) -> Plain {
        let (start, end) = self.stretch(wire);
        let mut plain = Plain::default();
        let mut at = 0;
        while at < wire.len() {
            let is_inside = (start..end).contains(&at);
            if let Some(byte) = is_inside.then(|| self.escaped_at(&wire[at..end])).flatten() {
                plain.push(byte, at);
                at += 2;
                continue;
            }
            if is_inside && plain.flaw.is_none() && self.sent_for(wire[at]).is_some() {
                plain.flaw = Some(message!(
                    "byte {offset} is {byte}, which must be escaped or begin an escape",
                    offset = at,
                    byte = format!("{:02X}", wire[at])
                ));
            }
            plain.push(wire[at], at);
            at += 1;
        }
        plain.origins.push(wire.len());
        plain
    }

    /// Where the end mark stands, and the frame ends, once the mark has come.
    pub fn end(&self, wire: &[u8]) -> Option<(usize, usize)> {
        let mut at = self.start(wire);
        while at < wire.len() {
            if wire[at..].starts_with(&self.end_mark) {
                return Some((at, at + self.tail));
            }
            at += if self.escaped_at(&wire[at..]).is_some() { 2 } else { 1 };
        }
        None
    }
}
