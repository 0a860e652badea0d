//! Which connection a step uses, and the steps that make and end one.

use std::sync::Arc;

use super::script::Script;
use super::stop::{Flow, Stop};
use super::watch::{Focus, Others, Outcome, Purpose, Watch};
use crate::judge::{Channel, Seen};
use crate::message::message;
use crate::results::{SkipCause, TrafficKind};
use crate::rig::Target;
use crate::suite::{Connect, Disconnect, Need};
use crate::template::Dyn;
use crate::time::Nanos;
use crate::transcript::Port;
use crate::yaml::FileError;

type Name = Dyn<Option<String>>;

impl Script<'_, '_> {
    /// The connection that a step names, or that the handler it is in serves.
    fn chosen(&self, channel: &Channel, connection: &Name) -> Flow<Option<Port>> {
        let Some(name) = connection.get(&self.scope)? else {
            return Ok(self.serving.filter(|(link, _)| *link == channel.index).map(|(_, port)| port));
        };
        let unknown = || FileError::unknown("connection", &name, self.named.keys().map(String::as_str));
        Ok(Some(*self.named.get(&name).ok_or_else(unknown)?))
    }

    /// The link's connection in use if it is open, or else its newest.
    fn open_port(&self, link: usize) -> Option<Port> {
        let newest = || self.wire.ports_of(link).max_by_key(|port| self.wire.ports[port].opened.start.latest);
        self.current[link].filter(|port| self.wire.ports.contains_key(port)).or_else(newest)
    }

    /// Takes in what has happened until now, without waiting.
    fn catch_up(&mut self) -> Flow {
        let now = self.wire.bench.now();
        (0..64).try_fold(true, |more, _| if more { self.wire.pump(now, false) } else { Ok(false) }).map(drop)
    }

    fn dial(&mut self, link: usize, other_port: Option<u16>) -> Flow<Port> {
        let port = self.wire.bench.dial(link, other_port).map_err(|refusal| Stop::Gone(refusal.0))?;
        self.catch_up()?;
        self.current[link] = Some(port);
        Ok(port)
    }

    pub fn focus(&mut self, link: &Name, connection: &Name) -> Flow<Focus> {
        let channel = self.channel(link)?;
        let mut port = self.chosen(&channel, connection)?;
        if port.is_none() && channel.endpoint.dials {
            // A device that speaks first on a link that we dial cannot do so until we have.
            port = match self.current[channel.index].or_else(|| self.open_port(channel.index)) {
                None => Some(self.dial(channel.index, None)?),
                in_use => in_use,
            };
        }
        Ok(Focus { channel, port })
    }

    pub fn port_to_send_on(&mut self, channel: &Arc<Channel>, connection: &Name) -> Flow<Port> {
        if let Some(port) = self.chosen(channel, connection)? {
            return Ok(port);
        }
        let link = channel.index;
        if self.current[link].is_none() {
            self.catch_up()?;
        }
        let port = match self.open_port(link) {
            Some(port) => port,
            None if channel.endpoint.dials => self.dial(link, None)?,
            // The device has left without waiting for this, which is then lost as it would be on a wire.
            None => match self.current[link] {
                Some(gone) => gone,
                None => {
                    self.await_connection(channel, self.plan.defaults.timeout)?
                        .ok_or_else(|| self.nobody(channel))?
                        .port
                }
            },
        };
        self.current[link] = Some(port);
        Ok(port)
    }

    fn nobody(&mut self, channel: &Channel) -> Stop {
        (self.unheard_at, self.timed_out) = (Some(self.wire.heard), true);
        Stop::fail(
            message!("the device did not connect to {address} in time", address = channel.endpoint.address),
            None,
        )
    }

    fn await_connection(&mut self, channel: &Arc<Channel>, timeout: Nanos) -> Flow<Option<Arc<Seen>>> {
        let deadline = self.present() + timeout + self.patience;
        let watch = Watch {
            purpose: Purpose::Connection,
            focus: vec![Focus { channel: channel.clone(), port: None }],
            deadline,
            others: Others::Keep,
            shapes: Vec::new(),
        };
        let outcome = self.watch(&watch, |_, seen| Ok((seen.kind == TrafficKind::Opened).then_some(())))?;
        let Outcome::Wanted((number, opened), ()) = outcome else { return Ok(None) };
        self.wire.take(number);
        Ok(Some(opened))
    }

    pub fn connect(&mut self, connect: &Connect) -> Flow {
        let channel = self.channel(&connect.link)?;
        let (link, other_port) = (channel.index, connect.port.get(&self.scope)?);
        let is_new = connect.new || other_port.is_some();
        if let Some(why) = channel.lacks(Need::Connections).filter(|_| is_new) {
            return Err(Stop::Skip(SkipCause::RigCannot, why));
        }
        let is_wired = |port: &u16| self.plan.channels.iter().any(|link| link.endpoint.port() == Some(*port));
        if let Some(port) = other_port.filter(|port| channel.endpoint.target == Target::Program && !is_wired(port)) {
            let why = message!("it dials the port {port}, and no lockstep:// link of the rig has `port={port}`", port);
            return Err(Stop::Skip(SkipCause::RigCannot, why));
        }
        self.idle(self.wire.sent_until)?;
        let timeout = self.length(&connect.timeout, &channel)?.unwrap_or(self.plan.defaults.timeout);
        let opened = match self.open_port(link).filter(|_| !is_new) {
            Some(port) => {
                self.wire.take_where(|(_, seen)| seen.kind == TrafficKind::Opened && seen.port == port);
                self.wire.ports.get(&port).map(|state| state.opened.clone())
            }
            None if channel.endpoint.dials => match self.dial(link, other_port) {
                Ok(_) => self.await_own(link),
                Err(Stop::Gone(_)) if connect.optional => None,
                Err(Stop::Gone(why)) if other_port.is_some() => return Err(Stop::fail(why, None)),
                Err(stop) => return Err(stop),
            },
            None => self.await_connection(&channel, timeout)?,
        };
        let Some(opened) = opened else {
            connect.save.iter().for_each(|name| drop(self.scope.set(name, ())));
            return if connect.optional { Ok(()) } else { Err(self.nobody(&channel)) };
        };
        let previous = self.previous.later(opened.end);
        self.mark(&opened, connect.save.as_ref());
        (self.previous, self.current[link]) = (previous, Some(opened.port));
        self.named.extend(connect.connection.get(&self.scope)?.map(|name| (name, opened.port)));
        Ok(())
    }

    /// Takes the `Opened` of the connection that we have just dialled.
    fn await_own(&mut self, link: usize) -> Option<Arc<Seen>> {
        let is_it = |seen: &Seen| seen.kind == TrafficKind::Opened && Some(seen.port) == self.current[link];
        let (number, opened) = self.wire.inbox.iter().rfind(|(_, seen)| is_it(seen))?.clone();
        self.wire.take(number);
        Some(opened)
    }

    pub fn disconnect(&mut self, disconnect: &Disconnect) -> Flow {
        let channel = self.channel(&disconnect.link)?;
        self.idle(self.wire.sent_until)?;
        let ports: Vec<Port> = match self.chosen(&channel, &disconnect.connection)? {
            Some(port) => vec![port],
            None if channel.endpoint.dials => self.open_port(channel.index).into_iter().collect(),
            None => self.wire.ports_of(channel.index).collect(),
        };
        if let Some(length) = self.length(&disconnect.refuse, &channel)? {
            self.wire.refused_until[channel.index] = self.wire.bench.now() + length;
        }
        if !channel.endpoint.line.medium.has_connections() {
            return Ok(());
        }
        // What came on them and was not taken can no longer be answered.
        let is_all =
            !channel.endpoint.dials && matches!(disconnect.connection, Dyn::Fixed(None)) && self.serving.is_none();
        self.wire.take_where(|(_, seen)| ports.contains(&seen.port) || (is_all && seen.channel.index == channel.index));
        self.current[channel.index].take_if(|port| is_all || ports.contains(port));
        for closed in ports.into_iter().filter_map(|port| self.wire.close(port)).collect::<Vec<_>>() {
            self.mark(&closed, disconnect.save.as_ref());
        }
        Ok(())
    }
}
