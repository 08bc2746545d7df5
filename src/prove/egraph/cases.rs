//! Case splits.
//!
//! The tests of the goal's own `if`s are split on first, and appear in the stuck cases. Then, in
//! the wide scope, other tests are tried as guesses, which count only if every branch closes. If
//! the first branch closes without using its test, the second is skipped.

use egg::Id;

use super::arithmetic::Operation;
use super::engine::{Engine, Waiter};
use super::evidence::{Evidence, Support};
use super::explain::explain;
use super::language::{Op, Value};
use super::ledger::{Reason, Source};
use super::live::{Assumption, live_nodes};
use super::marks::Generation;
use super::written::Denotations;
use crate::logic::{Clause, Func, Term, TypeSet, deep};
use crate::prove::{Detail, Stop};

/// A split holds a copy of the graph during its first branch. This bounds all the copies together.
const MOST_HELD_NODES: usize = 1_500_000;

#[derive(Default)]
pub struct Verdict {
    pub evidence: Evidence,
    pub stuck: Vec<Clause>,
}

/// What is left for guessed splits in one stuck case.
#[derive(Clone, Copy)]
struct Allowance {
    splits: usize,
    /// The budget's count of spent steps at which to give up.
    until: u64,
}

/// Why a test is worth guessing at, most promising first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Promise {
    Branch,
    Arithmetic,
    Hypothesis,
}

impl Engine<'_, '_> {
    /// `stuck_so_far` counts the stuck cases that other branches have left.
    pub fn solve(&mut self, stuck_so_far: usize) -> Result<Verdict, Stop> {
        self.saturate(self.limits.probing_nodes)?;
        if let Some(conflict) = self.graph.conflict() {
            return Ok(self.closed(conflict));
        }
        let may_split = stuck_so_far < self.limits.stuck_cases && self.has_room();
        if let Some(test) = may_split.then(|| self.blocking_test()).flatten() {
            return self.split(test, |engine, more| engine.solve(stuck_so_far + more));
        }
        let extract = (!self.problem.all_or_nothing).then(|| self.extract()).transpose()?;
        let looping = self.case.looping.take();
        self.widen();
        self.saturate(self.limits.wide_nodes[0])?;
        let until = self.budget.spent().saturating_add(self.limits.guessing_steps);
        let outcome = self.guess(Allowance { splits: self.limits.guessed_splits, until });
        match (outcome, extract) {
            (Err(Stop::Stuck), Some(extract)) => {
                Ok(Verdict { stuck: vec![extract.clause], evidence: self.evidence(extract.reason) })
            }
            (Err(Stop::Stuck), None) => Err(looping.unwrap_or(Stop::Stuck)),
            (outcome, _) => outcome,
        }
    }

    /// Closes a saturated case by guessed splits, or stops as stuck.
    fn guess(&mut self, allowance: Allowance) -> Result<Verdict, Stop> {
        if let Some(conflict) = self.graph.conflict() {
            return Ok(self.closed(conflict));
        }
        if allowance.splits == 0 || !self.has_room() || self.budget.spent() > allowance.until {
            return Err(Stop::Stuck);
        }
        let test = self.blocking_test().or_else(|| self.promising_test()).ok_or(Stop::Stuck)?;
        self.split(test, |engine, _| {
            engine.saturate(engine.limits.wide_nodes[1])?;
            engine.guess(Allowance { splits: allowance.splits - 1, ..allowance })
        })
    }

    fn has_room(&self) -> bool {
        self.case.held_nodes + self.graph.size() < MOST_HELD_NODES
    }

    fn evidence(&mut self, reason: Reason) -> Evidence {
        let support = Support::of(&self.graph, reason);
        self.steps += (self.graph.size() / 4 + support.reasons.len()) as u64;
        support.evidence(&self.graph, self.problem.generals)
    }

    fn closed(&mut self, conflict: Reason) -> Verdict {
        let mut evidence = self.evidence(conflict);
        if self.trace.detail() == Detail::Chains {
            let needed = evidence.cases.iter().map(|&depth| self.case.splits[depth as usize]);
            let assumptions = needed.map(|split| self.outcome(split.node, split.truth)).collect();
            let support = Support::of(&self.graph, conflict);
            evidence.closed.push(explain(&self.graph, conflict, &support, assumptions));
        }
        Verdict { evidence, stuck: Vec::new() }
    }

    /// What one branch of a split assumes.
    pub fn outcome(&self, test: Id, truth: bool) -> Term {
        let test = Denotations::default().term(&self.graph, test);
        if truth { test } else { Term::not_(test) }
    }

    /// `solve` is told how many stuck cases the first branch left.
    fn split(
        &mut self,
        test: Id,
        solve: impl Fn(&mut Self, usize) -> Result<Verdict, Stop>,
    ) -> Result<Verdict, Stop> {
        self.steps += 20 + 2 * self.graph.size() as u64;
        let depth = self.case.splits.len() as u32;
        let branch = |engine: &mut Self, truth: bool, stuck: usize| {
            let start = engine.graph.start();
            let reason = engine.graph.ledger().conclude_by(start, Source::Case(depth));
            engine.case.splits.push(Assumption { node: test, truth, reason });
            engine.graph.assume(test, truth, reason);
            deep(|| solve(engine, stuck))
        };
        let stands_alone = |verdict: &Verdict| {
            verdict.stuck.is_empty() && !verdict.evidence.cases.contains(&depth)
        };
        let (fork, case) = (self.graph.fork(), self.case.clone());
        self.case.held_nodes += self.graph.size();
        let mut first = branch(self, true, 0)?;
        if stands_alone(&first) {
            return Ok(first);
        }
        self.graph.return_to(fork);
        self.case = case;
        if self.graph.ledger().keeps_recipes() {
            first.evidence.tests.push(self.outcome(test, true));
        }
        let second = branch(self, false, first.stuck.len())?;
        if stands_alone(&second) {
            return Ok(second);
        }
        first.evidence.absorb(second.evidence);
        first.evidence.cases.retain(|&case| case != depth);
        first.stuck.extend(second.stuck);
        Ok(first)
    }

    /// The undecided test of an `if` in the goal, the conclusion's first.
    fn blocking_test(&mut self) -> Option<Id> {
        let assumed = self.case.assumed.iter().chain(&self.case.splits).rev().copied();
        let live = live_nodes(&self.graph, assumed, None);
        self.steps += live.len() as u64 / 2;
        let tests = live.iter().map(|sighting| sighting.id()).filter_map(|id| {
            let node = self.graph.node(id);
            let test = match node.op {
                Op::If(_) => node.children[0],
                Op::Call(func) if func == Func::EQUAL => {
                    let is_equation =
                        |&side: &Id| self.graph.node(self.graph.latest(side)).op == node.op;
                    node.children.iter().copied().find(is_equation)?
                }
                _ => return None,
            };
            // Arithmetic sees through a coercion to a number, so that split is seldom needed.
            self.graph.truth(test).is_none().then(|| (self.operation(id).is_some(), test))
        });
        tests.min_by_key(|&(is_coercion, _)| is_coercion).map(|(_, test)| test)
    }

    fn promising_test(&mut self) -> Option<Id> {
        self.steps += self.graph.size() as u64 / 2;
        let start = self.graph.start();
        let mut tests = Vec::new();
        for id in self.graph.ids() {
            let mark = *self.graph.mark(id);
            let level = mark.generation.level;
            if level <= self.limits.guessed_level && !mark.is_twin() && !mark.is_replaced() {
                if let Op::If(_) = self.graph.node(id).op {
                    tests.push((level, Promise::Branch, self.graph.node(id).children[0]));
                }
                if level < self.limits.guessed_level {
                    let test = self.implicit_test(id, mark.generation.guess());
                    tests.extend(test.map(|test| (level + 1, Promise::Arithmetic, test)));
                }
            }
        }
        self.graph.ledger().abandon(start);
        for (test, waiter) in &self.case.waiting {
            if let Waiter::Hypothesis(_, instance) = waiter
                && instance.generation.level < self.limits.guessed_level
            {
                tests.push((instance.generation.level + 1, Promise::Hypothesis, *test));
            }
        }
        let equivalent = self.case.equivalences.iter().map(|equivalence| equivalence.0);
        tests.extend(equivalent.map(|test| (1, Promise::Hypothesis, test)));
        tests.retain(|&(.., test)| self.graph.truth(test).is_none());
        tests.into_iter().min().map(|(.., test)| test)
    }

    /// A test that would let built-in reasoning say more of a node.
    fn implicit_test(&mut self, id: Id, generation: Generation) -> Option<Id> {
        if let Some(Operation::Difference(a, b)) = self.operation(id) {
            let is_open = self.is_less(a, b).is_none() && !self.hints.no_built_in_arith;
            return is_open
                .then(|| self.node(Op::Call(Func::LESSP), &[a.into(), b], Some(generation)))?;
        }
        let node = self.graph.node(id);
        let &[a, b] = &node.children[..] else { return None };
        if node.op != Op::Call(Func::EQUAL) || self.graph.truth(id) != Some(false) {
            return None;
        }
        let types = [a, b].map(|side| self.graph.types(side));
        if types.iter().all(|types| types.within(TypeSet::BOOLEAN)) {
            return Some(a);
        }
        let is_measured = |side: Id| {
            let mut parents = self.graph.egraph[side].parents();
            parents.any(|p| {
                self.graph.node(p).op == Op::Call(Func::LESSP) || self.operation(p).is_some()
            })
        };
        let is_open = |side: Id| {
            self.graph.types(side) != TypeSet::NUMBER
                && self.graph.types(side).meets(TypeSet::NUMBER)
        };
        let side = [a, b].into_iter().find(|&side| is_open(side) && is_measured(side))?;
        match self.call(Func::NUMBERP, &[side.into()], Some(generation))? {
            Value::Node(test) => Some(test),
            Value::Const(_) => None,
        }
    }
}
