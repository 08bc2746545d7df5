//! Splitting a term on its `if`s into clauses. The order of clauses and literals is Nqthm's,
//! since later heuristics depend on it.

use super::clause::{self, Clause};
use super::subsumption::reduce;
use super::{Args, Context, Func, Term, deep};

/// A term has more cases than can be worked through.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct TooManyCases;

/// The most branches of one term, and the most steps to find them.
const CASE_LIMIT: usize = 30_000;
const STEP_LIMIT: u64 = 5_000_000;
/// Each branch has its own copy of the tests that lead to it, so those past this many are charged.
const USUAL_PATH: usize = 256;
const TESTS_PER_STEP: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Polarity {
    Asserted,
    Denied,
    /// An argument or a test, whose value matters.
    Inner,
}

/// A value that the term can take, and the clause whose falsity leads there.
type Branch = (Term, Clause);

impl Context<'_> {
    /// Clauses whose conjunction is equivalent to `term` in this context.
    pub fn clausify(&mut self, term: Term) -> Result<Vec<Clause>, TooManyCases> {
        if !term.has_if() {
            return Ok(match term {
                _ if term == Term::T => vec![],
                _ if term == Term::F => vec![vec![]],
                _ => vec![vec![term]],
            });
        }
        let polarity = if term.as_not().is_some() { Polarity::Denied } else { Polarity::Asserted };
        let clauses = Walk { context: self, steps: 0 }.clauses(term.atom(), polarity, &[])?;
        Ok(reduce(clauses))
    }
}

struct Walk<'c, 'a> {
    context: &'c mut Context<'a>,
    steps: u64,
}

impl Walk<'_, '_> {
    fn clauses(
        &mut self,
        term: Term,
        polarity: Polarity,
        path: &[Term],
    ) -> Result<Vec<Clause>, TooManyCases> {
        let branches = self.branches(term, polarity, path)?.into_iter();
        Ok(branches
            .filter_map(|(value, path)| clause::append(&path, self.context.decide(value)))
            .collect())
    }

    fn branches(
        &mut self,
        term: Term,
        polarity: Polarity,
        path: &[Term],
    ) -> Result<Vec<Branch>, TooManyCases> {
        self.steps += 1 + (path.len().saturating_sub(USUAL_PATH) / TESTS_PER_STEP) as u64;
        if self.steps > STEP_LIMIT {
            return Err(TooManyCases);
        }
        let wins = match polarity {
            Polarity::Asserted => term.is_const() && term != Term::F,
            Polarity::Denied => term == Term::F,
            Polarity::Inner => false,
        };
        if wins {
            return Ok(vec![]);
        }
        if !term.has_if() {
            let value = if polarity == Polarity::Denied { self.context.deny(term) } else { term };
            return Ok(vec![(value, path.to_vec())]);
        }
        let branches = deep(|| match term.as_if() {
            Some(parts) => self.branches_of_if(parts, polarity, path),
            None => self.branches_of_call(term, polarity, path),
        })?;
        if branches.len() > CASE_LIMIT { Err(TooManyCases) } else { Ok(branches) }
    }

    fn branches_of_if(
        &mut self,
        [test, then, otherwise]: [Term; 3],
        polarity: Polarity,
        path: &[Term],
    ) -> Result<Vec<Branch>, TooManyCases> {
        let loses = |branch: Term| match polarity {
            Polarity::Asserted => branch == Term::F,
            Polarity::Denied => branch == Term::T,
            Polarity::Inner => false,
        };
        if loses(otherwise) || loses(then) {
            let (needed, rest) = if loses(otherwise) {
                (Polarity::Asserted, then)
            } else {
                (Polarity::Denied, otherwise)
            };
            let for_test = self.clauses(test, needed, path)?.into_iter().map(|c| (Term::F, c));
            return Ok(for_test.chain(self.branches(rest, polarity, path)?).collect());
        }
        let mut branches = Vec::new();
        for (value, path) in self.branches(test, Polarity::Inner, path)? {
            let value = self.context.decide(value);
            for (literal, side) in [(value.negate(), then), (value, otherwise)] {
                if let Some(path) = clause::append(&path, literal) {
                    branches.extend(self.branches(side, polarity, &path)?);
                }
            }
        }
        branches.reverse();
        Ok(branches)
    }

    fn branches_of_call(
        &mut self,
        term: Term,
        polarity: Polarity,
        path: &[Term],
    ) -> Result<Vec<Branch>, TooManyCases> {
        let mut partial = vec![(Args::from_slice(term.args()), path.to_vec())];
        for (i, &arg) in term.args().iter().enumerate().rev().filter(|(_, arg)| arg.has_if()) {
            let mut extended = Vec::new();
            for (mut args, path) in partial {
                for (value, path) in self.branches(arg, Polarity::Inner, &path)? {
                    args[i] = value;
                    extended.push((args.clone(), path));
                }
                if extended.len() > CASE_LIMIT {
                    return Err(TooManyCases);
                }
            }
            partial = extended;
        }
        let finish = |(args, path): (Args, Clause)| {
            let value = match *args {
                [a, b]
                    if term.is_call_of(Func::EQUAL)
                        && (a == b || (a.is_const() && b.is_const())) =>
                {
                    Term::bool(a == b)
                }
                _ => term.with_args(&args),
            };
            (if polarity == Polarity::Denied { value.negate() } else { value }, path)
        };
        Ok(partial.into_iter().map(finish).collect())
    }
}
