//! How large a value is, found without working out more of it than its limit allows.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use foldhash::HashMap;
use minijinja::Value;
use minijinja::value::ValueKind;

use crate::message::{Message, message};

/// The most that a value may hold: each item counts one, and text its bytes.
pub const LARGEST: usize = 4 << 20;
pub const DEEPEST: usize = 64;
/// What an item takes in a list.
const ITEM_BYTES: usize = 24;

/// The size of a list this long is remembered, or a loop over a table's rows that saves the table would be quadratic.
const LONG: usize = 16;
const MOST_REMEMBERED: usize = 256;

type List = Vec<Value>;

thread_local! {
    /// By address, which the weak pointer keeps from being used again.
    static REMEMBERED: RefCell<HashMap<*const List, (Weak<List>, Size)>> = RefCell::default();
}

pub fn too_large(largest: usize) -> Message {
    message!(
        "the value is past the limit of {largest} bytes and items, or {deepest} levels",
        largest,
        deepest = DEEPEST
    )
}

/// A part that occurs twice counts twice, since whatever reads the value meets it twice.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub items: usize,
    /// In bytes.
    pub text: usize,
    /// The bytes of maps' keys, which the limit on a value leaves out.
    keys: usize,
    /// How many levels lie below its top.
    height: usize,
    /// Whether it holds a list that is worked out as it is read, from others.
    pub is_lazy: bool,
}

impl Size {
    pub fn of(value: &Value) -> Result<Self, Message> {
        let mut size = Self::default();
        size.add(value, 0).map(|()| size)
    }

    pub fn of_text(bytes: usize) -> Self {
        Self { text: bytes, ..Self::default() }
    }

    pub fn of_items(items: usize) -> Self {
        Self { items, ..Self::default() }
    }

    fn add(&mut self, value: &Value, depth: usize) -> Result<(), Message> {
        if value.downcast_object_ref::<List>().is_some_and(|list| list.len() >= LONG)
            && let Some(list) = value.downcast_object::<List>()
        {
            return self.include(Self::of_long(&list, depth)?, depth);
        }
        let text = value.as_str().map(str::len).unwrap_or_default();
        self.include(Self { items: 1, text, ..Self::default() }, depth)?;
        let Some(object) = value.as_object() else { return Ok(()) };
        self.is_lazy |= value.kind() == ValueKind::Iterable;
        if value.kind() != ValueKind::Map {
            return object.try_iter().into_iter().flatten().try_for_each(|item| self.add(&item, depth + 1));
        }
        for (key, item) in object.try_iter_pairs().into_iter().flatten() {
            match key.as_str() {
                Some(name) => self.keys += name.len(),
                None => self.add(&key, depth + 1)?,
            }
            self.add(&item, depth + 1)?;
        }
        Ok(())
    }

    fn include(&mut self, part: Self, depth: usize) -> Result<(), Message> {
        self.items += part.items;
        self.text += part.text;
        self.keys += part.keys;
        self.is_lazy |= part.is_lazy;
        self.height = self.height.max(depth + part.height);
        if self.items + self.text > LARGEST || self.height > DEEPEST { Err(too_large(LARGEST)) } else { Ok(()) }
    }

    fn of_long(list: &Arc<List>, depth: usize) -> Result<Self, Message> {
        let address = Arc::as_ptr(list);
        if let Some(size) = REMEMBERED.with_borrow(|all| all.get(&address).map(|(_, size)| *size)) {
            return Ok(size);
        }
        let mut size = Self::of_items(1);
        list.iter().try_for_each(|item| size.add(item, depth + 1))?;
        size.height -= depth;
        REMEMBERED.with_borrow_mut(|all| {
            if all.len() >= MOST_REMEMBERED {
                all.clear();
            }
            all.insert(address, (Arc::downgrade(list), size));
        });
        Ok(size)
    }

    /// That of a text or a list which is this one so many times over.
    pub fn times(self, count: usize) -> Result<Self, Message> {
        let [items, text, keys] = [self.items - 1, self.text, self.keys].map(|part| part.saturating_mul(count));
        if items.saturating_add(text) >= LARGEST {
            return Err(too_large(LARGEST));
        }
        Ok(Self { items: items + 1, text, keys, ..self })
    }

    /// In bytes.
    pub fn memory(self) -> usize {
        self.items.saturating_mul(ITEM_BYTES).saturating_add(self.text).saturating_add(self.keys)
    }
}
