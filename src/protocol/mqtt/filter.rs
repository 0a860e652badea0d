//! Topic filters (4.7).

/// MQTT-4.7.1-2, MQTT-4.7.1-3 and MQTT-4.7.3-1.
pub(super) fn is_filter(filter: &str) -> bool {
    let mut levels = filter.rsplit('/');
    let is_plain = |level: &str| level == "+" || !level.contains(['+', '#']);
    !filter.is_empty() && levels.next().is_some_and(|last| last == "#" || is_plain(last)) && levels.all(is_plain)
}

/// Whether a topic filter matches a topic name.
pub(super) fn covers(filter: &str, topic: &str) -> bool {
    if topic.starts_with('$') && filter.starts_with(['+', '#']) {
        return false;
    }
    let mut levels = topic.split('/');
    for wanted in filter.split('/') {
        if wanted == "#" {
            return true;
        }
        if levels.next().is_none_or(|level| wanted != "+" && wanted != level) {
            return false;
        }
    }
    levels.next().is_none()
}
