//! The sessions that are kept in Rust, since a suite's own entries would be too many and too slow.

mod sdi12;

use std::sync::Arc;

use crate::judge::Tracker;
use crate::suite::BuiltInSession;
use crate::template::Scope;

/// It as it is before any traffic.
pub fn new(session: BuiltInSession, scope: &Scope) -> Arc<dyn Tracker> {
    match session {
        BuiltInSession::Sdi12 => Arc::new(sdi12::Line::new(scope)),
    }
}
