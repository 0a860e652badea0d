//! The names that an expression sees, and the memory that their values keep.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashMap;
use minijinja::Value;
use minijinja::value::Object;

use super::budget::{self, Budget};
use super::size::Size;
use super::values;
use crate::message::{Message, message};
use crate::yaml::FileError;

/// The most bytes that a scope and all its clones may keep of what templates have made.
const MOST_KEPT: usize = 256 << 20;

/// Counts against that limit until it is dropped.
#[derive(Debug)]
pub struct Charge {
    bytes: usize,
    kept: Arc<AtomicUsize>,
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.kept.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

#[derive(Clone, Debug)]
struct Named {
    value: Value,
    /// It outlasts a [`Scope::set`], whose caller may hold the value to put it back.
    _charge: Option<Arc<Charge>>,
}

#[derive(Clone, Debug, Default)]
struct Names {
    by_name: HashMap<Box<str>, Named>,
    kept: Arc<AtomicUsize>,
}

impl Object for Names {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, key: &str) -> Option<Value> {
        self.by_name.get(key).map(|named| named.value.clone())
    }
}

/// Names and their values. A clone shares them until one of the two is changed.
#[derive(Clone, Debug, Default)]
pub struct Scope(Arc<Names>);

impl Scope {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.by_name.get(name).map(|named| &named.value)
    }

    /// Sets a name, and gives what it held.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Option<Value> {
        let names = &mut Arc::make_mut(&mut self.0).by_name;
        let value = value.into();
        if let Some(named) = names.get_mut(name) {
            return Some(std::mem::replace(&mut named.value, value));
        }
        names.insert(name.into(), Named { value, _charge: None });
        None
    }

    /// Sets a name to what a template has made, unless that is too much to keep.
    pub fn keep(&mut self, name: &str, value: Value) -> Result<(), FileError> {
        let (value, charge) = self.settled(value)?;
        Arc::make_mut(&mut self.0).by_name.insert(name.into(), Named { value, _charge: Some(Arc::new(charge)) });
        Ok(())
    }

    /// What a template has made, worked out to its end and charged for.
    pub fn settled(&self, value: Value) -> Result<(Value, Charge), FileError> {
        let size = Size::of(&value).map_err(FileError::new)?;
        let charge = self.charge(size.memory()).map_err(FileError::new)?;
        let worked_out = if size.is_lazy { values::worked_out(&value) } else { None };
        Ok((worked_out.unwrap_or(value), charge))
    }

    /// For a value that is kept elsewhere than in a scope.
    pub fn charge_for(&self, value: &Value) -> Result<Charge, FileError> {
        Size::of(value).and_then(|size| self.charge(size.memory())).map_err(FileError::new)
    }

    /// Works out templates whose values are held for a while, and charges for what they have made.
    pub fn charged<T>(&self, work: impl FnOnce() -> Result<T, FileError>) -> Result<(T, Charge), FileError> {
        let _budget = Budget::open();
        let before = budget::spent();
        let values = work()?;
        Ok((values, self.charge(budget::spent() - before).map_err(FileError::new)?))
    }

    fn charge(&self, bytes: usize) -> Result<Charge, Message> {
        let charge = Charge { bytes, kept: self.0.kept.clone() };
        if charge.kept.fetch_add(bytes, Ordering::Relaxed) + bytes > MOST_KEPT {
            return Err(message!(
                "the values that the suite keeps are past the limit of {limit} MiB in all",
                limit = MOST_KEPT >> 20
            ));
        }
        Ok(charge)
    }

    /// Undoes a [`Self::set`].
    pub fn restore(&mut self, name: &str, held: Option<Value>) {
        match held {
            Some(value) => drop(self.set(name, value)),
            None => drop(Arc::make_mut(&mut self.0).by_name.remove(name)),
        }
    }

    pub(super) fn root(&self) -> Value {
        Value::from_dyn_object(self.0.clone())
    }
}
