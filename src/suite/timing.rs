//! The parts of a step that speak of time.

use schemars::JsonSchema;
use serde::Deserialize;

use super::Pattern;
use crate::template::{Dyn, Expr};
use crate::time::Span;
use crate::yaml::{At, Short};

/// The times that conform.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct WindowSpec {
    pub min: Dyn<Option<Span>>,
    pub max: Dyn<Option<Span>>,
    /// Widens both limits.
    pub tolerance: Dyn<Option<Span>>,
    /// A saved event to count from, instead of the previous one.
    pub since: Option<Expr>,
    /// What reports call the measurement.
    pub name: Dyn<Option<String>>,
}

impl WindowSpec {
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let limits = [&self.min, &self.max, &self.tolerance].into_iter().flat_map(Dyn::expressions);
        limits.chain(&self.since).chain(self.name.expressions())
    }

    pub fn has_max(&self) -> bool {
        !matches!(self.max, Dyn::Fixed(None))
    }
}

/// When we transmit.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Placement {
    pub min: Dyn<Option<Span>>,
    pub max: Dyn<Option<Span>>,
    pub aim: Dyn<Option<Span>>,
    pub since: Option<Expr>,
}

/// Silence inside a frame that we send.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Pause {
    /// The byte that follows it, from 0, or from the end if negative.
    pub at: i64,
    pub min: Option<Span>,
    pub max: Option<Span>,
    pub aim: Option<Span>,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct SendBreak {
    pub min: Dyn<Option<Span>>,
    pub max: Dyn<Option<Span>>,
    pub aim: Dyn<Option<Span>>,
    pub after: Option<Short<Placement>>,
    pub link: Dyn<Option<String>>,
    pub save: Option<String>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Silence {
    #[serde(rename = "for")]
    pub length: Dyn<Span>,
    pub since: Option<Expr>,
    /// Only frames that fit this break the silence.
    #[serde(rename = "match")]
    pub pattern: Option<At<Pattern>>,
    #[serde(default)]
    pub link: Dyn<Option<String>>,
    #[serde(default)]
    pub connection: Dyn<Option<String>>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Wait {
    #[serde(rename = "for")]
    pub length: Dyn<Span>,
    pub since: Option<Expr>,
    /// Drops whatever has come and was not served.
    #[serde(default)]
    pub discard: bool,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Measure {
    pub name: Dyn<String>,
    pub from: Expr,
    pub to: Expr,
    #[serde(default)]
    pub min: Dyn<Option<Span>>,
    #[serde(default)]
    pub max: Dyn<Option<Span>>,
    #[serde(default)]
    pub tolerance: Dyn<Option<Span>>,
}
