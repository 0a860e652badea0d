//! The kinds of message (table 3).

use serde::{Deserialize, Serialize};

use crate::protocol::Side;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::EnumIter)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Register,
    Dispatch,
    Iccid,
    Heartbeat,
    Report,
    CachedReport,
    Photo,
    PhotoEnd,
    CachedPhoto,
    CachedPhotoEnd,
    TerminalInfo,
    RegisterReply,
    DispatchReply,
    Reply,
    PhotoReply,
    CachedPhotoReply,
}

const PACKET_TYPES: [(Kind, Side, u8); 16] = [
    (Kind::Register, Side::Client, 0x01),
    (Kind::Dispatch, Side::Client, 0x23),
    (Kind::Iccid, Side::Client, 0x01),
    (Kind::Heartbeat, Side::Client, 0x02),
    (Kind::Report, Side::Client, 0x09),
    (Kind::CachedReport, Side::Client, 0x0A),
    (Kind::Photo, Side::Client, 0x05),
    (Kind::PhotoEnd, Side::Client, 0x06),
    (Kind::CachedPhoto, Side::Client, 0x07),
    (Kind::CachedPhotoEnd, Side::Client, 0x08),
    (Kind::TerminalInfo, Side::Client, 0x0B),
    (Kind::RegisterReply, Side::Server, 0x09),
    (Kind::DispatchReply, Side::Server, 0x24),
    (Kind::Reply, Side::Server, 0x80),
    (Kind::PhotoReply, Side::Server, 0xA0),
    (Kind::CachedPhotoReply, Side::Server, 0xA1),
];

impl Kind {
    /// Registration and the ICCID share a packet type; only the ICCID has a token.
    pub fn of(from: Side, packet_type: u8, has_token: bool) -> Option<Self> {
        let mut fitting = PACKET_TYPES.iter().filter(|(_, side, code)| (*side, *code) == (from, packet_type));
        if has_token { fitting.next_back() } else { fitting.next() }.map(|(kind, ..)| *kind)
    }

    pub fn packet_type(self) -> u8 {
        PACKET_TYPES.iter().find(|(kind, ..)| *kind == self).map_or(0, |(.., code)| *code)
    }

    /// The kind that answers this one, if any does (8).
    pub fn reply(self) -> Option<Self> {
        match self {
            Self::Register => Some(Self::RegisterReply),
            Self::Dispatch => Some(Self::DispatchReply),
            Self::Iccid | Self::Heartbeat => Some(Self::Reply),
            Self::PhotoEnd => Some(Self::PhotoReply),
            Self::CachedPhotoEnd => Some(Self::CachedPhotoReply),
            _ => None,
        }
    }
}
