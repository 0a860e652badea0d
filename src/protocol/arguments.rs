//! What a suite passes to `protocol.NAME(..)`.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::CodecError;
use crate::message::{Message, message};
use crate::yaml;

/// The calculation's name, and its arguments.
pub struct Arguments<'a>(pub &'a str, pub &'a [Value]);

impl Arguments<'_> {
    pub fn get<T: DeserializeOwned>(&self, index: usize) -> Result<T, CodecError> {
        let wrong = |why: Message| {
            CodecError(message!("argument {number} of protocol.{name}: {why}", number = index + 1, name = self.0, why))
        };
        let argument = self.1.get(index).ok_or_else(|| wrong("it is missing".into()))?;
        yaml::from_json(argument).map_err(|error| wrong(error.into()))
    }
}
