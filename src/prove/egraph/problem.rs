//! What the engine is asked, and what it answers.

use crate::logic::{Clause, Name, Subst, Term};

#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The literals may be any formulas.
    pub clause: &'a [Term],
    pub generals: &'a [General],
    /// Calls to open whatever the heuristics say, if their functions are enabled: those that an
    /// induction follows.
    pub open: &'a [Term],
    pub effort: Effort,
    /// Whether to give up at the first case that stays open, with `Stop::Stuck` or `Stop::Loop`.
    pub all_or_nothing: bool,
}

impl<'a> Problem<'a> {
    pub fn new(clause: &'a [Term]) -> Problem<'a> {
        Problem { clause, generals: &[], open: &[], effort: Effort::Normal, all_or_nothing: false }
    }
}

/// A formula that may be assumed for all values of `vars`. Its other variables are the clause's.
#[derive(Clone)]
pub struct General {
    /// The lemma to credit in the trace; an induction hypothesis has none.
    pub name: Option<Name>,
    pub formula: Term,
    pub vars: Vec<Term>,
}

/// How much to explore before calling a case stuck.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Effort {
    Quick,
    Normal,
    Thorough,
}

pub struct Simplified {
    /// Empty if the problem is proved. Each is in normal form, and ends with its conclusion.
    pub stuck: Vec<Clause>,
    /// The instances of general hypotheses that were needed, each with its position in the
    /// problem. Filled only if the trace asks for facts.
    pub instances: Vec<(usize, Subst)>,
}
