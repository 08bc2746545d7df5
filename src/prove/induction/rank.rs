//! Choosing among the schemes that a goal suggests.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::Scheme;
use super::combine::{combine, common};
use crate::logic::{Clause, Func, Role, Subst, Term, deep};
use crate::prove::transform::coalesce;
use crate::world::View;

/// Each scheme is compared with every other.
const MOST_SUGGESTIONS: usize = 2000;

/// The merged schemes for the conjunction of `goals`, best first. The first is Nqthm's choice.
pub fn schemes(view: &View, goals: &[Clause]) -> Vec<Scheme> {
    let calls = goals.iter().flatten().flat_map(|literal| literal.subterms());
    let suggestions = calls.flat_map(|call| Scheme::suggested_by(view, call));
    let suggested: Vec<Scheme> = suggestions.take(MOST_SUGGESTIONS).collect();
    let mut blockers = Blockers { view, seen: FxHashSet::default(), stuck: Vec::new() };
    if suggested.len() > 1 {
        goals.iter().flatten().for_each(|&literal| blockers.visit(literal));
    }
    let (free, blocked): (Vec<_>, Vec<_>) = suggested
        .into_iter()
        .partition(|scheme| common(&scheme.changed, &blockers.stuck).is_empty());
    [free, blocked]
        .into_iter()
        .flat_map(|group| best_first(view, coalesce(group, combine)))
        .collect()
}

fn best_first(view: &View, schemes: Vec<Scheme>) -> Vec<Scheme> {
    let keys: Vec<_> = (schemes.iter().enumerate())
        .map(|(i, scheme)| {
            let hard_calls = scheme
                .conclusion_terms()
                .into_iter()
                .filter(|&call| !is_simple(view, call))
                .count();
            // The bits of positive floats order as the floats do.
            (flaw(view, &schemes, i), Reverse(hard_calls), Reverse(scheme.score.to_bits()))
        })
        .collect();
    let mut ranked: Vec<_> = keys.into_iter().zip(schemes).collect();
    ranked.sort_by_key(|entry| entry.0);
    ranked.into_iter().map(|entry| entry.1).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Flaw {
    None,
    /// Another scheme changes one of the induction variables in its own way.
    Shared,
    /// Another scheme needs a changed variable to stay as it is.
    Disturbing,
}

fn flaw(view: &View, schemes: &[Scheme], position: usize) -> Flaw {
    let scheme = &schemes[position];
    let others = || schemes.iter().enumerate().filter(|&(i, _)| i != position).map(|entry| entry.1);
    let controlling: Vec<Term> = (scheme.conclusion_terms().into_iter())
        .flat_map(|call| {
            let recursion = call.func().and_then(|func| view.function(func).recursion());
            recursion
                .into_iter()
                .flat_map(|r| r.pockets.iter().flatten())
                .map(move |&i| call.args()[i])
        })
        .collect();
    let induction_vars = common(&scheme.changed, &controlling);
    let meets = |a: &[Term], b: &[Term]| !common(a, b).is_empty();
    if !others()
        .any(|other| meets(&induction_vars, &other.changed) || meets(&induction_vars, &other.fixed))
    {
        Flaw::None
    } else if others().any(|other| meets(&scheme.changed, &other.fixed)) {
        Flaw::Disturbing
    } else {
        Flaw::Shared
    }
}

/// Whether the function recurs only on components of its own arguments, each in its place.
fn is_simple(view: &View, call: Term) -> bool {
    let Some(definition) = call.func().and_then(|func| view.function(func).definition()) else {
        return true;
    };
    let under_accessors = |mut term: Term| {
        while let Some(Role::Accessor { .. }) = term.func().map(Func::role) {
            term = term.args()[0];
        }
        term
    };
    let mut calls =
        definition.recursion.iter().flat_map(|r| &r.template).flat_map(|case| &case.calls);
    calls.all(|args| {
        args.iter().zip(&definition.formals).all(|(&arg, &formal)| under_accessors(arg) == formal)
    })
}

/// Finds the variables that sit directly under a function which cannot be opened.
struct Blockers<'v> {
    view: &'v View,
    seen: FxHashSet<Term>,
    stuck: Vec<Term>,
}

impl Blockers<'_> {
    fn visit(&mut self, term: Term) {
        let term = self.expand_top(term);
        let Some(func) = term.func().filter(|_| !term.is_ground() && self.seen.insert(term)) else {
            return;
        };
        let is_transparent = *func.role() != Role::Plain
            || [Func::IF, Func::EQUAL].contains(&func)
            || self.view.function(func).enabled_definition().is_some();
        for &arg in term.args() {
            let arg = self.expand_top(arg);
            if arg.is_var() && !is_transparent {
                self.stuck.push(arg);
            }
            deep(|| self.visit(arg));
        }
    }

    fn expand_top(&self, mut term: Term) -> Term {
        while let Some(definition) =
            term.func().and_then(|func| self.view.function(func).enabled_definition())
            && definition.recursion.is_none()
        {
            term = Subst::zip(&definition.formals, term.args()).apply(definition.stored_body);
        }
        term
    }
}
