//! The protocols as one device speaks them.

use std::sync::{Arc, Mutex};

use crate::protocol::raw::Declaration;
use crate::protocol::{self, Codec, Fields, Protocol, Side};
use crate::yaml::FileError;

/// A protocol as this device speaks it.
#[derive(Clone)]
pub struct Dialect {
    pub protocol: &'static Protocol,
    pub codec: Arc<dyn Codec>,
    /// The device's side.
    pub device: Side,
}

/// Makes the codec of any protocol, with the readings of one device file.
pub struct Codecs {
    device: Fields,
    declared: Vec<Declaration>,
    made: Mutex<Vec<(&'static str, Arc<dyn Codec>)>>,
}

impl Codecs {
    /// With the protocols that files declare, in the place of any of the same name.
    pub fn declaring(device: Fields, declared: Vec<Declaration>) -> Self {
        Self { device, declared, made: Mutex::default() }
    }

    /// The codecs that files declare, and those that have been asked for.
    pub(super) fn in_use(&self) -> Vec<Arc<dyn Codec>> {
        let made = self.made.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let declared = self.declared.iter().map(|own| own.codec.clone());
        declared.chain(made.iter().map(|(_, codec)| codec.clone())).collect()
    }

    /// With the device in `role`, or else on the side `usual`.
    pub fn dialect(&self, name: &str, role: Option<&str>, usual: Side) -> Result<Dialect, FileError> {
        let side = |protocol: &Protocol| role.map_or(Ok(usual), |role| protocol.side(role));
        if let Some(own) = self.declared.iter().rfind(|own| own.protocol.name.eq_ignore_ascii_case(name)) {
            return Ok(Dialect { protocol: own.protocol, codec: own.codec.clone(), device: side(own.protocol)? });
        }
        let protocol = protocol::find(name)?;
        let mut made = self.made.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let codec = match made.iter().find(|(name, _)| *name == protocol.name) {
            Some((_, codec)) => codec.clone(),
            None => {
                let codec = (protocol.codec)(&self.device).map_err(|error| FileError::new(error.0))?;
                made.push((protocol.name, codec.clone()));
                codec
            }
        };
        Ok(Dialect { protocol, codec, device: side(protocol)? })
    }
}
