//! What has been on one connection, as rules see it.

use std::sync::Arc;

use minijinja::value::Object;

use super::session::Session;
use super::{Seen, value_of};
use crate::results::{Direction, TrafficKind};
use crate::template::Value;

#[derive(Clone, Debug, Default)]
pub struct History {
    /// The last frame or break of either side.
    pub event: Option<Arc<Seen>>,
    pub sent: Option<Arc<Seen>>,
    pub received: Option<Arc<Seen>>,
    pub spacing: Option<Arc<Seen>>,
    /// How many frames the other end has sent since the device's last.
    pub sent_in_a_row: u32,
    pub session: Session,
}

impl Object for History {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, key: &str) -> Option<Value> {
        let seen = match key {
            "sent" => &self.sent,
            "received" => &self.received,
            "break" => &self.spacing,
            "sent_in_a_row" => return Some(self.sent_in_a_row.into()),
            _ => return None,
        };
        Some(seen.as_ref().map(value_of).into())
    }
}

impl History {
    pub fn add(&mut self, seen: &Arc<Seen>) {
        let slot = match (seen.kind, seen.direction) {
            (TrafficKind::Frame, Direction::Sent) => &mut self.sent,
            (TrafficKind::Frame, Direction::Received) => &mut self.received,
            (TrafficKind::Break, _) => &mut self.spacing,
            (TrafficKind::Stray | TrafficKind::Opened | TrafficKind::Closed, _) => return,
        };
        *slot = Some(seen.clone());
        if seen.is_frame() {
            self.sent_in_a_row =
                if seen.direction == Direction::Sent { self.sent_in_a_row.saturating_add(1) } else { 0 };
        }
        self.event = Some(seen.clone());
    }

    pub fn add_untrusted(&mut self, seen: &Arc<Seen>) {
        self.add(seen);
        for slot in [&mut self.sent, &mut self.received] {
            slot.take_if(|last| Arc::ptr_eq(last, seen));
        }
    }
}

/// An event, with what had been on its connection before it.
#[derive(Clone)]
pub struct Turn {
    pub seen: Arc<Seen>,
    pub before: Arc<History>,
}
