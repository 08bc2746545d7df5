//! Measures: what it takes for one to justify a recursion, and which are worth trying.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::calls::{Calls, Row};
use crate::logic::{Clause, Func, Name, Prescription, Role, Term, TypeSet, unfold_connectives};
use crate::world::{Mode, World};

/// The most quantities that the search for a measure combines.
const QUANTITY_LIMIT: usize = 32;
const SIZE_LIMIT: usize = 4;

#[derive(Clone, Copy)]
pub struct Measure {
    pub relation: Func,
    pub term: Term,
}

impl Measure {
    pub fn numeric(term: Term) -> Measure {
        Measure { relation: Func::LESSP, term }
    }

    pub fn count_of(formal: Term) -> Measure {
        Measure::numeric(count(formal))
    }

    /// The depth of a recursion that is assumed to end. It may depend on every formal.
    pub fn unknown(calls: &Calls) -> Measure {
        let name = Name::new(&format!("{}@DEPTH", calls.func.name().text()));
        let depth = Func::new(name, calls.formals.len(), Role::Plain);
        Measure::numeric(Term::call(depth, &calls.formals))
    }

    /// Orders tuples of numbers by their first difference, if the logic has a relation for that.
    pub fn lexicographic(mode: Mode, parts: &[Term]) -> Option<Measure> {
        let (relation, term) = match (mode, parts) {
            (_, []) => return None,
            (_, &[only]) => (Func::LESSP, only),
            (Mode::Nqthm, &[first, ref rest @ ..]) => {
                let exponent = Term::call(Func::ADD1, &[first]);
                (Func::ORD_LESSP, rest.iter().fold(exponent, |high, &low| Term::cons(high, low)))
            }
            (Mode::Thm, [_, _]) => (Func::LEX2, Term::list(parts.iter().copied())),
            (Mode::Thm, [_, _, _]) => (Func::LEX3, Term::list(parts.iter().copied())),
            (Mode::Thm, _) => return None,
        };
        Some(Measure { relation, term })
    }

    fn falls(self, calls: &Calls, row: &Row) -> Term {
        Term::call(self.relation, &[calls.after(row, self.term), self.term])
    }

    pub fn decreases(self, calls: &Calls, row: &Row) -> Clause {
        calls.governed(row, self.falls(calls, row))
    }

    /// All that must be proved.
    pub fn conditions(self, calls: &Calls) -> Vec<Clause> {
        self.with_domain(calls.rows.iter().map(|row| self.decreases(calls, row)))
    }

    /// Clauses that imply the conditions, each being one of them with fewer hypotheses.
    pub fn brief_conditions(self, calls: &Calls) -> Vec<Clause> {
        let brief = |row| calls.briefly_governed(row, self.falls(calls, row));
        self.with_domain(calls.rows.iter().map(brief))
    }

    /// `ord-lessp` is well founded only on ordinals.
    fn with_domain(self, decreases: impl Iterator<Item = Clause>) -> Vec<Clause> {
        let is_ordinal = (self.relation == Func::ORD_LESSP)
            .then(|| vec![Term::call(Func::ORDINALP, &[self.term])]);
        is_ordinal.into_iter().chain(decreases).collect()
    }
}

fn count(term: Term) -> Term {
    Term::call(Func::COUNT, &[term])
}

/// Nqthm's guesses: the size of a formal that every call changes and that is tested on the way.
pub fn classic(calls: &Calls) -> Vec<Measure> {
    let controls = |&formal: &Term| {
        calls.rows.iter().all(|row| {
            calls.after(row, formal) != formal && row.tests.iter().any(|test| test.contains(formal))
        })
    };
    calls.formals.iter().copied().filter(controls).map(Measure::count_of).collect()
}

/// The user's own notions of size, such as a length, applied to the formals that they suit: each is
/// a numeric function of one argument, whose recursion makes a test that this one makes too.
pub fn sizes(world: &World, calls: &Calls) -> Vec<Term> {
    let mut tested = IndexSet::<Term, FxBuildHasher>::default();
    for &test in calls.rows.iter().flat_map(|row| &row.tests) {
        unfold_connectives(test).collect_subterms(&mut tested);
    }
    let is_tested = |recognizer: Func, formal: Term| {
        tested.iter().any(|test| test.is_call_of(recognizer) && test.contains(formal))
    };
    let changing = calls.changing();
    let newest_first = world.events().iter().rev().flat_map(|event| event.functions());
    let applications = newest_first.filter_map(|func| {
        let function = world.function(func).filter(|_| func.arity() == 1)?;
        let definition = function.definition().filter(|d| d.recursion.is_some())?;
        let [test, ..] = definition.stored_body.as_if()?;
        let recognizer = test.func().filter(|func| func.recognizes().is_some())?;
        let is_numeric = function.prescription == Prescription::of(TypeSet::NUMBER);
        let suited = changing.iter().filter(move |&&v| is_numeric && is_tested(recognizer, v));
        Some(suited.map(move |&formal| Term::call(func, &[formal])))
    });
    let mut sizes: Vec<Term> = applications.flatten().collect();
    // A plain length is likelier to fall than a sum or a count of some of the elements.
    sizes.sort_by_key(|size| {
        let function = size.func().and_then(|func| world.function(func));
        function.and_then(|function| Some(function.definition()?.stored_body.bulk()))
    });
    sizes.truncate(SIZE_LIMIT);
    sizes
}

/// Numbers that may fall in the recursion, most plausible first.
pub fn quantities(world: &World, calls: &Calls) -> Vec<Term> {
    let changing = calls.changing();
    let mut tested = IndexSet::<Term, FxBuildHasher>::default();
    calls.rows.iter().flat_map(|row| &row.tests).for_each(|t| t.collect_subterms(&mut tested));
    tested.retain(|part| !part.calls(calls.func) && changing.iter().any(|&v| part.contains(v)));

    let mut found: IndexSet<Term, FxBuildHasher> = changing.iter().copied().map(count).collect();
    for [small, large] in tested.iter().filter_map(|part| part.args_of(Func::LESSP)) {
        let gap = |from, to| Term::call(Func::DIFFERENCE, &[to, from]);
        found.extend([gap(small, large), gap(large, Term::call(Func::ADD1, &[small]))]);
    }
    found.extend(sizes(world, calls));
    found.extend(changing.iter().flat_map(|&formal| flag_ranks(calls, formal)));
    for (i, &first) in changing.iter().enumerate().take(4) {
        let sum = |&second: &Term| Term::call(Func::PLUS, &[count(first), count(second)]);
        found.extend(changing[i + 1..].iter().take(3).map(sum));
    }
    found.extend(Term::nest(Func::PLUS, changing.iter().copied().map(count)));
    let is_component =
        |part: &Term| part.func().is_some_and(|func| matches!(func.role(), Role::Accessor { .. }));
    found.extend(tested.iter().copied().filter(is_component).map(count));
    found.into_iter().take(QUANTITY_LIMIT).collect()
}

/// For a formal that says which of several mutually recursive functions is meant: whether it has
/// one of the values that the calls pass, and whether it has not.
fn flag_ranks(calls: &Calls, formal: Term) -> Vec<Term> {
    let mut passed: IndexSet<Term, FxBuildHasher> =
        calls.rows.iter().map(|row| calls.after(row, formal)).collect();
    passed.shift_remove(&formal);
    if !passed.iter().all(|value| value.is_const()) {
        return Vec::new();
    }
    let (zero, one) = (Term::ZERO, Term::int(1));
    let ranks = |test| [Term::if_(test, zero, one), Term::if_(test, one, zero)];
    passed.into_iter().take(4).flat_map(|value| ranks(Term::equal(formal, value))).collect()
}
