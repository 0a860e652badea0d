//! Taking named fields off a frame without ever reading past its end.

use super::{CodecError, FieldSpan};
use crate::message::message;

/// A cursor that notes which bytes each field took.
pub struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    /// Where `bytes` begins in the whole frame.
    base: usize,
    pub spans: Vec<FieldSpan>,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::at(bytes, 0)
    }

    /// A reader of a part that begins `base` bytes into its frame.
    pub fn at(bytes: &'a [u8], base: usize) -> Self {
        Self { bytes, position: 0, base, spans: Vec::with_capacity(12) }
    }

    /// The offset of the next byte in the whole frame.
    pub fn offset(&self) -> usize {
        self.base + self.position
    }

    pub fn remaining(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    pub fn take(&mut self, name: &'static str, count: usize) -> Result<&'a [u8], CodecError> {
        let left = self.remaining().len();
        let taken = self.remaining().get(..count).ok_or_else(|| {
            CodecError(message!(
                "the frame ends inside `{name}`: it takes {count} byte(s), and {left} are left",
                name,
                count,
                left
            ))
        })?;
        self.spans.push(FieldSpan { name, bytes: self.offset()..self.offset() + count });
        self.position += count;
        Ok(taken)
    }

    /// Everything that is left.
    pub fn rest(&mut self, name: &'static str) -> &'a [u8] {
        self.take(name, self.remaining().len()).unwrap_or_default()
    }

    /// Refuses bytes that no field took.
    pub fn finish(&self) -> Result<(), CodecError> {
        match self.remaining().len() {
            0 => Ok(()),
            left => Err(CodecError(message!("{left} byte(s) follow the last field", left))),
        }
    }

    pub fn array<const N: usize>(&mut self, name: &'static str) -> Result<[u8; N], CodecError> {
        let taken = self.take(name, N)?;
        Ok(std::array::from_fn(|index| taken[index]))
    }

    pub fn u8(&mut self, name: &'static str) -> Result<u8, CodecError> {
        self.array(name).map(u8::from_be_bytes)
    }

    /// High byte first.
    pub fn u16(&mut self, name: &'static str) -> Result<u16, CodecError> {
        self.array(name).map(u16::from_be_bytes)
    }

    /// High byte first.
    pub fn u32(&mut self, name: &'static str) -> Result<u32, CodecError> {
        self.array(name).map(u32::from_be_bytes)
    }
}
