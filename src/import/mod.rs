//! Other input languages, translated to events.

pub mod tip;
