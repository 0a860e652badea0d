//! An MQTT client's connection and session: what it sends, and when.

use std::collections::VecDeque;

use super::fault::Fault;
use super::{KeepAlive, Simulation};
use crate::protocol::Splitter;
use crate::protocol::mqtt::{Kind, Packet, Subscription};
use crate::sim::{Input, Io, Prompting, fixed};
use crate::time::{Nanos, Span};
use crate::transcript::Port;

const RECONNECT_DELAY: Nanos = Nanos::seconds(1);
/// How often a device that nobody prompts has something to publish.
const REPORT_PERIOD: Nanos = Nanos::millis(500);
/// The most messages kept for a server that does not take them.
const BACKLOG: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timer {
    Ping,
    GiveUp,
    Reconnect,
    Release,
    /// For the device, not its session: time to publish unasked.
    Report,
    /// For a device with a second link: that link has fallen silent.
    Silence,
}

pub struct Session {
    /// The CONNECT to send on the next connection.
    pub login: Packet,
    /// The link that leads to the server.
    pub link: &'static str,
    /// What to subscribe to on each connection.
    pub subscriptions: Vec<Subscription>,
    pub fault: Option<Fault>,
    pub(super) simulation: Simulation,
    give_up_after: Option<Nanos>,
    pub(super) port: Option<Port>,
    /// Whether the connection has got far enough for further packets.
    pub(super) is_ready: bool,
    pub(super) splitter: Splitter,
    unsent: VecDeque<Packet>,
    /// The packets that wait for an acknowledgement, oldest first.
    pub(super) in_flight: Vec<Packet>,
    /// The identifiers of the QoS 2 messages received on this connection.
    pub(super) received: Vec<u16>,
    /// Acknowledgements that a fault holds back.
    pub(super) held: Vec<Packet>,
    last_id: u16,
}

impl Session {
    pub fn new(keep_alive: Option<KeepAlive>, give_up_after: Option<Span>, simulation: Simulation) -> Self {
        let keep_alive = Some(keep_alive.map_or(60, |seconds| seconds.0));
        Self {
            login: Packet { keep_alive, clean_session: Some(simulation.clean_session), ..Packet::new(Kind::Connect) },
            link: "main",
            subscriptions: Vec::new(),
            fault: None,
            simulation,
            give_up_after: give_up_after.map(fixed),
            port: None,
            is_ready: false,
            splitter: Splitter::default(),
            unsent: VecDeque::new(),
            in_flight: Vec::new(),
            received: Vec::new(),
            held: Vec::new(),
            last_id: 0,
        }
    }

    /// Sets the first `Timer::Report`, if nobody will prompt the device.
    pub fn switch_on(io: &mut Io<Timer>) {
        if io.prompting() == Prompting::Unattended {
            io.wake_after(Nanos::ZERO, Timer::Report);
        }
    }

    pub fn is_connected(&self) -> bool {
        self.is_ready
    }

    pub fn awaits_acknowledgement(&self) -> bool {
        !self.in_flight.is_empty()
    }

    pub(super) fn has(&self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }

    /// Takes any input, and gives the messages that it brought.
    pub fn handle(&mut self, input: Input<Timer>, io: &mut Io<Timer>) -> Vec<Packet> {
        match input {
            Input::Opened { port, .. } if self.port == Some(port) => self.greet(io),
            Input::Bytes { port, octets } if self.port == Some(port) => {
                return self.receive(octets.iter().map(|octet| octet.value).collect(), io);
            }
            Input::Closed { port } if self.port == Some(port) => self.lose_connection(io),
            Input::Timer(Timer::GiveUp) => self.lose_connection(io),
            Input::Timer(Timer::Reconnect) => self.connect(io),
            Input::Timer(Timer::Report) => io.wake_after(REPORT_PERIOD, Timer::Report),
            Input::Timer(Timer::Ping) => self.ask(Packet::new(Kind::Pingreq), io),
            Input::Timer(Timer::Release) => {
                std::mem::take(&mut self.held).into_iter().rev().for_each(|packet| self.send(packet, io));
            }
            Input::Action { name, .. } if name == "subscribe" => self.connect(io),
            Input::ActionsEnded => self.unsent.clear(),
            _ => {}
        }
        Vec::new()
    }

    fn connect(&mut self, io: &mut Io<Timer>) {
        io.cancel(&Timer::Reconnect);
        self.port.get_or_insert_with(|| io.connect(self.link));
    }

    /// Sends a PUBLISH, UNSUBSCRIBE or DISCONNECT as soon as there is a connection for it.
    pub fn submit(&mut self, packets: impl IntoIterator<Item = Packet>, io: &mut Io<Timer>) {
        let room = BACKLOG.saturating_sub(self.unsent.len() + self.in_flight.len()).max(usize::from(self.is_ready));
        self.unsent.extend(packets.into_iter().take(room));
        self.connect(io);
        self.flush(io);
    }

    fn greet(&mut self, io: &mut Io<Timer>) {
        if self.has(Fault::PingBeforeConnect) {
            self.send(Packet::new(Kind::Pingreq), io);
        }
        self.ask(self.login.clone(), io);
        if self.simulation.eager {
            self.resume(io);
        }
    }

    /// Takes up the session on a new connection (4.4).
    pub(super) fn resume(&mut self, io: &mut Io<Timer>) {
        self.is_ready = true;
        let is_kept =
            !self.has(Fault::NoResend) && (!self.simulation.clean_session || self.has(Fault::KeepsCleanSession));
        let mut owed = std::mem::take(&mut self.in_flight);
        owed.retain(|packet| is_kept && matches!(packet.kind, Kind::Publish | Kind::Pubrel));
        if self.has(Fault::ResendsReversed) {
            owed.reverse();
        }
        for mut packet in owed {
            packet.dup = Some(!self.has(Fault::ResendWithoutDup));
            if self.has(Fault::ResendWithNewId) {
                packet.packet_id = Some(self.new_id());
            }
            self.in_flight.push(packet.clone());
            self.send(packet, io);
        }
        if !self.simulation.one_shot && !self.subscriptions.is_empty() {
            let subscriptions = Some(self.subscriptions.clone());
            self.unsent.push_front(Packet { subscriptions, ..Packet::new(Kind::Subscribe) });
        }
        self.flush(io);
    }

    fn new_id(&mut self) -> u16 {
        self.last_id = self.last_id % u16::MAX + 1;
        match self.fault {
            Some(Fault::ZeroPacketId) => (self.last_id - 1) % 4,
            Some(Fault::ConstantPacketId) => 1,
            _ => self.last_id,
        }
    }

    pub(super) fn flush(&mut self, io: &mut Io<Timer>) {
        while self.is_ready {
            let is_done = self.simulation.one_shot && self.in_flight.is_empty();
            let Some(mut packet) = self.unsent.pop_front().or(is_done.then(|| Packet::new(Kind::Disconnect))) else {
                return;
            };
            if packet.kind == Kind::Disconnect {
                return self.leave(io);
            }
            if packet.takes_id() {
                packet.packet_id = Some(self.new_id());
                self.in_flight.push(packet.clone());
            }
            let early = packet.packet_id.filter(|_| packet.qos == Some(2) && self.has(Fault::EarlyPubrel));
            self.send(packet, io);
            early.into_iter().for_each(|id| self.send(Packet::with_id(Kind::Pubrel, id), io));
        }
    }

    fn leave(&mut self, io: &mut Io<Timer>) {
        self.send(Packet::new(Kind::Disconnect), io);
        if self.has(Fault::TalksAfterDisconnect) {
            self.send(Packet::new(Kind::Pingreq), io);
        }
        if self.has(Fault::LingersAfterDisconnect) {
            self.port = None;
        }
        self.lose_connection(io);
        io.cancel(&Timer::Reconnect);
    }

    pub(super) fn lose_connection(&mut self, io: &mut Io<Timer>) {
        self.port.take().into_iter().for_each(|port| io.close(port));
        (self.is_ready, self.splitter, self.received, self.held) = Default::default();
        [Timer::Ping, Timer::GiveUp].iter().for_each(|timer| io.cancel(timer));
        io.wake_after(RECONNECT_DELAY, Timer::Reconnect);
    }

    /// Sends a packet whose answer the client does not wait for for ever.
    fn ask(&mut self, packet: Packet, io: &mut Io<Timer>) {
        self.send(packet, io);
        if let Some(patience) = self.give_up_after.filter(|_| !self.has(Fault::NeverGivesUp)) {
            io.wake_after(patience, Timer::GiveUp);
        }
    }

    pub(super) fn send(&mut self, mut packet: Packet, io: &mut Io<Timer>) {
        self.fault.inspect(|fault| fault.spoil(&mut packet));
        if let (Some(port), Ok(bytes)) = (self.port, packet.to_bytes()) {
            io.send(port, &bytes);
            self.restart_keep_alive(io);
        }
    }

    pub(super) fn restart_keep_alive(&self, io: &mut Io<Timer>) {
        let keep_alive = Nanos::seconds(self.login.keep_alive.unwrap_or(0).into());
        if keep_alive > Nanos::ZERO && !self.has(Fault::NeverPings) {
            let late =
                if self.has(Fault::PingsLate) { keep_alive.scaled(0.4) } else { fixed(self.simulation.ping_delay) };
            io.wake_after(keep_alive + late, Timer::Ping);
        }
    }
}
