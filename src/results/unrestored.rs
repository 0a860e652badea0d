//! Something on the device that is not known to be as it was found.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::messages::Structures;
use crate::message::Message;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, remote = "Self")]
pub struct Unrestored {
    pub suite: String,
    pub bench: String,
    /// The id of the case that changed it.
    pub case: String,
    /// Where it is on the device, in words.
    #[serde(rename = "where")]
    pub place: Message,
    /// What was there before. A secret is masked.
    pub old_value: Value,
    /// What was last read there, if anything was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub found: Option<Value>,
    /// Why it is not back.
    pub reason: Message,
    /// Only while it is being read.
    #[serde(rename = "messages", skip_serializing)]
    pub structures: Option<Structures>,
}

impl Unrestored {
    /// A value as people read it: whole, since the report may be the only place that has it.
    pub fn shown(value: &Value) -> String {
        match value {
            Value::String(text) => text.clone(),
            Value::Array(items) => items.iter().map(Self::shown).collect::<Vec<_>>().join(", "),
            Value::Object(entries) => {
                let entries = entries.iter().map(|(name, value)| format!("{name}={}", Self::shown(value)));
                entries.collect::<Vec<_>>().join("; ")
            }
            other => other.to_string(),
        }
    }
}
