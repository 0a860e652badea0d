//! Bytes to a packet's fields, keeping whatever is wrong with them.

use std::ops::Range;

use super::encode::remaining_length;
use super::{Kind, Packet, Subscription, Will, checks, sizes};
use crate::hex::Hex;
use crate::message::{Message, message};
use crate::protocol::{CodecError, Decoded, FieldSpan, Problem, Reader, Side};

/// Two of the connect flags (3.1.2.3).
const WILL: u8 = 0x04;
const PASSWORD: u8 = 0x40;

/// Reads one packet. What comes with it has the spans and problems, and no fields.
pub fn read(bytes: &[u8], from: Side) -> Result<(Packet, Decoded), CodecError> {
    let ended = || CodecError::new("the packet ends inside its fixed header");
    let (header, remaining) = sizes(bytes).map_err(CodecError)?.ok_or_else(ended)?;
    let mut parser = Parser { reader: Reader::new(bytes), problems: Vec::new() };
    let first = parser.reader.u8("type")?;
    let (number, flags) = (first >> 4, first & 15);
    let kind =
        Kind::from_repr(number).ok_or_else(|| CodecError(message!("packet type {number} is reserved", number)))?;
    let length = parser.reader.take("remaining_length", header - 1)?;
    let body = parser.reader.remaining();
    if body.len() != remaining {
        return Err(CodecError(message!(
            "the remaining length is {remaining}, but {count} byte(s) follow",
            remaining,
            count = body.len()
        )));
    }

    let mut packet = Packet::new(kind);
    if kind == Kind::Publish {
        (packet.dup, packet.qos, packet.retain) = (Some(flags & 8 != 0), Some(flags >> 1 & 3), Some(flags & 1 != 0));
    } else if flags != kind.fixed_flags() {
        parser.note(
            "flags",
            message!(
                "the flags of {kind} are {flags}, not {expected}",
                kind,
                flags = format!("{flags:04b}"),
                expected = format!("{:04b}", kind.fixed_flags())
            ),
        );
        packet.forced().flags = Some(flags);
    }
    if length != remaining_length(remaining) {
        parser.note(
            "remaining_length",
            message!("a remaining length of {remaining} takes {count} bytes", remaining, count = length.len()),
        );
        packet.forced().length = Some(length.into());
    }
    if let Err(error) = parser.body(&mut packet) {
        parser.problems.push(Problem::damage("length", message!("{kind}: {error}", kind, error)));
    }
    if packet.body().ok().is_none_or(|rebuilt| rebuilt != body) {
        packet.forced().body = Some(body.into());
    }
    parser.problems.extend(checks::deviations(&packet, from));
    Ok((packet, Decoded { spans: parser.reader.spans, problems: parser.problems, ..Decoded::default() }))
}

struct Parser<'a> {
    reader: Reader<'a>,
    problems: Vec<Problem>,
}

impl<'a> Parser<'a> {
    /// Notes a deviation, once for each code however many strings have it.
    fn note(&mut self, code: &'static str, message: Message) {
        if self.problems.iter().all(|problem| problem.code != code) {
            self.problems.push(Problem::deviation(code, message));
        }
    }

    fn prefixed(&mut self, name: &'static str) -> Result<&'a [u8], CodecError> {
        let length = self.reader.u16("field_length")?;
        self.reader.take(name, length.into())
    }

    /// A string of 1.5.3.
    fn string(&mut self, name: &'static str) -> Result<String, CodecError> {
        let bytes = self.prefixed(name)?;
        if let Err(error) = str::from_utf8(bytes) {
            self.note(
                "utf8",
                message!(
                    "`{name}` is not well-formed UTF-8 from its byte {offset}",
                    name,
                    offset = error.valid_up_to()
                ),
            );
        }
        if bytes.contains(&0) {
            self.note("null_character", message!("`{name}` holds U+0000", name));
        }
        Ok(String::from_utf8_lossy(bytes).into_owned())
    }

    fn until_end<T>(&mut self, item: fn(&mut Self) -> Result<T, CodecError>) -> Result<Vec<T>, CodecError> {
        std::iter::from_fn(|| (!self.reader.remaining().is_empty()).then(|| item(self))).collect()
    }

    fn body(&mut self, packet: &mut Packet) -> Result<(), CodecError> {
        if packet.kind == Kind::Publish {
            packet.topic = Some(self.string("topic")?);
        }
        if packet.takes_id() {
            packet.packet_id = Some(self.reader.u16("packet_id")?);
        }
        match packet.kind {
            Kind::Connect => self.connect(packet)?,
            Kind::Connack => {
                let flags = self.reader.u8("session_present")?;
                if flags > 1 {
                    self.note(
                        "reserved_flag",
                        message!("the acknowledge flags are {flags}", flags = format!("{flags:08b}")),
                    );
                }
                packet.session_present = Some(flags & 1 != 0);
                packet.return_code = Some(self.reader.u8("return_code")?);
            }
            Kind::Publish => packet.payload = Some(self.reader.rest("payload").into()),
            Kind::Subscribe => {
                let one =
                    |this: &mut Self| Ok(Subscription { filter: this.string("filter")?, qos: this.reader.u8("qos")? });
                packet.subscriptions = Some(self.until_end(one)?);
            }
            Kind::Suback => packet.return_codes = Some(self.reader.rest("return_codes").to_vec()),
            Kind::Unsubscribe => packet.filters = Some(self.until_end(|this| this.string("filter"))?),
            _ => {}
        }
        self.reader.finish()
    }

    fn unread(&self) -> Range<usize> {
        self.reader.offset()..self.reader.offset() + self.reader.remaining().len()
    }

    /// Where a CONNECT does not show where its password is, all that could be one is kept out of reports.
    fn hide(&mut self, bytes: Range<usize>) {
        // A password follows the two bytes of its length.
        if bytes.len() > 2 {
            self.reader.spans.push(FieldSpan { name: "password", bytes });
        }
    }

    fn connect(&mut self, packet: &mut Packet) -> Result<(), CodecError> {
        let flags = self.connect_header(packet).inspect_err(|_| self.hide(self.unread()))?;
        let client_id = self.client_id(packet);
        let after_id = self.unread();
        if client_id.is_err() && flags & PASSWORD != 0 {
            self.hide(after_id.clone());
        }
        packet.client_id = Some(client_id?);
        let read = self.will_and_credentials(packet, flags);
        if read.is_err() || !self.reader.remaining().is_empty() {
            self.hide(after_id);
        }
        if packet.connect_flags()? != flags {
            packet.forced().connect_flags = Some(flags);
        }
        read
    }

    /// Gives the connect flags.
    fn connect_header(&mut self, packet: &mut Packet) -> Result<u8, CodecError> {
        packet.protocol_name = Some(self.string("protocol_name")?);
        packet.protocol_level = Some(self.reader.u8("protocol_level")?);
        let flags = self.reader.u8("connect_flags")?;
        packet.clean_session = Some(flags & 0x02 != 0);
        packet.keep_alive = Some(self.reader.u16("keep_alive")?);
        if flags & 0x01 != 0 {
            self.note("reserved_flag", "the reserved connect flag is 1".into());
        }
        if flags & WILL == 0 && flags & 0b0011_1000 != 0 {
            self.note("will", "the will flag is 0, but will QoS or will retain is not".into());
        }
        Ok(flags)
    }

    fn client_id(&mut self, packet: &Packet) -> Result<String, CodecError> {
        if packet.protocol_level == Some(5) {
            return Err(CodecError::new("protocol level 5 is MQTT 5.0: set the client to MQTT 3.1.1"));
        }
        self.string("client_id")
    }

    fn will_and_credentials(&mut self, packet: &mut Packet, flags: u8) -> Result<(), CodecError> {
        if flags & WILL != 0 {
            let (topic, payload) = (self.string("will.topic")?, self.prefixed("will.payload")?.into());
            packet.will = Some(Will { topic, payload, qos: flags >> 3 & 3, retain: flags & 0x20 != 0 });
        }
        packet.username = (flags & 0x80 != 0).then(|| self.string("username")).transpose()?;
        packet.password = (flags & PASSWORD != 0).then(|| self.prefixed("password").map(Hex::from)).transpose()?;
        Ok(())
    }
}
