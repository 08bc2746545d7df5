//! Arithmetic on naturals by the built-in functions, and on integers in terms of those.

use super::problem::Arithmetic;
use crate::logic::{Constant, Func, Int, Term};

fn call<const N: usize>(func: Func, args: [Term; N]) -> Term {
    Term::call(func, &args)
}

fn small(term: Term) -> Option<usize> {
    usize::try_from(term.as_natural()?).ok().filter(|n| (1..=4).contains(n))
}

/// A subtraction must not go below zero, and a divisor must not be zero.
pub fn on_naturals(operation: Arithmetic, x: Term, y: Term) -> Term {
    let repeat = |func, times, term| (0..times).fold(term, |term, _| call(func, [term]));
    match (operation, small(x), small(y)) {
        (Arithmetic::Add, Some(n), _) => repeat(Func::ADD1, n, y),
        (Arithmetic::Add, _, Some(n)) => repeat(Func::ADD1, n, x),
        (Arithmetic::Add, ..) => call(Func::PLUS, [x, y]),
        (Arithmetic::Subtract, _, Some(n)) => repeat(Func::SUB1, n, x),
        (Arithmetic::Subtract, ..) => call(Func::DIFFERENCE, [x, y]),
        (Arithmetic::Multiply, ..) => call(Func::TIMES, [x, y]),
        (Arithmetic::Div, ..) => call(Func::QUOTIENT, [x, y]),
        (Arithmetic::Mod, ..) => call(Func::REMAINDER, [x, y]),
    }
}

pub fn naturals_equal(x: Term, y: Term) -> Term {
    match (x == Term::ZERO, y == Term::ZERO) {
        (true, _) => call(Func::ZEROP, [y]),
        (_, true) => call(Func::ZEROP, [x]),
        _ => Term::equal(x, y),
    }
}

pub fn naturals_less(x: Term, y: Term) -> Term {
    if x == Term::ZERO { Term::not_(call(Func::ZEROP, [y])) } else { call(Func::LESSP, [x, y]) }
}

/// An integer is its positive part less its negative part, one of which is zero. The built-in
/// functions take a negative number as 0, so an integer serves as its own positive part.
fn negative_part(x: Term) -> Term {
    call(Func::NEGATIVE_GUTS, [x])
}

fn plus(x: Term, y: Term) -> Term {
    call(Func::PLUS, [x, y])
}

pub fn magnitude(x: Term) -> Term {
    plus(x, negative_part(x))
}

/// The integer `x - y` of two naturals.
fn signed_difference(x: Term, y: Term) -> Term {
    let below = call(Func::MINUS, [call(Func::DIFFERENCE, [y, x])]);
    Term::if_(call(Func::LESSP, [x, y]), below, call(Func::DIFFERENCE, [x, y]))
}

pub fn is_integer(x: Term) -> Term {
    let is_negative = call(Func::LESSP, [Term::ZERO, negative_part(x)]);
    call(Func::OR, [call(Func::NUMBERP, [x]), is_negative])
}

pub fn integers_less(x: Term, y: Term) -> Term {
    call(Func::LESSP, [plus(x, negative_part(y)), plus(y, negative_part(x))])
}

/// Division is Euclidean: the remainder is never negative. The divisor must not be zero.
pub fn on_integers(operation: Arithmetic, x: Term, y: Term) -> Term {
    let (below_x, below_y, divisor) = (negative_part(x), negative_part(y), magnitude(y));
    let times = |a, b| call(Func::TIMES, [a, b]);
    let is_negative = |below| call(Func::LESSP, [Term::ZERO, below]);
    let modulo = |n| call(Func::REMAINDER, [n, divisor]);
    let remainder_below = modulo(call(Func::DIFFERENCE, [divisor, modulo(below_x)]));
    match operation {
        Arithmetic::Add => signed_difference(plus(x, y), plus(below_x, below_y)),
        Arithmetic::Subtract => signed_difference(plus(x, below_y), plus(below_x, y)),
        Arithmetic::Multiply => signed_difference(
            plus(times(x, y), times(below_x, below_y)),
            plus(times(x, below_y), times(below_x, y)),
        ),
        Arithmetic::Mod => Term::if_(is_negative(below_x), remainder_below, modulo(x)),
        Arithmetic::Div => {
            let multiple = Term::if_(is_negative(below_x), plus(below_x, remainder_below), x);
            let quotient = call(Func::QUOTIENT, [multiple, divisor]);
            let signs_agree = call(Func::IFF, [is_negative(below_x), is_negative(below_y)]);
            Term::if_(signs_agree, quotient, signed_difference(Term::ZERO, quotient))
        }
    }
}

pub fn is_nonzero_literal(term: Term) -> bool {
    matches!(term.constant(), Some(Constant::Int(value)) if *value != Int::ZERO)
}
