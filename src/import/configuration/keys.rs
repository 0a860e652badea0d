//! Reading a configuration's keys, and remembering which of them were never asked for.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use indexmap::{IndexMap, IndexSet};
use regex::{Captures, Regex};

use crate::import::notation::whole_number;
use crate::import::sheet::cleaned;
use crate::yaml::{Kind, Node};

/// A substitution may name another.
const MOST_ROUNDS: usize = 4;

pub struct Document<'a> {
    pub root: &'a Node,
    substitutions: HashMap<&'a str, String>,
    unused: RefCell<IndexSet<&'a str>>,
}

/// The tag of a value such as `!secret name`, and what follows it.
fn tagged(node: &Node) -> Option<(&str, &Node)> {
    let [(key, value)] = node.entries() else { return None };
    Some((key.as_text().filter(|key| key.starts_with('!'))?, value))
}

/// The items of a list. Any other value stands for a list of one.
pub fn items(node: &Node) -> &[Node] {
    match &node.kind {
        Kind::List(items) => items,
        Kind::Null => &[],
        _ => std::slice::from_ref(node),
    }
}

fn line_of(node: &Node) -> usize {
    node.place.as_ref().map_or(1, |place| place.line())
}

/// Calls `visit` for each value at any depth, with the key under which it, or its list, stands.
pub fn walk<'a>(key: &'a str, node: &'a Node, visit: &mut impl FnMut(&'a str, &'a Node)) {
    if let Kind::List(items) = &node.kind {
        items.iter().for_each(|item| walk(key, item, visit));
        return;
    }
    visit(key, node);
    for (key, value) in node.entries() {
        walk(key.as_text().unwrap_or_default(), value, visit);
    }
}

/// A map's entries, after those that `<<` brings in.
fn gather<'a>(node: &'a Node, entries: &mut IndexMap<&'a str, &'a Node>) {
    for merged in node.get("<<").map_or(&[][..], items).iter().rev() {
        gather(merged, entries);
    }
    let own = node.entries().iter().filter_map(|(key, value)| Some((key.as_text()?, value)));
    entries.extend(own.filter(|(key, _)| *key != "<<" && !key.starts_with('!')));
}

impl<'a> Document<'a> {
    pub fn new(root: &'a Node) -> Self {
        let given = ["defaults", "substitutions"].iter().filter_map(|key| root.get(key)).flat_map(Node::entries);
        let substitutions = given.filter_map(|(name, value)| Some((name.as_text()?, cleaned(value.as_text()?))));
        Self { root, substitutions: substitutions.collect(), unused: RefCell::default() }
    }

    pub fn keys(&'a self, node: &'a Node) -> Keys<'a> {
        let mut entries = IndexMap::new();
        gather(node, &mut entries);
        Keys { document: self, line: line_of(node), entries, asked: RefCell::default() }
    }

    /// A scalar with its substitutions made. What a tag stands for is unknown, so the tag stays in the text.
    pub fn text(&self, node: &Node) -> Option<String> {
        static NAME: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"\$(?:\{\s*(\w+)\s*\}|(\w+))").expect("it is fixed"));
        if let Some((tag, value)) = tagged(node) {
            return Some([tag, value.as_text().unwrap_or_default()].join(" "));
        }
        let value = |found: &Captures<'_>| {
            let name = found.get(1).or(found.get(2)).map_or("", |name| name.as_str());
            self.substitutions.get(name).map_or(&found[0], String::as_str).to_owned()
        };
        let substituted = |text: String, _| cleaned(&NAME.replace_all(&text, value));
        Some((0..MOST_ROUNDS).fold(cleaned(node.as_text()?), substituted))
    }

    /// The line and the name of each file that the document takes in.
    pub fn includes(&self) -> Vec<(usize, String)> {
        let mut includes = Vec::new();
        walk("", self.root, &mut |key, node| {
            if key.starts_with("!include") {
                includes.extend(self.text(node.get("file").unwrap_or(node)).map(|file| (line_of(node), file)));
            }
        });
        includes
    }

    pub fn unused_keys(&self) -> Vec<&'a str> {
        self.unused.borrow().iter().copied().collect()
    }
}

/// One map. When it is dropped, the keys that nobody asked for go to the document.
pub struct Keys<'a> {
    document: &'a Document<'a>,
    line: usize,
    entries: IndexMap<&'a str, &'a Node>,
    asked: RefCell<HashSet<&'a str>>,
}

impl<'a> Keys<'a> {
    pub fn line(&self) -> usize {
        self.line
    }

    /// This does not count as a use.
    pub fn has(&self, key: &str) -> bool {
        self.entries.contains_key(key)
    }

    pub fn node(&self, key: &str) -> Option<&'a Node> {
        let (key, node) = self.entries.get_key_value(key)?;
        self.asked.borrow_mut().insert(*key);
        Some(*node)
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.document.text(self.node(key)?)
    }

    pub fn text_or(&self, key: &str, default: &str) -> String {
        self.text(key).unwrap_or_else(|| default.to_owned())
    }

    /// A key that holds anything else stays unused.
    pub fn number(&self, key: &str) -> Option<u32> {
        let number = whole_number(&self.document.text(self.entries.get(key)?)?)?;
        self.node(key);
        Some(number)
    }

    /// For a map that is left out as a whole, with a remark of its own.
    pub fn dismiss(&self) {
        self.asked.borrow_mut().extend(self.entries.keys());
    }
}

impl Drop for Keys<'_> {
    fn drop(&mut self) {
        let asked = self.asked.borrow();
        self.document.unused.borrow_mut().extend(self.entries.keys().filter(|key| !asked.contains(*key)));
    }
}
