//! All that the saboteur knows of a link's frames: what any codec offers, and the fields that name a kind.

use std::sync::Arc;

use serde_json::Value;

use super::edit::{Change, Edit, Path, Spelling};
use super::reasons::Reasons;
use crate::hex;
use crate::judge::{Channel, Codecs};
use crate::protocol::{Codec, Context, Fields};
use crate::results::Direction;
use crate::yaml::{self, FileError};

/// A field that may hold a frame of another protocol.
struct Inner {
    field: String,
    codec: Arc<dyn Codec>,
}

pub struct Lens {
    pub channel: Arc<Channel>,
    kinds: Vec<String>,
    inners: Vec<Inner>,
}

/// A sound frame from the device.
#[derive(Clone)]
pub struct Answer {
    pub bytes: Vec<u8>,
    pub asked: Option<Vec<u8>>,
    /// A frame inside it stands here as a map of its own fields.
    pub fields: Value,
    pub kind: String,
    /// Which of the lens's inner protocols that frame is of.
    inner: Option<usize>,
}

impl Lens {
    pub fn new(channel: &Arc<Channel>, codecs: &Codecs, reasons: &Reasons) -> Result<Self, FileError> {
        let mut inners = Vec::new();
        for inside in reasons.insides().filter(|inside| inside.of == channel.dialect.protocol.name) {
            let dialect = codecs.dialect(&inside.protocol, None, channel.dialect.device);
            let codec = dialect.map_err(|error| error.at(inside.protocol.place.as_ref()))?.codec;
            inners.push(Inner { field: inside.field.clone(), codec });
        }
        Ok(Self { channel: channel.clone(), kinds: reasons.kinds(channel.dialect.protocol.name), inners })
    }

    pub fn codec(&self) -> &dyn Codec {
        &*self.channel.dialect.codec
    }

    pub fn context<'a>(&self, asked: Option<&'a [u8]>) -> Context<'a> {
        self.channel.context(Direction::Received, asked)
    }

    pub fn read(&self, bytes: &[u8], asked: Option<&[u8]>) -> Option<Answer> {
        let mut fields = self.codec().decode_sound(bytes, self.context(asked))?.fields;
        let inner = self.unfold(&mut fields);
        let fields = Value::Object(fields);
        let kind = self.kind_of(&fields);
        Some(Answer { bytes: bytes.to_vec(), asked: asked.map(<[u8]>::to_vec), fields, kind, inner })
    }

    /// Puts the fields of a frame inside this one in the place of its bytes.
    fn unfold(&self, fields: &mut Fields) -> Option<usize> {
        self.inners.iter().position(|inner| {
            let bytes = fields.get(&inner.field).and_then(Value::as_str).and_then(|text| hex::parse(text).ok());
            let decoded = bytes.and_then(|bytes| inner.codec.decode_sound(&bytes, self.context(None)));
            decoded.and_then(|decoded| fields.insert(inner.field.clone(), decoded.fields.into())).is_some()
        })
    }

    /// The kind of a frame that a result lists.
    pub fn kind_of_reported(&self, fields: &Fields) -> String {
        let mut fields = fields.clone();
        self.unfold(&mut fields);
        self.kind_of(&fields.into())
    }

    fn kind_of(&self, fields: &Value) -> String {
        let mut kind = self.channel.dialect.protocol.name.to_owned();
        for name in &self.kinds {
            match name.split('.').try_fold(fields, |value, key| value.get(key)) {
                None | Some(Value::Null) => {}
                Some(Value::Array(_) | Value::Object(_)) => kind += &format!(" {name}"),
                Some(value) => kind += &format!(" {name}={}", yaml::spelling(value)),
            }
        }
        kind
    }

    pub fn spelling(&self, answer: &Answer, path: &Path) -> Spelling {
        let inner = answer.inner.map(|index| &self.inners[index]).filter(|inner| path.root() == Some(&inner.field));
        let codec = inner.map_or(self.codec(), |inner| &*inner.codec);
        if path.leaf().is_some_and(|leaf| codec.byte_fields().contains(&leaf)) { Spelling::Hex } else { Spelling::Text }
    }

    fn write(&self, answer: &Answer, fields: Value) -> Option<Vec<u8>> {
        let Value::Object(mut fields) = fields else { return None };
        if let Some(Inner { field, codec }) = answer.inner.map(|index| &self.inners[index])
            && let Some(Value::Object(inside)) = fields.get(field)
        {
            let bytes = codec.encode(inside, self.context(None)).ok()?;
            fields.insert(field.clone(), hex::compact(&bytes).into());
        }
        self.codec().encode(&fields, self.context(answer.asked.as_deref())).ok()
    }

    fn makes(&self, fields: &Value, answer: &Answer) -> bool {
        self.write(answer, fields.clone()).as_ref() == Some(&answer.bytes)
    }

    /// The frame after an edit, with its lengths and checksums right, if that makes another frame.
    pub fn edited(&self, answer: &Answer, edit: &Edit) -> Option<Vec<u8>> {
        let written = self.write(answer, edit.applied_to(&answer.fields)?).or_else(|| {
            // A field that only spells out this one may now disagree with it.
            let mut needed = answer.fields.clone();
            for removal in edit.removals_beside(&answer.fields) {
                needed = removal.applied_to(&needed).filter(|fewer| self.makes(fewer, answer)).unwrap_or(needed);
            }
            self.write(answer, edit.applied_to(&needed)?)
        });
        // Where the fields do not give the frame back, more than the edit would change.
        written.filter(|bytes| *bytes != answer.bytes && !bytes.is_empty() && self.makes(&answer.fields, answer))
    }

    /// The same, with an earlier value in one of its fields.
    pub fn with_value(&self, answer: &Answer, path: &Path, earlier: &Value) -> Option<Vec<u8>> {
        let change = Change::Stale(earlier.clone());
        self.edited(answer, &Edit { path: path.clone(), change, spelling: self.spelling(answer, path) })
    }

    /// The sound frame that one of ours would be without its damage, if it has any and can be read.
    pub fn mended(&self, bytes: &[u8], has_flaw: bool, asked: Option<&[u8]>) -> Option<Vec<u8>> {
        let context = self.channel.context(Direction::Sent, asked);
        let decoded = self.codec().decode(bytes, context).ok()?;
        if decoded.damage().is_none() {
            return has_flaw.then(|| bytes.to_vec());
        }
        let sound = self.codec().encode(&decoded.fields, context).ok()?;
        self.codec().decode_sound(&sound, context).map(|_| sound)
    }
}
