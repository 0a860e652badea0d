//! Values that a rig or a device file takes from the environment, written `{env: NAME}`.

use super::{FileError, Kind, Node, Plain};
use crate::message::message;

/// Replaces each `{env: NAME}` by the variable's value, and adds that to `taken`.
pub fn take_from_environment(node: &mut Node, taken: &mut Vec<String>) -> Result<(), FileError> {
    if let Some(name) = node.get("env").and_then(Node::as_text).filter(|_| node.entries().len() == 1) {
        let value = std::env::var(name)
            .map_err(|_| node.error(message!("the environment variable {name} is not set", name)))?;
        taken.push(value.clone());
        node.kind = Kind::Scalar(value, Plain::Text);
    }
    match &mut node.kind {
        Kind::List(items) => items.iter_mut().try_for_each(|item| take_from_environment(item, taken)),
        Kind::Map(entries) => entries.iter_mut().try_for_each(|(_, value)| take_from_environment(value, taken)),
        Kind::Null | Kind::Scalar(..) => Ok(()),
    }
}
