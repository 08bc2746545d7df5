//! Clauses: ordered lists of literals, read as their disjunction.

use super::{Context, Func, Term};

pub type Clause = Vec<Term>;

pub fn is_true(clause: &[Term]) -> bool {
    clause == [Term::T]
}

/// The disjunction of two clauses, or `[t]` if it is plainly true.
pub fn join(first: &[Term], second: &[Term]) -> Clause {
    let opposed = first.iter().any(|a| second.iter().any(|&b| a.complements(b)));
    if opposed || is_true(first) || is_true(second) {
        return vec![Term::T];
    }
    first.iter().chain(second.iter().filter(|literal| !first.contains(literal))).copied().collect()
}

/// The clause with `literal` at its end; `None` if that makes it plainly true.
pub fn append(clause: &[Term], literal: Term) -> Option<Clause> {
    insert(clause, clause.len(), literal)
}

/// The clause with `literal` at its front; `None` if that makes it plainly true.
pub fn prefix(literal: Term, clause: &[Term]) -> Option<Clause> {
    insert(clause, 0, literal)
}

fn insert(clause: &[Term], position: usize, literal: Term) -> Option<Clause> {
    if literal == Term::F {
        return Some(clause.to_vec());
    }
    if literal == Term::T || clause.iter().any(|other| other.complements(literal)) {
        return None;
    }
    let new: &[Term] = if clause.contains(&literal) { &[] } else { &[literal] };
    Some([&clause[..position], new, &clause[position..]].concat())
}

/// The clause as users read it: `(implies (and hypotheses) conclusion)`.
pub fn to_formula(clause: &[Term]) -> Term {
    let Some((&conclusion, rest)) = clause.split_last() else { return Term::F };
    Term::implication(rest.iter().map(|literal| literal.negate()), conclusion)
}

/// Puts `item` at the front of `list` unless it is there already.
pub fn adjoin<T: PartialEq>(item: T, list: &mut Vec<T>) {
    if !list.contains(&item) {
        list.insert(0, item);
    }
}

/// The members of `first` that `second` lacks, followed by all of `second`.
pub fn union<T: PartialEq + Clone>(first: &[T], second: &[T]) -> Vec<T> {
    first.iter().filter(|item| !second.contains(item)).chain(second).cloned().collect()
}

/// Keeps only the last copy of each literal.
pub fn keep_last_copies(clause: &[Term]) -> Clause {
    let is_last = |&(i, literal): &(usize, &Term)| !clause[i + 1..].contains(literal);
    clause.iter().enumerate().filter(is_last).map(|(_, &literal)| literal).collect()
}

impl Context<'_> {
    /// The right-nested `and` of the terms, without those whose truth is known.
    pub fn conjoin(&mut self, terms: &[Term]) -> Term {
        self.connect(Func::AND, true, terms)
    }

    /// The right-nested `or` of the terms, without those whose truth is known.
    pub fn disjoin(&mut self, terms: &[Term]) -> Term {
        self.connect(Func::OR, false, terms)
    }

    fn connect(&mut self, connective: Func, neutral: bool, terms: &[Term]) -> Term {
        let Some((&last, rest)) = terms.split_last() else { return Term::bool(neutral) };
        if rest.is_empty() {
            return self.as_boolean(last);
        }
        rest.iter().rfold(last, |right, &left| match (self.truth(left), self.truth(right)) {
            (a, b) if a == Some(!neutral) || b == Some(!neutral) => Term::bool(!neutral),
            (Some(_), _) => self.as_boolean(right),
            (_, Some(_)) => self.as_boolean(left),
            _ => Term::call(connective, &[left, right]),
        })
    }

    fn as_boolean(&mut self, term: Term) -> Term {
        let term = self.decide(term);
        if self.is_boolean(term) { term } else { Term::if_(term, Term::T, Term::F) }
    }
}
