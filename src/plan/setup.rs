//! A suite with the device file applied: which files count, what the device is, and which links it has.

use indexmap::IndexMap;

use super::Plan;
use crate::judge::Codecs;
use crate::message::message;
use crate::protocol::Fields;
use crate::rig::Endpoint;
use crate::sim::{self, Model};
use crate::suite::{DeviceFile, LinkSpec, Merged, SimulatorKey, Suite, Variant};
use crate::template::{Scope, from_json};
use crate::yaml::{FileError, Node};

pub struct Setup<'a> {
    /// `default`, or the name that the suite gives it under `selftest`.
    pub name: &'a str,
    pub suite: &'a Suite,
    pub merged: Merged<'a>,
    pub file: &'a DeviceFile,
    pub model: Option<&'a dyn Model>,
    /// The device file over the suite's defaults, from which a simulator starts.
    pub keys: Node,
    /// The same with every default filled in.
    pub device: Fields,
    /// The keys of a second simulator on the same line.
    pub neighbour: Option<Node>,
    pub links: IndexMap<&'a str, &'a LinkSpec>,
    /// The links as the virtual line has them.
    pub endpoints: Vec<Endpoint>,
    /// Holds `device`.
    pub scope: Scope,
}

impl<'a> Setup<'a> {
    pub const USUAL: &'static str = "default";

    pub fn new(suite: &'a Suite, file: &'a DeviceFile) -> Result<Self, FileError> {
        Self::varied(suite, file, None)
    }

    /// One that the suite lists for `selftest`, or else the usual one.
    pub fn named(suite: &'a Suite, file: &'a DeviceFile, name: Option<&str>) -> Result<Self, FileError> {
        let Some(name) = name.filter(|name| *name != Self::USUAL) else { return Self::new(suite, file) };
        let listing = Merged::new(suite, None)?.files().rfind(|own| !own.selftest.is_empty());
        let variants = listing.into_iter().flat_map(|own| &own.selftest);
        let unknown = || FileError::unknown("set-up", name, variants.clone().map(|variant| variant.name.as_str()));
        Self::varied(suite, file, Some(variants.clone().find(|variant| variant.name == name).ok_or_else(unknown)?))
    }

    fn varied(suite: &'a Suite, file: &'a DeviceFile, variant: Option<&'a Variant>) -> Result<Self, FileError> {
        // Which includes count depends on the device, and its defaults on the includes.
        let first = Self::of(suite, Merged::new(suite, None)?, file, variant)?;
        let merged = Merged::new(suite, Some(&first.scope))?;
        let mut setup = if merged.entries.len() == first.merged.entries.len() {
            first
        } else {
            Self::of(suite, merged, file, variant)?
        };
        setup.links = setup.merged.map(|file| &file.links).into_iter().map(|(name, link)| (name, &link.0)).collect();
        setup
            .links
            .extend(variant.iter().flat_map(|variant| &variant.links).map(|(name, link)| (name.as_str(), &link.0)));
        for (port, (name, link)) in (Endpoint::FIRST_PORT..=u16::MAX).zip(&setup.links) {
            let endpoint = link.url.get(&setup.scope).and_then(|url| Endpoint::simulated(name, &url));
            let mut endpoint = endpoint.map_err(|error| error.at(link.url.place.as_ref()))?;
            endpoint.usual_port = port;
            if endpoint.line.medium.has_connections() {
                endpoint.address = format!("127.0.0.1:{port}");
                endpoint.needs_network = link.network;
            }
            setup.endpoints.push(endpoint);
        }
        if setup.endpoints.is_empty() {
            setup.endpoints.push(Endpoint::simulated("main", "serial://")?);
        }
        Ok(setup)
    }

    /// The set-up for a device file. Without any keys, also those for `selftest`, of the last file that lists any.
    pub fn all(suite: &'a Suite, file: &'a DeviceFile) -> Result<Vec<Self>, FileError> {
        let merged = Merged::new(suite, None)?;
        let listing = merged.files().rfind(|own| !own.selftest.is_empty() && file.keys.entries().is_empty());
        let variants = listing.into_iter().flat_map(|own| &own.selftest).map(Some);
        [None].into_iter().chain(variants).map(|variant| Self::varied(suite, file, variant)).collect()
    }

    /// Its plan for the virtual line.
    pub fn plan(&'a self) -> Result<Plan<'a>, FileError> {
        Plan::new(self, &self.endpoints, None, false)
    }

    pub fn codecs(&self) -> Codecs {
        Codecs::declaring(self.device.clone(), self.merged.declarations())
    }

    fn of(
        suite: &'a Suite,
        merged: Merged<'a>,
        file: &'a DeviceFile,
        variant: Option<&'a Variant>,
    ) -> Result<Self, FileError> {
        let named = merged.key(|file| &file.simulator);
        let model = named.map(|key| match &key.value {
            SimulatorKey::BuiltIn(name) => sim::find(name).map_err(|error| error.at(key.place.as_ref())),
            SimulatorKey::Declared(_) => Ok(suite as &dyn Model),
        });
        let model = model.transpose()?;
        let mut keys = Node::default();
        let defaults = merged.files().map(|file| &file.device).chain(variant.map(|variant| &variant.device));
        defaults.for_each(|defaults| keys.overlay(&Node::map_of(defaults)));
        keys.overlay(&file.keys);
        let device = match model {
            Some(model) => model.device(&keys).map_err(|mut error| {
                if error.place.is_none() {
                    error.message = message!("the device of {suite}: {why}", suite = suite.name(), why = error.message);
                }
                error
            })?,
            None => keys.to_json().as_object().cloned().unwrap_or_default(),
        };
        let mut scope = Scope::default();
        scope.set("device", from_json(&device));
        let name = variant.map_or(Self::USUAL, |variant| &variant.name);
        let neighbour = variant.and_then(|variant| variant.neighbour.as_ref()).map(|own| {
            let mut neighbour = keys.clone();
            neighbour.overlay(&Node::map_of(own));
            neighbour
        });
        Ok(Self {
            name,
            neighbour,
            suite,
            merged,
            file,
            model,
            keys,
            device,
            links: IndexMap::new(),
            endpoints: Vec::new(),
            scope,
        })
    }
}
