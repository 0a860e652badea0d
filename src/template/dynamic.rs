//! A typed value that a file gives outright or by a template.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use super::{Scope, Template};
use crate::yaml::{self, At, FileError, Node};

/// One that is given outright is checked as the file is read.
#[derive(Clone, Debug)]
pub enum Dyn<T> {
    Fixed(T),
    Computed(Box<At<Template>>),
}

impl<T: Default> Default for Dyn<T> {
    fn default() -> Self {
        Self::Fixed(T::default())
    }
}

impl<T: Clone + DeserializeOwned> Dyn<T> {
    pub fn get(&self, scope: &Scope) -> Result<T, FileError> {
        match self {
            Self::Fixed(value) => Ok(value.clone()),
            Self::Computed(template) => {
                let read = template.json(scope, &[]).and_then(|value| yaml::from_json(&value));
                read.map_err(|error| error.at(template.place.as_ref()))
            }
        }
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Dyn<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let node = Node::deserialize(deserializer)?;
        let value = Template::new(&node).map_err(FileError::relay)?;
        if value.is_constant() {
            yaml::from_node(&node).map(Self::Fixed).map_err(FileError::relay)
        } else {
            Ok(Self::Computed(Box::new(At { value, place: node.place })))
        }
    }
}

impl<T: JsonSchema> JsonSchema for Dyn<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("Templated{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [generator.subschema_for::<T>(), {"type": "string", "pattern": "\\{\\{"}]})
    }
}
