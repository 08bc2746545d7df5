//! The forms in which lemmas are stored for the prover.

use crate::logic::{Func, Name, Term, TypeSet};

/// A rule that replaces calls of the function under which it is filed.
#[derive(Clone)]
pub struct Rule {
    pub name: Name,
    pub hypotheses: Vec<Term>,
    /// The whole conclusion, with its right side as stored.
    pub conclusion: Term,
    pub action: Action,
}

impl Rule {
    /// The terms that it applies to; `None` for a meta rule, which is tried on every call.
    pub fn pattern(&self) -> Option<Term> {
        match &self.action {
            Action::False(pattern) | Action::True(pattern) => Some(*pattern),
            Action::Equal(sides) | Action::Iff(sides) => Some(sides.left),
            Action::Meta(_) => None,
        }
    }

    /// The variables of its right side that neither its left side nor a hypothesis binds.
    pub fn stray_vars(&self) -> Vec<Term> {
        let (Action::Equal(sides) | Action::Iff(sides)) = &self.action else { return Vec::new() };
        let mut vars = sides.right.vars();
        vars.retain(|&var| !self.hypotheses.iter().chain([&sides.left]).any(|t| t.contains(var)));
        vars
    }
}

#[derive(Clone)]
pub enum Action {
    /// The pattern is `f`.
    False(Term),
    /// The pattern is not `f`.
    True(Term),
    Equal(Replacement),
    /// The sides have the same truth, but perhaps not the same value.
    Iff(Replacement),
    /// The function maps the quotation of a term to that of an equal term.
    Meta(Func),
}

#[derive(Clone)]
pub struct Replacement {
    pub left: Term,
    pub right: Term,
    /// For a rule that permutes its variables: it rewrites only if, in every pair, the first
    /// variable is bound to a greater term than the second.
    pub loop_stopper: Vec<(Term, Term)>,
}

/// An inequality that is brought in when its trigger turns up in arithmetic.
#[derive(Clone)]
pub struct LinearRule {
    pub name: Name,
    pub trigger: Term,
    pub hypotheses: Vec<Term>,
    /// `(lessp a b)` or `(not (lessp a b))`.
    pub conclusion: Term,
}

/// The types that the argument of a unary predicate can have, given the predicate's truth.
#[derive(Clone, Copy)]
pub struct Recognition {
    pub name: Name,
    pub types: TypeSet,
}

/// Under the hypotheses, `var` equals `construction`, in which it occurs only inside the
/// destructor terms.
#[derive(Clone)]
pub struct Elimination {
    pub name: Name,
    pub hypotheses: Vec<Term>,
    pub construction: Term,
    pub var: Term,
    /// In order of first appearance in the construction.
    pub destructors: Vec<Term>,
}

impl Elimination {
    pub fn formula(&self) -> Term {
        Term::implication(self.hypotheses.iter().copied(), Term::equal(self.construction, self.var))
    }

    /// The destructor that is a call of `func`.
    pub fn destructor(&self, func: Func) -> Option<Term> {
        self.destructors.iter().copied().find(|destructor| destructor.is_call_of(func))
    }
}

/// A fact to keep when a term that it mentions is generalised to a variable.
#[derive(Clone, Copy)]
pub struct Generalization {
    pub name: Name,
    pub formula: Term,
}
