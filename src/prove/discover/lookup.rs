//! Reading laws about a pattern off a bank: the terms that have its values in all rows, or in the
//! rows where some condition holds.

use super::bank::{Bank, Column, ROWS};
use super::conjecture::{embeds_exactly, node_count};
use super::vocabulary::Sort;
use crate::logic::{Clause, Func, Subst, Term};

/// The fewest rows in which a condition must hold, and must fail.
const SUPPORT: u32 = 4;
/// The most nodes in a condition, and in a bound.
const CONDITION_SIZE: usize = 5;
const BOUND_SIZE: usize = 4;

/// A set of rows.
type Rows = u64;
const ALL_ROWS: Rows = (1 << ROWS) - 1;

/// The forms of law, most useful first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    /// An equation that gives the pattern's value in other terms.
    Reduction,
    /// The same, with an `if`.
    Cases,
    /// The pattern is true if one or two conditions are.
    Implication,
    /// An equation that only moves the variables.
    Permutation,
    /// An equation under a condition.
    Partial,
    Bound,
}

impl Form {
    /// Whether such a law leaves nothing more to be said of its pattern.
    pub fn is_complete(self) -> bool {
        self <= Form::Cases
    }
}

pub(super) struct Lookup<'b> {
    pub bank: &'b Bank,
    pub pattern: Term,
    pub sort: Sort,
    pub column: [Option<u32>; ROWS],
}

impl Lookup<'_> {
    /// Clauses that hold in every row, best first. `compounds` are known to equal the pattern.
    pub fn guesses(&self, compounds: Vec<Term>) -> Vec<(Form, Clause)> {
        let mut agreements: Vec<(Term, Rows)> = Vec::new();
        let mut equals = compounds;
        for ((_, column), group) in self.bank.groups.iter().filter(|(key, _)| key.0 == self.sort) {
            let rows = self.rows_where(column, |mine, other| mine == other);
            if rows == ALL_ROWS {
                equals.extend(&group.members);
            } else if rows.count_ones() >= SUPPORT
                && !agreements.iter().any(|known| rows & !known.1 == 0)
                && self.is_progress(group.members[0])
            {
                agreements.push((group.members[0], rows));
            }
        }
        equals.retain(|&other| self.is_progress(other));
        equals.sort_by_key(|&other| node_count(&[other]) + 3 * self.shared_functions(other));
        let form =
            |other| if self.is_permuted(other) { Form::Permutation } else { Form::Reduction };
        let mut guesses: Vec<(Form, Clause)> = equals
            .into_iter()
            .take(6)
            .map(|other| (form(other), vec![self.equation(other)]))
            .collect();
        let conditions = self.conditions();
        self.add_conditional(&conditions, &agreements, &mut guesses);
        self.add_implications(&conditions, &mut guesses);
        self.add_bounds(&mut guesses);
        guesses.sort_by_key(|guess| guess.0);
        guesses
    }

    /// Not so of the pattern with more wrapped round it or inside it.
    fn is_progress(&self, other: Term) -> bool {
        !embeds_exactly(other, self.pattern)
    }

    fn is_permuted(&self, other: Term) -> bool {
        Subst::new().matches(self.pattern, other) && Subst::new().matches(other, self.pattern)
    }

    fn shared_functions(&self, other: Term) -> usize {
        self.pattern.funcs().into_iter().filter(|&func| other.calls(func)).count()
    }

    /// Rows in which the pattern has no value count as agreeing.
    fn rows_where(&self, column: &Column, relation: impl Fn(u32, u32) -> bool) -> Rows {
        rows(|row| self.column[row].is_none_or(|mine| relation(mine, column[row])))
    }

    fn equation(&self, other: Term) -> Term {
        match other {
            _ if other == Term::T => self.pattern,
            _ if other == Term::F => self.pattern.negate(),
            _ => Term::equal(self.pattern, other),
        }
    }

    /// Small tests that go either way, each with the rows where it holds.
    fn conditions(&self) -> Vec<(Term, Rows)> {
        let tests = self.bank.groups.iter().filter(|((sort, _), group)| {
            *sort == Sort::BOOLEAN
                && group.size <= CONDITION_SIZE
                && self.is_progress(group.members[0])
        });
        let tests = tests.map(|((_, column), group)| {
            (group.members[0], rows(|row| self.bank.value(column[row]).is_true()))
        });
        tests
            .filter(|test| (SUPPORT..=ROWS as u32 - SUPPORT).contains(&test.1.count_ones()))
            .collect()
    }

    fn add_conditional(
        &self,
        conditions: &[(Term, Rows)],
        agreements: &[(Term, Rows)],
        guesses: &mut Vec<(Form, Clause)>,
    ) {
        let (mut complete, mut partial) = (Vec::new(), Vec::new());
        let covering = |rows: Rows| agreements.iter().find(|a| rows & !a.1 == 0).map(|a| a.0);
        // Under an equation with a constant, a pattern is only a special case of itself.
        let is_special = |test: Term| test.args().iter().any(|arg| arg.is_ground());
        for &(test, rows) in conditions.iter().filter(|test| !is_special(test.0)) {
            let (then, otherwise) = (covering(rows), covering(ALL_ROWS & !rows));
            if let (Some(then), Some(otherwise)) = (then, otherwise) {
                let value = match [then, otherwise] {
                    branches if branches == [Term::T, Term::F] => continue,
                    branches if branches == [Term::F, Term::T] => test.negate(),
                    _ => Term::if_(test, then, otherwise),
                };
                complete.push(vec![Term::equal(self.pattern, value)]);
            }
            partial.extend(otherwise.map(|otherwise| vec![test, self.equation(otherwise)]));
            if test.as_equal().is_none() {
                partial.extend(then.map(|then| vec![test.negate(), self.equation(then)]));
            }
        }
        for (form, mut clauses) in [(Form::Cases, complete), (Form::Partial, partial)] {
            clauses.sort_by_key(|clause| node_count(clause));
            guesses.extend(clauses.into_iter().take(4).map(|clause| (form, clause)));
        }
    }

    /// That a predicate holds of a result if it holds of the arguments.
    fn add_implications(&self, conditions: &[(Term, Rows)], guesses: &mut Vec<(Form, Clause)>) {
        let is_alike = |test: Term| {
            test.func() == self.pattern.func() && test.args().iter().all(|arg| arg.is_var())
        };
        let alike: Vec<(Term, Rows)> =
            conditions.iter().copied().filter(|c| is_alike(c.0)).collect();
        let holds = rows(|row| self.column[row].is_none_or(|mine| self.bank.value(mine).is_true()));
        for (i, &(first, first_rows)) in alike.iter().enumerate() {
            for &(second, second_rows) in alike[..=i].iter().rev() {
                if first_rows & second_rows & !holds == 0 && holds != ALL_ROWS {
                    let clause = vec![first.negate(), second.negate(), self.pattern];
                    return guesses.push((Form::Implication, clause));
                }
            }
        }
    }

    /// The simplest terms that bound a number from above and below, and are often reached.
    fn add_bounds(&self, guesses: &mut Vec<(Form, Clause)>) {
        let number = |n: u32| self.bank.value(n).as_word().unwrap_or(u64::MAX);
        for is_upper in [true, false].into_iter().filter(|_| self.sort == Sort::NUMBER) {
            let within = |mine, other| mine == other || (number(mine) < number(other)) == is_upper;
            let bound = self.bank.groups.iter().find(|((sort, column), group)| {
                let reached = || self.rows_where(column, |mine, other| mine == other).count_ones();
                *sort == Sort::NUMBER
                    && group.size <= BOUND_SIZE.min(node_count(&[self.pattern]))
                    && group.members[0] != Term::ZERO
                    && (SUPPORT..ROWS as u32).contains(&reached())
                    && self.rows_where(column, within) == ALL_ROWS
            });
            guesses.extend(bound.map(|(_, group)| {
                let (mine, other) = (self.pattern, group.members[0]);
                let args = if is_upper { [other, mine] } else { [mine, other] };
                (Form::Bound, vec![Term::call(Func::LESSP, &args).negate()])
            }));
        }
    }
}

fn rows(holds: impl Fn(usize) -> bool) -> Rows {
    (0..ROWS).filter(|&row| holds(row)).fold(0, |rows, row| rows | 1 << row)
}
