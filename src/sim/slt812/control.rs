//! A control station (监控站): select, check and execute (6.5.2 b, 7.5.3).

use std::collections::BTreeMap;

use strum::{EnumIter, EnumMessage, IntoStaticStr};

use super::device::Device;
use super::endpoint::{Endpoint, Timer};
use super::fault::LinkFault;
use super::station::Station;
use crate::device::Stored;
use crate::protocol::slt812::function::DOUBLE_COMMAND;
use crate::protocol::slt812::{Cause, Command, Object};
use crate::sim::{Input, InvalidKey, Io, Layered, Simulator, fixed};
use crate::time::Nanos;

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, EnumMessage, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Checks back with cause 6 in place of 7.
    EchoesCause,
    /// Checks back with another value than it was given.
    WrongCheckBack,
    /// Answers with another common address.
    WrongCommonAddress,
    /// Sets a spare bit in its answers.
    SpareBitSet,
    /// Takes only the first point of a command.
    FirstPointOnly,
    /// Executes on being selected.
    ExecutesOnSelect,
    /// Executes a command that was not selected.
    ExecutesUnselected,
    /// Executes a double command that was not selected.
    DoubleNeedsNoSelection,
    /// Executes any point while one is selected.
    ExecutesOtherPoint,
    /// Takes the state 0 of a double command.
    TakesStateZero,
    /// Executes another value than the one selected.
    ExecutesOtherValue,
    /// Never says that a command has finished.
    NeverFinishes,
    /// Does not answer a cancellation.
    IgnoresCancel,
    /// Confirms a cancellation, and keeps the selection.
    KeepsSelection,
    /// Lets a selection stand for ever.
    SelectionNeverExpires,
    /// Confirms a command whatever its function, cause and addresses.
    ConfirmsAnything,
    /// Gives the wrong cause for a refusal.
    WrongRefusal,
    /// Checks back after more than the timeout.
    ChecksBackLate,
    /// Refuses with another common address.
    RefusesWithOtherAddress,
}

struct Selection {
    points: Vec<(u32, f64)>,
    at: Nanos,
}

/// The points of a station, of which one command's may be selected.
#[derive(Default)]
pub struct Plant {
    fault: Option<Fault>,
    selection: Option<Selection>,
    /// The last value that each point was operated to.
    operated: BTreeMap<u32, f64>,
}

impl Plant {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    pub fn extra_delay(&self, link: &Endpoint) -> Nanos {
        if self.has(Fault::ChecksBackLate) { link.timeout() } else { Nanos::ZERO }
    }

    fn refusal(function: u8, command: &Command, device: &Device) -> Option<Cause> {
        let is_known = |object: &Object| {
            device.points().iter().any(|point| point.address == object.address && point.kind as u8 == function)
        };
        [
            (!device.functions.0.contains(&function), Cause::UNKNOWN_FUNCTION),
            (![Cause::CONTROL, Cause::CANCEL].contains(&command.cause), Cause::UNKNOWN_CAUSE),
            (command.common_address != device.station, Cause::UNKNOWN_STATION),
            (!command.objects.iter().all(is_known), Cause::UNKNOWN_POINT),
        ]
        .into_iter()
        .find_map(|(refused, cause)| refused.then_some(cause))
    }

    fn covers(&self, selection: &Selection, points: &[(u32, f64)]) -> bool {
        let pairs = || selection.points.iter().zip(points);
        match self.fault {
            Some(Fault::ExecutesOtherValue) => pairs().all(|(selected, point)| selected.0 == point.0),
            Some(Fault::ExecutesOtherPoint) => true,
            _ => selection.points == points,
        }
    }

    /// The causes of the answers, each with whether it is negative.
    fn decide(&mut self, function: u8, command: &Command, device: &Device, now: Nanos) -> Vec<(Cause, bool)> {
        match Self::refusal(function, command, device) {
            Some(_) if self.has(Fault::ConfirmsAnything) => return vec![(Cause::CONFIRMED, false)],
            Some(_) if self.has(Fault::WrongRefusal) => return vec![(Cause::CANCELLED, true)],
            Some(cause) => return vec![(cause, true)],
            None => {}
        }
        if command.cause == Cause::CANCEL {
            let keeps = self.has(Fault::KeepsSelection);
            self.selection.take_if(|_| !keeps);
            return if self.has(Fault::IgnoresCancel) { Vec::new() } else { vec![(Cause::CANCELLED, false)] };
        }
        let lifetime = device.select_timeout.filter(|_| !self.has(Fault::SelectionNeverExpires)).map(fixed);
        let standing = self.selection.take().filter(|selection| lifetime.is_none_or(|most| now - selection.at <= most));
        let points: Vec<_> = command.objects.iter().map(|object| (object.address, object.value)).collect();
        let is_selected = standing.is_some_and(|selection| self.covers(&selection, &points));
        let states: &[f64] = if self.has(Fault::TakesStateZero) { &[0.0, 1.0, 2.0] } else { &[1.0, 2.0] };
        let is_allowed = |object: &Object| function != DOUBLE_COMMAND || states.contains(&object.value);
        // A setpoint without a qualifier is executed by sending it twice.
        let selects = command.objects.first().and_then(|object| object.select).unwrap_or(!is_selected);
        match self.fault {
            _ if !command.objects.iter().all(is_allowed) && !self.has(Fault::ConfirmsAnything) => {
                vec![(if self.has(Fault::WrongRefusal) { Cause::CANCELLED } else { Cause::CONFIRMED }, true)]
            }
            Some(Fault::ExecutesOnSelect) => self.execute(points),
            _ if selects => {
                self.selection = Some(Selection { points, at: now });
                vec![(if self.has(Fault::EchoesCause) { command.cause } else { Cause::CONFIRMED }, false)]
            }
            Some(Fault::DoubleNeedsNoSelection) if function == DOUBLE_COMMAND => self.execute(points),
            _ if !is_selected && !self.has(Fault::ExecutesUnselected) => vec![(Cause::CONFIRMED, true)],
            _ => self.execute(points),
        }
    }

    fn execute(&mut self, points: Vec<(u32, f64)>) -> Vec<(Cause, bool)> {
        self.operated.extend(points);
        if self.has(Fault::NeverFinishes) {
            return vec![(Cause::CONFIRMED, false)];
        }
        vec![(Cause::CONFIRMED, false), (Cause::FINISHED, false)]
    }

    /// The points that are not in the state in which the device file has them. Setpoints travel as short floats.
    pub fn stored(&self, device: &Device) -> Stored {
        let mut stored = Stored::new();
        for (address, value) in &self.operated {
            let at_rest =
                device.points().iter().find(|point| point.address == *address).and_then(|point| point.restore);
            if at_rest.is_none_or(|at_rest| at_rest as f32 != *value as f32) {
                stored.insert(format!("point {address:06X}H"), (*value).into());
            }
        }
        stored
    }

    pub fn command(&mut self, function: u8, command: &Command, device: &Device, now: Nanos) -> Vec<Command> {
        let causes = self.decide(function, command, device, now);
        let mut echo = command.clone();
        match (self.fault, echo.objects.first_mut()) {
            (Some(Fault::WrongCheckBack), Some(object)) => object.value = f64::from(object.value != 1.0),
            (Some(Fault::SpareBitSet), Some(object)) => object.spare = 0x04,
            (Some(Fault::WrongCommonAddress), _) => echo.common_address.0.fill(0),
            (Some(Fault::RefusesWithOtherAddress), _) if causes.iter().any(|(_, negative)| *negative) => {
                echo.common_address.0.fill(0);
            }
            (Some(Fault::FirstPointOnly), _) => echo.objects.truncate(1),
            _ => {}
        }
        causes.into_iter().map(|(cause, negative)| Command { cause, negative, ..echo.clone() }).collect()
    }
}

/// A station whose faults are those of its plant, and those of the link that its suite can see.
pub struct ControlStation(Station);

impl Simulator for ControlStation {
    const NAME: &'static str = "slt812-control";
    type Device = Device;
    type Fault = Layered<Fault, LinkFault>;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        device.validate()
    }

    fn can_have(fault: Self::Fault) -> bool {
        use LinkFault::*;
        match fault {
            Layered::Own(_) => true,
            Layered::Lower(BadChecksum | WrongDirection | WrongPassword | ShortBody | BadTime | ForgetsFcb) => true,
            Layered::Lower(fault) => matches!(fault, AcceptsBadChecksum | AcceptsAnyPassword | AcceptsAnyAddress),
        }
    }

    fn start(device: Device, fault: Option<Self::Fault>, io: &mut Io<Timer>) -> Self {
        let (fault, link_fault) = Layered::split(fault);
        let mut station = Station::start(device, link_fault.map(Layered::Lower), io);
        station.plant.fault = fault;
        Self(station)
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        self.0.handle(input, io);
    }

    fn stored(&self) -> Stored {
        self.0.stored()
    }
}
