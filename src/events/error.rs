//! Why a form is rejected.

use thiserror::Error;

use crate::logic::{Func, Name, Term};
use crate::prove::Failure;
use crate::syntax::{Sexp, Span};

#[derive(Error)]
#[error("{error}")]
pub struct Rejection {
    pub span: Span,
    pub error: Box<Error>,
}

impl std::fmt::Debug for Rejection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} at {:?}", self.error, self.span)
    }
}

#[derive(Error, Debug)]
pub enum Error {
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("{name} is not a kind of event")]
    UnknownCommand { name: Name, similar: Option<Name> },
    #[error("ground zero has been undone, so no event can follow")]
    NoGroundZero,
    #[error("{0} is not a legal name")]
    IllegalName(Name),
    #[error("{0} is reserved, and cannot name a function or an event")]
    Reserved(Name),
    #[error("the name {name} is already in use")]
    NameInUse { name: Name, owner: Name },
    #[error("{0} is given twice")]
    Repeated(Name),
    #[error("{0} cannot be a variable")]
    NotAVariable(Name),
    #[error("unknown function {name}")]
    UnknownFunction { name: Name, similar: Option<Name> },
    #[error("unknown name {name}")]
    UnknownName { name: Name, similar: Option<Name> },
    #[error("{name} takes {} but is given {given}", arguments(*expected))]
    Arity { name: Name, expected: usize, given: usize },
    #[error("{name} takes at least {} but is given {given}", arguments(*least))]
    TooFewArguments { name: Name, least: usize, given: usize },
    #[error("a function takes at most {0} arguments")]
    TooManyFormals(usize),
    #[error("the variable {0} is not one of the formal parameters")]
    FreeVariable(Term),
    #[error("this term is too large: written out in full, it has more than the limit of {0} parts")]
    TooLarge(u64),
    #[error("a shell has at most {0} components")]
    TooManyComponents(usize),
    #[error("a definition cannot call {0} after (boot-strap thm)")]
    InterpreterInDefinition(Func),
    #[error("{function} is not proved to terminate{}", blame(attempts))]
    Termination { function: Name, attempts: Vec<MeasureAttempt> },
    #[error("there can be at most {0} shells, the six built-in ones included")]
    TooManyShells(usize),
    #[error("the name of a shell function cannot end in a hyphen, as {0} does")]
    TrailingHyphen(Name),
    #[error("the default {0} does not meet the type restriction of its own component")]
    DefaultNotAdmitted(Func),
    #[error("a rewrite rule cannot replace the variable {0}")]
    RewritesVariable(Term),
    #[error("a rewrite rule cannot replace a call of if, as in {0}")]
    RewritesIf(Term),
    #[error("no term of {0} can trigger it as a linear rule")]
    NoTrigger(Term),
    #[error("this is not an elim rule: {0}")]
    Elim(ElimFault),
    #[error("a meta lemma must have the form (equal (eval$ t x a) (eval$ t (simplify x) a))")]
    MetaShape,
    #[error("the metafunction {0} is not total")]
    PartialMetafunction(Func),
    #[error("unknown hint {name}")]
    UnknownHint { name: Name, similar: Option<Name> },
    #[error("{0} has no formula to cite")]
    NoFormula(Name),
    #[error("{0} is not a theory")]
    NotATheory(Name),
    #[error("{name} is not an event: it belongs to {owner}")]
    NotAnEvent { name: Name, owner: Name },
    #[error("{0} suggests no induction, since it has no proved recursion")]
    NoInduction(Func),
    #[error("the variable {0} is free in a witness")]
    OpenWitness(Term),
    #[error("{0} belongs to ground zero or to a shell, and cannot be replaced")]
    NotReplaceable(Func),
    #[error("{func} takes {}, but its replacement takes {given}", arguments(func.arity()))]
    ReplacementArity { func: Func, given: usize },
    #[error("this is not the instance of the cited formula, which is {0}")]
    NotTheInstance(Term),
    #[error("the variable {var} is free in a lambda and also occurs in the formula of {event}")]
    Captured { var: Term, event: Name },
    #[error("the formula hint differs from the definition by more than the placing of quantifiers")]
    DifferentFormula,
}

#[derive(Error, Debug, Clone, Copy)]
pub enum ElimFault {
    #[error("it must have one conclusion, which equates a nest of calls with a variable")]
    Shape,
    #[error("its left side applies no function to distinct variables")]
    NoDestructor,
    #[error("it applies {0} in two different ways")]
    TwoCalls(Func),
    #[error("{destructor} lacks the variable {var}")]
    MissingVariable { destructor: Term, var: Term },
    #[error("{0} occurs outside the destructor terms")]
    Exposed(Term),
    #[error("{func} already has the elim rule {rule}")]
    Taken { func: Func, rule: Name },
}

/// A measure that was not proved to decrease.
#[derive(Clone)]
pub struct MeasureAttempt {
    pub relation: Func,
    pub measure: Term,
    /// The first recursive call that it fails on; `None` if no one call is to blame, as when the
    /// measure is not an ordinal.
    pub call: Option<Term>,
    pub failure: Failure,
}

impl std::fmt::Debug for MeasureAttempt {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "({} {}) on {:?}", self.relation, self.measure, self.call)
    }
}

impl Error {
    pub(super) fn at(self, form: &Sexp) -> Rejection {
        Rejection { span: form.span, error: Box::new(self) }
    }
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

fn blame(attempts: &[MeasureAttempt]) -> String {
    let reasons = attempts.iter().map(|MeasureAttempt { measure, call, failure, .. }| match call {
        _ if failure.reason.is_accidental() => failure.reason.to_string(),
        Some(call) => format!("{measure} is not shown to decrease in {call}"),
        None => format!("{measure} is not shown to be a decreasing ordinal"),
    });
    match reasons.collect::<Vec<_>>().join("; ") {
        reasons if reasons.is_empty() => ": no argument changes in its recursion".into(),
        reasons => format!(": {reasons}"),
    }
}
