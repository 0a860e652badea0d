//! A fragment (分片) and its acknowledgement: tables 5-15 and 5-17.

use serde::{Deserialize, Serialize};

use crate::hex::Hex;
use crate::message::{Message, message};
use crate::protocol::ByteOrder;
use crate::protocol::{CodecError, Problem, Reader};

/// The first two bits: FLAG in a fragment, ACK in its acknowledgement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Flag {
    Whole,
    First,
    Next,
    Last,
    Wrong,
    #[serde(rename = "reserved-1")]
    Reserved1,
    #[serde(rename = "reserved-2")]
    Reserved2,
    Right,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fragment {
    pub flag: Flag,
    /// SSEQ: the number of the whole unit.
    pub unit: u8,
    #[serde(default)]
    pub high_priority: bool,
    /// PSEQ: the number of this piece.
    pub piece: u8,
    /// An acknowledgement has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub data: Option<Hex>,
}

impl Fragment {
    fn read_head(reader: &mut Reader<'_>, flags: [Flag; 4]) -> Result<Self, CodecError> {
        let [first, second] = reader.array("fragment")?;
        let flag = flags[usize::from(first >> 6)];
        Ok(Self { flag, unit: first & 63, high_priority: second > 127, piece: second & 127, data: None })
    }

    pub(super) fn read_acknowledgement(reader: &mut Reader<'_>) -> Result<Self, CodecError> {
        Self::read_head(reader, [Flag::Wrong, Flag::Reserved1, Flag::Reserved2, Flag::Right])
    }

    pub(super) fn read(reader: &mut Reader<'_>, order: ByteOrder) -> Result<Self, CodecError> {
        let head = Self::read_head(reader, [Flag::Whole, Flag::First, Flag::Next, Flag::Last])?;
        let (size, left) = (order.read(reader.take("size", 2)?) as usize, reader.remaining().len());
        if size != left {
            let wrong = message!("the fragment's size is {size}, but it has {left} byte(s)", size, left);
            return Err(CodecError(wrong.followed_by("; ", "if its bytes are swapped, set `fragment_size_order`")));
        }
        Ok(Self { data: Some(reader.rest("data").into()), ..head })
    }

    pub(super) fn to_bytes(&self, order: ByteOrder) -> Result<Vec<u8>, CodecError> {
        let size = u16::try_from(self.data.as_ref().map_or(0, |data| data.0.len()));
        let (0..64, 0..128, Ok(size)) = (self.unit, self.piece, size) else {
            return Err(CodecError::new("a fragment has a unit up to 63, a piece up to 127 and up to 65535 bytes"));
        };
        let mut bytes = vec![(self.flag as u8 & 3) << 6 | self.unit, u8::from(self.high_priority) << 7 | self.piece];
        if let Some(data) = &self.data {
            bytes.extend(order.write(size.into(), 2));
            bytes.extend(&data.0);
        }
        Ok(bytes)
    }
}

/// Joins the pieces of one unit, in the order of their arrival and without repeats, and says what is wrong with them.
pub(super) fn join(pieces: &[Fragment]) -> (Vec<u8>, Vec<Problem>) {
    let flag_at = |index: usize| match (index == 0, index + 1 == pieces.len()) {
        (true, true) => Flag::Whole,
        (true, false) => Flag::First,
        (false, false) => Flag::Next,
        (false, true) => Flag::Last,
    };
    let pairs = || pieces.iter().zip(pieces.iter().skip(1));
    let flag = pieces.iter().enumerate().find(|(index, piece)| piece.flag != flag_at(*index)).map(|(index, piece)| {
        let flag = Message::term(format!("{:?}", piece.flag).to_lowercase());
        let message =
            message!("fragment {number} of {count} is flagged {flag}", number = index + 1, count = pieces.len(), flag);
        Problem::deviation("fragment_flag", message)
    });
    let unit = pairs().find(|(one, next)| one.unit != next.unit).map(|(one, next)| {
        Problem::deviation(
            "fragment_unit",
            message!("SSEQ changes from {from} to {to} within a unit", from = one.unit, to = next.unit),
        )
    });
    // The specification does not say whether numbers begin at 0 or 1, so they may wrap to either.
    let follows = |one: u8, next: u8| next == one + 1 || (one == 127 && next <= 1);
    let piece = pairs().find(|(one, next)| !follows(one.piece, next.piece)).map(|(one, next)| {
        Problem::deviation(
            "fragment_piece",
            message!(
                "PSEQ {piece} follows PSEQ {previous}; fragments must count up by 1",
                piece = next.piece,
                previous = one.piece
            ),
        )
    });
    let data = pieces.iter().flat_map(|piece| &piece.data).flat_map(|data| &data.0).copied().collect();
    (data, [flag, unit, piece].into_iter().flatten().collect())
}
