//! Making a clause more general, one change at a time, for as long as it survives testing.

use super::conjecture::{Conjecture, is_type_hypothesis, node_count};
use super::occurrences::{inner_terms, occurrences, replace_some};
use super::tester::{Rigour, Tester, Verdict};
use crate::logic::{Clause, Context, Func, Name, Subst, Term, clause};
use crate::prove::{Budget, Stop};

/// The most occurrences of one term that are told apart.
const OCCURRENCE_LIMIT: usize = 6;

/// A generalisation in progress.
#[derive(Clone)]
pub(super) struct Draft {
    pub clause: Clause,
    /// What the new variables stand for in the goal.
    pub meanings: Subst,
    /// Further lemmas, which show that the goal meets the hypotheses that were added.
    pub support: Vec<Conjecture>,
}

impl Draft {
    pub fn of(clause: Clause) -> Draft {
        Draft { clause, meanings: Subst::new(), support: Vec::new() }
    }
}

pub(super) struct Generalizer<'a, 'v> {
    pub tester: &'a mut Tester<'v>,
    /// Predicates that a new variable may need to satisfy.
    pub guards: &'a [Func],
    pub budget: &'a mut Budget,
    /// Whether no sample satisfies the goal's own hypotheses, so that none can be demanded.
    pub is_vacuous: bool,
}

/// The clause without the hypotheses that testing shows it can spare.
pub(super) fn without_spare_hypotheses(
    tester: &mut Tester,
    clause: Clause,
    budget: &mut Budget,
) -> Result<Clause, Stop> {
    let draft = Draft::of(clause);
    let mut generalizer = Generalizer { tester, guards: &[], budget, is_vacuous: false };
    Ok(generalizer.drop_literals(draft)?.clause)
}

impl Generalizer<'_, '_> {
    pub fn holds(&mut self, clause: &[Term]) -> Result<bool, Stop> {
        let verdict = self.tester.test(clause, Rigour::Quick, self.budget)?;
        Ok(verdict == Verdict::Plausible || self.is_vacuous && verdict == Verdict::Untested)
    }

    pub fn widen(&mut self, draft: Draft) -> Result<Draft, Stop> {
        let draft = self.replace_terms(draft)?;
        let fewer = self.drop_literals(draft.clone())?;
        let draft = if fewer.clause == draft.clause { fewer } else { self.replace_terms(fewer)? };
        let draft = self.separate_occurrences(draft)?;
        self.drop_literals(draft)
    }

    /// Puts variables for the calls through which alone the conclusion sees some variables, and
    /// assumes of them what was assumed of those. Further lemmas say that the calls preserve it.
    pub fn transfer(&mut self, goal: &[Term]) -> Result<Option<Draft>, Stop> {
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
    pub fn drop_literals(&mut self, mut draft: Draft) -> Result<Draft, Stop> {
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
                draft = self.attempt(&draft, clause, term, self.guards)?.unwrap_or(draft);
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
                draft = self.attempt(&draft, clause, term, &[])?.unwrap_or(draft);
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
                if let Some(wider) = self.attempt(&draft, clause, term, &[])? {
                    draft = wider;
                    break;
                }
            }
        }
        Ok(draft)
    }

    /// The draft with `clause`, in which the next new variable stands for `term`, if it holds,
    /// perhaps once one of `guards` is assumed of that variable.
    fn attempt(
        &mut self,
        draft: &Draft,
        mut clause: Clause,
        term: Term,
        guards: &[Func],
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
        let is_computed =
            term.func().is_some_and(|func| self.tester.view.function(func).level() > 0);
        for &guard in guards.iter().filter(|_| is_computed) {
            let (assumed, needed) = (Term::call(guard, &[var]), Term::call(guard, &[term]));
            let guarded = [&[assumed.negate()], &clause[..]].concat();
            if clause.iter().any(|l| l.atom() == assumed) || !self.holds(&guarded)? {
                continue;
            }
            let side = [&draft.clause[..draft.clause.len() - 1], &[needed]].concat();
            if self.holds(&side)? {
                let outer_guards = std::mem::take(&mut self.guards);
                let side = self.drop_literals(Draft { clause: side, ..draft.clone() })?;
                let side = self.widen(side)?;
                self.guards = outer_guards;
                wider.support.push(Conjecture::new(&side.clause).within(&side.meanings));
                return Ok(Some(Draft { clause: guarded, ..wider }));
            }
        }
        Ok(None)
    }

    /// The recognizer that is known to hold of `term`, given the clause's hypotheses about types.
    fn recognizer(&self, clause: &[Term], term: Term) -> Option<Func> {
        let context = &mut Context::new(self.tester.view);
        for hypothesis in clause.iter().filter(|&&l| is_type_hypothesis(l)).map(|l| l.atom()) {
            context.push(hypothesis.args()[0], hypothesis.func()?.recognizes()?.set());
        }
        Some(self.tester.view.shell(context.types(term).only()?)?.recognizer)
    }
}

fn fresh_variable(draft: &Draft) -> Term {
    Term::var(Name::new(&format!("%{}", draft.meanings.len())))
}
