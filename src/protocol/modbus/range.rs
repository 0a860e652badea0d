//! A run of addresses in one of a slave's tables.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::message::{Message, message};

/// One past the last address of any table (AP 4.4).
pub const TABLE_END: u32 = 1 << 16;
const LONGEST_STEP: u16 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AddressRange {
    /// The first address as it travels, from 0: register 40001 is 0.
    pub start: u16,
    /// How many addresses there are.
    pub count: u32,
    /// Whether cases may write any value here, and will read it back.
    #[serde(default)]
    pub writable: bool,
    /// How many registers must be taken together: 2 if the device refuses half of a 32-bit value.
    #[serde(default = "one")]
    pub step: u16,
}

fn one() -> u16 {
    1
}

/// What is claimed of an address that is in no range.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Unlisted {
    /// The device refuses it.
    #[default]
    Refused,
    /// Nothing: the ranges may be only a part of the device's map.
    Unknown,
}

/// A range and what lies beside it.
#[derive(Serialize)]
pub struct Surveyed {
    #[serde(flatten)]
    range: AddressRange,
    /// Where its last `step` addresses begin.
    last: u32,
    end: u32,
    /// Whether the `step` addresses before it, or after it, are within the table and must be refused.
    hole_before: bool,
    hole_after: bool,
}

impl AddressRange {
    pub const fn new(start: u16, count: u32, writable: bool) -> Self {
        Self { start, count, writable, step: 1 }
    }

    /// One past its last address.
    pub fn end(self) -> u32 {
        u32::from(self.start).saturating_add(self.count)
    }

    pub fn contains(self, address: u32) -> bool {
        (self.start.into()..self.end()).contains(&address)
    }

    /// Says what is wrong with a table's ranges.
    pub fn validate(ranges: &[Self]) -> Result<(), Message> {
        let sorted = Self::sorted(ranges);
        for (index, range @ Self { start, count, step, .. }) in sorted.iter().enumerate() {
            if *count == 0 || range.end() > TABLE_END {
                return Err(message!("{count} addresses from {start} are not a range within 0 to 65535", count, start));
            }
            if !(1..=LONGEST_STEP).contains(step) || count % u32::from(*step) != 0 {
                return Err(message!("the range from {start} needs a step of 1 to 8 that divides its count", start));
            }
            if let Some(next) = sorted.get(index + 1).filter(|next| range.contains(next.start.into())) {
                return Err(message!("the ranges from {start} and from {next} overlap", start, next = next.start));
            }
        }
        Ok(())
    }

    /// Those of a table's [sorted](Self::sorted) ranges that hold an address, or end or begin within a step of it.
    pub fn near(sorted: &[Self], address: u32) -> &[Self] {
        let first = sorted.partition_point(|range| range.end() + u32::from(LONGEST_STEP) <= address);
        let end = sorted.partition_point(|range| u32::from(range.start) <= address + u32::from(LONGEST_STEP));
        &sorted[first..end]
    }

    pub fn sorted(ranges: &[Self]) -> Vec<Self> {
        let mut sorted = ranges.to_vec();
        sorted.sort_by_key(|range| range.start);
        sorted
    }

    /// The ranges in order, each with its surroundings.
    pub(super) fn survey(ranges: &[Self], unlisted: Unlisted) -> Vec<Surveyed> {
        let refused = unlisted == Unlisted::Refused;
        let sorted = Self::sorted(ranges);
        let surveyed = sorted.iter().enumerate().map(|(index, &range)| {
            let (step, end) = (u32::from(range.step), range.end());
            let floor = index.checked_sub(1).map_or(0, |before| sorted[before].end());
            let ceiling = sorted.get(index + 1).map_or(TABLE_END, |next| next.start.into());
            let hole_before = refused && floor.saturating_add(step) <= range.start.into();
            let hole_after = refused && end.saturating_add(step) <= ceiling;
            Surveyed { range, last: end.saturating_sub(step), end, hole_before, hole_after }
        });
        surveyed.collect()
    }
}

#[test]
fn few_of_many_ranges_are_near_an_address() {
    let ranges: Vec<_> = (0..6_000).map(|index| AddressRange::new(index * 10, 2, false)).collect();
    let starts = |address| AddressRange::near(&ranges, address).iter().map(|range| range.start).collect::<Vec<_>>();
    assert_eq!(starts(30_001), [30_000]);
    assert_eq!(starts(30_002), [30_000, 30_010]);
    assert_eq!(starts(30_009), [30_000, 30_010]);
    assert!(starts(70_000).is_empty());
}
