//! A message's fields, from bytes and back.

use serde::{Deserialize, Serialize};

use super::options::{self, LOCATION_PATH, PAYLOAD_MARKER, URI_PATH, URI_QUERY};
use super::{Code, OptionValue};
use crate::hex::Hex;
use crate::message::message;
use crate::protocol::{CodecError, Decoded, Problem, Reader};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    #[default]
    Con,
    Non,
    Ack,
    Rst,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Message {
    pub version: u8,
    #[serde(rename = "type")]
    pub kind: Kind,
    pub code: Code,
    pub message_id: u16,
    pub token: Hex,
    /// The Location-Path options.
    pub location: Vec<String>,
    /// The Uri-Path options.
    pub path: Vec<String>,
    /// The Uri-Query options.
    pub query: Vec<String>,
    /// The other options.
    pub options: Vec<OptionValue>,
    pub payload: Hex,
}

impl Default for Message {
    fn default() -> Self {
        Self::empty(Kind::Con, 0)
    }
}

/// Takes the options of one number out as text, unless one of them is not UTF-8.
fn take_text(options: &mut Vec<OptionValue>, number: u16, problems: &mut Vec<Problem>) -> Vec<String> {
    let chosen = options.iter().filter(|option| option.number == number);
    let Ok(texts) = chosen.map(|option| String::from_utf8(option.data.0.clone())).collect() else {
        problems.push(Problem::deviation("options", message!("option {number} is not UTF-8", number)));
        return Vec::new();
    };
    options.retain(|option| option.number != number);
    texts
}

impl Message {
    pub fn empty(kind: Kind, message_id: u16) -> Self {
        let (token, payload, options) = Default::default();
        let (location, path, query) = Default::default();
        Self { version: 1, kind, code: Code::EMPTY, message_id, token, location, path, query, options, payload }
    }

    /// Reads one datagram. What comes with the message has the spans and problems, and no fields.
    pub fn read(bytes: &[u8]) -> Result<(Self, Decoded), CodecError> {
        if bytes.starts_with(&[0x16, 0xFE]) {
            return Err(CodecError::new("this is a DTLS handshake, not CoAP: give the rig's link a `dtls` key"));
        }
        let mut reader = Reader::new(bytes);
        let (first, code) = (reader.u8("type")?, Code(reader.u8("code")?));
        let kind = [Kind::Con, Kind::Non, Kind::Ack, Kind::Rst][usize::from(first >> 4 & 3)];
        let message_id = reader.u16("message_id")?;
        let token = reader.take("token", usize::from(first & 15))?.into();
        let mut options = options::read(&mut reader)?;
        let has_marker = !reader.remaining().is_empty() && reader.take("payload", 1).is_ok();
        if has_marker && reader.remaining().is_empty() {
            return Err(CodecError::new("the payload marker is followed by no payload"));
        }
        let payload = reader.rest("payload").into();

        let mut problems = Vec::from_iter(options::deviation(&options));
        let [location, path, query] =
            [LOCATION_PATH, URI_PATH, URI_QUERY].map(|number| take_text(&mut options, number, &mut problems));
        let message =
            Self { version: first >> 6, kind, code, message_id, token, location, path, query, options, payload };
        problems.extend(message.deviations(bytes.len()));
        Ok((message, Decoded { spans: reader.spans, problems, ..Decoded::default() }))
    }

    fn deviations(&self, length: usize) -> impl Iterator<Item = Problem> {
        let is_empty = self.code == Code::EMPTY;
        let is_mismatched = match self.kind {
            Kind::Con => false,
            Kind::Non => is_empty,
            Kind::Ack => self.code.is_request(),
            Kind::Rst => !is_empty,
        };
        let is_reserved = !(is_empty || self.code.is_request() || self.code.is_response());
        [
            (self.version != 1, "version", "the version is not 1"),
            (self.token.0.len() > 8, "token", "the token is longer than 8 bytes"),
            (is_empty && length > 4, "empty", "an empty message has bytes after its message id"),
            (is_mismatched, "code", "this type of message cannot carry this code"),
            (is_reserved, "code", "the code's class is reserved"),
        ]
        .into_iter()
        .filter(|(is_wrong, ..)| *is_wrong)
        .map(|(_, code, message)| Problem::deviation(code, message))
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>, CodecError> {
        let (version, token_length) = (self.version, self.token.0.len());
        if version > 3 || token_length > 15 {
            return Err(CodecError::new("the header holds a version up to 3 and a token of up to 15 bytes"));
        }
        let mut bytes = vec![version << 6 | (self.kind as u8) << 4 | token_length as u8, self.code.0];
        bytes.extend(self.message_id.to_be_bytes());
        bytes.extend(&self.token.0);
        let mut all = self.options.clone();
        for (number, texts) in [(LOCATION_PATH, &self.location), (URI_PATH, &self.path), (URI_QUERY, &self.query)] {
            all.extend(texts.iter().map(|text| OptionValue::new(number, text.as_bytes())));
        }
        options::write(all, &mut bytes)?;
        if !self.payload.0.is_empty() {
            bytes.push(PAYLOAD_MARKER);
            bytes.extend(&self.payload.0);
        }
        Ok(bytes)
    }
}
