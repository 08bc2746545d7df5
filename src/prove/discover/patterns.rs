//! The parts of a stuck goal that a lemma might be about.

use indexmap::IndexSet;

use super::conjecture::node_count;
use crate::logic::{Args, Func, Name, Term};
use crate::world::View;

/// The most calls, and the most variables, in a pattern.
const CALL_LIMIT: usize = 4;
const HOLE_LIMIT: usize = 4;
/// The most patterns of one call.
const CUT_LIMIT: usize = 40;

/// The top of a call in the goal, with variables for the rest. Equal parts get one variable.
pub(super) struct Pattern {
    pub term: Term,
    /// The call itself.
    pub source: Term,
    /// Each variable, with the part that it stands for.
    pub holes: Vec<(Term, Term)>,
}

/// Smallest first.
pub(super) fn patterns(view: &View, goal: &[Term]) -> Vec<Pattern> {
    let mut parts = IndexSet::default();
    goal.iter().rev().for_each(|literal| literal.collect_subterms(&mut parts));
    let hole = |part: Term| {
        Term::var(Name::new(&format!("%H{}", parts.get_index_of(&part).unwrap_or_default())))
    };
    let holes: Vec<(Term, Term)> = parts.iter().map(|&part| (hole(part), part)).collect();
    let hole = |part: Term| holes[parts.get_index_of(&part).unwrap_or_default()].0;
    let mut patterns = Vec::new();
    for &source in parts.iter().filter(|&&part| is_stuck_call(view, part)) {
        for (term, _) in tops(source, CALL_LIMIT, &hole) {
            let vars = term.vars();
            if (1..=HOLE_LIMIT).contains(&vars.len()) && is_interesting(view, term) {
                let meaning = |var: Term| holes.iter().copied().find(|hole| hole.0 == var);
                let holes = vars.into_iter().filter_map(meaning).collect();
                patterns.push(Pattern { term, source, holes });
            }
        }
    }
    patterns.sort_by_key(|pattern| node_count(&[pattern.term]));
    patterns
}

fn is_stuck_call(view: &View, term: Term) -> bool {
    term.func().is_some_and(|func| {
        view.function(func).enabled && view.function(func).recursion().is_some()
    }) || term.func().is_some_and(|func| func.recognizes().is_some())
}

/// Not so if the simplifier knows all about it.
fn is_interesting(view: &View, pattern: Term) -> bool {
    let is_arithmetic = |func: &Func| [Func::PLUS, Func::TIMES, Func::LESSP].contains(func);
    let is_opaque = |func: &Func| view.function(*func).level() > 0 && !is_arithmetic(func);
    let root = pattern.func().filter(|func| *func != Func::PLUS && *func != Func::TIMES);
    let opens = |func: Func| {
        let pockets = view.function(func).recursion().into_iter().flat_map(|r| &r.pockets);
        let is_built = |&i: &usize| pattern.args()[i].head().is_some_and(|f| f.builds().is_some());
        let positions: Vec<usize> = pockets.flatten().copied().collect();
        !positions.is_empty() && positions.iter().all(is_built)
    };
    root.is_some_and(|func| !opens(func)) && pattern.funcs().iter().any(is_opaque)
}

/// The ways to keep the head of `call` and at most `room` calls in all, with the number kept.
fn tops(call: Term, room: usize, hole: &impl Fn(Term) -> Term) -> Vec<(Term, usize)> {
    let mut partial: Vec<(Args, usize)> = vec![(Args::new(), 1)];
    for &arg in call.args() {
        let mut options = vec![(hole(arg), 0)];
        if arg.is_const() {
            options.push((arg, 0));
        } else if arg.is_call() && room > 1 {
            options.extend(tops(arg, room - 1, hole));
        }
        let extended = partial.iter().flat_map(|(args, used)| {
            let fitting = options.iter().filter(move |option| used + option.1 <= room);
            fitting.map(move |&(next, more)| {
                (args.iter().copied().chain([next]).collect(), used + more)
            })
        });
        partial = extended.collect();
        partial.sort_by_key(|entry| entry.1);
        partial.truncate(CUT_LIMIT);
    }
    partial.into_iter().map(|(args, used)| (call.with_args(&args), used)).collect()
}
