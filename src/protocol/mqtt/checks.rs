//! The statements of MQTT 3.1.1 that a packet's fields can break by themselves.

use super::filter::is_filter;
use super::{Kind, Packet};
use crate::protocol::{Problem, Side};

pub(super) fn deviations(packet: &Packet, from: Side) -> Vec<Problem> {
    let subscriptions = || packet.subscriptions.iter().flatten();
    let filters = || subscriptions().map(|one| &one.filter).chain(packet.filters.iter().flatten());
    let names = || packet.topic.iter().chain(packet.will.iter().map(|will| &will.topic));
    let lists_filters = matches!(packet.kind, Kind::Subscribe | Kind::Unsubscribe);
    let is_nameless = packet.client_id.as_deref() == Some("");
    let checks = [
        (packet.kind.sender() == Some(from.other()), "type", "only the other side sends this type of packet"),
        (packet.packet_id == Some(0), "packet_id", "the packet identifier is 0"),
        (packet.qos == Some(3), "qos", "both QoS bits are 1"),
        (packet.qos == Some(0) && packet.dup == Some(true), "dup", "DUP is 1 at QoS 0"),
        (names().any(|name| name.contains(['+', '#'])), "topic", "a topic name holds a wildcard"),
        (names().any(String::is_empty), "topic", "a topic name is empty"),
        (packet.will.as_ref().is_some_and(|will| will.qos == 3), "will", "the will QoS is 3"),
        (packet.password.is_some() && packet.username.is_none(), "username", "there is a password but no user name"),
        (
            is_nameless && packet.clean_session == Some(false),
            "client_id",
            "the client id is empty, and clean session is 0",
        ),
        (lists_filters && filters().next().is_none(), "no_filter", "there is no topic filter"),
        (
            filters().any(|filter| !is_filter(filter)),
            "filter",
            "a topic filter is empty or has a wildcard out of place",
        ),
        (subscriptions().any(|one| one.qos > 2), "requested_qos", "a requested QoS is not 0, 1 or 2"),
        (
            packet.return_codes.iter().flatten().any(|code| !matches!(code, 0..=2 | 0x80)),
            "return_code",
            "a return code is not 00H, 01H, 02H or 80H",
        ),
    ];
    checks.into_iter().filter(|check| check.0).map(|(_, code, message)| Problem::deviation(code, message)).collect()
}
