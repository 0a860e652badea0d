//! Tests of slt812.
