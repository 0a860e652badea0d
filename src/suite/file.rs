//! The top level of a suite file.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::step::Names;
use super::{Case, ExchangeSpec, Handler, OutOfScope, Pattern, Rule, SessionKey, SimulatorKey, SimulatorSpec, Steps};
use crate::language::Translations;
use crate::protocol::raw::FrameSpec;
use crate::template::{Dyn, Expr};
use crate::time::Span;
use crate::yaml::{At, FormatVersion, Node, Short};

/// What a standard demands of a device.
#[derive(Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "wirecheck suite")]
pub struct SuiteFile {
    pub format: Option<FormatVersion>,
    /// Its name. A file without one is only for others to include.
    pub suite: Option<At<String>>,
    pub title: Option<String>,
    pub title_zh: Option<String>,
    pub messages_zh: Translations,
    pub protocol: Option<At<Dyn<String>>>,
    /// The parts of a frame, for `raw` or for a protocol of this file's own.
    pub frame: Option<FrameSpec>,
    /// The device's role in the protocol.
    pub role: Option<At<Dyn<String>>>,
    /// The kind of device, which defines the keys of the device file and the faults: a name, or its declaration.
    pub simulator: Option<At<SimulatorKey>>,
    /// Defaults for the device file.
    pub device: IndexMap<String, Node>,
    /// The device keys that choose between readings of the standard.
    pub readings: Vec<At<String>>,
    /// Values to mask in every report.
    pub secrets: Vec<Expr>,
    /// Clause lists, as paths from this file.
    pub clauses: Vec<At<String>>,
    /// The clauses that bind only some devices.
    pub applicability: Vec<Applicability>,
    pub links: IndexMap<String, Short<LinkSpec>>,
    pub actions: IndexMap<String, Short<ActionSpec>>,
    pub vars: Names,
    /// How long `expect` waits.
    pub timeout: Option<Dyn<Option<Span>>>,
    /// The silence that ends an unfinished frame.
    pub frame_timeout: Option<Dyn<Option<Span>>>,
    /// The least silence on the line before we send.
    pub turnaround: Option<Dyn<Option<Span>>>,
    /// What is asked of the device's line driver, where its enable pin is seen.
    pub driver: Option<DriverSpec>,
    /// The silence that ends a case.
    pub quiet: Option<Dyn<Option<Span>>>,
    pub unasked: Option<Dyn<Unasked>>,
    /// Run once, before any case.
    pub setup: Option<Steps>,
    /// Proves the device alive.
    pub ready: Option<Steps>,
    pub serve: Vec<Arc<Handler>>,
    pub fragments: IndexMap<String, Steps>,
    /// The fragments that only bring the device to where a case begins, or prove it alive.
    pub preparation: Vec<At<String>>,
    pub include: Vec<Short<Include>>,
    pub selftest: Vec<Variant>,
    /// Which frames of the first link ask, and which answer them.
    pub exchanges: Option<Vec<ExchangeSpec>>,
    /// What rules remember of each connection of the first link.
    pub session: Option<SessionKey>,
    /// For each role, frames that only it sends, where the protocol reads both roles' frames alike.
    pub only_from: IndexMap<String, Pattern>,
    /// Frames of a capture that are counted and not judged.
    pub out_of_scope: Vec<OutOfScope>,
    pub rules: Vec<Rule>,
    pub cases: Vec<Case>,
}

impl SuiteFile {
    /// Those by which a file without `suite` is told from a device file.
    pub const TELLING_KEYS: &[&str] = &["cases", "rules", "fragments", "include", "vars", "applicability", "exchanges"];

    /// Its lists of steps, but for those of a simulator.
    pub fn scripts(&self) -> impl Iterator<Item = &Steps> {
        let of_cases = self.cases.iter().flat_map(|case| [&case.steps, &case.finally]);
        let of_handlers = self.serve.iter().map(|handler| &handler.steps);
        of_cases.chain(&self.setup).chain(&self.ready).chain(self.fragments.values()).chain(of_handlers)
    }

    /// Its patterns that are about the traffic as a whole.
    pub fn conversation_patterns(&self) -> impl Iterator<Item = &Pattern> {
        let of_exchanges = self.exchanges.iter().flatten().flat_map(ExchangeSpec::patterns);
        let of_session = self.session.iter().flat_map(SessionKey::entries).map(|spec| &spec.pattern);
        of_exchanges
            .chain(of_session)
            .chain(self.only_from.values())
            .chain(self.out_of_scope.iter().map(|it| &it.pattern))
    }

    pub fn declared_simulator(&self) -> Option<&SimulatorSpec> {
        match &self.simulator.as_ref()?.value {
            SimulatorKey::Declared(spec) => Some(spec),
            SimulatorKey::BuiltIn(_) => None,
        }
    }
}

/// Clauses of one frame format or option. No case credits them for a device that lacks it.
#[derive(Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Applicability {
    pub clause: Vec<At<String>>,
    /// They apply if this holds.
    pub when: Expr,
    /// What the device file says, for the report of a device to which they do not apply.
    pub declaration: Dyn<String>,
}

/// What becomes of a frame that no step asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Unasked {
    Fail,
    Allow,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct LinkSpec {
    /// What the virtual line simulates, from our end.
    pub url: At<Dyn<String>>,
    pub protocol: Option<At<Dyn<String>>>,
    pub role: Option<At<Dyn<String>>>,
    #[serde(default)]
    pub frame_timeout: Dyn<Option<Span>>,
    /// Whether no case can run without it. The page then refuses a bench that lacks it.
    #[serde(default)]
    pub required: bool,
    /// Whether the suite tells the device its address. The page then asks for one that the device can reach.
    #[serde(default)]
    pub announced: bool,
    /// Whether the protocol has no serial form. A lockstep:// link then has this link's transport, unless it names one.
    #[serde(default)]
    pub network: bool,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct DriverSpec {
    /// How long after its last stop bit it must be off. Default: `turnaround`, or 3.5 characters if that is more.
    pub release: Dyn<Option<Span>>,
    pub tolerance: Dyn<Option<Span>>,
    /// What the verdicts on it cite.
    pub clause: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct ActionSpec {
    /// What the device is to do.
    pub summary: String,
    /// Within what time a device does it by itself, if it does.
    pub unprompted: Dyn<Option<Span>>,
    /// The arguments that an operator is shown in hex, like `30H`. A program gets them in decimal.
    pub in_hex: Vec<String>,
}

#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Include {
    pub file: At<String>,
    #[serde(default)]
    pub only: Vec<String>,
    #[serde(default)]
    pub skip: Vec<String>,
    pub when: Option<Expr>,
    #[serde(default)]
    pub prefix: String,
    /// A glob over ids, to further clauses for them.
    #[serde(default)]
    pub cite: IndexMap<String, Vec<String>>,
}

/// A further set-up of the simulator.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Variant {
    pub name: String,
    #[serde(default)]
    pub device: IndexMap<String, Node>,
    #[serde(default)]
    pub links: IndexMap<String, Short<LinkSpec>>,
    /// Puts a second, clean simulator on the line, with these keys over the device's. No case may change it.
    pub neighbour: Option<IndexMap<String, Node>>,
    /// A fault of the simulator that the standard allows, so that no case may fail with it.
    pub tolerates: Option<At<String>>,
    /// The cases and rules that warn in this set-up.
    #[serde(default)]
    pub warns: Vec<String>,
}
