//! Which channels carry a UART, and with what settings, judged by their first edges.

use super::{Char, Pace, Receiver, Settings, Signal};
use crate::capture::CaptureError;
use crate::capture::logic::{Channel, Edge, Recording};
use crate::message::{Message, message};
use crate::time::{Character, Format, Nanos, Parity};

const EDGES_KEPT: usize = 3000;
/// A capture may begin in a long frame, where a receiver is out of step until the line is idle.
const MOST_EDGES_KEPT: usize = 4 * EDGES_KEPT;
/// No character keeps one level for so many bits.
const IDLE_PULSES: i64 = 12;
const BAUD_RATES: [u32; 17] = [
    300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 76800, 115200, 230400, 460800, 921600, 1000000,
];
/// A sender this near to a standard rate is taken to mean it.
const NEAR: f64 = 0.06;
/// In order of preference. Parity that is always right is no accident, and a second stop bit looks like a pause.
const FORMATS: [(u8, Parity); 6] =
    [(8, Parity::Even), (8, Parity::Odd), (7, Parity::Even), (7, Parity::Odd), (8, Parity::None), (7, Parity::None)];
/// The part of the edges that sound characters must explain for a channel to count as a UART.
const LEAST_SHARE: f64 = 0.5;

/// What the user said of the line.
#[derive(Clone, Copy, Debug, Default)]
pub struct Given {
    pub baud: Option<u32>,
    pub format: Option<Format>,
    pub inverted: Option<bool>,
}

/// The first edges of a channel.
#[derive(Clone, Debug)]
pub struct Head {
    pub channel: Channel,
    /// The first is the level at the start.
    edges: Vec<Edge>,
    /// Until when the edges are complete.
    pub until: Nanos,
}

/// Reads as much of a recording as it takes to know these channels.
pub fn heads(recording: &dyn Recording, channels: &[Channel], given: Given) -> Result<Vec<Head>, CaptureError> {
    let head = |channel: &Channel| Head { channel: channel.clone(), edges: Vec::new(), until: Nanos::NEVER };
    let mut heads: Vec<Head> = channels.iter().map(head).collect();
    let mut wanted = channels.iter().fold(0, |set, channel| set | channel.bit());
    let mut enough = Nanos::NEVER;
    let ending = recording.scan(wanted, &mut |index, edge| {
        let now = edge.at.latest;
        let Some(head) = heads.iter_mut().find(|head| head.channel.index == index) else { return wanted };
        if head.until == Nanos::NEVER {
            head.edges.push(edge);
            if head.has_enough_edges() {
                head.until = now;
                // Once a UART is found, the other end of its line gets as long again to speak.
                if head.candidates(given).is_empty() {
                    wanted &= !head.channel.bit()
                } else {
                    enough = enough.min(now * 2)
                }
            }
        }
        if now > enough { 0 } else { wanted }
    })?;
    if let Some(cut) = ending.cut.filter(|_| heads.iter().all(|head| head.edge_count() == 0)) {
        return Err(CaptureError::new(message!("it is cut short before the first edge: {cut}", cut)));
    }
    heads.iter_mut().for_each(|head| head.until = head.until.min(ending.at));
    Ok(heads)
}

impl Head {
    pub fn edge_count(&self) -> usize {
        self.edges.len().saturating_sub(1)
    }

    pub fn signals(&self, settings: Settings) -> Vec<Signal> {
        let (mut receiver, mut signals) = (Receiver::new(settings), Vec::new());
        self.edges.iter().for_each(|edge| receiver.edge(*edge, &mut |signal| signals.push(signal)));
        receiver.finish(self.until, &mut |signal| signals.push(signal));
        signals
    }

    /// The settings that explain most of the edges, the likeliest first.
    pub fn candidates(&self, given: Given) -> Vec<Settings> {
        let formats = FORMATS.map(|(data_bits, parity)| Format { data_bits, parity, stop_bits: 1 });
        let formats = given.format.map_or(formats.to_vec(), |format| vec![format]);
        let (idle_low, pulse) = (self.idles_low(), self.shortest_pulse().unwrap_or_default());
        let is_ever_idle = self.longest_stretch().0 > pulse * IDLE_PULSES;
        let mut scored = Vec::new();
        for baud in given.baud.map_or_else(|| self.baud_rates(), |baud| vec![baud]) {
            for inverted in given.inverted.map_or(vec![idle_low, !idle_low], |inverted| vec![inverted]) {
                for &format in &formats {
                    let settings = Settings { character: Character { baud, format }, inverted };
                    let chars = self.sound_chars(settings);
                    let explained: usize = chars.iter().map(|char| usize::from(char.regular_edges)).sum();
                    if explained > 0 && explained as f64 >= LEAST_SHARE * self.edge_count() as f64 {
                        let settings = if given.baud.is_some() { settings } else { settled(settings, &chars) };
                        // In a short or damaged capture, twice the rate upside down can explain more by chance.
                        let mut weight = if pulse.as_seconds() * f64::from(baud) > 1.5 { 2 } else { 4 };
                        weight -= usize::from(is_ever_idle && inverted != idle_low);
                        scored.push((explained * weight, settings));
                    }
                }
            }
        }
        scored.sort_by_key(|(score, _)| std::cmp::Reverse(*score));
        scored.into_iter().map(|(_, settings)| settings).collect()
    }

    fn has_enough_edges(&self) -> bool {
        let count = self.edges.len();
        count.is_multiple_of(EDGES_KEPT) && (count >= MOST_EDGES_KEPT || 2 * self.edges_before_idle() <= count)
    }

    fn edges_before_idle(&self) -> usize {
        let idle = self.shortest_pulse().unwrap_or_default() * IDLE_PULSES;
        self.edges.windows(2).take_while(|pair| pair[1].at.latest - pair[0].at.latest <= idle).count()
    }

    /// What can be said of the channel without knowing its settings.
    pub fn describe(&self) -> Message {
        let name = &self.channel.name;
        let level = Message::phrase(if self.idles_low() { "low" } else { "high" });
        match (self.shortest_pulse(), self.candidates(Given::default()).first()) {
            (_, Some(settings)) => message!("`{name}` looks like {settings}", name, settings),
            (Some(pulse), None) => {
                message!(
                    "`{name}` idles {level}, and its short pulses of {pulse} make no characters",
                    name,
                    level,
                    pulse
                )
            }
            (None, None) => message!("`{name}` stays {level}", name, level),
        }
    }

    pub fn idles_low(&self) -> bool {
        !self.longest_stretch().1
    }

    /// The longest time without an edge, and whether the wire was high.
    fn longest_stretch(&self) -> (Nanos, bool) {
        let ends = self.edges.iter().skip(1).map(|edge| edge.at.latest).chain([self.until]);
        self.edges.iter().zip(ends).map(|(edge, end)| (end - edge.at.latest, edge.high)).max().unwrap_or_default()
    }

    fn sound_chars(&self, settings: Settings) -> Vec<Char> {
        let sound = |signal| match signal {
            Signal::Char(char) if char.flaw.is_none() => Some(char),
            _ => None,
        };
        self.signals(settings).into_iter().filter_map(sound).collect()
    }

    fn pulses(&self) -> Vec<Nanos> {
        let mut pulses: Vec<Nanos> =
            self.edges.windows(2).skip(1).map(|pair| pair[1].at.latest - pair[0].at.latest).collect();
        pulses.sort_unstable();
        pulses
    }

    /// The mean of the shortest pulses, past any glitches. In most traffic that is one bit.
    fn shortest_pulse(&self) -> Option<Nanos> {
        let pulses = self.pulses();
        let short = *pulses.get(pulses.len() / 5)?;
        let alike = || pulses.iter().filter(|pulse| (short / 2..=short.scaled(1.5)).contains(pulse));
        Some(alike().fold(Nanos::ZERO, |sum, pulse| sum + *pulse) / alike().count().max(1) as i64)
    }

    /// The standard rates at which the shortest pulse is one to three bits, and the rate at which it is one.
    fn baud_rates(&self) -> Vec<u32> {
        let Some(pulse) = self.shortest_pulse().filter(|pulse| *pulse > Nanos::ZERO) else { return Vec::new() };
        let standard =
            BAUD_RATES.into_iter().filter(|baud| (0.4..3.5).contains(&(pulse.as_seconds() * f64::from(*baud))));
        standard.chain([(1.0 / pulse.as_seconds()).round().max(1.0) as u32]).collect()
    }
}

/// The settings with the standard rate that the sender means, or else with the one that it keeps.
fn settled(mut settings: Settings, chars: &[Char]) -> Settings {
    if let Some(measured) = Pace::of(chars, settings.character).baud() {
        let error = |baud: &u32| (measured / f64::from(*baud) - 1.0).abs();
        let nearest = BAUD_RATES.into_iter().min_by(|a, b| error(a).total_cmp(&error(b)));
        settings.character.baud = nearest.filter(|baud| error(baud) < NEAR).unwrap_or(measured.round().max(1.0) as u32);
    }
    settings
}
