//! Running a proof again, changed a little, on a small budget.

use crate::logic::{Clause, Term};
use crate::prove::refute::{self, Effort};
use crate::prove::{
    Budget, Engine, Failure, Goal, Obligation, Options, Proved, Stop, prove_within,
};
use crate::world::View;

/// For all the advice on one failure.
const TOTAL_STEPS: u64 = 12_000_000;
/// Charged for each trial, for the work of starting it that no engine counts.
const SETUP_STEPS: u64 = 5_000;

/// How long one engine may run in one trial.
#[derive(Clone, Copy)]
pub enum Patience {
    /// Enough for most proofs.
    Brief = 150_000,
    Long = 1_500_000,
}

/// A failed proof.
pub struct Case<'a> {
    pub obligation: &'a Obligation,
    pub formula: Term,
    pub failure: &'a Failure,
}

pub struct Trials {
    budget: Budget,
    engines: Vec<Engine>,
}

impl Trials {
    pub fn new(options: &Options) -> Trials {
        let mut engines = options.engines.engines();
        // The rewriter goes first since it is the quicker to give up.
        engines.sort_by_key(|&engine| engine != Engine::Rewrite);
        let budget = Budget::new(TOTAL_STEPS, options.deadline(), options.interrupt.clone());
        Trials { budget, engines }
    }

    /// Runs `work` on at most this fraction of the steps that remain.
    pub fn with_share<R>(&mut self, one_in: u64, work: impl FnOnce(&mut Trials) -> R) -> R {
        let engines = self.engines.clone();
        self.budget.limited(self.budget.remaining() / one_in, |budget| {
            let mut share = Trials { budget: budget.clone(), engines };
            let result = work(&mut share);
            *budget = share.budget;
            result
        })
    }

    /// A proof, or the failure of the first engine.
    pub fn prove(
        &mut self,
        obligation: &Obligation,
        patience: Patience,
    ) -> Result<Proved, Failure> {
        let mut first_failure = None;
        for &engine in &self.engines {
            self.budget.spend(SETUP_STEPS)?;
            match self.budget.limited(patience as u64, |b| prove_within(obligation, engine, b)) {
                Ok(proved) => return Ok(proved),
                Err(failure) => first_failure.get_or_insert(failure),
            };
        }
        Err(first_failure.unwrap_or_else(|| Stop::Stuck.into()))
    }

    /// Whether the clause falls to simplification in the setting of `obligation`; `None` if the
    /// steps ran out before that was settled.
    pub fn simplifies(&mut self, obligation: &Obligation, clause: Clause) -> Option<bool> {
        let goal = Goal::Termination(vec![clause]);
        match self.prove(&Obligation { goal, ..obligation.clone() }, Patience::Brief) {
            Ok(_) => Some(true),
            Err(failure) => {
                matches!(failure.reason, Stop::Stuck | Stop::ReducedToFalse).then_some(false)
            }
        }
    }

    /// Whether a search for a counterexample ran to its end and found none.
    pub fn passes_testing(&mut self, view: &View, formula: Term) -> bool {
        self.budget.spend(SETUP_STEPS).is_ok()
            && refute::counterexample(view, formula, &[], Effort::Quick, &mut self.budget).is_none()
            && self.budget.spend(1).is_ok()
    }
}
