//! The number of a terminal or an implement (6.6).

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use crate::hex;
use crate::hex::from_digits;
use crate::message::{Message, message};
use crate::protocol::scalars::is_bcd;
use crate::yaml::FileError;

/// Fifteen bytes of BCD, written without the zeros that pad them. It can hold A to F, so that they can be reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(into = "String")]
#[schemars(try_from = "String", inline, extend("type" = ["string", "integer"]))]
pub struct Identifier(pub [u8; 15]);

impl Identifier {
    pub fn is_decimal(self) -> bool {
        is_bcd(&self.0)
    }
}

impl<'de> Deserialize<'de> for Identifier {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(String::deserialize(deserializer)?).map_err(|why| FileError::new(why).relay())
    }
}

impl TryFrom<String> for Identifier {
    type Error = Message;

    fn try_from(text: String) -> Result<Self, Message> {
        let bytes = from_digits(format!("{text:0>30}").as_bytes()).filter(|_| !text.is_empty());
        let bytes = bytes.and_then(|bytes| bytes.try_into().ok());
        bytes.map(Self).ok_or_else(|| {
            message!("`{text}` is not a number of 1 to 30 digits", text = text.escape_debug().to_string())
        })
    }
}

impl From<Identifier> for String {
    fn from(identifier: Identifier) -> Self {
        format!("{:0>1}", hex::compact(&identifier.0).trim_start_matches('0'))
    }
}
