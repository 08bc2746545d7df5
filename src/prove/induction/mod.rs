//! Induction schemes, taken from the recursion of the functions in a goal.
//!
//! A scheme is sound because, under the tests of each case, every substitution of that case
//! makes the scheme's measure smaller, and the cases are exhaustive. So a hypothesis may give
//! any values to the unmeasured variables.

mod clauses;
mod combine;
mod rank;
mod suggest;

pub use rank::schemes;

use super::Inference;
use crate::logic::{Clause, Func, Subst, Term};

#[derive(Clone)]
pub struct Scheme {
    /// The call whose recursion gives the cases.
    pub call: Term,
    /// The calls whose schemes were merged into this one.
    pub others: Vec<Term>,
    pub cases: Vec<Case>,
    pub relation: Func,
    /// In the goal's variables.
    pub measure: Term,
    /// The variables that the substitutions change.
    pub changed: Vec<Term>,
    /// The variables that the recursions pass on untouched.
    pub fixed: Vec<Term>,
    /// The variables of the measured arguments of all the calls.
    controllers: Vec<Term>,
    /// Single precision, as in Nqthm, where rounding settles some ties.
    score: f32,
}

#[derive(Clone)]
pub struct Case {
    pub tests: Vec<Term>,
    /// One for each induction hypothesis; none in a base case.
    pub substitutions: Vec<Subst>,
}

impl Scheme {
    /// The calls that the induction is meant to open.
    pub fn conclusion_terms(&self) -> Vec<Term> {
        [self.call].iter().chain(&self.others).copied().collect()
    }

    /// What those calls become in the induction hypotheses.
    pub fn hypothesis_terms(&self) -> Vec<Term> {
        let calls = self.conclusion_terms();
        self.substitutions().flat_map(|s| calls.iter().map(|&call| s.apply(call))).collect()
    }

    fn substitutions(&self) -> impl Iterator<Item = &Subst> {
        self.cases.iter().flat_map(|case| &case.substitutions)
    }

    /// The record of an induction on the conjunction of `goals`.
    pub fn inference(&self, goals: &[Clause]) -> Inference {
        Inference::Induct {
            call: self.call,
            goals: goals.to_vec(),
            relation: self.relation,
            measure: self.measure,
            cases: self.cases.iter().map(|c| (c.tests.clone(), c.substitutions.clone())).collect(),
        }
    }
}
