//! The obligations of one event, before and after they are answered.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::answer::{Answer, Finding};
use super::context::Context;
use super::{RecordedProof, Verdict};
use crate::events::{self, Effort, ProveNow};
use crate::prove::{Engine, EngineChoice, Failure, Obligation, Options, Stop, contained, diagnose};

/// An obligation that any thread may answer.
pub(super) struct Job {
    obligation: Obligation,
    options: Options,
    answer: Mutex<Option<Answer>>,
}

impl Job {
    pub fn run(&self, context: Context) {
        if !self.options.interrupt.is_raised() {
            let answer = context.answer(&self.obligation, &self.options);
            *self.answer() = Some(answer);
        }
    }

    pub fn is_answered(&self) -> bool {
        self.answer().is_some()
    }

    pub fn take_answer(&self) -> Option<Answered> {
        let answer = self.answer().take()?;
        Some(Answered {
            obligation: self.obligation.clone(),
            options: self.options.clone(),
            answer,
        })
    }

    fn answer(&self) -> MutexGuard<'_, Option<Answer>> {
        self.answer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Answered {
    pub obligation: Obligation,
    options: Options,
    pub answer: Answer,
}

impl Answered {
    pub fn failure(&self, with_advice: bool) -> Option<Verdict> {
        Some(match self.answer.finding.clone() {
            Finding::Proved(_) => return None,
            Finding::Refuted { values, advice } => Verdict::Refuted { values, advice },
            Finding::GaveUp(failure) => {
                let is_worth_it = with_advice && !failure.reason.is_accidental();
                let advice = if is_worth_it { self.advice(&failure) } else { Vec::new() };
                Verdict::Failed { failure, advice }
            }
        })
    }

    /// Next steps, found by further proofs in what is left of the event's time.
    fn advice(&self, failure: &Failure) -> Vec<String> {
        let options = Options {
            timeout: self.options.timeout.map(|limit| limit.saturating_sub(self.answer.time)),
            interrupt: self.options.interrupt.clone(),
            ..Options::new(self.options.engines)
        };
        let advise =
            || diagnose::advise(&self.obligation, failure, &options, events::with_rewrite_rule);
        contained(advise).unwrap_or_default().iter().map(ToString::to_string).collect()
    }

    pub fn into_record(self) -> RecordedProof {
        RecordedProof {
            proof: self.answer.proof().cloned(),
            obligation: self.obligation,
            options: self.options,
            steps: self.answer.steps,
        }
    }
}

/// Proves termination on the admitting thread, since the next world depends on the answers.
pub(super) struct Termination<'a> {
    context: Context<'a>,
    options: &'a Options,
    start: Instant,
    pub answered: Vec<Answered>,
}

impl<'a> Termination<'a> {
    pub fn new(context: Context<'a>, options: &'a Options) -> Self {
        Termination { context, options, start: Instant::now(), answered: Vec::new() }
    }

    /// The event's own obligation.
    pub fn job(&self, obligation: Obligation) -> Job {
        Job { obligation, options: self.options(), answer: Mutex::new(None) }
    }

    /// The options, with what is left of the event's time.
    fn options(&self) -> Options {
        let timeout = self.options.timeout.map(|limit| limit.saturating_sub(self.start.elapsed()));
        Options { timeout, ..self.options.clone() }
    }
}

impl ProveNow for Termination<'_> {
    fn prove(&mut self, obligation: &Obligation, effort: Effort) -> Result<(), Failure> {
        let mut options = self.options();
        if let (Effort::Classic, EngineChoice::First(_)) = (effort, options.engines) {
            options.engines = EngineChoice::Only(Engine::Rewrite);
        }
        let answer = self.context.answer(obligation, &options);
        let result = match &answer.finding {
            Finding::Proved(_) => Ok(()),
            Finding::Refuted { .. } => Err(Stop::ReducedToFalse.into()),
            Finding::GaveUp(failure) => Err(failure.clone()),
        };
        self.answered.push(Answered { obligation: obligation.clone(), options, answer });
        result
    }
}
