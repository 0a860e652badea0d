//! Finding where a place's serial port is served.

use std::{fs, io};

use serde::Deserialize;
use serde_json::json;

use super::client::{Call, Client};
use crate::link::io_error;
use crate::rig::Address;

/// What `labgrid-client export` says of a serial driver with the name `link`.
#[derive(Debug, Deserialize)]
struct Export {
    #[serde(rename = "LG__LINK_HOST")]
    host: String,
    #[serde(rename = "LG__LINK_PORT")]
    port: String,
    #[serde(rename = "LG__LINK_PROTOCOL")]
    protocol: String,
    #[serde(rename = "LG__LINK_SPEED")]
    speed: String,
}

impl Export {
    /// The URL of the port, with the options of the rig's `labgrid://` one.
    fn url(&self, stated: &str, has_baud: bool) -> String {
        let scheme = if self.protocol == "raw" { "tcp" } else { &self.protocol };
        let host = if self.host.contains(':') { format!("[{}]", self.host) } else { self.host.clone() };
        let baud = (!has_baud).then(|| format!("baud={}", self.speed));
        let options: Vec<&str> =
            baud.as_deref().into_iter().chain(stated.split_once('?').map(|(_, all)| all)).collect();
        format!("{scheme}://{host}:{}?{}", self.port, options.join("&"))
    }
}

/// Gives the URL that a `labgrid://` one stands for, and the call that keeps a tunnel to it open, if there is one.
pub fn find(client: &Client, stated: &str, address: &Address) -> io::Result<(String, Option<Call>)> {
    let mut driver = json!({"name": "link"});
    if !address.place.is_empty() {
        driver["bindings"] = json!({"port": address.place});
    }
    let target = json!({"resources": {"RemotePlace": {"name": client.place}}, "drivers": [{"SerialDriver": driver}]});
    let (environment, answer) = (client.file("environment.yaml"), client.file("export.json"));
    fs::write(&environment, json!({"targets": {"main": target}}).to_string())?;
    let config = format!("--config={}", environment.display());
    // The client puts the file there whole, and then stays until it is ended.
    let call = client.start(&[&config, "export", "--format=json", &answer.to_string_lossy()], || answer.exists())?;
    let export: Export = serde_json::from_slice(&fs::read(&answer)?)?;
    fs::remove_file(answer)?;
    if export.port.parse::<u16>().is_err() {
        return Err(io_error("its exporter does not serve the port; see the exporter's log"));
    }
    // This is the host that labgrid gives for the near end of an SSH tunnel.
    Ok((export.url(stated, address.baud.is_some()), (export.host == "localhost").then_some(call)))
}

#[test]
fn the_rig_says_how_the_port_is_set_and_else_the_place() {
    let export = |host: &str, protocol: &str| Export {
        host: host.into(),
        port: "4001".into(),
        protocol: protocol.into(),
        speed: "19200".into(),
    };
    assert_eq!(export("rack", "rfc2217").url("labgrid://", false), "rfc2217://rack:4001?baud=19200");
    assert_eq!(
        export("::1", "raw").url("labgrid://a?baud=1200&frame=7E1", true),
        "tcp://[::1]:4001?baud=1200&frame=7E1"
    );
}
