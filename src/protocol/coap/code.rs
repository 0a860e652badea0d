//! Method and response codes (RFC 7252, 12.1).

use serde::{Deserialize, Deserializer, Serialize};

use crate::message::{Message, message};
use crate::yaml::FileError;

/// Written by its name if it has one, and else as class and detail, like `2.31`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(into = "String")]
pub struct Code(pub u8);

const NAMES: &[(Code, &str)] = &[
    (Code::EMPTY, "empty"),
    (Code::new(0, 1), "get"),
    (Code::POST, "post"),
    (Code::new(0, 3), "put"),
    (Code::DELETE, "delete"),
    (Code::CREATED, "created"),
    (Code::new(2, 2), "deleted"),
    (Code::new(2, 3), "valid"),
    (Code::new(2, 4), "changed"),
    (Code::new(2, 5), "content"),
    (Code::new(4, 0), "bad-request"),
    (Code::new(4, 1), "unauthorized"),
    (Code::new(4, 2), "bad-option"),
    (Code::new(4, 3), "forbidden"),
    (Code::NOT_FOUND, "not-found"),
    (Code::new(4, 5), "method-not-allowed"),
    (Code::new(4, 6), "not-acceptable"),
    (Code::new(4, 12), "precondition-failed"),
    (Code::new(4, 13), "request-entity-too-large"),
    (Code::new(4, 15), "unsupported-content-format"),
    (Code::new(5, 0), "internal-server-error"),
    (Code::new(5, 1), "not-implemented"),
    (Code::new(5, 2), "bad-gateway"),
    (Code::new(5, 3), "service-unavailable"),
    (Code::new(5, 4), "gateway-timeout"),
    (Code::new(5, 5), "proxying-not-supported"),
];

impl Code {
    pub const EMPTY: Self = Self(0);
    pub const POST: Self = Self::new(0, 2);
    pub const DELETE: Self = Self::new(0, 4);
    pub const CREATED: Self = Self::new(2, 1);
    pub const NOT_FOUND: Self = Self::new(4, 4);

    const fn new(class: u8, detail: u8) -> Self {
        Self(class << 5 | detail)
    }

    pub fn is_request(self) -> bool {
        self != Self::EMPTY && self.0 >> 5 == 0
    }

    pub fn is_response(self) -> bool {
        matches!(self.0 >> 5, 2..=5)
    }
}

impl From<Code> for String {
    fn from(code: Code) -> Self {
        let name = NAMES.iter().find(|(known, _)| *known == code);
        name.map_or_else(|| format!("{}.{:02}", code.0 >> 5, code.0 & 31), |(_, name)| (*name).to_owned())
    }
}

impl<'de> Deserialize<'de> for Code {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(String::deserialize(deserializer)?).map_err(|why| FileError::new(why).relay())
    }
}

impl TryFrom<String> for Code {
    type Error = Message;

    fn try_from(text: String) -> Result<Self, Message> {
        let named = NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(&text)).map(|(code, _)| *code);
        let numbered = text.split_once('.').and_then(|(class, detail)| match (class.parse(), detail.parse()) {
            (Ok(class @ 0..8), Ok(number @ 0..32)) if detail.len() == 2 => Some(Self::new(class, number)),
            _ => None,
        });
        named
            .or(numbered)
            .ok_or_else(|| message!("`{text}` is no code: write a name like `post`, or digits like 2.04", text))
    }
}
