//! Sample values for variables, for testing conjectures.

use fastrand::Rng;

use super::generate::{Generator, Typing, stray_values};
use super::infer::Inference;
use super::narrow::Narrower;
use super::oracle::Oracle;
use super::space::{ShapeId, Space};
use crate::logic::Term;
use crate::prove::{Budget, Stop};
use crate::world::View;

/// A fixed seed: the same questions get the same samples in every run.
const SEED: u64 = 0x6e71_7273;

pub struct Sampler<'v> {
    inference: Inference<'v>,
    pub(super) oracle: Oracle<'v>,
    pub(super) strays: Vec<Term>,
    rng: Rng,
}

impl<'v> Sampler<'v> {
    pub fn new(view: &'v View) -> Self {
        Sampler {
            inference: Inference::new(view),
            oracle: Oracle::new(view),
            strays: stray_values(view),
            rng: Rng::with_seed(SEED),
        }
    }

    /// Guesses the types of the variables of `terms`.
    pub fn space(&mut self, terms: &[Term]) -> Space {
        let (subterms, signature) = self.inference.of_terms(terms);
        Space::new(self.oracle.view(), &subterms, &signature)
    }

    /// A value for each variable. `size` bounds lists, trees and most numbers.
    pub fn sample(&mut self, space: &Space, typing: Typing, size: usize) -> Vec<Term> {
        let generator = generator(space, &self.strays, typing);
        let mut values: Vec<Term> = Vec::new();
        for shape in space.var_shapes() {
            // Independent values are seldom equal, and much depends on equality.
            let alike = space.var_shapes().zip(&values).filter(|(other, _)| *other == shape);
            let twin = alike.map(|(_, &value)| value).nth(self.rng.usize(..8));
            values.push(twin.unwrap_or_else(|| generator.value(shape, size, &mut self.rng)));
        }
        values
    }

    /// One value of a shape.
    pub fn value(&mut self, space: &Space, shape: ShapeId, typing: Typing, size: usize) -> Term {
        generator(space, &self.strays, typing).value(shape, size, &mut self.rng)
    }

    /// A sample under which every condition is true, if a short search finds one. The conditions'
    /// variables must be among those of `space`.
    pub fn satisfy(
        &mut self,
        space: &Space,
        conditions: &[Term],
        typing: Typing,
        size: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        const BLIND_TRIES: usize = 2;
        const RUNS: usize = 60;
        for attempt in 0..=BLIND_TRIES {
            let values = if attempt < BLIND_TRIES {
                Some(self.sample(space, typing, size))
            } else {
                self.narrow(space, conditions, typing, size, RUNS, budget)?
            };
            if let Some(values) = values
                && self.oracle.all_hold(conditions, space.vars(), &values, budget)?
            {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    /// An unconfirmed solution of the conditions.
    pub(super) fn narrow(
        &mut self,
        space: &Space,
        conditions: &[Term],
        typing: Typing,
        size: usize,
        runs: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let generator = generator(space, &self.strays, typing);
        Narrower::new(&mut self.oracle, generator, budget, &mut self.rng)
            .solve(conditions, size, runs)
    }
}

fn generator<'s>(space: &'s Space, strays: &'s [Term], typing: Typing) -> Generator<'s> {
    Generator { space, strays: if typing == Typing::Any { strays } else { &[] } }
}
