//! Tests of farm.
