//! Benches that a labgrid coordinator hands out.

mod client;
mod port;

use std::io;

use self::client::{Call, Client, STATE_VARIABLES};
use crate::device::POWER_CYCLE;
use crate::language::{self, Translator};
use crate::link::{LinkError, interrupt, io_error};
use crate::message::{Argument, message};
use crate::report::inert;
use crate::rig::{Action, Address, Labgrid, Rig, Scheme};
use crate::time::Span;
use crate::yaml::At;

/// For the client to start, and the device after it.
const POWER_CYCLE_TIMEOUT: Span = Span::millis(60_000);
/// What the client says of a place without a power switch.
const NO_SWITCH: &str = "no compatible resource";
/// What it says of a switch that works but cannot be read, as those of PDUDaemon cannot.
const UNREADABLE_SWITCH: &str = "NotImplementedError";

/// A place that is ours until this is dropped.
pub struct Lease {
    /// The rig with the place's serial port and power switch filled in.
    pub rig: Rig,
    client: Client,
    tunnels: Vec<Call>,
}

/// Acquires the place that a rig names, if it names one. Signals must be watched already, or one would leave it held.
pub fn acquire(rig: &Rig) -> Result<Option<Lease>, LinkError> {
    let Some(keys) = &rig.file.labgrid else { return Ok(None) };
    let lease = Lease::take(rig, keys);
    lease.map(Some).map_err(|error| {
        LinkError(message!("the labgrid place {place} cannot be used: {error}", place = keys.place, error))
    })
}

fn unless_interrupted() -> io::Result<()> {
    if interrupt::count() > 0 { Err(io_error(interrupt::REASON)) } else { Ok(()) }
}

/// The name of the place that the client has shown for `wanted`, unless that is only a part of a name or an alias.
/// labgrid is content with a part, and would give `meter-10` for `meter-1`.
fn exact_name(wanted: &str, shown: &str) -> io::Result<String> {
    let name = shown.lines().find_map(|line| line.strip_prefix("Place '")?.strip_suffix("':"));
    let name = name.ok_or_else(|| io_error("labgrid-client did not say which place that is"))?;
    let aliases = shown.lines().filter_map(|line| line.strip_prefix("  aliases: ")).flat_map(|all| all.split(", "));
    // An alias can belong to one user, as `USER:ALIAS`.
    let mut names = aliases.map(|alias| alias.split_once(':').map_or(alias, |(_, own)| own)).chain([name]);
    if wanted.starts_with('+') || names.any(|known| known == wanted) {
        return Ok(name.to_owned());
    }
    Err(io_error(message!("there is no place of that name or alias, only one called {name}", name)))
}

impl Lease {
    fn take(rig: &Rig, keys: &Labgrid) -> io::Result<Self> {
        unless_interrupted()?;
        let mut client = Client::new(rig, keys)?;
        client.place = exact_name(&keys.place, &client.run(&["show"])?)?;
        unless_interrupted()?;
        // After a failure nothing is released: the same user may hold the place for another run.
        client.run(&["acquire"]).map_err(|error| match error.kind() {
            io::ErrorKind::TimedOut => {
                io_error(error.to_message().followed_by("; ", "`labgrid-client who` shows if it is held"))
            }
            _ => error,
        })?;
        let mut lease = Self { rig: rig.clone(), client, tunnels: Vec::new() };
        lease.find_ports()?;
        if !rig.file.actions.contains_key(POWER_CYCLE) {
            lease.find_switch(keys.power.as_deref())?;
        }
        Ok(lease)
    }

    fn find_ports(&mut self) -> io::Result<()> {
        for url in self.rig.file.links.values_mut().map(|link| &mut link.0.url.value) {
            unless_interrupted()?;
            if let Some(address) = url.parse().ok().filter(|address: &Address| address.scheme == Scheme::Labgrid) {
                let (found, tunnel) = port::find(&self.client, url, &address)
                    .map_err(|error| io_error(message!("no serial port for {url} ({error})", url = *url, error)))?;
                *url = found;
                self.tunnels.extend(tunnel);
            }
        }
        Ok(())
    }

    fn find_switch(&mut self, name: Option<&str>) -> io::Result<()> {
        unless_interrupted()?;
        let named = name.map(|name| format!("--name={name}"));
        let power = |what| ["power", what].into_iter().chain(named.as_deref()).collect::<Vec<_>>();
        let read = self.client.run(&power("get")).map(drop);
        match read.or_else(|error| if error.to_string().contains(UNREADABLE_SWITCH) { Ok(()) } else { Err(error) }) {
            Ok(()) => {
                let command = self.client.words(&power("cycle"));
                let value = Action {
                    command,
                    timeout: Some(POWER_CYCLE_TIMEOUT),
                    hidden_variables: &STATE_VARIABLES,
                    prompt: None,
                };
                self.rig.file.actions.insert(POWER_CYCLE.to_owned(), At { value, place: None });
                Ok(())
            }
            Err(error) if name.is_none() && error.to_string().contains(NO_SWITCH) => Ok(()),
            Err(error) => Err(io_error(message!("its power switch does not work ({error})", error))),
        }
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.tunnels.clear();
        // A lock never expires by itself, so it is worth a second try.
        if let Err(error) = self.client.run(&["release"]).or_else(|error| self.client.run(&["release"]).or(Err(error)))
        {
            let place = &self.client.place;
            let advice = message!("run `labgrid-client -p {place} release`", place);
            let warning =
                message!("warning: the place {place} may still be held ({error}): {advice}", place, error, advice);
            eprintln!("{}", inert(&Translator::new(language::chosen()).text(&warning)));
        }
    }
}
