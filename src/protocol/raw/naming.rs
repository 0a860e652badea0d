//! A declared frame as a protocol with a name, and those that are compiled in.

use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use super::{Declared, FrameSpec, NAME, PROTOCOLS};
use crate::built_in;
use crate::protocol::{self, Codec, Protocol, intern};
use crate::yaml::{self, FileError, Node, Source};

/// The file of a built-in folder of suites that declares its protocol.
pub const FILE_NAME: &str = "protocol.yaml";

/// A protocol that a file declares.
#[derive(Clone)]
pub struct Declaration {
    pub protocol: &'static Protocol,
    pub codec: Arc<dyn Codec>,
}

impl std::fmt::Debug for Declaration {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.protocol.name)
    }
}

impl FrameSpec {
    pub(super) fn role_names(&self) -> Result<[&'static str; 2], FileError> {
        let Some(roles) = &self.roles else { return Ok(PROTOCOLS[0].roles) };
        match roles.as_slice() {
            [first, second] if !first.eq_ignore_ascii_case(second) => Ok([intern(first), intern(second)]),
            _ => Err(roles.error("`roles` takes two names: the end that speaks first, and the other")),
        }
    }
}

/// Protocols last as long as the program, so each pair of a name and roles is kept, once. Its own codec is that of
/// plain bytes, since the next file may declare other parts.
fn interned_protocol(name: &str, roles: [&'static str; 2]) -> &'static Protocol {
    static KEPT: Mutex<Vec<&'static Protocol>> = Mutex::new(Vec::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.iter().copied().find(|known| known.name == name && known.roles == roles).unwrap_or_else(|| {
        let protocol = &*Box::leak(Box::new(Protocol { name: intern(name), roles, ..PROTOCOLS[0] }));
        kept.push(protocol);
        protocol
    })
}

impl Declaration {
    /// From the keys `protocol` and `frame` of a file. A frame beside a protocol in Rust is that of `raw`.
    pub fn new(name: Option<&str>, spec: &FrameSpec) -> Result<Self, FileError> {
        let is_own = |name: &&str| !protocol::is_in_rust(name);
        let protocol = interned_protocol(name.filter(is_own).unwrap_or(NAME), spec.role_names()?);
        Ok(Self { protocol, codec: Arc::new(Declared::new(spec)?) })
    }
}

fn compiled_in(path: &str, text: &str) -> Result<Protocol, FileError> {
    let top = yaml::parse(&Source::new(format!("suites/{path}"), text))?;
    let spec = yaml::from_node(top.get("frame").unwrap_or(&top))?;
    let Declaration { protocol, codec } = Declaration::new(top.get("protocol").and_then(Node::as_text), &spec)?;
    Ok(Protocol { codec: Box::leak(Box::new(move |_: &_| Ok(codec.clone()))), ..*protocol })
}

/// They are read when one is first asked for. The tests load each as a file, which shows any mistake.
pub fn built_in_protocols() -> &'static [Protocol] {
    static ALL: LazyLock<Vec<Protocol>> = LazyLock::new(|| {
        let files = built_in::files().into_iter().filter(|file| file.path().ends_with(FILE_NAME));
        files.filter_map(|file| compiled_in(file.path().to_str()?, file.contents_utf8()?).ok()).collect()
    });
    &ALL
}
