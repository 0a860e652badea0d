//! TLS and DTLS, as layers that do no I/O of their own.

mod dtls;
#[cfg(test)]
mod tests;
mod tls;

use super::LinkError;
use crate::message::{Message, message};
use crate::rig::Endpoint;

/// Makes the layer of each connection of a link.
pub trait Layers {
    fn layer(&self) -> Result<Box<dyn Layer>, Message>;
}

/// The encryption of one connection. An error closes it, with that cause.
pub trait Layer {
    /// Takes what the peer sent: bytes of a stream, or one datagram. Gives the messages that this completes.
    fn receive(&mut self, bytes: &[u8]) -> Result<Vec<Vec<u8>>, Message>;
    /// Takes a message to send. Before the handshake is done it is kept.
    fn send(&mut self, message: &[u8]) -> Result<(), Message>;
    /// The next bytes or datagram for the peer. It is asked at every look at the link, so it can run timers.
    fn outgoing(&mut self) -> Option<Vec<u8>>;
    fn is_established(&self) -> bool;
    /// Whether the peer has said that it is closing.
    fn is_closed(&self) -> bool;
    /// Says that we are closing.
    fn close(&mut self);
}

/// The layers that a link's keys ask for, if any.
pub fn layers(endpoint: &Endpoint) -> Result<Option<Box<dyn Layers>>, LinkError> {
    let unusable =
        |key: &str, why: Message| LinkError(message!("link `{name}`, {key}: {why}", name = endpoint.name, key, why));
    Ok(match (&endpoint.keys.tls, &endpoint.keys.dtls) {
        (Some(keys), _) => {
            let settings = tls::Settings::new(keys, &endpoint.folder, endpoint.dials.then(|| endpoint.host()));
            Some(Box::new(settings.map_err(|why| unusable("tls", why))?))
        }
        (_, Some(keys)) => {
            Some(Box::new(dtls::Settings::new(keys, endpoint.dials).map_err(|why| unusable("dtls", why))?))
        }
        _ => None,
    })
}
