//! The links of a lock-step rig, which all lead to one program.

use super::{Address, Dialler, Endpoint, Network, RigFile, RigLink, Scheme};
use crate::message::message;
use crate::transcript::Line;
use crate::yaml::FileError;

fn is_lockstep(link: &RigLink) -> bool {
    link.url.parse().is_ok_and(|address: Address| address.scheme == Scheme::Lockstep)
}

impl RigFile {
    /// Gives each lock-step link the program that one of them names.
    pub(super) fn share_the_program(&mut self) -> Result<(), FileError> {
        let Some(first) = self.links.values().find(|link| is_lockstep(link)) else { return Ok(()) };
        if self.labgrid.is_some() || !self.links.values().all(|link| is_lockstep(link)) {
            return Err(first
                .url
                .error("a rig with a lockstep:// link has no other kind, since it keeps its own time"));
        }
        if let Some(action) = self.actions.values().next() {
            return Err(action
                .error("a lock-step rig has no `actions`")
                .help("the program offers its own when it says `ready`, and `power-cycle` restarts it"));
        }
        let mut naming = self.links.values().filter(|link| {
            !link.command.is_empty() || !link.env.is_empty() || link.startup.is_some() || link.timeout.is_some()
        });
        let named = naming.next().unwrap_or(first).0.clone();
        if let Some(second) = naming.next() {
            return Err(second
                .url
                .error("the lockstep:// links of a rig lead to one program")
                .help("give `command`, `env`, `startup` and `timeout` in one of them"));
        }
        for link in self.links.values_mut() {
            let RigLink { command, env, startup, timeout, .. } = named.clone();
            link.0 = RigLink { command, env, startup, timeout, ..link.0.clone() };
        }
        Ok(())
    }
}

impl Endpoint {
    /// Makes this the virtual line to the program: serial, or with connections.
    pub(super) fn join_program(&mut self, suite: &Self, address: &Address) -> Result<(), FileError> {
        self.check_program(address)?;
        let Network { transport, port, dials } = address.network;
        let Some(medium) = transport.or(suite.needs_network.then_some(suite.line.medium)) else {
            return Ok(());
        };
        self.line = Line { medium, character: address.character(suite.line.character) };
        let of_suite = (suite.line.medium.has_connections() || suite.dials).then_some(suite.dials);
        self.dials = dials.map(|who| who == Dialler::Wirecheck).or(of_suite).ok_or_else(|| {
            FileError::new("the suite's own link is serial, so it does not say who dials")
                .help("add `dials=program` or `dials=wirecheck` to the URL")
        })?;
        self.address = format!("127.0.0.1:{}", port.unwrap_or(suite.usual_port));
        Ok(())
    }

    fn check_program(&self, address: &Address) -> Result<(), FileError> {
        let keys = &self.keys;
        if keys.command.is_empty() || !address.place.is_empty() {
            let link = "{url: \"lockstep://?baud=9600&frame=8E1\", command: [./firmware]}";
            let example = message!("in a rig file: main: {link}", link);
            return Err(FileError::new("a lockstep:// link names its program under `command`").help(example));
        }
        if keys.latency.is_some() || keys.echo.is_some() || keys.rts.is_some() {
            return Err(FileError::new("a lockstep:// link has no adapter, and so no `latency`, `echo` or `rts`"));
        }
        if keys.tls.is_some() || keys.dtls.is_some() {
            return Err(FileError::new("a lockstep:// link has no TLS or DTLS")
                .help("leave it out, or let the rig start the program on ordinary sockets, under `program`"));
        }
        if address.network.transport.is_none() && address.network != Network::default() {
            return Err(FileError::new("`port` and `dials` go with `transport`"));
        }
        super::program::check_environment(&keys.env)
    }
}
