//! Times in BCD (7.3.3.3.2).

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use crate::hex::{self, Hex};
use crate::message::{Message, message};
use crate::protocol::Problem;
use crate::protocol::scalars::is_bcd;

/// YYMMDDHHmm, with or without SS, as sent: it need not be a time that exists.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Stamp(pub Hex);

impl Stamp {
    pub fn of(time: DateTime) -> Self {
        let year = time.year().rem_euclid(100) as i8;
        let parts = [year, time.month(), time.day(), time.hour(), time.minute(), time.second()];
        Self(Hex(parts.iter().map(|part| (part / 10) as u8 * 16 + (part % 10) as u8).collect()))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0.0
    }

    /// The time, taken to be in this century, if there is such a one.
    pub fn time(&self) -> Option<DateTime> {
        let digits = Some(self.bytes()).filter(|bytes| is_bcd(bytes))?;
        let parts: Vec<i8> = digits.iter().map(|byte| ((byte >> 4) * 10 + (byte & 15)) as i8).collect();
        let ([year, month, day, hour, minute], second) = parts.split_first_chunk()?;
        let second = second.first().copied().unwrap_or(0);
        DateTime::new(2000 + i16::from(*year), *month, *day, *hour, *minute, second, 0).ok()
    }

    pub(super) fn problem(&self, what: &'static str) -> Option<Problem> {
        let message = || {
            message!(
                "{what} is {digits}, which is no date and time in BCD",
                what = Message::phrase(what),
                digits = hex::compact(self.bytes())
            )
        };
        self.time().is_none().then(|| Problem::deviation("time", message()))
    }
}
