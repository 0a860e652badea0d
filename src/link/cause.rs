//! Why a port, a socket or a program failed, as a message.

use std::io;
use std::process::ExitStatus;

use crate::message::{Message, message};

/// An error in our own words, which a message takes as an argument whole.
pub fn io_error(why: impl Into<Message>) -> io::Error {
    io::Error::other(why.into())
}

/// How a program ended, as the system puts it.
pub fn exit_status(status: ExitStatus) -> Message {
    match status.code() {
        Some(code) if cfg!(unix) => message!("exit status: {code}", code),
        _ => Message::text(status),
    }
}
