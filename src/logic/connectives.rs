//! Building formulas with the propositional functions, and unfolding those into `if`s.

use super::{Builtin, Func, Term};

impl Term {
    /// `(func a (func b c))`, or `None` if there are no terms.
    pub fn nest(
        func: Func,
        terms: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>,
    ) -> Option<Term> {
        terms.into_iter().rev().reduce(|right, left| Term::call(func, &[left, right]))
    }

    /// The right-nested `and` of the terms.
    pub fn conjunction(
        terms: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>,
    ) -> Term {
        Term::nest(Func::AND, terms).unwrap_or(Term::T)
    }

    pub fn implies(hypothesis: Term, conclusion: Term) -> Term {
        Term::call(Func::IMPLIES, &[hypothesis, conclusion])
    }

    /// `(implies (and hypotheses) conclusion)`, or the conclusion alone if there are none.
    pub fn implication(
        hypotheses: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>,
        conclusion: Term,
    ) -> Term {
        Term::nest(Func::AND, hypotheses).map_or(conclusion, |all| Term::implies(all, conclusion))
    }
}

/// Replaces every `not`, `and`, `or`, `implies`, `iff`, `fix`, `zerop` and `nlistp` by its body.
pub fn unfold_connectives(term: Term) -> Term {
    term.transform(&mut |part| {
        let body: fn(&[Term]) -> Term = match part.func()?.builtin()? {
            Builtin::And if is_long_chain(part) => |a| Term::if_(a[0], a[1], Term::F),
            Builtin::Or if is_long_chain(part) => |a| Term::if_(a[0], Term::T, a[1]),
            Builtin::Not => |a| negation(a[0]),
            Builtin::And => |a| Term::if_(a[0], truth(a[1]), Term::F),
            Builtin::Or => |a| Term::if_(a[0], Term::T, truth(a[1])),
            Builtin::Implies => |a| Term::if_(a[0], truth(a[1]), Term::T),
            Builtin::Iff => |a| Term::if_(a[0], truth(a[1]), negation(a[1])),
            Builtin::Fix => |a| Term::if_(Term::call(Func::NUMBERP, a), a[0], Term::ZERO),
            Builtin::Nlistp => |a| negation(Term::call(Func::LISTP, a)),
            Builtin::Zerop => |a| {
                let is_zero = Term::equal(a[0], Term::ZERO);
                Term::if_(is_zero, Term::T, negation(Term::call(Func::NUMBERP, a)))
            },
            _ => return None,
        };
        Some(body(part.map_args(unfold_connectives).args()))
    })
}

/// Whether many more `and`s and `or`s follow in the second operand. That operand is then Boolean
/// already, and to test it again at every link would make normalising the chain take cubic time.
fn is_long_chain(term: Term) -> bool {
    const LONG: usize = 64;
    let rest = |link: &Term| link.args_of(Func::AND).or(link.args_of(Func::OR)).map(|[_, b]| b);
    std::iter::successors(Some(term), rest).nth(LONG).is_some()
}

fn truth(term: Term) -> Term {
    Term::if_(term, Term::T, Term::F)
}

fn negation(term: Term) -> Term {
    Term::if_(term, Term::F, Term::T)
}
