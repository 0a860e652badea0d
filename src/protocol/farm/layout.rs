//! The data field of each kind of message, and of each job (tables 6 to 40).

use strum::IntoEnumIterator;

use super::Kind;
use crate::protocol::FieldNames;

/// How a field is written. Numbers are high byte first, in the units of the standard's tables.
#[derive(Clone, Copy)]
pub enum Type {
    /// So many bytes, and the least and the most that they may hold.
    Number(usize, i64, i64),
    /// The same, or all ones for "invalid". A negative least value makes it two's complement.
    Measured(usize, i64, i64),
    /// A byte with one of these values.
    Code(&'static [u8]),
    /// Year from 2000, month, day, hour, minute and second, in Beijing time.
    Time,
    Identifier,
    /// GBK in so many bytes, padded with zeros.
    Text(usize),
    /// All that is left, a character to a byte.
    Rest,
    /// A word that counts the bytes after it.
    CountedBytes,
    /// A word that counts the words after it.
    CountedWords,
    /// Nothing, or a job type and that job's body.
    Job,
}

pub type Layout = &'static [(&'static str, Type)];

const BYTE: Type = Type::Number(1, 0, 0xFF);
const FROM_ONE: Type = Type::Number(2, 1, 0xFFFF);
const WORD: Type = Type::Measured(2, 0, 0xFFFE);
const DWORD: Type = Type::Measured(4, 0, 0xFFFF_FFFE);
const PERCENT: Type = Type::Measured(2, 0, 9_999);
const DILUTION: Type = Type::Measured(2, 5, 999);

const TIME: (&str, Type) = ("time", Type::Time);
const LONGITUDE: (&str, Type) = ("longitude", Type::Measured(4, 0, 180_000_000));
const LATITUDE: (&str, Type) = ("latitude", Type::Measured(4, 0, 90_000_000));
const CAMERA: (&str, Type) = ("camera", Type::Number(1, 1, 0xFF));
const RESULT: (&str, Type) = ("result", Type::Code(&[0, 1]));
const WIDTH: (&str, Type) = ("width", WORD);
const MINUTES: (&str, Type) = ("minutes", WORD);
const DISTANCE: (&str, Type) = ("distance", DWORD);

const REPORT: Layout = &[
    TIME,
    ("status", BYTE),
    LONGITUDE,
    LATITUDE,
    ("speed", Type::Measured(2, 0, 18_518)),
    ("heading", Type::Measured(2, 0, 3_599)),
    ("altitude", Type::Measured(4, -99_999, 99_999)),
    ("satellites", Type::Measured(1, 0, 0xFE)),
    ("hdop", DILUTION),
    ("vdop", DILUTION),
    ("voltage", WORD),
    ("implement_id", Type::Identifier),
    ("job", Type::Job),
];

const PHOTO: Layout = &[
    ("total_size", Type::Number(4, 1, 0xFFFF_FFFF)),
    ("packets", FROM_ONE),
    ("number", FROM_ONE),
    ("part", Type::CountedBytes),
    TIME,
    LONGITUDE,
    LATITUDE,
    CAMERA,
];

const TERMINAL_INFO: Layout = &[
    ("company", Type::Number(2, 0, 0xFFFF)),
    ("service", Type::Code(&[0x52, 0x59])),
    ("software", Type::Text(20)),
    ("model", Type::Text(20)),
];

pub fn of_message(kind: Kind) -> Layout {
    match kind {
        Kind::Register | Kind::Dispatch | Kind::Heartbeat => &[],
        Kind::Iccid => &[("iccid", Type::Text(20))],
        Kind::Report | Kind::CachedReport => REPORT,
        Kind::Photo | Kind::CachedPhoto => PHOTO,
        Kind::PhotoEnd | Kind::CachedPhotoEnd => &[TIME, CAMERA],
        Kind::TerminalInfo => TERMINAL_INFO,
        Kind::RegisterReply => &[RESULT, ("token", Type::Rest)],
        Kind::DispatchReply => &[("address", Type::Rest)],
        Kind::Reply => &[("reply_to", BYTE), RESULT],
        Kind::PhotoReply | Kind::CachedPhotoReply => &[("missing", Type::CountedWords), CAMERA],
    }
}

const PLAIN: Layout = &[WIDTH, MINUTES, DISTANCE];
const TILLAGE: Layout = &[WIDTH, ("depth", Type::Measured(2, -32_768, 32_767)), MINUTES, DISTANCE];
const MAIZE_SOWING: Layout = &[
    WIDTH,
    ("row_spacing", WORD),
    ("plant_spacing", WORD),
    ("area", WORD),
    ("missed", WORD),
    ("doubled", WORD),
    ("missed_rate", PERCENT),
    ("doubled_rate", PERCENT),
    ("seeds", WORD),
    MINUTES,
    DISTANCE,
];
const WHEAT_SOWING: Layout =
    &[WIDTH, ("area", WORD), ("row_spacing", WORD), ("blocked_rows", DWORD), MINUTES, DISTANCE];

/// Table 13. The standard has no table for the body of 46H.
pub const JOBS: &[(u8, &str, Option<Layout>)] = &[
    (0x01, "other", Some(PLAIN)),
    (0x07, "rotary-tillage", Some(TILLAGE)),
    (0x09, "subsoiling", Some(TILLAGE)),
    (0x0A, "deep-ploughing", Some(TILLAGE)),
    (0x0B, "potato-harvest", Some(PLAIN)),
    (0x0E, "rice-transplanting", Some(PLAIN)),
    (0x12, "no-till-sowing", Some(PLAIN)),
    (0x13, "sowing", Some(PLAIN)),
    (0x14, "fertilising-and-sowing", Some(PLAIN)),
    (0x18, "plant-protection", Some(PLAIN)),
    (0x1D, "baling", Some(PLAIN)),
    (0x24, "straw-return", Some(PLAIN)),
    (0x2B, "soybean-harvest", Some(PLAIN)),
    (0x2C, "rapeseed-harvest", Some(PLAIN)),
    (0x2D, "rice-harvest", Some(PLAIN)),
    (0x2E, "wheat-harvest", Some(PLAIN)),
    (0x2F, "maize-harvest", Some(PLAIN)),
    (0x30, "seedling-throwing", Some(PLAIN)),
    (0x33, "peanut-harvest", Some(PLAIN)),
    (0x35, "maize-sowing", Some(MAIZE_SOWING)),
    (0x42, "sweet-potato-harvest", Some(PLAIN)),
    (0x44, "straw-return-and-sowing", Some(PLAIN)),
    (0x45, "wheat-sowing", Some(WHEAT_SOWING)),
    (0x46, "subsoiling-and-preparation", None),
];

pub fn of_job(code: u8) -> Option<Layout> {
    JOBS.iter().find(|(listed, ..)| *listed == code).and_then(|(.., layout)| *layout)
}

/// The names in the body of any message.
pub fn field_names() -> FieldNames {
    let of_jobs = JOBS.iter().filter_map(|(.., layout)| *layout).flatten().map(|(name, _)| *name);
    let job = FieldNames::of(["type", "name", "data"].into_iter().chain(of_jobs));
    FieldNames::of(Kind::iter().flat_map(of_message).map(|(name, _)| *name)).with("job", job)
}
