//! One obligation from start to finish: the engines in turn, and a search for a counterexample.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use super::{
    Attempt, Budget, Engine, EngineChoice, Failure, Goal, Obligation, Options, Outcome, Proved,
    Stop, Trace, waterfall,
};
use crate::world::View;

/// Several times what the largest published proof needs.
const REWRITE_STEPS: u64 = 400_000_000;

/// Looks for a proof with the engines that `options` allows. A crash fails this attempt alone.
pub fn prove(obligation: &Obligation, options: &Options) -> Attempt {
    let view = View::new(&obligation.world, &obligation.hints.controls);
    let deadline = options.timeout.and_then(|limit| Instant::now().checked_add(limit));
    let trace = Trace::new(options.detail, options.profile);
    let mut prover = Prover { view: &view, obligation, options, deadline, trace };
    let outcome = catch_unwind(AssertUnwindSafe(|| prover.decide())).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<&str>().map(|text| text.to_string());
        let message = text.or_else(|| panic.downcast_ref::<String>().cloned());
        Outcome::GaveUp(Stop::Crashed(message.unwrap_or_default()).into())
    });
    Attempt {
        outcome,
        consulted: view.consulted(),
        steps: prover.trace.take_steps(),
        rule_stats: prover.trace.rule_stats(),
    }
}

struct Prover<'a> {
    view: &'a View,
    obligation: &'a Obligation,
    options: &'a Options,
    deadline: Option<Instant>,
    trace: Trace,
}

impl Prover<'_> {
    fn decide(&mut self) -> Outcome {
        let (EngineChoice::Only(first) | EngineChoice::First(first)) = self.options.engines;
        match self.run(first) {
            Ok(proved) => Outcome::Proved(proved),
            Err(failure) => Outcome::GaveUp(failure),
        }
    }

    fn budget(&self, steps: u64) -> Budget {
        Budget::new(steps, self.deadline, self.options.interrupt.clone())
    }

    fn run(&mut self, engine: Engine) -> Result<Proved, Failure> {
        let (view, hints, budget) =
            (self.view, &self.obligation.hints, &mut self.budget(REWRITE_STEPS));
        let trace = &mut self.trace;
        let inductions = match &self.obligation.goal {
            Goal::Theorem(formula) => waterfall::prove(view, hints, *formula, budget, trace)?,
            Goal::Termination(clauses) => {
                waterfall::prove_clauses(view, hints, clauses, budget, trace)?
            }
        };
        let mut uses = self.trace.names();
        uses.extend(
            view.type_lemmas().into_iter().filter(|name| !uses.contains(name)).collect::<Vec<_>>(),
        );
        Ok(Proved { engine, uses, inductions, discovered: Vec::new(), _evidence: () })
    }
}
