//! Naming the reading of a standard under which a frame that is wrong here would be right.

use super::{Codec, CodecError, Context, Decoded};
use crate::message::message;

/// A codec for one way to read its standard.
pub struct Reading {
    /// As a device file chooses it.
    keys: &'static str,
    codec: Box<dyn Codec>,
}

impl Reading {
    pub fn new(keys: &'static str, codec: impl Codec + 'static) -> Self {
        Self { keys, codec: Box::new(codec) }
    }

    fn takes(&self, bytes: &[u8], context: Context<'_>) -> bool {
        self.codec.decode(bytes, context).is_ok_and(|decoded| decoded.problems.is_empty())
    }
}

/// Reads a frame. What is wrong with it ends in a hint, if another reading finds nothing wrong.
pub fn decode_with_hint(codec: &dyn Codec, bytes: &[u8], context: Context<'_>) -> Result<Decoded, CodecError> {
    let mut decoded = codec.decode(bytes, context);
    let complaints = match &mut decoded {
        Ok(sound) if sound.problems.is_empty() => return decoded,
        Ok(frame) => frame.problems.iter_mut().map(|problem| &mut problem.message).collect(),
        Err(error) => vec![&mut error.0],
    };
    if let Some(Reading { keys, .. }) = codec.readings().iter().find(|reading| reading.takes(bytes, context)) {
        let hint = message!("it is right for a device file with `{keys}`", keys);
        for complaint in complaints {
            *complaint = std::mem::take(complaint).followed_by("; ", hint.clone());
        }
    }
    decoded
}
