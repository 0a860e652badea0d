//! Keeping a new run from destroying the old values of an earlier one, or from taking its test values for the device's.

use std::path::{Path, PathBuf};

use super::replay::Replay;
use super::{Contents, is_journal, is_virtual};
use crate::disk::{self, Lock};
use crate::message::message;
use crate::report::shell;
use crate::results::{Results, SuiteRun, Unrestored};
use crate::yaml::FileError;

/// What a journal's run has left changed on real devices, each with its suite's run.
fn left_by(journal: &Path) -> Vec<(SuiteRun, Unrestored)> {
    let Ok(contents) = Contents::read(journal) else { return Vec::new() };
    let replay = Replay::of(contents);
    let with_its_run = |left: Unrestored| {
        let run = replay.plan.suites.iter().find(|run| run.suite == left.suite && run.bench == left.bench)?;
        Some((run.clone(), left)).filter(|_| !is_virtual(run))
    };
    replay.unrestored().into_iter().filter_map(with_its_run).collect()
}

/// The port or the address, without the line's settings.
fn places(run: &SuiteRun) -> impl Iterator<Item = &str> {
    run.links.iter().filter_map(|link| link.url.split('?').next())
}

fn journals_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).filter(|path| is_journal(path)).collect()
}

fn refusal(journal: &Path, left: &Unrestored) -> FileError {
    let command = shell::command(["wirecheck", "restore", &journal.to_string_lossy()]);
    let place = &left.place;
    let bench = &left.bench;
    FileError::new(message!("an earlier run may have left the device on {bench} changed: {place}", bench, place))
        .help(message!("put it back first, with `{command}`; if that device is gone, delete the journal", command))
}

/// Refuses to begin a journal at `path` while that one, or one near it for the same device, lists a change.
pub(super) fn check(path: &Path, plan: &Results) -> Result<(), FileError> {
    if let Some((_, left)) = left_by(path).first() {
        return Err(refusal(path, left));
    }
    let real = plan.suites.iter().filter(|run| plan.options.allow_writes && !is_virtual(run));
    let ours: Vec<&str> = real.flat_map(places).collect();
    if ours.is_empty() {
        return Ok(());
    }
    let own = disk::resolve(path);
    let mut near = journals_in(Path::new("."));
    near.extend(own.parent().map(journals_in).unwrap_or_default());
    for other in near {
        let Some((_, left)) = left_by(&other).into_iter().find(|(run, _)| places(run).any(|it| ours.contains(&it)))
        else {
            continue;
        };
        // A run that is still going on puts back its own.
        if !matches!(Lock::take(&disk::resolve(&other)), Ok(None)) {
            return Err(refusal(&other, &left));
        }
    }
    Ok(())
}
