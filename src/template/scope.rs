//! The names that an expression sees.

use std::sync::Arc;

use foldhash::HashMap;
use minijinja::Value;
use minijinja::value::Object;

#[derive(Clone, Debug, Default)]
struct Names(HashMap<Box<str>, Value>);

impl Object for Names {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, key: &str) -> Option<Value> {
        self.0.get(key).cloned()
    }
}

/// Names and their values. A clone shares them until one of the two is changed.
#[derive(Clone, Debug, Default)]
pub struct Scope(Arc<Names>);

impl Scope {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.0.get(name)
    }

    /// Sets a name, and gives what it held.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Option<Value> {
        let names = &mut Arc::make_mut(&mut self.0).0;
        match names.get_mut(name) {
            Some(held) => Some(std::mem::replace(held, value.into())),
            None => names.insert(name.into(), value.into()),
        }
    }

    /// Undoes a [`Self::set`].
    pub fn restore(&mut self, name: &str, held: Option<Value>) {
        match held {
            Some(value) => self.set(name, value),
            None => Arc::make_mut(&mut self.0).0.remove(name),
        };
    }

    pub(super) fn root(&self) -> Value {
        Value::from_dyn_object(self.0.clone())
    }
}
