//! One-way matching. It sees through constants, and tries an equation crossed if it must.

use super::intern::Head;
use super::{Func, Subst, Term, deep};

/// How the equations in a pattern were matched.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Orientation {
    Straight,
    /// The sides of at least one equation had to be exchanged.
    Crossed,
}

impl Subst {
    /// Extends the bindings so that `pattern` becomes `term`, or leaves them as they were.
    #[inline]
    pub fn matches(&mut self, pattern: Term, term: Term) -> bool {
        self.match_oriented(pattern, term).is_some()
    }

    #[inline]
    pub fn match_oriented(&mut self, pattern: Term, term: Term) -> Option<Orientation> {
        let (len, mut orientation) = (self.len(), Orientation::Straight);
        if self.match_term(pattern, term, &mut orientation) {
            return Some(orientation);
        }
        self.truncate(len);
        None
    }

    #[inline]
    fn match_term(&mut self, pattern: Term, term: Term, found: &mut Orientation) -> bool {
        match pattern.0.head {
            Head::Var(_) => match self.get(pattern) {
                Some(bound) => bound == term,
                None => {
                    self.bind(pattern, term);
                    true
                }
            },
            Head::Call(func) => {
                term.head() == Some(func) && self.match_call(func, pattern, term, found)
            }
            _ => pattern == term,
        }
    }

    fn match_call(
        &mut self,
        func: Func,
        pattern: Term,
        term: Term,
        found: &mut Orientation,
    ) -> bool {
        if pattern.may_be_deep() {
            deep(|| self.match_args(func, pattern.0.args, term, found))
        } else {
            self.match_args(func, pattern.0.args, term, found)
        }
    }

    #[inline]
    fn match_args(
        &mut self,
        func: Func,
        patterns: &[Term],
        term: Term,
        found: &mut Orientation,
    ) -> bool {
        let args = term.0.args;
        if args.len() != patterns.len() {
            return self.match_term(patterns[0], term.components()[0], found);
        }
        let (len, before) = (self.len(), *found);
        if patterns.iter().zip(args).all(|(&pattern, &arg)| self.match_term(pattern, arg, found)) {
            return true;
        }
        if func != Func::EQUAL {
            return false;
        }
        self.truncate(len);
        *found = before;
        let crossed = self.match_term(patterns[1], args[0], found)
            && self.match_term(patterns[0], args[1], found);
        if crossed {
            *found = Orientation::Crossed;
        }
        crossed
    }
}
