//! What the simulated station has measured.

use jiff::SignedDuration;

use super::{Fault, Station};
use crate::hex::Hex;
use crate::protocol::slt812::{Element, Format, Stamp, decimals_of, function};
use crate::sim::slt812::endpoint::Timer;
use crate::sim::{Arguments, Io, Quantity, fixed};
use crate::time::Nanos;

/// A water-level station, unless the device file says otherwise.
pub const USUAL_CLASS: char = 'H';
pub const NAMED_QUERY: u8 = 0x3A;
const REAL_TIME_QUERY: u8 = 0x37;
/// The functions that carry monitoring data, and have no body in annex G.
const SERIES: [u8; 5] = [0x31, 0x35, 0x36, 0x38, 0x39];
/// The address and the observation time.
const LEADING_GROUPS: usize = 2;

pub struct AppliedValue {
    code: String,
    value: f64,
    /// When the station measures it: as late as its `sampling_interval` allows.
    measured_at: Nanos,
}

/// A grey JPEG of one pixel, whose two Huffman tables have one code each.
fn picture() -> Vec<u8> {
    let huffman = |class: u8| [[0xFF, 0xC4, 0, 20, class, 1].as_slice(), &[0; 16]].concat();
    let quantisation = [[0xFF, 0xDB, 0, 67, 0].as_slice(), &[1; 64]].concat();
    let frame = [0xFF, 0xC0, 0, 11, 8, 0, 1, 0, 1, 1, 1, 0x11, 0];
    let scan = [0xFF, 0xDA, 0, 8, 1, 1, 0, 0, 63, 0, 0x3F];
    [[0xFF, 0xD8].as_slice(), &quantisation, &frame, &huffman(0), &huffman(0x10), &scan, &[0xFF, 0xD9]].concat()
}

impl Station {
    pub(super) fn sense(&mut self, arguments: &Arguments, io: &Io<Timer>) {
        let Some((code, value)) = Quantity::applied_by(arguments) else { return };
        if self.has(Fault::FrozenValue) && self.applied.iter().any(|earlier| earlier.code == code) {
            return;
        }
        let value = match self.fault {
            Some(Fault::ValueTenTimes) => 10.0 * value,
            Some(Fault::DropsSign) => value.abs(),
            _ => value,
        };
        let measured_at = io.now() + self.link.device.sampling_interval.map_or(Nanos::ZERO, fixed);
        self.applied.push(AppliedValue { code, value, measured_at });
    }

    /// Its own readings, but for those that the rig has changed.
    fn measurements(&self, io: &Io<Timer>) -> Vec<Element> {
        let mut elements = vec![Element::new("PJ", "12.5"), self.level(), Element::new("AI", "-4.2")];
        elements.extend((!self.has(Fault::NoVoltage)).then(|| Element::new("VT", "12.60")));
        for AppliedValue { code, value, .. } in self.applied.iter().filter(|applied| applied.measured_at <= io.now()) {
            let decimals = usize::from(decimals_of(code).unwrap_or(0));
            let measured = Element::new(code, format!("{value:.decimals$}"));
            match elements.iter_mut().find(|element| element.code == measured.code) {
                Some(element) => *element = measured,
                None => elements.insert(0, measured),
            }
        }
        elements
    }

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
        let is_report = function < REAL_TIME_QUERY;
        let class = match self.fault {
            Some(Fault::NoClassInSeries) if SERIES.contains(&function) => None,
            Some(Fault::ClassVaries) if !is_report => Some(if device.class == Some('P') { USUAL_CLASS } else { 'P' }),
            Some(Fault::NoClass) => None,
            Some(Fault::WrongClass) => Some('X'),
            _ => device.class.or(Some(USUAL_CLASS)),
        };
        let hours_off = match self.fault {
            Some(Fault::ObservedTooEarly) => -8,
            Some(Fault::ObservedTooLate) => 8,
            Some(Fault::StaleObservationTime) if function == REAL_TIME_QUERY => -72,
            _ => 0,
        };
        let Stamp(Hex(mut time)) = Stamp::of(self.link.clock(io).saturating_add(SignedDuration::from_hours(hours_off)));
        time.truncate(device.observation_time.size());
        let mut address = device.station.clone();
        if is_report && self.has(Fault::WrongBodyAddress) {
            address.0.rotate_left(1);
        }
        let mut elements = vec![Element::address(&address, class)];
        elements.extend((!self.has(Fault::NoObservationTime)).then(|| Element::raw(0xF0, &time)));
        if function == function::PICTURE {
            let mut picture = picture();
            if self.has(Fault::PictureCutShort) {
                picture.pop();
            }
            elements.push(Element::raw(0xF3, &picture));
        } else {
            elements.extend(self.measurements(io));
        }
        if function == REAL_TIME_QUERY && self.has(Fault::OmitsElements) {
            elements.truncate(LEADING_GROUPS + 1);
        }
        elements
    }

    /// The readings that are `asked` for; all of them, if none is named.
    pub(super) fn named_readings(&self, asked: &[Element], io: &Io<Timer>) -> Vec<Element> {
        let mut elements = self.readings(NAMED_QUERY, io);
        let mut wanted: Vec<&str> = asked.iter().filter_map(|element| element.code.as_deref()).collect();
        if self.has(Fault::AnswersOtherElement) {
            wanted = vec!["PJ"];
        }
        if !wanted.is_empty() {
            wanted.push("ST");
            let is_time = |element: &Element| element.guide() == Some(0xF0);
            elements.retain(|element| {
                is_time(element) || element.code.as_deref().is_some_and(|code| wanted.contains(&code))
            });
        }
        elements
    }
}

#[test]
fn the_picture_opens() {
    let pixels = zune_jpeg::JpegDecoder::new(std::io::Cursor::new(picture())).decode().unwrap();
    assert_eq!(pixels[0], 128);
}
