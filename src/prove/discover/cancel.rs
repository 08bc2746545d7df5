//! Cancelling what the two sides of a comparison have in common.

use std::collections::BTreeMap;

use crate::logic::{Builtin, Context, Func, Term, TypeSet};

/// The most terms in an expanded sum, and the largest coefficient.
const MONOMIAL_LIMIT: usize = 24;
const COEFFICIENT_LIMIT: i64 = 1 << 20;

/// A coefficient for each sorted list of factors.
type Polynomial = BTreeMap<Vec<Term>, i64>;

/// The equation between the only arguments in which two calls of one function differ.
pub fn cancelled(left: Term, right: Term) -> Option<Term> {
    let mut differing = left.args().iter().zip(right.args()).filter(|(a, b)| a != b);
    let (&a, &b) = differing.next()?;
    (left.func() == right.func() && differing.next().is_none()).then(|| Term::equal(a, b))
}

/// The same comparison with its products expanded and the common part gone, if there is one.
pub(super) fn cancel_sums(context: &mut Context, literal: Term) -> Option<Term> {
    let atom = literal.atom();
    let is_comparison = atom.is_call_of(Func::EQUAL) || atom.is_call_of(Func::LESSP);
    let &[left, right] = atom.args().first_chunk().filter(|_| is_comparison)?;
    let (left, right) = (expand(left)?, expand(right)?);
    let mut difference = left.clone();
    right.iter().for_each(|(factors, n)| *difference.entry(factors.clone()).or_default() -= n);
    let divisor = difference.values().fold(0, |divisor, n| gcd(divisor, n.abs()));
    let shares = left.keys().any(|factors| right.contains_key(factors));
    if divisor == 0 || !shares && divisor == 1 {
        return None;
    }
    let mut side = |sign: i64| {
        let addends = difference.iter().filter(|(_, n)| n.signum() == sign);
        let addends = addends.map(|(factors, n)| monomial(factors, n.abs() / divisor));
        let sum = addends.rev().reduce(|sum, next| Term::call(Func::PLUS, &[next, sum]));
        let sum = sum.unwrap_or(Term::ZERO);
        let is_coerced = atom.is_call_of(Func::LESSP) || context.types(sum) == TypeSet::NUMBER;
        if is_coerced { sum } else { Term::call(Func::FIX, &[sum]) }
    };
    Some(literal.replace(atom, atom.with_args(&[side(1), side(-1)])))
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn monomial(factors: &[Term], coefficient: i64) -> Term {
    let scale = (coefficient != 1 || factors.is_empty()).then(|| Term::int(coefficient));
    let factors = scale.into_iter().chain(factors.iter().copied());
    factors
        .rev()
        .reduce(|product, next| Term::call(Func::TIMES, &[next, product]))
        .unwrap_or(Term::ZERO)
}

fn expand(term: Term) -> Option<Polynomial> {
    let single = |factors: Vec<Term>, n: i64| Polynomial::from([(factors, n)]);
    if let Some(number) = term.as_natural() {
        return i64::try_from(number)
            .ok()
            .filter(|&n| n < COEFFICIENT_LIMIT)
            .map(|n| single(Vec::new(), n));
    }
    let parts = || term.args().iter().map(|&arg| expand(arg)).collect::<Option<Vec<_>>>();
    let addends: Vec<(Vec<Term>, i64)> = match term.func().and_then(Func::builtin) {
        Some(Builtin::Plus | Builtin::Fix) => parts()?.into_iter().flatten().collect(),
        Some(Builtin::Add1) => parts()?.into_iter().flatten().chain([(Vec::new(), 1)]).collect(),
        Some(Builtin::Times) => {
            let parts = parts()?;
            let pairs = parts[0].iter().flat_map(|a| parts[1].iter().map(move |b| (a, b)));
            pairs.map(|(a, b)| ([&a.0[..], b.0].concat(), a.1 * b.1)).collect()
        }
        _ => return Some(single(vec![term], 1)),
    };
    let mut sum = Polynomial::new();
    for (mut factors, n) in addends.into_iter().filter(|addend| addend.1 != 0) {
        factors.sort();
        *sum.entry(factors).or_default() += n;
    }
    (sum.len() <= MONOMIAL_LIMIT && sum.values().all(|&n| n < COEFFICIENT_LIMIT)).then_some(sum)
}
