//! For a case that puts things back in `finally`: keeping the names that those steps need, before each frame goes out.

use indexmap::IndexSet;
use serde_json::Value as Json;

use super::keep::unstored;
use super::{Change, ChangeId, Undo};
use crate::engine::script::Script;
use crate::engine::stop::Flow;
use crate::judge::seen_in;
use crate::message::message;
use crate::plan::Plan;
use crate::protocol::Fields;
use crate::suite::{Case, Op, Step, Steps, all_steps};
use crate::template::{Dyn, Expr, Scope, Value, to_json};

/// What a saved frame has besides its fields, and can still have in another process.
const OF_A_FRAME: [&str; 6] = ["hex", "text", "bytes", "fields", "problems", "groups"];
/// Names that every exchange or round sets anew.
const FLEETING: [&str; 2] = ["frame", "index"];

pub struct SavedNames {
    /// Those that `finally` mentions.
    needed: IndexSet<String>,
    /// The scope with which the case began.
    at_first: Scope,
    /// Names that a loop or a fragment has taken over for now, with what `finally` will see under them.
    pub shadowed: Vec<(String, Option<Value>)>,
    id: Option<ChangeId>,
    /// What was last stored. A value that has not been saved anew compares at once, however large it is.
    stored: Vec<(String, Value)>,
}

/// The steps of a list, of the lists in them, and of the fragments that they use.
fn reachable<'a>(steps: &'a Steps, plan: &Plan<'a>) -> Vec<&'a Step> {
    let mut all = Vec::new();
    let mut used = IndexSet::new();
    let mut waiting = vec![steps];
    while let Some(steps) = waiting.pop() {
        for step in all_steps(steps) {
            all.push(&step.value);
            let Op::Use { fragment, .. } = &step.op else { continue };
            let may_be_meant = |name: &str| !matches!(fragment, Dyn::Fixed(fixed) if fixed != name);
            for (name, steps) in &plan.fragments {
                if may_be_meant(name) && used.insert(*name) {
                    waiting.push(steps);
                }
            }
        }
    }
    all
}

fn storable(value: &Value) -> Option<Json> {
    let mut json = to_json(value).ok()?;
    if let (Some(_), Json::Object(frame)) = (seen_in(value), &mut json) {
        for name in OF_A_FRAME {
            if let Some(part) = value.get_attr(name).ok().and_then(|part| to_json(&part).ok()) {
                frame.insert(name.to_owned(), part);
            }
        }
    }
    Some(json)
}

impl SavedNames {
    /// `None` for a case that has no `finally`, or that says with `keep` what it changes.
    pub fn of<'a>(case: &'a Case, plan: &Plan<'a>, scope: &Scope) -> Option<Self> {
        if case.finally.is_empty() || reachable(&case.steps, plan).iter().any(|step| matches!(step.op, Op::Keep(_))) {
            return None;
        }
        let expressions = reachable(&case.finally, plan).into_iter().flat_map(|step| step.expressions.iter());
        let mut needed: IndexSet<String> = expressions.flat_map(Expr::roots).collect();
        needed.retain(|name| !FLEETING.contains(&name.as_str()));
        needed.sort();
        Some(Self { needed, at_first: scope.clone(), shadowed: Vec::new(), id: None, stored: Vec::new() })
    }

    /// Those that the case has saved until now.
    fn saved<'s>(&'s self, scope: &'s Scope) -> impl Iterator<Item = (&'s String, &'s Value)> {
        self.needed.iter().filter_map(|name| {
            let value = match self.shadowed.iter().find(|(taken, _)| taken == name) {
                Some((_, held)) => held.as_ref()?,
                None => scope.get(name)?,
            };
            Some((name, value)).filter(|_| self.at_first.get(name) != Some(value))
        })
    }
}

impl Script<'_, '_> {
    /// Stores what `finally` would need, if that is new.
    pub fn keep_saved_names(&mut self) -> Flow {
        let Some(names) = &self.saved_names else { return Ok(()) };
        let values: Vec<(String, Value)> =
            names.saved(&self.scope).map(|(name, value)| (name.clone(), value.clone())).collect();
        if names.id.is_some() && values == names.stored {
            return Ok(());
        }
        let saved: Fields = values.iter().filter_map(|(name, value)| Some((name.clone(), storable(value)?))).collect();
        let undo = Undo::Finally { saved: saved.clone() };
        let mut mask = self.plan.mask(&self.scope);
        let mut shown = saved;
        for (name, value) in &values {
            if let Some(seen) = seen_in(value) {
                mask.learn(seen);
                shown.insert(name.clone(), seen.shown().to_string().into());
            }
        }
        mask.fields(&mut shown);
        let place = message!("what the case {id} changes", id = self.wire.case_id);
        let mut unrestored = self.unrestored(place, shown.into());
        mask.unrestored(&mut unrestored);
        let stored = match names.id {
            Some(id) => self.wire.changes.update(Change { id, unrestored, undo }).map(|()| id),
            None => self.wire.changes.open(unrestored, undo),
        };
        let id = stored.map_err(|error| unstored(&error))?;
        if let Some(names) = &mut self.saved_names {
            names.id = Some(id);
            names.stored = values;
        }
        Ok(())
    }

    /// Takes note of how `finally` went.
    pub fn end_saved_names(&mut self, names: Option<SavedNames>, flow: &Flow) {
        let Some(change) = names.and_then(|names| self.wire.changes.get(names.id?)) else { return };
        match (flow, &change.undo) {
            (Err(stop), Undo::Finally { saved }) if !stop.leaves_nothing_to_undo(saved) => {
                self.leave(change, &stop.reason(), None);
            }
            _ => self.wire.changes.close(change.id),
        }
    }
}
