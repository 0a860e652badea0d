//! How a suite says which frames belong together, and what its rules remember of a connection.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer};

use super::{Names, Pattern};
use crate::template::{Dyn, Expr};
use crate::time::Span;
use crate::yaml::{self, At, FileError, Node};

/// One kind of request, and its answer.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ExchangeSpec {
    /// The roles that ask. Without any, the one that speaks first.
    pub asker: Vec<At<String>>,
    /// Which of the asker's frames are such requests. Without it, all are.
    pub request: Option<Pattern>,
    /// Which of the other side's frames are such answers. Without it, all are.
    pub answer: Option<Pattern>,
    /// The fields by which an answer finds its request.
    pub key: At<Dyn<Vec<String>>>,
    /// Over `request` and `frame`: whether the frame could answer the request, where the key leaves that open.
    pub fits: Option<Expr>,
    /// Whether several requests may wait for their answers at once.
    pub overlap: Dyn<bool>,
    /// Over `request`: whether it calls for an answer from the station that it names.
    pub due: Option<Expr>,
    /// Which answers refuse their request.
    pub refusal: Option<Pattern>,
    /// After how long a request counts as unanswered.
    pub timeout: At<Dyn<Option<Span>>>,
    /// The field that names the station.
    pub station: Option<At<String>>,
}

impl ExchangeSpec {
    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        [&self.request, &self.answer, &self.refusal].into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Sender {
    Device,
    /// The other end: we, or in a capture whoever talks to the device.
    Peer,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum BuiltInSession {
    Sdi12,
}

/// The header's key `session`.
#[derive(Debug)]
pub enum SessionKey {
    BuiltIn(BuiltInSession),
    Entries(Vec<SessionSpec>),
}

impl SessionKey {
    pub fn entries(&self) -> &[SessionSpec] {
        match self {
            Self::BuiltIn(_) => &[],
            Self::Entries(entries) => entries,
        }
    }
}

impl<'de> Deserialize<'de> for SessionKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let node = Node::deserialize(deserializer)?;
        let key = match node.as_text() {
            Some(_) => yaml::from_node(&node).map(Self::BuiltIn),
            None => yaml::from_node(&node).map(Self::Entries),
        };
        key.map_err(FileError::relay)
    }
}

impl JsonSchema for SessionKey {
    fn schema_name() -> Cow<'static, str> {
        "Session".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [generator.subschema_for::<BuiltInSession>(), generator.subschema_for::<Vec<SessionSpec>>()]})
    }
}

/// What some events of a connection leave in `session`.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SessionSpec {
    /// Without it, the events of both ends.
    pub from: Option<Sender>,
    /// Without it, every sound frame.
    #[serde(rename = "match", default)]
    pub pattern: Pattern,
    pub when: Option<Expr>,
    /// Takes over names from an earlier connection, before anything is saved.
    pub carry: Option<Carry>,
    #[serde(default)]
    pub save: Names,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Carry {
    /// Who is on the connection, such as a client's id. The names come from the last connection that had this value.
    pub by: Expr,
    pub names: Vec<String>,
}

/// Frames that the protocol can read, and that the suite is not about.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct OutOfScope {
    #[serde(rename = "match")]
    pub pattern: Pattern,
    /// What they are.
    pub summary: Dyn<String>,
}
