//! An event between its admission and its settlement.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::answer::{Answer, Context, Finding};
use super::doubt::Doubts;
use super::{Checkpoint, EventReport, FileFault, Proof, Record, RecordedProof, Search, Verdict};
use crate::events::{self, Admitted, Dialect, Effort, ProveNow};
use crate::logic::Name;
use crate::prove::{Engine, EngineChoice, Failure, Obligation, Options, Stop, diagnose};
use crate::syntax::{Sexp, Source};
use crate::world::{Event, World};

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

    fn answer(&self) -> MutexGuard<'_, Option<Answer>> {
        self.answer.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Answered {
    obligation: Obligation,
    options: Options,
    answer: Answer,
}

/// Proves termination on the admitting thread, since the next world depends on the answers.
struct Termination<'a> {
    context: Context<'a>,
    options: &'a Options,
    start: Instant,
    answered: Vec<Answered>,
}

impl Termination<'_> {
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

pub(super) struct Pending {
    form: Sexp,
    before: World,
    admitted: Result<Admitted, Verdict>,
    termination: Vec<Answered>,
    job: Option<Arc<Job>>,
    is_skipped: bool,
    admission_time: Duration,
}

/// Runs `work`, so that a bug in it fails one event and not the whole replay.
pub(super) fn contained<R>(work: impl FnOnce() -> R) -> Result<R, FileFault> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        FileFault::Crashed(text.unwrap_or("no message").to_owned())
    })
}

impl Pending {
    pub fn admit(
        form: Sexp,
        world: &World,
        dialect: Dialect,
        options: &Options,
        context: Context,
    ) -> Pending {
        let start = Instant::now();
        let mut termination = Termination { context, options, start, answered: Vec::new() };
        let mut admitted = contained(|| events::admit(world, &form, dialect, &mut termination))
            .map_err(Verdict::Refused)
            .and_then(|admitted| admitted.map_err(Verdict::Rejected));
        let only = &context.settings.only;
        let (obligation, is_wanted) = match &mut admitted {
            Ok(Admitted { obligation, name, .. }) => (
                obligation.take(),
                only.is_empty() || name.is_some_and(|name| only.contains(&name)),
            ),
            Err(_) => (None, true),
        };
        let is_skipped = obligation.is_some() && !is_wanted;
        let job = obligation.filter(|_| is_wanted).map(|obligation| {
            Arc::new(Job { obligation, options: termination.options(), answer: Mutex::new(None) })
        });
        Pending {
            form,
            before: world.clone(),
            admitted,
            termination: termination.answered,
            job,
            is_skipped,
            admission_time: start.elapsed(),
        }
    }

    pub fn job(&self) -> Option<&Arc<Job>> {
        self.job.as_ref()
    }

    pub fn admitted(&self) -> Option<&Admitted> {
        self.admitted.as_ref().ok()
    }

    pub fn is_answered(&self) -> bool {
        self.job.as_ref().is_none_or(|job| job.answer().is_some())
    }

    /// Gives the verdict, and the state in which the event is taken as true. `doubts` are those
    /// of all earlier events.
    pub fn settle(
        self,
        source: &Arc<Source>,
        doubts: &Doubts,
        wants: Wants,
    ) -> (EventReport, Checkpoint) {
        let heading = events::describe(&self.form);
        let mut report = EventReport::new(source, &self.form, heading.command);
        report.name = heading.name.map(|name| name.to_string());
        let own = self.job.and_then(|job| {
            let answer = job.answer().take()?;
            Some(Answered {
                obligation: job.obligation.clone(),
                options: job.options.clone(),
                answer,
            })
        });
        report.time =
            self.admission_time + own.as_ref().map_or(Duration::ZERO, |own| own.answer.time);
        let failure = own.as_ref().and_then(|own| own.failure(wants.advice));
        let mut proofs = self.termination;
        proofs.extend(own);
        for Answered { answer, .. } in &mut proofs {
            report.search = report.search.and(answer.search);
            report.rule_stats.append(&mut answer.rule_stats);
        }

        let mut after = Checkpoint { world: self.before.clone(), doubts: doubts.clone() };
        match self.admitted {
            Err(verdict) => report.verdict = verdict,
            Ok(admitted) => {
                let skipped = self.is_skipped.then_some(Verdict::Skipped);
                report.verdict =
                    failure.or(skipped).unwrap_or_else(|| Verdict::Accepted(merged(&proofs)));
                report.name = admitted.name.map(|name| name.to_string()).or(report.name);
                let made = events_made(&self.before, &admitted.world);
                report.rests_on = doubt_about(&made, &admitted, &proofs, &self.before, doubts);
                if let Some(cause) =
                    if report.is_accepted() { report.rests_on } else { admitted.name }
                {
                    made.iter().for_each(|event| after.doubts.add(event, cause));
                }
                (report.assumption, report.warnings) = (admitted.assumption, admitted.warnings);
                after.world = admitted.world;
            }
        }
        report.record = wants.record.then(|| {
            let proofs = proofs.into_iter().map(Answered::into_record).collect();
            Box::new(Record {
                form: self.form,
                before: self.before,
                after: after.world.clone(),
                proofs,
            })
        });
        (report, after)
    }
}

/// What a report should hold beyond the verdict.
#[derive(Clone, Copy)]
pub(super) struct Wants {
    pub advice: bool,
    pub record: bool,
}

impl Answered {
    fn failure(&self, with_advice: bool) -> Option<Verdict> {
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

    fn into_record(self) -> RecordedProof {
        RecordedProof {
            proof: self.answer.proof().cloned(),
            obligation: self.obligation,
            options: self.options,
            steps: self.answer.steps,
        }
    }
}

/// The first of an event's proofs, with the uses of them all.
fn merged(proofs: &[Answered]) -> Option<Proof> {
    let mut proofs = proofs.iter().filter_map(|answered| answered.answer.proof());
    let mut first = proofs.next()?.clone();
    for &name in proofs.flat_map(|proof| &proof.uses) {
        if !first.uses.contains(&name) {
            first.uses.push(name);
        }
    }
    Some(first)
}

/// One form may make several.
fn events_made<'w>(before: &World, after: &'w World) -> Vec<&'w Event> {
    let positions = before.events().len()..after.events().len();
    positions.map(|position| &*after.events()[position]).collect()
}

fn doubt_about(
    made: &[&Event],
    admitted: &Admitted,
    proofs: &[Answered],
    before: &World,
    doubts: &Doubts,
) -> Option<Name> {
    if doubts.is_empty() {
        return None;
    }
    let of_proof = |Answered { obligation, answer, .. }: &Answered| {
        let hinted = obligation.hints.uses.iter().map(|&(name, _)| name);
        let mut used = answer.proof()?.uses.iter().copied().chain(hinted);
        let mut consulted = answer.consulted.iter();
        used.find_map(|name| doubts.of_name(before, name))
            .or_else(|| consulted.find_map(|&seen| doubts.of_consulted(before, seen)))
    };
    (proofs.iter().find_map(of_proof))
        .or_else(|| admitted.cites.iter().find_map(|&name| doubts.of_name(before, name)))
        .or_else(|| made.iter().find_map(|event| doubts.of_mentions(before, event)))
}

impl EventReport {
    /// The report of a form that is accepted with no proof.
    pub(super) fn new(source: &Arc<Source>, form: &Sexp, command: String) -> EventReport {
        EventReport {
            source: source.clone(),
            span: form.span,
            command,
            name: None,
            verdict: Verdict::Accepted(None),
            rests_on: None,
            assumption: None,
            warnings: Vec::new(),
            search: Search::NotNeeded,
            time: Duration::ZERO,
            rule_stats: Vec::new(),
            library: None,
            record: None,
        }
    }
}
