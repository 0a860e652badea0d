//! Cases and rules one by one, with their tables unrolled and their includes applied.

use std::sync::Arc;

use indexmap::IndexMap;

use super::Setup;
use crate::judge::Channel;
use crate::message::{Message, message};
use crate::results::{CaseResult, SkipCause};
use crate::suite::{Case, Entry, Head, Need, Rule, SuiteFile};
use crate::template::{Charge, Scope, Value};
use crate::yaml::FileError;

/// The most cases or rules that a suite may come to.
const MOST: usize = 20_000;

/// A case or a rule.
pub struct Item<'a, T> {
    pub body: &'a T,
    pub head: Head<'a>,
    /// Its result before it has run.
    pub blank: CaseResult,
    pub catches: Vec<String>,
    needs: Vec<Need>,
    /// Its entry of a `for_each`.
    entry: Option<Value>,
    /// For the table that its entry is from, and for its head.
    charges: Vec<Arc<Charge>>,
}

impl<T> Item<'_, T> {
    /// What its templates see, given what the suite's do.
    pub fn scope(&self, outer: &Scope) -> Scope {
        let mut scope = outer.clone();
        if let Some(entry) = &self.entry {
            scope.set(self.head.item, entry.clone());
        }
        scope
    }

    /// Whether only `analyze` can judge it.
    pub fn needs_a_capture(&self) -> bool {
        self.needs.contains(&Need::Capture)
    }

    /// Whether it takes a line on which characters go bit by bit.
    pub fn needs_a_real_line(&self) -> bool {
        self.needs.iter().any(|need| matches!(need, Need::Paced | Need::Parity | Need::Break))
    }

    /// Why it does not run with this device on this link, if it does not.
    pub fn obstacle(&self, scope: &Scope, channel: &Channel) -> Result<Option<(SkipCause, Message)>, FileError> {
        for requirement in self.head.requires {
            if let Some(why) = requirement.objection(scope)? {
                return Ok(Some((SkipCause::NotApplicable, why)));
            }
        }
        Ok(self.needs.iter().find_map(|need| channel.lacks(*need)).map(|why| (SkipCause::RigCannot, why)))
    }
}

impl Item<'_, Case> {
    /// Whether it changes the device.
    pub fn writes(&self, scope: &Scope) -> Result<bool, FileError> {
        match &self.body.writes {
            Some(writes) => writes.holds(scope),
            None => Ok(false),
        }
    }
}

struct Expander<'s, 'a> {
    setup: &'s Setup<'a>,
    scope: &'s Scope,
    bench: &'s str,
    faults: Vec<&'static str>,
}

type Both<'a> = (Vec<Item<'a, Case>>, Vec<Item<'a, Rule>>);

pub(super) fn expand<'a>(setup: &Setup<'a>, scope: &Scope, bench: &str) -> Result<Both<'a>, FileError> {
    let faults = setup.model.iter().flat_map(|model| model.faults()).map(|fault| fault.name).collect();
    let expander = Expander { setup, scope, bench, faults };
    let (cases, mut rules) = (expander.all(|file| &file.cases)?, expander.all(|file| &file.rules)?);
    for (id, rule) in &mut rules {
        rule.blank.rule = true;
        if cases.contains_key(id) {
            return Err(rule.head.id.error(message!("a case and a rule have the same id, `{id}`", id)));
        }
    }
    Ok((cases.into_values().collect(), rules.into_values().collect()))
}

impl<'a> Expander<'_, 'a> {
    fn all<T>(&self, of: fn(&'a SuiteFile) -> &'a Vec<T>) -> Result<IndexMap<String, Item<'a, T>>, FileError>
    where
        Head<'a>: From<&'a T>,
    {
        let mut all = IndexMap::new();
        for file in &self.setup.merged.entries {
            let mut own = IndexMap::new();
            for body in of(&file.suite.file) {
                let head = Head::from(body);
                let at_its_id = |error: FileError| error.at(head.id.place.as_ref());
                let table = || head.for_each.map(|items| items.get(self.scope)).transpose();
                let (table, charge) = self.scope.charged(table).map_err(at_its_id)?;
                let charge = Arc::new(charge);
                let entries = match table {
                    Some(entries) => entries.into_iter().map(Some).collect(),
                    None => vec![None],
                };
                if all.len() + own.len() + entries.len() > MOST {
                    return Err(head
                        .id
                        .error(message!("the suite has more than the limit of {most} cases", most = MOST)));
                }
                for entry in entries {
                    let blank = CaseResult::default();
                    let charges = vec![charge.clone()];
                    let item = Item { body, head, blank, catches: Vec::new(), needs: Vec::new(), entry, charges };
                    let (item, for_its_head) = self.scope.charged(|| self.filled(item, file)).map_err(at_its_id)?;
                    let Some(mut item) = item else { continue };
                    item.charges.push(Arc::new(for_its_head));
                    if let Some(twin) = own.insert(item.blank.id.clone(), item) {
                        return Err(head.id.error(message!("the id `{id}` is used twice", id = twin.blank.id)));
                    }
                }
            }
            all.extend(own);
        }
        Ok(all)
    }

    /// Works out an item's head. `None` if the includes leave it out.
    fn filled<T>(&self, mut item: Item<'a, T>, file: &Entry<'_>) -> Result<Option<Item<'a, T>>, FileError> {
        let (head, scope) = (item.head, item.scope(self.scope));
        let mut clauses = head.clause.get(&scope)?;
        if let Some(unknown) = head.clause_if.keys().find(|id| !clauses.contains(id)) {
            let cited = clauses.iter().map(String::as_str);
            return Err(FileError::unknown("clause", unknown, cited).at(head.id.place.as_ref()));
        }
        let Some(id) = file.admit(head.id.get(&scope)?, &mut clauses) else { return Ok(None) };
        if id.is_empty() || id.contains(char::is_control) {
            return Err(head.id.error("an id is a slug, like bad-crc-ignored"));
        }
        (item.needs, item.catches) = (head.needs.get(&scope)?, head.catches.get(&scope)?);
        let is_known = |fault: &String| self.faults.contains(&fault.as_str());
        if let Some(unknown) = item.catches.iter().find(|fault| !is_known(fault) && !file.is_included()) {
            return Err(
                FileError::unknown("fault", unknown, self.faults.iter().copied()).at(head.catches.place.as_ref())
            );
        }
        item.catches.retain(is_known);
        let title_zh = head.title_zh.get(&scope)?;
        let title = match title_zh {
            Some(_) => head.title.get(&scope)?.map(Message::phrase),
            None => head.title.message(&scope)?,
        };
        item.blank = CaseResult {
            title: title.unwrap_or_else(|| Message::phrase(id.clone())),
            title_zh,
            id,
            suite: self.setup.suite.name().to_owned(),
            bench: self.bench.to_owned(),
            clause: clauses.join("; "),
            level: head.level.get(&scope)?,
            kind: head.kind.get(&scope)?,
            ..CaseResult::default()
        };
        Ok(Some(item))
    }
}
