//! A sensor's address (4.3).

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use crate::message::{Message, message};
use crate::yaml::FileError;

/// One of 0-9, A-Z and a-z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(into = "String")]
#[schemars(try_from = "String", inline, extend("type" = ["string", "integer"]))]
pub struct Address(u8);

impl Address {
    /// Stands for the address of whichever sensor hears it (4.4.3).
    pub const WILDCARD: u8 = b'?';

    pub fn new(byte: u8) -> Option<Self> {
        byte.is_ascii_alphanumeric().then_some(Self(byte))
    }

    pub fn byte(self) -> u8 {
        self.0
    }

    /// Another address, among those that every device supports.
    pub fn neighbour(self) -> Self {
        Self(if self.0 == b'1' { b'2' } else { b'1' })
    }
}

/// The address that a sensor leaves the factory with.
impl Default for Address {
    fn default() -> Self {
        Self(b'0')
    }
}

impl<'de> Deserialize<'de> for Address {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(String::deserialize(deserializer)?).map_err(|why| FileError::new(why).relay())
    }
}

impl TryFrom<String> for Address {
    type Error = Message;

    fn try_from(text: String) -> Result<Self, Message> {
        let address = <[u8; 1]>::try_from(text.as_bytes()).ok().and_then(|[byte]| Self::new(byte));
        address.ok_or_else(|| {
            message!(
                "`{text}` is not an SDI-12 address: write one of 0-9, A-Z or a-z",
                text = text.escape_debug().to_string()
            )
        })
    }
}

impl From<Address> for String {
    fn from(address: Address) -> Self {
        address.to_string()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        char::from(self.0).fmt(f)
    }
}
