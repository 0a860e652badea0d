//! One small change to one field of a frame.

use std::fmt;

use serde_json::Value;

use crate::hex;

/// One step from a value to a part of it. Of a list, only the ends are changed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Key(String),
    First,
    Last,
}

/// The way from a frame's fields to one value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Path(Vec<Step>);

impl Path {
    fn then(&self, step: Step) -> Self {
        Self([self.0.as_slice(), &[step]].concat())
    }

    /// The field at the top level that it leads into.
    pub fn root(&self) -> Option<&str> {
        self.keys().next()
    }

    /// The innermost name on the way.
    pub fn leaf(&self) -> Option<&str> {
        self.keys().last()
    }

    /// Whether the two lead to fields of one map.
    pub fn is_beside(&self, other: &Self) -> bool {
        match (self.0.split_last(), other.0.split_last()) {
            (Some((Step::Key(_), above)), Some((Step::Key(_), others))) => above == others && self != other,
            _ => false,
        }
    }

    /// The value that it leads to.
    pub fn find<'v>(&self, fields: &'v Value) -> Option<&'v Value> {
        self.0.iter().try_fold(fields, |value, step| match step {
            Step::Key(key) => value.get(key),
            Step::First => value.as_array()?.first(),
            Step::Last => value.as_array()?.last(),
        })
    }

    fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|step| match step {
            Step::Key(key) => Some(key.as_str()),
            Step::First | Step::Last => None,
        })
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |step: &Step| match step {
            Step::Key(key) => key.clone(),
            Step::First => "first".to_owned(),
            Step::Last => "last".to_owned(),
        };
        f.write_str(&self.0.iter().map(name).collect::<Vec<_>>().join("."))
    }
}

/// Every value in `fields` that can be changed, with the way to it.
pub fn parts(fields: &Value) -> Vec<(Path, &Value)> {
    let mut found = vec![(Path::default(), fields)];
    let mut next = 0;
    while let Some((path, value)) = found.get(next).cloned() {
        match value {
            Value::Object(map) => found.extend(map.iter().map(|(key, part)| (path.then(Step::Key(key.clone())), part))),
            Value::Array(items) => {
                if let [first, _, ..] = items.as_slice() {
                    found.push((path.then(Step::First), first));
                }
                found.extend(items.last().map(|last| (path.then(Step::Last), last)));
            }
            _ => {}
        }
        next += 1;
    }
    found.split_off(1)
}

fn follow<'v>(steps: &[Step], value: &'v mut Value) -> Option<&'v mut Value> {
    steps.iter().try_fold(value, |value, step| match step {
        Step::Key(key) => value.get_mut(key),
        Step::First => value.as_array_mut()?.first_mut(),
        Step::Last => value.as_array_mut()?.last_mut(),
    })
}

/// What a string holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Text,
    Hex,
}

#[derive(Clone, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
pub enum Change {
    /// A truth is turned round, and a number's lowest bit inverted.
    Flipped,
    /// The lowest bit of a number's second byte is inverted.
    FlippedHigh,
    /// The first byte or character is another.
    StartChanged,
    EndChanged,
    /// The last item, byte or character is left out.
    Shortened,
    /// The last item, byte or character comes twice.
    Lengthened,
    /// The items or bytes come in the opposite order.
    Reversed,
    /// The first item stands in the place of every other.
    FirstRepeated,
    Removed,
    /// A word is replaced by one of these, which the device uses in the same place.
    Swapped(Vec<String>),
    /// It has this value, which it had in an earlier frame.
    Stale(Value),
    /// It has the value of this other field, and that one has its own.
    Exchanged(Path),
}

impl Change {
    /// The changes that suit a value, and need no other.
    pub fn all_for(value: &Value, spelling: Spelling) -> Vec<Self> {
        match value {
            Value::Null => Vec::new(),
            Value::Bool(_) => vec![Self::Flipped],
            Value::Number(_) => vec![Self::Flipped, Self::FlippedHigh],
            Value::String(_) => {
                let mut changes =
                    vec![Self::StartChanged, Self::EndChanged, Self::Shortened, Self::Lengthened, Self::Removed];
                if spelling == Spelling::Hex {
                    changes.push(Self::Reversed);
                }
                changes
            }
            Value::Array(_) => vec![Self::Shortened, Self::Lengthened, Self::Reversed, Self::FirstRepeated],
            Value::Object(_) => vec![Self::Removed],
        }
    }

    fn of_sequence<T: Clone>(&self, mut items: Vec<T>, other: impl Fn(&T) -> T) -> Option<Vec<T>> {
        let last = items.len().checked_sub(1)?;
        match self {
            Self::StartChanged if last > 0 => items[0] = other(&items[0]),
            Self::EndChanged => items[last] = other(&items[last]),
            Self::Shortened => items.truncate(last),
            Self::Lengthened => items.push(items[last].clone()),
            Self::Reversed => items.reverse(),
            Self::FirstRepeated => items = vec![items[0].clone(); items.len()],
            _ => return None,
        }
        Some(items)
    }

    fn of(&self, value: &Value, spelling: Spelling) -> Option<Value> {
        Some(match (self, value) {
            (Self::Stale(earlier), _) => earlier.clone(),
            (Self::Flipped, Value::Bool(truth)) => (!truth).into(),
            (Self::Flipped, Value::Number(number)) if number.is_f64() => (number.as_f64()? + 1.0).into(),
            (Self::Flipped, Value::Number(number)) => (number.as_i64()? ^ 1).into(),
            (Self::FlippedHigh, Value::Number(number)) => (number.as_i64()? ^ 0x100).into(),
            (Self::Swapped(words), Value::String(word)) => words.iter().find(|other| *other != word)?.as_str().into(),
            (_, Value::String(text)) if spelling == Spelling::Hex => {
                hex::compact(&self.of_sequence(hex::parse(text).ok()?, |byte| byte ^ 1)?).into()
            }
            (_, Value::String(text)) => String::from_iter(self.of_sequence(text.chars().collect(), neighbour)?).into(),
            (_, Value::Array(items)) => self.of_sequence(items.clone(), Value::clone)?.into(),
            _ => return None,
        })
    }
}

/// Another character, of the same class if it is a letter or a digit.
fn neighbour(character: &char) -> char {
    match *character {
        '9' | 'F' | 'Z' | 'f' | 'z' => char::from(*character as u8 - 1),
        other if other.is_ascii_alphanumeric() => char::from(other as u8 + 1),
        _ => '0',
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub path: Path,
    pub change: Change,
    pub spelling: Spelling,
}

impl Edit {
    /// The removal of each field that stands beside the one that this changes.
    pub fn removals_beside(&self, fields: &Value) -> Vec<Self> {
        let depth = self.path.0.iter().rposition(|step| matches!(step, Step::Key(_))).unwrap_or(0);
        let is_beside = |path: &Path| {
            path.0.len() == depth + 1 && path.0[..depth] == self.path.0[..depth] && path.0[depth] != self.path.0[depth]
        };
        let beside = parts(fields).into_iter().map(|(path, _)| path).filter(is_beside);
        beside.map(|path| Self { path, change: Change::Removed, spelling: self.spelling }).collect()
    }

    /// The fields after the change, if they have what it changes.
    pub fn applied_to(&self, fields: &Value) -> Option<Value> {
        let mut fields = fields.clone();
        if let (Change::Removed, Some((last, above))) = (&self.change, self.path.0.split_last()) {
            let Step::Key(key) = last else { return None };
            follow(above, &mut fields)?.as_object_mut()?.shift_remove(key)?;
        } else if let Change::Exchanged(other) = &self.change {
            let own = self.path.find(&fields)?.clone();
            let others = std::mem::replace(follow(&other.0, &mut fields)?, own);
            *follow(&self.path.0, &mut fields)? = others;
        } else {
            let value = follow(&self.path.0, &mut fields)?;
            *value = self.change.of(value, self.spelling)?;
        }
        Some(fields)
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.path, self.change)?;
        match &self.change {
            Change::Exchanged(other) => write!(f, " with {}", other.leaf().unwrap_or_default()),
            _ => Ok(()),
        }
    }
}
