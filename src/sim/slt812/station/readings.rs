//! What the simulated station has measured.

use super::{Fault, Station};
use crate::hex::Hex;
use crate::protocol::slt812::{Element, Format, Stamp, function};
use crate::sim::Io;
use crate::sim::slt812::endpoint::Timer;

/// A water-level station, unless the device file says otherwise.
pub const USUAL_CLASS: char = 'H';

/// A grey JPEG of one pixel, whose two Huffman tables have one code each.
fn picture() -> Vec<u8> {
    let huffman = |class: u8| [[0xFF, 0xC4, 0, 20, class, 1].as_slice(), &[0; 16]].concat();
    let quantisation = [[0xFF, 0xDB, 0, 67, 0].as_slice(), &[1; 64]].concat();
    let frame = [0xFF, 0xC0, 0, 11, 8, 0, 1, 0, 1, 1, 1, 0x11, 0];
    let scan = [0xFF, 0xDA, 0, 8, 1, 1, 0, 0, 63, 0, 0x3F];
    [[0xFF, 0xD8].as_slice(), &quantisation, &frame, &huffman(0), &huffman(0x10), &scan, &[0xFF, 0xD9]].concat()
}

impl Station {
    fn level(&self) -> Element {
        let level = Element::new("Z", "3.80");
        let spelt = |text: &str| (self.link.device.frame == Format::Ascii).then(|| text.to_owned());
        match self.fault {
            Some(Fault::BadBcd) => Element { spelling: spelt("3.A0"), ..Element::raw(0x39, &[0x03, 0xA0]) },
            Some(Fault::OverlongValue) => Element::new("Z", "3.8001"),
            Some(Fault::PaddedValue) => Element { size: Some(6), ..level },
            _ => level,
        }
    }

    /// The elements of table 13.
    pub(super) fn readings(&self, function: u8, io: &Io<Timer>) -> Vec<Element> {
        let device = &self.link.device;
        let class = match self.fault {
            Some(Fault::NoClass) => None,
            Some(Fault::WrongClass) => Some('X'),
            _ => device.class.or(Some(USUAL_CLASS)),
        };
        let Stamp(Hex(mut time)) = Stamp::of(self.link.clock(io));
        time.truncate(device.observation_time.size());
        let mut elements = vec![Element::address(&device.station, class)];
        elements.extend((!self.has(Fault::NoObservationTime)).then(|| Element::raw(0xF0, &time)));
        if function == function::PICTURE {
            elements.push(Element::raw(0xF3, &picture()));
        } else {
            elements.extend([Element::new("PJ", "12.5"), self.level(), Element::new("AI", "-4.2")]);
            elements.extend((!self.has(Fault::NoVoltage)).then(|| Element::new("VT", "12.60")));
        }
        elements
    }
}

#[test]
fn the_picture_opens() {
    let pixels = zune_jpeg::JpegDecoder::new(std::io::Cursor::new(picture())).decode().unwrap();
    assert_eq!(pixels[0], 128);
}
