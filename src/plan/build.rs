//! Everything that a run of one suite on one bench needs.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use indexmap::IndexMap;
use serde_json::json;

use super::{Item, Setup, field_names, items};
use crate::judge::{
    Channel, Codecs, Conversation, DriverLimits, Finding, Judged, Mask, Memory, add_codec_functions, add_links,
    check_codes, length_of,
};
use crate::message::message;
use crate::protocol::Side;
use crate::results::{CaseResult, SIMULATOR, Verdict};
use crate::rig::{Endpoint, Rig, Target};
use crate::suite::{Case, EventKind, Handler, Op, Rule, SessionKey, Steps, SuiteFile, Unasked, validate};
use crate::template::{Dyn, Scope, Value, from_json};
use crate::time::{Nanos, Span};
use crate::tracker;
use crate::yaml::FileError;

/// The header's keys that say how every case is run.
#[derive(Clone, Copy, Debug)]
pub struct CaseDefaults {
    pub timeout: Nanos,
    pub turnaround: Nanos,
    pub quiet: Nanos,
    pub unasked: Unasked,
}

pub struct Plan<'a> {
    pub setup: &'a Setup<'a>,
    /// `None` is the virtual line as the suite describes it.
    pub rig: Option<&'a Rig>,
    /// What reports call the bench.
    pub bench: &'a str,
    /// Never empty.
    pub channels: Vec<Arc<Channel>>,
    pub codecs: Arc<Codecs>,
    pub scope: Scope,
    /// The time of day that `now()` gives, in Unix milliseconds. Whoever runs the plan keeps it.
    pub clock: Arc<AtomicI64>,
    pub defaults: CaseDefaults,
    /// For the link whose enable pin is seen.
    pub(super) driver: Option<DriverLimits>,
    pub may_write: bool,
    pub handlers: Vec<&'a Handler>,
    pub fragments: IndexMap<&'a str, &'a Steps>,
    pub cases: Vec<Item<'a, Case>>,
    pub rules: Vec<Item<'a, Rule>>,
    /// The clauses that do not apply to the device, each with the declaration that excludes it.
    pub excluded_clauses: BTreeMap<String, String>,
}

fn expects_breaks(steps: &Steps) -> bool {
    steps.iter().any(|step| {
        matches!(&step.op, Op::Expect(expect) if expect.pattern.event == Some(EventKind::Break))
            || step.inner().into_iter().any(expects_breaks)
    })
}

/// The links, each with a frame timeout that is still to be worked out.
fn channels(setup: &Setup<'_>, endpoints: &[Endpoint], codecs: &Codecs) -> Result<Vec<Channel>, FileError> {
    let (merged, scope) = (&setup.merged, &setup.scope);
    let scripts =
        || merged.files().flat_map(|file| file.cases.iter().map(|case| &case.steps).chain(file.fragments.values()));
    let channel = |(index, endpoint): (usize, &Endpoint)| {
        let own = setup.links.get_index(index).map(|(_, link)| *link);
        let dialect = codecs.of_link(merged, own, scope)?;
        let has_breaks =
            dialect.codec.sends_breaks(dialect.device) || (!dialect.codec.is_framed() && scripts().any(expects_breaks));
        let nul_is_break = has_breaks && endpoint.line.medium.blurs_breaks();
        let endpoint = Endpoint { may_miss_breaks: endpoint.may_miss_breaks && has_breaks, ..endpoint.clone() };
        Ok(Channel { index, endpoint, dialect, frame_timeout: Nanos::ZERO, nul_is_break })
    };
    endpoints.iter().enumerate().map(channel).collect()
}

fn excluded_clauses(setup: &Setup<'_>, scope: &Scope) -> Result<BTreeMap<String, String>, FileError> {
    let mut excluded = BTreeMap::new();
    for applicability in setup.merged.files().flat_map(|file| &file.applicability) {
        if applicability.when.holds(scope)? {
            continue;
        }
        let declaration = applicability.declaration.get(scope)?;
        for clause in &applicability.clause {
            excluded.entry(clause.value.clone()).or_insert_with(|| declaration.clone());
        }
    }
    Ok(excluded)
}

impl<'a> Plan<'a> {
    pub fn new(
        setup: &'a Setup<'a>,
        endpoints: &[Endpoint],
        rig: Option<&'a Rig>,
        allow_writes: bool,
    ) -> Result<Self, FileError> {
        let merged = &setup.merged;
        let names: Vec<&str> = endpoints.iter().map(|endpoint| endpoint.name.as_str()).collect();
        validate(merged, &names, &setup.device)?;
        let is_simulated = endpoints.iter().any(Endpoint::is_simulated);
        let may_write = allow_writes || is_simulated;
        let actions: Vec<&str> = match rig {
            Some(rig) if !is_simulated => {
                let offered = endpoints.iter().flat_map(|endpoint| &endpoint.offers);
                rig.file.actions.keys().chain(offered).map(String::as_str).collect()
            }
            _ => merged.map(|file| &file.actions).into_keys().collect(),
        };
        let codecs = Arc::new(setup.codecs());
        let mut scope = setup.scope.clone();
        add_links(&mut scope, endpoints);
        scope.set("rig", from_json(&json!({"simulated": is_simulated, "allow_writes": may_write, "actions": actions})));
        let clock = Arc::new(AtomicI64::new(jiff::Timestamp::now().as_millisecond()));
        let read = clock.clone();
        scope.set("now", Value::from_function(move || read.load(Ordering::Relaxed) as f64 / 1e3));
        let mut links = channels(setup, endpoints, &codecs)?;
        let first = Arc::new(Channel { endpoint: endpoints[0].clone(), dialect: links[0].dialect.clone(), ..links[0] });
        add_codec_functions(&mut scope, &first, &codecs);
        for (name, template) in merged.map(|file| &file.vars) {
            let value = template.value(&scope)?;
            scope.keep(name, value).map_err(|why| FileError::new(message!("vars: {name}: {why}", name, why)))?;
        }
        let header = |key: fn(&SuiteFile) -> &Option<Dyn<Option<Span>>>, usual: i64| {
            let stated = merged.key(key).map(|span| span.get(&scope)).transpose()?.flatten();
            length_of(stated.unwrap_or(Span::millis(usual)), &first)
        };
        for link in &mut links {
            let own = setup
                .links
                .get_index(link.index)
                .map(|(_, spec)| spec.frame_timeout.get(&scope))
                .transpose()?
                .flatten();
            link.frame_timeout =
                own.map_or_else(|| header(|file| &file.frame_timeout, 200), |span| length_of(span, link))?;
        }
        let usually_unasked = if first.dialect.device == Side::Server { Unasked::Fail } else { Unasked::Allow };
        let timeout = header(|file| &file.timeout, 1000)?;
        let turnaround = header(|file| &file.turnaround, 0)?;
        let with_enable = links.iter().find(|link| link.endpoint.has_enable);
        let driver =
            with_enable.map(|link| super::driver::limits(merged, &scope, link, turnaround)).transpose()?.flatten();
        // We do not send while its driver may lawfully be on.
        let release = driver.map(|limits| limits.release.max.unwrap_or_default() + limits.release.tolerance);
        let defaults = CaseDefaults {
            timeout,
            turnaround: turnaround.max(release.unwrap_or_default()),
            quiet: header(|file| &file.quiet, 20)?,
            unasked: merged.key(|file| &file.unasked).map_or(Ok(usually_unasked), |unasked| unasked.get(&scope))?,
        };
        let bench = rig.filter(|_| !is_simulated).map_or(SIMULATOR, |rig| &rig.name);
        let (cases, mut rules) = items::expand(setup, &scope, bench)?;
        for code in rules
            .iter()
            .flat_map(|rule| &rule.body.to)
            .filter(|code| ![Rule::ANY_REQUEST, Rule::FLAWLESS_REQUEST].contains(&code.as_str()))
        {
            check_codes(std::slice::from_ref(&code.value), &links).map_err(|error| error.at(code.place.as_ref()))?;
        }
        for valid in rules.iter().map(|rule| &rule.body.valid) {
            // Codes from a template are checked as frames are judged.
            if let Dyn::Fixed(codes) = &valid.value {
                check_codes(codes, &links).map_err(|error| error.at(valid.place.as_ref()))?;
            }
        }
        rules.retain(|rule| !rule.body.captures_only || endpoints[0].target == Target::Capture);
        let mut handlers = Vec::new();
        merged.files().flat_map(|file| &file.serve).for_each(|handler| handler.join(&mut handlers));
        let (channels, fragments) = (links.into_iter().map(Arc::new).collect(), merged.map(|file| &file.fragments));
        let excluded_clauses = excluded_clauses(setup, &scope)?;
        let plan = Self {
            setup,
            rig,
            bench,
            channels,
            codecs,
            scope,
            clock,
            defaults,
            may_write,
            handlers,
            fragments,
            cases,
            rules,
            driver,
            excluded_clauses,
        };
        field_names::check(&plan)?;
        if let Some(error) = plan.conversation().evaluator.error {
            return Err(error);
        }
        Ok(plan)
    }

    pub fn is_simulated(&self) -> bool {
        self.channels.iter().any(|channel| channel.endpoint.is_simulated())
    }

    /// Whether it runs in simulated time, against a simulator or a lock-step program.
    pub fn is_virtual(&self) -> bool {
        self.channels.iter().any(|channel| channel.endpoint.is_virtual())
    }

    /// Whether the device sends nothing unless it is asked.
    pub fn device_only_answers(&self) -> bool {
        self.channels[0].dialect.device == Side::Server
    }

    /// How long a device that has stopped is given to answer again.
    pub fn recovery(&self) -> Nanos {
        self.rig.map_or(Rig::USUAL_RECOVERY, Rig::recovery)
    }

    /// What follows the traffic for its rules.
    pub fn conversation(&self) -> Conversation<'a> {
        let merged = &self.setup.merged;
        let exchanges = merged.key(|file| &file.exchanges).map(Vec::as_slice).unwrap_or_default();
        let session = merged.key(|file| &file.session).map(|key| match key {
            SessionKey::Entries(entries) => Memory::Entries(entries),
            SessionKey::BuiltIn(name) => Memory::Tracker(tracker::new(*name, &self.scope)),
        });
        let mut conversation = Conversation::new(&self.codecs);
        conversation.evaluator.error = conversation.declare(exchanges, session, &self.channels[0], &self.scope).err();
        conversation.remember_only_for(self.rules.iter().map(|rule| rule.body));
        conversation
    }

    /// Each of these rules' result so far and whether it is judged, and those that are.
    /// Unless `is_checked`, all are taken to apply.
    pub fn audit(
        &self,
        rules: &[usize],
        scope: &Scope,
        is_checked: bool,
    ) -> (Vec<(CaseResult, bool)>, Vec<Judged<'a>>) {
        let (mut results, mut judged) = (Vec::new(), Vec::new());
        for rule in rules.iter().map(|index| &self.rules[*index]) {
            let (mut result, scope) = (rule.blank.clone(), rule.scope(scope));
            let named = self
                .channels
                .iter()
                .find(|channel| rule.body.link.as_ref().is_some_and(|link| link.value == channel.endpoint.name));
            let obstacle =
                if is_checked { rule.obstacle(&scope, named.unwrap_or(&self.channels[0])) } else { Ok(None) };
            let is_judged = matches!(obstacle, Ok(None));
            match obstacle {
                Ok(None) => judged.push(Judged::new(rule.body, scope)),
                Ok(Some((cause, why))) => result.skip(cause, why),
                Err(error) => Finding::from(error).settle(Verdict::Error, &mut result),
            }
            results.push((result, is_judged));
        }
        (results, judged)
    }

    /// The secrets that `scope` holds, and those that came from the environment.
    pub fn mask(&self, scope: &Scope) -> Mask {
        let mut mask = Mask::default();
        self.setup
            .file
            .secrets
            .iter()
            .chain(self.rig.iter().flat_map(|rig| &rig.secrets))
            .for_each(|secret| mask.add_text(secret));
        self.setup.file.secret_keys.iter().for_each(|key| mask.add_key(key));
        // One that names a saved value has none until it is saved.
        let stated =
            self.setup.merged.files().flat_map(|file| &file.secrets).filter_map(|secret| secret.value(scope).ok());
        stated.filter(|secret| !secret.is_none()).for_each(|secret| mask.add_text(&secret.to_string()));
        mask
    }
}
