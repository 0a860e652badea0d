//! Measuring how much a rig delays bytes, through a loopback.

use crate::link::{Bench, LinkError, interrupt};
use crate::time::Nanos;
use crate::transcript::{Char, Event, Port};

const PATIENCE: Nanos = Nanos::seconds(2);
/// Probes start at random within this time, longer than an adapter's timer, so that they meet it at every phase.
const SCATTER: Nanos = Nanos::millis(20);
/// Some are long, because a FIFO holds the first byte of a burst until it has filled.
const LENGTHS: [usize; 10] = [1, 1, 2, 1, 3, 1, 7, 1, 13, 20];

/// Round trips less the time on the wire. Each is the delay out plus the delay back, so it bounds either.
pub struct Calibration {
    pub fastest: Nanos,
    pub median: Nanos,
    pub slowest: Nanos,
    pub bound: Nanos,
}

fn open(bench: &mut dyn Bench) -> Result<Port, LinkError> {
    if bench.endpoints()[0].dials {
        return bench.dial(0, None);
    }
    bench.poll(bench.now())?.map(|(port, _)| port).ok_or_else(|| LinkError("the link did not open".into()))
}

/// The longest that any byte of one probe took to come back.
fn round_trip(bench: &mut dyn Bench, port: Port, at: Nanos, probe: &[Char]) -> Result<Nanos, LinkError> {
    let line = bench.endpoints()[0].line;
    // A UART has a character from the middle of its first stop bit.
    let early =
        line.pace().map_or(Nanos::ZERO, |character| character.bits(f64::from(character.format.stop_bits) - 0.5));
    let sent = bench.transmit(port, at, probe)?;
    let (mut back, mut worst) = (0, Nanos::ZERO);
    while back < probe.len() {
        let octets = match bench.poll(sent.end.latest + PATIENCE)? {
            _ if interrupt::count() > 0 => return Err(LinkError("the calibration was interrupted".into())),
            Some((_, Event::Bytes(octets))) => octets,
            Some((_, Event::Opened { .. })) => continue,
            _ => {
                return Err(LinkError(
                    "what we sent did not come back: join the adapter's transmit and receive lines".into(),
                ));
            }
        };
        if !probe[back..].iter().map(|(value, _)| *value).take(octets.len()).eq(octets.iter().map(|octet| octet.value))
        {
            return Err(LinkError(
                "other bytes came back than we sent: take the device off the line, and check the loopback".into(),
            ));
        }
        worst = worst.max(bench.now() - (sent.start.earliest + line.byte_time() * (back as i64 + 1) - early));
        back += octets.len();
    }
    Ok(worst)
}

pub fn calibrate(bench: &mut dyn Bench, rounds: u32) -> Result<Calibration, LinkError> {
    let (port, mut random, mut trips) = (open(bench)?, fastrand::Rng::with_seed(1), Vec::new());
    for length in LENGTHS.into_iter().cycle().take(rounds.max(1) as usize) {
        let probe: Vec<Char> = (0..length).map(|_| (random.u8(1..32), None)).collect();
        let at = bench.now() + Nanos(random.i64(0..SCATTER.0));
        trips.push(round_trip(bench, port, at, &probe)?);
    }
    trips.sort_unstable();
    let (fastest, median, slowest) = (trips[0], trips[trips.len() / 2], trips[trips.len() - 1]);
    let step = Nanos::micros(10).0;
    Ok(Calibration { fastest, median, slowest, bound: Nanos(((slowest + slowest / 4).0 / step + 1) * step) })
}
