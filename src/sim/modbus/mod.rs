//! Modbus slaves and masters in each framing, and the Qingzhi meter.

use std::marker::PhantomData;

mod master;
mod receiver;
mod sender;
pub mod slave;
mod variant;

pub use variant::{Ascii, Kind, Qingzhi, Rtu, Tcp, Variant};

use self::master::Master;
use self::slave::SlaveOf;

pub const MODELS: &[&dyn super::Model] = &[
    &PhantomData::<fn() -> SlaveOf<Rtu>>,
    &PhantomData::<fn() -> SlaveOf<Ascii>>,
    &PhantomData::<fn() -> SlaveOf<Tcp>>,
    &PhantomData::<fn() -> SlaveOf<Qingzhi>>,
    &PhantomData::<fn() -> Master<Rtu>>,
    &PhantomData::<fn() -> Master<Ascii>>,
    &PhantomData::<fn() -> Master<Tcp>>,
];
