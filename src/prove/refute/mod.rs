//! Counterexamples, and sample values for testing conjectures.
//!
//! Everything here guesses, except for one step: values are reported only after the evaluator has
//! reduced the original statement to `f` with them. The search is seeded and counts its steps.

mod expectation;
mod generate;
mod hunt;
mod infer;
mod narrow;
mod oracle;
mod sampler;
mod shrink;
mod space;

pub use expectation::Expectation;
pub use generate::Typing;
pub use sampler::Sampler;
pub use space::Space;

use super::Budget;
use crate::logic::{Clause, Term};
use crate::world::View;

#[derive(Clone)]
pub struct Counterexample {
    /// The statement evaluates to `f` with these values for its variables.
    pub bindings: Vec<(Term, Term)>,
    /// Empty unless only ill-typed values were found to refute it. With all of these assumed,
    /// testing found no counterexample.
    pub expectations: Vec<Expectation>,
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
    let (mut hunt, steps) = (hunt::Hunt::new(view, goal, stuck), effort.steps());
    let values = hunt.run(steps, budget)?;
    let expectations = budget.limited(steps / 8, |budget| hunt.expectations(&values, budget));
    let bindings = hunt.space.vars().iter().copied().zip(values).collect();
    Some(Counterexample { bindings, expectations })
}
