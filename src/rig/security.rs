//! A link's `tls` and `dtls` keys.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::hex::Hex;

/// Each of `certificate`, `key` and `ca` is the path of a PEM file, from the rig file's folder, or PEM text itself.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Tls {
    /// Our certificate, followed by any intermediate ones. A link that listens needs it.
    pub certificate: Option<String>,
    /// Its private key.
    pub key: Option<String>,
    /// The authority of the other end's certificate. A link that dials needs it; one that listens then demands a
    /// client certificate.
    pub ca: Option<String>,
    /// The name in the server's certificate, on a link that dials. By default the URL's host.
    pub server_name: Option<String>,
}

/// DTLS 1.2 with a pre-shared key.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Dtls {
    /// The client's identity. A link that listens takes any if this is absent.
    pub identity: Option<String>,
    /// The key as text.
    pub key: Option<String>,
    /// The key in hex.
    pub key_hex: Option<Hex>,
    /// The cipher suites to offer. By default all.
    #[serde(default)]
    pub ciphers: Vec<Cipher>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
pub enum Cipher {
    /// The one that CoAP demands (RFC 7252, 9.1.3.1).
    #[serde(rename = "TLS_PSK_WITH_AES_128_CCM_8")]
    Ccm8 = 0xC0A8,
    #[serde(rename = "TLS_PSK_WITH_AES_128_CCM")]
    Ccm = 0xC0A4,
    #[serde(rename = "TLS_PSK_WITH_AES_128_GCM_SHA256")]
    Gcm = 0x00A8,
}

impl Tls {
    /// Whether one of its values is PEM text, and not a path.
    pub fn is_inline(value: &str) -> bool {
        value.contains("-----BEGIN")
    }

    /// What is missing for a link that dials, or listens.
    pub fn check(&self, dials: bool) -> Result<(), &'static str> {
        match (&self.certificate, &self.key, &self.ca) {
            (Some(_), None, _) | (None, Some(_), _) => Err("`certificate` and `key` go together"),
            (None, ..) if !dials => {
                Err("a link that listens needs `certificate` and `key`: `wirecheck test-ca` makes them")
            }
            (.., None) if dials => Err("a link that dials needs `ca`, to check the server's certificate"),
            _ => Ok(()),
        }
    }
}

impl Dtls {
    /// The numbers of the cipher suites to offer.
    pub fn offered(&self) -> impl Iterator<Item = u16> {
        let all: &[Cipher] = &[Cipher::Ccm8, Cipher::Ccm, Cipher::Gcm];
        if self.ciphers.is_empty() { all } else { &self.ciphers }.iter().map(|cipher| *cipher as u16)
    }

    /// The key's bytes, or what is missing for a link that dials, or listens.
    pub fn check(&self, dials: bool) -> Result<&[u8], &'static str> {
        let key = match (&self.key, &self.key_hex) {
            (Some(text), None) => text.as_bytes(),
            (None, Some(bytes)) => &bytes.0,
            _ => return Err("`dtls` takes either `key` or `key_hex`"),
        };
        match key.len() {
            _ if dials && self.identity.is_none() => Err("a link that dials needs `identity`"),
            1..=512 => Ok(key),
            _ => Err("a pre-shared key has 1 to 512 bytes"),
        }
    }
}
