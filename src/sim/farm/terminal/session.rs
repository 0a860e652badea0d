//! A terminal's way to the data server, and the messages that it waits to have answered (7, 8).

use serde_json::json;

use super::super::{Scrutiny, fields, messages, swap_crc};
use super::work::beijing_time;
use super::{Fault, Terminal, Timer};
use crate::protocol::farm::{Kind, Message};
use crate::protocol::{Fields, Side, Splitter};
use crate::sim::{Io, fixed};
use crate::time::Nanos;
use crate::transcript::{Octet, Port};

const USUAL_ICCID: &str = "89860012345678901234";
const HEARTBEAT: Nanos = Nanos::seconds(60);
const REPLY_TIMEOUT: Nanos = Nanos::seconds(3);
/// The standard sets no number. After so many, this terminal takes the connection for lost.
const MOST_RESENDS: u8 = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Server {
    Authentication,
    Dispatch,
    Data,
}

pub(super) struct Connection {
    server: Server,
    port: Port,
    open: bool,
    splitter: Splitter,
    unanswered: Vec<Unanswered>,
}

struct Unanswered {
    kind: Kind,
    body: Fields,
    resends: u8,
}

impl Terminal {
    pub(super) fn is_on(&self, port: Port) -> bool {
        self.memory.connection.as_ref().is_some_and(|connection| connection.port == port)
    }

    pub(super) fn is_online(&self) -> bool {
        self.memory.connection.as_ref().is_some_and(|connection| connection.open && connection.server == Server::Data)
    }

    pub(super) fn hang_up(&mut self, io: &mut Io<Timer>) {
        let Some(connection) = self.memory.connection.take() else { return };
        io.close(connection.port);
        let resends = connection.unanswered.iter().map(|message| Timer::Resend(message.kind));
        resends.chain([Timer::Heartbeat, Timer::CachedReport]).for_each(|timer| io.cancel(&timer));
    }

    pub(super) fn lose_connection(&mut self, io: &mut Io<Timer>) {
        self.hang_up(io);
        self.memory.uploads.clear();
        if self.has(Fault::SequenceRestarts) {
            self.memory.sequence = None;
        }
        io.wake_after(fixed(self.device.simulation.reconnect_delay), Timer::Reconnect);
    }

    pub(super) fn dial(&mut self, server: Server, io: &mut Io<Timer>) {
        self.hang_up(io);
        let port = io.connect(match server {
            Server::Authentication => "auth",
            Server::Dispatch => "dispatch",
            Server::Data => self.memory.data_link.unwrap_or("data"),
        });
        self.memory.connection =
            Some(Connection { server, port, open: false, splitter: Splitter::default(), unanswered: Vec::new() });
    }

    pub(super) fn opened(&mut self, port: Port, io: &mut Io<Timer>) {
        let Some(connection) = self.memory.connection.as_mut().filter(|connection| connection.port == port) else {
            return;
        };
        connection.open = true;
        match connection.server {
            Server::Authentication => self.send(Kind::Register, Fields::new(), io),
            Server::Dispatch => {
                self.send(Kind::Dispatch, Fields::new(), io);
                if self.has(Fault::HeartbeatToDispatch) {
                    self.send(Kind::Heartbeat, Fields::new(), io);
                }
            }
            Server::Data => {
                self.plan_heartbeat(io);
                self.introduce(io);
                self.send_cache(io);
            }
        }
    }

    fn iccid(&self) -> String {
        let mut characters: Vec<char> = self.device.iccid.as_deref().unwrap_or(USUAL_ICCID).chars().collect();
        if self.has(Fault::IccidDigitsSwapped) {
            characters.chunks_mut(2).for_each(<[char]>::reverse);
        }
        String::from_iter(characters)
    }

    fn introduce(&mut self, io: &mut Io<Timer>) {
        let first = !std::mem::replace(&mut self.memory.introduced, true);
        if first && !self.has(Fault::NoIccid) {
            self.send(Kind::Iccid, fields(json!({"iccid": self.iccid()})), io);
        }
        if (first || self.has(Fault::RepeatsTerminalInfo)) && !self.has(Fault::NoTerminalInfo) {
            let info = json!({"company": self.device.manufacturer, "service": 0x59, "software": "v2.1.0", "model": "北斗DT216"});
            self.send(Kind::TerminalInfo, fields(info), io);
        }
    }

    fn plan_heartbeat(&self, io: &mut Io<Timer>) {
        if self.is_online() && !self.has(Fault::NoHeartbeat) {
            self.wake_after(HEARTBEAT, Timer::Heartbeat, io);
        }
    }

    /// 6.3: from 1 at power-up, and from 0 at midnight.
    fn next_sequence(&mut self, io: &Io<Timer>) -> u32 {
        let today = beijing_time(io.clock()).date();
        let sequence = match self.memory.sequence {
            None => u32::from(!self.has(Fault::SequenceFromZero)),
            Some((last, day)) if day == today => last.wrapping_add(1 + u32::from(self.has(Fault::SequenceSkips))),
            Some(_) => 0,
        };
        self.memory.sequence = Some((sequence, today));
        sequence
    }

    fn frame(&mut self, kind: Kind, body: Fields, io: &Io<Timer>) -> Option<Vec<u8>> {
        let mut message = Message {
            sequence: self.next_sequence(io),
            manufacturer: self.device.manufacturer,
            terminal_id: self.device.terminal_id,
            kind: Some(kind),
            token: self.memory.token.clone().filter(|_| kind != Kind::Register),
            body: Some(body),
            ..Message::default()
        };
        match self.fault {
            Some(Fault::NoEscaping) => message.force.unescaped = true,
            Some(Fault::WrongTerminalType) => message.terminal_type = Some(0x28),
            Some(Fault::WrongTerminalId) => message.terminal_id.0.rotate_left(7),
            Some(Fault::WrongPacketType) if kind == Kind::Report => message.packet_type = Some(0x03),
            Some(Fault::NoToken) if self.is_online() => message.token = None,
            _ => {}
        }
        let mut frame = message.write(self.device.length_counts).ok()?;
        if self.has(Fault::SwappedChecksum) {
            swap_crc(&mut frame);
        }
        Some(frame)
    }

    pub(super) fn send(&mut self, kind: Kind, body: Fields, io: &mut Io<Timer>) {
        self.transmit(Unanswered { kind, body, resends: 0 }, io);
    }

    fn transmit(&mut self, message: Unanswered, io: &mut Io<Timer>) {
        let kind = message.kind;
        let (Some(frame), Some(connection)) = (self.frame(kind, message.body.clone(), io), &mut self.memory.connection)
        else {
            return;
        };
        io.send(connection.port, &frame);
        if kind.reply().is_some() && self.fault != Some(Fault::NoRetries) {
            connection.unanswered.retain(|other| other.kind != kind);
            connection.unanswered.push(message);
            self.wake_after(REPLY_TIMEOUT, Timer::Resend(kind), io);
        }
        self.plan_heartbeat(io);
    }

    fn take_unanswered(&mut self, fits: impl Fn(Kind) -> bool) -> Option<Unanswered> {
        let unanswered = &mut self.memory.connection.as_mut()?.unanswered;
        unanswered.iter().position(|message| fits(message.kind)).map(|at| unanswered.remove(at))
    }

    pub(super) fn resend(&mut self, kind: Kind, io: &mut Io<Timer>) {
        match self.take_unanswered(|unanswered| unanswered == kind) {
            Some(message) if message.resends < MOST_RESENDS => {
                self.transmit(Unanswered { resends: message.resends + 1, ..message }, io)
            }
            Some(_) => self.lose_connection(io),
            None => {}
        }
    }

    pub(super) fn receive(&mut self, port: Port, octets: &[Octet], io: &mut Io<Timer>) {
        let Some(connection) = self.memory.connection.as_mut().filter(|connection| connection.port == port) else {
            return;
        };
        if self.fault == Some(Fault::NoReassembly) {
            connection.splitter.flush();
        }
        let scrutiny = match self.fault {
            Some(Fault::AcceptsBadChecksum) => Scrutiny::None,
            Some(Fault::ChecksHalfTheChecksum) => Scrutiny::HalfTheChecksum,
            _ => Scrutiny::Full,
        };
        for reply in messages(&mut connection.splitter, octets, Side::Server, self.device.length_counts, scrutiny) {
            let misread = self.has(Fault::NoUnescaping) && reply.length_counts.is_some();
            if !misread && self.is_on(port) {
                self.take_reply(reply.kind, &reply.body.unwrap_or_default().into(), io);
            }
        }
    }

    fn take_reply(&mut self, reply: Option<Kind>, body: &serde_json::Value, io: &mut Io<Timer>) {
        let names_the_type = reply == Some(Kind::Reply) && !self.has(Fault::TakesAnyReply);
        let answers = |kind: Kind| kind.reply() == reply && (!names_the_type || body["reply_to"] == kind.packet_type());
        if !(self.has(Fault::IgnoresAnswer) && self.is_online())
            && let Some(answered) = self.take_unanswered(answers)
        {
            io.cancel(&Timer::Resend(answered.kind));
        }
        match (self.memory.connection.as_ref().map(|connection| connection.server), reply) {
            (Some(Server::Authentication), Some(Kind::RegisterReply)) => {
                match body["token"].as_str().filter(|token| body["result"] == 1 && token.chars().count() == 32) {
                    Some(_) if self.has(Fault::KeepsOldToken) && self.memory.token.is_some() => {}
                    Some(token) => self.memory.token = Some(token.to_owned()),
                    None if self.has(Fault::IgnoresRefusal) => {}
                    None => return self.lose_connection(io),
                }
                self.dial(Server::Dispatch, io);
            }
            (Some(Server::Dispatch), Some(Kind::DispatchReply)) => {
                // A simulator dials only the links of its rig, whatever address it is handed.
                let spare = io.link("spare");
                let is_spare = spare.name == "spare" && body["address"] == spare.address.as_str();
                if self.memory.data_link.is_none() || !self.has(Fault::KeepsOldAddress) {
                    self.memory.data_link = Some(if is_spare { "spare" } else { "data" });
                }
                self.dial(Server::Data, io);
            }
            (Some(Server::Data), Some(kind @ (Kind::PhotoReply | Kind::CachedPhotoReply))) => {
                let missing: Vec<u16> = crate::yaml::from_json(&body["missing"]).unwrap_or_default();
                self.complete_photo(kind == Kind::CachedPhotoReply, &missing, io);
            }
            _ => {}
        }
    }
}
