//! English wording with named arguments.

use std::fmt;

use super::{Message, Wording};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    pub wording: Wording,
    pub arguments: Vec<(Wording, Message)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Fixed(&'a str),
    Argument(&'a str, &'a Message),
}

impl Template {
    /// Text as it must be spelt to stand in a template for itself.
    pub fn escaped(text: &str) -> String {
        text.replace('{', "{{").replace('}', "}}")
    }

    /// Its fixed texts and its arguments, in order.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let mut rest: &str = &self.wording;
        std::iter::from_fn(move || {
            let (piece, length) = self.piece_at(rest)?;
            rest = &rest[length..];
            Some(piece)
        })
    }

    /// The piece with which `text` begins, and the length of its spelling.
    fn piece_at<'a>(&'a self, text: &'a str) -> Option<(Piece<'a>, usize)> {
        if text.is_empty() {
            return None;
        }
        if text.starts_with("{{") || text.starts_with("}}") {
            return Some((Piece::Fixed(&text[..1]), 2));
        }
        let fixed = text.find(['{', '}']).unwrap_or(text.len());
        if fixed > 0 {
            return Some((Piece::Fixed(&text[..fixed]), fixed));
        }
        let inside = &text[1..];
        let name = &inside[..inside.find(['{', '}']).unwrap_or(0)];
        let is_closed = text.starts_with('{') && inside[name.len()..].starts_with('}');
        match self.arguments.iter().find(|(known, _)| known == name) {
            Some((_, value)) if is_closed => Some((Piece::Argument(name, value), name.len() + 2)),
            _ => Some((Piece::Fixed(&text[..1]), 1)),
        }
    }
}

impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces().try_for_each(|piece| match piece {
            Piece::Fixed(text) => f.write_str(text),
            Piece::Argument(_, value) => write!(f, "{value}"),
        })
    }
}
