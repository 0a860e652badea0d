//! A terminal: what it is told, and what that sets going.

mod device;
mod fault;
mod sensors;
mod session;
mod work;

use std::collections::VecDeque;

use device::Device;
use fault::Fault;
use sensors::{QUANTITIES, Sensors};
use session::{Connection, Server};
use work::{Photo, Work};

use super::validate_spans;
use crate::message::message;
use crate::protocol::Fields;
use crate::protocol::farm::{Kind, job_types};
use crate::sim::{Arguments, Input, InvalidKey, Io, JUST, Quantity, Simulator, fixed};
use crate::time::Nanos;

pub struct Terminal {
    device: Device,
    fault: Option<Fault>,
    memory: Memory,
    sensors: Sensors,
    /// Whether it has started afresh by itself since the last power cycle.
    has_restarted: bool,
}

/// All that a power cycle clears.
#[derive(Default)]
struct Memory {
    /// The number of the last message, and the day in Beijing on which it was sent.
    sequence: Option<(u32, jiff::civil::Date)>,
    token: Option<String>,
    /// The link of the data server that it was last directed to.
    data_link: Option<&'static str>,
    powered_up: jiff::Timestamp,
    connection: Option<Connection>,
    introduced: bool,
    work: Work,
    cached_reports: VecDeque<Fields>,
    cached_photos: VecDeque<Photo>,
    /// The photos that the platform has not yet had whole.
    uploads: Vec<Photo>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Timer {
    Reconnect,
    Resend(Kind),
    Heartbeat,
    Report,
    CachedReport,
    Photo,
}

impl Simulator for Terminal {
    const NAME: &'static str = "farm-terminal";
    type Device = Device;
    type Fault = Fault;
    type Timer = Timer;

    fn validate(device: &Device) -> Result<(), InvalidKey> {
        if !device.terminal_id.is_decimal() {
            return Err(("terminal_id", "BCD has only the digits 0 to 9".into()));
        }
        if let Some(code) = device.job_types.iter().find(|code| !job_types().contains(code)) {
            return Err(("job_types", message!("table 13 has no job type 0x{code}", code = format!("{code:02X}"))));
        }
        let mut angles = vec![("longitude", device.longitude, 180), ("latitude", device.latitude, 90)];
        for position in &device.positions {
            angles.extend([("positions", Some(position.longitude), 180), ("positions", Some(position.latitude), 90)]);
        }
        for (key, degrees, limit) in angles {
            if degrees.is_some_and(|degrees| degrees.is_nan() || degrees.abs() > f64::from(limit)) {
                return Err((key, message!("give degrees from -{limit} to {limit}", limit)));
            }
        }
        if !(0.0..=1.0).contains(&device.position_tolerance) {
            return Err(("position_tolerance", "give degrees from 0 to 1".into()));
        }
        let is_iccid = |text: &String| matches!(text.len(), 19 | 20) && text.chars().all(|c| c.is_ascii_alphanumeric());
        if !device.iccid.as_ref().is_none_or(is_iccid) {
            return Err(("iccid", "the ICCID is not 19 or 20 digits or letters in ASCII".into()));
        }
        Quantity::validate_all(&device.quantities, |name| QUANTITIES.contains(&name))?;
        validate_spans([
            ("timer_tolerance", device.timer_tolerance),
            ("connect_timeout", device.connect_timeout),
            ("report_interval", device.report_interval),
            ("photo_interval", device.photo_interval.unwrap_or(device.report_interval)),
            ("simulation", device.simulation.reconnect_delay),
        ])
    }

    fn start(device: Device, fault: Option<Fault>, io: &mut Io<Timer>) -> Self {
        let mut terminal =
            Self { device, fault, memory: Memory::default(), sensors: Sensors::default(), has_restarted: false };
        terminal.power_up(io);
        terminal
    }

    fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) {
        match input {
            Input::Opened { port, .. } => self.opened(port, io),
            Input::Bytes { port, octets } => self.receive(port, &octets, io),
            Input::Closed { port } if self.is_on(port) => self.lose_connection(io),
            Input::Timer(Timer::Reconnect) if self.has(Fault::SkipsRegistration) && self.memory.introduced => {
                self.dial(Server::Data, io);
            }
            Input::Timer(Timer::Reconnect) => self.dial(Server::Authentication, io),
            Input::Timer(Timer::Resend(Kind::Iccid)) if self.has(Fault::RestartsWithoutResending) => {
                if !self.has_restarted {
                    self.has_restarted = true;
                    self.power_up(io);
                }
            }
            Input::Timer(Timer::Resend(kind)) => self.resend(kind, io),
            Input::Timer(Timer::Heartbeat) => self.send(Kind::Heartbeat, Fields::new(), io),
            Input::Timer(Timer::Report) => self.report(io),
            Input::Timer(Timer::CachedReport) => self.send_cached_report(io),
            Input::Timer(Timer::Photo) => {
                self.take_photo(io);
                self.plan_photo(io);
            }
            Input::Action { name, arguments } => self.act(&name, &arguments, io),
            Input::Closed { .. } | Input::Break { .. } | Input::ActionsEnded => {}
        }
    }
}

impl Terminal {
    fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    /// Sets a timer for a time that the standard states, as this terminal keeps it.
    fn wake_after(&self, stated: Nanos, timer: Timer, io: &mut Io<Timer>) {
        let beyond = fixed(self.device.timer_tolerance) + JUST;
        let error = match self.fault {
            Some(Fault::TimersJustLate) => beyond,
            Some(Fault::TimersJustEarly) => -beyond,
            Some(Fault::SlowClock) => stated,
            _ => fixed(self.device.simulation.late_by) - fixed(self.device.simulation.early_by),
        };
        io.wake_after((stated + error).max(Nanos::millis(1)), timer);
    }

    fn plan_photo(&self, io: &mut Io<Timer>) {
        if let Some(interval) = self.device.photo_interval {
            self.wake_after(fixed(interval), Timer::Photo, io);
        }
    }

    fn power_up(&mut self, io: &mut Io<Timer>) {
        self.hang_up(io);
        io.cancel_all();
        self.memory = Memory { powered_up: io.clock(), ..Memory::default() };
        io.wake_after(Nanos::millis(100), Timer::Reconnect);
        self.plan_report(io);
        self.plan_photo(io);
    }

    fn act(&mut self, action: &str, arguments: &Arguments, io: &mut Io<Timer>) {
        let work = &mut self.memory.work;
        match action {
            "power-cycle" => {
                self.has_restarted = false;
                self.power_up(io);
            }
            "turn" => work.turning = true,
            "lose-fix" => work.without_fix = true,
            "start-job" => work.job = arguments.get("job_type").and_then(|code| code.parse().ok()),
            "set-position" => self.sensors.move_to(arguments),
            "set-value" => self.sensors.apply(arguments),
            "stop-reports" => io.cancel(&Timer::Report),
            "take-photo" => self.take_photo(io),
            "switch-off" | "sleep" if !self.has(Fault::StaysConnected) => {
                self.hang_up(io);
                io.cancel_all();
            }
            _ => {}
        }
    }
}
