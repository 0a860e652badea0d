//! The MQTT and CoAP suites over loopback: against rumqttc, encrypted, and against peers that misbehave.

mod limits;
mod rumqttc_peer;
mod security;

use crate::support::Ran;

/// The cases that went wrong in any way, sorted.
fn faulted(ran: &Ran) -> Vec<&str> {
    let mut ids = ran.with(&["fail", "warn", "error", "inconclusive"]);
    ids.sort_unstable();
    ids
}
