//! Deciding a test, or finding what each of its outcomes allows to be assumed.

use smallvec::{SmallVec, smallvec};

use super::Context;
use super::types::recognition;
use crate::logic::{Func, Kind, Term, TypeSet};

type Assumptions = SmallVec<[(Term, TypeSet); 4]>;

/// The outcome of assuming a test.
pub enum Split {
    Decided(bool),
    Open(Branches),
}

/// What may be assumed where a test holds, and where it does not.
pub struct Branches {
    when_true: Assumptions,
    when_false: Assumptions,
}

impl Split {
    fn reversed(self) -> Split {
        match self {
            Split::Decided(truth) => Split::Decided(!truth),
            Split::Open(b) => {
                Split::Open(Branches { when_true: b.when_false, when_false: b.when_true })
            }
        }
    }
}

impl Context<'_> {
    /// Assumes one side of an open test.
    #[inline]
    pub fn enter(&mut self, branches: &Branches, truth: bool) {
        for &(term, types) in if truth { &branches.when_true } else { &branches.when_false } {
            self.push(term, types);
        }
    }

    /// Decides a test, or says what each outcome allows to be assumed.
    pub fn split(&mut self, test: Term) -> Split {
        match test.as_not() {
            Some(atom) => self.split_atom(atom).reversed(),
            None => self.split_atom(test),
        }
    }

    /// As `split`, and using the rules about compound recognizers too.
    pub fn split_with_rules(&mut self, test: Term) -> Split {
        let atom = test.atom();
        let mut split = self.split_atom(atom);
        if let (Split::Open(branches), Kind::Call(func, &[arg])) = (&mut split, atom.kind()) {
            let sides = [true, false].map(|truth| self.signatures.recognized(func, truth));
            if sides != [None, None] {
                let types = self.types(arg);
                let [if_true, if_false] = sides.map(|side| side.map(|allowed| types & allowed));
                branches.when_true.extend(if_true.map(|narrowed| (arg, narrowed)));
                branches.when_false.extend(if_false.map(|narrowed| (arg, narrowed)));
                if if_true == Some(TypeSet::EMPTY) {
                    split = Split::Decided(false);
                } else if if_false == Some(TypeSet::EMPTY) {
                    split = Split::Decided(true);
                }
            }
        }
        if atom == test { split } else { split.reversed() }
    }

    fn split_atom(&mut self, test: Term) -> Split {
        if let Some([left, right]) = test.as_equal() {
            return self.split_equation(test, left, right);
        }
        let (subject, wanted) = match test.func().and_then(Func::recognizes) {
            Some(shell) => (test.args()[0], shell.set()),
            None => (test, TypeSet::NOT_FALSE),
        };
        let types = self.types(subject);
        let truth = if subject == test { types.truth() } else { recognition(types, wanted) };
        truth.map(Split::Decided).unwrap_or_else(|| {
            Split::Open(Branches {
                when_true: smallvec![(subject, types & wanted)],
                when_false: smallvec![(subject, types - wanted)],
            })
        })
    }

    fn split_equation(&mut self, test: Term, a: Term, b: Term) -> Split {
        if a == b {
            return Split::Decided(true);
        }
        let assumed = |context: &Self, equation| match context.entry(equation) {
            Some(TypeSet::TRUE) => Some(true),
            Some(TypeSet::FALSE) => Some(false),
            _ => None,
        };
        if let Some(truth) = assumed(self, test) {
            return Split::Decided(truth);
        }
        let swapped = Term::equal(b, a);
        if let Some(truth) = assumed(self, swapped) {
            return Split::Decided(truth);
        }
        let (a_types, b_types) = (self.types(a), self.types(b));
        if let Some(truth) = self.equality(a_types, b_types) {
            return Split::Decided(truth);
        }
        let (oriented, low, low_types) =
            if b < a { (test, b, b_types) } else { (swapped, a, a_types) };
        let mut when_true: Assumptions = smallvec![(oriented, TypeSet::TRUE)];
        if low_types != a_types & b_types {
            when_true.push((low, a_types & b_types));
        }
        let mut when_false: Assumptions =
            smallvec![(swapped, TypeSet::FALSE), (test, TypeSet::FALSE)];
        if self.is_singleton(b_types) {
            when_false.push((a, a_types - b_types));
        }
        if self.is_singleton(a_types) {
            when_false.push((b, b_types - a_types));
        }
        Split::Open(Branches { when_true, when_false })
    }
}
