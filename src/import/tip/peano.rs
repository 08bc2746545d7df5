//! Recognises a function on Peano numerals whose recursion equations are those of a built-in one.
//!
//! The equations recur on smaller numbers, so they have one solution, and the function can be
//! replaced by the built-in one, which linear arithmetic knows.

use super::arithmetic::{naturals_equal, naturals_less, on_naturals};
use super::names::placeholder;
use super::problem::Arithmetic;
use crate::logic::{Builtin, Func, Term};

#[derive(Clone, Copy)]
pub enum Known {
    Operation {
        operation: Arithmetic,
        swapped: bool,
    },
    /// Its values when the first argument is less than, equal to and greater than the second.
    Comparison([bool; 3]),
}

impl Known {
    pub fn applied(self, x: Term, y: Term) -> Term {
        match self {
            Known::Operation { operation, swapped: false } => on_naturals(operation, x, y),
            Known::Operation { operation, swapped: true } => on_naturals(operation, y, x),
            Known::Comparison(answers) => match answers {
                [true, false, false] => naturals_less(x, y),
                [false, true, false] => naturals_equal(x, y),
                [false, false, true] => naturals_less(y, x),
                [true, true, true] => Term::T,
                [false, false, false] => Term::F,
                _ => Known::Comparison(answers.map(|answer| !answer)).applied(x, y).negate(),
            },
        }
    }
}

/// Both formals must be numerals.
pub fn recognize(func: Func, formals: [Term; 2], body: Term) -> Option<Known> {
    let (x, y, zero) = (placeholder('n', 0), placeholder('n', 1), Term::ZERO);
    let next = |n| Term::call(Func::ADD1, &[n]);
    [false, true].into_iter().find_map(|swapped| {
        let ordered = |a, b| if swapped { [b, a] } else { [a, b] };
        let at = |a, b| {
            let [a, b] = ordered(a, b);
            simplified(body.replace_all(&[(formals[0], a), (formals[1], b)]))
        };
        let recursion = Term::call(func, &ordered(x, y));
        let sums = [[y, recursion], [recursion, y]].map(|args| Term::call(Func::PLUS, &args));
        let bases = [at(zero, next(y)), at(zero, zero), at(next(x), zero)];
        let descends_together = at(next(x), next(y)) == recursion;
        let operation = if at(zero, y) == y && at(next(x), y) == next(recursion) {
            Arithmetic::Add
        } else if at(zero, y) == zero && sums.contains(&at(next(x), y)) {
            Arithmetic::Multiply
        } else if descends_together && bases == [zero, zero, next(x)] {
            Arithmetic::Subtract
        } else {
            let are_truth_values = bases.iter().all(|&base| base == Term::T || base == Term::F);
            let is_comparison = !swapped && descends_together && are_truth_values;
            return is_comparison.then(|| Known::Comparison(bases.map(|base| base == Term::T)));
        };
        Some(Known::Operation { operation, swapped })
    })
}

/// Decides the matches on numerals that begin with a constructor.
fn simplified(term: Term) -> Term {
    term.transform(&mut |part| {
        let part = part.map_args(simplified);
        let predecessor = |n: Term| (n.head() == Some(Func::ADD1)).then(|| n.components()[0]);
        Some(match (part.func().and_then(Func::builtin), part.args()) {
            (Some(Builtin::If), &[test, then, _]) if test == Term::T => then,
            (Some(Builtin::If), &[test, _, otherwise]) if test == Term::F => otherwise,
            (Some(Builtin::Zerop), &[n]) if n == Term::ZERO => Term::T,
            (Some(Builtin::Zerop), &[n]) if predecessor(n).is_some() => Term::F,
            (Some(Builtin::Sub1), &[n]) => predecessor(n).unwrap_or(part),
            _ => part,
        })
    })
}
