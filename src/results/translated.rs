//! Results in a reader's language. They are only to show: what is saved or judged stays English.

use std::collections::HashMap;

use super::{CaseResult, ClauseList, Results, SuiteRun, TrafficKind, Unrestored};
use crate::hex;
use crate::language::{Language, Translations, Translator};

impl SuiteRun {
    /// For the messages of this run's cases.
    pub fn translator(&self, language: Language) -> Translator {
        let protocols = self.links.iter().map(|link| link.protocol.as_str());
        let subjects: Vec<&str> = [self.suite.as_str(), self.protocol.as_str()].into_iter().chain(protocols).collect();
        Translator::of_suite(language, &subjects, &self.messages_zh)
    }

    pub fn translated(&self, translator: &Translator) -> Self {
        let mut run = self.clone();
        run.title = translator.given_or_text(&self.title, self.title_zh.as_deref());
        for link in &mut run.links {
            link.latency_basis = translator.text(&link.latency_basis);
        }
        run
    }
}

impl CaseResult {
    /// Each of its texts that is a message, but for its title.
    fn messages_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let names = self.measurements.iter_mut().map(|measurement| &mut measurement.name);
        let problems = self.traffic.iter_mut().flat_map(|entry| &mut entry.problems);
        // A column counts in the bytes that were received. Without one, that side may be words too.
        let difference = self.difference.iter_mut().flat_map(|difference| {
            let received = difference.column.is_none().then_some(&mut difference.received);
            [&mut difference.expected].into_iter().chain(received)
        });
        let further = self.further_failures.iter_mut().map(|failure| &mut failure.reason);
        [&mut self.reason]
            .into_iter()
            .chain(further)
            .chain(&mut self.notes)
            .chain(names)
            .chain(problems)
            .chain(difference)
    }

    /// The frames as text, which is how its messages quote them.
    fn quotations(&self) -> Vec<String> {
        let frames = self.traffic.iter().filter(|entry| entry.kind == TrafficKind::Frame && !entry.hex.0.is_empty());
        frames.map(|entry| hex::printable(&entry.hex.0)).collect()
    }

    pub fn translated(&self, translator: &Translator) -> Self {
        let mut case = self.clone();
        if translator.language == Language::En {
            return case;
        }
        let quotations = self.quotations();
        case.title = translator.given_or_text(&self.title, self.title_zh.as_deref());
        for message in case.messages_mut() {
            *message = translator.quoting(message, &quotations);
        }
        if let Some(field) = case.difference.as_mut().and_then(|difference| difference.field.as_mut()) {
            *field = translator.field(field);
        }
        case
    }

    /// Those of its messages that would stay English, wholly or in part.
    pub fn untranslated(&self, translator: &Translator) -> Vec<String> {
        let title = self.title_zh.is_none().then(|| self.title.clone());
        let mut messages: Vec<String> = self.clone().messages_mut().map(std::mem::take).chain(title).collect();
        messages.sort();
        messages.dedup();
        let quotations = self.quotations();
        messages.retain(|message| translator.lacks(message, &quotations));
        messages
    }
}

impl Unrestored {
    pub fn translated(&self, translator: &Translator) -> Self {
        Self { place: translator.text(&self.place), reason: translator.text(&self.reason), ..self.clone() }
    }
}

impl ClauseList {
    pub fn translated(&self, translator: &Translator) -> Self {
        let mut list = self.clone();
        list.standard = translator.language.pick(&self.standard, self.standard_zh.as_deref()).to_owned();
        for clause in &mut list.clauses {
            clause.summary = translator.given_or_text(&clause.summary, clause.summary_zh.as_deref());
            if let Some(why) = &mut clause.untested {
                *why = translator.given_or_text(why, clause.untested_zh.as_deref());
            }
        }
        list
    }
}

impl Results {
    /// That of the suite which has left something changed.
    pub fn translator_of(&self, left: &Unrestored, language: Language) -> Translator {
        match self.suites.iter().find(|run| run.suite == left.suite) {
            Some(run) => run.translator(language),
            None => Translator::new(language),
        }
    }

    pub fn translated(&self, language: Language) -> Self {
        if language == Language::En {
            return self.clone();
        }
        let general = Translator::new(language);
        let translators: HashMap<(&str, &str), Translator> = self
            .suites
            .iter()
            .map(|run| ((run.suite.as_str(), run.bench.as_str()), run.translator(language)))
            .collect();
        let of = |suite, bench| translators.get(&(suite, bench)).unwrap_or(&general);
        // A clause list may belong to any of the suites, and its Chinese with it.
        let own = Translations::joined(self.suites.iter().map(|run| &run.messages_zh));
        let of_clauses = Translator::of_suite(language, &[], &own);
        Self {
            format: self.format,
            version: self.version.clone(),
            started: self.started,
            options: self.options.clone(),
            lab: self.lab.clone(),
            suites: self.suites.iter().map(|run| run.translated(of(&run.suite, &run.bench))).collect(),
            standards: self.standards.iter().map(|list| list.translated(&of_clauses)).collect(),
            cases: self.cases.iter().map(|case| case.translated(of(&case.suite, &case.bench))).collect(),
            unrestored: self.unrestored.iter().map(|left| left.translated(of(&left.suite, &left.bench))).collect(),
        }
    }
}
