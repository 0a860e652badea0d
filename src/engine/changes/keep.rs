//! The step that records what is about to change.

use serde_json::Value as Json;

use super::{ChangeId, Undo};
use crate::engine::script::Script;
use crate::engine::stop::{Flow, Stop};
use crate::judge::{MASKED, Mask};
use crate::message::{Message, message};
use crate::plan::Plan;
use crate::protocol::Fields;
use crate::results::Unrestored;
use crate::suite::Keep;
use crate::template::{Template, to_json};
use crate::yaml::FileError;

/// The reason of a change that nothing has yet tried to put back.
const CUT_SHORT: &str = "the run ended before it was put back";
const LACKING: &str = "`keep` takes `read`, or `value` and `write`";

/// A `keep` step with its templates worked out.
pub struct Keeping {
    /// Where it is on the device, in words.
    pub place: Message,
    /// What is there now. Without it, `read` is run.
    pub value: Option<Json>,
    /// The fragment that saves what is there as `found`.
    pub read: Option<String>,
    /// The fragment that writes `kept` there.
    pub write: Option<String>,
    /// The further names that the two see.
    pub with: Fields,
    pub is_secret: bool,
}

impl Keeping {
    pub fn has_its_fragments(&self, plan: &Plan<'_>) -> bool {
        self.read.iter().chain(&self.write).all(|name| plan.fragments.contains_key(name.as_str()))
    }
}

/// A value as reports may have it.
pub(super) fn masked(value: &Json, is_secret: bool, mask: &Mask) -> Json {
    if is_secret {
        return MASKED.into();
    }
    let mut value = value.clone();
    mask.value(&mut value);
    value
}

pub(super) fn unstored(error: &std::io::Error) -> Stop {
    Stop::Broken(message!(
        "the old value cannot be written to the journal ({error}), so nothing more is changed",
        error
    ))
}

impl Script<'_, '_> {
    pub fn keep_step(&mut self, keep: &Keep) -> Flow {
        let json = |template: &Template| to_json(&template.value(&self.scope)?).map_err(FileError::new);
        let with = keep.with.iter().map(|(name, value)| Ok((name.clone(), json(value)?)));
        let keeping = Keeping {
            place: keep.place.message(&self.scope)?,
            value: keep.value.as_ref().map(json).transpose()?,
            read: keep.read.get(&self.scope)?,
            write: keep.write.get(&self.scope)?,
            with: with.collect::<Result<_, FileError>>()?,
            is_secret: keep.secret.get(&self.scope)?,
        };
        if keeping.read.is_none() && keeping.write.is_none() {
            return Err(FileError::new(LACKING).into());
        }
        self.keep(keeping).map(drop)
    }

    /// Of two that keep the same thing, the first has its true old value.
    /// What is kept without a fragment is only reported, unless its keeper releases it.
    pub fn keep(&mut self, keeping: Keeping) -> Flow<ChangeId> {
        let Keeping { mut place, value, read, write, with, is_secret } = keeping;
        if !self.plan.may_write {
            return Err(FileError::new("a case that has `keep` changes the device: give it `writes: true`").into());
        }
        for name in read.iter().chain(&write) {
            self.fragment(name)?;
        }
        let value = match (value, &read) {
            (Some(value), _) => value,
            (None, Some(read)) => self.read_kept(read, &with, &Json::Null, 0)?,
            (None, None) => return Err(FileError::new(LACKING).into()),
        };
        let mask = self.plan.mask(&self.scope);
        mask.message(&mut place);
        let is_same = |id: &&ChangeId| {
            let Some(change) = self.wire.changes.get(**id) else { return false };
            change.unrestored.place == place && matches!(&change.undo, Undo::Kept { with: own, .. } if *own == with)
        };
        if let Some(earlier) = self.changed.iter().find(is_same) {
            return Ok(*earlier);
        }
        let unrestored = self.unrestored(place, masked(&value, is_secret, &mask));
        let undo = Undo::Kept { value, read, write, with, is_secret };
        let id = self.wire.changes.open(unrestored, undo).map_err(|error| unstored(&error))?;
        self.changed.push(id);
        Ok(id)
    }

    /// Forgets what was kept last, which the device has been seen to leave as it was.
    pub fn release_last(&mut self) {
        if let Some(id) = self.changed.pop() {
            self.wire.changes.close(id);
        }
    }

    pub(super) fn unrestored(&self, place: Message, old_value: Json) -> Unrestored {
        Unrestored {
            suite: self.plan.setup.suite.name().to_owned(),
            bench: self.plan.bench.to_owned(),
            case: self.wire.case_id.clone(),
            place,
            old_value,
            found: None,
            reason: CUT_SHORT.into(),
            structures: None,
        }
    }
}
