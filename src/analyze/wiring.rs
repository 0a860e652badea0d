//! Which channels carry the line, who sends on each, and with what settings.

use super::FRAME_TIMEOUT;
use super::bus::Bus;
use super::detect::Fit;
use crate::capture::CaptureError;
use crate::capture::logic::{Channel, Recording};
use crate::capture::uart::{self, Given, Head, Settings};
use crate::message::{Message, message};
use crate::protocol::{Codec, Protocol, Side};
use crate::time::{Character, Format, Nanos};
use crate::transcript::Event;
use crate::yaml::FileError;

/// How many of a channel's likeliest settings are tried against the protocol.
const SETTINGS_TRIED: usize = 4;
const CHANNELS_PAIRED: usize = 8;
const ONE_SIDE: [&[Side]; 2] = [&[Side::Client], &[Side::Server]];

#[derive(Clone)]
pub struct Tap {
    pub channel: Channel,
    pub inverted: bool,
    pub sides: &'static [Side],
}

#[derive(Clone)]
pub struct Wiring {
    pub character: Character,
    pub taps: Vec<Tap>,
}

/// What is known before looking.
pub struct Search<'a> {
    pub protocol: &'a Protocol,
    pub codec: &'a dyn Codec,
    pub given: Given,
    /// Each is `NAME` or `ROLE=NAME`.
    pub channels: &'a [String],
    /// The channel that is known to carry no characters.
    pub enable: Option<&'a Channel>,
    /// The protocol's usual frame, which wins a tie.
    pub usual: Option<Format>,
}

impl Wiring {
    pub fn settings(&self, tap: &Tap) -> Settings {
        Settings { character: self.character, inverted: tap.inverted }
    }

    pub fn bus<'a>(&self, codec: &'a dyn Codec, frame_timeout: Nanos) -> Bus<'a> {
        Bus::new(codec, self.character, frame_timeout, &self.taps.iter().map(|tap| tap.sides).collect::<Vec<_>>())
    }

    /// The refusal for a line on which no frame is sound.
    pub fn misfit(&self, recording: &dyn Recording, protocol: &Protocol) -> CaptureError {
        let channels: Vec<Channel> = self.taps.iter().map(|tap| tap.channel.clone()).collect();
        let heads = uart::heads(recording, &channels, Given::default()).unwrap_or_default();
        let seen = Message::join(heads.iter().map(Head::describe), "; ");
        let name = protocol.name;
        let flags = self.flags(protocol);
        CaptureError::new(message!(
            "it has no sound {name} frame with {flags}: {seen}; see its bytes with --protocol raw --list",
            name,
            flags,
            seen
        ))
    }

    /// The flags that would give this wiring.
    pub fn flags(&self, protocol: &Protocol) -> String {
        let mut flags = format!("--baud {} --frame {}", self.character.baud, self.character.format);
        for Tap { channel, sides, .. } in &self.taps {
            let role = if let [side] = sides { format!("{}=", protocol.role(*side)) } else { String::new() };
            let quote = if channel.name.contains(' ') { "\"" } else { "" };
            flags += &format!(" --channel {quote}{role}{}{quote}", channel.name);
        }
        flags + if self.taps.iter().all(|tap| tap.inverted) { " --invert" } else { "" }
    }
}

/// The channel that `NAME` or `ROLE=NAME` means, and that role.
pub fn channel(text: &str, protocol: &Protocol, channels: &[Channel]) -> Result<(Channel, Option<Side>), FileError> {
    let find = |name: &str| {
        let exact = channels.iter().find(|channel| channel.name == name || channel.aliases.iter().any(|it| it == name));
        let loose = |channel: &&Channel| {
            channel.name.eq_ignore_ascii_case(name) || channel.name.strip_prefix("Channel ") == Some(name)
        };
        let unknown = || FileError::unknown("channel", name, channels.iter().map(|channel| channel.name.as_str()));
        exact.or_else(|| channels.iter().find(loose)).cloned().ok_or_else(unknown)
    };
    match (find(text), text.split_once('=')) {
        (Err(_), Some((role, name))) => Ok((find(name)?, Some(protocol.side(role)?))),
        (channel, _) => Ok((channel?, None)),
    }
}

impl Search<'_> {
    /// The wiring that gives the most bytes in sound frames.
    pub fn run(&self, recording: &dyn Recording) -> Result<(Wiring, Fit), CaptureError> {
        let named = self.channels.iter().map(|text| channel(text, self.protocol, recording.channels()));
        let named = named.collect::<Result<Vec<_>, _>>().map_err(CaptureError::new)?;
        if named.len() > 2 || matches!(&named[..], [a, b] if a.0 == b.0 || (a.1.is_some() && a.1 == b.1)) {
            return Err(CaptureError::new("give one --channel for a shared wire, or one for each role"));
        }
        let channels: Vec<Channel> = named.iter().map(|(channel, _)| channel.clone()).collect();
        let others: Vec<Channel> =
            recording.channels().iter().filter(|channel| Some(*channel) != self.enable).cloned().collect();
        let heads = uart::heads(recording, if named.is_empty() { &others } else { &channels }, self.given)?;
        let found: Vec<(&Head, Vec<Settings>)> = heads.iter().map(|head| (head, self.settings(head))).collect();
        let active: Vec<_> = found.iter().filter(|(_, settings)| !settings.is_empty()).take(CHANNELS_PAIRED).collect();
        let mut wirings = Vec::new();
        for (head, settings) in active.iter().flat_map(|(head, all)| all.iter().map(move |settings| (head, settings))) {
            let tap = |sides| Tap { channel: head.channel.clone(), inverted: settings.inverted, sides };
            let mut offer = |taps| wirings.push(Wiring { character: settings.character, taps });
            match &named[..] {
                [] | [(_, None)] => offer(vec![tap(&Side::BOTH)]),
                [(_, Some(side))] => offer(vec![tap(ONE_SIDE[side.index()])]),
                _ => {}
            }
            for (other, theirs) in found.iter().filter(|(other, _)| other.channel != head.channel) {
                if named.is_empty() && !active.iter().any(|(head, _)| head.channel == other.channel) {
                    continue;
                }
                let alike = theirs.iter().find(|theirs| theirs.character == settings.character).unwrap_or(settings);
                for [own, opposite] in [ONE_SIDE, [ONE_SIDE[1], ONE_SIDE[0]]] {
                    let mut taps =
                        [tap(own), Tap { channel: other.channel.clone(), inverted: alike.inverted, sides: opposite }];
                    let obeys = |tap: &Tap| {
                        named.iter().all(|(channel, side)| {
                            *channel != tap.channel || side.is_none_or(|side| tap.sides == [side])
                        })
                    };
                    if taps.iter().all(obeys) {
                        taps.sort_by_key(|tap| tap.sides != [Side::Client]);
                        offer(taps.into());
                    }
                }
            }
        }
        // Of equals, the first: one wire before two, and the likeliest settings.
        let best = wirings.into_iter().rev().max_by_key(|wiring| self.merit(wiring, &heads));
        let best = best.ok_or_else(|| self.nothing_found(&heads, recording))?;
        let fit = self.fit(&best, &heads);
        Ok((best, fit))
    }

    fn settings(&self, head: &Head) -> Vec<Settings> {
        let mut found = head.candidates(self.given);
        found.dedup();
        found.truncate(SETTINGS_TRIED);
        match (self.given.baud, self.given.format, found.first().copied()) {
            // What the user states is judged, however badly the line keeps to it.
            (Some(baud), Some(format), None) if head.edge_count() > 0 => {
                let inverted = self.given.inverted.unwrap_or_else(|| head.idles_low());
                found.push(Settings { character: Character { baud, format }, inverted });
            }
            (_, None, Some(best)) => {
                let usual =
                    self.usual.map(|format| Settings { character: Character { format, ..best.character }, ..best });
                found.extend(usual.filter(|usual| !found.contains(usual)));
            }
            _ => {}
        }
        found
    }

    /// What the start of the capture holds with this wiring.
    fn bus_of(&self, wiring: &Wiring, heads: &[Head]) -> Bus<'_> {
        let mut bus = wiring.bus(self.codec, FRAME_TIMEOUT);
        let mut until = Nanos::ZERO;
        for (index, tap) in wiring.taps.iter().enumerate() {
            for head in heads.iter().filter(|head| head.channel == tap.channel) {
                head.signals(wiring.settings(tap)).into_iter().for_each(|signal| bus.push(index, signal));
                until = until.max(head.until);
            }
        }
        bus.close(until);
        bus
    }

    fn fit(&self, wiring: &Wiring, heads: &[Head]) -> Fit {
        let mut bus = self.bus_of(wiring, heads);
        let mut fit = Fit::default();
        // Within other bytes, a frame without a checksum is found by chance.
        let mut stray_until = [-Nanos::NEVER; 2];
        while let Some(piece) = bus.next() {
            let Event::Bytes(octets) = &piece.event else { continue };
            let bytes: Vec<u8> = octets.iter().map(|octet| octet.value).collect();
            let is_embedded = octets.first().is_some_and(|first| first.start.latest < stray_until[piece.wire]);
            if let Some(last) = octets.last().filter(|_| is_embedded || !piece.shape.is_sound()) {
                stray_until[piece.wire] = last.end.latest + wiring.character.time();
            }
            let is_flawless = piece.shape.is_sound()
                && !is_embedded
                && octets.iter().all(|octet| octet.flaw.is_none())
                && self.codec.decode(&bytes, piece.from.into()).is_ok_and(|decoded| decoded.problems.is_empty());
            fit.count(bytes.len(), piece.from, is_flawless);
        }
        fit
    }

    /// Bytes in sound frames; then the fewest wires, the fewest flaws, and the usual frame. Where both sides' frames
    /// look alike, the roles go by the channels' names, or else by who speaks first.
    fn merit(&self, wiring: &Wiring, heads: &[Head]) -> impl Ord + use<> {
        let mut bus = self.bus_of(wiring, heads);
        let (mut sound, mut flawed, mut first) = (0, 0, None);
        while let Some(piece) = bus.next() {
            if let Event::Bytes(octets) = &piece.event {
                first.get_or_insert(piece.from);
                sound += if piece.shape.is_sound() && self.codec.is_framed() { octets.len() as i64 } else { 0 };
                flawed += octets.iter().filter(|octet| octet.flaw.is_some()).count() as i64;
            }
        }
        let is_named = |tap: &&Tap| matches!(tap.sides, [side] if tap.channel.name.to_lowercase().contains(self.protocol.role(*side)));
        let roles = (wiring.taps.iter().filter(is_named).count(), first == Some(Side::Client));
        (sound, -(wiring.taps.len() as isize), -flawed, Some(wiring.character.format) == self.usual, roles)
    }

    fn nothing_found(&self, heads: &[Head], recording: &dyn Recording) -> CaptureError {
        let seen = Message::join(heads.iter().filter(|head| head.edge_count() > 0).map(Head::describe), "; ");
        if seen.is_empty() {
            let names: Vec<String> = heads.iter().map(|head| format!("`{}`", head.channel.name)).collect();
            return CaptureError::new(message!("no level changes on {channels}", channels = names.join(", ")));
        }
        let rate = recording.sample_rate();
        CaptureError::new(if self.given.baud.is_some() || self.given.format.is_some() {
            message!(
                "no channel carries characters with these settings: at {rate}, {seen}; state --baud and --frame to \
                 judge it all the same",
                rate,
                seen
            )
        } else {
            message!(
                "no channel carries characters: at {rate}, {seen}; state --baud and --frame to judge it all the same",
                rate,
                seen
            )
        })
    }
}
