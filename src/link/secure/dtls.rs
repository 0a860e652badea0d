//! DTLS 1.2 with a pre-shared key, by rtc-dtls.

use std::net::{Ipv4Addr, SocketAddr, SocketAddrV4};
use std::sync::Arc;
use std::time::Instant;

use rtc_dtls::cipher_suite::CipherSuiteId;
use rtc_dtls::config::{ConfigBuilder, HandshakeConfig};
use rtc_dtls::endpoint::{Endpoint, EndpointEvent};
use rtc_shared::TransportProtocol;
use rtc_shared::error::Error;

use super::{Layer, Layers};
use crate::hex;
use crate::message::{Message, message};
use crate::rig::Dtls;

/// The library tells its peers apart by address. A layer has one peer, so this is only a label: nothing is sent to it.
const PEER: SocketAddr = SocketAddr::V4(SocketAddrV4::new(Ipv4Addr::LOCALHOST, 1));
const HANDSHAKE: u8 = 22;
const CLIENT_HELLO: u8 = 1;
/// The most messages kept until the handshake is done.
const MOST_WAITING: usize = 64;

#[derive(Clone)]
pub struct Settings {
    config: Arc<HandshakeConfig>,
    dials: bool,
}

impl Settings {
    pub fn new(keys: &Dtls, dials: bool) -> Result<Self, Message> {
        let (key, identity) = (keys.check(dials)?.to_vec(), keys.identity.clone().map(String::into_bytes));
        let expected = identity.clone().filter(|_| !dials);
        let key_of = move |given: &[u8]| match &expected {
            Some(expected) if expected != given => {
                let why = message!("the identity `{identity}` is not the link's", identity = hex::printable(given));
                Err(Error::Other(why.to_string()))
            }
            _ => Ok(key.clone()),
        };
        let config = ConfigBuilder::default()
            .with_crypto_provider(rtc_dtls::crypto_provider::default_provider().map_err(Message::text)?)
            .with_cipher_suites(keys.offered().map(CipherSuiteId::from).collect())
            .with_psk(Some(Arc::new(key_of)))
            .with_psk_identity_hint(identity.filter(|_| dials))
            .build(dials, None);
        Ok(Self { config: config.map_err(Message::text)?.into(), dials })
    }

    fn endpoint(&self) -> Endpoint {
        Endpoint::new(PEER, TransportProtocol::UDP, (!self.dials).then(|| self.config.clone()))
    }
}

impl Layers for Settings {
    fn layer(&self) -> Result<Box<dyn Layer>, Message> {
        let mut endpoint = self.endpoint();
        if self.dials {
            endpoint.connect(Instant::now(), PEER, self.config.clone(), None).map_err(failure)?;
        }
        Ok(Box::new(Session { settings: self.clone(), endpoint, state: State::Handshake(Vec::new()), random: None }))
    }
}

fn failure(error: Error) -> Message {
    message!("DTLS failed ({error})", error = Message::text(error))
}

/// The random of a ClientHello, which a client keeps through one handshake.
fn client_random(datagram: &[u8]) -> Option<[u8; 32]> {
    let is_hello = matches!(datagram, [HANDSHAKE, _, _, 0, 0, _, _, _, _, _, _, _, _, CLIENT_HELLO, ..]);
    datagram.get(27..)?.first_chunk().copied().filter(|_| is_hello)
}

enum State {
    /// With the messages that wait for its end.
    Handshake(Vec<Vec<u8>>),
    Established,
    Closed,
}

struct Session {
    settings: Settings,
    endpoint: Endpoint,
    state: State,
    random: Option<[u8; 32]>,
}

impl Layer for Session {
    fn receive(&mut self, bytes: &[u8]) -> Result<Vec<Vec<u8>>, Message> {
        let random = client_random(bytes).filter(|_| !self.settings.dials);
        if !self.is_established() && !matches!(bytes, [20..=23, 0xFE, ..]) {
            return Err("DTLS failed: the peer does not seem to speak DTLS".into());
        } else if random.is_some() && std::mem::replace(&mut self.random, random) != random && self.is_established() {
            // A device with a fixed port has started again (RFC 6347, 4.2.8).
            self.endpoint = self.settings.endpoint();
        }
        let events = match self.endpoint.read(Instant::now(), PEER, None, bytes.into()) {
            // A bad record is dropped, and does not end an association (RFC 6347, 4.1.2.7).
            Err(error) if self.is_established() && error != Error::ErrAlertFatalOrClose => Vec::new(),
            events => events.map_err(failure)?,
        };
        let mut messages = Vec::new();
        for event in events {
            match event {
                EndpointEvent::ApplicationData(message) => messages.push(message.to_vec()),
                EndpointEvent::PeerClosed => self.state = State::Closed,
                EndpointEvent::HandshakeComplete => {
                    if let State::Handshake(waiting) = std::mem::replace(&mut self.state, State::Established) {
                        waiting.iter().try_for_each(|message| self.send(message))?;
                    }
                }
                _ => {}
            }
        }
        Ok(messages)
    }

    fn send(&mut self, message: &[u8]) -> Result<(), Message> {
        match &mut self.state {
            State::Handshake(waiting) => waiting.extend((waiting.len() < MOST_WAITING).then(|| message.to_vec())),
            _ => self.endpoint.write(Instant::now(), PEER, message).map_err(failure)?,
        }
        Ok(())
    }

    fn outgoing(&mut self) -> Option<Vec<u8>> {
        // A handshake that runs out of retransmissions is ended by the connection's own time limit.
        let _ = self.endpoint.handle_timeout(PEER, Instant::now());
        self.endpoint.poll_transmit().map(|datagram| datagram.message.to_vec())
    }

    fn is_established(&self) -> bool {
        matches!(self.state, State::Established)
    }

    fn is_closed(&self) -> bool {
        matches!(self.state, State::Closed)
    }

    fn close(&mut self) {
        self.endpoint.stop(Instant::now(), PEER);
    }
}
