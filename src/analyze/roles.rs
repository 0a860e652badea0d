//! The suites whose rules apply to a capture, each with the device keys that it knows.

use std::sync::Arc;

use serde_json::json;

use super::Request;
use crate::message::message;
use crate::plan::Setup;
use crate::protocol::Protocol;
use crate::suite::{DeviceFile, Library, NamedProtocol, Suite};
use crate::yaml::FileError;

const SLT812: &[&str] = &["slt812/station", "slt812/centre"];

/// A protocol's suites are those in the folder of its name, but for these. The last column is a device key.
const SUITES: &[(&str, &[&str], Option<&str>)] = &[
    ("slt812-hex", SLT812, Some("frame=hex")),
    ("slt812-ascii", SLT812, Some("frame=ascii")),
    ("slt812-format2", SLT812, Some("frame=format2")),
    ("coap", &["slt812/coap"], None),
    ("gateway", &["gateway/northbound"], None),
    ("gateway-sensor", &["gateway/sensor"], None),
    ("raw", &[], None),
];

pub struct Role {
    pub suite: Arc<Suite>,
    pub device: DeviceFile,
}

/// A file that only declares a frame has no rules, so each role is held to that frame.
fn of_file(file: Arc<Suite>, protocol: &Protocol) -> Result<Vec<Arc<Suite>>, FileError> {
    if file.file.suite.is_some() {
        return Ok(vec![file]);
    }
    let of_role = |role: &str| {
        let rule = json!({"id": "frames-sound", "title": "Sends only frames that are as declared", "valid": true});
        let name = format!("{}/{role}", protocol.name);
        let suite = json!({"format": 1, "suite": name, "include": file.source.name, "role": role, "rules": [rule]});
        Library::default().load_text(&format!("{suite:#}")).map(Arc::new)
    };
    protocol.roles.into_iter().map(of_role).collect()
}

pub fn of(request: &Request<'_>) -> Result<Vec<Role>, FileError> {
    let select = |names: &[String]| if names.is_empty() { Ok(Vec::new()) } else { Library::default().select(names) };
    let given = select(request.suites)?;
    let NamedProtocol { protocol, file, .. } = NamedProtocol::find(request.protocol, &given, request.device)?;
    let only = request.role.map(|role| protocol.side(role)).transpose()?;
    let mut device = request.device.clone();
    let chosen = match SUITES.iter().find(|(name, ..)| *name == protocol.name) {
        _ if !request.suites.is_empty() => given,
        _ if let Some(file) = file => of_file(file, protocol)?,
        Some((_, suites, key)) => {
            key.map(|key| device.set(key)).transpose()?;
            select(&suites.iter().map(|name| (*name).to_owned()).collect::<Vec<_>>())?
        }
        None => select(&[format!("{}/", protocol.name)])?,
    };
    let mut suites = Vec::new();
    for suite in chosen {
        let defaults = DeviceFile::default();
        let setup = Setup::new(&suite, if request.suites.is_empty() { &defaults } else { &device })?;
        let dialect = setup.plan()?.channels[0].dialect.clone();
        if !request.suites.is_empty() && dialect.protocol.name != protocol.name {
            let (suite, other) = (suite.name(), dialect.protocol.name);
            return Err(FileError::new(message!(
                "the suite {suite} is for {other}, not {name}",
                suite,
                other,
                name = protocol.name
            )));
        }
        if only.is_none_or(|side| side == dialect.device) {
            suites.push((suite.clone(), setup.device.keys().cloned().collect::<Vec<_>>()));
        }
    }
    // A master's keys are not a slave's. One that no role knows goes to all, and is refused with its place.
    let role = |(suite, known): &(Arc<Suite>, Vec<String>)| {
        let mut device = device.clone();
        for key in suites.iter().flat_map(|(_, theirs)| theirs).filter(|key| !known.contains(key)) {
            device.keys.remove(key);
        }
        Role { suite: suite.clone(), device }
    };
    Ok(suites.iter().map(role).collect())
}

/// That of the first suite that was named, if one was.
pub fn protocol_of_suites(request: &Request<'_>) -> Result<Option<&'static str>, FileError> {
    if request.suites.is_empty() {
        return Ok(None);
    }
    let Some(suite) = Library::default().select(request.suites)?.into_iter().next() else { return Ok(None) };
    Ok(Some(Setup::new(&suite, request.device)?.plan()?.channels[0].dialect.protocol.name))
}
