//! How something went wrong, as data. Failures with one symptom have one cause, whichever cases meet them.

use serde_json::Value;
use sha2::{Digest, Sha256};

use super::{Seen, words};
use crate::hex;
use crate::protocol::{Codec, Fields};
use crate::template::Template;
use crate::yaml::spelling;

/// How many words of a suite's message name its check.
const MOST_WORDS: usize = 6;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Symptom {
    /// Nothing ties it to another case's failure.
    #[default]
    OfItsOwn,
    /// A frame has the problem of this code.
    Problem(String),
    /// A time missed its window, which has this name if the suite gives it one.
    Early(Option<String>),
    Late(Option<String>),
    /// `values` are what was found and what was wanted, if each of the field's values has a meaning of its own.
    Field {
        name: String,
        values: Option<[String; 2]>,
    },
    /// A frame of this kind came, such as `type pingresp`, whatever was wanted.
    OtherKind(String),
    /// Bytes or a kind of event, other than those that the step gives.
    OtherFrame,
    /// A suite's own expression or regular expression did not hold.
    Check {
        words: String,
        formula: String,
    },
    /// Nothing came. `about` is the particular answer that was wanted, or else the kind of our request.
    Absent {
        about: Option<String>,
    },
    /// It sent where it had to be silent. `flaw` is the code of what was wrong with our last frame.
    Unwanted {
        flaw: Option<String>,
    },
    Surplus,
    TooManyRepeats,
    TooFewRepeats,
    ChangedRepeat,
    Stop,
    /// The line driver was switched at the wrong time, in the way of this name.
    Driver(&'static str),
    /// A program has reported a fault of its own, at this place in its source.
    Alarm {
        source: String,
    },
}

/// Lower-case words joined by hyphens.
pub fn slug(text: &str) -> String {
    let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '.');
    let words: Vec<&str> = words.map(|word| word.trim_matches('.')).filter(|word| !word.is_empty()).collect();
    words.join("-").to_lowercase()
}

/// Whether the standard gives this value a meaning of its own.
fn is_named(codec: &dyn Codec, field: &str, value: &Value) -> bool {
    let choices = value.get("one_of").and_then(Value::as_array);
    codec.term(field, choices.and_then(|choices| choices.first()).unwrap_or(value)).is_some()
}

fn spelt(value: &Value) -> String {
    match value.get("one_of").and_then(Value::as_array) {
        Some(choices) => choices.iter().map(spelt).collect::<Vec<_>>().join(" or "),
        None if value.is_null() => "none".to_owned(),
        None => spelling(value),
    }
}

impl Symptom {
    /// That of a frame which a receiver would discard, if it is one.
    pub fn of_damage(seen: &Seen) -> Option<Self> {
        let code = match seen.decoded() {
            Ok(decoded) => decoded.damage()?.code,
            Err(_) => "unreadable",
        };
        Some(Self::Problem(code.to_owned()))
    }

    pub fn of_field(codec: &dyn Codec, name: &str, found: &Value, wanted: &Value) -> Self {
        let has_meaning = is_named(codec, name, found) || is_named(codec, name, wanted);
        if has_meaning && words::KINDS.contains(&name) {
            return Self::OtherKind(format!("{name} {}", spelt(found)));
        }
        let is_secret = codec.secret_fields().contains(&name);
        let values = Some([spelt(found), spelt(wanted)]).filter(|_| has_meaning && !is_secret);
        Self::Field { name: name.to_owned(), values }
    }

    /// `message` is the suite's template, which is the same whatever the device sent.
    pub fn of_check(formula: &str, message: Option<&Template>) -> Self {
        let text = message.map(Template::fixed_text).unwrap_or_default();
        let words: Vec<&str> = text.split_whitespace().filter(|word| word.len() > 2).take(MOST_WORDS).collect();
        Self::Check { words: words.join(" "), formula: formula.to_owned() }
    }

    /// `wanted` are the fields of the frame that did not come, and `request` our frame that it was to answer.
    pub fn of_absence(codec: &dyn Codec, wanted: Option<&Fields>, request: Option<&Seen>) -> Self {
        let is_the_request_s = |name: &str| request.is_some() && words::KINDS.contains(&name);
        let mut fields = wanted.into_iter().flatten();
        let particular = fields.find(|(name, value)| is_named(codec, name, value) && !is_the_request_s(name));
        let about = match particular {
            Some((name, value)) => Some(format!("{name} {}", spelt(value))),
            None => request.and_then(words::kind).map(|kind| format!("answer to {kind}")),
        };
        Self::Absent { about }
    }

    pub fn is_of_time(&self) -> bool {
        matches!(self, Self::Early(_) | Self::Late(_) | Self::Driver(_))
    }

    /// Whether a damaged frame just before it would explain it.
    pub fn may_follow_from_damage(&self) -> bool {
        matches!(
            self,
            Self::Check { .. }
                | Self::Absent { .. }
                | Self::OtherKind(_)
                | Self::OtherFrame
                | Self::Field { .. }
                | Self::TooFewRepeats
        )
    }

    /// The name of its cause where the suite gives one, unless it is one fault wherever it shows.
    pub fn cause_named(&self, name: &str) -> Option<String> {
        match self {
            Self::Problem(_) | Self::Surplus | Self::Driver(_) | Self::Alarm { .. } => None,
            Self::Stop => Some(slug(&format!("stopped by {name}"))),
            _ => Some(slug(name)),
        }
    }

    /// Its name. A symptom that says too little by itself is told apart by the fragment that met it, or else by the
    /// case's first clause, or else by the case.
    pub fn name(&self, case_id: &str, clause: Option<&str>, fragment: Option<&str>) -> String {
        let requirement = clause.unwrap_or(case_id);
        let site = fragment.unwrap_or(requirement);
        slug(&match self {
            Self::OfItsOwn => case_id.to_owned(),
            Self::Problem(code) => format!("frame {code}"),
            Self::Early(name) => format!("early {}", name.as_deref().unwrap_or(requirement)),
            Self::Late(name) => format!("late {}", name.as_deref().unwrap_or(requirement)),
            Self::Field { name, values: Some([found, wanted]) } => format!("{name} {found} instead of {wanted}"),
            Self::Field { name, values: None } => format!("wrong {name}"),
            Self::OtherKind(kind) => format!("unexpected {kind}"),
            Self::OtherFrame => format!("other frame {site}"),
            Self::Check { words, formula } => {
                let words = if words.is_empty() { fragment.unwrap_or("check") } else { words };
                format!("{words} {}", hex::compact(&Sha256::digest(formula)[..2]))
            }
            Self::Absent { about } => format!("no {}", about.clone().unwrap_or_else(|| format!("frame {site}"))),
            Self::Unwanted { flaw: Some(flaw) } => format!("answers despite {flaw}"),
            Self::Unwanted { flaw: None } => format!("not silent {requirement}"),
            Self::Surplus => "surplus bytes".to_owned(),
            Self::TooManyRepeats => "too many repeats".to_owned(),
            Self::TooFewRepeats => "too few repeats".to_owned(),
            Self::ChangedRepeat => "changed repeat".to_owned(),
            Self::Stop => format!("stopped by {case_id}"),
            Self::Driver(name) => (*name).to_owned(),
            Self::Alarm { source } => format!("alarm {source}"),
        })
    }
}
