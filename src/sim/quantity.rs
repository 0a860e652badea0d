//! A quantity that the rig can set, and that the device's reports must then follow.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Arguments, InvalidKey};
use crate::message::message;

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Quantity {
    /// What is measured.
    pub name: String,
    /// The values that the action `set-value` applies in turn. The last one stays.
    pub values: Vec<f64>,
    /// How far a reported value may be from the one that was applied.
    pub tolerance: f64,
}

impl Quantity {
    /// Refuses a name that is not known, and values that a device could meet without following them.
    pub fn validate_all(quantities: &[Self], is_known: impl Fn(&str) -> bool) -> Result<(), InvalidKey> {
        for Self { name, values, tolerance } in quantities {
            if !is_known(name) {
                return Err(("quantities", message!("`{name}` is no quantity that the protocol reports", name)));
            }
            let least = values.iter().copied().fold(f64::INFINITY, f64::min);
            let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            let is_sound = *tolerance >= 0.0 && values.iter().all(|value| value.is_finite());
            if !is_sound || most - least <= 2.0 * tolerance {
                let why = message!("`{name}` needs two values that are more than twice its tolerance apart", name);
                return Err(("quantities", why));
            }
        }
        Ok(())
    }

    /// The name and the value that the action `set-value` is given.
    pub fn applied_by(arguments: &Arguments) -> Option<(String, f64)> {
        Some((arguments.get("quantity")?.clone(), arguments.get("value")?.parse().ok()?))
    }
}
