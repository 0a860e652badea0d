//! What a suite passes to `protocol.NAME(..)`.

use serde::de::DeserializeOwned;
use serde_json::Value;

use super::CodecError;
use crate::yaml;

/// The calculation's name, and its arguments.
pub struct Arguments<'a>(pub &'a str, pub &'a [Value]);

impl Arguments<'_> {
    pub fn get<T: DeserializeOwned>(&self, index: usize) -> Result<T, CodecError> {
        let wrong = |why: String| CodecError(format!("argument {} of protocol.{}: {why}", index + 1, self.0));
        let argument = self.1.get(index).ok_or_else(|| wrong("it is missing".into()))?;
        yaml::from_json(argument).map_err(|error| wrong(error.to_string()))
    }
}
