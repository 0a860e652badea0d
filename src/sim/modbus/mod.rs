//! Modbus slaves and masters in each framing, and the Qingzhi meter.

use std::marker::PhantomData;

mod master;
mod receiver;
mod sender;
pub mod slave;
mod variant;

use self::master::Master;
use self::slave::SlaveOf;
use self::variant::{Ascii, Qingzhi, Rtu, Tcp};

pub const MODELS: &[&dyn super::Model] = &[
    &PhantomData::<fn() -> SlaveOf<Rtu>>,
    &PhantomData::<fn() -> SlaveOf<Ascii>>,
    &PhantomData::<fn() -> SlaveOf<Tcp>>,
    &PhantomData::<fn() -> SlaveOf<Qingzhi>>,
    &PhantomData::<fn() -> Master<Rtu>>,
    &PhantomData::<fn() -> Master<Ascii>>,
    &PhantomData::<fn() -> Master<Tcp>>,
];
