//! A TCP or UDP link: the socket that listens, if one does, and all connections.

use std::io;
use std::net::{TcpListener, UdpSocket};
use std::rc::Rc;

use super::connection::Connection;
use super::socket::Socket;
use super::transport::{Record, Transport};
use crate::link::secure::{self, Layers};
use crate::link::stamper::Stamper;
use crate::link::{LinkError, Sent, os};
use crate::message::message;
use crate::rig::Endpoint;
use crate::time::Nanos;
use crate::transcript::{Char, Event, Medium, Port};

const MOST_CONNECTIONS: usize = 64;

enum Listener {
    None,
    Stream(TcpListener),
    Datagram(Rc<UdpSocket>),
}

pub struct Hub {
    endpoint: Endpoint,
    link: usize,
    listener: Listener,
    /// When the listener was last seen to have nothing.
    last_empty: Nanos,
    layers: Option<Box<dyn Layers>>,
    connections: Vec<Connection>,
    buffer: Vec<u8>,
}

fn listen(endpoint: &mut Endpoint) -> io::Result<Listener> {
    let (listener, address) = if endpoint.line.medium == Medium::Stream {
        let listener = TcpListener::bind(&endpoint.address)?;
        let address = listener.set_nonblocking(true).and(listener.local_addr())?;
        (Listener::Stream(listener), address)
    } else {
        let socket = UdpSocket::bind(&endpoint.address)?;
        let address = socket.set_nonblocking(true).and(socket.local_addr())?;
        (Listener::Datagram(Rc::new(socket)), address)
    };
    endpoint.address = address.to_string();
    Ok(listener)
}

impl Hub {
    pub fn open(endpoint: &mut Endpoint, link: usize, record: &Record) -> Result<Self, LinkError> {
        let (layers, last_empty) = (secure::layers(endpoint)?, record.now());
        let listener = if endpoint.dials { Ok(Listener::None) } else { listen(endpoint) }.map_err(|error| {
            let advice = match error.kind() {
                io::ErrorKind::AddrInUse => "stop the program that has that port, or choose another",
                io::ErrorKind::PermissionDenied => "choose a port from 1024 up, or grant CAP_NET_BIND_SERVICE",
                _ => "name an address of this machine",
            };
            let address = &endpoint.address;
            let what = message!("cannot listen on {address} ({error})", address, error);
            LinkError(what.with_details(advice))
        })?;
        let (endpoint, buffer) = (endpoint.clone(), vec![0; 1 << 16]);
        Ok(Self { endpoint, link, listener, last_empty, layers, connections: Vec::new(), buffer })
    }

    /// Adds a connection that was made after `since`.
    fn add(&mut self, socket: Socket, since: Nanos, record: &mut Record) -> Result<Port, LinkError> {
        if self.connections.len() >= MOST_CONNECTIONS {
            if self.endpoint.line.medium == Medium::Stream {
                let url = &self.endpoint.url;
                return Err(LinkError(message!(
                    "more than the limit of {limit} connections are open on {url}: check what is connecting",
                    limit = MOST_CONNECTIONS,
                    url
                )));
            }
            // A UDP peer never says that it has gone, so the oldest makes room.
            let (oldest, cause) = (self.connections.remove(0), Some("forgotten for a newer peer".into()));
            record.events.push_back((oldest.port, Event::Closed { at: oldest.stamper.noticed(record.now()), cause }));
        }
        let layer = self.layers.as_ref().map(|layers| layers.layer()).transpose().map_err(LinkError)?;
        let (port, stamper, opened) = (record.new_port(), Stamper::new(&self.endpoint, since), record.now());
        record.events.push_back((port, Event::Opened { link: self.link, at: stamper.noticed(opened) }));
        self.connections.push(Connection { port, socket, stamper, layer, opened, is_over: false });
        Ok(port)
    }

    fn look_at_peers(&mut self, socket: &Rc<UdpSocket>, record: &mut Record) -> Result<(), LinkError> {
        let (read, call) = record.timed(|| socket.recv_from(&mut self.buffer));
        // Windows reports here that an earlier datagram of ours found nobody, and there may be more behind that.
        if read.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::ConnectionReset) {
            return Ok(());
        }
        let Ok((count, from)) = read else {
            self.last_empty = call.earliest;
            self.connections.iter_mut().for_each(|connection| connection.stamper.seen_empty(call.earliest));
            return Ok(());
        };
        let is_sender = |connection: &Connection| matches!(connection.socket, Socket::Peer(_, peer) if peer == from);
        if !self.connections.iter().any(is_sender) {
            self.add(Socket::Peer(socket.clone(), from), self.last_empty, record)?;
        }
        if let Some(connection) = self.connections.iter_mut().find(|connection| is_sender(connection)) {
            connection.receive(&self.buffer[..count], call.latest, record);
        }
        Ok(())
    }
}

impl Transport for Hub {
    fn owns(&self, port: Port) -> bool {
        self.connections.iter().any(|connection| connection.port == port)
    }

    fn look(&mut self, record: &mut Record) -> Result<(), LinkError> {
        match &self.listener {
            Listener::None => {}
            Listener::Datagram(socket) => self.look_at_peers(&socket.clone(), record)?,
            Listener::Stream(listener) => match record.timed(|| Socket::stream(listener.accept()?.0)) {
                (Ok(socket), _) => drop(self.add(socket, self.last_empty, record)?),
                (Err(_), call) => self.last_empty = call.earliest,
            },
        }
        self.connections.iter_mut().for_each(|connection| connection.look(&mut self.buffer, record));
        self.connections.retain(|connection| !connection.is_over);
        Ok(())
    }

    fn handles(&self, into: &mut Vec<os::Handle>) {
        match &self.listener {
            Listener::None => {}
            Listener::Stream(listener) => into.push(os::handle(listener)),
            Listener::Datagram(socket) => into.push(os::handle(&**socket)),
        }
        into.extend(self.connections.iter().filter_map(|connection| connection.socket.handle()));
    }

    fn write(&mut self, port: Port, chars: &[Char], record: &mut Record) -> Result<Sent, LinkError> {
        let connection = self.connections.iter_mut().find(|connection| connection.port == port);
        connection
            .map(|connection| connection.write(chars, record))
            .ok_or_else(|| LinkError("no such connection".into()))
    }

    fn dial(&mut self, other_port: Option<u16>, record: &mut Record) -> Result<Port, LinkError> {
        let address =
            other_port.map_or_else(|| self.endpoint.address.clone(), |port| format!("{}:{port}", self.endpoint.host()));
        let since = record.now();
        let socket = Socket::dial(self.endpoint.line.medium, &address).map_err(|error| {
            let what = message!("cannot connect to {address} ({error})", address, error);
            LinkError(what.with_details("check the address, and that the device is on and listening"))
        })?;
        self.add(socket, since, record)
    }

    fn close(&mut self, port: Port) {
        self.connections.retain(|connection| connection.port != port);
    }
}
