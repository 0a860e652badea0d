//! The bench for a rig's links, through a pod if it has one.

use super::pod::{PodBench, Purpose};
use super::real::RealBench;
use super::simulated::{PodModel, Trace, VirtualBench};
use super::{Bench, LinkError};
use crate::device::Running;
use crate::rig::{Endpoint, Rig};

pub fn open_real<'a>(
    rig: &Rig,
    endpoints: Vec<Endpoint>,
    purpose: Purpose,
    trace: Option<Trace<'a>>,
) -> Result<Box<dyn Bench + 'a>, LinkError> {
    let Some(own) = endpoints.iter().find(|endpoint| endpoint.pod.is_some()) else {
        let bench = RealBench::open(rig, endpoints)?;
        return Ok(Box::new(if purpose == Purpose::Test { bench.with_device(rig)? } else { bench }));
    };
    let usb = RealBench::open(rig, vec![own.usb_of_pod()])?.without_spinning();
    Ok(Box::new(PodBench::open(Box::new(usb), endpoints, purpose, trace)?))
}

/// Without a simulator, the line is looped back.
pub fn open_virtual<'a>(
    endpoints: Vec<Endpoint>,
    simulator: Option<Box<dyn Running>>,
    trace: Option<Trace<'a>>,
) -> Result<Box<dyn Bench + 'a>, LinkError> {
    if endpoints.iter().all(|endpoint| endpoint.pod.is_none()) {
        return Ok(Box::new(VirtualBench::begin(endpoints, simulator, trace)));
    }
    let purpose = if simulator.is_some() { Purpose::Test } else { Purpose::Loopback };
    let model = PodModel::new(&endpoints, simulator).ok_or_else(|| LinkError("a pod takes a serial link".into()))?;
    Ok(Box::new(PodBench::open(Box::new(model), endpoints, purpose, trace)?))
}
