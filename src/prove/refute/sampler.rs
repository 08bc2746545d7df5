//! Sample values for variables, for testing conjectures.

use fastrand::Rng;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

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
/// Narrowing looks each variable up among the others, so it is not tried on more than these.
const MOST_NARROWED: usize = 256;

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
        let mut drawn = FxHashMap::<ShapeId, SmallVec<[Term; 4]>>::default();
        let draw = |shape| {
            // Independent values are seldom equal, and much depends on equality.
            let alike = drawn.entry(shape).or_default();
            let twin = alike.get(self.rng.usize(..8)).copied();
            let value = twin.unwrap_or_else(|| generator.value(shape, size, &mut self.rng));
            alike.push(value);
            value
        };
        space.var_shapes().map(draw).collect()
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
        if space.vars().len() > MOST_NARROWED {
            return budget.spend(space.vars().len() as u64).map(|()| None);
        }
        let generator = generator(space, &self.strays, typing);
        Narrower::new(&mut self.oracle, generator, budget, &mut self.rng)
            .solve(conditions, size, runs)
    }
}

fn generator<'s>(space: &'s Space, strays: &'s [Term], typing: Typing) -> Generator<'s> {
    Generator { space, strays: if typing == Typing::Any { strays } else { &[] } }
}
