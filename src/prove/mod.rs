//! Proving obligations against a snapshot of a world.

mod attempt;
mod budget;
pub mod certificate;
mod crash;
pub mod diagnose;
mod discover;
pub mod egraph;
pub mod induction;
pub mod interpreter;
mod needless;
mod obligation;
mod outcome;
pub mod refute;
mod rewrite;
pub mod search;
mod trace;
pub mod transform;
mod waterfall;

pub use attempt::{prove, prove_within};
pub use budget::{Budget, Interrupt, Stop};
pub use crash::{Crash, contained};
pub use needless::needless_parts;
pub use obligation::{Engine, EngineChoice, Goal, Hints, Obligation, Options};
pub use outcome::{Attempt, Failure, Lemma, Outcome, Proved};
pub use rewrite::linear_addends;
pub use trace::{Detail, Fact, Inference, RuleStats, Step, Subgoal, Trace, TraceMark, Uses};
