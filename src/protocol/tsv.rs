//! A standard's tables, kept as text with tabs between the columns.

use serde::de::DeserializeOwned;

/// The rows under the line that names the columns.
pub fn rows<T: DeserializeOwned>(table: &str) -> Vec<T> {
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').from_reader(table.as_bytes());
    reader.deserialize().map(|row| row.expect("the tests read every built-in table")).collect()
}
