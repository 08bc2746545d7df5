//! The polynomial of each class, and the equations that relate them.
//!
//! A polynomial gives the value of a class taken as a natural number, which is 0 for anything
//! else. Each function cites what its result rests on.

use egg::Id;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::polynomial::{Monomial, Polynomial};
use crate::logic::{Builtin, Func, Int, Term, TypeSet, deep};
use crate::prove::egraph::engine::Engine;
use crate::prove::egraph::language::{Op, Value};
use crate::prove::egraph::ledger::Reason;

/// Copying a polynomial is charged for its terms past this many.
const USUAL_TERMS: usize = 32;

#[derive(Clone)]
pub struct Form {
    pub polynomial: Polynomial,
    /// The node of which the polynomial is known, and why.
    pub node: Id,
    pub reason: Reason,
}

/// An equation solved for a monomial: `zero` is 0, and has the coefficient 1 there.
struct Solved {
    monomial: Monomial,
    zero: Polynomial,
    reason: Reason,
}

/// What one round of arithmetic has worked out.
#[derive(Default)]
pub struct Round {
    /// By class; `None` while the form is being worked out.
    pub forms: IndexMap<Id, Option<Form>, FxBuildHasher>,
    solved: Vec<Solved>,
    /// Polynomials that are at most 0.
    pub bounds: Vec<(Polynomial, Reason)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Sum(Id, Id),
    Product(Id, Id),
    Successor(Id),
    /// Subtraction that stops at 0.
    Difference(Id, Value),
    /// The value if it is a number, and otherwise 0.
    Coercion(Id),
}

impl Engine<'_, '_> {
    pub fn operation(&self, id: Id) -> Option<Operation> {
        let node = self.graph.node(id);
        Some(match (node.op, &node.children[..]) {
            (Op::Call(func), &[a]) => match func.builtin()? {
                Builtin::Add1 => Operation::Successor(a),
                Builtin::Sub1 => Operation::Difference(a, Value::Const(self.vocabulary.one)),
                _ => return None,
            },
            (Op::Call(func), &[a, b]) => match func.builtin()? {
                Builtin::Plus => Operation::Sum(a, b),
                Builtin::Times => Operation::Product(a, b),
                Builtin::Difference => Operation::Difference(a, b.into()),
                _ => return None,
            },
            (Op::If(conditional), &[test, value]) => {
                let [_, then, otherwise] = conditional.as_if()?;
                let test = self.graph.node(test);
                let coerces = then.is_var()
                    && otherwise == Term::ZERO
                    && test.op == Op::Call(Func::NUMBERP)
                    && self.graph.find(test.children[0]) == self.graph.find(value);
                coerces.then_some(Operation::Coercion(value))?
            }
            _ => return None,
        })
    }

    pub fn polynomial(&mut self, value: Value, round: &mut Round) -> Option<Polynomial> {
        let id = match value {
            Value::Node(id) => id,
            Value::Const(term) => return Some(natural(term)),
        };
        let class = self.graph.find(id);
        if !round.forms.contains_key(&class) {
            round.forms.insert(class, None);
            let form = deep(|| self.form(class, round));
            round.forms.insert(class, Some(form));
        }
        let form = round.forms[&class].as_ref()?;
        self.graph.ledger().cite_same(id, form.node);
        self.graph.ledger().cite(form.reason);
        self.steps += form.polynomial.terms().len().saturating_sub(USUAL_TERMS) as u64;
        Some(form.polynomial.clone())
    }

    fn form(&mut self, class: Id, round: &mut Round) -> Form {
        self.steps += 4;
        let data = *self.graph.class(class);
        if let Some((term, node)) = data.constant {
            return Form { polynomial: natural(term), node, reason: Reason::EVIDENT };
        }
        if !data.types.meets(TypeSet::NUMBER) {
            let (node, reason) = data.witness;
            return Form { polynomial: Polynomial::default(), node, reason };
        }
        let members = self.graph.egraph[class].iter().map(|node| self.graph.survivor(node.id));
        let mut members: SmallVec<[Id; 4]> =
            members.filter(|&id| self.operation(id).is_some()).collect();
        members.sort_unstable_by_key(|&id| (self.graph.mark(id).is_replaced(), id));
        for node in members {
            let start = self.graph.start();
            if let Some(polynomial) = self.expansion(node, round) {
                return Form { polynomial, node, reason: self.graph.ledger().conclude(start) };
            }
            self.graph.ledger().abandon(start);
        }
        Form {
            polynomial: Polynomial::atom(data.oldest),
            node: data.oldest,
            reason: Reason::EVIDENT,
        }
    }

    /// The polynomial that a node's own operation gives it.
    pub fn expansion(&mut self, id: Id, round: &mut Round) -> Option<Polynomial> {
        let operation = self.operation(id)?;
        let mut of = |engine: &mut Self, id: Id| engine.polynomial(id.into(), round);
        match operation {
            Operation::Successor(a) => Some(of(self, a)?.successor()),
            Operation::Sum(a, b) => {
                let (a, b) = (of(self, a)?, of(self, b)?);
                (!self.is_overdrawn()).then(|| a.plus(&b))
            }
            Operation::Product(a, b) => {
                let (a, b) = (of(self, a)?, of(self, b)?);
                let is_linear = a.as_constant().is_some() || b.as_constant().is_some();
                self.steps += (a.terms().len() * b.terms().len()) as u64;
                (is_linear || self.catalog.multiplies()).then(|| a.times(&b))?
            }
            Operation::Coercion(value) => {
                let tested = self.graph.node(self.graph.node(id).children[0]).children[0];
                self.graph.ledger().cite_same(tested, value);
                of(self, value)
            }
            Operation::Difference(a, b) => {
                let excess = of(self, a)?.minus(&self.polynomial(b, round)?);
                let falls_short = if excess.is_natural() { false } else { self.is_less(a, b)? };
                Some(if falls_short { Polynomial::default() } else { excess })
            }
        }
    }

    /// Whether `a` is less than `b`, if the graph says.
    pub fn is_less(&mut self, a: Id, b: Value) -> Option<bool> {
        let is_one = self.graph.constant(b) == Some(self.vocabulary.one);
        let test = if is_one && self.graph.types(a) == TypeSet::NUMBER {
            self.graph.cite_constant(b);
            self.graph.cite_types(a);
            self.call(Func::EQUAL, &[a.into(), Value::Const(Term::ZERO)], None)
        } else {
            None
        };
        let test = test.filter(|&test| self.graph.truth(test).is_some());
        let test =
            test.or_else(|| Some(self.node(Op::Call(Func::LESSP), &[a.into(), b], None)?.into()))?;
        self.graph.cite_types(test);
        self.graph.truth(test)
    }

    /// Rewrites a polynomial by the solved equations.
    pub fn reduce(&mut self, mut polynomial: Polynomial, round: &Round) -> Polynomial {
        self.steps += 1 + round.solved.len() as u64 / 4;
        for Solved { monomial, zero, reason } in &round.solved {
            if let Some(coefficient) = polynomial.coefficient(*monomial) {
                polynomial = polynomial.plus_multiple(&-coefficient, zero);
                self.graph.ledger().cite(*reason);
            }
        }
        polynomial
    }

    /// Records that a polynomial is 0, and says whether that eliminates a monomial.
    pub fn equate_to_zero(&mut self, zero: Polynomial, reason: Reason, round: &mut Round) -> bool {
        let start = self.graph.start();
        self.graph.ledger().cite(reason);
        let zero = self.reduce(zero, round);
        let reason = self.graph.ledger().conclude(start);
        let is_unit = |term: &&(Monomial, Int)| {
            term.0 != Monomial::ONE && (term.1.is_one() || (-&term.1).is_one())
        };
        let Some((monomial, sign)) = zero.terms().iter().find(is_unit).cloned() else {
            round.bounds.extend([(zero.negated(), reason), (zero, reason)]);
            return false;
        };
        let zero = if sign.is_one() { zero } else { zero.negated() };
        // The monomial is a natural number, so what it equals must be one too.
        round.bounds.push((zero.minus(&Polynomial::term(monomial, Int::ONE)), reason));
        round.solved.push(Solved { monomial, zero, reason });
        true
    }
}

fn natural(constant: Term) -> Polynomial {
    Polynomial::constant(constant.as_natural().cloned().unwrap_or_default())
}
