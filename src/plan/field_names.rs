//! Finding a misspelt field in a suite's patterns before any port is opened.

use std::collections::{HashMap, HashSet};
use std::ptr;

use serde_json::Value as Json;

use super::{Item, Plan};
use crate::protocol::{self, Fields};
use crate::suite::{Entry, Handler, Op, Pattern, Steps, all_steps};
use crate::template::{Dyn, Scope, Template};
use crate::yaml::{FileError, Place};

/// The links on which a pattern may meet frames.
#[derive(Clone, Copy)]
enum Links<'s> {
    First,
    Named(&'s str),
    Any,
}

/// Where a pattern stands.
#[derive(Clone, Copy)]
struct Site<'s> {
    links: Links<'s>,
    /// Whether its file may also be run with another protocol.
    is_shared: bool,
    /// Whether a run may never come to it.
    is_conditional: bool,
    /// What its templates see, if that is known before the run.
    scope: Option<&'s Scope>,
}

impl<'s> Site<'s> {
    fn on(self, link: &'s Dyn<Option<String>>) -> Self {
        let links = match link {
            Dyn::Fixed(None) => self.links,
            Dyn::Fixed(Some(name)) => Links::Named(name),
            Dyn::Computed(_) => Links::Any,
        };
        Self { links, ..self }
    }

    fn conditional_if(self, has_condition: bool) -> Self {
        if has_condition { Self { is_conditional: true, scope: None, ..self } } else { self }
    }
}

struct Checker<'p> {
    plan: &'p Plan<'p>,
    /// The names that steps and rules save, whose values are known only in the run.
    saved: HashSet<&'p str>,
}

/// The items that come of each case or rule of a file, by its address.
fn by_body<'p, T>(items: &'p [Item<'p, T>]) -> HashMap<*const T, Vec<&'p Item<'p, T>>> {
    let mut all: HashMap<_, Vec<_>> = HashMap::new();
    for item in items {
        all.entry(ptr::from_ref(item.body)).or_default().push(item);
    }
    all
}

fn saved_names<'p>(plan: &'p Plan<'p>) -> HashSet<&'p str> {
    let mut saved = HashSet::new();
    for file in plan.setup.merged.files() {
        saved.extend(file.rules.iter().flat_map(|rule| rule.save.keys()).map(String::as_str));
        for step in file.scripts().flat_map(all_steps) {
            if let Op::Save(names) = &step.op {
                saved.extend(names.keys().map(String::as_str));
            }
        }
    }
    saved
}

/// The built-in suites are checked by the tests, which spares every user the time.
pub fn check<'p>(plan: &'p Plan<'p>) -> Result<(), FileError> {
    let merged = &plan.setup.merged;
    let own: Vec<&Entry<'_>> = merged.entries.iter().filter(|entry| !entry.suite.is_built_in()).collect();
    if own.is_empty() {
        return Ok(());
    }
    let checker = Checker { plan, saved: saved_names(plan) };
    let cases = by_body(&plan.cases);
    let rules = by_body(&plan.rules);
    let of_links = plan.setup.links.values().filter_map(|link| link.protocol.as_ref());
    let mut protocols = of_links.chain(merged.key(|file| &file.protocol));
    let has_a_choice = protocols.any(|name| matches!(name.value, Dyn::Computed(_)));
    for entry in own {
        let file = &entry.suite.file;
        let is_shared = has_a_choice || entry.is_included();
        let site = Site { links: Links::First, is_shared, is_conditional: false, scope: None };
        for item in file.cases.iter().filter_map(|case| cases.get(&ptr::from_ref(case))).flatten() {
            let scope = item.scope(&plan.scope);
            let site = Site { scope: Some(&scope), ..site }.conditional_if(!item.head.requires.is_empty());
            checker.steps(&item.body.steps, site)?;
            checker.steps(&item.body.finally, site)?;
        }
        for item in file.rules.iter().filter_map(|rule| rules.get(&ptr::from_ref(rule))).flatten() {
            let scope = item.scope(&plan.scope);
            let links = match &item.body.link {
                Some(name) => Links::Named(name),
                None => Links::Any,
            };
            let site = Site { links, scope: Some(&scope), ..site }.conditional_if(!item.head.requires.is_empty());
            item.body.pattern.iter().try_for_each(|pattern| checker.pattern(pattern, site))?;
            item.body.echoes.iter().try_for_each(|name| checker.field(name, name.place.as_ref()))?;
        }
        file.conversation_patterns().try_for_each(|pattern| checker.pattern(pattern, site))?;
        for spec in file.exchanges.iter().flatten() {
            spec.key.get(&plan.scope)?.iter().try_for_each(|name| checker.field(name, spec.key.place.as_ref()))?;
            spec.station.iter().try_for_each(|name| checker.field(name, name.place.as_ref()))?;
        }
        // Another file may replace these, and a handler may use a fragment on its own link.
        let site = site.conditional_if(true);
        file.setup.iter().chain(&file.ready).try_for_each(|steps| checker.steps(steps, site))?;
        file.fragments.values().try_for_each(|steps| checker.steps(steps, Site { links: Links::Any, ..site }))?;
        let behaviours = file.declared_simulator().into_iter().flat_map(|spec| spec.behaviours());
        let mut handlers = file.serve.iter().chain(behaviours.flat_map(|behaviour| behaviour.serve));
        handlers.try_for_each(|handler| checker.handler(handler, site))?;
    }
    Ok(())
}

impl Checker<'_> {
    fn handler(&self, handler: &Handler, site: Site<'_>) -> Result<(), FileError> {
        let site = Site { links: Links::Any, scope: None, ..site }.on(&handler.link);
        self.pattern(&handler.pattern, site)?;
        self.steps(&handler.steps, site)
    }

    fn steps(&self, steps: &Steps, site: Site<'_>) -> Result<(), FileError> {
        for step in steps {
            let site = site.conditional_if(step.when.is_some());
            self.op(&step.op, site).map_err(|error| error.at(step.place.as_ref()))?;
            self.steps(&step.otherwise, site)?;
        }
        Ok(())
    }

    fn op(&self, op: &Op, site: Site<'_>) -> Result<(), FileError> {
        match op {
            Op::Expect(expect) => self.pattern(&expect.pattern, site.on(&expect.keys.link)),
            Op::Silence(silence) => {
                silence.pattern.iter().try_for_each(|pattern| self.pattern(pattern, site.on(&silence.link)))
            }
            Op::Retries(retries) => {
                let site = Site { links: Links::Any, scope: None, ..site };
                retries.pattern.iter().try_for_each(|pattern| self.pattern(pattern, site))?;
                self.steps(&retries.answer, site)
            }
            Op::OneOf(branches) => branches.iter().try_for_each(|branch| {
                let site = site.conditional_if(branch.when.is_some());
                if let Some(expect) = &branch.expect {
                    self.pattern(&expect.pattern, site.on(&expect.keys.link))?;
                }
                if let Some(silence) = &branch.silence {
                    silence.pattern.iter().try_for_each(|pattern| self.pattern(pattern, site.on(&silence.link)))?;
                }
                self.steps(&branch.then, site)
            }),
            Op::Serve(handlers) => handlers.iter().try_for_each(|handler| self.handler(handler, site)),
            Op::Then(steps) => self.steps(steps, site),
            Op::ForEach { steps, .. } | Op::Repeat { steps, .. } => self.steps(steps, Site { scope: None, ..site }),
            _ => Ok(()),
        }
    }

    /// What is known of a template before the run, with `null` for the rest.
    fn known_part(&self, template: &Template, scope: Option<&Scope>) -> Json {
        match (template, scope) {
            (Template::Plain(value, _), _) => value.clone(),
            (Template::List(items), _) => items.iter().map(|item| self.known_part(item, scope)).collect(),
            (Template::Map(entries), _) => {
                entries.iter().map(|(name, value)| (name.clone(), self.known_part(value, scope))).collect()
            }
            (Template::Whole(expr), Some(scope)) if !expr.roots().any(|name| self.saved.contains(name.as_str())) => {
                template.json(scope, &[]).unwrap_or_default()
            }
            _ => Json::Null,
        }
    }

    fn pattern(&self, pattern: &Pattern, site: Site<'_>) -> Result<(), FileError> {
        let Some(fields) = &pattern.fields else { return Ok(()) };
        let Json::Object(wanted) = self.known_part(fields, site.scope) else { return Ok(()) };
        let met = self.plan.channels.iter().filter(|channel| match site.links {
            Links::First => channel.index == 0,
            Links::Named(name) => channel.endpoint.name == name,
            Links::Any => true,
        });
        let outcomes = met.map(|channel| self.plan.codecs.check_names(&*channel.dialect.codec, &wanted));
        match outcomes.reduce(|first, next| if next.is_ok() { next } else { first }) {
            Some(Err(_)) if site.is_shared && site.is_conditional && self.suits_another_protocol(&wanted) => Ok(()),
            Some(Err(error)) => Err(error.at(fields.place.as_ref())),
            _ => Ok(()),
        }
    }

    /// One of the first link's protocol.
    fn field(&self, name: &str, place: Option<&Place>) -> Result<(), FileError> {
        let wanted = Fields::from_iter([(name.to_owned(), Json::Null)]);
        let checked = self.plan.codecs.check_names(&*self.plan.channels[0].dialect.codec, &wanted);
        checked.map_err(|error| error.at(place))
    }

    fn suits_another_protocol(&self, wanted: &Fields) -> bool {
        let codecs = &self.plan.codecs;
        let declared = self.plan.setup.merged.declarations().into_iter().map(|declaration| declaration.codec);
        let built_in = protocol::all().filter_map(|protocol| (protocol.codec)(&Fields::new()).ok());
        declared.chain(built_in).any(|codec| codecs.check_names(&*codec, wanted).is_ok())
    }
}
