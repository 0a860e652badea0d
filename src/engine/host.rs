//! Running a simulator on real links, for other people's software.

use std::collections::{BTreeMap, HashMap};

use crate::device::{Arguments, Output, Running};
use crate::link::{Bench, LinkError, Sent, interrupt};
use crate::time::{Interval, Nanos};
use crate::transcript::{Char, Event, Port, Symbol};

/// A transmission is handed to the bench this long before it is due, to be placed exactly.
const LEAD: Nanos = Nanos::millis(2);
/// A signal that comes just before a wait is noticed after this long.
const LONGEST_WAIT: Nanos = Nanos::millis(100);
/// After so many events in a row, what is due goes before what has come, so that a flood does not keep it waiting.
const MOST_IN_A_ROW: usize = 16;

/// Bytes or a break that the simulator has put on a link.
pub struct Written<'a> {
    pub chars: &'a [Char],
    pub sent: Sent,
}

enum Due {
    Chars(Vec<Char>),
    Break(Nanos),
    Close,
}

struct Host<'a> {
    bench: &'a mut dyn Bench,
    simulator: &'a mut dyn Running,
    /// By instant, and then in the order asked for.
    agenda: BTreeMap<(Nanos, u64), (Port, Due)>,
    asked: u64,
    /// The bench's number for each port that the simulator has dialled.
    dialled: HashMap<Port, Port>,
    links: HashMap<Port, usize>,
}

/// Does the action, if there is one, and runs until a signal comes or the rig breaks.
pub fn host(
    bench: &mut dyn Bench,
    simulator: &mut dyn Running,
    action: Option<(&str, Arguments)>,
    record: &mut dyn FnMut(Written<'_>),
) -> Result<(), LinkError> {
    let mut host =
        Host { bench, simulator, agenda: BTreeMap::new(), asked: 0, dialled: HashMap::new(), links: HashMap::new() };
    for _ in host.bench.endpoints().to_vec().iter().filter(|endpoint| !endpoint.line.medium.has_connections()) {
        // A serial port's opening is the first thing that a bench tells.
        host.bench.poll(Nanos::ZERO)?.into_iter().for_each(|(port, event)| host.tell(port, event));
    }
    action.into_iter().for_each(|(name, arguments)| host.simulator.action(host.bench.now(), name, arguments));
    let mut in_a_row = 0;
    while interrupt::count() == 0 {
        if let Some(why) = host.simulator.breakdown() {
            return Err(LinkError(why.clone()));
        }
        host.obey();
        let timer = host.simulator.next_timer().unwrap_or(Nanos::NEVER);
        let due = host.agenda.first_key_value().map_or(Nanos::NEVER, |((at, _), _)| *at);
        let next = if timer < due { timer } else { due - LEAD };
        let mut event = None;
        if in_a_row < MOST_IN_A_ROW || next > host.bench.now() {
            event = host.bench.poll(next.min(host.bench.now() + LONGEST_WAIT))?;
            in_a_row = if event.is_some() { in_a_row + 1 } else { 0 };
        }
        match event {
            Some((port, event)) => host.tell(port, event),
            None if timer < due && timer <= host.bench.now() => host.simulator.fire(host.bench.now()),
            None if due <= timer && due - LEAD <= host.bench.now() => host.perform(record)?,
            None => {}
        }
    }
    Ok(())
}

impl Host<'_> {
    fn tell(&mut self, port: Port, event: Event) {
        let port = self.dialled.iter().find(|(_, real)| **real == port).map_or(port, |(own, _)| *own);
        match event {
            Event::Opened { link, .. } => drop(self.links.insert(port, link)),
            Event::Closed { .. } => self.forget(port),
            _ => {}
        }
        self.simulator.event(self.bench.now(), port, event);
    }

    fn forget(&mut self, port: Port) {
        self.dialled.remove(&port);
        self.links.remove(&port);
    }

    fn plan(&mut self, at: Nanos, port: Port, due: Due) {
        self.asked += 1;
        self.agenda.insert((at, self.asked), (port, due));
    }

    fn obey(&mut self) {
        let mut outputs = self.simulator.outputs();
        while !outputs.is_empty() {
            outputs.into_iter().for_each(|output| self.carry_out(output));
            outputs = self.simulator.outputs();
        }
    }

    fn carry_out(&mut self, output: Output) {
        let now = self.bench.now();
        match output {
            Output::Connect { port, link, .. } => match self.bench.dial(link, None) {
                Ok(real) => drop((self.dialled.insert(port, real), self.links.insert(port, link))),
                Err(error) => {
                    // So that a simulator that dials again at once does not spin.
                    std::thread::sleep(Nanos::millis(10).to_duration());
                    self.simulator.event(
                        self.bench.now(),
                        port,
                        Event::Closed { at: Interval::exact(now), cause: Some(error.0) },
                    );
                }
            },
            // No simulator drives single edges, or has an enable pin.
            Output::Level { .. } | Output::Enable { .. } => {}
            Output::Close { port, .. } => {
                let last = self.agenda.iter().rfind(|(_, (other, _))| *other == port).map_or(now, |((at, _), _)| *at);
                self.plan(last, port, Due::Close);
            }
            Output::Transmit { port, mut at, burst } => {
                let byte_time =
                    self.links.get(&port).map_or(Nanos::ZERO, |link| self.bench.endpoints()[*link].line.byte_time());
                for run in burst.0.chunk_by(|a, b| matches!((a, b), (Symbol::Char(..), Symbol::Char(..)))) {
                    let chars = run.iter().filter_map(|symbol| {
                        if let Symbol::Char(value, flaw) = symbol { Some((*value, *flaw)) } else { None }
                    });
                    let (due, length) = match run[0] {
                        Symbol::Char(..) => (Some(Due::Chars(chars.collect())), byte_time * run.len() as i64),
                        Symbol::Break(length) => (Some(Due::Break(length)), length),
                        Symbol::Pause(length) => (None, length),
                    };
                    due.into_iter().for_each(|due| self.plan(at, port, due));
                    at += length;
                }
            }
        }
    }

    fn perform(&mut self, record: &mut dyn FnMut(Written<'_>)) -> Result<(), LinkError> {
        let Some(((at, _), (own, due))) = self.agenda.pop_first() else { return Ok(()) };
        let port = self.dialled.get(&own).copied().unwrap_or(own);
        let is_serial =
            self.links.get(&own).is_some_and(|link| !self.bench.endpoints()[*link].line.medium.has_connections());
        let (sent, planned) = match due {
            Due::Chars(chars) => {
                let sent = self.bench.transmit(port, at, &chars)?;
                record(Written { chars: &chars, sent });
                (sent, sent.length.earliest)
            }
            Due::Break(length) if is_serial => {
                let sent = self.bench.send_break(port, at, length)?;
                record(Written { chars: &[], sent });
                (sent, length)
            }
            Due::Break(_) => return Ok(()),
            Due::Close => {
                self.bench.close(port);
                self.forget(own);
                return Ok(());
            }
        };
        // What follows keeps its distance from a transmission that came out late.
        let late = sent.end.latest - (at + planned);
        if late > Nanos::ZERO && self.agenda.values().any(|(other, _)| *other == own) {
            let shifted = |((at, order), entry): ((Nanos, u64), (Port, Due))| {
                ((if entry.0 == own { at + late } else { at }, order), entry)
            };
            self.agenda = std::mem::take(&mut self.agenda).into_iter().map(shifted).collect();
        }
        Ok(())
    }
}
