//! A tree to typed values.

use std::cell::Cell;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};

use super::{FileError, Kind, Node, Place, Plain};
use crate::message::{Message, message};

/// Names of newtypes by which the wrappers ask this reader for more than serde can pass.
pub(super) const WANTS_NODE: &str = "$node";
pub(super) const WANTS_PLACE: &str = "$place";
pub(super) const WANTS_SHORTHAND: &str = "$short";

thread_local! {
    /// Carries the answer to such a request to the visitor, which takes it at once.
    pub(super) static HANDED: Cell<Option<Node>> = const { Cell::new(None) };
}

/// Whether a scalar may stand for a map that holds only its first key.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shorthand {
    Allowed,
    Refused,
}

pub(super) fn read<'de, S: DeserializeSeed<'de>>(
    node: &Node,
    seed: S,
    short: Shorthand,
) -> Result<S::Value, FileError> {
    seed.deserialize(Reader { node, short }).map_err(|error| error.at(node.place.as_ref()))
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    node: &'a Node,
    short: Shorthand,
}

fn integer(text: &str) -> Option<i128> {
    let text = text.trim();
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")).or_else(|| text.strip_suffix(['H', 'h'])) {
        Some(digits) => i128::from_str_radix(digits, 16).ok(),
        None => text.strip_suffix(".0").unwrap_or(text).parse().ok(),
    }
}

impl Reader<'_> {
    fn whole_number<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
        match self.node.as_text().and_then(integer).map(|number| (u64::try_from(number), i64::try_from(number))) {
            Some((Ok(number), _)) => visitor.visit_u64(number),
            Some((_, Ok(number))) => visitor.visit_i64(number),
            _ => self.deserialize_any(visitor),
        }
    }

    fn number<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
        match self.node.as_text().and_then(|text| text.parse().ok()) {
            Some(number) => visitor.visit_f64(number),
            None => self.deserialize_any(visitor),
        }
    }

    fn spelling<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
        match self.node.as_text() {
            Some(text) => visitor.visit_str(text),
            None => self.deserialize_any(visitor),
        }
    }
}

macro_rules! read_as {
    ($how:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
            self.$how(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = FileError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
        match &self.node.kind {
            Kind::Null => visitor.visit_unit(),
            Kind::Scalar(text, Plain::Text) => visitor.visit_str(text),
            Kind::Scalar(_, Plain::Bool(flag)) => visitor.visit_bool(*flag),
            Kind::Scalar(_, Plain::Number(number)) => match (number.as_u64(), number.as_i64()) {
                (Some(number), _) => visitor.visit_u64(number),
                (_, Some(number)) => visitor.visit_i64(number),
                _ => visitor.visit_f64(number.as_f64().unwrap_or(f64::NAN)),
            },
            Kind::List(items) => visitor.visit_seq(Items(items.iter())),
            Kind::Map(entries) => visitor.visit_map(Entries::of(entries)),
        }
    }

    read_as!(whole_number: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    read_as!(whole_number: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    read_as!(number: deserialize_f32 deserialize_f64);
    read_as!(spelling: deserialize_str deserialize_string deserialize_char deserialize_identifier);
    serde::forward_to_deserialize_any!(bytes byte_buf unit unit_struct tuple tuple_struct ignored_any);

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
        match self.node.as_text().map(str::to_ascii_lowercase).as_deref() {
            Some("true" | "yes" | "on") => visitor.visit_bool(true),
            Some("false" | "no" | "off") => visitor.visit_bool(false),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
        match self.node.kind {
            Kind::Null => visitor.visit_none(),
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, FileError> {
        let place: &Option<Place> = &self.node.place;
        match name {
            WANTS_NODE => HANDED.set(Some(self.node.clone())),
            WANTS_PLACE => HANDED.set(Some(Node { kind: Kind::Null, place: place.clone() })),
            WANTS_SHORTHAND => return visitor.visit_newtype_struct(Self { short: Shorthand::Allowed, ..self }),
            _ => {}
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
        let items = match &self.node.kind {
            Kind::Null => &[],
            Kind::List(items) => items.as_slice(),
            _ => std::slice::from_ref(self.node),
        };
        visitor.visit_seq(Items(items.iter()))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, FileError> {
        match self.node.kind {
            Kind::Null => visitor.visit_map(Entries::of(&[])),
            Kind::List(_) => {
                Err(FileError::invalid_type(Unexpected::Seq, &"a map of keys and values").at(self.node.place.as_ref()))
            }
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        keys: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, FileError> {
        match (&self.node.kind, keys.first()) {
            (Kind::Scalar(..), Some(first)) if self.short == Shorthand::Allowed => {
                visitor.visit_map(Entries::of(&[(Node::text(*first), self.node.clone())]))
            }
            _ => self.deserialize_map(visitor),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, FileError> {
        match &self.node.kind {
            Kind::Scalar(text, _) => {
                let exact = variants.iter().find(|variant| *variant == text);
                let known = exact.or_else(|| variants.iter().find(|variant| variant.eq_ignore_ascii_case(text)));
                visitor.visit_enum(StrDeserializer::new(known.copied().unwrap_or(text)))
            }
            Kind::Map(entries) if entries.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(Entries::of(entries)))
            }
            _ => Err(self.node.error(message!("expected one of: {variants}", variants = variants.join(", ")))),
        }
    }
}

struct Items<'a>(std::slice::Iter<'a, Node>);

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = FileError;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, FileError> {
        self.0.next().map(|item| read(item, seed, Shorthand::Refused)).transpose()
    }
}

struct Entries<'a> {
    rest: std::slice::Iter<'a, (Node, Node)>,
    current: Option<&'a (Node, Node)>,
}

impl<'a> Entries<'a> {
    fn of(entries: &'a [(Node, Node)]) -> Self {
        Self { rest: entries.iter(), current: None }
    }
}

impl<'de> MapAccess<'de> for Entries<'_> {
    type Error = FileError;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, FileError> {
        self.current = self.rest.next();
        self.current.map(|(key, _)| read(key, seed, Shorthand::Refused)).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, FileError> {
        let (key, value) = self.current.ok_or_else(|| FileError::new("a value without a key"))?;
        read(value, seed, Shorthand::Refused).map_err(|mut error| {
            // Without a place in a file, the keys that lead to the value say where it is.
            if error.place.is_none() {
                let key = Message::text(key.as_text().unwrap_or_default());
                error.message = Message::join([key, error.message], ": ");
            }
            error
        })
    }
}
