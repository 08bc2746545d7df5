//! All the small terms over a few variables, grouped by their values on a table of samples.
//!
//! Only the first term of a group is used to build larger ones.

use fastrand::Rng;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::tester::Tester;
use super::vocabulary::{Operation, Sort, Vocabulary};
use crate::eval::Value;
use crate::logic::{Args, Func, Name, Term, Type};
use crate::prove::{Budget, Stop};
use crate::world::View;

pub(super) const ROWS: usize = 48;
/// The most steps for each term that a bank has room for, and the most nodes in a term.
const STEPS_PER_TERM: u64 = 120;
const SIZE_LIMIT: usize = 9;
/// Terms with values of so many objects are left out.
const VALUE_LIMIT: usize = 200;
/// The most terms that are kept of one group.
const MEMBER_LIMIT: usize = 12;

/// The value of a term in each row, by its number in the bank.
pub(super) type Column = [u32; ROWS];

pub(super) struct Group {
    /// Smallest first.
    pub members: SmallVec<[Term; 2]>,
    pub size: usize,
}

pub(super) struct Bank {
    pub vars: Vec<Term>,
    /// How many operations the vocabulary had.
    pub operation_count: usize,
    /// Smallest first.
    pub groups: IndexMap<(Sort, Column), Group, FxBuildHasher>,
    /// By fingerprint. A collision would only spoil a guess.
    values: IndexMap<u64, Value, FxBuildHasher>,
    var_columns: Vec<Column>,
}

/// The result of an operation, by its position, on numbered values.
pub(super) type Results = FxHashMap<(usize, SmallVec<[u32; 4]>), Option<u32>>;

impl Bank {
    /// The variable that every bank has at this position.
    pub fn variable(position: usize) -> Term {
        Term::var(Name::new(&format!("%V{position}")))
    }

    /// Tries at most `room` terms.
    pub fn new(
        vocabulary: &Vocabulary,
        sorts: &[Sort],
        room: usize,
        tester: &mut Tester,
        budget: &mut Budget,
    ) -> Result<Bank, Stop> {
        let mut bank = Bank {
            vars: (0..sorts.len()).map(Bank::variable).collect(),
            operation_count: vocabulary.operations.len(),
            groups: IndexMap::default(),
            values: IndexMap::default(),
            var_columns: Vec::new(),
        };
        bank.add_leaves(vocabulary, sorts);
        let grow = |budget: &mut Budget| bank.grow(vocabulary, room, tester, budget);
        // A bank that is cut short is still of use.
        budget.limited(STEPS_PER_TERM * room as u64, grow).or_else(|_| budget.spend(1))?;
        Ok(bank)
    }

    pub fn value(&self, number: u32) -> &Value {
        &self.values[number as usize]
    }

    /// The number of a value that the bank has met.
    pub fn number_of(&self, value: &Value) -> Option<u32> {
        self.values.get_index_of(&value.fingerprint()).map(|number| number as u32)
    }

    fn number(&mut self, value: Value) -> u32 {
        let entry = self.values.entry(value.fingerprint());
        let number = entry.index() as u32;
        entry.or_insert(value);
        number
    }

    fn add_leaves(&mut self, vocabulary: &Vocabulary, sorts: &[Sort]) {
        let mut rng = Rng::with_seed(ROWS as u64);
        for (position, sort) in sorts.iter().enumerate() {
            let pool = vocabulary.pools.get(sort).map_or(&[Value::ZERO][..], |pool| &pool.intended);
            let column =
                std::array::from_fn(|_| self.number(pool[rng.usize(..pool.len())].clone()));
            self.var_columns.push(column);
            self.file(self.vars[position], 1, *sort, column);
        }
        let mut constants = vec![(Sort::BOOLEAN, Term::T), (Sort::BOOLEAN, Term::F)];
        for (&sort, pool) in &vocabulary.pools {
            let is_simple = |v: &&Value| v.constructor().arity() == 0 || v.shell() == Type::ATOM;
            for value in pool.intended.iter().filter(is_simple).map(Value::to_term) {
                if !constants.contains(&(sort, value)) {
                    constants.push((sort, value));
                }
            }
        }
        for (sort, constant) in constants {
            let number = self.number(constant.into());
            self.file(constant, 1, sort, [number; ROWS]);
        }
    }

    fn file(&mut self, term: Term, size: usize, sort: Sort, column: Column) {
        let group = self.groups.entry((sort, column));
        let members = &mut group.or_insert(Group { members: SmallVec::new(), size }).members;
        if members.len() < MEMBER_LIMIT {
            members.push(term);
        }
    }

    fn grow(
        &mut self,
        vocabulary: &Vocabulary,
        mut room: usize,
        tester: &mut Tester,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut results = Results::default();
        for size in 2..=SIZE_LIMIT {
            let mut by_kind: FxHashMap<(Sort, usize), Vec<usize>> = FxHashMap::default();
            for (position, ((sort, _), group)) in self.groups.iter().enumerate() {
                by_kind.entry((*sort, group.size)).or_default().push(position);
            }
            // Each operation gets a share of the room, in case this size is the last.
            let mut work: Vec<(usize, usize, Choice)> = Vec::new();
            for (position, operation) in vocabulary.operations.iter().enumerate() {
                let choices =
                    choices(&by_kind, &operation.args, size.saturating_sub(operation.size), room)
                        .into_iter();
                work.extend(choices.enumerate().map(|(turn, choice)| (turn, position, choice)));
            }
            work.sort_by_key(|&(turn, position, _)| (turn, position));
            for (_, position, choice) in work {
                let operation = &vocabulary.operations[position];
                let args: Args = choice.iter().map(|&g| self.groups[g].members[0]).collect();
                if room == 0 {
                    return Ok(());
                }
                budget.spend(2)?;
                let term = Term::call(operation.func, &args);
                if opens(tester.view, term) || term.is_ground() && size > 3 {
                    continue;
                }
                room -= 1;
                let applied =
                    self.apply((position, operation), &choice, &mut results, tester, budget)?;
                applied
                    .into_iter()
                    .for_each(|column| self.file(term, size, operation.result, column));
            }
        }
        Ok(())
    }

    /// `None` if the operation cannot be evaluated in some row.
    fn apply(
        &mut self,
        operation: (usize, &Operation),
        choice: &[usize],
        results: &mut Results,
        tester: &mut Tester,
        budget: &mut Budget,
    ) -> Result<Option<Column>, Stop> {
        budget.spend(ROWS as u64 / 2)?;
        let columns: SmallVec<[Column; 3]> =
            choice.iter().filter_map(|&g| Some(self.groups.get_index(g)?.0.1)).collect();
        let mut column = [0; ROWS];
        for (row, cell) in column.iter_mut().enumerate() {
            let args: SmallVec<[u32; 4]> = columns.iter().map(|column| column[row]).collect();
            let Some(number) = self.result(operation, &args, results, tester, budget)? else {
                return Ok(None);
            };
            *cell = number;
        }
        Ok(Some(column))
    }

    /// The value of an operation, given with its position, on numbered values.
    pub fn result(
        &mut self,
        (position, operation): (usize, &Operation),
        args: &[u32],
        results: &mut Results,
        tester: &mut Tester,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Stop> {
        let key = (position, SmallVec::from_slice(args));
        if let Some(&known) = results.get(&key) {
            return Ok(known);
        }
        let args: SmallVec<[Value; 4]> = args.iter().map(|&n| self.value(n).clone()).collect();
        let value = tester.evaluate(budget, |evaluator| evaluator.call(operation.func, &args))?;
        let size = value.as_ref().map_or(0, |value| size(value, VALUE_LIMIT));
        budget.spend(3 + size as u64 / 2)?;
        let number = value.ok().filter(|_| size < VALUE_LIMIT).map(|value| self.number(value));
        Ok(*results.entry(key).or_insert(number))
    }

    /// The values of a term in the bank's variables; `None` in the rows where it has none.
    pub fn column_of(
        &mut self,
        term: Term,
        tester: &mut Tester,
        budget: &mut Budget,
    ) -> Result<[Option<u32>; ROWS], Stop> {
        budget.spend(4 * ROWS as u64)?;
        let program = tester.evaluate(budget, |evaluator| evaluator.compile(term, &self.vars))?;
        let mut column = [None; ROWS];
        for (row, cell) in column.iter_mut().enumerate() {
            let values: Vec<Value> =
                self.var_columns.iter().map(|c| self.value(c[row]).clone()).collect();
            let value = tester.evaluate(budget, |evaluator| evaluator.run(program, &values))?;
            *cell = value.ok().map(|value| self.number(value));
        }
        Ok(column)
    }
}

/// The number of constructed objects in a value, other than numbers, up to about `limit`.
fn size(value: &Value, limit: usize) -> usize {
    let is_leaf = [Type::NUMBER, Type::ATOM].contains(&value.shell());
    let arity = if is_leaf { 0 } else { value.constructor().arity() };
    (0..arity).fold(usize::from(arity > 0), |total, position| {
        if total < limit { total + size(&value.component(position), limit - total) } else { total }
    })
}

/// Whether the call opens by its definition, so that the bank has its value in a better form.
fn opens(view: &View, call: Term) -> bool {
    let recursion = call.func().and_then(|func| view.function(func).recursion());
    let is_built = |&i: &usize| call.args()[i].head().is_some_and(|head| head.builds().is_some());
    recursion.is_some_and(|recursion| recursion.pockets.iter().flatten().all(is_built))
        && !call.is_call_of(Func::TIMES)
}

/// The positions of the groups that are the arguments of a call.
type Choice = SmallVec<[usize; 4]>;

/// At most `limit` ways to choose arguments of these sorts whose sizes add up to `total`.
fn choices(
    by_kind: &FxHashMap<(Sort, usize), Vec<usize>>,
    sorts: &[Sort],
    total: usize,
    limit: usize,
) -> Vec<Choice> {
    let Some((&last, earlier)) = sorts.split_last() else {
        return if total == 0 { vec![Choice::new()] } else { Vec::new() };
    };
    let mut all = Vec::new();
    for size in 1..=total.saturating_sub(earlier.len()) {
        let Some(groups) = by_kind.get(&(last, size)) else { continue };
        let fronts = choices(by_kind, earlier, total - size, limit);
        let extended = fronts.iter().flat_map(|front| {
            groups
                .iter()
                .map(move |&group| front.iter().copied().chain([group]).collect::<Choice>())
        });
        all.extend(extended.take(limit));
    }
    // Groups are numbered from the smallest, so this puts balanced calls first.
    all.sort_by_key(|choice| choice.iter().max().copied());
    all.truncate(limit);
    all
}
