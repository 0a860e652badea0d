//! TLS 1.2 and 1.3, by rustls.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::server::WebPkiClientVerifier;
use rustls::{
    AlertDescription, ClientConfig, ClientConnection, Connection, Error, RootCertStore, ServerConfig, ServerConnection,
};

use super::{Layer, Layers};
use crate::message::{Message, message};
use crate::rig::Tls;

/// Far above any chain of certificates, and small enough that a wrong path does no harm.
const LONGEST_FILE: u64 = 1 << 20;

pub enum Settings {
    Server(Arc<ServerConfig>),
    Client(Arc<ClientConfig>, ServerName<'static>),
}

/// Reads the items of one key. No error repeats what was read, since that may be a private key.
fn read_pem<T: PemObject>(name: &str, value: &str, folder: &Path) -> Result<Vec<T>, Message> {
    let (mut text, path) = (Vec::new(), folder.join(value));
    let origin = if Tls::is_inline(value) { "its text".into() } else { Message::text(path.display()) };
    if Tls::is_inline(value) {
        text.extend(value.bytes());
    } else {
        let read = std::fs::File::open(&path).and_then(|file| file.take(LONGEST_FILE).read_to_end(&mut text));
        read.map_err(|error| message!("`{name}`: cannot read {origin} ({error})", name, origin, error))?;
    }
    let items = T::pem_slice_iter(&text).collect::<Result<Vec<_>, _>>().ok().filter(|items| !items.is_empty());
    items.ok_or_else(|| message!("`{name}`: {origin} holds none in PEM form, without a passphrase", name, origin))
}

impl Settings {
    /// `host` is given on a link that dials.
    pub fn new(keys: &Tls, folder: &Path, host: Option<&str>) -> Result<Self, Message> {
        keys.check(host.is_some())?;
        let mut roots = RootCertStore::empty();
        for certificate in keys.ca.iter().map(|ca| read_pem("ca", ca, folder)).next().transpose()?.unwrap_or_default() {
            roots.add(certificate).map_err(|error| Message::text(format!("`ca`: {error}")))?;
        }
        let identity = match keys.certificate.as_ref().zip(keys.key.as_ref()) {
            Some((certificate, key)) => {
                let chain = read_pem::<CertificateDer<'_>>("certificate", certificate, folder)?;
                Some((chain, read_pem::<PrivateKeyDer<'_>>("key", key, folder)?.swap_remove(0)))
            }
            None => None,
        };
        let unusable = |error: Error| {
            message!("`certificate` and `key` cannot be used together: {error}", error = Message::text(error))
        };
        #[expect(deprecated, reason = "ring has no post-quantum key exchange, which a test bench can do without")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        match (host, identity) {
            (Some(host), identity) => {
                let name = keys.server_name.as_deref().unwrap_or(host.trim_matches(['[', ']']));
                let name =
                    ServerName::try_from(name.to_owned()).map_err(|_| message!("`{name}` is no server name", name))?;
                let builder = ClientConfig::builder_with_provider(provider)
                    .with_safe_default_protocol_versions()
                    .map_err(unusable)?
                    .with_root_certificates(roots);
                let config = match identity {
                    Some((chain, key)) => builder.with_client_auth_cert(chain, key).map_err(unusable)?,
                    None => builder.with_no_client_auth(),
                };
                Ok(Self::Client(config.into(), name))
            }
            (None, identity) => {
                let (chain, key) = identity.ok_or("a link that listens needs `certificate` and `key`")?;
                let verifier = match keys.ca {
                    Some(_) => WebPkiClientVerifier::builder_with_provider(roots.into(), provider.clone())
                        .build()
                        .map_err(|error| Message::text(format!("`ca`: {error}")))?,
                    None => WebPkiClientVerifier::no_client_auth(),
                };
                let builder = ServerConfig::builder_with_provider(provider)
                    .with_safe_default_protocol_versions()
                    .map_err(unusable)?
                    .with_client_cert_verifier(verifier);
                let mut config = builder.with_single_cert(chain, key).map_err(unusable)?;
                // A client that leaves with tickets unread resets the connection, which can lose its last packets.
                config.send_tls13_tickets = 0;
                Ok(Self::Server(config.into()))
            }
        }
    }
}

impl Layers for Settings {
    fn layer(&self) -> Result<Box<dyn Layer>, Message> {
        let connection = match self {
            Self::Server(config) => ServerConnection::new(config.clone()).map(Connection::from),
            Self::Client(config, name) => ClientConnection::new(config.clone(), name.clone()).map(Connection::from),
        };
        let mut connection = connection.map_err(Message::text)?;
        connection.set_buffer_limit(None);
        Ok(Box::new(Session { connection, is_closed: false }))
    }
}

struct Session {
    connection: Connection,
    is_closed: bool,
}

impl Session {
    fn explain(&self, error: &Error) -> Message {
        use AlertDescription::{BadCertificate, CertificateUnknown, UnknownCA};
        let hint = match error {
            Error::InvalidMessage(_) if self.connection.is_handshaking() => "the peer does not seem to speak TLS",
            Error::AlertReceived(UnknownCA | BadCertificate | CertificateUnknown) => {
                "the peer refuses our certificate; give it the CA, and use a host that the certificate names"
            }
            Error::NoCertificatesPresented => "the link's `ca` demands a client certificate",
            Error::PeerIncompatible(_) => "it takes TLS 1.2 or 1.3, with ECDHE and an AEAD cipher",
            _ => "",
        };
        message!("TLS failed ({error})", error = Message::text(error)).followed_by(": ", hint)
    }
}

impl Layer for Session {
    fn receive(&mut self, mut bytes: &[u8]) -> Result<Vec<Vec<u8>>, Message> {
        let mut message = Vec::new();
        while !bytes.is_empty() && !self.is_closed {
            self.connection.read_tls(&mut bytes).map_err(|error| message!("TLS failed ({error})", error))?;
            let state = self.connection.process_new_packets().map_err(|error| self.explain(&error))?;
            let mut ready = self.connection.reader().take(state.plaintext_bytes_to_read() as u64);
            ready.read_to_end(&mut message).map_err(Message::text)?;
            self.is_closed = state.peer_has_closed();
        }
        Ok(vec![message])
    }

    fn send(&mut self, message: &[u8]) -> Result<(), Message> {
        self.connection.writer().write_all(message).map_err(Message::text)
    }

    fn outgoing(&mut self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        (self.connection.wants_write() && self.connection.write_tls(&mut bytes).is_ok()).then_some(bytes)
    }

    fn is_established(&self) -> bool {
        !self.connection.is_handshaking()
    }

    fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn close(&mut self) {
        self.connection.send_close_notify();
    }
}
