//! The codecs against the standard, against frames from elsewhere, and against any input.

mod frames;
mod printed;
mod properties;
mod public;
mod series;
