//! The search for measures that justify a recursion.
//!
//! However a measure is found, it is accepted only once its [`conditions`](Measure::conditions)
//! are proved, in a world that knows nothing of the function.

use rustc_hash::FxHashMap;

use super::calls::{Calls, Row};
use super::measures::{self, Measure};
use crate::events::admission::Admission;
use crate::events::{Dialect, Effort, MeasureAttempt, ProveNow};
use crate::logic::{Clause, Func, Term, clause};
use crate::prove::{Failure, Goal, Hints, Obligation, Stop};
use crate::world::World;

/// How many measures of each kind are given a full proof, each of which may take as long as a lemma.
const INDUCTIVE_TRIES: usize = 2;
/// How many clauses the search for a measure may put to the simplifier.
const PROBE_LIMIT: usize = 400;
/// How many measures a failure reports on.
const REPORTED: usize = 4;

pub enum Verdict {
    Proved(Vec<Measure>),
    Assumed,
}

pub fn justify(
    admission: &mut Admission,
    calls: &Calls,
    hints: Vec<Measure>,
) -> Result<Verdict, Vec<MeasureAttempt>> {
    let hinted = !hints.is_empty();
    let listed = if hinted { hints } else { measures::classic(calls) };
    let Some(prover) = &mut admission.prover else { return Ok(Verdict::Proved(listed)) };
    let (world, probed) = (&admission.world, FxHashMap::default());
    let mut search = Search { prover: &mut **prover, world, calls, probed };
    let may_assume = admission.dialect == Dialect::Imported { assume_terminating: true };
    // Where an assumption will do, a long search for a proof is not worth its time.
    let may_induct = admission.dialect != Dialect::Nqthm && !may_assume;
    match search.run(&listed, hinted, may_induct) {
        Ok(proved) if !proved.is_empty() => Ok(Verdict::Proved(proved)),
        Ok(_) if may_assume => Ok(Verdict::Assumed),
        Ok(_) => Err(search.explain(listed)),
        Err(CutShort(attempt)) if may_assume && attempt.failure.reason == Stop::TimedOut => {
            Ok(Verdict::Assumed)
        }
        Err(CutShort(attempt)) => Err(vec![*attempt]),
    }
}

/// A proof ended by the clock or the user. Going on would make the induction scheme depend on it.
struct CutShort(Box<MeasureAttempt>);

struct Search<'a> {
    prover: &'a mut dyn ProveNow,
    world: &'a World,
    calls: &'a Calls<'a>,
    probed: FxHashMap<Clause, Option<Failure>>,
}

impl Search<'_> {
    /// The measures that are proved, from the first way of finding them that gives any.
    fn run(
        &mut self,
        listed: &[Measure],
        hinted: bool,
        may_induct: bool,
    ) -> Result<Vec<Measure>, CutShort> {
        let mut proved = self.that_decrease(listed, Effort::Classic)?;
        if proved.is_empty() {
            proved = self.that_decrease(listed, Effort::Full)?;
        }
        if proved.is_empty() && !hinted {
            let guess = self.guess()?;
            proved = self.that_decrease(guess.as_slice(), Effort::Full)?;
        }
        if proved.is_empty() && may_induct {
            proved.extend(self.by_induction(listed, hinted)?);
        }
        Ok(proved)
    }

    fn attempt(
        &mut self,
        measure: Measure,
        goal: Goal,
        effort: Effort,
    ) -> Result<Option<Failure>, CutShort> {
        let obligation = Obligation { world: self.world.clone(), goal, hints: Hints::default() };
        match self.prover.prove(&obligation, effort) {
            Err(failure) if failure.reason.is_accidental() => {
                Err(CutShort(Box::new(failed(measure, None, failure))))
            }
            outcome => Ok(outcome.err()),
        }
    }

    fn that_decrease(
        &mut self,
        measures: &[Measure],
        effort: Effort,
    ) -> Result<Vec<Measure>, CutShort> {
        let mut proved = Vec::new();
        for &measure in measures {
            let calls = self.calls;
            let mut proves =
                |clauses| Ok(self.attempt(measure, Goal::Termination(clauses), effort)?.is_none());
            if calls.has_long_paths() && proves(measure.brief_conditions(calls))?
                || proves(measure.conditions(calls))?
            {
                proved.push(measure);
            }
        }
        Ok(proved)
    }

    fn by_induction(
        &mut self,
        listed: &[Measure],
        hinted: bool,
    ) -> Result<Option<Measure>, CutShort> {
        let sizes = if hinted { Vec::new() } else { measures::sizes(self.world, self.calls) };
        let sizes = sizes.into_iter().take(INDUCTIVE_TRIES).map(Measure::numeric);
        for measure in listed.iter().copied().take(INDUCTIVE_TRIES).chain(sizes) {
            let conditions = measure.conditions(self.calls);
            let goal =
                Goal::Theorem(Term::conjunction(conditions.iter().map(|c| clause::to_formula(c))));
            if self.attempt(measure, goal, Effort::Full)?.is_none() {
                return Ok(Some(measure));
            }
        }
        Ok(None)
    }

    /// Why one clause does not fall to simplification, if it does not.
    fn probe(&mut self, measure: Measure, clause: Clause) -> Result<Option<Failure>, CutShort> {
        if let Some(outcome) = self.probed.get(&clause) {
            return Ok(outcome.clone());
        }
        let goal = Goal::Termination(vec![clause.clone()]);
        let outcome = self.attempt(measure, goal, Effort::Classic)?;
        self.probed.insert(clause, outcome.clone());
        Ok(outcome)
    }

    /// The calls in which `quantity` is not shown to fall; `None` if it may rise in one.
    fn level_in<'r>(
        &mut self,
        quantity: Term,
        rows: &[&'r Row],
    ) -> Result<Option<Vec<&'r Row>>, CutShort> {
        let (calls, measure) = (self.calls, Measure::numeric(quantity));
        let mut level = Vec::new();
        for &row in rows {
            let after = calls.after(row, quantity);
            if after != quantity {
                if self.probe(measure, measure.decreases(calls, row))?.is_none() {
                    continue;
                }
                let never_rises = Term::not_(Term::call(Func::LESSP, &[quantity, after]));
                if self.probe(measure, calls.governed(row, never_rises))?.is_some() {
                    return Ok(None);
                }
            }
            level.push(row);
        }
        Ok(Some(level))
    }

    /// Builds a lexicographic measure greedily: each part never rises in the calls that remain,
    /// and falls in as many of them as any other would.
    fn guess(&mut self) -> Result<Option<Measure>, CutShort> {
        let quantities = measures::quantities(self.world, self.calls);
        let mut remaining: Vec<&Row> = self.calls.rows.iter().collect();
        let mut parts = Vec::new();
        while !remaining.is_empty() {
            let mut best: Option<(Term, Vec<&Row>)> = None;
            for &quantity in &quantities {
                let to_beat = best.as_ref().map_or(remaining.len(), |(_, level)| level.len());
                if to_beat > 0
                    && self.probed.len() < PROBE_LIMIT
                    && let Some(level) = self.level_in(quantity, &remaining)?
                    && level.len() < to_beat
                {
                    best = Some((quantity, level));
                }
            }
            let Some((quantity, level)) = best else { return Ok(None) };
            parts.push(quantity);
            remaining = level;
        }
        Ok(Measure::lexicographic(self.world.mode(), &parts))
    }

    fn explain(&mut self, mut measures: Vec<Measure>) -> Vec<MeasureAttempt> {
        if measures.is_empty() {
            measures.extend(self.calls.changing().into_iter().map(Measure::count_of));
        }
        let blamed = measures.into_iter().take(REPORTED).map(|measure| self.blame(measure));
        blamed
            .filter_map(|found| found.unwrap_or_else(|CutShort(attempt)| Some(*attempt)))
            .collect()
    }

    fn blame(&mut self, measure: Measure) -> Result<Option<MeasureAttempt>, CutShort> {
        let conditions = measure.conditions(self.calls);
        let about_no_call = conditions.len() - self.calls.rows.len();
        for (i, condition) in conditions.into_iter().enumerate() {
            if let Some(failure) = self.probe(measure, condition)? {
                let call = i.checked_sub(about_no_call).map(|row| self.calls.rows[row].call);
                return Ok(Some(failed(measure, call, failure)));
            }
        }
        Ok(None)
    }
}

fn failed(measure: Measure, call: Option<Term>, failure: Failure) -> MeasureAttempt {
    MeasureAttempt { relation: measure.relation, measure: measure.term, call, failure }
}
