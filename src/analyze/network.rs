//! Which of the services in a packet capture speak the protocol.

use std::collections::{BTreeMap, BTreeSet};

use super::cut::is_whole;
use crate::capture::CaptureError;
use crate::capture::network::{Flows, Happening, PacketFile, Service, Summary, Transport};
use crate::message::{Message, message};
use crate::protocol::{Codec, Context, Scan, Side};

/// How many payloads of a service are tried.
const SAMPLES: u32 = 64;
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

/// Those on `port`, or else those whose payloads are mostly sound frames.
pub fn services(
    file: &PacketFile,
    codec: &dyn Codec,
    port: Option<u16>,
) -> Result<(BTreeSet<Service>, Summary), CaptureError> {
    let mut tried: BTreeMap<Service, (u32, u32)> = BTreeMap::new();
    let mut flows = Flows::new(port);
    let summary = file.scan(&mut |packet| {
        flows.packet(&packet, &mut |service, _, happening| {
            if let Happening::Sent(from, bytes) = happening {
                let (sound, all) = tried.entry(service).or_default();
                if *all < SAMPLES {
                    *sound += u32::from(begins_soundly(codec, service.transport, from, &bytes));
                    *all += 1;
                }
            }
        });
    })?;
    let speaks = |(sound, all): (u32, u32)| port.is_some() || 2 * sound >= all;
    let found: BTreeSet<Service> =
        tried.iter().filter(|(_, counts)| speaks(**counts)).map(|(service, _)| *service).collect();
    let seen = Message::join(tried.keys().take(SERVICES_NAMED), ", ");
    let reason = match (summary.foreign_link, port) {
        _ if !found.is_empty() => return Ok((found, summary)),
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
