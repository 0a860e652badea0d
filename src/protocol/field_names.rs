//! The names that a protocol's fields can have, so that a pattern with a misspelt one is refused.

use indexmap::IndexMap;

/// The names in one map of fields. Each has those of the map, or of the list of maps, that it may hold.
#[derive(Clone, Debug, Default)]
pub struct FieldNames(IndexMap<&'static str, FieldNames>);

impl FieldNames {
    /// Of fields that hold no map.
    pub fn of(names: impl IntoIterator<Item = &'static str>) -> Self {
        Self(names.into_iter().map(|name| (name, Self::default())).collect())
    }

    /// Adds a field. If another kind of frame has it too, it may hold the names of both.
    pub fn add(&mut self, name: &'static str, inner: Self) {
        let own = self.0.entry(name).or_default();
        for (name, deeper) in inner.0 {
            own.add(name, deeper);
        }
    }

    pub fn with(mut self, name: &'static str, inner: Self) -> Self {
        self.add(name, inner);
        self
    }

    /// The names inside a field, if there is such a field.
    pub fn inside(&self, name: &str) -> Option<&Self> {
        self.0.get(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.keys().copied()
    }
}
