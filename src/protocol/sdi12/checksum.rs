//! The CRC, as a number and as three characters (4.4.12).

use crc::{CRC_16_ARC, Crc};

use super::Address;

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_ARC);
const DEL: u8 = 0x7F;

pub fn crc(bytes: &[u8]) -> u16 {
    CRC.checksum(bytes)
}

pub fn crc_characters(bytes: &[u8]) -> [u8; 3] {
    let crc = crc(bytes);
    [crc >> 12, crc >> 6, crc].map(|bits| 0x40 | (bits & 0x3F) as u8)
}

/// A value whose data answer from this address has a CRC that ends in DEL, which recorders are known to lose.
pub fn value_with_del_in_crc(address: Address) -> Option<String> {
    let mut values = (0..1_000_000).map(|number| format!("+{}.{:02}", number / 100, number % 100));
    values.find(|value| crc_characters(format!("{address}{value}").as_bytes())[2] == DEL)
}
