//! Next steps for a lemma that was not proved.
//!
//! A step is offered only after the proof has been run again with it. All those runs draw on one
//! budget, so advice comes quickly or not at all, and a proof that succeeds never gets here.

mod advice;
mod hypotheses;
mod lemmas;
mod switches;
mod trials;

pub use advice::Advice;
pub use lemmas::AddRule;

use super::{Failure, Goal, Obligation, Options};
use trials::{Case, Trials};

/// The most helpful first. The outcome depends on nothing but the arguments, unless the options
/// set a time limit.
pub fn advise(
    obligation: &Obligation,
    failure: &Failure,
    options: &Options,
    add_rule: AddRule,
) -> Vec<Advice> {
    let Goal::Theorem(formula) = obligation.goal else { return Vec::new() };
    let case = Case { obligation, formula, failure };
    let trials = &mut Trials::new(options);
    // A hint that finishes the proof leaves nothing to explain.
    if let Some(advice) = switches::find(&case, trials) {
        return vec![advice];
    }
    let mut advice = hypotheses::unmet(&case, trials);
    advice.extend(lemmas::find(&case, trials, add_rule));
    advice
}
