//! Generalising a stuck goal, as far as testing allows.
//!
//! The goal's assumed equations are put to use in each possible way, what the two sides share is
//! cancelled, and then terms become variables and hypotheses go while the result stays plausible.

use super::accumulate::with_accumulator;
use super::cancel::{cancel_sums, cancelled};
use super::conjecture::{Conjecture, Proposal, node_count, weight};
use super::fertilize::fertilizations;
use super::tester::{Rigour, Tester, Verdict};
use super::widen::{Draft, Generalizer};
use crate::logic::{Clause, Context, Func, Term};
use crate::prove::{Budget, Stop};

/// The most proposals for one goal.
const PROPOSAL_LIMIT: usize = 8;

pub(super) fn proposals(
    tester: &mut Tester,
    guards: &[Func],
    goal: &[Term],
    budget: &mut Budget,
) -> Result<Vec<Proposal>, Stop> {
    let verdict = tester.test(goal, Rigour::Quick, budget)?;
    if !verdict.survives() {
        return Ok(Vec::new());
    }
    let is_vacuous = verdict == Verdict::Untested;
    let mut generalizer = Generalizer { tester, guards, budget, is_vacuous };
    let mut drafts = Vec::new();
    for (start, cost) in generalizer.starting_points(goal)? {
        let draft = Draft::of(start);
        let bare = generalizer.drop_literals(draft.clone())?;
        drafts.push((generalizer.widen(bare.clone())?, cost));
        drafts.push((generalizer.widen(draft)?, cost));
        drafts.extend(generalizer.transfer(&bare.clause)?.map(|draft| (draft, cost)));
        drafts.push((bare, cost + 4));
    }
    let mut proposals = rank(goal, drafts);
    if goal
        .iter()
        .any(|literal| literal.as_unequal().is_some_and(|sides| sides.iter().all(|s| s.is_call())))
    {
        // That is an induction hypothesis, and the goal which it came from has had this chance.
        return Ok(proposals);
    }
    let bare = generalizer.drop_literals(Draft::of(goal.to_vec()))?.clause;
    let accumulating = with_accumulator(tester, &bare, budget)?;
    proposals.extend(accumulating.map(|lemma| Proposal { lemmas: vec![lemma], cost: 0 }));
    Ok(proposals)
}

fn rank(goal: &[Term], drafts: Vec<(Draft, u32)>) -> Vec<Proposal> {
    let mut proposals: Vec<Proposal> = (drafts.into_iter())
        .map(|(draft, cost)| {
            let main = Conjecture::new(&draft.clause).within(&draft.meanings);
            let cost = cost + 2 * draft.support.len() as u32;
            Proposal { lemmas: [main].into_iter().chain(draft.support).collect(), cost }
        })
        .collect();
    proposals.sort_by_key(|p| 2 * p.cost as usize + weight(&p.lemmas[0].clause));
    let mut seen: Vec<Clause> = vec![Conjecture::new(goal).clause];
    proposals.retain(|proposal| {
        let is_new = !seen.contains(&proposal.lemmas[0].clause);
        seen.push(proposal.lemmas[0].clause.clone());
        is_new
    });
    proposals.truncate(PROPOSAL_LIMIT);
    proposals.iter_mut().zip(0..).for_each(|(proposal, rank)| proposal.cost += rank);
    proposals
}

impl Generalizer<'_, '_> {
    /// Clauses that imply the goal without a change of variables, each with a cost.
    fn starting_points(&mut self, goal: &[Term]) -> Result<Vec<(Clause, u32)>, Stop> {
        let fertilized = fertilizations(goal);
        let plain_cost = if fertilized.is_empty() { 0 } else { 2 };
        let mut points: Vec<(Clause, u32)> = Vec::new();
        let whole = fertilized.into_iter().map(|clause| (clause, 0));
        for (clause, cost) in whole.chain([(goal.to_vec(), plain_cost)]) {
            if points.iter().any(|point| point.0 == clause) || !self.holds(&clause)? {
                continue;
            }
            let mut core = clause.clone();
            while let Some(smaller) = self.cancel(&core)? {
                core = smaller;
            }
            if let Some((&last, hypotheses)) = core.split_last()
                && let Some(reduced) = cancel_sums(&mut Context::new(self.tester.view), last)
                && self.holds(&[hypotheses, &[reduced]].concat())?
            {
                core = [hypotheses, &[reduced]].concat();
            }
            let is_cancelled = core != clause;
            if is_cancelled && !points.iter().any(|point| point.0 == core) {
                points.push((core, cost));
            }
            points.push((clause, cost + if is_cancelled { 2 } else { 0 }));
        }
        if let Some((last, hypotheses)) = goal.split_last()
            && let Some([a, b]) = last.as_unequal()
            && let Some(sides) =
                [[a, b], [b, a]].into_iter().find(|[part, whole]| whole.contains(*part))
        {
            // A value differs from a structure that it is built into because it is smaller.
            let smaller =
                Term::call(Func::LESSP, &sides.map(|side| Term::call(Func::COUNT, &[side])));
            let clause = [hypotheses, &[smaller]].concat();
            points.extend(self.holds(&clause)?.then_some((clause, 0)));
        }
        if let [hypotheses @ .., _] = goal
            && !hypotheses.is_empty()
            && self.is_vacuous
        {
            // The hypotheses contradict one another, so the largest of them is the conclusion.
            let mut hypotheses = hypotheses.to_vec();
            hypotheses.sort_by_key(|&literal| node_count(&[literal]));
            if self.holds(&hypotheses)? {
                points.push((hypotheses, 0));
            }
        }
        Ok(points)
    }

    /// The clause with a conclusion that equates only the arguments in which two calls differ.
    fn cancel(&mut self, clause: &[Term]) -> Result<Option<Clause>, Stop> {
        let Some((&last, hypotheses)) = clause.split_last() else { return Ok(None) };
        let opposed = hypotheses.iter().filter(|h| h.as_not().is_some() != last.as_not().is_some());
        let pairs = last.as_equal().into_iter().chain(opposed.map(|h| [h.atom(), last.atom()]));
        for [a, b] in pairs {
            if let Some(equation) = cancelled(a, b) {
                let smaller = [hypotheses, &[equation]].concat();
                if self.tester.test(&smaller, Rigour::Quick, self.budget)? == Verdict::Plausible {
                    return Ok(Some(smaller));
                }
            }
        }
        Ok(None)
    }
}
