//! The protocols as one device speaks them.

use std::sync::{Arc, Mutex};

use crate::protocol::raw::{self, Declared, FrameSpec};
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
    made: Mutex<Vec<(&'static str, Arc<dyn Codec>)>>,
}

impl Codecs {
    pub fn new(device: Fields) -> Self {
        Self { device, made: Mutex::default() }
    }

    /// With a suite's own frame as the protocol `raw`.
    pub fn declaring(device: Fields, frame: &FrameSpec) -> Result<Self, FileError> {
        Ok(Self { device, made: Mutex::new(vec![(raw::NAME, Arc::new(Declared::new(frame)?))]) })
    }

    /// With the device in `role`, or else on the side `usual`.
    pub fn dialect(&self, name: &str, role: Option<&str>, usual: Side) -> Result<Dialect, FileError> {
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
        Ok(Dialect { protocol, codec, device: role.map_or(Ok(usual), |role| protocol.side(role))? })
    }
}
