//! Bits and registers as the bytes of a PDU.

/// Fills bytes with bits from their low end, and pads the last with zeros (AP 6.1).
pub fn pack_bits(bits: &[u16]) -> impl Iterator<Item = u8> {
    bits.chunks(8).map(|chunk| chunk.iter().rev().fold(0, |byte, bit| byte << 1 | u8::from(*bit != 0)))
}

pub fn unpack_bits(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.iter().flat_map(|byte| (0..8).map(move |bit| u16::from(byte >> bit & 1)))
}

/// Registers travel high byte first (AP 4.2).
pub fn pack_registers(registers: &[u16]) -> impl Iterator<Item = u8> {
    registers.iter().flat_map(|register| register.to_be_bytes())
}

pub fn unpack_registers(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes)
}
