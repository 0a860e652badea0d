//! The steps that choose, count, serve and connect.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer};

use super::{Expect, Pattern, Silence, Steps, WindowSpec};
use crate::message::{Message, message};
use crate::results::SkipCause;
use crate::template::{Dyn, Expr, Scope, Template, Value};
use crate::time::Span;
use crate::yaml::{At, FileError, Node, Short};

/// The most entries that a `for_each` may have.
const MOST_ITEMS: usize = 100_000;

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Assertion {
    pub that: Expr,
    /// What it means if the expression is false.
    pub message: Option<Template>,
}

impl Assertion {
    /// Why it does not hold, if it does not.
    pub fn objection(&self, scope: &Scope) -> Result<Option<Message>, FileError> {
        if self.that.holds(scope)? {
            return Ok(None);
        }
        let plain = || Ok(message!("`{source}` does not hold", source = self.that.source()));
        self.message.as_ref().map_or_else(plain, |message| message.message(scope)).map(Some)
    }
}

/// A list, or an expression that gives one.
#[derive(Clone, Debug)]
pub struct Items(At<Template>);

impl Items {
    pub fn get(&self, scope: &Scope) -> Result<Vec<Value>, FileError> {
        let list = self.0.value.value(scope)?;
        let items = list.try_iter().ok().filter(|_| list.as_str().is_none());
        let items: Vec<Value> =
            items.ok_or_else(|| self.0.error("`for_each` takes a list"))?.take(MOST_ITEMS + 1).collect();
        if items.len() > MOST_ITEMS {
            return Err(self
                .0
                .error(message!("`for_each` has more than the limit of {limit} entries", limit = MOST_ITEMS)));
        }
        Ok(items)
    }
}

impl<'de> Deserialize<'de> for Items {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let node = Node::deserialize(deserializer)?;
        let value = match node.as_text() {
            Some(bare) if !bare.contains("{{") => Expr::new(bare, node.place.as_ref()).map(Template::Whole),
            _ => Template::new(&node),
        };
        Ok(Self(At { value: value.map_err(FileError::relay)?, place: node.place }))
    }
}

impl JsonSchema for Items {
    fn schema_name() -> Cow<'static, str> {
        "Items".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["array", "string"], "description": "A list, or an expression that gives one"})
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Skip {
    pub reason: Template,
    #[serde(default)]
    pub cause: SkipCause,
}

/// One way in which a `one_of` may go.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Branch {
    pub expect: Option<Expect>,
    pub silence: Option<Short<Silence>>,
    pub then: Steps,
    pub when: Option<Expr>,
}

/// An answer to routine traffic.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Handler {
    pub name: Option<String>,
    pub link: Dyn<Option<String>>,
    #[serde(rename = "match")]
    pub pattern: Pattern,
    pub steps: Steps,
    /// Removes the handler of this name.
    pub off: bool,
}

impl Handler {
    /// Takes its place among the handlers in force, of which the last is asked first.
    pub fn join<'a>(&'a self, in_force: &mut Vec<&'a Self>) {
        in_force.retain(|other| !std::ptr::eq(*other, self) && (self.name.is_none() || other.name != self.name));
        if !self.off {
            in_force.push(self);
        }
    }
}

/// What a repeat has in common with the first transmission.
pub enum Same {
    Bytes,
    Fields(Vec<String>),
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Count {
    exactly: Option<u32>,
    min: Option<u32>,
    max: Option<u32>,
}

impl Count {
    pub fn range(&self) -> std::ops::RangeInclusive<u32> {
        self.exactly.or(self.min).unwrap_or(0)..=self.exactly.or(self.max).unwrap_or(u32::MAX)
    }
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Retries {
    /// The first transmission.
    pub of: Option<Expr>,
    #[serde(rename = "match")]
    pub pattern: Option<Pattern>,
    /// `bytes`, `none`, or the fields that a repeat must keep.
    same: Dyn<Vec<String>>,
    /// The number of repeats.
    pub count: Dyn<Option<Short<Count>>>,
    pub interval: Option<At<WindowSpec>>,
    /// The silence that ends the count.
    pub quiet: Dyn<Option<Span>>,
    /// Run after every transmission.
    pub answer: Steps,
    pub save: Option<String>,
}

impl Retries {
    pub fn same(&self, scope: &Scope) -> Result<Same, FileError> {
        let names = self.same.get(scope)?;
        Ok(match names.first().map(|name| name.to_ascii_lowercase()).as_deref() {
            None | Some("bytes") => Same::Bytes,
            Some("none") => Same::Fields(Vec::new()),
            Some(_) => Same::Fields(names),
        })
    }
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Connect {
    pub link: Dyn<Option<String>>,
    /// A name for it.
    pub connection: Dyn<Option<String>>,
    pub new: bool,
    /// Another port of the same host.
    pub port: Dyn<Option<u16>>,
    pub timeout: Dyn<Option<Span>>,
    pub optional: bool,
    pub save: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Disconnect {
    pub link: Dyn<Option<String>>,
    pub connection: Dyn<Option<String>>,
    /// For how long new connections are closed at once.
    pub refuse: Dyn<Option<Span>>,
    pub save: Option<String>,
}
