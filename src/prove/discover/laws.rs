//! Finding what a pattern equals, by looking up its values in a bank of small terms.

use super::bank::{Bank, Column, ROWS};
use super::conjecture::{Conjecture, node_count};
use super::generalize::without_spare_hypotheses;
use super::patterns::{Pattern, patterns};
use super::tester::{Rigour, Verdict};
use super::vocabulary::{Sort, guards};
use super::{Discovery, Proposal};
use crate::logic::{Clause, Func, Subst, Term};
use crate::prove::refute::Space;
use crate::prove::{Budget, Stop};

/// The most patterns of one goal that are looked at, and the most proposals for it.
const PATTERN_LIMIT: usize = 24;
const PROPOSAL_LIMIT: usize = 14;
/// The fewest rows in which a condition must hold, and must fail.
const SUPPORT: u32 = 4;

/// What each kind of law costs. A law may not help, so each costs more than a generalisation.
const EQUATION: u32 = 3;
const CASE_ANALYSIS: u32 = 5;
const PARTIAL: u32 = 8;

/// A set of rows.
type Rows = u64;
const ALL_ROWS: Rows = (1 << ROWS) - 1;

pub(super) fn proposals(
    discovery: &mut Discovery,
    goal: &[Term],
    budget: &mut Budget,
) -> Result<Vec<Proposal>, Stop> {
    let view = discovery.view;
    let terms = [goal, &[discovery.statement]].concat();
    discovery.tester();
    let Some(tester) = &mut discovery.tester else { return Ok(Vec::new()) };
    discovery.vocabulary.learn(view, tester, &[discovery.statement], budget)?;
    let space = discovery.vocabulary.learn(view, tester, goal, budget)?;
    let guards = guards(view, &terms);
    let mut proposals: Vec<Proposal> = Vec::new();
    // The patterns that have a law which simplifies them, and so their instances too.
    let mut settled: Vec<Term> = Vec::new();
    let mut room = PATTERN_LIMIT;
    for pattern in patterns(view, goal) {
        let is_settled = |&general: &Term| Subst::new().matches(general, pattern.term);
        if room == 0 || settled.iter().any(is_settled) {
            continue;
        }
        room -= 1;
        let Some((term, meanings)) = discovery.study(&pattern, &space, &guards, budget)? else {
            continue;
        };
        for (clause, cost) in &discovery.laws[&term] {
            let lemma = Conjecture::new(clause).within(&meanings);
            if *cost == EQUATION && clause.len() == 1 && !is_permutation(clause[0]) {
                settled.push(pattern.term);
            }
            if !proposals.iter().any(|proposal| proposal.lemmas[0].clause == lemma.clause) {
                proposals.push(Proposal { lemmas: vec![lemma], cost: *cost });
            }
        }
    }
    proposals.sort_by_key(|p| 2 * p.cost as usize + node_count(&p.lemmas[0].clause));
    proposals.truncate(PROPOSAL_LIMIT);
    proposals.iter_mut().zip(0..).for_each(|(proposal, rank)| proposal.cost += rank / 2);
    Ok(proposals)
}

fn is_permutation(literal: Term) -> bool {
    literal.as_equal().is_some_and(|[left, right]| {
        Subst::new().matches(left, right) && Subst::new().matches(right, left)
    })
}

impl Discovery<'_> {
    /// Finds the laws of a pattern, unless they are known. Returns the term that they are filed
    /// under, and what its variables stand for.
    fn study(
        &mut self,
        pattern: &Pattern,
        space: &Space,
        guards: &[Func],
        budget: &mut Budget,
    ) -> Result<Option<(Term, Subst)>, Stop> {
        let Some(tester) = &mut self.tester else { return Ok(None) };
        let mut holes = Vec::new();
        for &(var, part) in &pattern.holes {
            let Some(sort) = self.vocabulary.sort(tester, space, part, budget)? else {
                return Ok(None);
            };
            holes.push((sort, var, part));
        }
        holes.sort_by_key(|hole| hole.0);
        let renaming: Subst =
            holes.iter().enumerate().map(|(i, h)| (h.1, Bank::variable(i))).collect();
        let meanings = holes.iter().enumerate().map(|(i, h)| (Bank::variable(i), h.2)).collect();
        let term = renaming.apply(pattern.term);
        if self.laws.contains_key(&term) {
            return Ok(Some((term, meanings)));
        }
        let Some(sort) = self.vocabulary.sort(tester, space, pattern.source, budget)? else {
            return Ok(None);
        };
        let sorts: Vec<Sort> = holes.iter().map(|hole| hole.0).collect();
        let operation_count = self.vocabulary.operations.len();
        let mut bank = match self.banks.remove(&sorts) {
            Some(bank) if bank.operation_count == operation_count => bank,
            _ => Bank::new(&self.vocabulary, &sorts, tester, budget)?,
        };
        let column = bank.column_of(term, tester, budget)?;
        budget.spend(2 * bank.groups.len() as u64)?;
        let guesses = Lookup { bank: &bank, pattern: term, sort, column }.guesses();
        self.banks.insert(sorts, bank);
        let mut laws: Vec<(Clause, u32)> = Vec::new();
        for (clause, cost) in guesses {
            let has_better =
                laws.iter().any(|law| law.1 < cost && !law.0.iter().any(|&l| is_permutation(l)));
            let alike = laws.iter().filter(|law| law.1 == cost).count();
            if !has_better && alike < if cost == CASE_ANALYSIS { 1 } else { 2 } {
                laws.extend(self.mend(clause, guards, budget)?.map(|clause| (clause, cost)));
            }
        }
        self.laws.insert(term, laws);
        Ok(Some((term, meanings)))
    }

    /// The law with the hypotheses that it needs to hold of ill-typed values too.
    fn mend(
        &mut self,
        law: Clause,
        guards: &[Func],
        budget: &mut Budget,
    ) -> Result<Option<Clause>, Stop> {
        let view = self.view;
        let tester = self.tester();
        if tester.test(&law, Rigour::Quick, budget)? == Verdict::Plausible {
            return Ok(Some(law));
        }
        let space = tester.space(&law, budget)?;
        let mut hypotheses = Clause::new();
        for &var in space.vars() {
            hypotheses.extend(space.type_hypothesis(view, var));
            let Some(pool) = tester.pool(&space, var, budget)? else { continue };
            for &guard in guards {
                let holds = tester.evaluate(budget, |evaluator| {
                    let holds = |value| evaluator.call(guard, std::slice::from_ref(value));
                    pool.intended.iter().take(24).map(holds).all(|r| r.is_ok_and(|v| v.is_true()))
                })?;
                hypotheses.extend(holds.then(|| Term::call(guard, &[var])));
            }
        }
        let typed: Clause = hypotheses.iter().map(|h| h.negate()).chain(law).collect();
        if hypotheses.is_empty()
            || tester.test(&typed, Rigour::Quick, budget)? != Verdict::Plausible
        {
            return Ok(None);
        }
        without_spare_hypotheses(view, tester, typed, budget).map(Some)
    }
}

struct Lookup<'b> {
    bank: &'b Bank,
    pattern: Term,
    sort: Sort,
    column: [Option<u32>; ROWS],
}

impl Lookup<'_> {
    /// Clauses that hold in every row, each with its cost, cheapest first.
    fn guesses(&self) -> Vec<(Clause, u32)> {
        if self.column.iter().flatten().count() < ROWS / 2 {
            return Vec::new();
        }
        let mut agreements: Vec<(Term, Rows)> = Vec::new();
        let mut guesses = Vec::new();
        for ((_, column), group) in self.bank.groups.iter().filter(|(key, _)| key.0 == self.sort) {
            let rows = self.rows_where(column, |mine, other| mine == other);
            let mut others = group.members.iter().copied().filter(|m| !m.contains(self.pattern));
            if rows == ALL_ROWS {
                let limit = node_count(&[self.pattern]).max(group.size) + 3;
                let small = others.filter(|&other| node_count(&[other]) <= limit);
                // A smaller form leaves nothing to be said by the larger ones.
                let count = if group.size < node_count(&[self.pattern]) { 1 } else { 3 };
                guesses
                    .extend(small.take(count).map(|other| (vec![self.equation(other)], EQUATION)));
            } else if rows.count_ones() >= SUPPORT
                && group.members[0] != self.pattern
                && !agreements.iter().any(|known| rows & !known.1 == 0)
            {
                agreements.extend(others.next().map(|other| (other, rows)));
            }
        }
        self.add_conditional(&agreements, &mut guesses);
        self.add_bounds(&mut guesses);
        guesses
    }

    /// Rows in which the pattern has no value count as agreeing.
    fn rows_where(&self, column: &Column, relation: impl Fn(u32, u32) -> bool) -> Rows {
        let holds = |row: usize| self.column[row].is_none_or(|mine| relation(mine, column[row]));
        (0..ROWS).filter(|&row| holds(row)).fold(0, |rows, row| rows | 1 << row)
    }

    fn equation(&self, other: Term) -> Term {
        match other {
            _ if other == Term::T => self.pattern,
            _ if other == Term::F => self.pattern.negate(),
            _ => Term::equal(self.pattern, other),
        }
    }

    fn add_conditional(&self, agreements: &[(Term, Rows)], guesses: &mut Vec<(Clause, u32)>) {
        const CONDITION_SIZE: usize = 5;
        let (mut complete, mut partial) = (Vec::new(), Vec::new());
        for ((sort, column), group) in &self.bank.groups {
            let test = group.members[0];
            if *sort != Sort::BOOLEAN || group.size > CONDITION_SIZE || test.contains(self.pattern)
            {
                continue;
            }
            let is_true = |row: &usize| self.bank.value(column[*row]).is_true();
            let rows: Rows = (0..ROWS).filter(is_true).fold(0, |rows, row| rows | 1 << row);
            if rows.count_ones() < SUPPORT || (ALL_ROWS & !rows).count_ones() < SUPPORT {
                continue;
            }
            let covering = |rows: Rows| agreements.iter().find(|a| rows & !a.1 == 0).map(|a| a.0);
            let (then, otherwise) = (covering(rows), covering(ALL_ROWS & !rows));
            if let (Some(then), Some(otherwise)) = (then, otherwise) {
                complete.push(vec![Term::equal(self.pattern, Term::if_(test, then, otherwise))]);
            }
            // Under an equation, a pattern is only a special case of itself.
            if test.as_equal().is_none() {
                partial.extend(then.map(|then| vec![test.negate(), self.equation(then)]));
                partial.extend(otherwise.map(|otherwise| vec![test, self.equation(otherwise)]));
            }
        }
        for (mut clauses, cost) in [(complete, CASE_ANALYSIS), (partial, PARTIAL)] {
            clauses.sort_by_key(|clause| node_count(clause));
            guesses.extend(clauses.into_iter().take(4).map(|clause| (clause, cost)));
        }
    }

    /// The simplest terms that bound a number from above and below, and are often reached.
    fn add_bounds(&self, guesses: &mut Vec<(Clause, u32)>) {
        const BOUND_SIZE: usize = 3;
        let number = |n: u32| self.bank.value(n).as_word().unwrap_or(u64::MAX);
        for is_upper in [true, false].into_iter().filter(|_| self.sort == Sort::NUMBER) {
            let bound = self.bank.groups.iter().find(|((sort, column), group)| {
                let within =
                    |mine, other| (number(mine) <= number(other)) == is_upper || mine == other;
                let reached = self.rows_where(column, |mine, other| mine == other);
                *sort == Sort::NUMBER
                    && group.size <= BOUND_SIZE
                    && !group.members[0].is_ground()
                    && (SUPPORT..ROWS as u32).contains(&reached.count_ones())
                    && self.rows_where(column, within) == ALL_ROWS
            });
            guesses.extend(bound.map(|(_, group)| {
                let (low, high) = (self.pattern, group.members[0]);
                let args = if is_upper { [high, low] } else { [low, high] };
                (vec![Term::call(Func::LESSP, &args).negate()], PARTIAL)
            }));
        }
    }
}
