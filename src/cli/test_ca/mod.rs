//! The `test-ca` command: certificates for a bench.

mod authority;

use std::path::PathBuf;

use authority::TestAuthority;

use super::files::write_new;
use super::{Failure, Outcome, say, translated};
use crate::message::{Message, message};
use crate::results::ExitStatus;

#[derive(clap::Args)]
pub struct Args {
    /// Where to write the files
    #[arg(default_value = "certificates")]
    folder: PathBuf,
    /// A name or address by which the device reaches this computer; loopback is always included
    #[arg(long)]
    host: Vec<String>,
}

pub fn run(args: &Args) -> Outcome {
    if let Some(host) = args.host.iter().find(|host| rustls::pki_types::ServerName::try_from(host.as_str()).is_err()) {
        return Err(Failure::usage(message!(
            "`{host}` is neither a host name nor an IP address: give it without a port",
            host
        )));
    }
    let hosts = [args.host.as_slice(), &["127.0.0.1", "localhost", "::1"].map(String::from)].concat();
    let TestAuthority { certificate, server, client } =
        TestAuthority::new(&hosts).map_err(|error| Failure::usage(Message::text(error)))?;
    let files = [
        ("ca.pem", certificate),
        ("server.pem", server.certificate),
        ("server.key", server.key),
        ("client.pem", client.certificate),
        ("client.key", client.key),
    ]
    .map(|(name, content)| (args.folder.join(name), content));
    write_new(&files)?;
    let [ca, certificate, key, client, client_key] = files.each_ref().map(|(path, _)| path.display());
    say(translated(message!("The server's certificate is for {hosts}. In the rig's link:", hosts = hosts.join(", "))));
    say(format!("  tls: {{certificate: {certificate}, key: {key}}}"));
    say(translated(message!("Give the device {ca}. To demand a client certificate, add `ca: {ca}` to `tls`,", ca)));
    say(translated(message!("and give the device {client} and {client_key} as well.", client, client_key)));
    Ok(ExitStatus::Passed)
}
