//! A typed problem, as the checker leaves it. Parts refer to one another by position.

use std::rc::Rc;

use super::sorts::{Sort, Unifier};
use crate::logic::{Int, deep};
use crate::syntax::Span;

#[derive(Default)]
pub struct Problem {
    pub datatypes: Vec<Datatype>,
    pub functions: Vec<Function>,
    /// Every bound variable of the problem.
    pub locals: Vec<Local>,
    pub assertions: Vec<Statement>,
    pub goals: Vec<Statement>,
    pub unifier: Unifier,
}

/// The datatype of finite tables, which stand for unknown functions, and their lookup function.
pub const TABLE: usize = 0;
pub const LOOKUP: usize = 0;

pub struct Datatype {
    pub name: Rc<str>,
    pub span: Span,
    /// None for a declared sort.
    pub constructors: Vec<Constructor>,
    /// A constructor whose values need not contain the datatype; one without fields if possible.
    pub default: usize,
}

pub struct Constructor {
    pub name: Rc<str>,
    pub fields: Vec<(Rc<str>, Sort)>,
}

pub struct Function {
    pub name: Rc<str>,
    pub span: Span,
    pub sort_parameters: usize,
    pub formals: Vec<usize>,
    pub result: Sort,
    pub is_recursive: bool,
    /// `None` if it is only declared.
    pub body: Option<Rc<Expr>>,
}

pub struct Local {
    pub name: Rc<str>,
    pub sort: Sort,
}

/// A formula that holds for all sorts and all values of its variables.
pub struct Statement {
    pub span: Span,
    pub sort_parameters: Vec<Rc<str>>,
    pub vars: Vec<usize>,
    pub formula: Rc<Expr>,
}

pub struct Expr {
    pub op: Op,
    pub args: Vec<Rc<Expr>>,
    pub span: Span,
}

/// Operators that carry a sort carry that of their first argument, or else of their result.
#[derive(Clone)]
pub enum Op {
    Local(usize),
    Bool(bool),
    Int(Int, Sort),
    /// A function, with the sorts put for its parameters.
    Call(usize, Vec<Sort>),
    Construct(Sort, usize),
    Select {
        sort: Sort,
        constructor: usize,
        field: usize,
    },
    /// The value matched, then one body for each pattern.
    Match(Sort, Vec<Pattern>),
    /// One value for each local, then the body.
    Let(Vec<usize>),
    If,
    Not,
    And,
    Or,
    Implies,
    Equal(Sort),
    Less(Sort),
    Arithmetic(Arithmetic, Sort),
    Lambda(Vec<usize>),
    Apply(Sort),
    Quantified(Quantifier, Vec<usize>),
}

#[derive(Clone)]
pub enum Pattern {
    /// A constructor, and a local for each field.
    Constructor(usize, Vec<usize>),
    Anything(usize),
}

impl Pattern {
    /// For each of `count` constructors, the position of the first pattern that covers it.
    pub fn cases(patterns: &[Pattern], count: usize) -> Vec<Option<usize>> {
        let mut cases = vec![None; count];
        for (position, pattern) in patterns.iter().enumerate() {
            match pattern {
                Pattern::Constructor(constructor, _) => {
                    cases[*constructor].get_or_insert(position);
                }
                Pattern::Anything(_) => {
                    return cases.into_iter().map(|case| case.or(Some(position))).collect();
                }
            }
        }
        cases
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

impl Expr {
    pub fn new(op: Op, args: impl IntoIterator<Item = Rc<Expr>>, span: Span) -> Rc<Expr> {
        Rc::new(Expr { op, args: args.into_iter().collect(), span })
    }

    pub fn as_int(&self) -> Option<&Int> {
        match &self.op {
            Op::Int(value, _) => Some(value),
            _ => None,
        }
    }

    /// Takes out the quantifiers that mean "for all" of the whole formula, when this part of it
    /// is claimed to have the truth value `polarity`, and adds their variables to `vars`.
    pub fn without_universals(self: &Rc<Expr>, polarity: bool, vars: &mut Vec<usize>) -> Rc<Expr> {
        let last = self.args.len().saturating_sub(1);
        let polarity_of = |position: usize| match self.op {
            Op::Not => Some(!polarity),
            Op::Implies if position < last => Some(!polarity),
            Op::And | Op::Or | Op::Implies => Some(polarity),
            Op::Let(_) => (position == last).then_some(polarity),
            _ => None,
        };
        if let Op::Quantified(quantifier, bound) = &self.op
            && (*quantifier == Quantifier::Forall) == polarity
        {
            vars.extend(bound);
            return deep(|| self.args[0].without_universals(polarity, vars));
        }
        let args =
            self.args.iter().enumerate().map(|(position, arg)| match polarity_of(position) {
                Some(polarity) => deep(|| arg.without_universals(polarity, vars)),
                None => arg.clone(),
            });
        Expr::new(self.op.clone(), args, self.span)
    }
}

/// A long conjunction is a deep chain.
impl Drop for Expr {
    fn drop(&mut self) {
        let args = std::mem::take(&mut self.args);
        deep(|| drop(args));
    }
}
