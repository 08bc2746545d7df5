//! Equalities between numbers. Arithmetic refutes only inequalities, so two numbers are shown
//! equal by refuting that either is less.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::arithmetic::Model;
use super::graph::NodeId;
use super::{Outcome, Role, Solver};
use crate::logic::{Builtin, Func, Term, TypeSet};
use crate::prove::certificate::derivation::{Binary, Line, Literal};

type Pair = [NodeId; 2];

#[derive(Default)]
pub struct State {
    /// The sides of the equations that the engine derived or split on.
    pub reported: Vec<Pair>,
    /// How many of those have been tried outside every case.
    tried: usize,
    trichotomies: FxHashMap<Pair, usize>,
}

impl Solver<'_> {
    /// Most reported equations hold in every case, and are best derived once.
    pub fn try_reported_equations(&mut self) -> Outcome {
        while let Some(&pair) =
            self.equalities.reported.get(self.equalities.tried).filter(|_| self.levels.is_empty())
        {
            self.derive_equality(pair)?;
            self.equalities.tried += 1;
        }
        Ok(())
    }

    pub fn derive_reported_equations(&mut self, model: &Model) -> Outcome {
        let mut pairs = self.equalities.reported.clone();
        pairs.retain(|pair| match pair.map(|side| self.modelled(model, side)) {
            [Some(a), Some(b)] => a == b,
            _ => true,
        });
        pairs.into_iter().try_for_each(|pair| self.derive_equality(pair).map(drop))
    }

    /// Each pair that turns out able to differ gives a model that tells more pairs apart.
    pub fn derive_coincidences(&mut self, first: &Model) -> Outcome {
        let (mut models, mut tried) = (Vec::new(), FxHashSet::default());
        while self.steps < super::STEP_LIMIT
            && let Some(pair) =
                self.coincidences(first, &models).into_iter().find(|&pair| tried.insert(pair))
        {
            self.steps += (self.relevant.len() * (1 + models.len())) as u64 / 4;
            models.extend(self.derive_equality(pair)?);
        }
        Ok(())
    }

    pub fn split_on_coincidences(&mut self, model: &Model) -> Outcome {
        for [a, b] in self.coincidences(model, &[]) {
            self.split_on(Term::equal(self[a].term, self[b].term));
        }
        Ok(())
    }

    /// The arguments that make two calls congruent in all the models, but not yet in the graph.
    fn coincidences(&self, first: &Model, others: &[Model]) -> Vec<Pair> {
        use Builtin::*;
        let (mut calls, mut pairs) = (IndexMap::<_, NodeId, FxBuildHasher>::default(), Vec::new());
        for &call in self.relevant.iter().filter(|&&call| self[call].body.is_none()) {
            let is_uninterpreted = |func: &Func| {
                !matches!(
                    func.builtin(),
                    Some(If | Equal | Lessp | Add1 | Sub1 | Plus | Difference)
                )
            };
            let Some(func) = self[call].term.func().filter(is_uninterpreted) else { continue };
            let value = |&arg: &NodeId| {
                let values =
                    [first].into_iter().chain(others).map(|model| self.modelled(model, arg));
                self.modelled(first, arg).map(|_| values.collect::<Vec<_>>()).ok_or(self[arg].root)
            };
            let other = *calls
                .entry((func, Vec::from_iter(self[call].args.iter().map(value))))
                .or_insert(call);
            let args = self[call].args.iter().zip(&self[other].args).map(|(&a, &b)| [a, b]);
            pairs.extend(args.filter(|&[a, b]| !self.same(a, b)));
        }
        pairs
    }

    /// Where the model gives two different terms one value, splits on which is less.
    pub fn split_disequalities(&mut self, model: &Model) -> Outcome {
        for node in self.relevant.clone() {
            let (true, &[a, b]) = (self[node].term.is_call_of(Func::EQUAL), &self[node].args[..])
            else {
                continue;
            };
            let value = self.modelled(model, a).filter(|_| self.truth(node) == Some(false));
            if value.is_some() && value == self.modelled(model, b) {
                self.trichotomy([a, b]);
            }
        }
        Ok(())
    }

    /// Tries each way for the two to differ. A way that is refuted ends in a conflict, and one
    /// that is not leaves only its model.
    fn derive_equality(&mut self, [a, b]: Pair) -> Outcome<Option<Model>> {
        let are_numbers = (self.types(a) & self.types(b)).meets(TypeSet::NUMBER)
            && [a, b].iter().any(|&side| self.types(side) == TypeSet::NUMBER);
        if self.same(a, b) || !are_numbers {
            return Ok(None);
        }
        for sides in [[a, b], [b, a]] {
            let is_less = self.node(Term::call(Func::LESSP, &sides.map(|side| self[side].term)));
            self.propagate()?;
            if self.truth(is_less).is_none() {
                let depth = self.levels.len();
                self.assume((is_less, TypeSet::NOT_FALSE))?;
                self.propagate()?;
                let model = self.check_arithmetic()?;
                self.backtrack(depth);
                return self.propagate().map(|()| Some(model));
            } else if self.truth(is_less) == Some(true) {
                return Ok(None);
            }
        }
        self.trichotomy([a, b]);
        self.propagate().map(|()| None)
    }

    fn trichotomy(&mut self, pair: Pair) {
        let clause = self.equalities.trichotomies.get(&pair).copied().unwrap_or_else(|| {
            let [a, b] = pair.map(|side| self[side].term);
            let cases = [
                Term::call(Func::LESSP, &[a, b]),
                Term::call(Func::LESSP, &[b, a]),
                Term::equal(a, b),
            ];
            let numbers = [a, b].map(|side| Literal(side, !TypeSet::NUMBER));
            let literals = [&numbers[..], &cases.map(|case| Literal::exactly(case, true))].concat();
            self.add_given(Line::Binary(Binary::Trichotomy, a, b), &literals, Role::Always)
        });
        self.equalities.trichotomies.insert(pair, clause);
        self.activate(clause);
    }
}
