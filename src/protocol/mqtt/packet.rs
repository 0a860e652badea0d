//! A control packet's fields, able to hold wrong values as well as right ones.

use serde::{Deserialize, Serialize};

use crate::hex::Hex;
use crate::message::{Argument, Message};
use crate::protocol::Side;

/// The packet types of table 2.1, with their numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::FromRepr, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "UPPERCASE")]
#[repr(u8)]
pub enum Kind {
    Connect = 1,
    Connack,
    #[default]
    Publish,
    Puback,
    Pubrec,
    Pubrel,
    Pubcomp,
    Subscribe,
    Suback,
    Unsubscribe,
    Unsuback,
    Pingreq,
    Pingresp,
    Disconnect,
}

impl Argument for Kind {
    fn to_message(&self) -> Message {
        Message::term(self.to_string())
    }
}

impl Kind {
    /// The flags that table 2.2 prescribes. Those of PUBLISH are fields.
    pub(super) fn fixed_flags(self) -> u8 {
        if matches!(self, Self::Pubrel | Self::Subscribe | Self::Unsubscribe) { 0b0010 } else { 0 }
    }

    /// The only side that may send it, if there is only one.
    pub(super) fn sender(self) -> Option<Side> {
        match self {
            Self::Connect | Self::Subscribe | Self::Unsubscribe | Self::Pingreq | Self::Disconnect => {
                Some(Side::Client)
            }
            Self::Connack | Self::Suback | Self::Unsuback | Self::Pingresp => Some(Side::Server),
            _ => None,
        }
    }
}

/// Declares a struct whose fields are all optional, and left out when absent.
macro_rules! sparse {
    ($(#[$meta:meta])* $name:ident { $($(#[$rename:meta])* $first:ident: $kind:ty)?; $($(#[$doc:meta])* $field:ident: $type:ty,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $name {
            $($(#[$rename])* pub $first: $kind,)?
            $($(#[$doc])* #[serde(default, skip_serializing_if = "Option::is_none")] pub $field: Option<$type>,)*
        }
    };
}

sparse! {
    /// Any control packet. Each type has only its own fields.
    Packet {
        #[serde(rename = "type")] kind: Kind;
        dup: bool,
        qos: u8,
        retain: bool,
        protocol_name: String,
        protocol_level: u8,
        clean_session: bool,
        /// In seconds.
        keep_alive: u16,
        client_id: String,
        will: Will,
        username: String,
        password: Hex,
        session_present: bool,
        return_code: u8,
        topic: String,
        packet_id: u16,
        payload: Hex,
        subscriptions: Vec<Subscription>,
        return_codes: Vec<u8>,
        filters: Vec<String>,
        force: Force,
    }
}

sparse! {
    /// Parts that are on the wire as given here, whatever the other fields say.
    Force {
        ;
        /// The low four bits of the first byte.
        flags: u8,
        /// The bytes of the remaining length.
        length: Hex,
        connect_flags: u8,
        /// Everything after the remaining length.
        body: Hex,
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Will {
    pub topic: String,
    pub payload: Hex,
    pub qos: u8,
    pub retain: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Subscription {
    pub filter: String,
    /// The whole byte, reserved bits included.
    pub qos: u8,
}

impl Packet {
    pub fn new(kind: Kind) -> Self {
        Self { kind, ..Self::default() }
    }

    /// A packet that is its type and an identifier, as acknowledgements are.
    pub fn with_id(kind: Kind, packet_id: u16) -> Self {
        Self { packet_id: Some(packet_id), ..Self::new(kind) }
    }

    /// A PUBLISH that has no identifier yet.
    pub fn publish(topic: impl Into<String>, qos: u8, payload: Vec<u8>) -> Self {
        Self { topic: Some(topic.into()), qos: Some(qos), payload: Some(Hex(payload)), ..Self::new(Kind::Publish) }
    }

    /// Whether table 2.5 gives this packet an identifier.
    pub fn takes_id(&self) -> bool {
        match self.kind {
            Kind::Connect | Kind::Connack | Kind::Pingreq | Kind::Pingresp | Kind::Disconnect => false,
            Kind::Publish => self.qos.unwrap_or(0) > 0,
            _ => true,
        }
    }

    pub fn forced(&mut self) -> &mut Force {
        self.force.get_or_insert_default()
    }
}
