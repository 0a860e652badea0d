//! From what was expected and what was seen to a verdict. No I/O, no clock, and no protocol by name.

mod auditor;
mod channel;
mod codecs;
mod fields;
mod finding;
mod framer;
mod links;
mod mask;
mod matcher;
mod names;
mod objects;
mod seen;
mod symptom;
mod timing;
pub mod words;

pub use auditor::{Auditor, Judged, check_codes};
pub use channel::Channel;
pub use codecs::{Codecs, Dialect};
pub use finding::Finding;
pub use framer::Framer;
pub use links::add_links;
pub use mask::{MASKED, Mask};
pub use matcher::Matcher;
pub use objects::{Edge, add_codec_functions, edge_of, seen_in, value_of};
pub use seen::Seen;
pub use symptom::{Symptom, slug};
pub use timing::{Stopwatch, length_of, window_of};
