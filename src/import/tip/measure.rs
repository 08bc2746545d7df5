//! Guesses a lexicographic measure for functions that call one another. The prover checks it.

use crate::logic::{Func, Term};

/// The most ways of picking one argument of each function that are tried for one component.
const MAX_PICKS: usize = 4_096;
/// Past these, no measure is guessed.
const MAX_MEMBERS: usize = 64;
const MAX_CALLS: usize = 1_000;
const MAX_COMPONENTS: usize = 16;

struct Call {
    from: usize,
    to: usize,
    args: &'static [Term],
}

/// The term for the function whose number is `which`.
pub fn by_case(which: Term, cases: &[Term]) -> Term {
    let numbered = cases.iter().copied().enumerate().rev();
    let choose = |(_, rest), (number, case): (usize, Term)| {
        (
            number,
            if case == rest {
                rest
            } else {
                Term::if_(Term::equal(which, Term::int(number)), case, rest)
            },
        )
    };
    numbered.reduce(choose).map_or(Term::ZERO, |(_, term)| term)
}

/// An ordinal that falls at every call among `members`, whose `bodies` are over `formals`.
/// `guarded` holds the accessors that are sure to give something smaller.
pub fn lexicographic(
    which: Term,
    formals: &[Term],
    members: &[Func],
    bodies: &[Term],
    guarded: &[Func],
) -> Option<Term> {
    if members.len() > MAX_MEMBERS {
        return None;
    }
    let mut calls = Vec::new();
    for (from, body) in bodies.iter().enumerate() {
        calls.extend(body.subterms().filter_map(|term| {
            Some(Call {
                from,
                to: members.iter().position(|&member| term.is_call_of(member))?,
                args: term.args(),
            })
        }));
    }
    let mut components = Vec::new();
    while !calls.is_empty() {
        if calls.len() > MAX_CALLS || components.len() == MAX_COMPONENTS {
            return None;
        }
        let ranks: Vec<usize> =
            (0..members.len()).map(|member| reachable(member, &calls)).collect();
        let cases: Vec<Term> = if calls.iter().any(|call| ranks[call.to] < ranks[call.from]) {
            calls.retain(|call| ranks[call.to] == ranks[call.from]);
            ranks.into_iter().map(Term::int).collect()
        } else {
            let falls = |call: &Call, pick: &[usize]| {
                descent(call.args[pick[call.to]], formals[pick[call.from]], guarded)
            };
            let pick = picks(members).find(|pick| {
                calls.iter().all(|call| falls(call, pick).is_some())
                    && calls.iter().any(|call| falls(call, pick) == Some(true))
            })?;
            calls.retain(|call| falls(call, &pick) != Some(true));
            pick.iter().map(|&position| Term::call(Func::COUNT, &[formals[position]])).collect()
        };
        components.push(by_case(which, &cases));
    }
    let (&first, rest) = components.split_first()?;
    let leading = Term::call(Func::ADD1, &[first]);
    Some(rest.iter().fold(leading, |higher, &lower| Term::cons(higher, lower)))
}

/// Each way to pick the position of one argument of every member.
fn picks(members: &[Func]) -> impl Iterator<Item = Vec<usize>> {
    let count = members.iter().fold(1_usize, |count, member| count.saturating_mul(member.arity()));
    (0..count.min(MAX_PICKS)).map(|mut number| {
        let digit = |member: &Func| {
            let position = number % member.arity();
            number /= member.arity();
            position
        };
        members.iter().map(digit).collect()
    })
}

/// `Some` if `arg` is a part of `formal`, and `Some(true)` if it is surely a proper part.
fn descent(mut arg: Term, formal: Term, guarded: &[Func]) -> Option<bool> {
    let mut is_proper = false;
    while arg != formal {
        let (func, &[inner]) = (arg.func()?, arg.args()) else { return None };
        is_proper |= func == Func::SUB1 || guarded.contains(&func);
        // Only instances have names that are not legal, and they may return anything.
        if func != Func::SUB1 && (func.builtin().is_some() || !func.name().is_writable()) {
            return None;
        }
        arg = inner;
    }
    Some(is_proper)
}

fn reachable(member: usize, calls: &[Call]) -> usize {
    let mut found = vec![member];
    while let Some(call) =
        calls.iter().find(|call| found.contains(&call.from) && !found.contains(&call.to))
    {
        found.push(call.to);
    }
    found.len()
}
