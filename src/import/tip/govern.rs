//! Moves the tests that guard recursive calls to the top of a body, the only place where
//! termination proofs and induction schemes look for them.

use rustc_hash::FxHashMap;

use super::tidy::{self, branch};
use super::work::Work;
use crate::logic::{Builtin, Func, Term, deep};
use crate::syntax::{Diagnostic, Span};

/// Past either limit, the other tests of the body stay where they are.
const MAX_LIFTS: usize = 2_000;
const MAX_STEPS: usize = 1_000_000;

pub fn governed(body: Term, func: Func, span: Span, work: &mut Work) -> Result<Term, Diagnostic> {
    let mut governor = Governor { func, lifts: 0, steps: 0, recurs: FxHashMap::default() };
    let body = governor.govern(body);
    work.spend(governor.steps, span)?;
    tidy::pruned(body, span, work)
}

struct Governor {
    func: Func,
    lifts: usize,
    steps: usize,
    recurs: FxHashMap<Term, bool>,
}

impl Governor {
    fn recurs(&mut self, term: Term) -> bool {
        if let Some(&known) = self.recurs.get(&term) {
            return known;
        }
        let recurs =
            term.is_call_of(self.func) || deep(|| term.args().iter().any(|&arg| self.recurs(arg)));
        self.recurs.insert(term, recurs);
        recurs
    }

    fn govern(&mut self, term: Term) -> Term {
        if self.lifts >= MAX_LIFTS || self.steps >= MAX_STEPS || !self.recurs(term) {
            return term;
        }
        self.steps += term.args().len();
        let as_if = match (term.func().and_then(Func::builtin), term.args()) {
            (_, &[first, _]) if self.recurs(first) => term,
            (Some(Builtin::And), &[p, q]) => branch(p, q, Term::F),
            (Some(Builtin::Or), &[p, q]) => branch(p, Term::T, q),
            (Some(Builtin::Implies), &[p, q]) => branch(p, q, Term::T),
            _ => term,
        };
        let term = as_if.map_args(|arg| self.govern(arg));
        let liftable = if term.as_if().is_some() { &term.args()[..1] } else { term.args() };
        let guard = liftable.iter().enumerate().find_map(|(position, arg)| {
            Some((position, arg.as_if().filter(|&[_, a, b]| self.recurs(a) || self.recurs(b))?))
        });
        let Some((position, [test, then, otherwise])) = guard else { return term };
        self.lifts += 1;
        let [then, otherwise] = [then, otherwise].map(|arg| {
            let mut args = term.args().to_vec();
            args[position] = arg;
            deep(|| self.govern(term.with_args(&args)))
        });
        Term::if_(test, then, otherwise)
    }
}
