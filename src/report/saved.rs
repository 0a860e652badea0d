//! Results, read back from the JSON report.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use crate::results::Results;
use crate::yaml::FileError;

pub fn read(path: &Path) -> Result<Results, FileError> {
    let name = path.display();
    let file = File::open(path).map_err(|error| FileError::new(format!("cannot read {name}: {error}")))?;
    serde_json::from_reader(BufReader::new(file)).map_err(|error| {
        FileError::new(format!("{name} holds no results: {error}")).help("give a file that --json wrote")
    })
}
