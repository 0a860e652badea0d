//! From the frames of a clean run to the mutants that can be made of them.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};
use serde_json::Value;

use super::edit::{self, Change, Edit, Path, Spelling};
use super::lens::{Answer, Lens};
use super::mutant::Tampering;
use super::wrapper::MutationRun;

/// Of the frames of one kind that have the same fields, how many are looked at.
const EXAMPLES: usize = 3;

/// Every tampering that changes a frame of this run, by the frame's kind.
pub fn tamperings(run: &MutationRun) -> IndexMap<String, Vec<Tampering>> {
    let examples = examples(&run.answers);
    let words = words(&examples);
    let mut found = IndexMap::<String, Vec<Tampering>>::new();
    for (link, answer) in examples {
        let lens = &run.lenses[*link];
        let known = found.entry(answer.kind.clone()).or_insert_with(|| vec![Tampering::Dropped, Tampering::Repeated]);
        let has_checksum =
            lens.codec().with_bad_checksum(&answer.bytes, lens.context(answer.asked.as_deref())).is_some();
        if has_checksum && !known.contains(&Tampering::BadChecksum) {
            known.push(Tampering::BadChecksum);
        }
        for (path, value) in edit::parts(&answer.fields) {
            let spelling = lens.spelling(answer, &path);
            let edit = |change| Edit { path: path.clone(), change, spelling };
            let mut changes = Change::all_for(value, spelling);
            changes.extend(partner(answer, &path, lens).map(Change::Exchanged));
            // A word of which no letter can be changed is one of a few.
            if value.is_string()
                && spelling == Spelling::Text
                && lens.edited(answer, &edit(Change::EndChanged)).is_none()
            {
                changes.push(Change::Swapped(words[&path.to_string()].iter().cloned().collect()));
            }
            for edit in changes.into_iter().map(edit) {
                let tampering = Tampering::Edited(edit.clone());
                if !known.contains(&tampering) && lens.edited(answer, &edit).is_some() {
                    known.push(tampering);
                }
            }
        }
    }
    for (kind, path) in varying_fields(run) {
        found.entry(kind.to_owned()).or_default().push(Tampering::Stale(path));
    }
    for kind in &run.followed_kinds {
        found.entry(kind.clone()).or_default().push(Tampering::Overtaken);
    }
    found
}

/// The next number or text beside this one, with which it can change places in a frame that stays sound.
fn partner(answer: &Answer, path: &Path, lens: &Lens) -> Option<Path> {
    let own = path.find(&answer.fields)?;
    let later = edit::parts(&answer.fields).into_iter().skip_while(|(other, _)| other != path);
    let mut alike = later.filter(|(other, value)| {
        let is_same_type = (own.is_number() && value.is_number()) || (own.is_string() && value.is_string());
        is_same_type && other.is_beside(path)
    });
    // A length or a checksum is worked out again, and so does not keep the value that it is given.
    let holds_both = |(other, value): &(Path, &Value)| {
        let change = Change::Exchanged(other.clone());
        let edit = Edit { path: path.clone(), change, spelling: lens.spelling(answer, path) };
        let read = lens.edited(answer, &edit).and_then(|bytes| lens.read(&bytes, answer.asked.as_deref()));
        read.is_some_and(|read| path.find(&read.fields) == Some(value) && other.find(&read.fields) == Some(own))
    };
    alike.find(holds_both).map(|(other, _)| other)
}

/// The fields that do not always have the value which they had at first, each with its kind of frame.
fn varying_fields(run: &MutationRun) -> IndexSet<(&str, Path)> {
    let mut first_values = HashMap::new();
    let mut varying = IndexSet::new();
    for (link, answer) in &run.answers {
        let lens = &run.lenses[*link];
        for (path, value) in edit::parts(&answer.fields) {
            let place = (answer.kind.as_str(), path.clone());
            let (first, tries) = first_values.entry(place.clone()).or_insert((value, 0));
            if value.is_object() || value == *first || *tries == EXAMPLES {
                continue;
            }
            *tries += 1;
            if lens.with_value(answer, &path, first).is_some() {
                varying.insert(place);
            }
        }
    }
    varying
}

/// A few different frames of each kind and shape.
fn examples(answers: &[(usize, Answer)]) -> Vec<&(usize, Answer)> {
    let mut by_shape = IndexMap::<(&str, Vec<String>), Vec<&(usize, Answer)>>::new();
    for entry @ (_, answer) in answers {
        let shape = edit::parts(&answer.fields).iter().map(|(path, _)| path.to_string()).collect();
        let alike = by_shape.entry((&answer.kind, shape)).or_default();
        if alike.len() < EXAMPLES && alike.iter().all(|(_, other)| other.bytes != answer.bytes) {
            alike.push(entry);
        }
    }
    by_shape.into_values().flatten().collect()
}

/// The strings that the device has sent in each place.
fn words(examples: &[&(usize, Answer)]) -> HashMap<String, IndexSet<String>> {
    let mut words = HashMap::<String, IndexSet<String>>::new();
    for (path, value) in examples.iter().flat_map(|(_, answer)| edit::parts(&answer.fields)) {
        if let Value::String(word) = value {
            words.entry(path.to_string()).or_default().insert(word.clone());
        }
    }
    words
}
