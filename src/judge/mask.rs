//! Keeping passwords and keys out of results, as text, as hex and in dumps.

use indexmap::IndexSet;
use serde_json::Value;

use super::Seen;
use crate::hex;
use crate::protocol::Fields;
use crate::results::CaseResult;
use crate::yaml::spelling;

/// What stands in the place of a secret.
pub const MASKED: &str = "***";

const MOST_SECRETS: usize = 256;

/// Text with fewer characters than this turns up by chance, so it is masked only where it is known to stand.
const SHORTEST_SOUGHT: usize = 4;
/// How much of a frame is kept with a short password, so that it is known again there and nowhere else.
const SURROUNDINGS: usize = 8;

/// No more than this is left of a value on either side of its missing middle.
const ELIDED: usize = 64;

/// Bytes, and what is shown in their place.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Secret {
    plain: Vec<u8>,
    cover: Vec<u8>,
}

#[derive(Clone, Debug, Default)]
pub struct Mask {
    /// Longest first, so that one that contains another is masked whole.
    secrets: Vec<Secret>,
    /// Those that are too short to be sought.
    short: IndexSet<String>,
    /// The names of the settings and fields in which a short one stands.
    keys: IndexSet<String>,
}

/// Overwrites each `word` that is no part of a longer word or number.
fn cover_words(text: &mut [u8], word: &[u8]) {
    let joins = |byte: Option<&u8>| byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'.');
    for start in 0..(text.len() + 1).saturating_sub(word.len()) {
        let end = start + word.len();
        if text[start..end] == *word && !joins(text[..start].last()) && !joins(text.get(end)) {
            text[start..end].fill(b'*');
        }
    }
}

/// A long text is shown without its end or its middle, which may leave the head or the tail of a secret.
fn cover_remnants(text: &mut String, form: &str) {
    let head = &form[..form.floor_char_boundary(24)];
    if let Some(start) = text.find(head).filter(|_| head.len() < form.len()) {
        let same = text[start..].chars().zip(form.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8());
        text.replace_range(start..start + same.sum::<usize>(), MASKED);
    }
    if !text.contains(hex::GAP) {
        return;
    }
    let cuts = || form.char_indices().map(|(at, _)| form.split_at(at));
    for (head, _) in cuts().rev().filter(|(head, _)| (SHORTEST_SOUGHT..=ELIDED).contains(&head.len())) {
        *text = text.replace(&format!("{head}{}", hex::GAP), &format!("***{}", hex::GAP));
    }
    for (_, tail) in cuts().filter(|(_, tail)| (SHORTEST_SOUGHT..=ELIDED).contains(&tail.len())) {
        *text = text.replace(&format!("{}{tail}", hex::GAP), &format!("{}***", hex::GAP));
    }
}

impl Mask {
    fn add(&mut self, secret: Secret) {
        if !secret.plain.is_empty() && !self.secrets.contains(&secret) && self.secrets.len() < MOST_SECRETS {
            self.secrets.insert(self.secrets.partition_point(|known| known.plain.len() > secret.plain.len()), secret);
        }
    }

    fn add_bytes(&mut self, bytes: &[u8]) {
        self.add(Secret { plain: bytes.to_vec(), cover: vec![b'*'; bytes.len()] });
    }

    /// Adds a secret, which if it reads as hex may also travel as those bytes.
    pub fn add_text(&mut self, secret: &str) {
        if secret.len() < SHORTEST_SOUGHT {
            self.short.insert(secret.to_owned());
            return;
        }
        self.add_bytes(secret.as_bytes());
        self.add_bytes(&hex::parse(secret).ok().filter(|bytes| bytes.len() > 1).unwrap_or_default());
    }

    /// Names a setting whose value is secret.
    pub fn add_key(&mut self, key: &str) {
        self.keys.insert(key.to_owned());
    }

    pub fn absorb(&mut self, other: Self) {
        other.secrets.into_iter().for_each(|secret| self.add(secret));
        self.short.extend(other.short);
        self.keys.extend(other.keys);
    }

    /// Adds whatever a frame holds in a field that its protocol calls secret.
    pub fn learn(&mut self, seen: &Seen) {
        let names = seen.channel.dialect.codec.secret_fields();
        let Some(decoded) = (!names.is_empty()).then(|| seen.decoded().ok()).flatten() else { return };
        for span in decoded.spans.iter().filter(|span| names.contains(&span.name)) {
            let secret = seen.bytes.get(span.bytes.clone()).unwrap_or_default();
            // The field may read otherwise than it is sent.
            let differs = |value: &String| *value != hex::compact(secret) && value.as_bytes() != secret;
            let value = decoded.fields.get(span.name).map(spelling).filter(differs);
            if let Some(value) = value.filter(|_| self.short.len() < MOST_SECRETS) {
                self.short.insert(value);
                self.add_key(span.name);
            }
            if secret.is_empty() || secret.len() >= SHORTEST_SOUGHT {
                self.add_bytes(secret);
                continue;
            }
            let before = &seen.bytes[span.bytes.end.saturating_sub(SURROUNDINGS)..span.bytes.start];
            self.add(Secret { plain: [before, secret].concat(), cover: [before, &vec![b'*'; secret.len()]].concat() });
            self.short.extend([hex::compact(secret), String::from_utf8_lossy(secret).into_owned()]);
            self.add_key(span.name);
        }
    }

    /// A single character is a word too often.
    fn words(&self) -> impl Iterator<Item = &[u8]> {
        self.short.iter().map(String::as_bytes).filter(|word| word.len() > 1)
    }

    pub fn text(&self, text: &mut String) {
        for Secret { plain, cover } in &self.secrets {
            let forms = [
                (hex::spaced(plain), hex::spaced(cover)),
                (hex::compact(plain).to_lowercase(), hex::compact(cover)),
                (hex::compact(plain), hex::compact(cover)),
                (String::from_utf8_lossy(plain).into_owned(), String::from_utf8_lossy(cover).into_owned()),
                (hex::printable(plain), hex::printable(cover)),
            ];
            for (form, cover) in forms {
                *text = text.replace(&form, &cover);
                cover_remnants(text, &form);
            }
        }
        let is_dump = text.len() > 2 && hex::parse(text).is_ok();
        for word in self.words().filter(|_| !is_dump) {
            let mut bytes = std::mem::take(text).into_bytes();
            cover_words(&mut bytes, word);
            *text = String::from_utf8_lossy(&bytes).into_owned();
        }
    }

    pub fn value(&self, value: &mut Value) {
        match value {
            Value::String(text) => self.text(text),
            Value::Array(items) => items.iter_mut().for_each(|item| self.value(item)),
            Value::Object(map) => self.fields(map),
            Value::Number(number) if self.secrets.iter().any(|it| it.plain == number.to_string().as_bytes()) => {
                *value = MASKED.into();
            }
            _ => {}
        }
    }

    /// Masks a device's settings, or a frame's fields.
    pub fn fields(&self, fields: &mut Fields) {
        let is_short_secret = |value: &Value| self.short.contains(&spelling(value));
        for (name, value) in fields {
            match value {
                _ if !self.keys.contains(name) => {}
                Value::Array(items) => {
                    items.iter_mut().filter(|it| is_short_secret(it)).for_each(|it| *it = MASKED.into())
                }
                _ if is_short_secret(value) => *value = MASKED.into(),
                _ => {}
            }
            self.value(value);
        }
    }

    fn bytes(&self, bytes: &mut [u8], is_text: bool) {
        for Secret { plain, cover } in &self.secrets {
            let mut from = 0;
            while let Some(found) = bytes[from..].windows(plain.len()).position(|window| window == plain) {
                from += found + plain.len();
                bytes[from - plain.len()..from].copy_from_slice(cover);
            }
        }
        self.words().filter(|_| is_text).for_each(|word| cover_words(bytes, word));
    }

    pub fn result(&self, result: &mut CaseResult) {
        if self.secrets.is_empty() && self.short.is_empty() {
            return;
        }
        let differences = result.difference.iter_mut().flat_map(|wrong| [&mut wrong.expected, &mut wrong.received]);
        let line = result.location.iter_mut().map(|location| &mut location.text);
        result
            .notes
            .iter_mut()
            .chain([&mut result.reason])
            .chain(result.further_failures.iter_mut().map(|failure| &mut failure.reason))
            .chain(differences)
            .chain(line)
            .for_each(|text| self.text(text));
        for traffic in &mut result.traffic {
            self.bytes(&mut traffic.hex.0, traffic.is_text);
            traffic.problems.iter_mut().for_each(|text| self.text(text));
            traffic.fields.iter_mut().for_each(|fields| self.fields(fields));
        }
    }
}
