//! What every protocol provides.

use std::sync::Arc;

use serde_json::Value;

use super::{Decoded, FieldNames, Fields, Reading};
use crate::message::{Argument, Message, message};
use crate::yaml::FileError;

/// One of the two ends of a protocol. Each protocol has its own names for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The end that speaks first: a master, recorder, station, client, terminal or sender.
    Client,
    Server,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Client, Self::Server];

    /// Its place in [`Self::BOTH`].
    pub fn index(self) -> usize {
        usize::from(self == Self::Server)
    }

    pub fn other(self) -> Self {
        match self {
            Self::Client => Self::Server,
            Self::Server => Self::Client,
        }
    }
}

/// What is known of a frame besides its bytes.
#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    pub from: Side,
    /// The last frame from the other side, for answers that cannot be read without their question.
    pub asked: Option<&'a [u8]>,
}

impl From<Side> for Context<'_> {
    fn from(from: Side) -> Self {
        Self { from, asked: None }
    }
}

/// What the start of a stream holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scan {
    /// More bytes are needed. If none come, the silence ends the frame, and `decode` says what is wrong with it.
    NotYet,
    /// A frame of this many bytes (at least one), sound or damaged.
    Frame(usize),
    /// This many bytes (at least one) that belong to no frame.
    Stray(usize),
    /// The stream cannot be followed any further, for this reason: a length past the limit, for one.
    Lost(Message),
}

/// Why bytes are no frame, or fields make none.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct CodecError(pub Message);

impl CodecError {
    pub fn new(reason: impl Into<Message>) -> Self {
        Self(reason.into())
    }

    /// What is wrong with the value that was given for one of a protocol's fields.
    pub(super) fn of_field(name: &str, why: impl Argument) -> Self {
        Self(message!("{field}: {why}", field = Message::term(name.to_owned()), why))
    }
}

impl From<FileError> for CodecError {
    fn from(error: FileError) -> Self {
        Self(error.into())
    }
}

impl From<CodecError> for Message {
    fn from(error: CodecError) -> Self {
        error.0
    }
}

impl Argument for CodecError {
    fn to_message(&self) -> Message {
        self.0.clone()
    }
}

/// A protocol's framing and fields.
pub trait Codec: Send + Sync {
    /// Looks at the start of a stream that is not empty. It is called again as each piece arrives.
    fn scan(&self, bytes: &[u8], context: Context<'_>) -> Scan;

    /// Reads exactly one frame. What is wrong with a frame that can still be read goes into its problems.
    fn decode(&self, bytes: &[u8], context: Context<'_>) -> Result<Decoded, CodecError>;

    /// Reads exactly one frame, if that is undamaged.
    fn decode_sound(&self, bytes: &[u8], context: Context<'_>) -> Option<Decoded> {
        self.decode(bytes, context).ok().filter(|decoded| decoded.damage().is_none())
    }

    /// The same protocol under each choice that a device file has about its bytes. They may include this one.
    fn readings(&self) -> Vec<Reading> {
        Vec::new()
    }

    /// The inverse of `decode`. Lengths and checksums are computed, and ignored if given; a map under the key
    /// `force` holds any that are to be sent wrong on purpose.
    fn encode(&self, fields: &Fields, context: Context<'_>) -> Result<Vec<u8>, CodecError>;

    /// The frame with a wrong checksum and nothing else wrong, if it has one.
    fn with_bad_checksum(&self, _frame: &[u8], _context: Context<'_>) -> Option<Vec<u8>> {
        None
    }

    /// The code of every problem that `decode` can find, so that a rule with a misspelt one does not pass.
    fn problem_codes(&self) -> &[&str];

    /// The name of every field that `decode` can give, so that a pattern with a misspelt one does not pass.
    fn field_names(&self) -> &FieldNames;

    /// The names of the fields, at any depth, that hold bytes as hex. Suites may spell those in any way.
    fn byte_fields(&self) -> &[&str] {
        &[]
    }

    /// The names of the spans that hold a password or a key. Reports mask their bytes.
    fn secret_fields(&self) -> &[&str] {
        &[]
    }

    /// Whether a field has the value that a pattern wants, if the field has several ways to spell one.
    fn is_same(&self, _field: &str, _wanted: &Value, _found: &Value) -> Option<Result<bool, FileError>> {
        None
    }

    /// Whether this text in this field is a name of ours for what the device sent, and so may be translated.
    fn is_name(&self, _field: &str, _text: &str) -> bool {
        false
    }

    /// What the standard calls this value of a field, where that says more than the value: `03 (illegal data value)`.
    fn term(&self, _field: &str, _value: &Value) -> Option<Message> {
        None
    }

    /// What kind of frame has these fields, for a failure: `exception 03 (illegal data value)`. They may be those of
    /// a pattern, which leaves some out, and has `null` for one that must be absent.
    fn summary(&self, _fields: &Fields, _from: Side) -> Option<Message> {
        None
    }

    /// Whether people read these frames as text.
    fn is_text(&self) -> bool {
        false
    }

    /// Whether the next frame travels as eight data bits, on a line that otherwise has seven and parity.
    fn is_eight_bit(&self, _context: Context<'_>) -> bool {
        false
    }

    /// Whether this side signals with breaks, so that a NUL from it on a pseudo-terminal is one.
    fn sends_breaks(&self, _from: Side) -> bool {
        false
    }

    /// A calculation that suites call as `protocol.NAME(arguments)`, or `None` if there is none of this name.
    fn calculate(&self, _name: &str, _arguments: &[Value]) -> Option<Result<Value, CodecError>> {
        None
    }

    /// Whether frames have a shape of their own. If not, what a step expects says where one ends.
    fn is_framed(&self) -> bool {
        true
    }
}

/// Makes a codec from the keys of a device file, of which it takes the readings that concern it.
pub type Constructor = &'static (dyn Fn(&Fields) -> Result<Arc<dyn Codec>, CodecError> + Send + Sync);

/// An entry of the registry.
pub struct Protocol {
    pub name: &'static str,
    /// The protocol's names for [`Side::Client`] and [`Side::Server`].
    pub roles: [&'static str; 2],
    pub codec: Constructor,
}

impl Protocol {
    pub fn role(&self, side: Side) -> &'static str {
        self.roles[side.index()]
    }

    pub fn side(&self, role: &str) -> Result<Side, FileError> {
        let found = Side::BOTH.into_iter().find(|side| self.role(*side).eq_ignore_ascii_case(role));
        found.ok_or_else(|| FileError::unknown(message!("role of {protocol}", protocol = self.name), role, self.roles))
    }
}
