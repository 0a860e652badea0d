//! What a rig says of a timing pod, and what is learnt of it when it is opened.

use super::{Address, Endpoint, Scheme, Target};
use crate::message::{Message, message};
use crate::time::{Character, Format, Interval, Nanos};
use crate::transcript::{Line, Medium};
use crate::yaml::FileError;

#[derive(Clone, Debug, PartialEq)]
pub struct Pod {
    /// The most that a duration on its clock is off, as a share of that.
    pub drift: f64,
    /// Whether the rig states that, so that it is not measured.
    pub is_drift_stated: bool,
    /// How long before its start a transmission must be handed over.
    pub lead: Nanos,
    /// Its firmware, wiring and calibration, once it is open.
    pub description: Option<Message>,
}

impl Pod {
    /// The most that a board's ceramic resonator is off.
    pub const RESONATOR: f64 = 0.005;
    /// The highest baud rate at which the firmware is proved to lose no edge.
    pub const FASTEST: u32 = 19_200;
    const SLOWEST: u32 = 300;
    /// The most characters of one frame, with room for a few pauses in the pod's memory.
    pub const LONGEST_FRAME: usize = 600;
    /// What a transceiver, or a series resistor and a cable, is taken to delay an edge by.
    pub(super) const LATENCY: Nanos = Nanos::micros(5);

    pub(super) fn of(address: &Address) -> Option<Self> {
        let error = address.ppm.map_or(Self::RESONATOR, |ppm| f64::from(ppm) / 1e6);
        (address.scheme == Scheme::Pod || address.pod).then(|| Self {
            // What a slow clock counts is short of the truth by a little more than its error.
            drift: error / (1.0 - error),
            is_drift_stated: address.ppm.is_some(),
            lead: Nanos::ZERO,
            description: None,
        })
    }

    pub fn can_do(baud: u32) -> bool {
        (Self::SLOWEST..=Self::FASTEST).contains(&baud)
    }
}

impl Endpoint {
    pub(super) fn check_pod(&self) -> Result<(), FileError> {
        match self.line.uart() {
            None => Err(FileError::new("a pod takes a serial link")),
            Some(Character { baud, .. }) if !Pod::can_do(baud) => Err(FileError::new(message!(
                "a pod works from {slowest} to {fastest} baud, and not at {baud}",
                slowest = Pod::SLOWEST,
                fastest = Pod::FASTEST,
                baud
            ))),
            _ if self.keys.rts.is_some() => Err(FileError::new("a pod has no `rts`: D10 enables a module's driver")),
            _ if self.keys.echo.is_some() && self.is_simulated() => {
                Err(FileError::new("a simulated pod has no `echo`"))
            }
            _ => Ok(()),
        }
    }

    /// The serial port by which we talk to this link's pod.
    pub fn usb_of_pod(&self) -> Self {
        let is_emulated = matches!(&self.target, Target::Serial(path) if super::is_terminal(path));
        let medium = if is_emulated { Medium::Terminal } else { Medium::UnpacedSerial };
        let line = Line { medium, character: Some(Character { baud: 500_000, format: Format::PLAIN }) };
        Self { line, pod: None, keys: super::RigLink::default(), ..self.clone() }
    }

    /// A pod on a pseudo-terminal is an emulator, which a report must not take for hardware.
    pub fn recorded_medium(&self) -> Medium {
        let is_emulated = self.pod.is_some() && self.usb_of_pod().line.medium.is_terminal();
        if is_emulated { Medium::PacedTerminal } else { self.line.medium }
    }

    /// Where the latency bound came from, and what is known of a pod or an emulator.
    pub fn recorded_basis(&self) -> Message {
        let pod = self.pod.as_ref().and_then(|pod| pod.description.clone());
        let basis = Message::from(self.latency_basis);
        let notes = self.remarks.notes().into_iter().map(Message::Text);
        pod.into_iter().chain(notes).fold(basis, |basis, more| basis.followed_by("; ", more))
    }

    /// The most that a duration on the rig's clock is off, as a share of that.
    pub fn drift(&self) -> f64 {
        self.pod.as_ref().map_or(0.0, |pod| pod.drift)
    }

    /// What a duration on the rig's clock can truly have been.
    pub fn own_length(&self, measured: Interval) -> Interval {
        measured.widened(measured.latest.max(-measured.earliest).scaled(self.drift()))
    }

    /// The same for a duration that the device has made, which an emulator may have made otherwise than a chip.
    pub fn true_length(&self, measured: Interval) -> Interval {
        self.own_length(measured).widened(self.remarks.doubt())
    }

    /// Whether times are exact, as they are on the virtual line without a pod.
    pub fn is_exact(&self) -> bool {
        self.is_virtual() && self.pod.is_none()
    }
}
