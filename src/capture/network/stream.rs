//! One direction of a TCP connection, put back in order.

use smoltcp::storage::Assembler;

/// How far past a missing segment bytes are kept.
const WINDOW: usize = 256 << 10;

/// Bytes were sent that the capture does not have.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Hole;

#[derive(Debug)]
pub(super) struct Stream {
    /// The sequence number of the first byte not yet given out.
    next: u32,
    assembler: Assembler,
    waiting: Vec<u8>,
}

impl Stream {
    pub fn starting_at(next: u32) -> Self {
        Self { next, assembler: Assembler::new(), waiting: Vec::new() }
    }

    /// How far `sequence` is ahead of the bytes given out. Sequence numbers wrap.
    pub fn ahead(&self, sequence: u32) -> i32 {
        sequence.wrapping_sub(self.next).cast_signed()
    }

    pub fn is_waiting(&self) -> bool {
        !self.assembler.is_empty()
    }

    /// The bytes that this segment makes ready. Those sent again are given out once.
    pub fn segment(&mut self, sequence: u32, payload: &[u8]) -> Result<Vec<u8>, Hole> {
        let ahead = self.ahead(sequence);
        let fresh = payload.get(ahead.min(0).unsigned_abs() as usize..).unwrap_or_default();
        if fresh.is_empty() {
            return Ok(Vec::new());
        }
        let offset = ahead.max(0).unsigned_abs() as usize;
        if offset > WINDOW {
            return Err(Hole);
        }
        let ready = self.assembler.add_then_remove_front(offset, fresh.len()).map_err(|_| Hole)?;
        let end = offset + fresh.len();
        self.waiting.resize(self.waiting.len().max(end), 0);
        self.waiting[offset..end].copy_from_slice(fresh);
        self.next = self.next.wrapping_add(ready as u32);
        Ok(self.waiting.drain(..ready).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_come_out_once_and_in_order_across_the_wrap() {
        let first = u32::MAX - 2;
        let mut stream = Stream::starting_at(first);
        let mut segment = |offset: u32, bytes: &[u8]| stream.segment(first.wrapping_add(offset), bytes).unwrap();
        assert_eq!(segment(0, b"ab"), b"ab");
        assert_eq!(segment(4, b"ef"), b"");
        assert_eq!(segment(0, b"ab"), b"");
        assert_eq!(segment(1, b"bcd"), b"cdef");
        assert_eq!(stream.segment(1 << 20, b"x"), Err(Hole));
    }
}
