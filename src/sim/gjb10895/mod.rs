//! The two ends of a GJB 10895 link.

mod device;
mod receiver;
mod sender;

use std::marker::PhantomData;

pub const MODELS: &[&dyn super::Model] =
    &[&PhantomData::<fn() -> sender::Sender>, &PhantomData::<fn() -> receiver::Receiver>];
