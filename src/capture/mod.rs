//! Logic-analyser and network captures, read as events.
