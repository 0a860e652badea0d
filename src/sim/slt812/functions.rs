//! The function codes that a device file claims.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use crate::message::{Message, message};
use crate::protocol::slt812::function::{FIRST_USER_DEFINED, KEEP_ALIVE, SETPOINT};
use crate::yaml::FileError;

/// Codes of annex H, like `0x32` or `32H`. Bare numbers are decimal, unless one of them is a code only in hex.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(with = "Vec<serde_json::Value>")]
pub struct Functions(pub Vec<u8>);

fn code(text: &str, bare_radix: u32) -> Result<u8, Message> {
    let marked = text.strip_prefix("0x").or(text.strip_prefix("0X")).or(text.strip_suffix(['H', 'h']));
    let code = u8::from_str_radix(marked.unwrap_or(text), if marked.is_some() { 16 } else { bare_radix }).ok();
    code.filter(|code| matches!(*code, KEEP_ALIVE..=0x3A | 0x40..=SETPOINT | FIRST_USER_DEFINED..))
        .ok_or_else(|| message!("`{text}` is no function code of annex H: write them like 0x32", text))
}

impl<'de> Deserialize<'de> for Functions {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(Vec::<String>::deserialize(deserializer)?).map_err(|why| FileError::new(why).relay())
    }
}

impl TryFrom<Vec<String>> for Functions {
    type Error = Message;

    fn try_from(texts: Vec<String>) -> Result<Self, Message> {
        let read = |radix| texts.iter().map(|text| code(text, radix)).collect::<Result<_, _>>();
        read(10).or_else(|_| read(16)).map(Self)
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;

    fn read(list: &str) -> Result<Vec<u8>, Message> {
        Functions::try_from(list.split(' ').map(str::to_owned).collect::<Vec<_>>()).map(|functions| functions.0)
    }

    #[rstest]
    fn every_spelling_gives_the_same_codes(#[values("0x32 0x51", "32H 51h", "50 81", "32 51")] list: &str) {
        assert_eq!(read(list).unwrap(), [0x32, 0x51]);
    }

    #[test]
    fn a_reserved_code_is_named() {
        assert!(read("0x32 0x3B").unwrap_err().contains("`0x3B`"));
    }
}
