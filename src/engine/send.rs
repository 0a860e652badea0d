//! The steps that transmit, and how each transmission is placed in time.

use std::sync::Arc;

use super::script::Script;
use super::stop::{Flow, Stop};
use crate::judge::{Channel, Edge, Finding, Seen, edge_of, length_of};
use crate::link::Sent;
use crate::message::{Message, message};
use crate::results::{Direction, Measurement, Outcome, SkipCause, TrafficKind};
use crate::suite::{Damage, Need, Placement, SendBreak, Transmit, position};
use crate::time::{Interval, Nanos, Span, Window};
use crate::transcript::Port;

/// Until this shortly before a transmission, routine traffic is still served.
const LAST_SERVED: Nanos = Nanos::millis(3);
/// On a real link, how far under a `max` we aim besides the rig's latency.
const ALLOWANCE: Nanos = Nanos::micros(150);
/// How often a transmission gives way to a device that keeps sending.
const MOST_DEFERRALS: usize = 5_000;

/// A window for something that we do, and where in it we aim.
#[derive(Clone, Copy)]
struct Aim {
    window: Window,
    at: Nanos,
}

impl Aim {
    fn new(spans: [Option<Span>; 3], channel: &Channel) -> Flow<Self> {
        let [min, max, aim] = spans.map(|span| span.map(|span| length_of(span, channel)).transpose());
        let (window, endpoint) = (Window { min: min?, max: max?, tolerance: Nanos::ZERO }, &channel.endpoint);
        let doubt = endpoint.latency * 2 + if endpoint.is_virtual() { Nanos::ZERO } else { ALLOWANCE };
        let at = aim?.or(window.min).or(window.max.map(|max| max - doubt)).unwrap_or_default();
        Ok(Self { window, at: at.max(Nanos::ZERO) })
    }

    /// When to act. In simulated time only the origin can be uncertain, as the end of a bit-banged character is, and
    /// an aim at the window's very end gives way to that.
    fn after(self, origin: Interval, channel: &Channel) -> Nanos {
        let aimed = origin.latest + self.at;
        match self.window.max {
            Some(max) if channel.endpoint.is_virtual() && self.at <= max => aimed.min(origin.earliest + max),
            _ => aimed,
        }
    }
}

fn rig_cannot(why: Message) -> Stop {
    Stop::Skip(SkipCause::RigCannot, why)
}

/// Skips a case that would damage a character in a way that the link cannot.
fn check_link(damage: &Damage, channel: &Channel) -> Flow {
    if damage.parity.is_some() {
        channel.lacks(Need::Parity).map_or(Ok(()), |why| Err(rig_cannot(why)))?;
    }
    if damage.framing.is_some() && (channel.endpoint.line.pace().is_none() || !channel.endpoint.is_virtual()) {
        return Err(rig_cannot("only the virtual line can send a framing error".into()));
    }
    Ok(())
}

impl Script<'_, '_> {
    /// Waits until it is nearly time to transmit. Gives that time, and what a placement asks of it.
    fn place(
        &mut self,
        after: Option<&Placement>,
        channel: &Channel,
        port: Port,
    ) -> Flow<(Nanos, Option<(Interval, Aim)>)> {
        if let Some(after) = after {
            let aim = Aim::new(
                [after.min.get(&self.scope)?, after.max.get(&self.scope)?, after.aim.get(&self.scope)?],
                channel,
            )?;
            let named = after.since.as_ref().map(|since| edge_of(since, Edge::End, &self.scope)).transpose()?.flatten();
            let origin = named.unwrap_or(self.previous);
            let at = aim.after(origin, channel);
            if at > self.wire.bench.now() + LAST_SERVED {
                self.idle(at - LAST_SERVED)?;
            }
            return Ok((at, Some((origin, aim))));
        }
        let turnaround = self.plan.defaults.turnaround;
        let free =
            |script: &Self| script.wire.ports.get(&port).map_or(Nanos::ZERO, |state| state.quiet_since + turnaround);
        let mut deferrals = 0;
        while turnaround > Nanos::ZERO && deferrals < MOST_DEFERRALS && self.wire.pump(free(self), false)? {
            deferrals += 1;
        }
        Ok((Nanos::ZERO, None))
    }

    /// Holds something that we did to its window.
    fn kept_to(&mut self, name: &'static str, origin: Interval, done: Interval, aim: Aim, channel: &Channel) -> Flow {
        if aim.window == Window::default() {
            return Ok(());
        }
        let measurement = Measurement { stimulus: true, ..Measurement::new(name.into(), origin, done, aim.window) };
        let is_inside = measurement.outcome == Outcome::Pass;
        self.stopwatch.keep(measurement);
        if is_inside {
            return Ok(());
        }
        let missed = message!(
            "{name} was {done}, and had to be {window}",
            name = Message::phrase(name),
            done,
            window = aim.window
        );
        Err(Stop::Missed(Finding::new(missed.followed_by("; ", channel.endpoint.remedy()), None)))
    }

    fn placed(&mut self, placement: Option<(Interval, Aim)>, seen: &Seen) -> Flow {
        placement.map_or(Ok(()), |(origin, aim)| {
            self.kept_to("our wait before sending", origin, seen.start - origin, aim, &seen.channel)
        })
    }

    pub fn send(&mut self, send: &Transmit) -> Flow {
        let channel = self.channel(&send.link)?;
        let port = self.port_to_send_on(&channel, &send.connection)?;
        let asked = self.wire.ports.get(&port).and_then(|state| state.last_received.clone());
        let chars = self.plan.codecs.characters(send, &channel, asked.as_deref(), &self.scope)?;
        check_link(&send.damage.get(&self.scope)?.unwrap_or_default(), &channel)?;
        let pause = |pause: crate::suite::Pause| {
            Ok((position(pause.at, chars.len())?, Aim::new([pause.min, pause.max, pause.aim], &channel)?))
        };
        let mut pauses: Vec<(usize, Aim)> = send.pause.get(&self.scope)?.into_iter().map(pause).collect::<Flow<_>>()?;
        pauses.sort_by_key(|(index, _)| *index);
        let (at, placement) = self.place(send.after.as_deref(), &channel, port)?;
        let part_end = |part: usize| pauses.get(part).map_or(chars.len(), |(index, _)| *index);
        let first = self.wire.bench.transmit(port, at, &chars[..part_end(0)])?;
        let (mut last, mut holes): (Sent, Vec<_>) = (first, Vec::new());
        for (part, (index, aim)) in pauses.iter().enumerate() {
            let next = self.wire.bench.transmit(port, last.end.latest + aim.at, &chars[*index..part_end(part + 1)])?;
            holes.push((last.end, next.start - last.end, *aim));
            last = next;
        }
        let mut seen = Seen::event(TrafficKind::Frame, Direction::Sent, &channel, port, [first.start, last.end]);
        (seen.bytes, seen.asked) = (chars.iter().map(|(value, _)| *value).collect(), asked);
        seen.octets.flaw = chars.iter().enumerate().find_map(|(index, (_, flaw))| Some((index, (*flaw)?)));
        self.sent_a_flaw |= seen.octets.flaw.is_some();
        let seen: Arc<Seen> = self.wire.record(seen);
        self.mark(&seen, send.save.as_ref());
        self.placed(placement, &seen)?;
        holes
            .into_iter()
            .try_for_each(|(origin, hole, aim)| self.kept_to("our pause inside the frame", origin, hole, aim, &channel))
    }

    pub fn send_break(&mut self, spacing: &SendBreak) -> Flow {
        let channel = self.channel(&spacing.link)?;
        if channel.endpoint.line.medium.has_connections() {
            return Err(rig_cannot(message!(
                "a {medium} link cannot carry a break",
                medium = Message::phrase(channel.endpoint.line.medium.to_string())
            )));
        }
        let port = self.port_to_send_on(&channel, &Default::default())?;
        let aim = Aim::new(
            [spacing.min.get(&self.scope)?, spacing.max.get(&self.scope)?, spacing.aim.get(&self.scope)?],
            &channel,
        )?;
        let (at, placement) = self.place(spacing.after.as_deref(), &channel, port)?;
        let sent = self.wire.bench.send_break(port, at, aim.at)?;
        let seen =
            self.wire.record(Seen::event(TrafficKind::Break, Direction::Sent, &channel, port, [sent.start, sent.end]));
        self.mark(&seen, spacing.save.as_ref());
        self.placed(placement, &seen)?;
        self.kept_to("our break", sent.start, sent.length, aim, &channel)
    }
}
