//! An SDI-12 sensor and an SDI-12 data recorder.

pub mod recorder;
pub mod sensor;

use std::marker::PhantomData;

use crate::time::{Character, Format, Nanos, Parity, Span};
use crate::transcript::{Burst, Symbol};

pub const MODELS: &[&dyn super::Model] =
    &[&PhantomData::<fn() -> sensor::Sensor>, &PhantomData::<fn() -> recorder::Recorder>];

/// 4.1: 1200 baud, 7E1.
const CHARACTER: Character =
    Character { baud: 1200, format: Format { data_bits: 7, parity: Parity::Even, stop_bits: 1 } };

const fn micros(count: i64) -> Span {
    Span::Fixed(Nanos::micros(count))
}

fn length(span: Span) -> Nanos {
    span.on(Some(CHARACTER)).unwrap_or_default()
}

/// The burst with this much marking between its characters.
fn spread(burst: Burst, gap: Span) -> Burst {
    if length(gap) == Nanos::ZERO {
        return burst;
    }
    Burst(burst.0.into_iter().flat_map(|symbol| [Symbol::Pause(length(gap)), symbol]).skip(1).collect())
}
