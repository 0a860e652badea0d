//! As much of JPEG as it takes to send a photo, and to read the size of one (9.2.6).

const START: [u8; 2] = [0xFF, 0xD8];
const END: [u8; 2] = [0xFF, 0xD9];

/// A baseline picture of even grey, with a comment of at most 255 bytes.
pub fn grey_picture(width: u16, height: u16, comment: &[u8]) -> Vec<u8> {
    // Each Huffman table has the one code 0, for the symbol 0: no change of DC, and the end of the block.
    let table = |class: u8| [&[class, 1][..], &[0; 16]].concat();
    let segments = [
        (0xFE, comment.iter().copied().take(255).collect()),
        (0xDB, [&[0][..], &[1; 64]].concat()),
        (0xC0, [&[8][..], &height.to_be_bytes(), &width.to_be_bytes(), &[1, 1, 0x11, 0]].concat()),
        (0xC4, [table(0x00), table(0x10)].concat()),
        (0xDA, vec![1, 1, 0, 0, 63, 0]),
    ];
    let mut picture = START.to_vec();
    for (marker, content) in segments {
        picture.extend([0xFF, marker].into_iter().chain((content.len() as u16 + 2).to_be_bytes()).chain(content));
    }
    let blocks = usize::from(width.div_ceil(8)) * usize::from(height.div_ceil(8));
    picture.resize(picture.len() + blocks.div_ceil(4), 0);
    picture.extend(END);
    picture
}

/// The width and height of a picture that has its start and its end. Cameras may pad after the end.
pub fn dimensions(picture: &[u8]) -> Option<[u16; 2]> {
    let mut rest = picture.strip_prefix(&START)?;
    loop {
        rest = match *rest {
            [0xFF, 0xC0..=0xC3 | 0xC5..=0xC7 | 0xC9..=0xCB | 0xCD..=0xCF, _, _, _, h1, h0, w1, w0, ..] => {
                let ends = rest.windows(2).any(|pair| pair == END);
                return ends.then_some([[w1, w0], [h1, h0]].map(u16::from_be_bytes));
            }
            [0xFF, 0xFF, ..] => &rest[1..],
            [0xFF, _, high, low, ..] => rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?,
            _ => return None,
        };
    }
}
