//! The device file: what the vendor claims.

use std::path::Path;
use std::sync::Arc;

use crate::message::Message;
use crate::yaml::{self, FileError, FormatVersion, Kind, Node, Source};

/// The keys as the user gave them. Which keys there are is for the suite's simulator to say.
#[derive(Clone, Debug, Default)]
pub struct DeviceFile {
    /// What reports call the device.
    pub name: Option<String>,
    pub keys: Node,
    pub source: Option<Arc<Source>>,
    /// The values that came from the environment, which no report shows.
    pub secrets: Vec<String>,
    /// The keys that hold them.
    pub secret_keys: Vec<String>,
}

/// The innermost key above each `{env: NAME}`.
fn keys_from_environment(node: &Node, key: &str) -> Vec<String> {
    match &node.kind {
        Kind::Map(entries) if entries.len() == 1 && node.get("env").is_some() => vec![key.to_owned()],
        Kind::Map(entries) => entries
            .iter()
            .flat_map(|(key, value)| keys_from_environment(value, key.as_text().unwrap_or_default()))
            .collect(),
        Kind::List(items) => items.iter().flat_map(|item| keys_from_environment(item, key)).collect(),
        Kind::Null | Kind::Scalar(..) => Vec::new(),
    }
}

impl DeviceFile {
    pub fn read(path: &Path) -> Result<Self, FileError> {
        Self::parse(Source::read(path)?)
    }

    pub fn parse(source: Arc<Source>) -> Result<Self, FileError> {
        let mut keys = yaml::parse(&source)?;
        let missing = <FileError as serde::de::Error>::missing_field("format").at(keys.place.as_ref());
        yaml::from_node::<FormatVersion>(&keys.remove("format").ok_or(missing)?)?;
        let (mut name, mut secrets) = (keys.remove("name"), Vec::new());
        // A name is there to be shown.
        name.iter_mut().try_for_each(|name| yaml::take_from_environment(name, &mut Vec::new()))?;
        let name = name.map(|name| yaml::from_node(&name)).transpose()?.flatten();
        let secret_keys = keys_from_environment(&keys, "");
        yaml::take_from_environment(&mut keys, &mut secrets)?;
        Ok(Self { name, keys, source: Some(source), secrets, secret_keys })
    }

    /// Applies a `--set KEY=VALUE`, where the key may be a path with dots and the value is YAML.
    pub fn set(&mut self, assignment: &str) -> Result<(), FileError> {
        let refused =
            |why: Message| FileError::new(Message::text(format!("--set {assignment}")).followed_by(": ", why));
        let (path, text) = assignment.split_once('=').ok_or_else(|| refused("write KEY=VALUE".into()))?;
        let mut value = match yaml::parse(&Source::new("--set", text)) {
            Ok(node) if text.starts_with(['[', '{', '"', '\'']) || node.as_text() == Some(text) || text == "null" => {
                node
            }
            Err(error) if text.starts_with(['[', '{']) => return Err(refused(error.message)),
            _ => Node::text(text),
        };
        value.forget_places();
        self.secret_keys.extend(keys_from_environment(&value, path.rsplit('.').next().unwrap_or(path).trim()));
        yaml::take_from_environment(&mut value, &mut self.secrets)?;
        if path == "name" {
            self.name = Some(text.to_owned());
            return Ok(());
        }
        let nested = path
            .rsplit('.')
            .fold(value, |inner, key| Node { kind: Kind::Map(vec![(Node::text(key.trim()), inner)]), place: None });
        self.keys.overlay(&nested);
        Ok(())
    }
}
