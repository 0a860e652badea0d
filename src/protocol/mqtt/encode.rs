//! A packet's fields to bytes.

use super::{Kind, Packet};
use crate::message::message;
use crate::protocol::CodecError;

fn prefixed(body: &mut Vec<u8>, name: &str, bytes: &[u8]) -> Result<(), CodecError> {
    let length = u16::try_from(bytes.len()).map_err(|_| {
        CodecError(message!("`{name}` has {count} bytes; the most is 65535", name, count = bytes.len()))
    })?;
    body.extend(length.to_be_bytes());
    body.extend(bytes);
    Ok(())
}

fn within(name: &str, value: u8, most: u8) -> Result<u8, CodecError> {
    if value <= most {
        Ok(value)
    } else {
        Err(CodecError(message!("`{name}` is {value}; its bits hold {most} at most", name, value, most)))
    }
}

fn bit(flag: Option<bool>, position: u8) -> u8 {
    u8::from(flag.unwrap_or(false)) << position
}

/// The remaining length in the fewest bytes (2.2.3).
pub(super) fn remaining_length(mut length: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(4);
    while length > 0x7F {
        bytes.push(length as u8 | 0x80);
        length >>= 7;
    }
    bytes.push(length as u8);
    bytes
}

impl Packet {
    pub fn to_bytes(&self) -> Result<Vec<u8>, CodecError> {
        let force = self.force.clone().unwrap_or_default();
        let body = force.body.map_or_else(|| self.body(), |body| Ok(body.0))?;
        let flags = force.flags.map_or_else(|| self.flags(), |flags| within("flags", flags, 15))?;
        let length = force.length.map_or_else(|| remaining_length(body.len()), |length| length.0);
        Ok([&[(self.kind as u8) << 4 | flags], length.as_slice(), &body].concat())
    }

    fn flags(&self) -> Result<u8, CodecError> {
        if self.kind != Kind::Publish {
            return Ok(self.kind.fixed_flags());
        }
        Ok(bit(self.dup, 3) | within("qos", self.qos.unwrap_or(0), 3)? << 1 | bit(self.retain, 0))
    }

    pub(super) fn connect_flags(&self) -> Result<u8, CodecError> {
        let will = match &self.will {
            Some(will) => u8::from(will.retain) << 5 | within("will.qos", will.qos, 3)? << 3 | 1 << 2,
            None => 0,
        };
        let credentials = u8::from(self.username.is_some()) << 7 | u8::from(self.password.is_some()) << 6;
        Ok(credentials | will | bit(self.clean_session, 1))
    }

    pub(super) fn body(&self) -> Result<Vec<u8>, CodecError> {
        let missing = |name: &str| CodecError(message!("this {kind} needs `{name}`", kind = self.kind, name));
        let mut body = Vec::new();
        if self.kind == Kind::Publish {
            prefixed(&mut body, "topic", self.topic.as_ref().ok_or_else(|| missing("topic"))?.as_bytes())?;
        }
        if self.takes_id() {
            body.extend(self.packet_id.ok_or_else(|| missing("packet_id"))?.to_be_bytes());
        }
        match self.kind {
            Kind::Connect => self.connect(&mut body)?,
            Kind::Connack => body.extend([bit(self.session_present, 0), self.return_code.unwrap_or(0)]),
            Kind::Publish => body.extend(self.payload.iter().flat_map(|payload| &payload.0)),
            Kind::Suback => body.extend(self.return_codes.iter().flatten()),
            Kind::Subscribe => {
                for subscription in self.subscriptions.iter().flatten() {
                    prefixed(&mut body, "filter", subscription.filter.as_bytes())?;
                    body.push(subscription.qos);
                }
            }
            Kind::Unsubscribe => {
                for filter in self.filters.iter().flatten() {
                    prefixed(&mut body, "filter", filter.as_bytes())?;
                }
            }
            _ => {}
        }
        Ok(body)
    }

    fn connect(&self, body: &mut Vec<u8>) -> Result<(), CodecError> {
        prefixed(body, "protocol_name", self.protocol_name.as_deref().unwrap_or("MQTT").as_bytes())?;
        let forced = self.force.as_ref().and_then(|force| force.connect_flags);
        body.extend([self.protocol_level.unwrap_or(4), forced.map_or_else(|| self.connect_flags(), Ok)?]);
        body.extend(self.keep_alive.unwrap_or(0).to_be_bytes());
        prefixed(body, "client_id", self.client_id.as_deref().unwrap_or_default().as_bytes())?;
        if let Some(will) = &self.will {
            prefixed(body, "will.topic", will.topic.as_bytes())?;
            prefixed(body, "will.payload", &will.payload.0)?;
        }
        if let Some(username) = &self.username {
            prefixed(body, "username", username.as_bytes())?;
        }
        self.password.as_ref().map_or(Ok(()), |password| prefixed(body, "password", &password.0))
    }
}
