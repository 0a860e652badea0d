//! Writing files so that none is lost: where a path leads, who holds it, and replacing it whole.

mod lock;
mod path;
mod replace;

pub use lock::Lock;
pub use path::{is_same_file, is_stream, resolve};
pub use replace::{create_new, remove, replace, rewrite};
