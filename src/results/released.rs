//! Reading a case of 0.1.0 or 0.2.0, which had some of its facts only in the English of its reason.

use super::CaseResult;
use crate::hex;
use crate::message::Message;
use crate::results::TrafficKind;

pub(super) fn complete(case: &mut CaseResult) {
    let reason = case.reason.to_string();
    if let Some((_, why)) = reason.split_once(": ").filter(|_| case.skip_cause.is_some()) {
        case.skip_reason = Message::Finished(why.to_owned());
        case.unreached = reason.starts_with("rig-cannot: not run, since ");
    }
    // A column counts in the bytes that were received. Without one, that side may be words too.
    if let Some(difference) = case.difference.as_mut().filter(|difference| difference.column.is_some()) {
        difference.received = Message::text(&difference.received);
    }
}

/// The frames as text, which is how its finished English quotes them.
pub(super) fn quotations(case: &CaseResult) -> Vec<String> {
    if !case.messages().iter().any(|(_, message)| matches!(message, Message::Finished(_))) {
        return Vec::new();
    }
    let frames = case.traffic.iter().filter(|entry| entry.kind == TrafficKind::Frame && !entry.hex.0.is_empty());
    frames.map(|entry| hex::printable(&entry.hex.0)).collect()
}
