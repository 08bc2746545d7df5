//! The variables of the branches of an `if`, whose values follow the test among its children.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::logic::{Term, deep};

/// A term with no more occurrences of variables than this is simply walked.
const FEW_OCCURRENCES: u32 = 256;
/// A longer list of variables is not kept.
const MOST_KEPT: usize = 32;

pub fn captured_vars(conditional: Term) -> Vec<Term> {
    Term::vars_of(&conditional.args()[1..])
}

/// As [`captured_vars`], without walking the rest of a long chain of `if`s for each of them.
#[derive(Default)]
pub struct Captures(FxHashMap<Term, Option<Rc<[Term]>>>);

impl Captures {
    pub fn of(&mut self, conditional: Term) -> Vec<Term> {
        self.of_all(&conditional.args()[1..]).unwrap_or_else(|| captured_vars(conditional))
    }

    /// `None` if they are too many to keep.
    fn of_all(&mut self, terms: &[Term]) -> Option<Vec<Term>> {
        let mut parts = Vec::new();
        for &term in terms {
            if term.var_count() <= FEW_OCCURRENCES {
                parts.push(term);
            } else {
                parts.extend(self.of_large(term)?.iter());
            }
        }
        Some(Term::vars_of(&parts)).filter(|vars| vars.len() <= MOST_KEPT)
    }

    fn of_large(&mut self, term: Term) -> Option<Rc<[Term]>> {
        if let Some(known) = self.0.get(&term) {
            return known.clone();
        }
        let vars: Option<Rc<[Term]>> = deep(|| self.of_all(term.args())).map(Rc::from);
        self.0.insert(term, vars.clone());
        vars
    }
}
