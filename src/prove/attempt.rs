//! One obligation from start to finish: the engines in turn, and a search for a counterexample.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use super::refute::{self, Counterexample, Effort};
use super::{
    Attempt, Budget, Detail, Engine, EngineChoice, Failure, Goal, Obligation, Options, Outcome,
    Proved, Stop, Trace, waterfall,
};
use crate::logic::{Clause, clause};
use crate::world::View;

/// Several times what the largest published proof needs.
const REWRITE_STEPS: u64 = 400_000_000;

/// Looks for a proof with the engines that `options` allows. A crash fails this attempt alone.
pub fn prove(obligation: &Obligation, options: &Options) -> Attempt {
    let view = View::new(&obligation.world, &obligation.hints.controls);
    let deadline = options.timeout.and_then(|limit| Instant::now().checked_add(limit));
    let trace = Trace::new(options.detail, options.profile);
    let mut prover = Prover { view: &view, obligation, options, deadline, trace };
    let (outcome, expectations) = match surviving_a_crash(|| prover.decide()) {
        Ok(Decision::Proved(proved)) => (Outcome::Proved(proved), Vec::new()),
        Ok(Decision::Refuted(found)) => (Outcome::Refuted(found.bindings), found.expectations),
        Err(failure) => (Outcome::GaveUp(failure), Vec::new()),
    };
    let (steps, rule_stats) = (prover.trace.take_steps(), prover.trace.rule_stats());
    Attempt { outcome, expectations, consulted: view.consulted(), steps, rule_stats }
}

/// One engine's attempt within the caller's budget, with no search for a counterexample.
pub fn prove_within(
    obligation: &Obligation,
    engine: Engine,
    budget: &mut Budget,
) -> Result<Proved, Failure> {
    let view = View::new(&obligation.world, &obligation.hints.controls);
    surviving_a_crash(|| {
        run(engine, &view, obligation, budget, &mut Trace::new(Detail::Names, false))
    })
}

fn surviving_a_crash<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<&str>().map(|text| text.to_string());
        let message = text.or_else(|| panic.downcast_ref::<String>().cloned());
        Err(Stop::Crashed(message.unwrap_or_default()).into())
    })
}

fn run(
    engine: Engine,
    view: &View,
    obligation: &Obligation,
    budget: &mut Budget,
    trace: &mut Trace,
) -> Result<Proved, Failure> {
    let hints = &obligation.hints;
    let inductions = match &obligation.goal {
        Goal::Theorem(formula) => waterfall::prove(view, hints, *formula, budget, trace)?,
        Goal::Termination(clauses) => {
            waterfall::prove_clauses(view, hints, clauses, budget, trace)?
        }
    };
    let uses = clause::union(&trace.names(), &view.type_lemmas());
    Ok(Proved { engine, uses, inductions, discovered: Vec::new(), _evidence: () })
}

enum Decision {
    Proved(Proved),
    Refuted(Counterexample),
}

struct Prover<'a> {
    view: &'a View,
    obligation: &'a Obligation,
    options: &'a Options,
    deadline: Option<Instant>,
    trace: Trace,
}

impl Prover<'_> {
    fn decide(&mut self) -> Result<Decision, Failure> {
        let (EngineChoice::Only(first) | EngineChoice::First(first)) = self.options.engines;
        let failure = match self.run(first) {
            Ok(proved) => return Ok(Decision::Proved(proved)),
            Err(failure) => failure,
        };
        self.refute(&failure.stuck, Effort::Thorough).ok_or(failure)
    }

    fn budget(&self, steps: u64) -> Budget {
        Budget::new(steps, self.deadline, self.options.interrupt.clone())
    }

    fn run(&mut self, engine: Engine) -> Result<Proved, Failure> {
        run(engine, self.view, self.obligation, &mut self.budget(REWRITE_STEPS), &mut self.trace)
    }

    fn refute(&self, stuck: &[Clause], effort: Effort) -> Option<Decision> {
        let Goal::Theorem(formula) = self.obligation.goal else { return None };
        refute::counterexample(self.view, formula, stuck, effort, &mut self.budget(u64::MAX))
            .map(Decision::Refuted)
    }
}
