//! The kinds of Modbus device that share one simulator.

use crate::protocol::modbus::Framing;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rtu,
    Ascii,
    Tcp,
    Qingzhi,
}

impl Kind {
    pub const fn framing(self) -> Framing {
        match self {
            Self::Rtu | Self::Qingzhi => Framing::Rtu,
            Self::Ascii => Framing::Ascii,
            Self::Tcp => Framing::Tcp,
        }
    }
}

/// A [`Kind`] as a type, since the registry holds types.
pub trait Variant: Copy + 'static {
    const KIND: Kind;
}

macro_rules! variants {
    ($($name:ident)*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Variant for $name {
            const KIND: Kind = Kind::$name;
        }
    )*};
}

variants!(Rtu Ascii Tcp Qingzhi);
