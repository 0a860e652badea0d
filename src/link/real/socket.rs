//! The socket under one connection.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, Shutdown, SocketAddr, TcpStream, ToSocketAddrs, UdpSocket};
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::transport::is_not_now;
use crate::link::{interrupt, io_error, os};
use crate::transcript::Medium;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const WRITE_TIMEOUT: Duration = Duration::from_secs(2);

pub enum Socket {
    Stream(TcpStream),
    /// One that we dialled.
    Datagram(UdpSocket),
    /// A peer of a socket that listens, which is read for all of them at once.
    Peer(Rc<UdpSocket>, SocketAddr),
}

impl Socket {
    pub fn stream(stream: TcpStream) -> io::Result<Self> {
        stream.set_nonblocking(true)?;
        stream.set_nodelay(true)?;
        Ok(Self::Stream(stream))
    }

    pub fn dial(medium: Medium, address: &str) -> io::Result<Self> {
        let mut result = Err(io_error("the name has no address"));
        for peer in address.to_socket_addrs()? {
            result = result.or_else(|_| match medium {
                Medium::Datagram => {
                    let any = if peer.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() };
                    let socket = UdpSocket::bind((if peer.ip().is_loopback() { peer.ip() } else { any }, 0))?;
                    socket.connect(peer).and(socket.set_nonblocking(true)).map(|()| Self::Datagram(socket))
                }
                _ => Self::stream(TcpStream::connect_timeout(&peer, CONNECT_TIMEOUT)?),
            });
        }
        result
    }

    /// `None` at the orderly end of a stream.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        match self {
            // A short read keeps the time from a frame's arrival to its stamp short.
            Self::Stream(stream) => stream.read(&mut buffer[..8192]).map(|count| (count > 0).then_some(count)),
            // That nobody listens is silence, as it is across a network.
            Self::Datagram(socket) => socket.recv(buffer).map(Some).or(Err(io::ErrorKind::WouldBlock.into())),
            Self::Peer(..) => Err(io::ErrorKind::WouldBlock.into()),
        }
    }

    pub fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        let stream = match self {
            Self::Stream(stream) => stream,
            Self::Datagram(socket) => return socket.send(bytes).or_else(|_| socket.send(bytes)).map(drop),
            Self::Peer(socket, peer) => return socket.send_to(bytes, *peer).map(drop),
        };
        let mut stalled = None;
        while !bytes.is_empty() {
            match stream.write(bytes) {
                Ok(count) if count > 0 => bytes = &bytes[count..],
                Err(error) if !is_not_now(&error) => return Err(error),
                _ if stalled.get_or_insert_with(Instant::now).elapsed() > WRITE_TIMEOUT || interrupt::is_urgent() => {
                    // A part of a frame may be out, and each later write would stall for as long again.
                    let _ = stream.shutdown(Shutdown::Write);
                    return Err(io_error("the peer reads nothing"));
                }
                _ => std::thread::sleep(Duration::from_micros(200)),
            }
        }
        Ok(())
    }

    pub fn handle(&self) -> Option<os::Handle> {
        match self {
            Self::Stream(stream) => Some(os::handle(stream)),
            Self::Datagram(socket) => Some(os::handle(socket)),
            Self::Peer(..) => None,
        }
    }
}
