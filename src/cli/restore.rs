//! The `restore` command.

use std::path::{self, Path, PathBuf};

use super::files::{Claim, Output, unwritable};
use super::inputs::DeviceArgs;
use super::sources::Sources;
use super::{Failure, Outcome, language, say, translated};
use crate::campaign::journal::{self, Inputs, Journal, Reopened};
use crate::campaign::{Campaign, Order};
use crate::disk;
use crate::link::interrupt;
use crate::message::{Argument, message};
use crate::report::text::left_changed;
use crate::report::{inert, saved};
use crate::results::{ExitStatus, Results, Unrestored};
use crate::rig::Rig;
use crate::suite::Library;

#[derive(clap::Args)]
pub struct Args {
    /// The file that the run's --json or other first report flag named, or its journal
    #[arg(value_name = "RESULTS")]
    file: PathBuf,
    /// Where the device is now; once for each bench of the run [default: as in the run]
    #[arg(long, value_name = "FILE|URL")]
    rig: Vec<String>,
    #[command(flatten)]
    device: DeviceArgs,
}

fn absolute(path: &Path) -> Result<PathBuf, Failure> {
    path::absolute(path)
        .map_err(|error| Failure::usage(message!("cannot read {path}: {error}", path = path.display(), error)))
}

impl Args {
    /// The run's own, but for what the flags give. It also makes the run's folder the current one, if that is there.
    fn order(&self, inputs: &Inputs, unrestored: &[Unrestored]) -> Result<Order, Failure> {
        let mut rigs = inputs.rigs.clone();
        if !self.rig.is_empty() && self.rig.len() != rigs.len() {
            return Err(Failure::usage(message!(
                "that run had {count} bench(es): give --rig for each, in order",
                count = rigs.len()
            )));
        }
        for (rig, given) in rigs.iter_mut().zip(&self.rig) {
            let is_file = Path::new(given).is_file();
            *rig = if is_file { absolute(Path::new(given))?.to_string_lossy().into_owned() } else { given.clone() };
        }
        let is_given = |key: &&String| self.device.set.iter().any(|assignment| journal::key_of(assignment) == *key);
        if let Some(key) = inputs.withheld.iter().find(|key| !is_given(key)) {
            return Err(Failure::usage(message!(
                "the journal does not hold the secret `{key}`: give it again with --set",
                key
            )));
        }
        let device = DeviceArgs {
            device: self.device.device.as_deref().map(absolute).transpose()?.or_else(|| inputs.device.clone()),
            set: [&inputs.set[..], &self.device.set].concat(),
        };
        // A folder that has been moved holds the same files under the same relative paths.
        let _ = std::env::set_current_dir(&inputs.folder);
        let mut suites = Library::default().select(&inputs.suites)?;
        suites.retain(|suite| unrestored.iter().any(|left| left.suite == suite.name()));
        let mut loaded = Vec::new();
        for (rig, bench) in rigs.iter().zip(&inputs.benches) {
            if unrestored.iter().any(|left| left.bench == *bench) {
                loaded.push(Rig { name: bench.clone(), ..Rig::load(rig)? });
            }
        }
        Ok(Order { suites, device: device.load()?, rigs: loaded, allow_writes: true, ..Order::default() })
    }

    /// Another address in the device file would send the old values to another device.
    fn check_device(&self, campaign: &Campaign<'_>, earlier: &Results) -> Result<(), Failure> {
        if self.device.device.is_some() {
            return Ok(());
        }
        for mut now in campaign.jobs().map(|job| job.plan.record(earlier.started)) {
            let Some(run) = earlier.suites.iter().find(|run| run.suite == now.suite && run.bench == now.bench) else {
                continue;
            };
            for key in self.device.set.iter().filter_map(|assignment| journal::key_of(assignment).split('.').next()) {
                now.settings.extend(run.settings.get(key).map(|value| (key.to_owned(), value.clone())));
            }
            journal::changed_settings(run, &now).map_err(|why| {
                Failure::usage(why.to_message().followed_by("; ", "to use it as it is now, name it with --device"))
            })?;
        }
        Ok(())
    }
}

fn nothing_to_do() -> Outcome {
    say(translated("Nothing is left changed."));
    Ok(ExitStatus::Passed)
}

fn without_a_journal(file: &Path, journal: &Path) -> Outcome {
    let results = saved::read(file)?;
    if results.unrestored.is_empty() {
        return nothing_to_do();
    }
    say(left_changed::block(&results, language()));
    let why =
        message!("the journal {journal} is not there, so these must be put back by hand", journal = journal.display());
    Err(Failure::new(ExitStatus::RigBroke, why))
}

/// Brings the run's saved results up to date, if it has any.
fn update_saved(path: &Path, run: &Results) -> Result<bool, Failure> {
    let Some(mut saved) = saved::read(path).ok().filter(|saved| saved.started == run.started) else { return Ok(false) };
    saved.unrestored.clone_from(&run.unrestored);
    let written = saved.to_json().map_err(Into::into).and_then(|json| disk::rewrite(path, &json));
    written.map(|()| true).map_err(|error| Failure::usage(unwritable(path, error)))
}

pub fn run(args: &Args) -> Outcome {
    let is_journal = journal::is_journal(&args.file);
    let path = if is_journal { args.file.clone() } else { journal::beside(&args.file) };
    if !is_journal && !path.is_file() {
        return without_a_journal(&args.file, &path);
    }
    let path = absolute(&path)?;
    let _claim = Claim::take([Output::journal(&path)], &Sources::default())?;
    let Reopened { journal, changes, inputs, mut results } = Journal::reopen(&path)?;
    let listed = results.unrestored.clone();
    if !listed.is_empty() {
        let order = args.order(&inputs, &listed)?;
        let setups = order.setups()?;
        let mut campaign = Campaign::new(&order, &setups)?;
        args.check_device(&campaign, &results)?;
        campaign.record_changes_in(changes.clone());
        interrupt::watch()?;
        campaign.restore();
    }
    results.unrestored = changes.unrestored();
    let is_same = |a: &Unrestored, b: &Unrestored| a.bench == b.bench && a.place.to_string() == b.place.to_string();
    for back in listed.iter().filter(|left| !results.unrestored.iter().any(|still| is_same(left, still))) {
        let place = back.translated(&results.translator_of(back, language())).place;
        let label = translated("as it was found:");
        say(inert(&format!("{label} {place} = {}", Unrestored::shown(&back.old_value))));
    }
    let is_saved = update_saved(&path.with_extension(""), &results)?;
    if !inputs.can_be_resumed && !inputs.rigs.is_empty() {
        journal.discard(&results);
    } else if is_saved {
        journal.finish(&results);
    }
    if results.unrestored.is_empty() {
        return nothing_to_do();
    }
    say(left_changed::block(&results, language()));
    Ok(ExitStatus::RigBroke)
}
