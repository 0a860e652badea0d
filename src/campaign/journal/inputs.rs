//! What a run was given, so that `restore` needs only its journal.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::judge::MASKED;
use crate::results::Results;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Inputs {
    /// Where the relative paths start.
    pub folder: PathBuf,
    pub suites: Vec<String>,
    pub device: Option<PathBuf>,
    /// Each `--set`, but for the secret ones.
    pub set: Vec<String>,
    /// The keys of those.
    pub withheld: Vec<String>,
    pub rigs: Vec<String>,
    /// What reports call each of the rigs.
    pub benches: Vec<String>,
    /// Whether the journal is also there for `--resume`.
    pub can_be_resumed: bool,
}

pub fn key_of(assignment: &str) -> &str {
    assignment.split('=').next().unwrap_or(assignment).trim()
}

impl Inputs {
    /// As they are stored. A secret that is typed stays off the disk; the name of a variable is none.
    pub(super) fn for_journal(&self, plan: &Results) -> Self {
        let is_secret = |assignment: &String| {
            let top = key_of(assignment).split('.').next().unwrap_or_default();
            let mut values = plan.suites.iter().filter_map(|run| run.settings.get(top));
            values.any(|value| value.to_string().contains(MASKED)) && !assignment.contains("{env:")
        };
        let (secret, set): (Vec<String>, Vec<String>) = self.set.iter().cloned().partition(is_secret);
        let withheld = secret.iter().map(|assignment| key_of(assignment).to_owned()).collect();
        Self { folder: std::env::current_dir().unwrap_or_default(), set, withheld, ..self.clone() }
    }
}
