//! The control of the rewrite engine. Each clause falls through simplification, destructor
//! elimination, fertilisation, generalisation and the dropping of irrelevance into a pool,
//! from which goals are taken for induction. There is no backtracking.

mod cnf;
mod pool;
mod round;

use self::pool::Pool;
use self::round::{Round, Verdict};
use super::induction::{Scheme, schemes};
use super::rewrite::{Marks, Rewriter};
use super::{Budget, Fact, Failure, Hints, Inference, Stop, Subgoal, Trace};
use crate::logic::{Clause, Context, Term};
use crate::world::View;

/// Well above what published proofs need, and low enough to end a runaway quickly.
const INDUCTION_DEPTH_LIMIT: usize = 16;
const INDUCTION_LIMIT: usize = 400;
/// For all the inductions inside others, which is where a hopeless proof runs away.
const NESTED_STEPS: u64 = 6_000_000;

struct Waterfall<'a> {
    view: &'a View,
    hints: &'a Hints,
    rewriter: Rewriter<'a>,
    pool: Pool,
    inductions: Vec<Term>,
    /// The first goals on which simplification stopped, which say most about a failure.
    stuck: Vec<Clause>,
}

/// Proves a formula, and returns the calls on whose recursion it inducted.
pub fn prove(
    view: &View,
    hints: &Hints,
    formula: Term,
    budget: &mut Budget,
    trace: &mut Trace,
) -> Result<Vec<Term>, Failure> {
    let mut waterfall = Waterfall::new(view, hints, budget, trace);
    let outcome = waterfall.prove(formula);
    waterfall.conclude(outcome)
}

/// Proves clauses by simplification alone.
pub fn prove_clauses(
    view: &View,
    hints: &Hints,
    clauses: &[Clause],
    budget: &mut Budget,
    trace: &mut Trace,
) -> Result<Vec<Term>, Failure> {
    let mut waterfall = Waterfall::new(view, hints, budget, trace);
    let outcome = clauses.iter().try_for_each(|clause| waterfall.simplify_away(clause));
    waterfall.conclude(outcome)
}

impl<'a> Waterfall<'a> {
    fn new(view: &'a View, hints: &'a Hints, budget: &'a mut Budget, trace: &'a mut Trace) -> Self {
        let rewriter = Rewriter::new(view, hints, budget, trace);
        Waterfall {
            view,
            hints,
            rewriter,
            pool: Pool::default(),
            inductions: Vec::new(),
            stuck: Vec::new(),
        }
    }

    fn conclude(self, outcome: Result<(), Stop>) -> Result<Vec<Term>, Failure> {
        match outcome {
            Ok(()) => Ok(self.inductions),
            Err(reason) => {
                let overflow = self.rewriter.overflowed.filter(|_| !reason.is_accidental());
                let reason = overflow.map_or(reason, Stop::EvaluationTooLarge);
                Err(Failure { reason, stuck: self.stuck, inductions: self.inductions })
            }
        }
    }

    fn prove(&mut self, formula: Term) -> Result<(), Stop> {
        let conjecture = self.apply_hints(formula)?;
        let start = self.rewriter.trace.mark();
        let clauses = self.rewriter.preprocess(conjecture)?;
        self.rewriter
            .trace
            .step(start, || (Inference::Preprocess, vec![conjecture], subgoals(&clauses)));
        if self.run(Round::new(clauses, Marks::default()))? == Verdict::Revert {
            let clauses = cnf::clauses(conjecture)?;
            self.rewriter.trace.abandon_since(start);
            let start = self.rewriter.trace.mark();
            self.rewriter
                .trace
                .step(start, || (Inference::Preprocess, vec![conjecture], subgoals(&clauses)));
            self.pool = Pool::default();
            if !schemes(self.view, &clauses).is_empty() {
                self.stuck.clear();
            }
            self.pool.push(clauses);
        }
        let mut nested_steps = NESTED_STEPS;
        while let Some(goals) = self.pool.next(self.rewriter.trace)? {
            let (is_nested, before) = (self.pool.depth() > 1, self.rewriter.budget.spent());
            let whole =
                self.rewriter.budget.narrow(if is_nested { nested_steps } else { u64::MAX });
            let outcome = self.induct(&goals).and_then(|round| self.run(round));
            self.rewriter.budget.widen(whole);
            if is_nested {
                nested_steps = nested_steps.saturating_sub(self.rewriter.budget.spent() - before);
            }
            outcome.map_err(|stop| {
                if stop == Stop::OutOfSteps && nested_steps == 0 { Stop::Stuck } else { stop }
            })?;
        }
        Ok(())
    }

    /// The induction comes first, so that the cited instances stay outside it.
    fn apply_hints(&mut self, formula: Term) -> Result<Term, Stop> {
        let (mut goal, trace) = (formula, &mut *self.rewriter.trace);
        if let Some(call) = self.hints.induct {
            let scheme = Scheme::from_hint(self.view, call).ok_or(Stop::Stuck)?;
            goal = scheme.formula(self.view, formula)?;
            self.inductions.push(call);
            trace.step(trace.mark(), || {
                (scheme.inference(&[vec![formula]]), vec![formula], subgoals(&[vec![goal]]))
            });
        }
        if self.hints.uses.is_empty() {
            return Ok(goal);
        }
        let start = trace.mark();
        self.hints
            .uses
            .iter()
            .for_each(|&(name, instance)| trace.used(name, || Fact::Instance(name, instance)));
        let instances: Vec<Term> = self.hints.uses.iter().map(|cited| cited.1).collect();
        let conjecture = match Context::new(self.view).conjoin(&instances) {
            known if known == Term::F => Term::T,
            known if known.is_const() => goal,
            known => Term::if_(known, goal, Term::T),
        };
        if conjecture != goal {
            trace
                .step(start, || (Inference::Preprocess, vec![goal], subgoals(&[vec![conjecture]])));
        }
        Ok(conjecture)
    }

    fn induct(&mut self, goals: &[Clause]) -> Result<Round, Stop> {
        let Some(scheme) = schemes(self.view, goals).into_iter().next() else {
            if self.stuck.is_empty() {
                self.note_stuck(&goals[0]);
            }
            return Err(Stop::Stuck);
        };
        if self.pool.depth() > INDUCTION_DEPTH_LIMIT || self.inductions.len() == INDUCTION_LIMIT {
            return Err(Stop::Stuck);
        }
        self.inductions.push(scheme.call);
        let clauses = scheme.clauses(self.view, goals)?;
        self.rewriter.budget.spend((clauses.len() as u64).pow(2) / 16)?;
        let trace = &mut *self.rewriter.trace;
        for goal in goals {
            trace
                .step(trace.mark(), || (scheme.inference(goals), goal.clone(), subgoals(&clauses)));
        }
        Ok(Round::new(
            clauses,
            Marks { protected: scheme.hypothesis_terms(), forced: scheme.conclusion_terms() },
        ))
    }

    fn note_stuck(&mut self, clause: &[Term]) {
        if self.stuck.len() < 16 && !self.stuck.iter().any(|known| known == clause) {
            self.stuck.push(clause.to_vec());
        }
    }
}

fn subgoals(clauses: &[Clause]) -> Vec<Subgoal> {
    clauses.iter().cloned().map(Subgoal::from).collect()
}
