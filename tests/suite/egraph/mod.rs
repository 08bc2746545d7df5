//! The e-graph engine, and the scripts about the small machine.

mod control;
mod machine;
mod pitfalls;
mod reasoning;
mod scale;

use nqrs::{Engine, Report};

use crate::support::{accepted_by, refused_by};

#[track_caller]
fn proves(events: &str) -> Report {
    accepted_by(Engine::Egraph, events)
}

/// A lemma that must fall to saturation alone.
fn lemma(formula: &str, hints: &str) -> String {
    format!("(prove-lemma goal () {formula} ((do-not-induct t) {hints}))")
}

#[track_caller]
fn saturates(theory: &str, formula: &str) -> Report {
    proves(&format!("{theory} {}", lemma(formula, "")))
}

#[track_caller]
fn does_not_saturate(theory: &str, formula: &str) {
    refuses(&format!("{theory} {}", lemma(formula, "")));
}

/// The last event is well formed, but is not proved.
#[track_caller]
fn refuses(events: &str) {
    let (status, message) = refused_by(Engine::Egraph, events);
    assert!(status != nqrs::Status::Rejected && !message.contains("internal error"), "{message}");
}
