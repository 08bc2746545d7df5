//! The search for values that make a statement false.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::generate::Typing;
use super::sampler::Sampler;
use super::shrink::shrink;
use super::space::{Space, tuples};
use crate::logic::{Clause, Func, Int, Term, clause};
use crate::prove::{Budget, Stop};
use crate::world::View;

const SHRINKING_STEPS: u64 = 300_000;
/// After this many samples in a row without a value, the goal is taken to have none, as when it
/// always calls a declared function.
const MAX_UNDECIDED: usize = 200;
const MAX_LANDMARKS: usize = 48;
const MAX_DEFINITIONS_READ: usize = 64;

pub(super) struct Hunt<'v> {
    pub sampler: Sampler<'v>,
    pub space: Space,
    goal: Term,
    /// Ways to fail: first the goal's own, then those of the goals where the proof got stuck.
    /// Each is a list of conditions that must all hold.
    pub leads: Vec<Vec<Term>>,
    undecided: usize,
}

impl<'v> Hunt<'v> {
    pub fn new(view: &'v View, goal: Term, stuck: &[Clause]) -> Self {
        let mut sampler = Sampler::new(view);
        let space = sampler.space(&[goal]);
        let mut leads = vec![Vec::new()];
        add_conditions(goal, false, &mut leads[0]);
        // Which condition is the hardest to meet, and so best met first, is not known.
        leads.push(leads[0].iter().rev().copied().collect());
        for literals in stuck.iter().take(3) {
            let about_goal =
                |literal: &&Term| literal.vars().iter().all(|&v| space.shape(v).is_some());
            leads
                .push(literals.iter().filter(about_goal).map(|literal| literal.negate()).collect());
        }
        Hunt { sampler, space, goal, leads, undecided: 0 }
    }

    /// Values that refute the goal, found in about `steps` and then made simple.
    pub fn run(&mut self, steps: u64, budget: &mut Budget) -> Option<Vec<Term>> {
        // Landmarks are only hints, so whatever was gathered in time will do.
        budget.limited(steps / 8, |budget| self.gather_landmarks(budget)).ok();
        // An intended value is the more telling, but most slips show at once on a stray one.
        let rounds =
            [(Typing::Intended, 16), (Typing::Any, 16), (Typing::Intended, 2), (Typing::Any, 6)];
        let mut values = rounds.into_iter().find_map(|(typing, share)| {
            budget.limited(steps / share, |budget| self.search(typing, budget)).ok().flatten()
        })?;
        self.simplify(&mut values, budget);
        Some(values)
    }

    pub fn refutes(&mut self, values: &[Term], budget: &mut Budget) -> Result<bool, Stop> {
        let truth = self.sampler.oracle.truth(self.goal, self.space.vars(), values, budget)?;
        self.undecided = if truth.is_none() { self.undecided + 1 } else { 0 };
        if self.undecided > MAX_UNDECIDED { Err(Stop::Stuck) } else { Ok(truth == Some(false)) }
    }

    /// Small values in order, then random and narrowed ones of growing size.
    fn search(&mut self, typing: Typing, budget: &mut Budget) -> Result<Option<Vec<Term>>, Stop> {
        self.undecided = 0;
        let small =
            budget.limited(budget.remaining() / 4, |budget| self.search_small(typing, budget));
        if matches!(small, Ok(Some(_)) | Err(Stop::Stuck)) || self.space.vars().is_empty() {
            return small;
        }
        let (mut random_steps, mut narrowing_steps) = (0, 0);
        for round in 0_usize.. {
            let before = budget.spent();
            let size = self.size_for(round);
            let is_random = random_steps <= narrowing_steps;
            let values = if is_random {
                budget.spend(size as u64)?;
                Some(self.sampler.sample(&self.space, typing, size))
            } else {
                let lead =
                    &self.leads[if round % 2 == 0 { 0 } else { round / 2 % self.leads.len() }];
                let runs = 40 << (round % 5);
                self.sampler.narrow(&self.space, lead, typing, size, runs, budget)?
            };
            if let Some(values) = values
                && self.refutes(&values, budget)?
            {
                return Ok(Some(values));
            }
            budget.spend(1)?;
            *(if is_random { &mut random_steps } else { &mut narrowing_steps }) +=
                budget.spent() - before;
        }
        Ok(None)
    }

    /// Mostly small, now and then large, or as large as a number that the definitions mention.
    fn size_for(&self, round: usize) -> usize {
        const SIZES: [usize; 13] = [2, 3, 4, 5, 6, 3, 8, 4, 10, 5, 14, 7, 20];
        const LONGEST: usize = 2_000;
        let landmarks = &self.space.landmarks;
        match round % 31 {
            29 => 64,
            30 if !landmarks.is_empty() => {
                usize::try_from(&landmarks[round / 31 % landmarks.len()])
                    .map_or(LONGEST, |landmark| (2 * landmark).clamp(1, LONGEST))
            }
            _ => SIZES[round % SIZES.len()],
        }
    }

    fn search_small(
        &mut self,
        typing: Typing,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let pools = self.space.var_shapes().map(|shape| {
            let mut pool = self.space.smallest(shape, 3, 12);
            if self.space.get(shape).numbers {
                pool.extend(self.space.landmarks.iter().cloned().map(Term::int));
            }
            if typing == Typing::Any {
                pool.truncate(3);
                pool.extend(&self.sampler.strays);
            }
            pool
        });
        let pools: Vec<Vec<Term>> = pools.collect();
        let steps_each = (2 * pools.len() as u64).max(16);
        let limit = (budget.remaining() / steps_each).clamp(1, 2_000) as usize;
        for values in tuples(&pools, limit) {
            if self.refutes(&values, budget)? {
                return Ok(Some(values));
            }
        }
        Ok(None)
    }

    /// Notes the numbers in the goal, in the stuck goals and in the definitions nearest to them.
    fn gather_landmarks(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let view = self.sampler.oracle.view();
        let mut terms = IndexSet::<Term, FxBuildHasher>::default();
        self.leads.iter().flatten().for_each(|condition| condition.collect_subterms(&mut terms));
        let mut read = IndexSet::<Func, FxBuildHasher>::default();
        let mut next = 0;
        while let Some(&term) = terms.get_index(next) {
            next += 1;
            budget.spend(1)?;
            if let Some(func) = term.func().filter(|func| func.builtin().is_none())
                && read.len() < MAX_DEFINITIONS_READ
                && read.insert(func)
                && let Some(definition) = view.function(func).definition()
            {
                definition.body.collect_subterms(&mut terms);
            }
            let landmarks = &mut self.space.landmarks;
            if term.is_ground()
                && landmarks.len() < MAX_LANDMARKS
                && let Some(value) = self.sampler.oracle.ground_value(term, budget)?
                && let Some(number) = value.as_natural().filter(|&number| *number > Int::from(2))
            {
                for near in [number.clone(), number + 1, number - 1] {
                    clause::adjoin(near, landmarks);
                }
            }
        }
        Ok(())
    }

    /// Shrinks `values` without making an intended value ill-typed.
    pub fn simplify(&mut self, values: &mut Vec<Term>, budget: &mut Budget) {
        let fitted = self.fitting(values);
        let shrunk = budget.limited(SHRINKING_STEPS, |budget| {
            shrink(values, |simpler| {
                let keeps_types =
                    self.fitting(simpler).iter().zip(&fitted).all(|(now, was)| now >= was);
                budget.spend(1)?;
                Ok(keeps_types && self.refutes(simpler, budget)?)
            })
        });
        // Running out of steps leaves a larger counterexample, but still a confirmed one.
        shrunk.ok();
    }

    pub fn fitting(&self, values: &[Term]) -> Vec<bool> {
        self.space
            .var_shapes()
            .zip(values)
            .map(|(shape, &value)| self.space.fits(shape, value))
            .collect()
    }
}

/// Adds conditions that together say that `formula` has the truth value `wanted`.
fn add_conditions(formula: Term, wanted: bool, conditions: &mut Vec<Term>) {
    let mut pending = vec![(formula, wanted)];
    while let Some((formula, wanted)) = pending.pop() {
        match (formula.func(), formula.args(), wanted) {
            (Some(func), &[inner], _) if func == Func::NOT => pending.push((inner, !wanted)),
            (Some(func), &[p, q], true) if func == Func::AND => {
                pending.extend([(q, true), (p, true)])
            }
            (Some(func), &[p, q], false) if func == Func::OR => {
                pending.extend([(q, false), (p, false)])
            }
            (Some(func), &[p, q], false) if func == Func::IMPLIES => {
                pending.extend([(q, false), (p, true)])
            }
            _ => conditions.push(if wanted { formula } else { formula.negate() }),
        }
    }
}
