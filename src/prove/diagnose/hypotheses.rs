//! Rules that match in a stuck goal, and the hypothesis that keeps each from applying.

use indexmap::IndexSet;

use super::advice::Advice;
use super::trials::{Case, Trials};
use crate::logic::{Clause, Name, Subst, Term};
use crate::world::{EventKind, View};

const GOAL_LIMIT: usize = 4;
const REPORT_LIMIT: usize = 2;

/// A conditional rule that matches a term.
struct Match {
    rule: Name,
    term: Term,
    hypotheses: Vec<Term>,
    bindings: Subst,
    /// The literals of the goal that the term is not part of.
    context: Clause,
}

pub fn unmet(case: &Case, trials: &mut Trials) -> Vec<Advice> {
    let world = &case.obligation.world;
    let view = View::new(world, &case.obligation.hints.controls);
    let stuck = case.failure.stuck.iter().take(GOAL_LIMIT);
    let mut matches: Vec<Match> = stuck.flat_map(|clause| matches(&view, clause)).collect();
    // The rules of ground zero and of shells match everywhere, and the newest lemma is most
    // likely the one that was written for this proof.
    matches.retain(|found| {
        let owner = world.owner(found.rule);
        owner.is_some_and(|event| !matches!(event.kind, EventKind::BootStrap | EventKind::AddShell))
    });
    matches
        .sort_by_key(|found| std::cmp::Reverse(world.known(found.rule).map(|known| known.event)));
    trials.with_share(3, |trials| {
        let (mut advice, mut reported) = (Vec::new(), Vec::new());
        for found in matches {
            let rule = found.rule;
            if reported.len() < REPORT_LIMIT
                && !reported.contains(&rule)
                && let Some(reason) = obstacle(case, trials, found)
            {
                advice.push(reason);
                reported.push(rule);
            }
        }
        advice
    })
}

fn matches(view: &View, clause: &[Term]) -> Vec<Match> {
    let mut found = Vec::new();
    for &literal in clause.iter().rev() {
        let mut terms = IndexSet::default();
        literal.collect_subterms(&mut terms);
        for (term, func) in terms.into_iter().rev().filter_map(|term| Some((term, term.func()?))) {
            let rules = view.rules(func).iter().map(|r| (r.name, r.pattern(), &r.hypotheses));
            let linear =
                view.linear_rules(func).iter().map(|r| (r.name, Some(r.trigger), &r.hypotheses));
            for (rule, pattern, hypotheses) in rules.chain(linear) {
                let mut bindings = Subst::new();
                if !hypotheses.is_empty() && pattern.is_some_and(|p| bindings.matches(p, term)) {
                    let context =
                        clause.iter().copied().filter(|&other| other != literal).collect();
                    found.push(Match {
                        rule,
                        term,
                        hypotheses: hypotheses.clone(),
                        bindings,
                        context,
                    });
                }
            }
        }
    }
    found
}

/// `None` if the rule does apply, or if the goal contradicts a hypothesis and so it is not meant to.
fn obstacle(case: &Case, trials: &mut Trials, found: Match) -> Option<Advice> {
    let Match { rule, term, hypotheses, mut bindings, context } = found;
    let mut holds = |claim| trials.simplifies(case.obligation, [&context[..], &[claim]].concat());
    for pattern in hypotheses {
        if !bindings.binds_all_of(pattern) {
            bind_free_variables(pattern, &context, &mut bindings);
        }
        let hypothesis = bindings.apply(pattern);
        if let Some(var) = pattern.vars().into_iter().find(|&var| bindings.get(var).is_none()) {
            return Some(Advice::FreeVariable { rule, term, hypothesis, var });
        }
        if !holds(hypothesis)? {
            let is_open = !holds(hypothesis.negate())?;
            return is_open.then_some(Advice::UnmetHypothesis { rule, term, hypothesis });
        }
    }
    None
}

/// As the engines do: from an assumption that the hypothesis matches, or from its own equation.
fn bind_free_variables(hypothesis: Term, context: &[Term], bindings: &mut Subst) {
    if !context.iter().any(|literal| bindings.matches(hypothesis, literal.negate()))
        && let Some([var, value]) = hypothesis.as_equal()
        && var.is_var()
        && bindings.binds_all_of(value)
    {
        bindings.bind(var, bindings.apply(value));
    }
}
