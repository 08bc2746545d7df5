//! `if`-normal form: tests free of `if`, and every `if` above the other functions.

use rustc_hash::FxHashSet;

use super::{Context, Func, Kind, Term, TooManyCases, deep};

/// What a transformation must preserve.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Equivalence {
    Equal,
    /// Only whether the value is `f`.
    Iff,
}

/// Normal forms can be exponentially large, so the work on one term is bounded.
const STEP_LIMIT: u64 = 20_000_000;

impl Context<'_> {
    pub fn normalize(&mut self, term: Term, preserve: Equivalence) -> Result<Term, TooManyCases> {
        Normalizer { context: self, tests: FxHashSet::default(), steps: 0 }
            .normalize(term, preserve)
    }
}

struct Normalizer<'c, 'a> {
    context: &'c mut Context<'a>,
    /// The tests of the enclosing `if`s, with their outcomes. Type reasoning does not see them.
    tests: FxHashSet<(Term, bool)>,
    steps: u64,
}

impl Normalizer<'_, '_> {
    fn known(&self, term: Term, truth: bool) -> bool {
        self.tests.contains(&(term, truth))
    }

    fn spend(&mut self, steps: u64) -> Result<(), TooManyCases> {
        self.steps += steps + self.context.take_steps();
        if self.steps > STEP_LIMIT { Err(TooManyCases) } else { Ok(()) }
    }

    fn under(
        &mut self,
        test: (Term, bool),
        term: Term,
        preserve: Equivalence,
    ) -> Result<Term, TooManyCases> {
        let is_new = self.tests.insert(test);
        let result = self.normalize(term, preserve);
        if is_new {
            self.tests.remove(&test);
        }
        result
    }

    fn normalize(&mut self, term: Term, preserve: Equivalence) -> Result<Term, TooManyCases> {
        self.spend(1)?;
        let iff = preserve == Equivalence::Iff;
        match term.kind() {
            Kind::Var(_) if self.known(term, false) => Ok(Term::F),
            Kind::Var(_) if iff && self.known(term, true) => Ok(Term::T),
            Kind::Const if iff && term != Term::F => Ok(Term::T),
            Kind::Var(_) | Kind::Const => Ok(term),
            Kind::Call(..)
                if self.tests.is_empty() && !term.has_if() && !term.may_call(Func::EQUAL) =>
            {
                Ok(term)
            }
            Kind::Call(..) => deep(|| match term.as_if() {
                Some(parts) => self.normalize_if(parts, preserve),
                None => self.normalize_call(term, preserve),
            }),
        }
    }

    fn normalize_if(
        &mut self,
        [test, x, y]: [Term; 3],
        preserve: Equivalence,
    ) -> Result<Term, TooManyCases> {
        let test = self.normalize(test, Equivalence::Iff)?;
        if test == Term::T {
            return self.normalize(x, preserve);
        }
        if test == Term::F || self.known(test, false) {
            return self.normalize(y, preserve);
        }
        if let Some([p, q, r]) = test.as_if() {
            return self.normalize(Term::if_(p, Term::if_(q, x, y), Term::if_(r, x, y)), preserve);
        }
        let x = self.under((test, true), x, preserve)?;
        let y = self.under((test, false), y, preserve)?;
        Ok(if x == y {
            x
        } else if x == Term::T && self.context.is_false(y) && self.context.is_boolean(test) {
            test
        } else {
            Term::if_(test, x, y)
        })
    }

    fn normalize_call(&mut self, term: Term, preserve: Equivalence) -> Result<Term, TooManyCases> {
        let args = term.args().iter().map(|&arg| self.normalize(arg, Equivalence::Equal));
        let term = term.with_args(&args.collect::<Result<super::Args, _>>()?);
        self.spend(0)?;
        if let Some([left, right]) = term.as_equal()
            && (left == right || self.context.distinct(left, right))
        {
            return Ok(Term::bool(left == right));
        }
        if let Some((inner, [p, q, r])) = term.args().iter().find_map(|&a| Some((a, a.as_if()?))) {
            let then = self.under((p, true), term.replace(inner, q), preserve)?;
            let otherwise = self.under((p, false), term.replace(inner, r), preserve)?;
            return Ok(Term::if_(p, then, otherwise));
        }
        Ok(if term.is_const() {
            term
        } else if self.known(term, false) {
            Term::F
        } else if self.known(term, true)
            && (preserve == Equivalence::Iff || self.context.is_boolean(term))
        {
            Term::T
        } else {
            term
        })
    }
}
