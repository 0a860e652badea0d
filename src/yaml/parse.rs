//! Text to a tree: the only module that names `serde_yaml`.
//!
//! The library types a scalar or gives its spelling, not both, so the text is read twice: once for the shape, and
//! once more asking for every scalar as a string. Those strings point into the text, which gives their places.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde_json::Number;

use super::{FileError, Kind, Node, Place, Plain, Source};
use crate::message::{Message, message};

const DEEPEST: usize = 64;
/// The most values in a file, and the most bytes of text in them, with aliases expanded.
const MOST_NODES: usize = 500_000;
const MOST_TEXT: usize = 16 << 20;
const UNTAGGED: &str = "a value without a tag (put quotes around text that begins with !)";

/// Parses one YAML document.
pub fn parse(source: &Arc<Source>) -> Result<Node, FileError> {
    parse_as(source, Origin::Ours)
}

/// Parses another program's file. A key may be repeated, and `!tag value` is given as the map `{"!tag": value}`.
pub fn parse_foreign(source: &Arc<Source>) -> Result<Node, FileError> {
    parse_as(source, Origin::Foreign)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Ours,
    Foreign,
}

fn parse_as(source: &Arc<Source>, origin: Origin) -> Result<Node, FileError> {
    let place = |offset| Place { source: source.clone(), offset, length: 1 };
    if let Some(offset) = too_deep(&source.text) {
        return Err(FileError::new(too_deep_message()).at(Some(&place(offset))));
    }
    let reader = || serde_yaml::Deserializer::from_str(&source.text);
    let spent = Cell::default();
    let refusal = Cell::default();
    let explained =
        |error: serde_yaml::Error| explain(&error, refusal.take(), place(error.location().map_or(0, |at| at.index())));
    let shape = Shape { origin, depth: 0, spent: &spent, refusal: &refusal };
    let mut node = shape.deserialize(reader()).map_err(explained)?;
    Spelling { node: &mut node, source }.deserialize(reader()).map_err(explained)?;
    complete(&mut node, &place(0), origin)?;
    Ok(node)
}

fn too_deep_message() -> Message {
    message!("nested deeper than the limit of {deepest} levels", deepest = DEEPEST)
}

/// Finds absurd bracket nesting ahead of the scanner, whose time grows with the square of it.
fn too_deep(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    text.bytes().position(|byte| {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > DEEPEST * 16
    })
}

fn explain(error: &serde_yaml::Error, refusal: Option<Message>, place: Place) -> FileError {
    let message = error.to_string();
    let message = message.split(" at line ").next().unwrap_or_default();
    // A line that lacks its colon is noticed on the next one.
    let ours = refusal.unwrap_or(UNTAGGED.into());
    let message = match message.strip_suffix(&ours.to_string()) {
        Some(path) => Message::text(path).followed_by("", ours),
        None => Message::text(message),
    };
    let nearby = place.source.text.lines().take(place.line()).skip(place.line().saturating_sub(2));
    let culprit = nearby.flat_map(str::chars).find_map(|c| match c {
        '\t' => Some("there is a tab here; YAML is indented with spaces"),
        '：' => Some("there is a full-width colon (：) here; YAML needs an ASCII colon and a space"),
        '\u{3000}' | '\u{a0}' => Some("there is a full-width or no-break space here; YAML needs ASCII spaces"),
        _ => None,
    });
    let help = match culprit {
        Some(culprit) => culprit.into(),
        None if place.line_text().contains("{{") => {
            message!("put quotes around a value that holds {braces}", braces = "{{ }}")
        }
        None => "check the indentation, and put quotes around text that holds any of : # ? ! [ ] { } ,".into(),
    };
    FileError::new(message!("not valid YAML: {why}", why = message)).help(help).at(Some(&place))
}

/// Gives each node without a place the nearest one, and refuses repeated and compound keys.
fn complete(node: &mut Node, near: &Place, origin: Origin) -> Result<(), FileError> {
    let mut first = None;
    match &mut node.kind {
        Kind::List(items) => {
            for item in items {
                complete(item, near, origin)?;
                first = first.or_else(|| item.place.clone());
            }
        }
        Kind::Map(entries) => {
            let mut seen = HashSet::new();
            for (key, value) in entries {
                let here = key.place.get_or_insert_with(|| near.clone()).clone();
                let Some(name) = key.as_text() else {
                    return Err(key
                        .error("a key must be plain text")
                        .help(message!("put quotes around a value that begins with {brace}", brace = "{{")));
                };
                if !seen.insert(name) && origin == Origin::Ours {
                    return Err(key
                        .error(message!("the key `{name}` is given twice", name))
                        .help("remove one of them"));
                }
                complete(value, &here, origin)?;
                first.get_or_insert(here);
            }
        }
        Kind::Null | Kind::Scalar(..) => {}
    }
    node.place.get_or_insert_with(|| first.unwrap_or_else(|| near.clone()));
    Ok(())
}

/// The first reading.
#[derive(Clone, Copy)]
struct Shape<'a> {
    origin: Origin,
    depth: usize,
    /// Nodes and bytes of text so far.
    spent: &'a Cell<(usize, usize)>,
    /// Why we ended the reading. The library's error holds only the English.
    refusal: &'a Cell<Option<Message>>,
}

impl Shape<'_> {
    fn inner(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }

    fn refuse<E: de::Error>(self, why: Message) -> E {
        self.refusal.set(Some(why.clone()));
        E::custom(why)
    }

    fn scalar<E>(plain: Option<Plain>) -> Result<Kind, E> {
        Ok(Kind::Scalar(String::new(), plain.unwrap_or(Plain::Text)))
    }
}

impl<'de> DeserializeSeed<'de> for Shape<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        let (nodes, text) = self.spent.get();
        self.spent.set((nodes + 1, text));
        if self.depth > DEEPEST {
            return Err(self.refuse(too_deep_message()));
        }
        if nodes > MOST_NODES || text > MOST_TEXT {
            let limits = message!(
                "{most_nodes} values or {most_text} MiB",
                most_nodes = MOST_NODES,
                most_text = MOST_TEXT >> 20
            );
            return Err(self.refuse(message!("past the limit of {limits}, with aliases expanded", limits)));
        }
        Ok(Node { kind: deserializer.deserialize_any(self)?, place: None })
    }
}

impl<'de> Visitor<'de> for Shape<'_> {
    type Value = Kind;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(UNTAGGED)
    }

    fn visit_unit<E>(self) -> Result<Kind, E> {
        Ok(Kind::Null)
    }

    fn visit_none<E>(self) -> Result<Kind, E> {
        Ok(Kind::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Kind, E> {
        Self::scalar(Some(Plain::Bool(flag)))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Kind, E> {
        Self::scalar(Some(Plain::Number(number.into())))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Kind, E> {
        Self::scalar(Some(Plain::Number(number.into())))
    }

    fn visit_i128<E>(self, _: i128) -> Result<Kind, E> {
        Self::scalar(None)
    }

    fn visit_u128<E>(self, _: u128) -> Result<Kind, E> {
        Self::scalar(None)
    }

    fn visit_f64<E>(self, number: f64) -> Result<Kind, E> {
        // A run of digits too long for an integer is hex or an identifier, not a float.
        Self::scalar(Number::from_f64(number).filter(|_| number.abs() < 1e30).map(Plain::Number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Kind, E> {
        let (nodes, bytes) = self.spent.get();
        self.spent.set((nodes, bytes + text.len()));
        Self::scalar(None)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Kind, A::Error> {
        std::iter::from_fn(|| list.next_element_seed(self.inner()).transpose())
            .collect::<Result<_, _>>()
            .map(Kind::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Kind, A::Error> {
        let entries = std::iter::from_fn(|| map.next_entry_seed(self.inner(), self.inner()).transpose());
        entries.collect::<Result<_, _>>().map(Kind::Map)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Kind, A::Error> {
        if self.origin == Origin::Ours {
            return Err(de::Error::invalid_type(de::Unexpected::Enum, &self));
        }
        let (tag, value) = tagged.variant::<String>()?;
        Ok(Kind::Map(vec![(Node::text(format!("!{tag}")), value.newtype_variant_seed(self.inner())?)]))
    }
}

/// The second reading, which fills in a node of the first.
struct Spelling<'a> {
    node: &'a mut Node,
    source: &'a Arc<Source>,
}

impl<'de> DeserializeSeed<'de> for Spelling<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        // Keys have no spelling yet, so one that has is a tag.
        if let Kind::Map(entries) = &mut self.node.kind
            && let [(tag, node)] = entries.as_mut_slice()
            && tag.as_text().is_some_and(|tag| tag.starts_with('!'))
        {
            return Spelling { node, source: self.source }.deserialize(deserializer);
        }
        match self.node.kind {
            Kind::Null => deserializer.deserialize_ignored_any(IgnoredAny).map(drop),
            Kind::Scalar(..) => deserializer.deserialize_str(self),
            Kind::List(_) => deserializer.deserialize_seq(self),
            Kind::Map(_) => deserializer.deserialize_map(self),
        }
    }
}

impl<'de> Visitor<'de> for Spelling<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the value of the first reading")
    }

    fn visit_str<E>(self, spelling: &str) -> Result<(), E> {
        if let Kind::Scalar(text, _) = &mut self.node.kind {
            spelling.clone_into(text);
        }
        let offset = spelling.as_ptr().addr().wrapping_sub(self.source.text.as_ptr().addr());
        if offset < self.source.text.len() {
            self.node.place = Some(Place { source: self.source.clone(), offset, length: spelling.len() });
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let Kind::List(items) = &mut self.node.kind else { return Ok(()) };
        items.iter_mut().try_for_each(|node| list.next_element_seed(Spelling { node, source: self.source }).map(drop))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let Kind::Map(entries) = &mut self.node.kind else { return Ok(()) };
        let seed = |node| Spelling { node, source: self.source };
        entries.iter_mut().try_for_each(|(key, value)| map.next_entry_seed(seed(key), seed(value)).map(drop))
    }
}
