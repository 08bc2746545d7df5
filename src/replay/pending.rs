//! An event between its admission and its settlement.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::context::Context;
use super::doubt::Doubts;
use super::job::{Answered, Job, Termination};
use super::{Checkpoint, EventReport, Proof, Record, Verdict};
use crate::events::{self, Admitted, Dialect};
use crate::logic::Name;
use crate::prove::{Options, contained};
use crate::syntax::{Sexp, Source};
use crate::world::{Event, World};

pub(super) struct Pending {
    form: Sexp,
    before: World,
    admitted: Result<Admitted, Verdict>,
    termination: Vec<Answered>,
    job: Option<Arc<Job>>,
    is_skipped: bool,
    admission_time: Duration,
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
        let mut termination = Termination::new(context, options);
        let mut admitted = contained(|| events::admit(world, &form, dialect, &mut termination))
            .map_err(|crash| Verdict::Refused(crash.into()))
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
        let job = obligation.filter(|_| is_wanted).map(|own| Arc::new(termination.job(own)));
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
        self.job.as_ref().is_none_or(|job| job.is_answered())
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
        let own = self.job.and_then(|job| job.take_answer());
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
