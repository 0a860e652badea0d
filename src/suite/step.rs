//! One step of a script, and the keys from which it is read.

use std::sync::Arc;

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer};

use super::{
    Assertion, Branch, Connect, DeviceOp, Disconnect, Expect, Handler, Items, Keep, Measure, Retries, SendBreak,
    SetTimer, Silence, Skip, Transmit, Wait,
};
use crate::message::Message;
use crate::template::{Dyn, Expr, Template, with_its_expressions};
use crate::yaml::{At, FileError, Short};

pub type Steps = Vec<At<Step>>;
pub type Names = IndexMap<String, Template>;

#[derive(Clone, Debug, JsonSchema)]
#[schemars(with = "Keys")]
pub struct Step {
    pub when: Option<Expr>,
    pub op: Op,
    /// What is run instead if `when` is false.
    pub otherwise: Steps,
    /// A name for the cause of its failures.
    pub cause: Dyn<Option<String>>,
    /// All that stand in it.
    pub expressions: Arc<[Expr]>,
}

impl<'de> Deserialize<'de> for Step {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (keys, expressions) = with_its_expressions(|| Keys::deserialize(deserializer));
        let step = Self::try_from(keys?).map_err(|why| FileError::new(why).relay::<D::Error>())?;
        Ok(Self { expressions, ..step })
    }
}

#[derive(Clone, Debug)]
pub enum Op {
    Send(Box<Transmit>),
    Expect(Box<Expect>),
    Silence(Box<Silence>),
    Wait(Box<Wait>),
    Break(Box<SendBreak>),
    Retries(Box<Retries>),
    OneOf(Vec<At<Branch>>),
    Measure(Box<Measure>),
    Save(Names),
    Keep(Box<Keep>),
    PutBack,
    Unchanged,
    Assert(Vec<Short<Assertion>>),
    Note(Template),
    Skip(Skip),
    Inconclusive(Template),
    Then(Steps),
    ForEach { items: Items, name: String, steps: Steps, is_independent: bool },
    Repeat { times: Dyn<u64>, until: Option<Assertion>, steps: Steps },
    Use { fragment: Dyn<String>, with: Names },
    Serve(Vec<Arc<Handler>>),
    Connect(Box<Connect>),
    Disconnect(Box<Disconnect>),
    Action { name: Dyn<String>, with: Names, awaited: bool },
    Device(DeviceOp),
}

/// Tells a key with nothing after it, like `- connect:`, from one that is absent.
fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// A step is a map with one key that says what to do.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Keys {
    send: Option<Box<Transmit>>,
    #[serde(deserialize_with = "present")]
    expect: Option<Box<Expect>>,
    silence: Option<Box<Short<Silence>>>,
    wait: Option<Box<Short<Wait>>>,
    #[serde(rename = "break")]
    send_break: Option<Box<Short<SendBreak>>>,
    retries: Option<Box<Retries>>,
    one_of: Option<Vec<At<Branch>>>,
    measure: Option<Box<Measure>>,
    save: Option<Names>,
    /// Records what is about to change, so that it is put back.
    keep: Option<Box<Keep>>,
    /// Puts back now what the case has kept.
    put_back: Option<bool>,
    /// Says that what was kept last has not changed, so that it is not written back.
    unchanged: Option<bool>,
    assert: Option<Vec<Short<Assertion>>>,
    note: Option<Template>,
    skip: Option<Short<Skip>>,
    inconclusive: Option<Template>,
    then: Option<Steps>,
    for_each: Option<Items>,
    repeat: Option<Dyn<u64>>,
    #[serde(rename = "use")]
    fragment: Option<Dyn<String>>,
    serve: Option<Vec<Arc<Handler>>>,
    #[serde(deserialize_with = "present")]
    connect: Option<Box<Short<Connect>>>,
    #[serde(deserialize_with = "present")]
    disconnect: Option<Box<Short<Disconnect>>>,
    action: Option<Dyn<String>>,
    /// Only in a simulator.
    timer: Option<Box<SetTimer>>,
    /// Only in a simulator: it does nothing more until it is switched off and on.
    hang: Option<bool>,
    when: Option<Expr>,
    #[serde(rename = "else")]
    otherwise: Option<Steps>,
    #[serde(rename = "as")]
    name: Option<String>,
    /// With `for_each`: a row that fails does not keep the next from being tried.
    independent: Option<bool>,
    /// A name for the cause of its failures, by which they are grouped with those of others.
    cause: Dyn<Option<String>>,
    until: Option<Short<Assertion>>,
    steps: Option<Steps>,
    with: Option<Names>,
    #[serde(rename = "await")]
    awaited: Option<bool>,
}

impl TryFrom<Keys> for Step {
    type Error = Message;

    fn try_from(mut keys: Keys) -> Result<Self, Message> {
        if (keys.for_each.is_some() || keys.repeat.is_some()) && keys.steps.is_none() {
            return Err("a loop needs `steps` beside it".into());
        }
        let mut ops = [
            keys.send.map(Op::Send),
            keys.expect.map(Op::Expect),
            keys.silence.map(|silence| Op::Silence(Box::new(silence.0))),
            keys.wait.map(|wait| Op::Wait(Box::new(wait.0))),
            keys.send_break.map(|spacing| Op::Break(Box::new(spacing.0))),
            keys.retries.map(Op::Retries),
            keys.one_of.map(Op::OneOf),
            keys.measure.map(Op::Measure),
            keys.save.map(Op::Save),
            keys.keep.map(Op::Keep),
            keys.put_back.filter(|is_wanted| *is_wanted).map(|_| Op::PutBack),
            keys.unchanged.filter(|is_so| *is_so).map(|_| Op::Unchanged),
            keys.assert.map(Op::Assert),
            keys.note.map(Op::Note),
            keys.skip.map(|skip| Op::Skip(skip.0)),
            keys.inconclusive.map(Op::Inconclusive),
            keys.then.map(Op::Then),
            keys.for_each.map(|items| Op::ForEach {
                items,
                name: keys.name.take().unwrap_or_else(|| "item".to_owned()),
                steps: keys.steps.take().unwrap_or_default(),
                is_independent: keys.independent.take().unwrap_or(false),
            }),
            keys.repeat.map(|times| Op::Repeat {
                times,
                until: keys.until.take().map(|until| until.0),
                steps: keys.steps.take().unwrap_or_default(),
            }),
            keys.fragment.map(|fragment| Op::Use { fragment, with: keys.with.take().unwrap_or_default() }),
            keys.serve.map(Op::Serve),
            keys.connect.map(|connect| Op::Connect(Box::new(connect.0))),
            keys.disconnect.map(|disconnect| Op::Disconnect(Box::new(disconnect.0))),
            keys.action.map(|name| Op::Action {
                name,
                with: keys.with.take().unwrap_or_default(),
                awaited: keys.awaited.take().unwrap_or(false),
            }),
            keys.timer.map(|timer| Op::Device(DeviceOp::Timer(timer))),
            keys.hang.filter(|hangs| *hangs).map(|_| Op::Device(DeviceOp::Hang)),
        ]
        .into_iter()
        .flatten();
        let op = ops.next().ok_or("this step does nothing: it needs a key such as `send`, `expect` or `then`")?;
        let misplaced = [
            (ops.next().is_some(), "a step does one thing: begin the next one with `- `"),
            (keys.name.is_some(), "`as` goes with `for_each`"),
            (keys.independent.is_some(), "`independent` goes with `for_each`"),
            (keys.until.is_some(), "`until` goes with `repeat`"),
            (keys.steps.is_some(), "`steps` goes with `for_each` or `repeat`"),
            (keys.with.is_some(), "`with` goes with `use` or `action`"),
            (keys.awaited.is_some(), "`await` goes with `action`"),
            (keys.otherwise.is_some() && keys.when.is_none(), "`else` goes with `when`"),
        ];
        match misplaced.into_iter().find(|(wrong, _)| *wrong) {
            Some((_, why)) => Err(why.into()),
            None => Ok(Self {
                when: keys.when,
                op,
                otherwise: keys.otherwise.unwrap_or_default(),
                cause: keys.cause,
                expressions: Arc::default(),
            }),
        }
    }
}

/// These steps, and those inside them at any depth.
pub fn all_steps(steps: &Steps) -> Vec<&At<Step>> {
    let mut all = Vec::new();
    for step in steps {
        all.push(step);
        all.extend(step.inner().into_iter().flat_map(all_steps));
    }
    all
}

impl Step {
    /// The lists of steps inside this one.
    pub fn inner(&self) -> Vec<&Steps> {
        let mut lists = vec![&self.otherwise];
        match &self.op {
            Op::Then(steps) | Op::ForEach { steps, .. } | Op::Repeat { steps, .. } => lists.push(steps),
            Op::Retries(retries) => lists.push(&retries.answer),
            Op::OneOf(branches) => lists.extend(branches.iter().map(|branch| &branch.then)),
            Op::Serve(handlers) => lists.extend(handlers.iter().map(|handler| &handler.steps)),
            _ => {}
        }
        lists
    }
}
