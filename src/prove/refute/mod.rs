//! Counterexamples, and sample values for testing conjectures.
//!
//! Everything here guesses, except for one step: values are reported only after the evaluator has
//! reduced the original statement to `f` with them. The search is seeded and counts its steps.

mod generate;
mod hunt;
mod infer;
mod narrow;
mod oracle;
mod sampler;
mod shrink;
mod space;

use std::fmt;

pub use generate::Typing;
pub use sampler::Sampler;
pub use space::Space;

use super::Budget;
use crate::logic::{Clause, Func, Term};
use crate::world::View;

#[derive(Clone)]
pub struct Counterexample {
    /// The statement evaluates to `f` with these values for its variables.
    pub bindings: Vec<(Term, Term)>,
    /// Empty unless only ill-typed values were found to refute it. With all of these assumed,
    /// testing found no counterexample.
    pub expectations: Vec<Expectation>,
}

/// What a statement seems to take for granted about a variable.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Expectation {
    Hypothesis(Term),
    /// It ends in `nil`, and its elements satisfy the recognizer. Ground zero cannot say this.
    ProperList {
        var: Term,
        elements: Option<Func>,
    },
}

/// Reads as the end of "assume …".
impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expectation::Hypothesis(hypothesis) => write!(f, "{hypothesis}"),
            Expectation::ProperList { var, elements } => {
                write!(f, "that {var} is a list that ends in nil")?;
                elements.iter().try_for_each(|test| write!(f, " and whose elements satisfy {test}"))
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Effort {
    /// Cheap enough to run before a search that may still succeed.
    Quick,
    /// For a statement that has not been proved.
    Thorough,
}

impl Effort {
    fn steps(self) -> u64 {
        match self {
            Effort::Quick => 250_000,
            Effort::Thorough => 8_000_000,
        }
    }
}

/// Looks for values that make `goal` false. `stuck` holds the goals where a proof of it stopped.
pub fn counterexample(
    view: &View,
    goal: Term,
    stuck: &[Clause],
    effort: Effort,
    budget: &mut Budget,
) -> Option<Counterexample> {
    hunt::Hunt::new(view, goal, stuck).run(effort, budget)
}
