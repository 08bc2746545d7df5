//! Building and reshaping the `if` trees of translated terms.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::work::{Work, fit};
use crate::logic::{Func, Term, deep};
use crate::syntax::{Diagnostic, Span};

/// The most calls in one translated term, in which each `let` is written out.
const MAX_TERM_SIZE: usize = 200_000;

pub fn branch(test: Term, then: Term, otherwise: Term) -> Term {
    match test.as_not() {
        Some(opposite) => Term::if_(opposite, otherwise, then),
        None if test == Term::T => then,
        None if test == Term::F => otherwise,
        None => Term::if_(test, then, otherwise),
    }
}

pub fn all_of(terms: impl IntoIterator<Item = Term>) -> Term {
    joined(Func::AND, Term::T, terms)
}

pub fn any_of(terms: impl IntoIterator<Item = Term>) -> Term {
    joined(Func::OR, Term::F, terms)
}

fn joined(connective: Func, unit: Term, terms: impl IntoIterator<Item = Term>) -> Term {
    let terms: Vec<Term> = terms.into_iter().filter(|&term| term != unit).collect();
    terms
        .into_iter()
        .rev()
        .reduce(|rest, first| Term::call(connective, &[first, rest]))
        .unwrap_or(unit)
}

/// A single implication, even if the conclusion is one too.
pub fn implication(hypotheses: impl IntoIterator<Item = Term>, mut conclusion: Term) -> Term {
    let mut hypotheses: Vec<Term> = hypotheses.into_iter().collect();
    if let Some([hypothesis, inner]) = conclusion.args_of(Func::IMPLIES) {
        hypotheses.push(hypothesis);
        conclusion = inner;
    }
    match all_of(hypotheses) {
        hypothesis if hypothesis == Term::T => conclusion,
        hypothesis => Term::call(Func::IMPLIES, &[hypothesis, conclusion]),
    }
}

/// Changes each leaf of the `if` tree at the top of `term`.
pub fn map_leaves(term: Term, change: &impl Fn(Term) -> Term) -> Term {
    match term.as_if() {
        Some([test, then, otherwise]) => {
            deep(|| Term::if_(test, map_leaves(then, change), map_leaves(otherwise, change)))
        }
        None => change(term),
    }
}

/// Replaces calls from the inside out.
pub fn replace_calls(term: Term, replacement: &impl Fn(Func, &[Term]) -> Option<Term>) -> Term {
    let mut subterms = IndexSet::default();
    term.collect_subterms(&mut subterms);
    let mut results: Vec<Term> = Vec::with_capacity(subterms.len());
    for &part in &subterms {
        let rebuilt =
            part.map_args(|arg| subterms.get_index_of(&arg).map_or(arg, |index| results[index]));
        results.push(
            rebuilt.func().and_then(|func| replacement(func, rebuilt.args())).unwrap_or(rebuilt),
        );
    }
    results.pop().unwrap_or(term)
}

/// The term without the tests that an enclosing `if` has decided. It must not be too large.
pub fn pruned(term: Term, span: Span, work: &mut Work) -> Result<Term, Diagnostic> {
    let mut room = MAX_TERM_SIZE;
    let Some(pruned) = prune(term, &mut FxHashMap::default(), &mut room) else {
        let message =
            format!("this has more than {MAX_TERM_SIZE} calls once its variables are written out");
        return Err(Diagnostic::new(span, message));
    };
    work.spend(MAX_TERM_SIZE - room, span).map(|()| pruned)
}

fn prune(term: Term, decided: &mut FxHashMap<Term, bool>, room: &mut usize) -> Option<Term> {
    if !term.is_call() {
        return fit(term, room).map(|()| term);
    }
    *room = room.checked_sub(1)?;
    deep(|| {
        let Some([test, then, otherwise]) = term.as_if() else {
            let args = term
                .args()
                .iter()
                .map(|&arg| prune(arg, decided, room))
                .collect::<Option<Vec<_>>>()?;
            return Some(term.with_args(&args));
        };
        let test = prune(test, decided, room)?;
        if let Some(&holds) = decided.get(&test) {
            return prune(if holds { then } else { otherwise }, decided, room);
        }
        decided.insert(test, true);
        let then = prune(then, decided, room)?;
        decided.insert(test, false);
        let otherwise = prune(otherwise, decided, room)?;
        decided.remove(&test);
        Some(if then == otherwise { then } else { branch(test, then, otherwise) })
    })
}
