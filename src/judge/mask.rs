//! Keeping passwords and keys out of results, as text, as hex and in dumps.

use serde_json::Value;

use super::Seen;
use crate::hex;
use crate::results::CaseResult;

const MOST_SECRETS: usize = 256;

#[derive(Clone, Debug, Default)]
pub struct Mask {
    /// Longest first, so that one that contains another is masked whole.
    secrets: Vec<Vec<u8>>,
}

impl Mask {
    fn add(&mut self, secret: &[u8]) {
        if !secret.is_empty() && !self.secrets.iter().any(|known| known == secret) && self.secrets.len() < MOST_SECRETS
        {
            self.secrets.insert(self.secrets.partition_point(|known| known.len() > secret.len()), secret.to_vec());
        }
    }

    /// Adds a secret, which if it reads as hex may also travel as those bytes.
    pub fn add_text(&mut self, secret: &str) {
        self.add(secret.as_bytes());
        self.add(&hex::parse(secret).ok().filter(|bytes| bytes.len() > 1).unwrap_or_default());
    }

    pub fn absorb(&mut self, other: Self) {
        other.secrets.iter().for_each(|secret| self.add(secret));
    }

    /// Adds whatever a frame holds in a field that its protocol calls secret.
    pub fn learn(&mut self, seen: &Seen) {
        let names = seen.channel.dialect.codec.secret_fields();
        if let Some(decoded) = (!names.is_empty()).then(|| seen.decoded().ok()).flatten() {
            for span in decoded.spans.iter().filter(|span| names.contains(&span.name)) {
                self.add(seen.bytes.get(span.bytes.clone()).unwrap_or_default());
            }
        }
    }

    pub fn text(&self, text: &mut String) {
        for secret in &self.secrets {
            let (stars, compact) = (vec![b'*'; secret.len()], hex::compact(secret));
            let forms = [
                (hex::spaced(secret), hex::spaced(&stars)),
                (compact.to_lowercase(), hex::compact(&stars)),
                (compact, hex::compact(&stars)),
                (String::from_utf8_lossy(secret).into_owned(), "*".repeat(secret.len())),
                (hex::printable(secret), "*".repeat(secret.len())),
            ];
            for (form, cover) in forms {
                // A long line is cut short for showing, perhaps in the middle of a secret.
                let head = &form[..form.floor_char_boundary(24)];
                *text = text.replace(&form, &cover);
                if let Some(start) = text.find(head).filter(|_| head.len() < form.len()) {
                    let same =
                        text[start..].chars().zip(form.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8());
                    text.replace_range(start..start + same.sum::<usize>(), "***");
                }
            }
        }
    }

    pub fn value(&self, value: &mut Value) {
        match value {
            Value::String(text) => self.text(text),
            Value::Array(items) => items.iter_mut().for_each(|item| self.value(item)),
            Value::Object(map) => map.values_mut().for_each(|item| self.value(item)),
            Value::Number(number) if self.secrets.contains(&number.to_string().into_bytes()) => *value = "***".into(),
            _ => {}
        }
    }

    fn bytes(&self, bytes: &mut [u8]) {
        for secret in &self.secrets {
            let mut from = 0;
            while let Some(found) = bytes[from..].windows(secret.len()).position(|window| window == secret) {
                from += found + secret.len();
                bytes[from - secret.len()..from].fill(b'*');
            }
        }
    }

    pub fn result(&self, result: &mut CaseResult) {
        if self.secrets.is_empty() {
            return;
        }
        let differences = result.difference.iter_mut().flat_map(|wrong| [&mut wrong.expected, &mut wrong.received]);
        let line = result.location.iter_mut().map(|location| &mut location.text);
        result
            .notes
            .iter_mut()
            .chain([&mut result.reason])
            .chain(differences)
            .chain(line)
            .for_each(|text| self.text(text));
        for traffic in &mut result.traffic {
            self.bytes(&mut traffic.hex.0);
            traffic.problems.iter_mut().for_each(|text| self.text(text));
            traffic.fields.iter_mut().flat_map(|fields| fields.values_mut()).for_each(|value| self.value(value));
        }
    }
}
