//! One compiled expression.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt;
use std::sync::{Arc, LazyLock, OnceLock};

use minijinja::{Environment, ErrorKind, Expression, UndefinedBehavior, Value};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer};

use super::budget::Budget;
use super::direct::Direct;
use super::{Scope, filters, growth, metering, roots, values};
use crate::message::{Message, message};
use crate::yaml::{At, FileError, Place};

/// The most operations that one expression may take.
const FUEL: u64 = 1_000_000;
/// The longest expression, in bytes. It also bounds the depth to which the compiler recurses.
const LONGEST: usize = 2_000;

/// It has no loader and no function that reaches outside, so a template can read nothing but its scope.
static ENVIRONMENT: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_fuel(Some(FUEL));
    environment.set_debug(false);
    environment.remove_global("debug");
    filters::add_to(&mut environment);
    growth::add_to(&mut environment);
    metering::add_to(&mut environment);
    environment
});

thread_local! {
    static COLLECTED: RefCell<Option<Vec<Expr>>> = const { RefCell::new(None) };
}

/// Runs `read`, and gives beside its result every expression that it compiled.
pub fn collect_expressions<T>(read: impl FnOnce() -> T) -> (T, Vec<Expr>) {
    let outer = COLLECTED.replace(Some(Vec::new()));
    let result = read();
    (result, COLLECTED.replace(outer).unwrap_or_default())
}

/// Inside [`collect_expressions`], gives the share of them that `read` compiles.
pub fn with_its_expressions<T>(read: impl FnOnce() -> T) -> (T, Arc<[Expr]>) {
    let first = COLLECTED.with_borrow(|collected| collected.iter().map(Vec::len).sum());
    let result = read();
    (result, COLLECTED.with_borrow(|collected| collected.iter().flat_map(|all| &all[first..]).cloned().collect()))
}

/// Whether every expression knows this name.
pub fn is_global(name: &str) -> bool {
    ENVIRONMENT.globals().any(|(global, _)| global == name)
}

struct Compiled {
    source: String,
    code: Expression<'static, 'static>,
    /// Made when it is first needed, since most of a suite's expressions never are.
    direct: OnceLock<Direct>,
    place: Option<Place>,
}

#[derive(Clone)]
pub struct Expr(Arc<Compiled>);

impl Expr {
    pub fn new(source: &str, place: Option<&Place>) -> Result<Self, FileError> {
        if source.len() > LONGEST {
            return Err(FileError::new(message!(
                "an expression is longer than the limit of {longest} bytes",
                longest = LONGEST
            ))
            .at(place));
        }
        let source = source.trim().to_owned();
        let code = metering::metered(&source)
            .and_then(|metered| ENVIRONMENT.compile_expression_owned(metered))
            .map_err(|error| {
                FileError::new(message!("`{source}` is not an expression: {cause}", source, cause = cause(&error)))
                    .at(place)
            })?;
        let expr = Self(Arc::new(Compiled { direct: OnceLock::new(), source, code, place: place.cloned() }));
        COLLECTED.with_borrow_mut(|collected| collected.as_mut().map(|all| all.push(expr.clone())));
        Ok(expr)
    }

    pub fn source(&self) -> &str {
        &self.0.source
    }

    /// Its source, if that is only a name and its attributes.
    pub(super) fn as_path(&self) -> Option<&str> {
        let is_spelt_plainly = self.source().bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte));
        (is_spelt_plainly && self.direct().is_path()).then(|| self.source())
    }

    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// The names that it looks up, with their attributes: `device.address`.
    pub fn names(&self) -> HashSet<String> {
        self.0.code.undeclared_variables(true)
    }

    /// The same without their attributes: `device`.
    pub fn roots(&self) -> impl Iterator<Item = String> + use<> {
        roots::roots(self.source()).into_iter()
    }

    pub fn error(&self, cause: impl Into<Message>) -> FileError {
        FileError::new(message!("in `{source}`: {cause}", source = self.0.source, cause = cause.into()))
            .at(self.place())
    }

    fn direct(&self) -> &Direct {
        self.0.direct.get_or_init(|| Direct::new(self.source()))
    }

    fn evaluated(&self, scope: &Scope) -> Result<Value, FileError> {
        let _budget = Budget::open();
        self.0.code.eval(scope.root()).map_err(|error| {
            metering::forget_factors();
            self.error(cause(&error))
        })
    }

    pub fn value(&self, scope: &Scope) -> Result<Value, FileError> {
        let value = match self.direct().value(scope) {
            Some(value) => value,
            None => self.evaluated(scope)?,
        };
        if value.is_undefined() {
            return Err(self.error(UNDEFINED));
        }
        values::check_text(value.as_str().unwrap_or_default()).map_err(|cause| self.error(cause))?;
        Ok(value)
    }

    pub fn holds(&self, scope: &Scope) -> Result<bool, FileError> {
        self.direct().holds(scope).map_or_else(|| self.value(scope).map(|value| value.is_true()), Ok)
    }
}

const UNDEFINED: &str = "a name, key or field is not defined";

fn cause(error: &minijinja::Error) -> Message {
    if let Some(refusal) = std::error::Error::source(error).and_then(|source| source.downcast_ref::<Message>()) {
        return refusal.clone();
    }
    match (error.kind(), error.detail()) {
        (ErrorKind::OutOfFuel, _) => message!("it takes more than the limit of {fuel} operations", fuel = FUEL),
        (ErrorKind::UndefinedError, None) => UNDEFINED.into(),
        (ErrorKind::InvalidOperation | ErrorKind::SyntaxError, Some(detail)) => Message::text(detail),
        (kind, Some(detail)) => Message::text(format!("{kind}: {detail}")),
        (kind, None) => Message::text(kind),
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.source())
    }
}

impl<'de> Deserialize<'de> for Expr {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = At::<String>::deserialize(deserializer)?;
        let bare = text.trim().strip_prefix("{{").and_then(|rest| rest.strip_suffix("}}")).unwrap_or(&text);
        Self::new(bare, text.place.as_ref()).map_err(FileError::relay)
    }
}

impl JsonSchema for Expr {
    fn schema_name() -> Cow<'static, str> {
        "Expression".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "boolean", "number"], "description": "An expression, with or without {{ }}"})
    }
}
