//! The terms that a lemma might be about.

use indexmap::IndexSet;

use super::bank::Bank;
use super::conjecture::node_count;
use super::vocabulary::{Operation, Sort, Vocabulary, calls_behind, is_arithmetic};
use crate::logic::{Args, Func, Name, Subst, Term};
use crate::world::View;

/// The most calls, and the most variables, in a pattern.
const CALL_LIMIT: usize = 4;
const VARIABLE_LIMIT: usize = 4;
/// The most patterns of one call.
const CUT_LIMIT: usize = 40;

pub(super) struct Pattern {
    /// In the variables of a bank.
    pub term: Term,
    pub var_sorts: Vec<Sort>,
    pub sort: Sort,
}

impl Pattern {
    fn new(term: Term, mut vars: Vec<(Sort, Term)>, sort: Sort) -> Option<Pattern> {
        vars.sort_by_key(|var| var.0);
        let renaming: Subst =
            vars.iter().zip(0..).map(|(var, i)| (var.1, Bank::variable(i))).collect();
        let var_sorts: Vec<Sort> = vars.iter().map(|var| var.0).collect();
        let fits = (1..=VARIABLE_LIMIT).contains(&vars.len());
        fits.then(|| Pattern { term: renaming.apply(term), var_sorts, sort })
    }

    /// Whether the law gives the pattern's value with none of its nests of calls left.
    pub fn is_reduced_by(&self, law: &[Term]) -> bool {
        let Some(sides) = law.last().and_then(|literal| literal.as_equal()) else { return true };
        let is_flat = |call: Term| call.args().iter().all(|arg| !arg.is_call());
        let repeats =
            |part: Term| part.func() == self.term.func() && (is_flat(self.term) || !is_flat(part));
        sides.iter().any(|side| !side.subterms().any(repeats))
    }
}

/// The tops of the goal's calls, smallest first. Equal parts below them get one variable.
pub(super) fn in_goal(
    view: &View,
    goal: &[Term],
    sort_of: &mut impl FnMut(Term) -> Option<Sort>,
) -> Vec<Pattern> {
    let mut parts = IndexSet::default();
    goal.iter().rev().for_each(|literal| literal.collect_subterms(&mut parts));
    let holes: Vec<Term> =
        (0..parts.len()).map(|i| Term::var(Name::new(&format!("%H{i}")))).collect();
    let hole = |part: Term| holes[parts.get_index_of(&part).unwrap_or_default()];
    let sorts: Vec<Option<Sort>> = parts.iter().map(|&part| sort_of(part)).collect();
    let sorted = |var: Term| Some((sorts[holes.iter().position(|&hole| hole == var)?]?, var));
    let mut patterns = Vec::new();
    for (&call, &sort) in parts.iter().zip(&sorts).filter(|(part, _)| may_head(view, **part)) {
        let tops = tops(call, CALL_LIMIT, &hole).into_iter().map(|top| top.0);
        for top in tops.filter(|top| top.funcs().into_iter().any(|func| is_obscure(view, func))) {
            let vars: Option<Vec<_>> = top.vars().into_iter().map(sorted).collect();
            patterns.extend(vars.zip(sort).and_then(|(vars, sort)| Pattern::new(top, vars, sort)));
        }
    }
    patterns.sort_by_key(|pattern| node_count(&[pattern.term]));
    let mut seen = IndexSet::<Term, rustc_hash::FxBuildHasher>::default();
    patterns.retain(|pattern| seen.insert(pattern.term));
    patterns
}

/// Each function alone, and under the functions that observe results in the statement or that
/// take its result in some definition. Those of the simplest functions come first.
pub(super) fn in_vocabulary(view: &View, vocabulary: &Vocabulary, statement: Term) -> Vec<Pattern> {
    let calls = calls_behind(view, &[statement]);
    let operations =
        || vocabulary.operations.iter().filter(|op| op.size == 1 && is_obscure(view, op.func));
    let mut patterns = Vec::new();
    for inner in operations() {
        let (call, vars) = general_call(inner, 0);
        patterns.extend(Pattern::new(call, vars.clone(), inner.result));
        for outer in operations() {
            for position in (0..outer.args.len()).filter(|&i| outer.args[i] == inner.result) {
                let is_nested = |call: &Term| {
                    call.is_call_of(outer.func) && call.args()[position].is_call_of(inner.func)
                };
                let is_join = outer.func == inner.func && outer.args == [outer.result; 2];
                let recurs =
                    view.function(outer.func).recursion().is_some_and(|r| r.changing[position]);
                if recurs && statement.calls(outer.func)
                    || is_join && position == 0
                    || calls.iter().any(is_nested)
                {
                    let (around, mut all_vars) = general_call(outer, vars.len());
                    let term = around.replace(all_vars.remove(position).1, call);
                    all_vars.extend(&vars);
                    patterns.extend(Pattern::new(term, all_vars, outer.result));
                }
            }
        }
    }
    let levels =
        |term: Term| term.funcs().into_iter().map(|f| view.function(f).level()).sum::<u32>();
    patterns.sort_by_key(|pattern| (pattern.term.weight(), levels(pattern.term)));
    patterns
}

/// A call on distinct variables, numbered from `first`.
fn general_call(operation: &Operation, first: usize) -> (Term, Vec<(Sort, Term)>) {
    let vars: Vec<(Sort, Term)> =
        operation.args.iter().zip(first..).map(|(&sort, i)| (sort, Bank::variable(i))).collect();
    let args: Args = vars.iter().map(|var| var.1).collect();
    (Term::call(operation.func, &args), vars)
}

/// Whether the function recurs, and the simplifier has no theory of it.
fn is_obscure(view: &View, func: Func) -> bool {
    let visible = view.function(func);
    visible.enabled && visible.recursion().is_some() && !is_arithmetic(func)
}

fn may_head(view: &View, term: Term) -> bool {
    term.func().is_some_and(|func| {
        is_obscure(view, func)
            || [Func::LESSP, Func::COUNT].contains(&func)
            || func.recognizes().is_some()
    })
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
