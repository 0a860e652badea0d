//! The kinds of Modbus device that share one simulator, and which faults each can have.

use std::marker::PhantomData;

use strum::{EnumMessage, IntoEnumIterator};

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

/// A list of faults, of which each kind of device can have some.
pub trait Faults: Copy + IntoEnumIterator + EnumMessage + Into<&'static str> {
    fn concerns(self, kind: Kind) -> bool;
}

/// One of the faults that concern the variant `V`.
#[derive(Clone, Copy)]
pub struct FaultOf<F, V>(pub F, PhantomData<V>);

impl<F: Faults, V: Variant> IntoEnumIterator for FaultOf<F, V> {
    type Iterator = std::vec::IntoIter<Self>;

    fn iter() -> Self::Iterator {
        let own = F::iter().filter(|fault| fault.concerns(V::KIND));
        own.map(|fault| Self(fault, PhantomData)).collect::<Vec<_>>().into_iter()
    }
}

impl<F: Faults, V> EnumMessage for FaultOf<F, V> {
    fn get_message(&self) -> Option<&'static str> {
        self.0.get_message()
    }

    fn get_detailed_message(&self) -> Option<&'static str> {
        self.0.get_detailed_message()
    }

    fn get_documentation(&self) -> Option<&'static str> {
        self.0.get_documentation()
    }

    fn get_serializations(&self) -> &'static [&'static str] {
        self.0.get_serializations()
    }
}

impl<F: Faults, V> From<FaultOf<F, V>> for &'static str {
    fn from(fault: FaultOf<F, V>) -> Self {
        fault.0.into()
    }
}
