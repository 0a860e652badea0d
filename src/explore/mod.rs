//! Seeded random sequences of exchanges, each held to the set of behaviours that a standard allows.
//!
//! The files beside this one know no protocol. Each folder is a [`subject::Subject`]: a model that is written from its
//! standard, and shares no code with the simulator of the same device.

mod alarms;
mod attempt;
mod dice;
mod found;
mod modbus;
mod outcome;
mod replay;
mod sdi12;
mod search;
mod shrink;
mod slt812;
#[cfg(test)]
mod stops;
mod subject;
mod trial;

use std::time::Duration;

use self::modbus::Slave;
pub use self::outcome::Outcome;
use self::outcome::explore;
use self::sdi12::Sensor;
use self::slt812::Station;
use crate::engine::{Job, Talk};
use crate::message::message;
use crate::plan::Plan;
use crate::protocol::modbus::Framing;
use crate::results::SuiteRun;
use crate::yaml::FileError;

/// The built-in suites that can be explored.
const SUITES: &str =
    "modbus-rtu/slave, modbus-ascii/slave, modbus-tcp/slave, qingzhi/meter, sdi12/sensor and slt812/station";

/// What is asked for. Exploring ends at the first limit that is reached; without any, at the usual count.
#[derive(Clone, Copy)]
pub struct Order {
    pub seed: u64,
    pub count: Option<u64>,
    pub length: Option<Duration>,
}

/// What exploring tells as it goes.
pub enum News<'s> {
    Began(&'s SuiteRun),
    /// `share` is how much of the count or the time is used up, from 0 to 1.
    Progress {
        share: f64,
        exchanges: u64,
        findings: usize,
    },
    PuttingBack,
}

/// The model of the device that a suite is for.
pub enum Explorer {
    Modbus(Box<Slave>),
    Sdi12(Box<Sensor>),
    Slt812(Box<Station>),
}

impl Explorer {
    pub fn new(plan: &Plan<'_>) -> Result<Self, FileError> {
        let slave = |framing| Slave::new(plan, framing).map(Box::new).map(Self::Modbus);
        match (plan.setup.model.map(|model| model.name()), plan.channels[0].dialect.protocol.name) {
            (Some("modbus-rtu-slave" | "qingzhi-meter"), "modbus-rtu") => slave(Framing::Rtu),
            (Some("modbus-ascii-slave"), "modbus-ascii") => slave(Framing::Ascii),
            (Some("modbus-tcp-slave"), "modbus-tcp") => slave(Framing::Tcp),
            (Some("sdi12-sensor"), "sdi12") => Sensor::new(plan).map(Box::new).map(Self::Sdi12),
            (Some("slt812-station"), _) => Station::new(plan).map(Box::new).map(Self::Slt812),
            _ => {
                let error = FileError::new(message!("{suite} cannot be explored", suite = plan.setup.suite.name()));
                Err(error.help(message!(
                    "there are models only for {suites}; `wirecheck run` runs any suite",
                    suites = SUITES
                )))
            }
        }
    }

    pub fn run(self, job: &Job<'_>, order: &Order, tell: &mut dyn FnMut(News<'_>)) -> Outcome {
        let talked = job.talk(|talk| self.run_on(talk, order, tell));
        talked.unwrap_or_else(|why| Outcome::abandoned(&job.plan, order, &why, tell))
    }

    fn run_on(self, talk: Talk<'_>, order: &Order, tell: &mut dyn FnMut(News<'_>)) -> Outcome {
        match self {
            Self::Modbus(slave) => explore(*slave, talk, order, tell),
            Self::Sdi12(sensor) => explore(*sensor, talk, order, tell),
            Self::Slt812(station) => explore(*station, talk, order, tell),
        }
    }
}
