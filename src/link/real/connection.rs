//! One TCP connection or UDP peer: its encryption, its stamps, and its end.

use super::socket::Socket;
use super::transport::{Record, is_not_now};
use crate::link::Sent;
use crate::link::secure::Layer;
use crate::link::stamper::Stamper;
use crate::message::{Argument, Message, message};
use crate::time::Nanos;
use crate::transcript::{Char, Event, Port};

const HANDSHAKE_TIMEOUT: Nanos = Nanos::seconds(5);

pub struct Connection {
    pub port: Port,
    pub socket: Socket,
    pub stamper: Stamper,
    pub layer: Option<Box<dyn Layer>>,
    pub opened: Nanos,
    pub is_over: bool,
}

impl Connection {
    fn end(&mut self, cause: Option<Message>, record: &mut Record) {
        if !std::mem::replace(&mut self.is_over, true) {
            record.events.push_back((self.port, Event::Closed { at: self.stamper.noticed(record.now()), cause }));
        }
    }

    fn flush(&mut self) -> Result<(), Message> {
        while let Some(bytes) = self.layer.as_mut().and_then(|layer| layer.outgoing()) {
            self.socket.write(&bytes).map_err(|error| error.to_message())?;
        }
        Ok(())
    }

    fn tell(&mut self, message: &[u8], read: Nanos, record: &mut Record) {
        if !message.is_empty() {
            let octets = self.stamper.octets(message.iter().map(|byte| (*byte, None)), read);
            record.events.push_back((self.port, Event::Bytes(octets)));
        }
    }

    /// Takes what a read that returned at `read` gave.
    pub fn receive(&mut self, bytes: &[u8], read: Nanos, record: &mut Record) {
        match self.layer.as_mut().map(|layer| layer.receive(bytes)) {
            None => self.tell(bytes, read, record),
            Some(Ok(messages)) => messages.iter().for_each(|message| self.tell(message, read, record)),
            Some(Err(cause)) => {
                // The alert that tells the peer why.
                let _ = self.flush();
                self.end(Some(cause), record);
            }
        }
    }

    pub fn look(&mut self, buffer: &mut [u8], record: &mut Record) {
        let (read, call) = record.timed(|| self.socket.read(buffer));
        match read {
            Ok(Some(count)) => self.receive(&buffer[..count], call.latest, record),
            Ok(None) => self.end(None, record),
            Err(error) if !is_not_now(&error) => self.end(Some(error.to_message()), record),
            Err(_) if matches!(self.socket, Socket::Peer(..)) => {}
            Err(_) => self.stamper.seen_empty(call.earliest),
        }
        let Some(layer) = &self.layer else { return };
        if layer.is_closed() {
            self.end(None, record);
        } else if !layer.is_established() && call.earliest > self.opened + HANDSHAKE_TIMEOUT {
            self.end(
                Some(message!("the handshake was not finished within {timeout}", timeout = HANDSHAKE_TIMEOUT)),
                record,
            );
        } else if let Err(cause) = self.flush() {
            self.end(Some(cause), record);
        }
    }

    /// A write that fails is not reported here: what the peer sent before it left is still to be read.
    pub fn write(&mut self, chars: &[Char], record: &mut Record) -> Sent {
        let bytes: Vec<u8> = chars.iter().map(|(value, _)| *value).collect();
        let (_, call) = record.timed(|| match &mut self.layer {
            Some(layer) => layer.send(&bytes).and_then(|()| self.flush()),
            None => self.socket.write(&bytes).map_err(|error| error.to_message()),
        });
        self.stamper.sent(call, chars.len())
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        if let Some(layer) = self.layer.as_mut().filter(|_| !self.is_over) {
            layer.close();
            let _ = self.flush();
        }
    }
}
