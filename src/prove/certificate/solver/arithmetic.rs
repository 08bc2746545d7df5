//! Arithmetic over the relevant calls. Products of classes are the unknowns of a linear problem,
//! and where its solution is no true model, that says what to split on.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::graph::{Need, Needs, NodeId};
use super::simplex::{self, Constraint, Fraction, Solution, Verdict};
use super::{Outcome, Solver};
use crate::logic::{Builtin, Func, Int, Term, TypeSet};
use crate::prove::certificate::derivation::{Line, Multiple};

const MAX_DEGREE: usize = 12;
const MAX_CONSTRAINTS: usize = 3000;
/// Splitting on fractions need not end.
const MAX_FRACTION_SPLITS: usize = 200;
const MAX_PATIENCE: u32 = 32;

#[derive(Default)]
pub struct State {
    /// How many splits to make before the next early check, and how many after that one.
    wait: u32,
    patience: u32,
    fraction_splits: usize,
}

type Product = SmallVec<[NodeId; 2]>;

/// What the checker takes a call to say: that a sum of signed products is at least 0, or is 0.
#[derive(Clone)]
struct Fact {
    call: NodeId,
    addends: SmallVec<[(i8, Product); 3]>,
    is_equation: bool,
    /// A test whose outcome it rests on.
    test: Option<NodeId>,
}

#[derive(Default)]
pub struct Model {
    /// For each constraint, its fact and what that is multiplied by.
    sources: Vec<(Fact, Product)>,
    unknowns: IndexSet<Product, FxBuildHasher>,
    solution: Solution,
}

impl Solver<'_> {
    /// A false test which shows that a subtraction does not stop short at 0.
    fn exactness(&self, call: NodeId) -> Option<NodeId> {
        let term = self[call].term;
        let falls_short =
            term.args_of::<2>(Func::DIFFERENCE).map(|args| Term::call(Func::LESSP, &args));
        let tests = falls_short.into_iter().chain([Term::equal(term, Term::ZERO)]);
        tests
            .filter_map(|test| self.ids.get(&test).copied())
            .find(|&test| self.truth(test) == Some(false))
    }

    fn fact(&self, call: NodeId) -> Option<Fact> {
        let fact = |addends: &[(i8, &[NodeId])], is_equation, test| {
            let addends = addends.iter().map(|&(sign, product)| (sign, product.into())).collect();
            Some(Fact { call, addends, is_equation, test })
        };
        let is_zero = |side| self.value(side) == Some(Term::ZERO);
        match (self[call].term.func()?.builtin()?, &self[call].args[..], self.truth(call)) {
            (Builtin::Lessp, &[a, b], Some(true)) => {
                fact(&[(1, &[b]), (-1, &[a]), (-1, &[])], false, Some(call))
            }
            (Builtin::Lessp, &[a, b], Some(false)) => {
                fact(&[(1, &[a]), (-1, &[b])], false, Some(call))
            }
            (Builtin::Equal, &[a, b], Some(false))
                if (is_zero(a) || is_zero(b))
                    && self.types(a) | self.types(b) == TypeSet::NUMBER =>
            {
                fact(&[(1, &[a]), (1, &[b]), (-1, &[])], false, Some(call))
            }
            (Builtin::Add1, &[a], _) => fact(&[(1, &[call]), (-1, &[a]), (-1, &[])], true, None),
            (Builtin::Plus, &[a, b], _) => {
                fact(&[(1, &[call]), (-1, &[a]), (-1, &[b])], true, None)
            }
            (Builtin::Times, &[a, b], _) => fact(&[(1, &[call]), (-1, &[a, b])], true, None),
            (Builtin::Sub1, &[a], _) => {
                let exactness = self.exactness(call);
                fact(&[(1, &[call]), (-1, &[a]), (1, &[])], exactness.is_some(), exactness)
            }
            (Builtin::Difference, &[a, b], _) => {
                let exactness = self.exactness(call);
                fact(&[(1, &[call]), (-1, &[a]), (1, &[b])], exactness.is_some(), exactness)
            }
            _ => None,
        }
    }

    /// The number that arithmetic takes the node for, if that is known.
    fn number(&self, node: NodeId) -> Option<&'static Int> {
        static ZERO: Int = Int::ZERO;
        let is_other = !self.types(node).meets(TypeSet::NUMBER);
        if is_other { Some(&ZERO) } else { self.value(node)?.as_natural() }
    }

    fn constraint(&self, fact: &Fact, factors: &[NodeId], model: &mut Model) -> Constraint {
        let (mut constant, mut addends) = (Int::ZERO, BTreeMap::<usize, Int>::new());
        for (sign, product) in fact.addends.iter().rev() {
            let (mut coefficient, mut unknown) = (Int::from(*sign), Product::new());
            for &node in product.iter().chain(factors) {
                match self.number(node) {
                    Some(value) => coefficient *= value,
                    None => unknown.push(self[node].root),
                }
            }
            unknown.sort_unstable();
            if unknown.is_empty() {
                constant += coefficient;
            } else if !coefficient.is_zero() {
                *addends.entry(model.unknowns.insert_full(unknown).0).or_default() += coefficient;
            }
        }
        let addends = addends.into_iter().filter(|addend| !addend.1.is_zero()).collect();
        Constraint { constant, addends, is_equation: fact.is_equation }
    }

    fn constraints(&self, model: &mut Model) -> Vec<Constraint> {
        let (mut constraints, mut seen) = (Vec::new(), IndexSet::<_, FxBuildHasher>::default());
        let mut add = |fact: &Fact, factors: Product, model: &mut Model| {
            let constraint = self.constraint(fact, &factors, model);
            let is_trivial = constraint.addends.is_empty() && constraint.constant.is_zero();
            let key =
                (constraint.constant.clone(), constraint.addends.clone(), constraint.is_equation);
            if !is_trivial && seen.insert(key) {
                constraints.push(constraint);
                model.sources.push((fact.clone(), factors));
            }
        };
        let mut calls = self.relevant.clone();
        calls.sort_unstable();
        let facts: Vec<Fact> = calls.into_iter().filter_map(|call| self.fact(call)).collect();
        facts.iter().for_each(|fact| add(fact, Product::new(), model));
        // A product is multiplied out by what is known of each of its factors.
        let mut about = FxHashMap::<NodeId, Vec<&Fact>>::default();
        for fact in &facts {
            let mentioned =
                fact.addends.iter().filter(|addend| addend.1.len() == 1).map(|addend| addend.1[0]);
            let defined = fact.is_equation.then_some(fact.call);
            let binds_all = defined.is_some_and(|call| self.number(call).is_some());
            for node in mentioned.filter(|_| binds_all).chain(defined) {
                about.entry(self[node].root).or_default().push(fact);
            }
        }
        let mut next = 0;
        while let Some(product) = model
            .unknowns
            .get_index(next)
            .cloned()
            .filter(|_| model.sources.len() < MAX_CONSTRAINTS)
        {
            next += 1;
            for i in (0..product.len()).filter(|_| (2..=MAX_DEGREE).contains(&product.len())) {
                let mut others = product.clone();
                let factor = others.remove(i);
                about
                    .get(&factor)
                    .into_iter()
                    .flatten()
                    .for_each(|fact| add(fact, others.clone(), model));
            }
        }
        constraints
    }

    /// A check costs more than a split, so before the last split it is made less often while it
    /// finds nothing.
    pub fn check_arithmetic_if_due(&mut self) -> Outcome {
        if self.arithmetic.wait > 0 {
            self.arithmetic.wait -= 1;
            return Ok(());
        }
        self.check_arithmetic()?;
        self.arithmetic.patience = (2 * self.arithmetic.patience + 1).min(MAX_PATIENCE);
        self.arithmetic.wait = self.arithmetic.patience;
        Ok(())
    }

    pub fn check_arithmetic(&mut self) -> Outcome<Model> {
        let mut model = Model::default();
        let constraints = self.constraints(&mut model);
        self.steps += (self.relevant.len() / 4 + 2 * constraints.len()) as u64;
        match simplex::solve(&constraints, model.unknowns.len(), &mut self.steps) {
            Verdict::Solved(solution) => Ok(Model { solution, ..model }),
            Verdict::Absurd(multipliers) => {
                (self.arithmetic.wait, self.arithmetic.patience) = (0, 0);
                let used: Vec<&(Fact, Product)> =
                    multipliers.iter().map(|(i, _)| &model.sources[*i]).collect();
                let multiples =
                    multipliers.into_iter().zip(&used).map(|((_, multiplier), (fact, factors))| {
                        let factors = factors.iter().map(|&factor| self[factor].term).collect();
                        Multiple { multiplier, call: self[fact.call].term, factors }
                    });
                let line = Line::Linear(multiples.collect());
                self.refute(line, |this, needs| this.need_facts(needs, &used))
                    .map(|()| Model::default())
            }
        }
    }

    fn need_facts(&self, needs: &mut Needs, used: &[&(Fact, Product)]) {
        let mut first_members = FxHashMap::default();
        for (fact, factors) in used {
            fact.test.into_iter().for_each(|test| self.need_truth(needs, test));
            for &node in fact.addends.iter().flat_map(|addend| &addend.1).chain(factors) {
                if self[fact.call].term.is_call_of(Func::EQUAL) {
                    self.need_types(needs, node, self.types(node));
                }
                if !self.types(node).meets(TypeSet::NUMBER) {
                    self.need_types(needs, node, !TypeSet::NUMBER);
                } else if self.value(node).is_some() {
                    self.need_value(needs, node);
                } else {
                    needs.push(Need::Same(
                        node,
                        *first_members.entry(self[node].root).or_insert(node),
                    ));
                }
            }
        }
    }

    /// The node's value in the model, if it can be a number and the model speaks of it.
    pub fn modelled(&self, model: &Model, node: NodeId) -> Option<Fraction> {
        if let Some(value) = self.value(node) {
            return Some((value.as_natural()?.clone(), Int::ONE));
        }
        let unknown: Product = smallvec![self[node].root];
        Some(model.solution.values[model.unknowns.get_index_of(&unknown)?].clone())
    }

    pub fn split_on(&mut self, test: Term) -> NodeId {
        let node = self.node(test);
        self.attend(node);
        self.consider(node, TypeSet::NOT_FALSE);
        node
    }

    /// Splits where the model subtracts too little, or where a subtraction is multiplied.
    pub fn split_subtractions(&mut self, model: &Model) -> Outcome {
        let inexact = model.sources.iter().map(|source| &source.0).zip(&model.solution.slacks);
        for (Fact { call, .. }, slack) in
            inexact.filter(|(fact, _)| !fact.is_equation && fact.test.is_none())
        {
            let (term, root) = (self[*call].term, self[*call].root);
            let is_factor =
                model.unknowns.iter().any(|product| product.len() > 1 && product.contains(&root));
            if is_factor
                || !slack.0.is_zero()
                    && self.modelled(model, *call).is_some_and(|value| !value.0.is_zero())
            {
                match term.args_of::<2>(Func::DIFFERENCE) {
                    None => self.construct_number(self[*call].args[0])?,
                    Some(args) => {
                        let falls_short = self.split_on(Term::call(Func::LESSP, &args));
                        if self.truth(falls_short) == Some(true) {
                            self.split_on(Term::equal(term, Term::ZERO));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    pub fn split_fractions(&mut self, model: &Model) -> Outcome {
        let fraction =
            model.solution.values.iter().enumerate().find(|(_, value)| !value.1.is_one());
        let bound = fraction.map(|(unknown, (numerator, denominator))| Constraint {
            constant: numerator / denominator,
            addends: vec![(unknown, Int::NEG_ONE)],
            is_equation: false,
        });
        let Some(bound) = model.solution.cuts.first().or(bound.as_ref()) else { return Ok(()) };
        if self.arithmetic.fraction_splits < MAX_FRACTION_SPLITS {
            self.arithmetic.fraction_splits += 1;
            let side = |sign: i8| {
                let addends =
                    bound.addends.iter().map(|(unknown, c)| (&model.unknowns[*unknown], c * sign));
                let products = addends.filter(|addend| addend.1 > Int::ZERO).map(|(factors, c)| {
                    factors.iter().fold(Term::int(c), |product, &factor| {
                        Term::call(Func::TIMES, &[product, self[factor].term])
                    })
                });
                let constant = Term::int((&bound.constant * sign).max(Int::ZERO));
                products.fold(constant, |sum, product| Term::call(Func::PLUS, &[product, sum]))
            };
            self.split_on(Term::call(Func::LESSP, &[side(1), side(-1)]));
        }
        Ok(())
    }
}
