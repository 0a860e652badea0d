//! A capture of any kind, once it is known what to listen to in it.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::sync::Arc;

use jiff::Timestamp;
use sha2::{Digest, Sha256};

use super::detect::Fit;
use super::ear::{Heard, NetworkEar, SerialFrameReader};
use super::enable::EnablePin;
use super::log::{self, Clock, Layout, SenderHint};
use super::wiring::{Search, Wiring};
use super::{Request, counted, network, serial};
use crate::capture::logic::Recording;
use crate::capture::network::{Flows, Happening, PacketFile, Service, Summary, Transport};
use crate::capture::{Capture, CaptureError, Ending};
use crate::hex;
use crate::judge::{Channel, Dialect, Record};
use crate::message::{Message, message};
use crate::results::{CaseResult, FileRecord, FileUse, Kind};
use crate::rig::{Endpoint, Target};
use crate::suite::Rule;
use crate::time::{Interval, Nanos};
use crate::transcript::{Line, Medium};

/// Without `--baud`, a log's bytes may have taken as long as on the slowest usual line.
const SLOWEST_BAUD: u32 = 1_200;
/// The most that any format has in a character.
const MOST_BITS: i64 = 12;

pub struct Source {
    path: PathBuf,
    name: Message,
    line: Line,
    /// What is listened to, as the flags that would choose it.
    choice: Message,
    contents: Contents,
    pub fit: Fit,
    pub enable: Option<EnablePin>,
}

enum Contents {
    Wires {
        recording: Box<dyn Recording>,
        wiring: Wiring,
        is_baud_given: bool,
    },
    Packets {
        file: PacketFile,
        services: BTreeSet<Service>,
        known_servers: BTreeSet<u16>,
        port: Option<u16>,
        summary: Summary,
    },
    Log {
        layout: Layout,
        clock: Clock,
    },
}

/// What a pass found besides frames.
#[derive(Default)]
pub struct PassReport {
    pub notes: Vec<Message>,
    /// The counts of what could not be judged.
    pub unjudged: Vec<Message>,
    /// A reason to trust no byte.
    pub doubt: Option<Message>,
    /// Where and why the file could not be read any further.
    pub cut: Option<Message>,
    /// Until when nothing can have been missed.
    pub end: Nanos,
}

/// Takes the place of a channel in the list, and what was heard on it.
pub type Sink<'a> = &'a mut dyn FnMut(usize, Heard<'_>);

impl Source {
    /// `usual` is the line as the protocol's suite describes it.
    pub fn open(
        request: &Request<'_>,
        dialect: &Dialect,
        usual: Option<Line>,
        hint: SenderHint<'_>,
    ) -> Result<Self, CaptureError> {
        let (codec, character) = (dialect.codec.as_ref(), usual.and_then(|line| line.character));
        let capture = Capture::open(request.path, request.sample_rate)?;
        let enable = match &capture {
            Capture::Logic(recording) => EnablePin::find(request, dialect.protocol, recording.as_ref())?,
            _ if request.enable.is_some() => {
                return Err(CaptureError::new("--enable takes a logic analyser's capture"));
            }
            _ => None,
        };
        let (line, choice, fit, contents) = match capture {
            Capture::Logic(recording) => {
                let (protocol, mut given, channels) = (dialect.protocol, request.given, request.channels);
                // Raw bytes are sound either way up, so a line that is stated is taken as it is stated.
                if !codec.is_framed() && given.baud.is_some() && given.format.is_some() {
                    given.inverted.get_or_insert(false);
                }
                let (enable, usual) = (enable.as_ref().map(|pin| &pin.channel), character.map(|usual| usual.format));
                let search = Search { protocol, codec, given, channels, enable, usual };
                let (wiring, fit) = search.run(recording.as_ref())?;
                let line = Line { medium: Medium::Serial, character: Some(wiring.character) };
                let choice = message!(
                    "{flags}, sampled at {rate}",
                    flags = wiring.flags(protocol),
                    rate = recording.sample_rate()
                );
                (line, choice, fit, Contents::Wires { recording, wiring, is_baud_given: given.baud.is_some() })
            }
            Capture::Network(file) => {
                let network::Found { mut services, lookalikes, known_servers, fit, summary } =
                    network::services(&file, codec, request.port, hint)?;
                let has = |transport| services.iter().any(|service| service.transport == transport);
                let is_udp = !has(Transport::Tcp)
                    || (has(Transport::Udp) && usual.is_some_and(|line| line.medium == Medium::Datagram));
                services.retain(|service| (service.transport == Transport::Udp) == is_udp);
                let line = Line { medium: if is_udp { Medium::Datagram } else { Medium::Stream }, character: None };
                let mut choice = Message::join(services.iter().take(16), ", ");
                if !lookalikes.is_empty() {
                    let others = Message::join(lookalikes.iter().take(16), ", ");
                    choice = message!("{choice}; not {others}, where no request is sound (see --port)", choice, others);
                }
                (line, choice, fit, Contents::Packets { file, services, known_servers, port: request.port, summary })
            }
            Capture::Log => {
                let mut line = usual.unwrap_or(Line { medium: Medium::Serial, character: None });
                if let Some(character) = &mut line.character {
                    character.baud = request.given.baud.unwrap_or(character.baud);
                    character.format = request.given.format.unwrap_or(character.format);
                }
                let baud = request.given.baud.or((!line.medium.has_connections()).then_some(SLOWEST_BAUD));
                let byte_time = baud.map_or(Nanos::ZERO, |baud| Nanos::seconds(MOST_BITS) / i64::from(baud));
                let clock = Clock { latency: request.latency.unwrap_or(log::USUAL_LATENCY), byte_time };
                let layout = Layout::find(request.path, dialect, clock, hint)?;
                (line, layout.describe(dialect.protocol), layout.fit, Contents::Log { layout, clock })
            }
        };
        Ok(Self {
            path: request.path.to_owned(),
            name: request.name(),
            line,
            choice,
            contents,
            fit: fit.credited(codec),
            enable,
        })
    }

    /// A suite's link, with the capture in its place.
    pub fn endpoint(&self, link: &Endpoint) -> Endpoint {
        let (latency, latency_basis) = match &self.contents {
            Contents::Wires { recording, .. } => (recording.sample_rate().period(), "the sample period"),
            Contents::Packets { summary, .. } => (summary.resolution, "the step of the stamps, where they were taken"),
            Contents::Log { clock, layout } if layout.step.is_none() => (clock.latency, "the log has no stamps"),
            Contents::Log { clock, .. } => (clock.latency, "a PC's stamps, as --latency has it"),
        };
        Endpoint {
            url: self.choice.to_string(),
            target: Target::Capture,
            line: self.line,
            latency,
            latency_basis,
            has_enable: self.enable.is_some(),
            ..link.clone()
        }
    }

    /// The capture is of a suite's first link.
    pub fn endpoints(&self, links: &[Endpoint]) -> Vec<Endpoint> {
        let absent = links.iter().skip(1).map(|link| Endpoint { target: Target::Absent, ..link.clone() });
        links.first().map(|link| self.endpoint(link)).into_iter().chain(absent).collect()
    }

    /// The time of day at instant zero, if the file has it.
    pub fn started(&self) -> Option<Timestamp> {
        match &self.contents {
            Contents::Wires { .. } | Contents::Log { .. } => None,
            Contents::Packets { summary, .. } => Some(summary.started),
        }
    }

    pub fn kind_of_record(&self) -> Record {
        match &self.contents {
            Contents::Wires { .. } | Contents::Packets { .. } => Record::Whole,
            Contents::Log { layout, .. } => Record::Log { has_stamps: layout.step.is_some() },
        }
    }

    pub fn record(&self) -> Result<FileRecord, CaptureError> {
        let (mut file, mut hash) = (BufReader::with_capacity(1 << 16, File::open(&self.path)?), Sha256::new());
        while let bytes @ [_, ..] = file.fill_buf()? {
            let length = bytes.len();
            hash.update(bytes);
            file.consume(length);
        }
        let name = self.name.to_string();
        Ok(FileRecord { kind: FileUse::Capture, name, sha256: hex::compact(&hash.finalize()).to_lowercase() })
    }

    /// What this kind of capture lacks that the rule needs, if it lacks anything.
    pub fn obstacle(&self, rule: &Rule, kind: Kind, channel: &Channel) -> Option<Message> {
        if rule.uses("now") && self.started().is_none() {
            return Some("only a packet capture has the date".into());
        }
        let Contents::Log { layout, .. } = &self.contents else { return None };
        log::obstacle(layout, rule, kind, channel)
    }

    /// Skips a rule whose limit no capture of this kind could decide.
    pub fn excuse(&self, result: &mut CaseResult) {
        if let Contents::Log { layout, clock } = &self.contents {
            log::excuse(result, clock.latency * 2 + layout.step.unwrap_or_default());
        }
    }

    /// One pass, heard as each of `channels`, of which there is at least one.
    pub fn read(&self, channels: &[Arc<Channel>], sink: Sink<'_>) -> Result<PassReport, CaptureError> {
        let (report, ending) = match &self.contents {
            Contents::Wires { recording, wiring, is_baud_given } => {
                let (recording, codec) = (recording.as_ref(), channels[0].dialect.codec.as_ref());
                let timeout = channels.iter().map(|channel| channel.frame_timeout).max().unwrap_or_default();
                let mut ears: Vec<SerialFrameReader> = channels.iter().map(SerialFrameReader::new).collect();
                let tally = serial::read(recording, wiring, wiring.bus(codec, timeout), &mut |piece| {
                    let heard = ears.iter_mut().map(|ear| ear.hear(&piece, &wiring.taps[piece.wire].channel.name));
                    heard.enumerate().for_each(|(index, heard)| heard.into_iter().for_each(|heard| sink(index, heard)));
                })?;
                let doubt = tally.doubt(recording, wiring);
                if doubt.is_none() && tally.is_misread(*is_baud_given) {
                    return Err(wiring.misfit(recording, channels[0].dialect.protocol));
                }
                (
                    PassReport {
                        notes: tally.notes(wiring),
                        unjudged: tally.unjudged(),
                        doubt,
                        ..PassReport::default()
                    },
                    tally.ending,
                )
            }
            Contents::Packets { file, services, known_servers, port, .. } => {
                read_packets(file, services, Flows::new(*port, known_servers.clone()), channels, sink)?
            }
            Contents::Log { layout, clock } => log::read(&self.path, layout, *clock, channels, sink)?,
        };
        let cut = ending
            .cut
            .map(|why| message!("the file is cut short or damaged: {why}; only what comes before was read", why));
        Ok(PassReport { cut, end: ending.at, ..report })
    }

    /// The notes, after one on what was listened to.
    pub fn introduced(&self, notes: impl IntoIterator<Item = Message>) -> Vec<Message> {
        std::iter::once(message!("read as {choice}", choice = self.choice)).chain(notes).collect()
    }
}

fn read_packets(
    file: &PacketFile,
    services: &BTreeSet<Service>,
    mut flows: Flows,
    channels: &[Arc<Channel>],
    sink: Sink<'_>,
) -> Result<(PassReport, Ending), CaptureError> {
    let mut ears: Vec<NetworkEar> = channels.iter().map(NetworkEar::new).collect();
    let mut midway = 0;
    let mut hear = |at, service, port, happening| {
        if services.contains(&service) {
            midway += u64::from(matches!(happening, Happening::Opened { midway: true, .. }));
            for (index, ear) in ears.iter_mut().enumerate() {
                ear.hear(port, at, &happening, &mut |heard| sink(index, heard));
            }
        }
    };
    let summary =
        file.scan(&mut |packet| flows.packet(&packet, &mut |service, port, it| hear(packet.at, service, port, it)))?;
    flows.finish(&mut |service, port, it| hear(Interval::exact(summary.ending.at), service, port, it));
    let notes =
        counted([(midway, "connections joined midway, whose first frame each way is judged by itself alone".into())]);
    let unjudged = counted([
        (flows.holes, "places where the capture lacks packets".into()),
        (ears[0].adrift, "segments that go on with a frame begun before the capture, not judged".into()),
        (ears[0].clipped, "frames inside which the capture loses their connection, not judged".into()),
    ]);
    Ok((PassReport { notes, unjudged, ..PassReport::default() }, summary.ending))
}
