//! Results, read back from the JSON report.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::results::Results;
use crate::yaml::{FileError, decode_text};

pub const LARGEST: u64 = 1 << 30;

pub fn read(path: &Path) -> Result<Results, FileError> {
    let name = path.display();
    let unfit = |why: &dyn std::fmt::Display| {
        FileError::new(format!("{name} holds no results: {why}")).help("give a file that --json wrote")
    };
    if path.metadata().is_ok_and(|about| about.len() > LARGEST) {
        return Err(FileError::new(format!("{name} is larger than the limit of {} GiB", LARGEST >> 30)));
    }
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(LARGEST).read_to_end(&mut bytes));
    read.map_err(|error| FileError::new(format!("cannot read {name}: {error}")))?;
    serde_json::from_str(&decode_text(&bytes).map_err(|cause| unfit(&format!("it {cause}")))?)
        .map_err(|error| unfit(&error))
}
