//! Keeping two runs on this machine off one remote port, also where its server admits several clients.

use crate::link::io_error;
use std::fs::{File, TryLockError};
use std::io;
use std::net::SocketAddr;

/// Held until it is dropped, or the process ends in any way.
pub struct Claim {
    _locked: File,
}

impl Claim {
    pub fn take(peer: SocketAddr) -> io::Result<Self> {
        let host =
            if peer.ip().is_loopback() { "loopback".to_owned() } else { peer.ip().to_string().replace(':', "-") };
        let path = std::env::temp_dir().join(format!("wirecheck-{host}-{}.lock", peer.port()));
        // Another user's file can still be read, which is enough to lock it.
        let file = File::create_new(&path).or_else(|_| File::open(&path));
        let file = file.map_err(|error| io::Error::other(format!("{}: {error}", path.display())))?;
        match file.try_lock() {
            Ok(()) => Ok(Self { _locked: file }),
            Err(TryLockError::WouldBlock) => Err(io_error("it is in use by another run")),
            Err(TryLockError::Error(error)) => Err(error),
        }
    }
}
