//! What a report says of a suite's run besides its cases.

use jiff::Timestamp;
use serde_json::Value;

use super::Plan;
use crate::protocol::Side;
use crate::results::{ClauseEntry, ClauseList, FileRecord, LinkRecord, SuiteRun};
use crate::rig::Target;
use crate::yaml::{FileError, Source};

impl Plan<'_> {
    pub fn record(&self, started: Timestamp) -> SuiteRun {
        let (setup, dialect) = (self.setup, &self.channels[0].dialect);
        let file = |kind: &str, source: &Source| FileRecord {
            kind: kind.to_owned(),
            name: source.name.clone(),
            sha256: source.sha256(),
        };
        let mut files: Vec<FileRecord> = Vec::new();
        let suites = setup.merged.entries.iter().rev().map(|entry| file("suite", &entry.suite.source));
        let device = setup.file.source.as_ref().map(|source| file("device", source));
        for record in
            suites.chain(device).chain(self.rig.and_then(|rig| rig.source.as_ref()).map(|source| file("rig", source)))
        {
            if !files.contains(&record) {
                files.push(record);
            }
        }
        let (mask, mut settings) = (self.mask(&self.scope), setup.device.clone());
        settings.values_mut().for_each(|value| mask.value(value));
        if !self.is_simulated() {
            settings.shift_remove("simulation");
        }
        let reading = |key: &str| {
            settings.get(key).map(|value| value.as_str().map_or_else(|| Value::to_string(value), str::to_owned))
        };
        let readings = setup
            .merged
            .files()
            .flat_map(|file| &file.readings)
            .filter_map(|key| Some((key.value.clone(), reading(key)?)));
        let present = self.channels.iter().filter(|channel| channel.endpoint.target != Target::Absent);
        let links = present.map(|channel| LinkRecord {
            name: channel.endpoint.name.clone(),
            url: channel.endpoint.url.clone(),
            medium: channel.endpoint.medium().to_owned(),
            protocol: channel.dialect.protocol.name.to_owned(),
            latency_us: channel.endpoint.latency.as_micros(),
            latency_basis: channel.endpoint.latency_basis.to_owned(),
        });
        let bench = self.rig.filter(|_| !self.is_simulated()).map_or("simulator", |rig| &rig.name);
        let named = setup.file.name.as_deref().or(setup.file.source.as_ref().map(|source| source.name.as_str()));
        SuiteRun {
            suite: setup.suite.name().to_owned(),
            title: setup.merged.key(|file| &file.title).cloned().unwrap_or_else(|| setup.suite.name().to_owned()),
            title_zh: setup.merged.key(|file| &file.title_zh).cloned(),
            protocol: dialect.protocol.name.to_owned(),
            role: dialect.protocol.role(dialect.device).to_owned(),
            device_is_client: dialect.device == Side::Client,
            bench: bench.to_owned(),
            device: named.filter(|_| !self.is_simulated()).unwrap_or(bench).to_owned(),
            started,
            readings: readings.collect(),
            settings,
            links: links.collect(),
            files,
        }
    }

    /// Adds the suite's clause lists to those that are known.
    pub fn add_standards(&self, known: &mut Vec<ClauseList>) -> Result<(), FileError> {
        for entry in self.setup.merged.entries.iter().rev() {
            for list in entry.suite.clause_lists()? {
                match known.iter_mut().find(|other| other.standard == list.standard) {
                    None => known.push(list),
                    Some(other) => {
                        let is_new = |clause: &ClauseEntry| other.clauses.iter().all(|known| known.id != clause.id);
                        let new: Vec<ClauseEntry> = list.clauses.into_iter().filter(is_new).collect();
                        other.clauses.extend(new);
                    }
                }
            }
        }
        Ok(())
    }
}
