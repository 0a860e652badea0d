//! Annexes A, E, F and H, read from the files beside this one.

use std::sync::LazyLock;

use serde::Deserialize;

use crate::hex::Hex;
use crate::protocol::tsv::rows;

/// The function codes that have a part in the link's own rules.
pub mod function {
    pub const KEEP_ALIVE: u8 = 0x2F;
    pub const TEST_REPORT: u8 = 0x30;
    pub const TIMED_REPORT: u8 = 0x32;
    pub const PICTURE: u8 = 0x36;
    pub const REAL_TIME: u8 = 0x37;
    pub const WRITE_CONFIGURATION: u8 = 0x40;
    pub const READ_CONFIGURATION: u8 = 0x41;
    pub const VERSION: u8 = 0x45;
    pub const FACTORY_RESET: u8 = 0x48;
    pub const CHANGE_PASSWORD: u8 = 0x49;
    pub const SET_CLOCK: u8 = 0x4A;
    pub const READ_CLOCK: u8 = 0x51;
    pub const DOUBLE_COMMAND: u8 = 0x53;
    pub const SETPOINT: u8 = 0x54;
    pub const FIRST_USER_DEFINED: u8 = 0xE0;
}

/// The parameters of table F.1 that change how a station is reached.
pub mod parameter {
    pub const STATION: u8 = 0x02;
    pub const PASSWORD: u8 = 0x03;
}

/// How the data after an identifier are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    /// BCD with a sign and a decimal point (7.3.2.3.4).
    Number,
    Time,
    Station,
    /// All that is left of the body.
    Rest,
    Picture,
    /// Tenths of a millimetre, a byte each.
    Rain,
    /// Centimetres, two bytes each.
    Levels,
    Step,
    Bytes,
    Text,
    Centres,
    Channel,
    WorkMode,
    /// Table F.2.
    Relay,
    /// Not defined here: bytes, which may happen to be a number.
    Free,
}

/// A row of table E.1 or F.1.
#[derive(Debug, Deserialize)]
pub struct Entry {
    pub id: Hex,
    pub code: String,
    pub form: Form,
    /// The number of bytes, where it is fixed.
    pub size: Option<u8>,
    /// The longest definition, N(digits, decimals).
    pub digits: Option<u8>,
    pub decimals: Option<u8>,
    pub unit: Option<String>,
    pub name: String,
    pub name_zh: String,
}

/// What a body holds in one direction. The standard gives no body for `Open`, `Series`, `Period`, `Opaque` and the settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    /// Serial number and time, and no more.
    Bare,
    Address,
    /// Table 13.
    Report,
    Version,
    Parameters,
    ParameterIds,
    ElementIds,
    /// Operating parameters, which other parts of the standard define.
    Settings,
    SettingIds,
    /// As `Open`, but a time step is followed by identifiers and then their data (SL 651-2014, tables 30 and 45).
    Series,
    /// Two hours, a time step and identifiers (SL 651-2014, table 44).
    Period,
    /// Elements, if all of them can be read.
    Open,
    /// An address at most, then bytes.
    Opaque,
    Single,
    Double,
    Setpoint,
}

impl Layout {
    pub fn is_control(self) -> bool {
        matches!(self, Self::Single | Self::Double | Self::Setpoint)
    }

    /// Whether an identifier of this form stands without data, as in a question.
    pub fn omits_data(self, form: Form) -> bool {
        match self {
            Self::ParameterIds | Self::ElementIds | Self::SettingIds => form != Form::Station,
            Self::Period => form != Form::Step,
            _ => false,
        }
    }

    /// Whether the standard says enough of the body to find fault with it.
    pub fn is_specified(self) -> bool {
        !matches!(
            self,
            Self::Settings
                | Self::SettingIds
                | Self::ElementIds
                | Self::Series
                | Self::Period
                | Self::Open
                | Self::Opaque
        )
    }

    /// The identifiers that have a meaning here: the function code says which table applies (table 12).
    pub fn entries(self) -> impl Iterator<Item = &'static Entry> {
        let (own, shared): (&[Entry], &[Entry]) = match self {
            Self::Parameters | Self::ParameterIds => (&PARAMETERS, &ELEMENTS),
            Self::Settings | Self::SettingIds | Self::Opaque => (&[], &ELEMENTS),
            _ => (&ELEMENTS, &[]),
        };
        own.iter().chain(shared.iter().filter(|entry| matches!(entry.form, Form::Station | Form::Time)))
    }
}

/// A row of table H.1.
#[derive(Debug, Deserialize)]
pub struct Function {
    pub id: Hex,
    pub up: Layout,
    pub down: Layout,
    pub name: String,
    pub name_zh: String,
}

/// A row of table A.1.
#[derive(Debug, Deserialize)]
pub struct Class {
    pub code: char,
    pub name: String,
    pub name_zh: String,
}

pub static ELEMENTS: LazyLock<Vec<Entry>> = LazyLock::new(|| rows(include_str!("tables/elements.tsv")));
pub static PARAMETERS: LazyLock<Vec<Entry>> = LazyLock::new(|| rows(include_str!("tables/parameters.tsv")));
pub static FUNCTIONS: LazyLock<Vec<Function>> = LazyLock::new(|| rows(include_str!("tables/functions.tsv")));
pub static CLASSES: LazyLock<Vec<Class>> = LazyLock::new(|| rows(include_str!("tables/classes.tsv")));

pub fn find_function(code: u8) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.id.0 == [code])
}

/// The most decimals of the element of annex E with this ASCII identifier, if it is a number.
pub fn decimals_of(code: &str) -> Option<u8> {
    let entry = ELEMENTS.iter().find(|entry| entry.code == code && entry.form == Form::Number)?;
    Some(entry.decimals.unwrap_or(0))
}

pub fn find_class(code: char) -> Option<&'static Class> {
    CLASSES.iter().find(|class| class.code == code)
}
