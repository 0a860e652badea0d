//! Benches that a labgrid coordinator hands out.

use crate::link::LinkError;
use crate::rig::Rig;

/// A place that is ours until this is dropped.
pub struct Lease {
    /// The rig with the place's serial port and power switch filled in.
    pub rig: Rig,
}

/// Acquires the place that a rig names, if it names one.
pub fn acquire(_rig: &Rig) -> Result<Option<Lease>, LinkError> {
    Ok(None)
}
