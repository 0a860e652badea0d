//! What an exploration changes, as the suite's fragments `keep-parameter` and `keep-password` record it.

use serde_json::json;

use crate::engine::Keeping;
use crate::hex::Hex;
use crate::message::message;
use crate::protocol::{Fields, to_fields};

pub fn parameter(id: u8, held: &Hex) -> Keeping {
    Keeping {
        place: message!("parameter {id}H", id = format!("{id:02X}")),
        value: Some(json!(held)),
        read: Some("find-parameter".to_owned()),
        write: Some("put-parameter-back".to_owned()),
        with: to_fields(&json!({"id": format!("{id:02X}")})),
        is_secret: false,
    }
}

pub fn password() -> Keeping {
    Keeping {
        place: "the station's password".into(),
        value: Some(json!("password of the device file")),
        read: Some("find-password".to_owned()),
        write: Some("put-password-back".to_owned()),
        with: Fields::new(),
        is_secret: false,
    }
}
