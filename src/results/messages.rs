//! Saving the structure of a record's messages beside their English, under the key `messages`.

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{CaseResult, LinkRecord, Unrestored};
use crate::message::Message;
use crate::message::structure::Structure;

/// By the path of each one's English in the record, such as `notes/0`. One that is absent has no arguments.
pub type Structures = IndexMap<String, Structure>;

/// Defines both ways to list a record's messages, each with its path. `$borrow` stands for `&` or `&mut`.
macro_rules! list_messages {
    ($type:ty, |$record:ident, $all:ident, $borrow:ident| $body:block) => {
        impl $type {
            pub fn messages(&self) -> Vec<(String, &Message)> {
                macro_rules! $borrow { ($place:expr) => { &$place } }
                let $record = self;
                let mut $all = Vec::new();
                $body
                $all
            }

            pub fn messages_mut(&mut self) -> Vec<(String, &mut Message)> {
                macro_rules! $borrow { ($place:expr) => { &mut $place } }
                let $record = self;
                let mut $all = Vec::new();
                $body
                $all
            }
        }

        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                #[derive(Serialize)]
                struct Saved<'a> {
                    #[serde(flatten, serialize_with = "own_keys")]
                    record: &'a $type,
                    messages: Structures,
                }
                fn own_keys<S: Serializer>(record: &&$type, serializer: S) -> Result<S::Ok, S::Error> {
                    <$type>::serialize(record, serializer)
                }
                Saved { record: self, messages: structures(self.messages()) }.serialize(serializer)
            }
        }
    };
}

list_messages!(CaseResult, |case, all, borrow| {
    all.push(("title".to_owned(), borrow!(case.title)));
    all.push(("reason".to_owned(), borrow!(case.reason)));
    all.push(("skip_reason".to_owned(), borrow!(case.skip_reason)));
    for (index, failure) in IntoIterator::into_iter(borrow!(case.further_failures)).enumerate() {
        all.push((format!("further_failures/{index}/reason"), borrow!(failure.reason)));
    }
    for (index, measurement) in IntoIterator::into_iter(borrow!(case.measurements)).enumerate() {
        all.push((format!("measurements/{index}/name"), borrow!(measurement.name)));
    }
    if let Some(difference) = borrow!(case.difference) {
        all.push(("difference/expected".to_owned(), borrow!(difference.expected)));
        all.push(("difference/received".to_owned(), borrow!(difference.received)));
    }
    for (entry, traffic) in IntoIterator::into_iter(borrow!(case.traffic)).enumerate() {
        for (index, problem) in IntoIterator::into_iter(borrow!(traffic.problems)).enumerate() {
            all.push((format!("traffic/{entry}/problems/{index}"), problem));
        }
    }
    for (index, note) in IntoIterator::into_iter(borrow!(case.notes)).enumerate() {
        all.push((format!("notes/{index}"), note));
    }
});

list_messages!(Unrestored, |left, all, borrow| {
    all.push(("where".to_owned(), borrow!(left.place)));
    all.push(("reason".to_owned(), borrow!(left.reason)));
});

list_messages!(LinkRecord, |link, all, borrow| {
    all.push(("latency_basis".to_owned(), borrow!(link.latency_basis)));
});

fn structures(messages: Vec<(String, &Message)>) -> Structures {
    let needed = messages.into_iter().filter(|(path, message)| match message {
        _ if message.is_empty() => false,
        Message::Phrase(_) => path == "reason",
        _ => true,
    });
    needed.map(|(path, message)| (path, Structure::of(message))).collect()
}

/// Gives each message its structure again. The English is what a lab has signed, so it holds where the two differ.
fn restore(messages: Vec<(String, &mut Message)>, mut structures: Structures) {
    for (path, message) in messages {
        let english = message.to_string();
        *message = match structures.swap_remove(&path).map(Structure::into_message) {
            None => Message::phrase(english),
            Some(Some(whole)) if whole.to_string() == english => whole,
            Some(_) => Message::Text(english),
        };
    }
}

impl<'de> Deserialize<'de> for CaseResult {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut case = Self::deserialize(deserializer)?;
        match case.structures.take() {
            Some(structures) => restore(case.messages_mut(), structures),
            None => super::released::complete(&mut case),
        }
        Ok(case)
    }
}

impl<'de> Deserialize<'de> for Unrestored {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut left = Self::deserialize(deserializer)?;
        if let Some(structures) = left.structures.take() {
            restore(left.messages_mut(), structures);
        }
        Ok(left)
    }
}

impl<'de> Deserialize<'de> for LinkRecord {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut link = Self::deserialize(deserializer)?;
        if let Some(structures) = link.structures.take() {
            restore(link.messages_mut(), structures);
        }
        Ok(link)
    }
}
