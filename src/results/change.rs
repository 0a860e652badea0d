//! A change of the set-up between two parts of a resumed run.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::Verdict;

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
    pub fn difference(&self) -> String {
        let key = &self.key;
        let old = self.old.as_deref().unwrap_or("absent");
        let new = self.new.as_deref().unwrap_or("absent");
        match &self.file {
            Some(file) => format!("`{key}` of {file} was {old}, and is now {new}"),
            None => format!("`{key}` was {old}, and is now {new}"),
        }
    }

    /// The same with the cases that it bears on, a line each.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![match &self.from_case {
            Some(id) => format!("from the case {id} on, {}", self.difference()),
            None => format!("after the last case, {}", self.difference()),
        }];
        for (id, verdict) in &self.repeated {
            lines.push(format!("the case {id} is run again; under the old value its verdict was {verdict}"));
        }
        lines
    }
}
