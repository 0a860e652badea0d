//! Keeping passwords and keys out of results, as text, as hex and in dumps.

use indexmap::IndexSet;
use serde_json::Value;

use super::Seen;
use crate::hex;
use crate::message::{Message, Piece, Template, Wording};
use crate::protocol::Fields;
use crate::results::{CaseResult, Unrestored};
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

/// In a dump, a short secret is a byte like any other.
fn is_dump(text: &str) -> bool {
    text.len() > 2 && hex::parse(text).is_ok()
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

    fn is_empty(&self) -> bool {
        self.secrets.is_empty() && self.short.is_empty()
    }

    pub fn text(&self, text: &mut String) {
        self.cover_long(text);
        if !is_dump(text) {
            self.cover_short(text);
        }
    }

    fn cover_long(&self, text: &mut String) {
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
    }

    fn cover_short(&self, text: &mut String) {
        for word in self.words() {
            let mut bytes = std::mem::take(text).into_bytes();
            cover_words(&mut bytes, word);
            *text = String::from_utf8_lossy(&bytes).into_owned();
        }
    }

    /// Masks its English, and all that its structure would save.
    pub fn message(&self, message: &mut Message) {
        if self.is_empty() {
            return;
        }
        let english = message.to_string();
        let mut masked = english.clone();
        self.text(&mut masked);
        self.parts(message, is_dump(&english));
        // No single part shows a secret that spans several.
        if masked != english && masked != message.to_string() {
            *message = Message::Text(masked);
        }
    }

    /// A part of a message, masked. Only the whole message can be a dump.
    fn part(&self, text: &str, is_of_a_dump: bool) -> String {
        let mut text = text.to_owned();
        self.cover_long(&mut text);
        if !is_of_a_dump {
            self.cover_short(&mut text);
        }
        text
    }

    fn parts(&self, message: &mut Message, is_of_a_dump: bool) {
        match message {
            Message::Template(template) => **template = self.wording(template, is_of_a_dump),
            Message::List(_) => {}
            _ => {
                let english = message.to_string();
                let masked = self.part(&english, is_of_a_dump);
                if masked != english {
                    *message = Message::Text(masked);
                }
            }
        }
        for part in message.parts_mut() {
            self.parts(part, is_of_a_dump);
        }
    }

    /// The template with its own words masked, and with only the arguments that it uses.
    fn wording(&self, template: &Template, is_of_a_dump: bool) -> Template {
        let mut wording = String::new();
        let mut arguments: Vec<(Wording, Message)> = Vec::new();
        for piece in template.pieces() {
            match piece {
                Piece::Fixed(text) => wording += &Template::escaped(&self.part(text, is_of_a_dump)),
                Piece::Argument(name, value) => {
                    let is_secret = self.part(name, is_of_a_dump) != name;
                    let name = if is_secret { format!("_{}", arguments.len()) } else { name.to_owned() };
                    wording += &format!("{{{name}}}");
                    if arguments.iter().all(|(known, _)| *known != name) {
                        arguments.push((name.into(), value.clone()));
                    }
                }
            }
        }
        Template { wording: wording.into(), arguments }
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

    /// Its title stays as it is: that names the case, and a password may well be one of its words.
    pub fn result(&self, result: &mut CaseResult) {
        if self.is_empty() {
            return;
        }
        for (path, message) in result.messages_mut() {
            if path != "title" {
                self.message(message);
            }
        }
        if let Some(location) = &mut result.location {
            self.text(&mut location.text);
        }
        for traffic in &mut result.traffic {
            self.bytes(&mut traffic.hex.0, traffic.is_text);

            traffic.fields.iter_mut().for_each(|fields| self.fields(fields));
        }
    }

    /// Masks its words. Its values are masked as they are kept.
    pub fn unrestored(&self, left: &mut Unrestored) {
        for (_, message) in left.messages_mut() {
            self.message(message);
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::message::message;
    use crate::results::{Difference, Failure, Measurement, SkipCause, Traffic};

    fn mask_of(secret: &str) -> Mask {
        let mut mask = Mask::default();
        mask.add_text(secret);
        mask
    }

    /// The JSON of a case and of a change that have this message wherever they can have one, once they are masked.
    fn saved(message: &Message, mask: &Mask) -> String {
        let said = || message.clone();
        let mut case = CaseResult {
            notes: vec![said()],
            further_failures: vec![Failure { reason: said(), ..Failure::default() }],
            measurements: vec![Measurement { name: said(), ..Measurement::default() }],
            difference: Some(Difference { expected: said(), received: said(), ..Difference::default() }),
            traffic: vec![Traffic { problems: vec![said()], ..Traffic::default() }],
            ..CaseResult::default()
        };
        case.skip(SkipCause::RigCannot, said());
        mask.result(&mut case);
        let mut left = Unrestored { place: said(), reason: said(), ..Unrestored::default() };
        mask.unrestored(&mut left);
        serde_json::to_string(&(case, left)).unwrap()
    }

    fn template(wording: &'static str, name: &'static str, value: &str) -> Message {
        Message::template(wording, vec![(name.into(), Message::text(value))])
    }

    #[rstest]
    #[case::text("hunter2", message!("the password is {found}", found = "hunter2"), "hunter2")]
    #[case::hex("hunter2", message!("received {bytes}", bytes = hex::spaced(b"hunter2")), "68 75 6E")]
    #[case::number("90210", message!("the password is {found}", found = 90210), "90210")]
    #[case::short_and_like_a_dump("0x7", message!("the key is {found}", found = "0x7"), "0x7")]
    #[case::nested("hunter2", message!("its {all}", all = Message::join(["a", "hunter2"], ", ")), "hunter2")]
    #[case::phrase("hunter2", "it refuses hunter2".into(), "hunter2")]
    #[case::term("hunter2", message!("no {name}", name = Message::term("hunter2")), "hunter2")]
    #[case::wording("hunter2", message!("{who} refuses hunter2", who = "it"), "hunter2")]
    #[case::braces("hun{ter2", message!("{who} refuses hun{{ter2", who = "it"), "ter2")]
    #[case::name_of_an_argument("hunter2", template("it is {hunter2}", "hunter2", "wrong"), "hunter2")]
    #[case::unused_argument("hunter2", template("it is {{wrong}}", "spare", "hunter"), "hunter")]
    #[case::across_parts("hunter2", message!("it is {head}{tail}", head = "hun", tail = "ter2"), "ter2")]
    #[case::tail_of_a_long_one(
"abcdefghijklmnopqrstuvwxyz-hunter2",
message!("it is {head}-{tail}", head = "abcdefghijklmnopqrstuvwxyz", tail = "hunter2"),
"hunter2"
)]
    fn no_secret_is_saved(#[case] secret: &str, #[case] message: Message, #[case] telltale: &str) {
        let json = saved(&message, &mask_of(secret));
        assert!(json.contains("\"messages\""), "{json}");
        assert!(!json.contains(telltale), "{json}");
    }

    #[test]
    fn a_masked_message_keeps_its_template() {
        let mut message = message!("the {name} is {found}", name = Message::term("password"), found = "hunter2");
        mask_of("hunter2").message(&mut message);
        assert_eq!(message, message!("the {name} is {found}", name = Message::term("password"), found = "*******"));
    }

    #[test]
    fn only_a_whole_message_is_a_dump() {
        let mut dump = Message::text("01 12 03");
        let mut sentence = message!("received {dump}", dump);
        let mask = mask_of("12");
        mask.message(&mut dump);
        mask.message(&mut sentence);
        assert_eq!(dump, Message::text("01 12 03"));
        assert_eq!(sentence, message!("received {dump}", dump = "01 ** 03"));
    }
}
