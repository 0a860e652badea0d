//! Characters of seven bits and parity as bytes of eight, and back.

use super::{Char, Flaw};
use crate::time::Format;

/// The byte that carries a character of seven bits and parity over a port of eight.
pub fn with_parity(format: Format, (value, flaw): Char) -> u8 {
    let bit = (format.parity_bit(value) == Some(true)) != (flaw == Some(Flaw::Parity));
    value & 0x7F | u8::from(bit) << 7
}

/// The inverse of [`with_parity`].
pub fn without_parity(format: Format, (byte, flaw): Char) -> Char {
    let is_wrong = format.parity_bit(byte) != Some(byte > 0x7F);
    (byte & 0x7F, flaw.map(|_| Flaw::Framing).or(is_wrong.then_some(Flaw::Parity)))
}

#[test]
fn seven_even_travels_as_eight_bits() {
    let format = "7E1".parse().unwrap();
    // '1' has three ones and '0' two.
    for (char, byte) in [((b'1', None), 0xB1), ((b'0', None), 0x30), ((b'0', Some(Flaw::Parity)), 0xB0)] {
        assert_eq!((with_parity(format, char), without_parity(format, (byte, None))), (byte, char));
    }
}
