//! The ways to bring back a device that has stopped.

use super::stop::Flow;
use super::wire::Wire;
use crate::device::POWER_CYCLE;
use crate::link::operator;
use crate::message::Message;
use crate::plan::Plan;
use crate::rig::Action;

#[derive(Clone, Debug)]
pub enum Remedy {
    /// By the rig's action, or by starting a simulator or a program anew.
    PowerCycle(Option<Action>),
    /// Nothing but waiting.
    Watchdog,
    Operator,
}

impl Remedy {
    /// Those that this bench has, in the order in which to try them.
    pub fn all(plan: &Plan<'_>) -> Vec<Self> {
        if plan.is_virtual() || plan.rig.is_some_and(|rig| rig.file.program.is_some()) {
            return vec![Self::PowerCycle(None)];
        }
        let first = match plan.rig.and_then(|rig| rig.file.actions.get(POWER_CYCLE)) {
            Some(action) => Self::PowerCycle(Some(action.value.clone())),
            None => Self::Watchdog,
        };
        let has_asked = matches!(&first, Self::PowerCycle(Some(action)) if action.prompt.is_some());
        [first].into_iter().chain((operator::is_present() && !has_asked).then_some(Self::Operator)).collect()
    }

    /// After this, the device has [`Plan::recovery`] to answer.
    pub fn apply(&self, wire: &mut Wire<'_>) -> Flow {
        // A device that starts anew knows nothing of its old connections.
        for port in wire.ports.keys().copied().collect::<Vec<_>>() {
            wire.close(port);
        }
        match self {
            Self::PowerCycle(action) => wire.bench.restart_device(action.as_ref())?,
            Self::Watchdog => {}
            Self::Operator => {
                let prompt = Some("The device has stopped answering. Switch it off and on".to_owned());
                wire.bench.restart_device(Some(&Action { prompt, ..Action::default() }))?;
            }
        }
        Ok(())
    }

    /// What follows "it came back".
    pub fn how(&self) -> Message {
        Message::phrase(match self {
            Self::PowerCycle(_) => "after a power cycle",
            Self::Watchdog => "by itself",
            Self::Operator => "after the operator was asked to restart it",
        })
    }
}
