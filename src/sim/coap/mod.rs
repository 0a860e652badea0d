//! An SL/T 812.1 station that reports over CoAP.

mod endpoint;
mod fault;
mod station;

use std::marker::PhantomData;

pub const MODELS: &[&dyn super::Model] = &[&PhantomData::<fn() -> station::Station>];
