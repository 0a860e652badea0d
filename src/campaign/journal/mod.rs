//! A run on the disk as it goes, a line of JSON for each step, from which a killed run is reported and resumed.
//!
//! The first line is the plan: results with every suite as it was planned, and every case without its verdict. Each
//! other line is an [`Entry`].

mod changes;
mod contents;
mod replay;
mod timeouts;

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};

pub use self::contents::{Contents, read_results};
use self::replay::Replay;
pub(super) use self::replay::{add_rule, add_run};
use crate::disk;
use crate::engine::Progress;
use crate::results::{CaseResult, Results, SIMULATOR, SuiteRun, Verdict};
use crate::yaml::FileError;

const EXTENSION: &str = "journal";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Entry {
    Suite(Box<SuiteRun>),
    Case(Box<CaseResult>),
    Revised(Box<CaseResult>),
    RuleSoFar(Box<CaseResult>),
    /// The plan with which the run goes on. Its suites stand in the same order as before, each with what has changed.
    Resumed(Box<Results>),
}

impl From<&Progress> for Entry {
    fn from(progress: &Progress) -> Self {
        match progress {
            Progress::Suite(run) => Self::Suite(run.clone()),
            Progress::Case(case) => Self::Case(case.clone()),
            Progress::Revised(case) => Self::Revised(case.clone()),
            Progress::RuleSoFar(rule) => Self::RuleSoFar(rule.clone()),
        }
    }
}

/// The journal of a run whose first report is at this path.
pub fn beside(report: &Path) -> PathBuf {
    report.with_added_extension(EXTENSION)
}

/// Whether the path, or the file that it leads to, has a journal's name.
pub fn is_journal(path: &Path) -> bool {
    let is_named = |path: &Path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION));
    is_named(path) || is_named(&disk::resolve(path))
}

fn is_left_to_do(case: &CaseResult) -> bool {
    case.verdict == Verdict::Error || case.was_not_reached()
}

fn line_of(entry: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut line = serde_json::to_vec(entry)?;
    line.push(b'\n');
    Ok(line)
}

/// What a run that is resumed starts from.
pub struct Resumed {
    pub journal: Journal,
    /// The verdicts that stand, and what the rules have found.
    pub done: Results,
    /// The same as a report shows it, with the cases that are left.
    pub so_far: Results,
}

pub struct Journal {
    path: PathBuf,
    /// None once a write has failed, since a line may then be left half written.
    file: Mutex<Option<File>>,
    /// The benches that run in simulated time, where a case takes less long than writing it to the disk.
    virtual_benches: Vec<String>,
}

impl Journal {
    fn open(path: &Path, plan: &Results) -> io::Result<Self> {
        let is_virtual = |run: &&SuiteRun| run.bench == SIMULATOR || run.programs().next().is_some();
        Ok(Self {
            path: path.to_owned(),
            file: Mutex::new(Some(File::options().append(true).open(path)?)),
            virtual_benches: plan.suites.iter().filter(is_virtual).map(|run| run.bench.clone()).collect(),
        })
    }

    /// Replaces any journal that is there.
    pub fn begin(path: &Path, plan: &Results) -> io::Result<Self> {
        disk::replace(path, None, |out| out.write_all(&line_of(plan)?))?;
        Self::open(path, plan)
    }

    /// Continues a journal, unless the set-up has changed so that its verdicts could be untrue.
    pub fn resume(path: &Path, mut plan: Results) -> Result<Resumed, FileError> {
        let refused = |why: &dyn std::fmt::Display| {
            FileError::new(format!("cannot resume from {}: {why}; run without --resume to start anew", path.display()))
        };
        let contents = Contents::read(path).map_err(|error| refused(&error))?;
        let length = contents.length;
        let mut replay = Replay::of(contents);
        changes::note(&replay, &mut plan).map_err(|why| refused(&why))?;
        // On Windows, a file that is open for appending cannot be cut.
        let cut = File::options().write(true).open(path).and_then(|file| file.set_len(length));
        let journal = cut.and_then(|()| Self::open(path, &plan)).map_err(|error| refused(&error))?;
        let entry = Entry::Resumed(Box::new(plan));
        journal.add(&entry).map_err(|error| refused(&error))?;
        replay.take(entry);
        Ok(Resumed { journal, done: replay.done(), so_far: replay.results() })
    }

    /// Whether an entry is kept against a power cut too, and not only against a kill.
    fn is_synced(&self, entry: &Entry) -> bool {
        match entry {
            Entry::Suite(_) | Entry::RuleSoFar(_) => false,
            Entry::Case(case) | Entry::Revised(case) => !self.virtual_benches.contains(&case.bench),
            Entry::Resumed(_) => true,
        }
    }

    /// Any thread may call it. After one failure, every call fails.
    pub fn add(&self, entry: &Entry) -> io::Result<()> {
        let line = line_of(entry)?;
        let mut slot = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let mut file = slot.take().ok_or_else(|| io::Error::other("an earlier write to it has failed"))?;
        file.write_all(&line)?;
        if self.is_synced(entry) {
            file.sync_data()?;
        }
        *slot = Some(file);
        Ok(())
    }

    /// Removes it, unless there is something left to resume.
    pub fn finish(self, results: &Results) {
        drop(self.file);
        if !results.cases.iter().any(is_left_to_do) {
            let _ = fs::remove_file(self.path);
        }
    }
}
