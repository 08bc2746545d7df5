//! Other input languages, translated to events.

pub mod simp;
pub mod tip;
