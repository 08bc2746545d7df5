//! First-order, monomorphic instances of a problem's functions, and the functions that its
//! translation adds.

use super::names::plain_formals;
use super::peano::Known;
use super::problem::Arithmetic;
use super::types::TypeId;
use crate::logic::{Func, Term};
use crate::syntax::Span;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    /// With types for its sort parameters, and a template for each argument that is a lambda.
    Function(usize, Vec<TypeId>, Vec<Option<Template>>),
    /// The test for being a value of the type.
    Predicate(TypeId),
    /// The value of a selector on the wrong constructor.
    Unselected {
        of: TypeId,
        constructor: usize,
        field: usize,
    },
    Integers(Arithmetic),
    IntegerOrder,
    ByZero(Arithmetic),
    /// The function that a variable of a goal stands for.
    Variable(usize),
    Quantified(Term),
}

/// A lambda over numbered parameters and holes.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Template {
    pub parameters: usize,
    pub body: Term,
}

#[derive(Clone)]
pub struct Instance {
    /// A provisional symbol. Those that are kept are named at the end.
    pub func: Func,
    pub name: String,
    /// Tells it from other instances with the same name.
    pub qualifier: String,
    pub span: Span,
    pub formals: Vec<Term>,
    pub meaning: Meaning,
}

#[derive(Clone)]
pub enum Meaning {
    /// With what is known of its result, if anything.
    Declared(Option<Term>),
    Defined(Term),
    /// Defined, but to be treated as an unknown function that can be evaluated.
    Lookup(Term),
    /// Defined, with an ordinal measure.
    Measured(Term, Term),
    Quantified(Term),
    BuiltIn(Known),
}

impl Meaning {
    pub fn term(&self) -> Option<Term> {
        match *self {
            Meaning::Defined(term)
            | Meaning::Lookup(term)
            | Meaning::Measured(term, _)
            | Meaning::Quantified(term) => Some(term),
            Meaning::Declared(fact) => fact,
            Meaning::BuiltIn(_) => None,
        }
    }

    pub fn term_mut(&mut self) -> Option<&mut Term> {
        match self {
            Meaning::Defined(term)
            | Meaning::Lookup(term)
            | Meaning::Measured(term, _)
            | Meaning::Quantified(term) => Some(term),
            Meaning::Declared(fact) => fact.as_mut(),
            Meaning::BuiltIn(_) => None,
        }
    }
}

/// What an instance is called, and where it comes from.
pub struct Heading<'a> {
    pub name: &'a str,
    pub qualifier: String,
    pub span: Span,
    pub formals: Vec<Term>,
}

impl<'a> Heading<'a> {
    pub fn plain(name: &'a str, arity: usize, span: Span) -> Self {
        Heading { name, qualifier: String::new(), span, formals: plain_formals(arity) }
    }
}
