//! The Rust interface: enough to run suites from someone's `cargo test`.

use std::fmt;
use std::path::Path;

use crate::campaign::journal::{self, Inputs, Journal};
use crate::campaign::{Campaign, Order};
use crate::disk::{self, Lock};
use crate::engine::{Depth, prove};
use crate::language::Language;
use crate::plan::Setup;
use crate::report::text::{junit, terminal};
use crate::results::{ExitStatus, Results};
use crate::rig::Rig;
use crate::suite::{DeviceFile, Library};
use crate::yaml::FileError;

/// A file is invalid, or no case is selected. It names the cause and the place.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl From<FileError> for Error {
    fn from(error: FileError) -> Self {
        Self(error.to_string())
    }
}

/// What `wirecheck run` would be told. Each method stands for the flag of its name.
///
/// ```
/// let report = wirecheck::Run::new("modbus-tcp/slave")?.set("address=17")?.execute()?;
/// assert!(report.passed(), "{report}");
/// # Ok::<(), wirecheck::Error>(())
/// ```
#[derive(Clone)]
pub struct Run {
    order: Order,
    inputs: Inputs,
}

impl Run {
    /// Loads a built-in name, a prefix of names, a file or a folder. The empty name is every built-in suite.
    pub fn new(suite: &str) -> Result<Self, Error> {
        let order = Order { suites: Library::default().select(&[suite.to_owned()])?, ..Order::default() };
        Ok(Self { order, inputs: Inputs { suites: vec![suite.to_owned()], ..Inputs::default() } })
    }

    /// Adds a bench: a rig file, or the URL of its one link. Without any, the simulators are used.
    pub fn rig(mut self, rig: &str) -> Result<Self, Error> {
        let loaded = Rig::load(rig)?;
        self.inputs.rigs.push(rig.to_owned());
        self.inputs.benches.push(loaded.name.clone());
        self.order.rigs.push(loaded);
        Ok(self)
    }

    /// Reads the device file. Keys that are [set](Self::set), before or after, override it.
    pub fn device(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.order.device = DeviceFile::read(path.as_ref())?;
        self.inputs.device = Some(path.as_ref().to_owned());
        self.inputs.set.iter().try_for_each(|assignment| self.order.device.set(assignment))?;
        Ok(self)
    }

    /// Overrides a key of the device file, given as `KEY=VALUE`.
    pub fn set(mut self, assignment: &str) -> Result<Self, Error> {
        self.order.device.set(assignment)?;
        self.inputs.set.push(assignment.to_owned());
        Ok(self)
    }

    /// Takes only the cases whose id, or `suite/id`, matches this or another such glob.
    pub fn only(mut self, glob: &str) -> Self {
        self.order.selection.only.push(glob.to_owned());
        self
    }

    /// Leaves out the cases whose id, or `suite/id`, matches.
    pub fn skip(mut self, glob: &str) -> Self {
        self.order.selection.skip.push(glob.to_owned());
        self
    }

    /// Runs the cases that change a real device.
    pub fn allow_writes(mut self) -> Self {
        self.order.allow_writes = true;
        self
    }

    /// `suite/id` of every case and rule of the suites, selected or not, but for rules that only judge captures.
    pub fn cases(&self) -> Result<Vec<String>, Error> {
        let mut names = indexmap::IndexSet::new();
        for suite in &self.order.suites {
            for setup in Setup::all(suite, &self.order.device)? {
                let plan = setup.plan()?;
                names.extend(
                    plan.cases
                        .iter()
                        .map(|case| case.blank.name())
                        .chain(plan.rules.iter().filter(|rule| !rule.needs_a_capture()).map(|rule| rule.blank.name())),
                );
            }
        }
        Ok(names.into_iter().collect())
    }

    /// Runs the suites. A rig that breaks is in the report, and no error.
    ///
    /// While it may change a real device, the old values are in a journal in the current folder, for `wirecheck restore`.
    pub fn execute(&self) -> Result<Report, Error> {
        let (setups, mut results) = (self.order.setups()?, Results::begin(self.order.options(), Default::default()));
        let mut campaign = Campaign::new(&self.order, &setups)?;
        campaign.jobs().try_for_each(|job| job.plan.add_standards(&mut results.standards))?;
        let mut kept_in = None;
        if campaign.may_change_a_device() {
            let path = journal::spare_path();
            let lock = Lock::take(&disk::resolve(&path)).map_err(|error| Error(error.to_string()))?;
            let journal = Journal::begin(&path, &campaign.plan(&results), &self.inputs)?;
            campaign.record_changes_in(journal.changes(Vec::new()));
            kept_in = Some((journal, lock));
        }
        campaign.run(&self.order.selection, None, &mut results, &mut |_| {});
        kept_in.into_iter().for_each(|(journal, _)| journal.discard(&results));
        Ok(Report(results))
    }

    /// Does what `wirecheck selftest` does for the selected cases, and gives a sentence for each thing that is wrong.
    pub fn selftest(&self) -> Result<Vec<String>, Error> {
        let (mut wrong, mut cases) = (Vec::new(), 0);
        for suite in &self.order.suites {
            for (id, proof) in prove(suite, &self.order.selection, Depth::Claims)? {
                wrong.extend(proof.objections().into_iter().map(|why| format!("{}/{id}: {why}", suite.name())));
                cases += 1;
            }
        }
        if cases == 0 { Err(Error("no case is selected".to_owned())) } else { Ok(wrong) }
    }
}

/// The results of a run. It displays as the terminal shows it.
pub struct Report(Results);

impl Report {
    /// Whether the command line would exit with 0.
    pub fn passed(&self) -> bool {
        self.0.exit_status() == ExitStatus::Passed
    }

    /// What the command line would exit with.
    pub fn exit_code(&self) -> u8 {
        self.0.exit_status() as u8
    }

    /// What `--json` writes.
    pub fn json(&self) -> String {
        String::from_utf8_lossy(&self.0.to_json().unwrap_or_default()).into_owned()
    }

    /// What `--junit` writes.
    pub fn junit(&self) -> String {
        junit::render(&self.0).map(|xml| String::from_utf8_lossy(&xml).into_owned()).unwrap_or_default()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&terminal::render(&self.0, false, Language::En))
    }
}

#[test]
fn a_key_that_is_set_before_the_device_file_is_read_still_overrides_it() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/devices/modbus-slave.yaml");
    let run = Run::new("modbus-tcp/slave").unwrap().set("address=99").unwrap().device(file).unwrap();
    assert_eq!(run.order.device.keys.to_json()["address"], 99);
}
