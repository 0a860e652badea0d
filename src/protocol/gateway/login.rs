//! How a gateway proves itself to its platform.

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::hex;

/// The login password of table 4-17. The hour, as `YYYYMMDDHH`, is the key.
pub fn password(secret: &str, hour: &str) -> String {
    let mac = Hmac::<Sha256>::new_from_slice(hour.as_bytes()).expect("HMAC takes a key of any length");
    hex::compact(&mac.chain_update(secret).finalize().into_bytes()).to_lowercase()
}
