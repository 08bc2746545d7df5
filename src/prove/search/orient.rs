//! The direction in which a discovered lemma simplifies. A poor choice costs only time.

use std::cmp::Ordering;

use crate::logic::{Func, Name, Role, Term, clause};
use crate::world::{Action, Replacement, Rule, View};

/// The lemma as a rule for calls of some function, if it has a clear direction.
pub(super) fn as_rule(view: &View, name: Name, literals: &[Term]) -> Option<(Func, Rule)> {
    let (&last, rest) = literals.split_last()?;
    let (pattern, conclusion, action) = match last.as_equal() {
        Some([a, b]) => {
            let [left, right] = oriented(view, a, b)?;
            let replacement = Replacement { left, right, loop_stopper: Vec::new() };
            (left, Term::equal(left, right), Action::Equal(replacement))
        }
        None if last.as_not().is_some() => (last.atom(), last, Action::False(last.atom())),
        None => (last, last, Action::True(last)),
    };
    let func = pattern.func().filter(|&func| func != Func::LESSP && is_defined(view, func))?;
    let binds_all = clause::to_formula(literals).vars().len() == pattern.vars().len();
    let hypotheses = rest.iter().map(|literal| literal.negate()).collect();
    binds_all.then_some((func, Rule { name, hypotheses, conclusion, action }))
}

fn is_defined(view: &View, func: Func) -> bool {
    *func.role() == Role::Plain && view.function(func).definition().is_some()
}

/// The sides of a small equation in the order in which it simplifies, if there is one.
pub(super) fn oriented(view: &View, a: Term, b: Term) -> Option<[Term; 2]> {
    let (smaller, larger) = if a.weight() <= b.weight() { (a, b) } else { (b, a) };
    let defines = |left: Term, right: Term| {
        left.args() == left.vars()
            && left.func().is_some_and(|func| is_loop(view, func) && !right.calls(func))
    };
    let directions = [[smaller, larger], [larger, smaller]];
    let by_definition = directions.into_iter().find(|&[left, right]| defines(left, right));
    by_definition
        .or_else(|| directions.into_iter().find(|&[left, right]| exceeds(view, left, right)))
}

/// Whether the function builds up an argument as it recurs, which makes it hard to induct on.
fn is_loop(view: &View, func: Func) -> bool {
    let calls = view.function(func).recursion().into_iter().flat_map(|r| &r.template);
    let mut passed = calls.flat_map(|case| &case.calls).flatten();
    passed.any(|arg| arg.func().is_some_and(|f| !matches!(f.role(), Role::Accessor { .. })))
}

/// The lexicographic path order, except that of two functions of one rank the left one wins.
fn exceeds(view: &View, left: Term, right: Term) -> bool {
    let Some(f) = left.func() else { return false };
    let Some(g) = right.func() else { return right.is_const() || left.contains(right) };
    if left.args().iter().any(|&arg| arg == right || exceeds(view, arg, right)) {
        return true;
    }
    let heads_allow = if f == g {
        let mut pairs = left.args().iter().zip(right.args());
        pairs.find(|(a, b)| a != b).is_some_and(|(&a, &b)| exceeds(view, a, b))
    } else {
        rank(view, f).cmp(&rank(view, g)) != Ordering::Less && rank(view, f) > 0
    };
    heads_allow && right.args().iter().all(|&arg| exceeds(view, left, arg))
}

fn rank(view: &View, func: Func) -> u32 {
    let visible = view.function(func);
    match visible.recursion() {
        None if visible.level() == 0 => 0,
        _ if func.builtin().is_some() => 1 + visible.level().min(2),
        _ => 3 + visible.level(),
    }
}
