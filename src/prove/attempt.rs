//! One obligation from start to finish: the engines in turn, and a search for a counterexample.

use std::time::Instant;

use super::refute::{self, Effort};
use super::{
    Attempt, Budget, Detail, Engine, EngineChoice, Failure, Goal, Obligation, Options, Outcome,
    Proved, Stop, Trace, TraceMark, search, waterfall,
};
use crate::logic::{Clause, clause};
use crate::world::View;

/// Over ten times what the largest published proof needs.
const REWRITE_STEPS: u64 = 200_000_000;

/// Looks for a proof with the engines that `options` allows. A crash fails this attempt alone.
pub fn prove(obligation: &Obligation, options: &Options) -> Attempt {
    let view = View::new(&obligation.world, &obligation.hints.controls);
    let deadline = options.deadline();
    let trace = Trace::new(options.detail, options.profile);
    let mut prover = Prover { view: &view, obligation, options, deadline, trace };
    let outcome = surviving_a_crash(|| prover.decide()).unwrap_or_else(Outcome::GaveUp);
    let (steps, rule_stats) = (prover.trace.take_steps(), prover.trace.rule_stats());
    Attempt { outcome, consulted: view.consulted(), steps, rule_stats }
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
    super::contained(work).unwrap_or_else(|crash| Err(Stop::Crashed(crash.0).into()))
}

fn run(
    engine: Engine,
    view: &View,
    obligation: &Obligation,
    budget: &mut Budget,
    trace: &mut Trace,
) -> Result<Proved, Failure> {
    let hints = &obligation.hints;
    let directed = |inductions| search::Found { inductions, discovered: Vec::new() };
    let search::Found { inductions, discovered } = match (engine, &obligation.goal) {
        (Engine::Egraph, Goal::Theorem(formula)) => {
            search::prove(view, hints, *formula, budget, trace)?
        }
        (Engine::Egraph, Goal::Termination(clauses)) => {
            search::prove_clauses(view, hints, clauses, budget, trace)?
        }
        (Engine::Rewrite, Goal::Theorem(formula)) => {
            directed(waterfall::prove(view, hints, *formula, budget, trace)?)
        }
        (Engine::Rewrite, Goal::Termination(clauses)) => {
            directed(waterfall::prove_clauses(view, hints, clauses, budget, trace)?)
        }
    };
    let mut uses = clause::union(&trace.names(), &view.type_lemmas());
    uses.retain(|&name| !discovered.iter().any(|lemma| lemma.name == name));
    Ok(Proved { engine, uses, inductions, discovered, _evidence: () })
}

/// The engines to try, each with its budget. With both, each first gets a brief turn, so that a
/// lemma which is easy for one does not wait for the other to give up. Either order ends with the
/// same attempts, so the order never decides whether a lemma is proved.
fn schedule(choice: EngineChoice) -> &'static [(Engine, u64)] {
    const EGRAPH: (Engine, u64) = (Engine::Egraph, search::DEFAULT_STEPS);
    const REWRITE: (Engine, u64) = (Engine::Rewrite, REWRITE_STEPS);
    const BRIEF_EGRAPH: (Engine, u64) = (Engine::Egraph, 400_000);
    const BRIEF_REWRITE: (Engine, u64) = (Engine::Rewrite, 5_000_000);
    match choice {
        EngineChoice::Only(Engine::Egraph) => &[EGRAPH],
        EngineChoice::Only(Engine::Rewrite) => &[REWRITE],
        EngineChoice::First(Engine::Egraph) => &[BRIEF_EGRAPH, BRIEF_REWRITE, EGRAPH, REWRITE],
        EngineChoice::First(Engine::Rewrite) => &[REWRITE, BRIEF_EGRAPH, EGRAPH],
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
    fn decide(&mut self) -> Result<Outcome, Failure> {
        let (mut egraph, mut rewrite) = (None::<Failure>, None::<Failure>);
        for (turn, &(engine, steps)) in schedule(self.options.engines).iter().enumerate() {
            // The waterfall never backtracks, so more steps help it only if it ran out of them.
            if engine == Engine::Rewrite
                && rewrite.as_ref().is_some_and(|f| f.reason != Stop::OutOfSteps)
            {
                continue;
            }
            if turn > 0 {
                self.trace.abandon_since(TraceMark::default());
            }
            let budget = &mut self.budget(steps);
            let failure = match run(engine, self.view, self.obligation, budget, &mut self.trace) {
                Ok(proved) => return Ok(Outcome::Proved(proved)),
                Err(failure) if failure.reason.is_accidental() => return Err(failure),
                Err(failure) => failure,
            };
            // Both engines together rarely miss an easy truth, so look harder before searching long.
            let effort = [Effort::Quick, Effort::Thorough].get(turn);
            if let Some(refuted) = effort.and_then(|&effort| self.refute(&failure.stuck, effort)) {
                return Ok(refuted);
            }
            *(if engine == Engine::Egraph { &mut egraph } else { &mut rewrite }) = Some(failure);
        }
        let failure = self.most_telling(egraph, rewrite);
        let refuted = self.refute(&failure.stuck, Effort::Thorough);
        self.budget(u64::MAX).spend(1)?;
        refuted.ok_or(failure)
    }

    /// A failure with a definite cause, such as a loop, or else that of the first engine.
    fn most_telling(&self, egraph: Option<Failure>, rewrite: Option<Failure>) -> Failure {
        let in_order = if self.options.engines == EngineChoice::First(Engine::Rewrite) {
            [rewrite, egraph]
        } else {
            [egraph, rewrite]
        };
        let vagueness = |failure: &Failure| {
            let has_cause = matches!(
                failure.reason,
                Stop::Loop(_)
                    | Stop::TermTooLarge
                    | Stop::EvaluationTooLarge(_)
                    | Stop::TooManyCases
                    | Stop::BadMetaResult(_)
            );
            (!has_cause, failure.stuck.is_empty())
        };
        in_order.into_iter().flatten().min_by_key(vagueness).unwrap_or(Stop::Stuck.into())
    }

    fn budget(&self, steps: u64) -> Budget {
        Budget::new(steps, self.deadline, self.options.interrupt.clone())
    }

    fn refute(&self, stuck: &[Clause], effort: Effort) -> Option<Outcome> {
        let Goal::Theorem(formula) = self.obligation.goal else { return None };
        refute::counterexample(self.view, formula, stuck, effort, &mut self.budget(u64::MAX))
            .map(Outcome::Refuted)
    }
}
