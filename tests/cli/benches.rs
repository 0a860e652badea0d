//! Tests of benches.
