//! Seven bytes in eight, so that no byte of a frame's data part can be taken for a mark (A.1.3, A.2.4).

/// Cuts the bits of `units`, of `from` bits each, into units of `to` bits. Also gives the bits left over, and how many.
fn regroup(units: &[u8], from: u32, to: u32) -> (Vec<u8>, u8, u32) {
    let (mut regrouped, mut held, mut count) = (Vec::with_capacity(units.len() * 8 / 7 + 3), 0u16, 0);
    for unit in units {
        held = held << from | u16::from(*unit) & ((1 << from) - 1);
        count += from;
        while count >= to {
            count -= to;
            regrouped.push((held >> count) as u8);
            held &= (1 << count) - 1;
        }
    }
    (regrouped, held as u8, count)
}

pub fn expand(bytes: &[u8]) -> Vec<u8> {
    let (mut coded, rest, count) = regroup(bytes, 8, 7);
    coded.extend((count > 0).then_some(rest << (7 - count)));
    coded
}

/// The bytes, and the bits that fill up the last coded byte. The top bit of each coded byte is passed over.
pub fn contract(coded: &[u8]) -> (Vec<u8>, u8) {
    let (bytes, filling, _) = regroup(coded, 7, 8);
    (bytes, filling)
}
