//! Next steps for a lemma that was not proved.
//!
//! A step is offered only after the proof has been run again with it. All those runs draw on one
//! budget, so advice comes quickly or not at all, and a proof that succeeds never gets here.

mod hypotheses;
mod lemmas;
mod switches;
mod trials;

use std::fmt;

use super::{Failure, Goal, Lemma, Obligation, Options};
use crate::logic::{Name, Term, print};
use crate::world::World;
use trials::Trials;

/// Gives the world in which a formula is a rewrite lemma, if it can be one.
pub type AddRule = fn(&World, Name, Term) -> Option<World>;

#[derive(Clone)]
pub enum Advice {
    /// The proof succeeds with these names enabled, and needs each of them.
    Enable(Vec<Name>),
    /// The proof succeeds with this name disabled.
    Disable(Name),
    /// The rule matches `term` in a stuck goal, but this instance of a hypothesis was not shown.
    UnmetHypothesis { rule: Name, term: Term, hypothesis: Term },
    /// The rule matches `term` in a stuck goal, but nothing there gives a value to `var`.
    FreeVariable { rule: Name, term: Term, hypothesis: Term, var: Term },
    /// The proof succeeds after these rewrite lemmas. They have passed testing, and if `proved`,
    /// the prover proves them too.
    Lemmas { lemmas: Vec<Lemma>, proved: bool },
}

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

/// A failed proof.
struct Case<'a> {
    obligation: &'a Obligation,
    formula: Term,
    failure: &'a Failure,
}

/// How much of a term a sentence shows.
const SHOWN_PARTS: usize = 24;
const LEMMA_WIDTH: usize = 84;

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |term: &Term| print::abridged(*term, SHOWN_PARTS);
        match self {
            Advice::Enable(names) => {
                let names: Vec<String> = names.iter().map(Name::to_string).collect();
                write!(f, "the proof succeeds with the hint (enable {})", names.join(" "))
            }
            Advice::Disable(name) => write!(f, "the proof succeeds with the hint (disable {name})"),
            Advice::UnmetHypothesis { rule, term, hypothesis } => write!(
                f,
                "{rule} matches {},\nbut its hypothesis {} could not be shown",
                shown(term),
                shown(hypothesis)
            ),
            Advice::FreeVariable { rule, term, hypothesis, var } => write!(
                f,
                "{rule} matches {},\nbut nothing gives a value to {var} in its hypothesis {}: \
                 cite the instance that you need with (use ({rule} ({var} ...)))",
                shown(term),
                shown(hypothesis)
            ),
            Advice::Lemmas { lemmas, proved } => {
                let these = if lemmas.len() == 1 { "this lemma" } else { "these lemmas" };
                let standing = if *proved { "which nqrs can prove" } else { "as yet unproved" };
                write!(f, "the proof succeeds after {these}, {standing}:")?;
                lemmas.iter().try_for_each(|Lemma { name, formula }| {
                    let statement = print::layout(*formula, LEMMA_WIDTH).replace('\n', "\n  ");
                    write!(f, "\n(prove-lemma {name} (rewrite)\n  {statement})")
                })
            }
        }
    }
}
