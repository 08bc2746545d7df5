//! Theorems and their proofs as the checker takes them, but still over the prover's terms.

use std::fmt;
use std::sync::Arc;

use crate::logic::{Args, Func, Int, Subst, Term, TypeSet};

/// The claim that a term has one of these types.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Literal(pub Term, pub TypeSet);

impl Literal {
    pub fn exactly(term: Term, truth: bool) -> Literal {
        Literal(term, if truth { TypeSet::NOT_FALSE } else { TypeSet::FALSE })
    }

    /// As `exactly`, with outer `not`s taken into the sign.
    pub fn of(mut term: Term, mut truth: bool) -> Literal {
        while let Some(operand) = term.as_not() {
            (term, truth) = (operand, !truth);
        }
        Literal::exactly(term, truth)
    }
}

/// A disjunction. A theorem is cited by its statement, so equal statements are one theorem.
pub type Statement = Arc<[Literal]>;

pub fn of_clause(clause: &[Term]) -> Statement {
    clause.iter().map(|&literal| Literal::of(literal, true)).collect()
}

pub fn instantiate(statement: &[Literal], subst: &Subst) -> Vec<Literal> {
    statement.iter().map(|&Literal(term, types)| Literal(subst.apply(term), types)).collect()
}

pub fn of_formula(formula: Term) -> Statement {
    [Literal::exactly(formula, true)].into()
}

/// What is known of `call`, times a number and some terms.
pub struct Multiple {
    pub multiplier: Int,
    pub call: Term,
    pub factors: Args,
}

/// The checker's rules about one term.
#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    If,
    Equal,
    Recognize,
    Returns,
    Open,
    Evaluate,
    Construct,
    Count,
    Interpret,
    Halts,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Binary {
    Congruence,
    Field,
    Inject,
    Trichotomy,
}

#[derive(Clone)]
pub enum Line {
    Induct(Func, Term),
    Use(Statement, Arc<Subst>),
    Hypothesis(Arc<Subst>),
    Have(Statement),
    Done,
    /// By the clause's number within the proof.
    Unit(usize),
    Unary(Unary, Term),
    Binary(Binary, Term, Term),
    Linear(Arc<[Multiple]>),
}

/// What kept a statement from being certified.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Hole {
    /// The facts that an engine reported did not give its step.
    Step,
    /// They may, but the search for how ran out of budget.
    StepTooLarge,
    /// No step was recorded for a goal.
    MissingStep,
    /// A cited theorem, or the substitution into it, was not found.
    Citation,
    Interpreter,
    Metafunction,
}

impl fmt::Display for Hole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Hole::Step => "ground-reasoning",
            Hole::StepTooLarge => "oversized-step",
            Hole::MissingStep => "unrecorded-step",
            Hole::Citation => "citation",
            Hole::Interpreter => "interpreter",
            Hole::Metafunction => "metafunction",
        })
    }
}

pub enum Item {
    Theorem(Statement, Result<Vec<Line>, Hole>),
    /// Files a theorem as a type prescription.
    Prescribe(Statement),
    Measure(Func, Term),
    Admit,
}
