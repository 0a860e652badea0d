//! Results, read back from the JSON report.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::encoding::decode_text;
use crate::message::{Message, message};
use crate::results::Results;
use crate::yaml::FileError;

pub const LARGEST: u64 = 1 << 30;

pub fn read(path: &Path) -> Result<Results, FileError> {
    let unfit = |why: Message| {
        FileError::new(message!("{path} holds no results: {why}", path, why)).help("give a file that --json wrote")
    };
    if path.metadata().is_ok_and(|about| about.len() > LARGEST) {
        let limit = LARGEST >> 30;
        return Err(FileError::new(message!("{path} is larger than the limit of {limit} GiB", path, limit)));
    }
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(LARGEST).read_to_end(&mut bytes));
    read.map_err(|error| FileError::new(message!("cannot read {path}: {error}", path, error)))?;
    let text = decode_text(&bytes).map_err(|cause| unfit(message!("it {cause}", cause)))?;
    serde_json::from_str(&text).map_err(|error| unfit(Message::text(error)))
}
