//! Tests of gjb10895.
