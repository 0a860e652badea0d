//! A simulator as a suite declares it.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer};

use super::step::Names;
use super::{Assertion, Handler, Steps};
use crate::template::Dyn;
use crate::time::Span;
use crate::yaml::{self, At, FileError, Node, Short};

/// The header's key `simulator`.
#[derive(Debug)]
pub enum SimulatorKey {
    BuiltIn(String),
    Declared(Box<SimulatorSpec>),
}

impl<'de> Deserialize<'de> for SimulatorKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let node = Node::deserialize(deserializer)?;
        match node.as_text() {
            Some(name) => Ok(Self::BuiltIn(name.to_owned())),
            None => yaml::from_node(&node).map(Self::Declared).map_err(FileError::relay),
        }
    }
}

impl JsonSchema for SimulatorKey {
    fn schema_name() -> Cow<'static, str> {
        "Simulator".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [{"type": "string"}, generator.subschema_for::<SimulatorSpec>()]})
    }
}

pub type Scripts = IndexMap<String, Arc<Steps>>;

/// What each connection has for itself.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ConnectionSpec {
    /// Name to first value.
    pub state: Names,
    /// Name to the steps that run when it is due.
    pub timers: Scripts,
}

/// What a simulator and its faults have in common.
#[derive(Clone, Copy)]
pub struct Behaviour<'a> {
    pub vars: &'a Names,
    pub state: &'a Names,
    pub connection: &'a ConnectionSpec,
    pub frame_timeout: Option<&'a Dyn<Span>>,
    pub start: Option<&'a Arc<Steps>>,
    pub fragments: &'a Scripts,
    pub serve: &'a [Arc<Handler>],
    pub timers: &'a Scripts,
    pub actions: &'a Scripts,
}

/// Declares a struct that has the keys of a behaviour after its own. Serde's `flatten` would lose places and spellings.
macro_rules! with_behaviour_keys {
    ($(#[$about:meta])* $name:ident { $($own:tt)* }) => {
        $(#[$about])*
        #[derive(Debug, Default, Deserialize, JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $($own)*
            /// Name to value, worked out in order when the device is switched on.
            vars: Names,
            /// Name to first value. What is saved under these names lasts.
            state: Names,
            connection: ConnectionSpec,
            /// The silence that ends an unfinished frame.
            frame_timeout: Option<Dyn<Span>>,
            /// Run when the device is switched on.
            start: Option<Arc<Steps>>,
            fragments: Scripts,
            /// The last handler that fits a frame takes it.
            serve: Vec<Arc<Handler>>,
            /// Name to the steps that run when it is due.
            timers: Scripts,
            /// Name to the steps that a suite's `action` runs.
            actions: Scripts,
        }

        impl $name {
            pub fn behaviour(&self) -> Behaviour<'_> {
                let Self { vars, state, connection, fragments, serve, timers, actions, .. } = self;
                let frame_timeout = self.frame_timeout.as_ref();
                let start = self.start.as_ref();
                Behaviour { vars, state, connection, frame_timeout, start, fragments, serve, timers, actions }
            }
        }
    };
}

with_behaviour_keys! {
    /// A kind of device. The suite's `device` has the keys of its device file.
    SimulatorSpec {
        /// What every device file must make true.
        pub requires: Vec<Short<Assertion>>,
        /// Name to value: what the device keeps, which every case must leave as it was.
        pub stored: Names,
        pub faults: IndexMap<String, At<FaultSpec>>,
    }
}

with_behaviour_keys! {
    /// A way to misbehave: what it names takes the place of the simulator's own.
    FaultSpec {
        pub summary: String,
        /// Keys of the device file, for the simulator alone.
        pub device: IndexMap<String, Node>,
    }
}

impl SimulatorSpec {
    /// Its own, and that of each fault.
    pub fn behaviours(&self) -> impl Iterator<Item = Behaviour<'_>> {
        [self.behaviour()].into_iter().chain(self.faults.values().map(|fault| fault.behaviour()))
    }
}

impl<'a> Behaviour<'a> {
    pub fn scripts(self) -> impl Iterator<Item = &'a Steps> {
        let named = [self.fragments, self.timers, &self.connection.timers, self.actions];
        let scripts = named.into_iter().flat_map(Scripts::values).chain(self.start).map(Arc::as_ref);
        scripts.chain(self.serve.iter().map(|handler| &handler.steps))
    }
}

/// A step that only a simulator has.
#[derive(Clone, Debug)]
pub enum DeviceOp {
    Timer(Box<SetTimer>),
    Hang,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SetTimer {
    pub name: String,
    /// Sets it, anew if it is running.
    pub after: Option<Dyn<Span>>,
    /// Stops it.
    #[serde(default)]
    pub off: bool,
}
