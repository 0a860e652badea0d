//! The steps that transmit, and how each transmission is placed in time.

use std::sync::Arc;

use super::script::Script;
use super::stop::{Flow, Stop};
use crate::judge::{Channel, Edge, Finding, Seen, edge_of, length_of};
use crate::message::{Message, message};
use crate::results::{Direction, Measurement, Outcome, SkipCause, TrafficKind};
use crate::rig::Pod;
use crate::suite::{Damage, Need, Placement, SendBreak, Transmit, position};
use crate::template::Scope;
use crate::time::{Interval, Nanos, Span, Window};
use crate::transcript::{Char, Port};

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
        let doubt = endpoint.latency * 2 + if endpoint.is_exact() { Nanos::ZERO } else { ALLOWANCE };
        // An emulator is kept off the limits by its doubt, as far as the window has room.
        let room = window.min.zip(window.max).map_or(Nanos::NEVER, |(min, max)| (max - min) / 4);
        let emulated = endpoint.remarks.doubt().min(room);
        // A little more than the clock can be off, so that rounding does not take it across the limit.
        let drift = |limit: Nanos| limit.scaled(endpoint.drift() * 1.02) + emulated;
        let (least, most) = (window.min.map(|min| min + drift(min)), window.max.map(|max| max - drift(max) - doubt));
        let kept_above = |aim: Nanos| least.filter(|_| window.min <= Some(aim)).map_or(aim, |least| aim.max(least));
        let at = aim?.map(kept_above).or(least).or(most).unwrap_or_default();
        Ok(Self { window, at: at.max(Nanos::ZERO) })
    }

    fn of(placement: &Placement, scope: &Scope, channel: &Channel) -> Flow<Self> {
        Self::new([placement.min.get(scope)?, placement.max.get(scope)?, placement.aim.get(scope)?], channel)
    }

    /// When to act. In simulated time only the origin can be uncertain, as the end of a bit-banged character is, and
    /// an aim at the window's very end gives way to that.
    fn after(self, origin: Interval, channel: &Channel) -> Nanos {
        let aimed = origin.latest + self.at;
        match self.window.max {
            Some(max) if channel.endpoint.is_exact() && self.at <= max => aimed.min(origin.earliest + max),
            _ => aimed,
        }
    }
}

fn rig_cannot(why: Message) -> Stop {
    Stop::Skip(SkipCause::RigCannot, why)
}

/// Skips a case that would send a frame, or damage a character, in a way that the link cannot.
fn check_link(length: usize, damage: &Damage, channel: &Channel) -> Flow {
    let endpoint = &channel.endpoint;
    if endpoint.pod.is_some() && length > Pod::LONGEST_FRAME {
        return Err(rig_cannot(message!("a pod holds a frame of at most {limit} bytes", limit = Pod::LONGEST_FRAME)));
    }
    if damage.parity.is_some() {
        channel.lacks(Need::Parity).map_or(Ok(()), |why| Err(rig_cannot(why)))?;
    }
    let has_edges = endpoint.line.pace().is_some() && (endpoint.is_virtual() || endpoint.pod.is_some());
    if damage.framing.is_some() && !has_edges {
        return Err(rig_cannot("only the virtual line and a pod can send a framing error".into()));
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
            let aim = Aim::of(after, &self.scope, channel)?;
            let named = after.since.as_ref().map(|since| edge_of(since, Edge::End, &self.scope)).transpose()?.flatten();
            let origin = named.unwrap_or(self.previous);
            let at = aim.after(origin, channel);
            let last_served = at - LAST_SERVED - channel.endpoint.pod.as_ref().map_or(Nanos::ZERO, |pod| pod.lead);
            if last_served > self.wire.bench.now() {
                self.idle(last_served)?;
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
        let done = channel.endpoint.own_length(done);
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
        check_link(chars.len(), &send.damage.get(&self.scope)?.unwrap_or_default(), &channel)?;
        let pause = |pause: crate::suite::Pause| {
            Ok((position(pause.at, chars.len())?, Aim::new([pause.min, pause.max, pause.aim], &channel)?))
        };
        let mut pauses: Vec<(usize, Aim)> = send.pause.get(&self.scope)?.into_iter().map(pause).collect::<Flow<_>>()?;
        pauses.sort_by_key(|(index, _)| *index);
        let (at, placement) = self.place(send.after.as_deref(), &channel, port)?;
        let part_end = |part: usize| pauses.get(part).map_or(chars.len(), |(index, _)| *index);
        let part = |(part, (index, aim)): (usize, &(usize, Aim))| (aim.at, &chars[*index..part_end(part + 1)]);
        let rest: Vec<_> = pauses.iter().enumerate().map(part).collect();
        let parts = self.wire.bench.transmit_in_parts(port, at, &chars[..part_end(0)], &rest)?;
        let (first, last) = (parts[0], parts[rest.len()]);
        let seen = self.record_frame(&channel, port, &chars, [first.start, last.end], asked);
        self.mark(&seen, send.save.as_ref());
        self.placed(placement, &seen)?;
        parts.windows(2).zip(&pauses).try_for_each(|(around, (_, aim))| {
            let (origin, hole) = (around[0].end, around[1].start - around[0].end);
            self.kept_to("our pause inside the frame", origin, hole, *aim, &channel)
        })?;
        send.again.as_deref().map_or(Ok(()), |again| self.send_again(again, &seen, &chars))
    }

    fn record_frame(
        &mut self,
        channel: &Arc<Channel>,
        port: Port,
        chars: &[Char],
        edges: [Interval; 2],
        asked: Option<Arc<[u8]>>,
    ) -> Arc<Seen> {
        let mut seen = Seen::event(TrafficKind::Frame, Direction::Sent, channel, port, edges);
        (seen.bytes, seen.asked) = (chars.iter().map(|(value, _)| *value).collect(), asked);
        seen.octets.flaw = chars.iter().enumerate().find_map(|(index, (_, flaw))| Some((index, (*flaw)?)));
        self.sent_a_flaw |= seen.octets.flaw.is_some();
        self.wire.record(seen)
    }

    /// Repeats a frame after the device's answer, which is left for a step to take. Without an answer it sends nothing.
    fn send_again(&mut self, again: &Placement, first: &Seen, chars: &[Char]) -> Flow {
        let (channel, port) = (&first.channel, first.port);
        let aim = Aim::of(again, &self.scope, channel)?;
        let until = first.end.latest + self.plan.defaults.timeout + channel.notice();
        let by_the_pod = self.wire.bench.transmit_after_frame(chars, aim.at, until)?;
        let answer = |script: &Self| {
            script.wire.last_received.clone().filter(|seen| seen.port == port && seen.end.latest > first.end.earliest)
        };
        let until = by_the_pod.map_or(until, |sent| sent.start.earliest);
        while answer(self).is_none() && self.wire.pump(until, true)? && self.wire.last_heard <= until {}
        if by_the_pod.is_some() {
            self.wire.end_frame(port, None)?;
        }
        let answer = answer(self);
        let sent = match (by_the_pod, &answer) {
            (Some(sent), _) => sent,
            (None, Some(answer)) => self.wire.bench.transmit(port, aim.after(answer.end, channel), chars)?,
            (None, None) => return Ok(()),
        };
        let asked = answer.as_ref().map(|answer| answer.bytes.clone());
        let seen = self.record_frame(channel, port, chars, [sent.start, sent.end], asked);
        self.mark(&seen, None);
        // What is no frame, such as noise, can have set the pod off.
        self.placed(Some((answer.map_or(first.end, |answer| answer.end), aim)), &seen)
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
