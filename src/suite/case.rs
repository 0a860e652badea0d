//! Cases and rules as a suite states them.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;

use super::step::Names;
use super::{Assertion, Items, Pattern, Steps, WindowSpec};
use crate::results::{Kind, Level};
use crate::template::{Dyn, Expr, Template};
use crate::yaml::{At, Short};

/// Something that a link must offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Need {
    Paced,
    Parity,
    Break,
    BreakLength,
    Connections,
    Tcp,
    Udp,
    Secure,
    Capture,
}

/// What cases and rules have in common.
#[derive(Clone, Copy)]
pub struct Head<'a> {
    pub id: &'a At<Dyn<String>>,
    pub title: &'a Dyn<Option<String>>,
    pub title_zh: &'a Dyn<Option<String>>,
    pub clause: &'a Dyn<Vec<String>>,
    pub clause_if: &'a IndexMap<String, Expr>,
    pub level: &'a Dyn<Level>,
    pub kind: &'a Dyn<Kind>,
    pub requires: &'a [Short<Assertion>],
    pub needs: &'a Dyn<Vec<Need>>,
    pub catches: &'a At<Dyn<Vec<String>>>,
    pub for_each: Option<&'a Items>,
    pub item: &'a str,
}

/// Declares a struct that has the keys of a head before its own. Serde's `flatten` would lose places and spellings.
macro_rules! with_head_keys {
    ($(#[$about:meta])* $name:ident { $($own:tt)* }) => {
        $(#[$about])*
        #[derive(Debug, Deserialize, JsonSchema)]
        #[serde(deny_unknown_fields)]
        pub struct $name {
            /// A stable slug.
            id: At<Dyn<String>>,
            /// The behaviour, in a sentence.
            #[serde(default)]
            title: Dyn<Option<String>>,
            #[serde(default)]
            title_zh: Dyn<Option<String>>,
            #[serde(default)]
            clause: Dyn<Vec<String>>,
            /// For some of those clauses, what the device must have done for the verdict to count for them.
            #[serde(default)]
            pub clause_if: IndexMap<String, Expr>,
            #[serde(default)]
            level: Dyn<Level>,
            #[serde(default)]
            kind: Dyn<Kind>,
            /// What the device must be for this to apply.
            #[serde(default)]
            requires: Vec<Short<Assertion>>,
            /// What the link must offer.
            #[serde(default)]
            needs: Dyn<Vec<Need>>,
            /// The simulator faults that make it fail.
            #[serde(default)]
            catches: At<Dyn<Vec<String>>>,
            /// A name for the cause of its failures, by which they are grouped with those of others.
            #[serde(default)]
            pub cause: Dyn<Option<String>>,
            for_each: Option<Items>,
            #[serde(rename = "as")]
            item: Option<String>,
            $($own)*
        }

        impl<'a> From<&'a $name> for Head<'a> {
            fn from(whole: &'a $name) -> Self {
                let $name { id, title, title_zh, clause, clause_if, level, kind, requires, needs, catches, .. } = whole;
                let (for_each, item) = (whole.for_each.as_ref(), whole.item.as_deref().unwrap_or("item"));
                Self { id, title, title_zh, clause, clause_if, level, kind, requires, needs, catches, for_each, item }
            }
        }
    };
}

with_head_keys! {
    /// A script with a verdict.
    Case {
        /// Whether it changes the device.
        pub writes: Option<Expr>,
        /// What it may change, in words, for the list before a run.
        #[serde(default)]
        pub changes: Dyn<Vec<String>>,
        /// What it judges that other cases only meet: fragments under `preparation`, `checksum`, `parity`, `setup`, `finally`.
        #[serde(default)]
        pub about: At<Dyn<Vec<String>>>,
        pub steps: Steps,
        /// Puts things back, whatever happened.
        #[serde(default)]
        pub finally: Steps,
    }
}

impl Case {
    pub const SETUP: &str = "setup";
    pub const FINALLY: &str = "finally";
    /// The problems with which a line spoils any frame, whatever that says.
    pub const OF_THE_LINE: [&str; 2] = ["checksum", "parity"];
    /// What `about` may name besides fragments.
    pub const TOPICS: [&str; 4] = [Self::SETUP, Self::FINALLY, Self::OF_THE_LINE[0], Self::OF_THE_LINE[1]];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, JsonSchema, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Subject {
    #[default]
    Frame,
    Break,
    Stray,
    /// The end of a connection, whichever side closes it.
    Close,
    /// A frame of the device's that answers a request.
    Answer,
    /// A request to the device, which must get an answer.
    Request,
    /// An answer of the device's for which no request was open.
    Unasked,
}

impl Subject {
    pub fn is_of_an_exchange(self) -> bool {
        matches!(self, Self::Answer | Self::Request | Self::Unasked)
    }
}

with_head_keys! {
    /// What holds for everything that the device sends.
    Rule {
        #[serde(default)]
        pub on: Subject,
        pub link: Option<At<String>>,
        #[serde(rename = "match")]
        pub pattern: Option<Pattern>,
        pub when: Option<Expr>,
        /// The requests that it concerns: `any`, or those with one of these problems. `flawless`, the default, have none.
        #[serde(default)]
        pub to: Vec<At<String>>,
        /// The fields that an answer must have as its request has them, where both have them.
        #[serde(default)]
        pub echoes: Vec<At<String>>,
        /// Whether one line that a log has lost would explain a failure. Without it: if the rule looks back.
        pub lost_line: Option<Expr>,
        /// Leaves it out of a run, where cases judge the same.
        #[serde(default)]
        pub captures_only: bool,
        /// `true`, or the codes of the problems that the frame must not have.
        #[serde(default)]
        #[schemars(with = "serde_json::Value")]
        pub valid: At<Dyn<Vec<String>>>,
        #[serde(default)]
        pub assert: Vec<Short<Assertion>>,
        pub after: Option<At<WindowSpec>>,
        pub gap: Option<At<WindowSpec>>,
        pub length: Option<At<WindowSpec>>,
        /// The most that the bit rate may be off, in percent.
        pub bit_rate: Option<At<Dyn<f64>>>,
        /// Kept for the rule's next frame.
        #[serde(default)]
        pub save: Names,
    }
}

impl Rule {
    /// Under `to`.
    pub const ANY_REQUEST: &str = "any";
    pub const FLAWLESS_REQUEST: &str = "flawless";

    /// Those that are worked out for an event.
    pub fn expressions(&self) -> Vec<&Expr> {
        let mut all: Vec<&Expr> = self.when.iter().chain(&self.lost_line).chain(self.clause_if.values()).collect();
        all.extend(self.pattern.iter().flat_map(Pattern::expressions));
        for assertion in &self.assert {
            all.push(&assertion.that);
            all.extend(assertion.message.iter().flat_map(Template::expressions));
        }
        all.extend([&self.after, &self.gap, &self.length].into_iter().flatten().flat_map(|it| it.expressions()));
        all.extend(self.bit_rate.iter().flat_map(|limit| limit.expressions()));
        all.extend(self.save.values().flat_map(Template::expressions));
        all.extend(self.valid.expressions());
        all.extend(self.cause.expressions());
        all
    }

    /// Whether any of its expressions looks up this name.
    pub fn uses(&self, name: &str) -> bool {
        self.expressions().into_iter().flat_map(Expr::roots).any(|root| root == name)
    }

    /// Whether any of its expressions has this text, such as `.break`.
    pub fn mentions(&self, text: &str) -> bool {
        self.expressions().iter().any(|expression| expression.source().contains(text))
    }

    pub fn measures(&self) -> bool {
        [&self.after, &self.gap, &self.length].into_iter().any(Option::is_some) || self.bit_rate.is_some()
    }

    pub fn checks_anything(&self) -> bool {
        let checks_content = !self.assert.is_empty() || !self.echoes.is_empty();
        let checks_form = !matches!(&self.valid.value, Dyn::Fixed(codes) if codes.is_empty());
        self.on == Subject::Request || self.measures() || checks_content || checks_form
    }
}
