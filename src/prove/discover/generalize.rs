//! Generalising a stuck goal, as far as testing allows.
//!
//! The goal's assumed equations are put to use in each possible way, what the two sides share is
//! cancelled, and then terms become variables and hypotheses go while the result stays plausible.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Proposal;
use super::accumulate::with_accumulator;
use super::conjecture::{Conjecture, is_type_hypothesis, node_count, weight};
use super::fertilize::fertilizations;
use super::sums::cancel_sums;
use super::tester::{Rigour, Tester, Verdict};
use crate::logic::{Clause, Context, Func, Name, Subst, Term, clause};
use crate::prove::{Budget, Stop};
use crate::world::View;

/// The most proposals for one goal.
const PROPOSAL_LIMIT: usize = 8;
/// The most occurrences of one term that are told apart.
const OCCURRENCE_LIMIT: usize = 6;

/// A generalisation in progress.
#[derive(Clone)]
struct Draft {
    clause: Clause,
    /// What the new variables stand for in the goal.
    meanings: Subst,
    /// Further lemmas, which show that the goal meets the hypotheses that were added.
    support: Vec<Conjecture>,
}

impl Draft {
    fn of(clause: Clause) -> Draft {
        Draft { clause, meanings: Subst::new(), support: Vec::new() }
    }
}

struct Generalizer<'a, 'v> {
    view: &'v View,
    tester: &'a mut Tester<'v>,
    /// Predicates that a new variable may need to satisfy.
    guards: &'a [Func],
    budget: &'a mut Budget,
    /// Whether no sample satisfies the goal's own hypotheses, so that none can be demanded.
    is_vacuous: bool,
}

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
    let mut generalizer = Generalizer { view: tester.view, tester, guards, budget, is_vacuous };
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

/// The clause without the hypotheses that testing shows it can spare.
pub(super) fn without_spare_hypotheses(
    tester: &mut Tester,
    clause: Clause,
    budget: &mut Budget,
) -> Result<Clause, Stop> {
    let draft = Draft::of(clause);
    let mut generalizer =
        Generalizer { view: tester.view, tester, guards: &[], budget, is_vacuous: false };
    Ok(generalizer.drop_literals(draft)?.clause)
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
    fn holds(&mut self, clause: &[Term]) -> Result<bool, Stop> {
        let verdict = self.tester.test(clause, Rigour::Quick, self.budget)?;
        Ok(verdict == Verdict::Plausible || self.is_vacuous && verdict == Verdict::Untested)
    }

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
                && let Some(reduced) = cancel_sums(&mut Context::new(self.view), last)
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
        for [a, b] in pairs.filter(|[a, b]| a.is_call() && a.func() == b.func()) {
            let mut differing = a.args().iter().zip(b.args()).filter(|(x, y)| x != y);
            if let (Some((&x, &y)), None) = (differing.next(), differing.next()) {
                let smaller = [hypotheses, &[Term::equal(x, y)]].concat();
                if self.tester.test(&smaller, Rigour::Quick, self.budget)? == Verdict::Plausible {
                    return Ok(Some(smaller));
                }
            }
        }
        Ok(None)
    }

    fn widen(&mut self, draft: Draft) -> Result<Draft, Stop> {
        let draft = self.replace_terms(draft)?;
        let fewer = self.drop_literals(draft.clone())?;
        let draft = if fewer.clause == draft.clause { fewer } else { self.replace_terms(fewer)? };
        let draft = self.separate_occurrences(draft)?;
        self.drop_literals(draft)
    }

    /// Puts variables for the calls through which alone the conclusion sees some variables, and
    /// assumes of them what was assumed of those. Further lemmas say that the calls preserve it.
    fn transfer(&mut self, goal: &[Term]) -> Result<Option<Draft>, Stop> {
        let Some((&last, hypotheses)) = goal.split_last() else { return Ok(None) };
        let (types, conditions): (Clause, Clause) =
            hypotheses.iter().partition(|&&h| is_type_hypothesis(h));
        let mut calls = Subst::new();
        for var in Term::vars_of(&conditions) {
            let hides = |call: &Term| {
                call.args().contains(&var) && !last.replace(*call, Term::T).contains(var)
            };
            inner_terms(&[last])
                .into_iter()
                .find(hides)
                .into_iter()
                .for_each(|call| calls.bind(var, call));
        }
        let undo: Vec<(Term, Term)> =
            calls.pairs().iter().map(|&(var, call)| (call, var)).collect();
        let clause = [&types[..], &conditions, &[last.replace_all(&undo)]].concat();
        if calls.is_empty() || !self.holds(&clause)? {
            return Ok(None);
        }
        let mut wider = self.widen(Draft::of(clause))?;
        let inner = wider.meanings.pairs().iter().map(|&(var, term)| (var, calls.apply(term)));
        wider.meanings = inner.chain(calls.pairs().iter().copied()).collect();
        wider.support = wider.support.into_iter().map(|lemma| lemma.within(&calls)).collect();
        for condition in conditions.into_iter().filter(|&c| calls.apply(c) != c) {
            let preserved = [hypotheses, &[calls.apply(condition).negate()]].concat();
            if !self.holds(&preserved)? {
                return Ok(None);
            }
            let side = self.drop_literals(Draft::of(preserved))?;
            wider.support.push(Conjecture::new(&side.clause));
        }
        Ok(Some(wider))
    }

    /// Drops hypotheses, largest first. Those about types go last, if at all.
    fn drop_literals(&mut self, mut draft: Draft) -> Result<Draft, Stop> {
        let mut hypotheses = draft.clause[..draft.clause.len().saturating_sub(1)].to_vec();
        hypotheses.sort_by_key(|&literal| std::cmp::Reverse(node_count(&[literal])));
        // Most hypotheses are spare, so try keeping only the types first.
        let is_kept = |l: &Term| is_type_hypothesis(*l) || Some(l) == draft.clause.last();
        let least: Clause = draft.clause.iter().copied().filter(is_kept).collect();
        if least.len() + 1 < draft.clause.len() && self.holds(&least)? {
            draft.clause = least;
        }
        for hypothesis in hypotheses {
            let fewer: Clause = draft.clause.iter().copied().filter(|&l| l != hypothesis).collect();
            if fewer.len() == draft.clause.len() {
                continue;
            }
            let is_about_nothing = is_type_hypothesis(hypothesis)
                && !fewer.iter().any(|literal| literal.contains(hypothesis.atom().args()[0]));
            if is_about_nothing || !self.tester.is_customary(hypothesis) && self.holds(&fewer)? {
                draft.clause = fewer;
            }
        }
        Ok(draft)
    }

    /// Puts a variable for every occurrence of a term, largest terms first.
    fn replace_terms(&mut self, mut draft: Draft) -> Result<Draft, Stop> {
        let mut tried: Vec<Term> = Vec::new();
        loop {
            let candidates = inner_terms(&draft.clause).into_iter();
            let untried = candidates.filter(|term| term.is_call() && !tried.contains(term));
            let Some(term) = untried.max_by_key(|&term| node_count(&[term])) else {
                return Ok(draft);
            };
            tried.push(term);
            if self.may_replace(&draft.clause, term) {
                let var = fresh_variable(&draft);
                let clause = draft.clause.iter().map(|l| l.replace(term, var)).collect();
                draft = self.attempt(&draft, clause, term, true)?.unwrap_or(draft);
            }
        }
    }

    /// A side of the conclusion that occurs nowhere else cannot be arbitrary.
    fn may_replace(&self, clause: &[Term], term: Term) -> bool {
        let is_side = clause.last().and_then(|l| l.as_equal()).is_some_and(|s| s.contains(&term));
        !is_side || occurrences(clause, term) > 1
    }

    /// Puts a variable for some of the occurrences of a term, a variable or a constant.
    fn separate_occurrences(&mut self, mut draft: Draft) -> Result<Draft, Stop> {
        for term in inner_terms(&draft.clause) {
            let count = occurrences(&draft.clause, term).min(OCCURRENCE_LIMIT);
            for position in (0..count).rev().filter(|_| term.is_const()) {
                let clause =
                    replace_some(&draft.clause, term, fresh_variable(&draft), 1 << position);
                draft = self.attempt(&draft, clause, term, false)?.unwrap_or(draft);
            }
            let count = occurrences(&draft.clause, term);
            let least = if term.is_const() { 2 } else { 3 };
            if !(least..=OCCURRENCE_LIMIT).contains(&count) {
                continue;
            }
            // For a variable, a set of occurrences and its complement come to the same.
            let end: u32 = if term.is_var() { 1 << (count - 1) } else { 1 << count };
            let is_sensible = |chosen: &u32| {
                let size = chosen.count_ones() as usize;
                (2..=3).contains(&size) && (size < count || term.is_const())
            };
            for chosen in (1..end).filter(is_sensible) {
                let clause = replace_some(&draft.clause, term, fresh_variable(&draft), chosen);
                if let Some(wider) = self.attempt(&draft, clause, term, false)? {
                    draft = wider;
                    break;
                }
            }
        }
        Ok(draft)
    }

    /// The draft with `clause`, in which the next new variable stands for `term`, if it holds.
    fn attempt(
        &mut self,
        draft: &Draft,
        mut clause: Clause,
        term: Term,
        may_guard: bool,
    ) -> Result<Option<Draft>, Stop> {
        let (var, meaning) = (fresh_variable(draft), draft.meanings.apply(term));
        let mut wider = draft.clone();
        wider.meanings.bind(var, meaning);
        if let Some(recognizer) = self.recognizer(&draft.clause, term) {
            clause =
                clause::prefix(Term::call(recognizer, &[var]).negate(), &clause).unwrap_or(clause);
        }
        if self.holds(&clause)? {
            return Ok(Some(Draft { clause, ..wider }));
        }
        let is_computed = term.func().is_some_and(|func| self.view.function(func).level() > 0);
        for &guard in self.guards.iter().filter(|_| may_guard && is_computed) {
            let (assumed, needed) = (Term::call(guard, &[var]), Term::call(guard, &[term]));
            let guarded = [&[assumed.negate()], &clause[..]].concat();
            if clause.iter().any(|l| l.atom() == assumed) || !self.holds(&guarded)? {
                continue;
            }
            let side = [&draft.clause[..draft.clause.len() - 1], &[needed]].concat();
            if self.holds(&side)? {
                let guards = std::mem::take(&mut self.guards);
                let side = self.drop_literals(Draft { clause: side, ..draft.clone() })?;
                let side = self.widen(side)?;
                self.guards = guards;
                wider.support.push(Conjecture::new(&side.clause).within(&side.meanings));
                return Ok(Some(Draft { clause: guarded, ..wider }));
            }
        }
        Ok(None)
    }

    /// The recognizer that is known to hold of `term`, given the clause's hypotheses about types.
    fn recognizer(&self, clause: &[Term], term: Term) -> Option<Func> {
        let context = &mut Context::new(self.view);
        for hypothesis in clause.iter().filter(|&&l| is_type_hypothesis(l)).map(|l| l.atom()) {
            context.push(hypothesis.args()[0], hypothesis.func()?.recognizes()?.set());
        }
        Some(self.view.shell(context.types(term).only()?)?.recognizer)
    }
}

fn fresh_variable(draft: &Draft) -> Term {
    Term::var(Name::new(&format!("%{}", draft.meanings.len())))
}

/// The distinct terms under the predicates of the clause.
pub(super) fn inner_terms(clause: &[Term]) -> IndexSet<Term, FxBuildHasher> {
    let mut terms = IndexSet::default();
    for literal in clause {
        literal.atom().args().iter().for_each(|arg| arg.collect_subterms(&mut terms));
    }
    terms
}

pub(super) fn occurrences(clause: &[Term], term: Term) -> usize {
    let substantial = clause.iter().filter(|&&literal| !is_type_hypothesis(literal));
    substantial.flat_map(|literal| literal.subterms()).filter(|&part| part == term).count()
}

/// Replaces the occurrences whose bits are set in `chosen`, in the order that they are counted.
pub(super) fn replace_some(clause: &[Term], old: Term, new: Term, mut chosen: u32) -> Clause {
    fn walk(term: Term, old: Term, new: Term, chosen: &mut u32) -> Term {
        if term != old {
            return term.map_args(|arg| walk(arg, old, new, chosen));
        }
        let is_chosen = *chosen & 1 == 1;
        *chosen >>= 1;
        if is_chosen { new } else { old }
    }
    let replace =
        |&l: &Term| if is_type_hypothesis(l) { l } else { walk(l, old, new, &mut chosen) };
    clause.iter().map(replace).collect()
}
