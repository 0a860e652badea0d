//! Named faults: how a kind of device lists them, and two lists joined as one.

use strum::{EnumMessage, IntoEnumIterator};

use crate::time::Nanos;

/// By how much the finest faults of timing miss a limit.
pub const JUST: Nanos = Nanos::micros(1);

#[derive(Clone, Debug, serde::Serialize)]
pub struct FaultInfo {
    pub name: &'static str,
    pub summary: String,
}

/// A list of faults: an enum in kebab case, whose doc comments are what `list --faults` says.
pub trait Faults: Copy {
    fn all() -> impl Iterator<Item = (Self, FaultInfo)>;
}

impl<F: Copy + IntoEnumIterator + EnumMessage + Into<&'static str>> Faults for F {
    fn all() -> impl Iterator<Item = (Self, FaultInfo)> {
        F::iter().map(|fault| {
            let summary = fault.get_documentation().unwrap_or_default().trim().replace('\n', " ");
            (fault, FaultInfo { name: fault.into(), summary })
        })
    }
}

/// A device's own fault, or one of a lower layer that it shares with other devices.
#[derive(Clone, Copy, Debug)]
pub enum Layered<Own, Lower> {
    Own(Own),
    Lower(Lower),
}

impl<Own, Lower> Layered<Own, Lower> {
    pub fn split(fault: Option<Self>) -> (Option<Own>, Option<Lower>) {
        match fault {
            Some(Self::Own(fault)) => (Some(fault), None),
            Some(Self::Lower(fault)) => (None, Some(fault)),
            None => (None, None),
        }
    }
}

impl<Own: Faults, Lower: Faults> Faults for Layered<Own, Lower> {
    fn all() -> impl Iterator<Item = (Self, FaultInfo)> {
        let own = Own::all().map(|(fault, info)| (Self::Own(fault), info));
        own.chain(Lower::all().map(|(fault, info)| (Self::Lower(fault), info)))
    }
}
