//! A change of the set-up between two parts of a resumed run.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::Verdict;
use crate::message::{Message, message};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SetupChange {
    /// When the run was resumed.
    pub time: Timestamp,
    /// None for what the command line gives.
    pub file: Option<String>,
    pub key: String,
    /// Secrets are masked in both values.
    pub old: Option<String>,
    pub new: Option<String>,
    /// The id of the first case that ran with the new value. None if the suite had none left.
    pub from_case: Option<String>,
    /// The cases that were run again because of it, each with its verdict under the old value.
    pub repeated: BTreeMap<String, Verdict>,
}

impl SetupChange {
    /// What changed, in words.
    pub fn difference(&self) -> Message {
        let key = &self.key;
        let [old, new] = [&self.old, &self.new].map(|value| value.as_ref().map_or("absent".into(), Message::text));
        match &self.file {
            Some(file) => message!("`{key}` of {file} was {old}, and is now {new}", key, file, old, new),
            None => message!("`{key}` was {old}, and is now {new}", key, old, new),
        }
    }

    /// The same with the cases that it bears on, a line each.
    pub fn lines(&self) -> Vec<Message> {
        let difference = self.difference();
        let mut lines = vec![match &self.from_case {
            Some(id) => message!("from the case {id} on, {difference}", id, difference),
            None => message!("after the last case, {difference}", difference),
        }];
        for (id, verdict) in &self.repeated {
            lines.push(message!(
                "the case {id} is run again; under the old value its verdict was {verdict}",
                id,
                verdict
            ));
        }
        lines
    }
}
