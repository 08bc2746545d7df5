//! The recursive calls of a body, and the tests that govern them.
//!
//! Only the tree of `if`s at the top of the body governs anything. The order of calls and cases
//! is Nqthm's, since it decides the order of induction hypotheses.

use super::Measure;
use crate::logic::clause::{adjoin, union};
use crate::logic::{Clause, Context, Func, Subst, Term, deep};
use crate::world::{Case, Justification, Recursion, View};

/// How many tests make the way to a call long, and how many at each end of it are then tried first.
const LONG_PATH: usize = 64;
const KEPT_TESTS: usize = 6;

pub struct Calls<'a> {
    view: &'a View,
    pub func: Func,
    pub formals: Vec<Term>,
    /// One for every recursive call, nested ones included.
    pub rows: Vec<Row>,
    template: Vec<Case>,
}

pub struct Row {
    pub tests: Vec<Term>,
    pub call: Term,
}

impl<'a> Calls<'a> {
    pub fn of(view: &'a View, func: Func, formals: &[Term], body: Term) -> Calls<'a> {
        let formals = formals.to_vec();
        let mut calls = Calls { view, func, formals, rows: Vec::new(), template: Vec::new() };
        calls.descend(&mut Context::new(view), body, &mut Vec::new());
        calls
    }

    fn descend(&mut self, context: &mut Context, term: Term, tests: &mut Vec<Term>) {
        // A call inside a test is made before that test is decided.
        let calls = self.within(term.as_if().map_or(term, |[test, ..]| test));
        self.rows.extend(calls.iter().map(|&call| Row { tests: tests.clone(), call }));
        if let Some([test, then, otherwise]) = term.as_if() {
            for (outcome, branch) in [(test, then), (context.deny(test), otherwise)] {
                tests.push(outcome);
                deep(|| self.descend(context, branch, tests));
                tests.pop();
            }
        } else {
            let recursive = tests.iter().filter(|test| test.may_call(self.func));
            let in_tests = recursive.fold(Vec::new(), |all, &test| union(&self.within(test), &all));
            let calls = union(&in_tests, &calls).iter().map(|call| call.args().to_vec()).collect();
            self.template.push(Case { tests: tests.clone(), calls });
        }
    }

    fn within(&self, term: Term) -> Vec<Term> {
        if !term.may_call(self.func) {
            return Vec::new();
        }
        let inner = |all: Vec<Term>, &arg: &Term| union(&self.within(arg), &all);
        let mut calls = deep(|| term.args().iter().fold(Vec::new(), inner));
        if term.is_call_of(self.func) {
            adjoin(term, &mut calls);
        }
        calls
    }

    /// What `term`, which is over the formals, becomes in the call of `row`.
    pub fn after(&self, row: &Row, term: Term) -> Term {
        Subst::zip(&self.formals, row.call.args()).apply(term)
    }

    /// The claim that `conclusion` holds wherever the call of `row` is made.
    pub fn governed(&self, row: &Row, conclusion: Term) -> Clause {
        self.under(&row.tests, conclusion)
    }

    /// A stronger claim, which is far cheaper at the end of a long `case`: it assumes only the
    /// outermost and the innermost tests.
    pub fn briefly_governed(&self, row: &Row, conclusion: Term) -> Clause {
        let (outer, rest) = row.tests.split_at(row.tests.len().min(KEPT_TESTS));
        let inner = &rest[rest.len().saturating_sub(KEPT_TESTS)..];
        self.under(&[outer, inner].concat(), conclusion)
    }

    pub fn has_long_paths(&self) -> bool {
        self.rows.iter().any(|row| row.tests.len() > LONG_PATH)
    }

    fn under(&self, tests: &[Term], conclusion: Term) -> Clause {
        let mut context = Context::new(self.view);
        tests.iter().map(|&test| context.deny(test)).chain([conclusion]).collect()
    }

    /// The formals for which some call passes something else.
    pub fn changing(&self) -> Vec<Term> {
        let changes =
            |&formal: &Term| self.rows.iter().any(|row| self.after(row, formal) != formal);
        self.formals.iter().copied().filter(changes).collect()
    }

    pub fn recursion(&self, measures: &[Measure]) -> Recursion {
        let positions = 0..self.formals.len();
        let justify = |measure: &Measure| Justification {
            relation: measure.relation,
            measure: measure.term,
            measured: positions
                .clone()
                .filter(|&i| measure.term.contains(self.formals[i]))
                .collect(),
        };
        let justifications: Vec<Justification> = measures.iter().map(justify).collect();
        let mut pockets = Vec::new();
        justifications.iter().rev().for_each(|each| adjoin(each.measured.clone(), &mut pockets));
        let calls = || self.template.iter().flat_map(|case| &case.calls);
        let changing = positions.map(|i| calls().any(|args| args[i] != self.formals[i])).collect();
        Recursion { justifications, template: self.template.clone(), changing, pockets }
    }
}
