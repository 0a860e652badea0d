//! The step that says what a case is about to change, and how it is put back.

use schemars::JsonSchema;
use serde::Deserialize;

use super::step::Names;
use crate::template::{Dyn, Template};

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Keep {
    /// Where it is on the device, in words.
    #[serde(rename = "where")]
    pub place: Template,
    /// What is there now. Without it, `read` is run.
    pub value: Option<Template>,
    /// The fragment that saves what is there as `found`.
    #[serde(default)]
    pub read: Dyn<Option<String>>,
    /// The fragment that writes `kept` there. If it ends in `skip`, this run does not try it again.
    #[serde(default)]
    pub write: Dyn<Option<String>>,
    /// The names of the case that the two fragments need.
    #[serde(default)]
    pub with: Names,
    /// Whether reports leave the value out.
    #[serde(default)]
    pub secret: Dyn<bool>,
}
