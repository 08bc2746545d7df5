//! Proving obligations against a snapshot of a world.

mod budget;
pub mod certificate;
pub mod diagnose;
pub mod egraph;
pub mod induction;
mod obligation;
mod outcome;
pub mod refute;
pub mod search;
mod trace;
pub mod transform;

pub use budget::{Budget, Interrupt, Stop};
pub use obligation::{Engine, EngineChoice, Goal, Hints, Obligation, Options};
pub use outcome::{Attempt, Failure, Lemma, Outcome, Proved};
pub use trace::{Detail, Fact, Inference, RuleStats, Step, Subgoal, Trace, TraceMark, Uses};

/// Looks for a proof with the engines that `options` allows.
pub fn prove(_obligation: &Obligation, _options: &Options) -> Attempt {
    unimplemented!("the engines are not connected yet")
}
