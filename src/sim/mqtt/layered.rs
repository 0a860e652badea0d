//! The faults of a device that is built on MQTT: its own, and those of its client that its suite can see.

use strum::{EnumMessage, IntoEnumIterator};

use super::fault::Fault;

/// What the rules for every packet catch, and the cases for connecting and resending, which all such suites include.
const SHARED: &[Fault] = &[
    Fault::PingBeforeConnect,
    Fault::OldProtocol,
    Fault::ReservedFlag,
    Fault::WillRetainAlone,
    Fault::CredentialsMissing,
    Fault::PasswordAlone,
    Fault::EmptyClientId,
    Fault::WrongFlags,
    Fault::PaddedLength,
    Fault::TopicNotUtf8,
    Fault::NulInClientId,
    Fault::ZeroPacketId,
    Fault::DupAtQos0,
    Fault::Qos3,
    Fault::WildcardInTopic,
    Fault::BadFilter,
    Fault::EmptySubscribe,
    Fault::BadRequestedQos,
    Fault::SendsPingresp,
    Fault::NoResend,
    Fault::ResendWithoutDup,
];

pub trait OwnFault: Copy + IntoEnumIterator + EnumMessage + Into<&'static str> {
    /// The client's faults that this device's suite catches beyond the shared ones.
    const FURTHER: &[Fault];
}

#[derive(Clone, Copy)]
pub enum Layered<F> {
    Own(F),
    Client(Fault),
}

impl<F> Layered<F> {
    /// The device's fault and its client's.
    pub fn split(fault: Option<Self>) -> (Option<F>, Option<Fault>) {
        match fault {
            Some(Self::Own(own)) => (Some(own), None),
            Some(Self::Client(client)) => (None, Some(client)),
            None => (None, None),
        }
    }
}

impl<F: OwnFault> IntoEnumIterator for Layered<F> {
    type Iterator = std::vec::IntoIter<Self>;

    fn iter() -> Self::Iterator {
        Vec::from_iter(F::iter().map(Self::Own).chain(SHARED.iter().chain(F::FURTHER).copied().map(Self::Client)))
            .into_iter()
    }
}

impl<F: OwnFault> EnumMessage for Layered<F> {
    fn get_message(&self) -> Option<&'static str> {
        None
    }

    fn get_detailed_message(&self) -> Option<&'static str> {
        None
    }

    fn get_documentation(&self) -> Option<&'static str> {
        match self {
            Self::Own(own) => own.get_documentation(),
            Self::Client(client) => client.get_documentation(),
        }
    }

    fn get_serializations(&self) -> &'static [&'static str] {
        &[]
    }
}

impl<F: OwnFault> From<Layered<F>> for &'static str {
    fn from(fault: Layered<F>) -> Self {
        match fault {
            Layered::Own(own) => own.into(),
            Layered::Client(client) => client.into(),
        }
    }
}
