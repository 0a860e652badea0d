//! The keys that the device files of all MQTT clients share.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};

use crate::message::{Message, message};
use crate::sim::device_file;
use crate::time::{Nanos, Span};
use crate::yaml::FileError;

/// Declares the device file of an MQTT client: these keys, and the ones that `mqtt/client` reads.
macro_rules! client_device {
    ($(#[$about:meta])* $name:ident { $($own:tt)* }) => {
        $crate::sim::device_file! {
            $(#[$about])*
            $name {
                $($own)*
                /// The keep-alive that it announces. If absent, any is accepted; the announced one is what binds.
                keep_alive: Option<$crate::sim::mqtt::KeepAlive> = None,
                /// How much later than its keep-alive a packet may arrive. MQTT allows nothing for timers and networks.
                timer_tolerance: $crate::time::Span = $crate::time::Span::millis(200),
                /// The longest that it takes to answer a packet, or to close on a bad one.
                response_timeout: $crate::time::Span = $crate::time::Span::seconds(3),
                /// The longest that it takes to connect again after losing its connection.
                connect_timeout: $crate::time::Span = $crate::time::Span::seconds(10),
                /// The longest time between the messages that it publishes unasked.
                report_interval: $crate::time::Span = $crate::time::Span::seconds(60),
                /// The time within which it closes a connection whose CONNECT or PINGREQ has no answer, if it does.
                give_up_after: Option<$crate::time::Span> = None,
                /// The longest keep-alive that is worth waiting for.
                longest_wait: $crate::time::Span = $crate::time::Span::seconds(300),
                /// How the simulator behaves where MQTT leaves a choice.
                simulation: $crate::sim::mqtt::Simulation = Default::default(),
            }
        }

        impl $name {
            /// A session with this device's timers and choices.
            pub(super) fn session(&self) -> $crate::sim::mqtt::Session {
                $crate::sim::mqtt::Session::new(self.keep_alive, self.give_up_after, self.simulation.clone())
            }
        }
    };
}

pub(crate) use client_device;

/// Whole seconds, as CONNECT carries them: `60s`, `1min`, or just `60`.
#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
#[serde(into = "Span")]
#[schemars(try_from = "String", extend("type" = ["string", "integer"]))]
pub struct KeepAlive(pub u16);

impl<'de> Deserialize<'de> for KeepAlive {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(String::deserialize(deserializer)?).map_err(|why| FileError::new(why).relay())
    }
}

impl TryFrom<String> for KeepAlive {
    type Error = Message;

    fn try_from(text: String) -> Result<Self, Message> {
        let length = text.parse().map_or_else(|_| text.parse::<Span>(), |seconds| Ok(Span::seconds(seconds)))?.on(None);
        let seconds = length.map(Nanos::as_seconds).filter(|seconds| seconds.fract() == 0.0);
        let seconds = seconds.and_then(|seconds| u16::try_from(seconds as i64).ok());
        seconds.map(Self).ok_or_else(|| message!("`{text}` is no keep-alive: it is 0 to 65535 whole seconds", text))
    }
}

impl From<KeepAlive> for Span {
    fn from(keep_alive: KeepAlive) -> Self {
        Self::seconds(keep_alive.0.into())
    }
}

device_file! {
    /// The choices of a simulated client.
    #[schemars(rename = "MqttSimulation")]
    Simulation {
        /// It asks for a clean session.
        clean_session: bool = false,
        /// It disconnects as soon as its messages are delivered, and subscribes to nothing.
        one_shot: bool = false,
        /// It sends its packets without waiting for CONNACK.
        eager: bool = false,
        /// How long after its keep-alive has run out it sends PINGREQ.
        ping_delay: Span = Span::millis(0),
    }
}
