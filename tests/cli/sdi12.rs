//! Tests of sdi12.
