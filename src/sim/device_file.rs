//! What the device files of all kinds have in common.

use crate::time::{Nanos, Span};

/// Declares a device file with each key's default beside it.
macro_rules! device_file {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $key:ident: $type:ty = $default:expr,)* }) => {
        #[derive(Clone, Debug, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        $(#[$about])*
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $($(#[$doc])* pub $key: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($key: $default,)* }
            }
        }
    };
}

pub(crate) use device_file;

/// The length of a duration that needs no baud rate. One in `bit` or `char` has none.
pub fn fixed(span: Span) -> Nanos {
    span.on(None).unwrap_or_default()
}
