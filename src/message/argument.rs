//! What can stand in a message.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::{Message, message};

pub trait Argument {
    fn to_message(&self) -> Message;

    fn into_message(self) -> Message
    where
        Self: Sized,
    {
        self.to_message()
    }
}

impl Argument for Message {
    fn to_message(&self) -> Message {
        self.clone()
    }

    fn into_message(self) -> Message {
        self
    }
}

impl<T: Argument + ?Sized> Argument for &T {
    fn to_message(&self) -> Message {
        T::to_message(self)
    }
}

macro_rules! verbatim {
    ($($type:ty),*) => {$(
        impl Argument for $type {
            fn to_message(&self) -> Message {
                Message::text(self)
            }
        }
    )*};
}
verbatim!(str, String, Cow<'_, str>, char, std::net::SocketAddr, std::path::Display<'_>);

macro_rules! whole_number {
    ($($type:ty),*) => {$(
        impl Argument for $type {
            fn to_message(&self) -> Message {
                let number = i128::try_from(*self).ok().and_then(serde_json::Number::from_i128);
                number.map_or_else(|| Message::text(self), Message::Number)
            }
        }
    )*};
}
whole_number!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

impl Argument for f64 {
    fn to_message(&self) -> Message {
        serde_json::Number::from_f64(*self).map_or_else(|| Message::text(self), Message::Number)
    }
}

/// Our own words, if the error holds any, or else the system's. The catalogues have the commonest of those.
impl Argument for std::io::Error {
    fn to_message(&self) -> Message {
        if let Some(ours) = self.get_ref().and_then(|inner| inner.downcast_ref::<Message>()) {
            return ours.clone();
        }
        let text = self.to_string();
        let Some(code) = self.raw_os_error() else { return Message::Text(text) };
        match text.strip_suffix(&format!(" (os error {code})")) {
            Some(cause) => message!("{cause} (os error {code})", cause = Message::phrase(cause.to_owned()), code),
            None => Message::Text(text),
        }
    }
}

impl Argument for Path {
    fn to_message(&self) -> Message {
        Message::text(self.display())
    }
}

impl Argument for PathBuf {
    fn to_message(&self) -> Message {
        self.as_path().to_message()
    }
}
