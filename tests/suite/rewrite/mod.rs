//! The rewrite engine: Nqthm's heuristics, and the conditions that keep them sound.

mod arithmetic;
mod interpreter;
mod rules;
mod waterfall;

use nqrs::{Engine, Report, Status};

use crate::support::{accepted_by, refused_by};

#[track_caller]
fn proves(events: &str) -> Report {
    accepted_by(Engine::Rewrite, events)
}

/// The last event is a lemma that the engine does not prove. Gives the message.
#[track_caller]
fn misses(events: &str) -> String {
    let (status, message) = refused_by(Engine::Rewrite, events);
    assert!(matches!(status, Status::Failed | Status::Refuted), "{status:?}: {message}");
    message
}
