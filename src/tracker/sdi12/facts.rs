//! The line as rules see it. docs/exchanges.md lists these names.

use std::sync::Arc;

use minijinja::value::{Object, from_args};
use minijinja::{Error, ErrorKind, State};

use super::frame::Frame;
use super::order::{Announcement, Order, Stage};
use super::tries::Tries;
use super::{Holding, Line, Sensors};
use crate::judge::{instant, seen_in, value_of};
use crate::template::Value;

fn object<T: Object + 'static>(value: Option<&Arc<T>>) -> Value {
    value.cloned().map(Value::from_dyn_object).into()
}

fn address(byte: u8) -> Value {
    char::from(byte).into()
}

impl Object for Line {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, key: &str) -> Option<Value> {
        Some(match key {
            "quiet_since" => self.waking.quiet_since.map(instant).into(),
            "idle" => self.waking.idle.filter(|_| self.asked.is_some()).map(instant).into(),
            "follows_another" => self.waking.follows_another.into(),
            "has_only_an_end" => self.has_only_an_end.into(),
            "holding" => self.holding.clone().map(Value::from_object).into(),
            "overdue" => self.overdue.map(address).into(),
            "left" => self.moved.filter(|moved| moved.is_missed).map(|it| address(it.from)).into(),
            "orders" => Value::from_dyn_object(self.sensors.clone()),
            "short_answers" => self
                .sensors
                .0
                .iter()
                .filter(|(_, sensor)| sensor.has_short_answers)
                .map(|(at, _)| address(*at))
                .collect(),
            "counterpart" => object(self.counterpart()),
            "tries" => object(self.tries.as_ref()),
            _ => return None,
        })
    }

    fn call_method(self: &Arc<Self>, _: &mut State<'_, '_>, name: &str, arguments: &[Value]) -> Result<Value, Error> {
        if name != "owes_an_answer" {
            return Err(ErrorKind::UnknownMethod.into());
        }
        let (frame,): (Value,) = from_args(arguments)?;
        let frame = seen_in(&frame).and_then(Frame::of);
        Ok(matches!(frame, Some(Frame::Request(request)) if self.owes_an_answer(&request)).into())
    }
}

/// Their orders, by address.
impl Object for Sensors {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let [address] = key.as_str()?.as_bytes() else { return None };
        Some(object(self.order(*address)))
    }
}

/// Gives a struct's facts by name, and makes it true.
macro_rules! facts {
    ($type:ty, |$it:ident, $key:ident| $facts:expr) => {
        impl Object for $type {
            fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
                self.get_value_by_str(key.as_str()?)
            }

            fn get_value_by_str(self: &Arc<Self>, $key: &str) -> Option<Value> {
                let $it = self;
                Some($facts)
            }

            fn is_true(self: &Arc<Self>) -> bool {
                true
            }
        }
    };
}

facts!(Announcement, |it, key| match key {
    "command" => value_of(&it.request.seen),
    "seconds" => it.seconds.into(),
    "count" => it.count.into(),
    "end" => instant(it.end),
    _ => return None,
});

facts!(Holding, |it, key| match key {
    "broken_at" => it.broken_at.map(instant).into(),
    _ => it.announcement.get_value_by_str(key)?,
});

facts!(Order, |it, key| match key {
    "is_running" => matches!(it.stage, Stage::Running | Stage::Disturbed { .. }).into(),
    "is_ready" => (it.stage == Stage::Ready).into(),
    "is_aborted" => matches!(it.stage, Stage::Interrupted | Stage::Aborted).into(),
    "next" => it.next.into(),
    "got" => it.got.into(),
    "first" => it.first.as_deref().into(),
    _ => it.announcement.get_value_by_str(key)?,
});

facts!(Tries, |it, key| match key {
    "last" => value_of(&it.last.seen),
    "all" => it.all.into(),
    "sequences" => it.sequences.into(),
    "has_woken" => it.woken.is_some().into(),
    "is_late" => it.is_late.into(),
    "is_silent" => it.is_silent.into(),
    _ => return None,
});
