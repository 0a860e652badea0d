//! The device form: a file to its values, and its values, once they are right, to a file.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::folder::{self, FileName, unwritable};
use super::http::{Answer, Refusal, Reply};
use super::suites::SuiteName;
use super::writer::{HEADER, Written};
use crate::disk;
use crate::message::{Message, message};
use crate::plan::Setup;
use crate::suite::DeviceFile;
use crate::yaml::{self, FileError, Kind, Node, Plain, Source};

/// What errors call the form's file before it has a name.
const UNSAVED: &str = "the form";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Form {
    suite: SuiteName,
    /// Those of a device file, but for `format`.
    keys: Map<String, Value>,
    /// The file from which the form was filled.
    file: Option<FileName>,
}

/// As JSON, in which a number that a browser would spell otherwise, like `0x32`, is text.
fn spelt(node: &Node) -> Value {
    match &node.kind {
        Kind::Scalar(text, Plain::Number(number)) if number.to_string() != *text || text.len() > 15 => {
            text.as_str().into()
        }
        Kind::List(items) => items.iter().map(spelt).collect(),
        Kind::Map(entries) => {
            entries.iter().map(|(key, value)| (key.as_text().unwrap_or_default(), spelt(value))).collect()
        }
        Kind::Null | Kind::Scalar(..) => node.to_json(),
    }
}

/// Each `{env: NAME}` stays as it is, so no secret reaches the page.
pub fn keys_of(file: &FileName) -> Result<Value, Refusal> {
    let mut top = file.read_as(folder::Kind::Device)?;
    top.remove("format").as_ref().map(yaml::from_node::<yaml::FormatVersion>).transpose()?;
    Ok(spelt(&top))
}

/// Whether a value takes from the environment anything that `before` did not take at the same place.
fn reads_more_of_the_environment(value: &Value, before: &Value) -> bool {
    match value {
        _ if value == before => false,
        Value::Object(entries) if entries.len() == 1 && entries.contains_key("env") => true,
        Value::Object(entries) => entries.iter().any(|(key, value)| reads_more_of_the_environment(value, &before[key])),
        Value::Array(items) => {
            items.iter().enumerate().any(|(at, item)| reads_more_of_the_environment(item, &before[at]))
        }
        _ => false,
    }
}

/// The reason alone, of a message that is this key and a reason.
fn without_key(message: &Message, key: &str) -> Option<Message> {
    let reason = message.clone().parts_mut().pop()?.clone();
    (message.to_string() == format!("{key}: {reason}")).then_some(reason)
}

/// The key, of a message which says that one is missing.
fn missing_key(message: &Message) -> Option<String> {
    let key = message.clone().parts_mut().pop()?.to_string();
    (message.to_string() == message!("the key `{key}` is missing", key).to_string()).then_some(key)
}

/// An error of the written file, as one of the field that it came from.
fn at_its_field(mut error: FileError, written: &Written) -> Refusal {
    let Some(place) = error.place.take_if(|place| place.source.name == UNSAVED) else { return error.into() };
    let Some(field) = written.field_at(place.offset) else { return error.into() };
    if let Some(reason) = without_key(&error.message, &field[0]) {
        error.message = reason;
    }
    let mut field = field.clone();
    // A map that lacks a key has the place of its first one.
    let missing = missing_key(&error.message);
    if let (Some(key), Some(first)) = (missing, field.last_mut().filter(|last| last.parse::<usize>().is_err())) {
        *first = key;
    }
    Refusal::from(error).at(field)
}

impl Form {
    fn before(&self) -> Result<Value, Refusal> {
        Ok(self.file.as_ref().map(keys_of).transpose()?.unwrap_or_default())
    }

    /// The text of the file, if the suite takes it.
    fn checked(&self, before: &Value) -> Result<String, Refusal> {
        if let Some((key, _)) = self.keys.iter().find(|(key, value)| reads_more_of_the_environment(value, &before[key]))
        {
            return Err(Refusal::new("only a file can take a value from the environment").at([key]));
        }
        let written = Written::of(&self.keys);
        let source = Source::new(UNSAVED, &written.text);
        let placed = |error| at_its_field(error, &written);
        // A suite without a simulator takes any keys, also those by which a rig names a program.
        if folder::Kind::of(&yaml::parse(&source).map_err(placed)?) != Some(folder::Kind::Device) {
            return Err(Refusal::new("a device file cannot have the keys of a rig or a suite"));
        }
        let suite = self.suite.load()?;
        let file = DeviceFile::parse(source).map_err(placed)?;
        Setup::new(&suite, &file).and_then(|setup| setup.plan().map(drop)).map_err(placed)?;
        Ok(written.text)
    }
}

pub fn check(form: &Form) -> Answer {
    form.checked(&form.before()?)?;
    Reply::json(&())
}

/// Gives the name of the file that holds the form's values; none for an empty form.
///
/// A file of someone else's, or of a device with another name, is left as it is.
pub fn save(form: &Form) -> Answer {
    let before = form.before()?;
    let text = form.checked(&before)?;
    let name = form.keys.get("name");
    let is_ours = |file: &FileName| Source::read(file.path()).is_ok_and(|source| source.text.starts_with(HEADER));
    match &form.file {
        Some(file) if before.as_object() == Some(&form.keys) => Reply::json(file),
        _ if form.keys.is_empty() => Reply::json(&()),
        Some(file) if is_ours(file) && before.get("name") == name => {
            disk::rewrite(file.path(), text.as_bytes()).map_err(|error| unwritable(file.as_str(), error))?;
            Reply::json(file)
        }
        _ => {
            let stem = folder::stem_from(name.and_then(Value::as_str).unwrap_or_default(), "device");
            Reply::json(&folder::keep(&stem, &text)?)
        }
    }
}
