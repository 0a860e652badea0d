//! Which of the services in a packet capture speak the protocol.

use std::collections::{BTreeMap, BTreeSet};

use super::cut::is_whole;
use super::detect::Fit;
use super::log::SenderHint;
use crate::capture::CaptureError;
use crate::capture::network::{Flows, Happening, PacketFile, Service, Summary, Transport};
use crate::message::{Message, message};
use crate::protocol::{Codec, Context, Scan, Side};
use crate::transcript::Port;

/// How many payloads of a service are tried.
const SAMPLES: u32 = 64;
/// No segment is cut shorter than this for its size (RFC 9293, 3.7.1).
const FULL_SEGMENT: usize = 536;
/// So many connections without a handshake are asked which end is their server.
const CONNECTIONS_ASKED: usize = 4_096;
const SERVICES_NAMED: usize = 8;

/// Whether a segment begins with a sound frame, or is one frame that has only a wrong checksum.
pub fn begins_with_frame(codec: &dyn Codec, from: Side, bytes: &[u8]) -> bool {
    let is_one = || codec.scan(bytes, from.into()) == Scan::Frame(bytes.len());
    begins_soundly(codec, Transport::Tcp, from, bytes)
        || (is_one() && codec.decode(bytes, from.into()).is_ok_and(|it| is_whole(&it)))
}

/// Whether a segment or datagram begins with a sound frame.
fn begins_soundly(codec: &dyn Codec, transport: Transport, from: Side, bytes: &[u8]) -> bool {
    let context = Context::from(from);
    let frame = match (transport, codec.scan(bytes, context)) {
        (Transport::Tcp, Scan::Frame(length)) => bytes.get(..length),
        (Transport::Udp, _) | (_, Scan::NotYet) => Some(bytes),
        _ => None,
    };
    frame.and_then(|frame| codec.decode_sound(frame, context)).is_some()
}

/// Whether a segment or datagram is nothing but frames with nothing wrong, but for a last one that goes on.
fn is_flawless(codec: &dyn Codec, transport: Transport, from: Side, bytes: &[u8]) -> bool {
    let context = Context::from(from);
    let mut rest = bytes;
    while !rest.is_empty() {
        let length = match (transport, codec.scan(rest, context)) {
            (Transport::Tcp, Scan::Frame(length)) => length.clamp(1, rest.len()),
            (Transport::Tcp, Scan::NotYet) if rest.len() < bytes.len() && bytes.len() >= FULL_SEGMENT => return true,
            (Transport::Udp, _) | (_, Scan::NotYet) => rest.len(),
            _ => return false,
        };
        if !codec.decode(&rest[..length], context).is_ok_and(|decoded| decoded.problems.is_empty()) {
            return false;
        }
        rest = &rest[length..];
    }
    true
}

/// The services that speak the protocol, and how well it fits them.
pub struct Found {
    pub services: BTreeSet<Service>,
    /// Those that look like it, but beside others that speak it have not one request with nothing wrong.
    pub lookalikes: BTreeSet<Service>,
    /// The ports of those that only their frames show to be servers.
    pub known_servers: BTreeSet<u16>,
    pub fit: Fit,
    pub summary: Summary,
}

/// A connection without a handshake, whose server was guessed.
struct Guess {
    /// The client's and the server's, as guessed.
    ports: [u16; 2],
    samples: u32,
    /// By how many the payloads that speak for the guess outnumber those that speak against it.
    lead: i32,
}

/// What the first payloads of each service hold.
#[derive(Default)]
struct Survey {
    /// How many begin soundly, of how many.
    tried: BTreeMap<Service, (u32, u32)>,
    fits: BTreeMap<Service, Fit>,
    guesses: BTreeMap<Port, Guess>,
}

impl Survey {
    fn of(
        file: &PacketFile,
        codec: &dyn Codec,
        mut flows: Flows,
        hint: SenderHint<'_>,
    ) -> Result<(Self, Summary), CaptureError> {
        let mut survey = Self::default();
        let summary = file.scan(&mut |packet| {
            flows.packet(&packet, &mut |service, port, happening| match happening {
                Happening::Opened { midway, client, server }
                    if (midway || service.transport == Transport::Udp) && survey.guesses.len() < CONNECTIONS_ASKED =>
                {
                    survey.guesses.insert(port, Guess { ports: [client.port(), server.port()], samples: 0, lead: 0 });
                }
                Happening::Sent(from, bytes) => {
                    survey.try_service(codec, service, from, &bytes);
                    if let Some(guess) = survey.guesses.get_mut(&port).filter(|guess| guess.samples < SAMPLES) {
                        let could_send = |side| {
                            is_flawless(codec, service.transport, side, &bytes)
                                && hint(&bytes).is_none_or(|sender| sender == side)
                        };
                        guess.samples += 1;
                        guess.lead += i32::from(could_send(from)) - i32::from(could_send(from.other()));
                    }
                }
                _ => {}
            });
        })?;
        Ok((survey, summary))
    }

    fn try_service(&mut self, codec: &dyn Codec, service: Service, from: Side, bytes: &[u8]) {
        let (sound, all) = self.tried.entry(service).or_default();
        if *all < SAMPLES {
            *sound += u32::from(begins_soundly(codec, service.transport, from, bytes));
            *all += 1;
            self.fits.entry(service).or_default().count(
                bytes.len(),
                from,
                is_flawless(codec, service.transport, from, bytes),
            );
        }
    }

    /// The true servers' ports, of the connections whose frames show the guess to be wrong.
    fn mistaken(&self) -> BTreeSet<u16> {
        let is_a_server = |port: u16| self.guesses.values().any(|guess| guess.lead > 0 && guess.ports[1] == port);
        let wrong =
            self.guesses.values().filter(|guess| guess.lead < 0 || (guess.lead == 0 && is_a_server(guess.ports[0])));
        wrong.map(|guess| guess.ports[0]).collect()
    }
}

/// Those on `port`, or else those whose payloads are mostly sound frames.
pub fn services(
    file: &PacketFile,
    codec: &dyn Codec,
    port: Option<u16>,
    hint: SenderHint<'_>,
) -> Result<Found, CaptureError> {
    let (mut survey, mut summary) = Survey::of(file, codec, Flows::new(port, BTreeSet::new()), hint)?;
    let known_servers = if port.is_none() { survey.mistaken() } else { BTreeSet::new() };
    if !known_servers.is_empty() {
        (survey, summary) = Survey::of(file, codec, Flows::new(port, known_servers.clone()), hint)?;
    }
    let Survey { tried, fits, .. } = survey;
    let speaks = |(sound, all): (u32, u32)| port.is_some() || 2 * sound >= all;
    let mut found: BTreeSet<Service> =
        tried.iter().filter(|(_, counts)| speaks(**counts)).map(|(service, _)| *service).collect();
    // A header without a checksum, such as Modbus TCP's, fits other protocols by chance.
    let is_spoken = port.is_none() && found.iter().any(|service| fits[service].has_a_flawless_request);
    let lookalikes = found.extract_if(.., |service| is_spoken && fits[service].has_only_flawed_requests()).collect();
    let seen = Message::join(tried.keys().take(SERVICES_NAMED), ", ");
    let reason = match (summary.foreign_link, port) {
        _ if !found.is_empty() => {
            let fit = found.iter().map(|service| fits[service]).max_by_key(|fit| fit.flawless).unwrap_or_default();
            return Ok(Found { services: found, lookalikes, known_servers, fit, summary });
        }
        _ if !seen.is_empty() => {
            message!("nothing in it looks like the protocol: it has {seen}; name the server's with --port", seen)
        }
        (Some(link), _) => {
            message!(
                "its packets are of the link type {link}, and not Ethernet, Linux cooked, loopback or raw IP",
                link = format!("{link:?}")
            )
        }
        (None, Some(port)) => {
            message!("none of its {packets} packets has data to or from port {port}", packets = summary.packets, port)
        }
        (None, None) => message!("none of its {packets} packets has TCP or UDP data", packets = summary.packets),
    };
    Err(CaptureError::new(reason.followed_by("; ", summary.ending.cut.unwrap_or_default())))
}
