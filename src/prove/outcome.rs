//! What the prover answers.

use super::refute::Counterexample;
use super::{Engine, RuleStats, Step, Stop};
use crate::logic::{Clause, Name, Term};
use crate::world::Consulted;

pub struct Attempt {
    pub outcome: Outcome,
    /// All that the search looked at, by either engine. The outcome depends on nothing else.
    pub consulted: Vec<Consulted>,
    /// The proof, or how far the attempt got. Empty unless the options ask for that detail.
    pub steps: Vec<Step>,
    /// Empty unless the options ask for a profile.
    pub rule_stats: Vec<(Name, RuleStats)>,
}

pub enum Outcome {
    Proved(Proved),
    /// The statement evaluates to `f` with these values for its variables.
    Refuted(Counterexample),
    GaveUp(Failure),
}

/// Evidence that an obligation was proved. Only the prover can make one.
#[derive(Clone)]
pub struct Proved {
    pub engine: Engine,
    /// The definitions and lemmas used, in order of first use.
    pub uses: Vec<Name>,
    /// The calls whose recursion was followed in an induction, outermost first.
    pub inductions: Vec<Term>,
    /// Lemmas that the prover found and proved for this proof alone, in order of proof.
    pub discovered: Vec<Lemma>,
    pub(super) _evidence: (),
}

#[derive(Clone)]
pub struct Lemma {
    pub name: Name,
    pub formula: Term,
}

#[derive(Clone)]
pub struct Failure {
    pub reason: Stop,
    /// The goals that simplification could not close, most telling first.
    pub stuck: Vec<Clause>,
    /// The calls whose recursion was followed in an induction, outermost first.
    pub inductions: Vec<Term>,
}

impl From<Stop> for Failure {
    fn from(reason: Stop) -> Failure {
        Failure { reason, stuck: Vec::new(), inductions: Vec::new() }
    }
}
