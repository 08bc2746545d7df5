//! Terms too large for a bank, found by solving for the arguments of one more operation.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::bank::{Bank, Column, ROWS, Results};
use super::patterns::Pattern;
use super::tester::Tester;
use super::vocabulary::{Operation, Sort, Vocabulary};
use crate::eval::Value;
use crate::logic::{Func, Role, Term};
use crate::prove::{Budget, Stop};

/// The most terms that are returned, and the most steps to look for them with one operation.
const FOUND_LIMIT: usize = 12;
const STEP_LIMIT: u64 = 12_000;

/// The positions of groups, by their value in one row.
type ByValue = IndexMap<u32, Vec<usize>, FxBuildHasher>;

impl Bank {
    /// Sums, pairs and joins of two of the bank's terms that have the pattern's values.
    pub fn compounds(
        &mut self,
        vocabulary: &Vocabulary,
        pattern: &Pattern,
        column: &[Option<u32>; ROWS],
        tester: &mut Tester,
        budget: &mut Budget,
    ) -> Result<Vec<Term>, Stop> {
        let Some(target) = column.iter().copied().collect::<Option<Vec<u32>>>() else {
            return Ok(Vec::new());
        };
        let mut found = Vec::new();
        if pattern.sort == Sort::NUMBER {
            budget.spend(self.groups.len() as u64)?;
            self.sums(&target, &mut found);
        } else if pattern.sort != Sort::BOOLEAN {
            let joins = vocabulary.operations.iter().enumerate().filter(|(_, op)| {
                op.args == [pattern.sort; 2]
                    && op.result == pattern.sort
                    && *op.func.role() == Role::Plain
                    && tester.view.function(op.func).level() == 1
            });
            for operation in joins.collect::<Vec<_>>() {
                let join = |budget: &mut Budget| {
                    self.joins(operation, &target, &mut found, tester, budget)
                };
                budget.limited(STEP_LIMIT, join).or_else(|_| budget.spend(1))?;
            }
        }
        Ok(found)
    }

    fn entry(&self, group: usize) -> Option<(&Column, Term)> {
        self.groups.get_index(group).map(|((_, column), group)| (column, group.members[0]))
    }

    fn sums(&self, target: &[u32], found: &mut Vec<Term>) {
        let word = |number: u32| self.value(number).as_word();
        for ((sort, column), first) in &self.groups {
            let mut rest = [0; ROWS];
            let fits = *sort == Sort::NUMBER
                && first.members[0] != Term::ZERO
                && (0..ROWS).all(|row| {
                    let left = word(target[row])
                        .zip(word(column[row]))
                        .and_then(|(a, b)| a.checked_sub(b));
                    left.and_then(|left| self.number_of(&Value::natural(left)))
                        .map(|n| rest[row] = n)
                        .is_some()
                });
            if let Some(second) = fits.then(|| self.groups.get(&(*sort, rest))).flatten()
                && second.size >= first.size
                && found.len() < FOUND_LIMIT
            {
                found.push(Term::call(Func::PLUS, &[first.members[0], second.members[0]]));
            }
        }
    }

    /// Tries only the pairs of terms that are right in the row where the target is largest.
    fn joins(
        &mut self,
        operation: (usize, &Operation),
        target: &[u32],
        found: &mut Vec<Term>,
        tester: &mut Tester,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let extent = |number: u32| {
            let rest = |v: &Value| v.constructor().arity().checked_sub(1).map(|i| v.component(i));
            std::iter::successors(Some(self.value(number).clone()), rest).take(64).count()
        };
        let Some(row) = (0..ROWS).max_by_key(|&row| extent(target[row]).min(6)) else {
            return Ok(());
        };
        let mut by_value = ByValue::default();
        for (group, (sort, column)) in self.groups.keys().enumerate() {
            if *sort == operation.1.result {
                by_value.entry(column[row]).or_default().push(group);
            }
        }
        let whole = extent(target[row]);
        let parts: Vec<(usize, u32, Vec<usize>)> =
            by_value.into_iter().map(|(value, groups)| (extent(value), value, groups)).collect();
        let parts: Vec<_> = parts.iter().filter(|part| (2..whole).contains(&part.0)).collect();
        let mut results = Results::default();
        for (front, back) in parts.iter().flat_map(|a| parts.iter().map(move |b| (a, b))) {
            if front.0 + back.0 != whole + 1
                || self.result(operation, &[front.1, back.1], &mut results, tester, budget)?
                    != Some(target[row])
            {
                continue;
            }
            for (&a, &b) in front.2.iter().flat_map(|a| back.2.iter().map(move |b| (a, b))) {
                let Some(((&left, a), (&right, b))) = self.entry(a).zip(self.entry(b)) else {
                    continue;
                };
                let mut agrees = true;
                for row in 0..ROWS {
                    budget.spend(1)?;
                    let args = [left[row], right[row]];
                    let value = self.result(operation, &args, &mut results, tester, budget)?;
                    agrees = value == Some(target[row]);
                    if !agrees {
                        break;
                    }
                }
                if agrees && found.len() < FOUND_LIMIT {
                    found.push(Term::call(operation.1.func, &[a, b]));
                }
            }
        }
        Ok(())
    }
}
