//! Which cells of a CSV capture hold the time and the levels.

use jiff::Timestamp;

use super::{Channel, ChannelSet, SampleRate};
use crate::capture::CaptureError;
use crate::capture::error::excerpt;
use crate::capture::lines::Lines;
use crate::message::{Message, message};
use crate::time::Nanos;

/// The first row of levels is among so many lines.
const HEAD: usize = 64;
/// A column is a channel if it has a level in so many rows.
const ROWS_TRIED: usize = 8;
/// How a header names the unit of its times, and that in nanoseconds. Without one they are seconds.
const UNITS: [(&[&str], f64); 4] = [
    (&["ns", "nanoseconds"], 1.0),
    (&["us", "µs", "μs", "microseconds"], 1e3),
    (&["ms", "milliseconds"], 1e6),
    (&["s", "sec"], 1e9),
];
/// A spreadsheet shows no more characters of a number than this, and saves what it shows.
const SPREADSHEET_WIDTH: usize = 11;

#[derive(Clone, Copy)]
pub(super) enum Clock {
    Column {
        index: usize,
        unit_ns: f64,
    },
    /// Each row is a sample.
    Rows,
}

pub(super) struct Columns {
    separator: char,
    pub clock: Clock,
    /// The place of each channel's cell, in order.
    places: Vec<usize>,
    pub channels: Vec<Channel>,
    /// As a comment states it.
    pub rate: Option<SampleRate>,
    pub first_line: u64,
}

/// A time in nanoseconds, and how far it may have been rounded.
pub(super) type Time = (i128, Nanos);

/// What a row says.
pub(super) struct Sample {
    /// If rows have one.
    pub time: Option<Time>,
    /// The channels that have data.
    pub given: ChannelSet,
    pub levels: ChannelSet,
}

/// The cells without their quotes.
pub(super) fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let parts = line.split(move |c| {
        is_quoted ^= c == '"';
        c == separator && !is_quoted
    });
    parts.map(|cell| cell.trim().trim_matches('"').trim())
}

fn level(cell: &str) -> Option<bool> {
    match cell {
        "0" | "0.0" | "0,0" => Some(false),
        "1" | "1.0" | "1,0" => Some(true),
        _ => None,
    }
}

/// Logic 2 writes this where a channel has no data: before its first sample, and in a last row.
fn is_no_data(cell: &str) -> bool {
    cell.eq_ignore_ascii_case("x")
}

fn no_level(found: &str) -> Message {
    message!("`{found}` is not a level, 0 or 1: export raw digital data", found)
}

pub(super) fn time(cell: &str, unit_ns: f64) -> Option<Time> {
    let pointed = cell.replace(',', ".").replace('−', "-");
    let Ok(number) = pointed.parse::<f64>() else {
        return cell.parse::<Timestamp>().ok().map(|stamp| (stamp.as_nanosecond(), Nanos::ZERO));
    };
    let (digits, exponent) = pointed.split_once(['e', 'E']).unwrap_or((&pointed, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len().min(99) as i32);
    let last_place = unit_ns * 10_f64.powi(exponent.parse::<i32>().ok()?.saturating_sub(decimals));
    let may_be_rounded = pointed.contains('E') || pointed.len() == SPREADSHEET_WIDTH;
    let doubt = if may_be_rounded && number != 0.0 { Nanos((last_place / 2.0).min(1e15) as i64) } else { Nanos::ZERO };
    ((number * unit_ns).abs() < 1e16).then(|| ((number * unit_ns).round() as i128, doubt))
}

/// The unit of the column, if its name says that it holds the time.
fn unit_of(name: &str) -> Option<f64> {
    let name = name.to_lowercase();
    let words: Vec<&str> = name.split(|c: char| !c.is_alphabetic()).collect();
    let unit = UNITS.iter().find(|(names, _)| words.iter().any(|word| names.contains(word)));
    let is_time = name.starts_with("time") || name.starts_with("时间") || name.ends_with("seconds");
    is_time.then(|| unit.map_or(1e9, |(_, ns)| *ns))
}

/// The header among the rows `above` the levels, the nearest first, and the place and unit of its times if it has any.
/// A row of units may stand under it.
fn header_in<'a>(mut above: impl Iterator<Item = Vec<&'a str>>) -> (Vec<&'a str>, Option<(usize, f64)>) {
    let timed = |header: &[&str]| header.iter().enumerate().find_map(|(index, name)| Some((index, unit_of(name)?)));
    let [nearest, next] = [above.next(), above.next()].map(Option::unwrap_or_default);
    let unit_under = |(index, _): (usize, f64)| {
        let unit = nearest.get(index)?.trim_matches(|c: char| !c.is_alphabetic()).to_lowercase();
        UNITS.iter().find(|(names, _)| names.contains(&unit.as_str())).map(|(_, ns)| (index, *ns))
    };
    match (timed(&nearest), timed(&next).and_then(unit_under)) {
        (None, Some(column)) => (next, Some(column)),
        (column, _) => (nearest, column),
    }
}

/// What follows `key` and a colon in one of the comments.
fn stated<'a>(head: &'a [String], keys: &[&str]) -> Option<&'a str> {
    head.iter().find_map(|line| {
        let (key, value) = line.split_once(':')?;
        let key = key.trim_start_matches([';', '"', ' ']).to_lowercase();
        keys.iter().any(|known| key.starts_with(known)).then(|| value.trim_matches([',', ';', '"', ' ', '\t']))
    })
}

impl Columns {
    /// `None` unless the first lines hold a header of times or samples, and then rows of numbers.
    pub fn find(mut lines: Lines<'_>) -> Result<Option<Self>, CaptureError> {
        let mut head = Vec::new();
        while head.len() < HEAD + ROWS_TRIED && lines.advance().unwrap_or(false) {
            head.push(lines.decoded().into_owned());
        }
        let mut tries =
            (0..head.len().min(HEAD)).flat_map(|first| [';', '\t', ',', '|'].map(|separator| (first, separator)));
        let single =
            || (0..head.len().min(HEAD)).find_map(|first| Self::beginning_at(&head, first, ',', 1).transpose());
        tries
            .find_map(|(first, separator)| Self::beginning_at(&head, first, separator, 2).transpose())
            .or_else(single)
            .transpose()
    }

    /// If the line with the index `first` is the first row, of at least `fewest` cells.
    fn beginning_at(
        head: &[String],
        first: usize,
        separator: char,
        fewest: usize,
    ) -> Result<Option<Self>, CaptureError> {
        let split = |line| cells(line, separator).collect::<Vec<_>>();
        let is_filled = |row: &Vec<&str>| row.iter().any(|cell| !cell.is_empty());
        let row = split(&head[first]);
        let (preamble, is_number) = (&head[..first], |cell: &&str| time(cell, 1.0).is_some());
        if row.len() < fewest || !row.iter().any(is_number) {
            return Ok(None);
        }
        let rate =
            stated(preamble, &["samplerate", "sample rate", "meta samplerate"]).and_then(|rate| rate.parse().ok());
        let (header, timed) = header_in(preamble.iter().rev().map(|line| split(line)).filter(is_filled));
        // sigrok's own times are rounded period by period, and in some versions are all 0.
        let is_sigrok =
            preamble.iter().any(|line| line.contains("generated by libsigrok ") || line.starts_with("META "));
        let clock = match timed {
            Some((index, unit_ns)) if !is_sigrok && row.get(index).is_some_and(is_number) => {
                Clock::Column { index, unit_ns }
            }
            _ if row.iter().all(is_number) && (is_sigrok || rate.is_some() || header.contains(&"logic")) => Clock::Rows,
            _ => return Ok(None),
        };
        let is_time =
            |place: &usize| timed.is_some_and(|(index, _)| index == *place) || header.get(*place) == Some(&"samples");
        let rows: Vec<Vec<&str>> =
            head[first..].iter().map(|line| split(line)).filter(is_filled).take(ROWS_TRIED).collect();
        let has_levels = |place: &usize| {
            let mut column = rows.iter().filter_map(|row| row.get(*place));
            let is_level = |cell: &str| level(cell).is_some() || is_no_data(cell);
            is_level(row[*place]) && column.all(|cell| cell.is_empty() || is_level(cell))
        };
        let others = || (0..row.len()).filter(|place| !is_time(place));
        let places: Vec<usize> = others().filter(has_levels).collect();
        // The table of a serial monitor has times too, and perhaps a column of ones.
        let has_bytes =
            rows.iter().flatten().any(|cell| cell.len() > 7 && !is_number(cell) && crate::hex::parse(cell).is_ok());
        if has_bytes || (places.is_empty() && !row.iter().all(is_number)) {
            return Ok(None);
        }
        if places.is_empty() {
            let found = others().next().map_or_else(String::new, |place| excerpt(row[place].as_bytes()));
            let line = first + 1;
            return Err(CaptureError::new(
                message!("line {number}", number = line).followed_by(": ", no_level(&found)),
            ));
        }
        let listed: Vec<&str> =
            stated(preamble, &["channels ("]).into_iter().flat_map(|names| names.split(',')).collect();
        let channel = |(index, place): (usize, &usize)| {
            let titled = header.get(*place).filter(|name| header.len() == row.len() && !["", "logic"].contains(name));
            let numbered = format!("D{index}");
            Channel::new(index, titled.or(listed.get(index)).copied().unwrap_or(&numbered))
        };
        let channels = places.iter().enumerate().map(channel).collect::<Result<_, _>>()?;
        Ok(Some(Self { separator, clock, places, channels, rate, first_line: first as u64 + 1 }))
    }

    /// `None` for an empty row or a comment.
    pub fn read(&self, line: &str) -> Result<Option<Sample>, Message> {
        let is_remark = line.starts_with("; ") || line.starts_with("FRAME-") || line.starts_with("META ");
        if is_remark || cells(line, self.separator).all(str::is_empty) {
            return Ok(None);
        }
        let mut sample = Sample { time: None, given: 0, levels: 0 };
        let mut count = 0;
        for (place, cell) in cells(line, self.separator).enumerate() {
            match self.clock {
                Clock::Column { index, unit_ns } if index == place => {
                    let wrong = || message!("`{found}` is not a time", found = excerpt(cell.as_bytes()));
                    sample.time = Some(time(cell, unit_ns).ok_or_else(wrong)?);
                }
                _ if self.places.get(count) == Some(&place) && !cell.is_empty() => {
                    if !is_no_data(cell) {
                        let wrong = || no_level(&excerpt(cell.as_bytes()));
                        sample.levels |= ChannelSet::from(level(cell).ok_or_else(wrong)?) << count;
                        sample.given |= 1 << count;
                    }
                    count += 1;
                }
                _ => {}
            }
        }
        match self.clock {
            _ if count < self.places.len() => {
                Err(message!("the row ends after {count} of {levels} levels", count, levels = self.places.len()))
            }
            Clock::Column { .. } if sample.time.is_none() => Err("the row ends before its time".into()),
            _ => Ok(Some(sample)),
        }
    }
}
