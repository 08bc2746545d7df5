//! The places in a clause at which a term can be generalised.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::conjecture::is_type_hypothesis;
use crate::logic::{Clause, Term};

/// The distinct terms under the predicates of the clause.
pub(super) fn inner_terms(clause: &[Term]) -> IndexSet<Term, FxBuildHasher> {
    let mut terms = IndexSet::default();
    for literal in clause {
        literal.atom().args().iter().for_each(|arg| arg.collect_subterms(&mut terms));
    }
    terms
}

pub(super) fn occurrences(clause: &[Term], term: Term) -> usize {
    let substantial = clause.iter().filter(|&&literal| !is_type_hypothesis(literal));
    substantial.flat_map(|literal| literal.subterms()).filter(|&part| part == term).count()
}

/// Replaces the occurrences whose bits are set in `chosen`, in the order that they are counted.
pub(super) fn replace_some(clause: &[Term], old: Term, new: Term, mut chosen: u32) -> Clause {
    fn walk(term: Term, old: Term, new: Term, chosen: &mut u32) -> Term {
        if term != old {
            return term.map_args(|arg| walk(arg, old, new, chosen));
        }
        let is_chosen = *chosen & 1 == 1;
        *chosen >>= 1;
        if is_chosen { new } else { old }
    }
    let replace =
        |&l: &Term| if is_type_hypothesis(l) { l } else { walk(l, old, new, &mut chosen) };
    clause.iter().map(replace).collect()
}
