//! Spoiling a frame as `send` asks.

use super::Damage;
use crate::message::message;
use crate::protocol::{Codec, Context};
use crate::transcript::{Char, Flaw, Line};
use crate::yaml::FileError;

/// The place of byte `index` among `count`, from the end if it is negative.
pub fn position(index: i64, count: usize) -> Result<usize, FileError> {
    let found =
        usize::try_from(if index < 0 { index + count as i64 } else { index }).ok().filter(|index| *index < count);
    found.ok_or_else(|| FileError::new(message!("a frame of {count} bytes has no byte {index}", count, index)))
}

impl Damage {
    /// The characters that put a frame with this damage on a line.
    pub fn spoil(
        &self,
        mut bytes: Vec<u8>,
        codec: &dyn Codec,
        line: Line,
        context: Context<'_>,
    ) -> Result<Vec<Char>, FileError> {
        if self.checksum {
            // Without a known checksum, the last byte is the likeliest to be one.
            let unframed = bytes.split_last().filter(|_| !codec.is_framed());
            bytes = codec
                .with_bad_checksum(&bytes, context)
                .or_else(|| unframed.map(|(last, rest)| [rest, &[!last]].concat()))
                .ok_or_else(|| FileError::new("this frame has no checksum to damage"))?;
        }
        let is_eight_bit = codec.is_eight_bit(context);
        let mut chars: Vec<Char> =
            bytes.into_iter().map(|byte| if is_eight_bit { line.eight_bits(byte) } else { (byte, None) }).collect();
        let count = chars.len();
        if let Some(index) = self.flip {
            chars[position(index, count)?].0 ^= 1;
        }
        if let Some(index) = self.parity {
            chars[position(index, count)?].1 = Some(Flaw::Parity);
        }
        if let Some(index) = self.framing {
            chars[position(index, count)?].1 = Some(Flaw::Framing);
        }
        if let Some(index) = self.truncate {
            chars.truncate(position(index, count)?);
        }
        Ok(chars)
    }
}
