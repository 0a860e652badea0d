//! What a report says of a suite's run besides its cases.

use jiff::Timestamp;

use super::Plan;
use crate::language::Translations;
use crate::protocol::Side;
use crate::results::{ClauseList, FileRecord, FileUse, LinkRecord, SuiteRun};
use crate::rig::{Invocation, Target};
use crate::yaml::{self, FileError, Source};

impl Plan<'_> {
    pub fn record(&self, started: Timestamp) -> SuiteRun {
        let (setup, dialect) = (self.setup, &self.channels[0].dialect);
        let file = |kind, source: &Source| FileRecord { kind, name: source.name.clone(), sha256: source.sha256() };
        let mut files: Vec<FileRecord> = Vec::new();
        let suites = setup.merged.entries.iter().rev().map(|entry| file(FileUse::Suite, &entry.suite.source));
        let device = setup.file.source.as_ref().map(|source| file(FileUse::Device, source));
        for record in suites
            .chain(device)
            .chain(self.rig.and_then(|rig| rig.source.as_ref()).map(|source| file(FileUse::Rig, source)))
        {
            if !files.contains(&record) {
                files.push(record);
            }
        }
        let (mask, mut settings) = (self.mask(&self.scope), setup.device.clone());
        mask.fields(&mut settings);
        if !self.is_simulated() {
            settings.shift_remove("simulation");
        }
        let readings = setup
            .merged
            .files()
            .flat_map(|file| &file.readings)
            .filter_map(|key| Some((key.value.clone(), yaml::spelling(settings.get(key.as_str())?))));
        let masked = |mut text: String| {
            mask.text(&mut text);
            text
        };
        let excluded = self.excluded_clauses.iter().map(|(id, declaration)| (id.clone(), masked(declaration.clone())));
        let in_lockstep = self.channels.iter().find_map(|channel| Invocation::of(&channel.endpoint));
        for (kind, program) in
            [(FileUse::Program, in_lockstep), (FileUse::StartedProgram, self.rig.and_then(Invocation::of_rig))]
        {
            let hashes = program.iter().flat_map(Invocation::hashes);
            files.extend(hashes.map(|(name, sha256)| FileRecord { kind, name: masked(name), sha256 }));
        }
        let present = self.channels.iter().filter(|channel| channel.endpoint.target != Target::Absent);
        let links = present.map(|channel| LinkRecord {
            name: channel.endpoint.name.clone(),
            url: masked(channel.endpoint.url.clone()),
            medium: channel.endpoint.recorded_medium(),
            protocol: channel.dialect.protocol.name.to_owned(),
            baud: channel.endpoint.line.character.map(|character| character.baud),
            frame: channel.endpoint.line.character.map(|character| character.format.to_string()),
            latency_us: channel.endpoint.latency.as_micros(),
            latency_basis: channel.endpoint.recorded_basis(),
            structures: None,
        });

        let named = setup.file.name.as_deref().or(setup.file.source.as_ref().map(|source| source.name.as_str()));
        SuiteRun {
            suite: setup.suite.name().to_owned(),
            title: setup.merged.key(|file| &file.title).cloned().unwrap_or_else(|| setup.suite.name().to_owned()),
            title_zh: setup.merged.key(|file| &file.title_zh).cloned(),
            protocol: dialect.protocol.name.to_owned(),
            role: dialect.protocol.role(dialect.device).to_owned(),
            device_is_client: dialect.device == Side::Client,
            bench: self.bench.to_owned(),
            device: named.filter(|_| !self.is_simulated()).unwrap_or(self.bench).to_owned(),
            started,
            readings: readings.collect(),
            excluded_clauses: excluded.collect(),
            settings,
            links: links.collect(),
            files,
            changes: Vec::new(),
            messages_zh: Translations::joined(setup.merged.files().map(|file| &file.messages_zh)),
        }
    }

    /// Adds the suite's clause lists to those that are known.
    pub fn add_standards(&self, known: &mut Vec<ClauseList>) -> Result<(), FileError> {
        for entry in self.setup.merged.entries.iter().rev() {
            entry.suite.clause_lists()?.into_iter().for_each(|list| list.add_to(known));
        }
        self.check_applicability(known)
    }

    /// A misspelt id would leave its clause to be credited.
    fn check_applicability(&self, lists: &[ClauseList]) -> Result<(), FileError> {
        let listed = lists.iter().flat_map(|list| &list.clauses).map(|entry| entry.id.as_str());
        let of_cases = self.cases.iter().flat_map(|case| case.blank.clauses());
        let of_rules = self.rules.iter().flat_map(|rule| rule.blank.clauses());
        let known: Vec<&str> = listed.chain(of_cases).chain(of_rules).collect();
        for applicability in self.setup.merged.files().flat_map(|file| &file.applicability) {
            if let Some(id) = applicability.clause.iter().find(|id| !known.contains(&id.as_str())) {
                return Err(FileError::unknown("clause", id, known).at(id.place.as_ref()));
            }
        }
        Ok(())
    }
}
