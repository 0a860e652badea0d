//! A whole frame, to and from its fields (table 2).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::framing::{self, HEAD, TAIL, TOKEN_LENGTH};
use super::{Identifier, Kind, body, layout};
use crate::hex::{self, Hex};
use crate::message::message;
use crate::protocol::scalars::from_latin1;
use crate::protocol::{CodecError, Decoded, FieldSpan, Fields, Problem, Reader, Side, to_fields};

/// 6.5: a Beidou work terminal.
pub const TERMINAL_TYPE: u8 = 0x3A;

/// Whether the length field counts the data field before or after escaping, which 6.9 does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LengthCounts {
    /// Both are taken, and the length before escaping is sent.
    #[default]
    Either,
    Unescaped,
    Escaped,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Message {
    pub sequence: u32,
    pub manufacturer: u16,
    pub terminal_type: Option<u8>,
    pub terminal_id: Identifier,
    /// Follows from `kind` unless it is given.
    pub packet_type: Option<u8>,
    pub kind: Option<Kind>,
    pub token: Option<String>,
    pub length: Option<u16>,
    /// Given where the data field has escapes, and so tells.
    pub length_counts: Option<LengthCounts>,
    pub body: Option<Fields>,
    /// The data field before escaping, where it has no layout or does not fit it.
    pub data: Option<Hex>,
    pub crc: Option<u16>,
    #[serde(default, skip_serializing)]
    pub force: Force,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Force {
    pub length: Option<u16>,
    pub crc: Option<u16>,
    /// Sends the data field as it is.
    pub unescaped: bool,
}

impl Message {
    pub fn data_field(&self) -> Result<Vec<u8>, CodecError> {
        match (&self.data, &self.body, self.kind) {
            (Some(data), None, _) => Ok(data.0.clone()),
            (None, body, Some(kind)) => body::write(layout::of_message(kind), body.as_ref().unwrap_or(&Fields::new())),
            (None, None, None) => Ok(Vec::new()),
            _ => Err(CodecError::new("give either `data`, or `body` and its `kind`")),
        }
    }

    pub fn write(&self, reading: LengthCounts) -> Result<Vec<u8>, CodecError> {
        let packet_type = self
            .packet_type
            .or(self.kind.map(Kind::packet_type))
            .ok_or(CodecError::new("give `kind` or `packet_type`"))?;
        let token = from_latin1(self.token.as_deref().unwrap_or_default())?;
        if ![0, TOKEN_LENGTH].contains(&token.len()) {
            return Err(CodecError(message!(
                "token: it has {count} characters, and takes {expected}",
                count = token.len(),
                expected = TOKEN_LENGTH
            )));
        }
        let data = self.data_field()?;
        let sent = if self.force.unescaped { data.clone() } else { framing::escape(&data) };
        let counted =
            if self.length_counts.unwrap_or(reading) == LengthCounts::Escaped { sent.len() } else { data.len() };
        let length = u16::try_from(counted).map_err(|_| CodecError::new("the data field has more than 65535 bytes"))?;
        let header = [
            &HEAD[..],
            &self.sequence.to_be_bytes(),
            &self.manufacturer.to_be_bytes(),
            &[self.terminal_type.unwrap_or(TERMINAL_TYPE)],
            &self.terminal_id.0,
            &[packet_type],
            &token,
            &self.force.length.unwrap_or(length).to_be_bytes(),
        ]
        .concat();
        let crc = self.force.crc.unwrap_or_else(|| framing::crc(&header, &data));
        Ok([&header[..], &sent, &crc.to_le_bytes(), &TAIL].concat())
    }

    pub fn read(frame: &[u8], from: Side, reading: LengthCounts) -> Result<(Self, Decoded), CodecError> {
        if !frame.starts_with(&HEAD) || !frame.ends_with(&TAIL) {
            return Err(CodecError::new("a frame begins with AA 55 and ends with 40 40 24 24"));
        }
        let mut reader = Reader::new(frame);
        reader.take("head", HEAD.len())?;
        let (sequence, manufacturer, terminal_type) =
            (reader.u32("sequence")?, reader.u16("manufacturer")?, reader.u8("terminal_type")?);
        let (terminal_id, packet_type) = (Identifier(reader.array("terminal_id")?), reader.u8("packet_type")?);
        let token = framing::has_token(frame, from).then(|| reader.take("token", TOKEN_LENGTH)).transpose()?;
        let length = reader.u16("length")?;
        let header = &frame[..reader.offset()];
        let sent = reader.take("data", reader.remaining().len().saturating_sub(2 + TAIL.len()))?;
        let crc = u16::from_le_bytes(reader.array("crc")?);
        reader.take("tail", TAIL.len())?;

        let mut message = Self {
            sequence,
            manufacturer,
            terminal_type: Some(terminal_type),
            terminal_id,
            packet_type: Some(packet_type),
            kind: Kind::of(from, packet_type, token.is_some()),
            token: token.map(hex::latin1),
            length: Some(length),
            crc: Some(crc),
            ..Self::default()
        };
        let mut decoded = Decoded { spans: reader.spans, ..Decoded::default() };
        let data = message.check_frame(header, sent, reading, &mut decoded);
        message.check_header(from, &mut decoded.problems);
        message.read_body(data, header.len(), sent, &mut decoded);
        decoded.fields = to_fields(&message);
        decoded.fields.retain(|_, value| !value.is_null());
        Ok((message, decoded))
    }

    /// Gives the data field without its escapes.
    fn check_frame(&mut self, header: &[u8], sent: &[u8], reading: LengthCounts, decoded: &mut Decoded) -> Vec<u8> {
        let (data, wrong) = framing::unescape(sent);
        if let Some(at) = wrong {
            decoded.spans.push(FieldSpan { name: "escape", bytes: header.len() + at..header.len() + at + 1 });
            let message = message!(
                "byte {offset} of the data field is a bare {byte}: 40 is sent as 7D 02, and 7D as 7D 01",
                offset = at,
                byte = format!("{:02X}", sent[at])
            );
            decoded.problems.push(Problem::damage("escape", message));
        }
        let length = usize::from(self.length.unwrap_or(0));
        let counts = [(LengthCounts::Unescaped, data.len()), (LengthCounts::Escaped, sent.len())];
        match counts
            .iter()
            .find(|(counts, counted)| *counted == length && [LengthCounts::Either, *counts].contains(&reading))
        {
            Some((counts, _)) => self.length_counts = (data.len() != sent.len()).then_some(*counts),
            None => {
                let message = message!(
                    "the length is {length}; the data field has {unescaped} bytes before escaping and {escaped} after",
                    length,
                    unescaped = data.len(),
                    escaped = sent.len()
                );
                decoded.problems.push(Problem::damage("length", message));
            }
        }
        let [found, right] = [self.crc.unwrap_or(0), framing::crc(header, &data)].map(u16::to_le_bytes);
        decoded.problems.extend(Problem::of_checksum("CRC", &found, &right));
        data
    }

    fn check_header(&self, from: Side, problems: &mut Vec<Problem>) {
        if !self.terminal_id.is_decimal() {
            problems.push(Problem::deviation("terminal_id", "the terminal's number is not BCD"));
        }
        if self.kind.is_none() {
            let message = message!(
                "table 3 has no packet type {packet_type}H in this direction",
                packet_type = format!("{:02X}", self.packet_type.unwrap_or(0))
            );
            problems.push(Problem::deviation("packet_type", message));
        }
        if from == Side::Client && self.token.is_none() && self.kind != Some(Kind::Register) {
            problems.push(Problem::deviation("token", "the message has no token"));
        }
    }

    fn read_body(&mut self, data: Vec<u8>, base: usize, sent: &[u8], decoded: &mut Decoded) {
        let mut reader = Reader::new(&data);
        let read = self.kind.map(layout::of_message).map(|layout| {
            let body = body::read(layout, &mut reader, &mut decoded.problems)?;
            // GBK has a few characters with two spellings, of which only one can be written back.
            Ok::<_, CodecError>((body::write(layout, &body).as_ref() == Ok(&data)).then_some(body))
        });
        match read.transpose() {
            Ok(body) => self.body = body.flatten(),
            Err(why) => decoded
                .problems
                .push(Problem::deviation("data", message!("the data field does not fit its table: {why}", why))),
        }
        // Escapes shift the fields, so there the data field is marked as a whole.
        if data.len() == sent.len() {
            let shifted = |span: FieldSpan| FieldSpan { bytes: base + span.bytes.start..base + span.bytes.end, ..span };
            decoded.spans.extend(reader.spans.into_iter().map(shifted));
        }
        self.data = self.body.is_none().then_some(Hex(data));
    }
}
