//! Events and hints: what each accepts, and the refusal behind each condition of soundness.

mod advice;
mod constraints;
mod definitions;
mod habits;
mod hints;
mod libraries;
mod measures;
mod quantifiers;
mod rule_classes;
mod shells;
mod status;
mod terms;

use nqrs::{Engine, Status};
use pretty_assertions::assert_eq;

use crate::support::{accepted_by, refused_by};

/// Asserts that each form, after `prelude`, is rejected with a message that holds the text beside it.
#[track_caller]
fn rejects(prelude: &str, cases: &[(&str, &str)]) {
    for (form, reason) in cases {
        let (status, message) = refused_by(Engine::Rewrite, &format!("{prelude}\n{form}"));
        assert_eq!(status, Status::Rejected, "{form}: {message}");
        assert!(message.contains(reason), "{form}: expected {reason:?} in {message:?}");
    }
}

/// Asserts that the last event is well formed, and that it alone is not proved.
#[track_caller]
fn is_not_proved(events: &str) {
    let (status, message) = refused_by(Engine::Rewrite, events);
    assert!(matches!(status, Status::Failed | Status::Refuted), "{status}: {message}");
}

/// Asserts that the rewriter, whose heuristics are fixed, accepts every event.
#[track_caller]
fn admits(events: &str) -> nqrs::Report {
    accepted_by(Engine::Rewrite, events)
}
