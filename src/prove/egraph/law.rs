//! Rules of every kind in the one form that the engine applies.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::ledger::Origin;
use super::problem::General;
use crate::logic::{Builtin, Func, Name, Term};
use crate::world::{Action, Elimination, LinearRule, Rule};

/// Where a node matches the trigger and the conditions hold, the effect does.
pub struct Law {
    pub name: Option<Name>,
    pub origin: Origin,
    pub trigger: Term,
    pub conditions: Vec<Condition>,
    pub effect: Effect,
    /// Variables that stand for themselves in the trigger and the conditions.
    pub fixed: Vec<Term>,
    /// As in [`crate::world::Replacement`].
    pub loop_stopper: Vec<(Term, Term)>,
    /// The heads of the trigger's arguments, by [`head_bit`].
    pub heads: u64,
    /// It only rearranges sums and products, as arithmetic does by itself.
    pub rearranges: bool,
    /// Tells this law from the others.
    pub key: u64,
}

#[derive(Clone, Copy)]
pub enum Condition {
    /// The term, whose variables are bound, has this truth.
    Holds(Term, bool),
    /// The variable stands for the term.
    Let(Term, Term),
    /// The pattern matches a node, and one of this truth if a truth is given.
    Occurs(Term, Option<bool>),
    /// The pattern matches a form of the term.
    Equals(Term, Term),
}

#[derive(Clone, Copy)]
pub enum Effect {
    Equal(Term),
    Iff(Term),
    Truth(bool),
    /// The formula is true, whatever the trigger's value.
    Assert(Term),
    Meta(Func),
}

pub fn head_bit(func: Func) -> u64 {
    1 << (FxBuildHasher.hash_one(func) % 64)
}

/// The number of calls on the longest path of a pattern, or `limit` if that is less.
pub fn depth(pattern: Term, limit: u8) -> u8 {
    if limit == 0 || !pattern.is_call() {
        return 0;
    }
    1 + pattern.args().iter().map(|&arg| depth(arg, limit - 1)).max().unwrap_or(0)
}

impl Law {
    fn new(
        name: Option<Name>,
        origin: Origin,
        trigger: Term,
        given: &[Term],
        effect: Effect,
    ) -> Law {
        let heads = trigger.args().iter().filter_map(|arg| arg.func());
        let result = match effect {
            Effect::Equal(term) | Effect::Iff(term) | Effect::Assert(term) => Some(term),
            Effect::Truth(_) | Effect::Meta(_) => None,
        };
        Law {
            name,
            origin,
            trigger,
            conditions: conditions(given, trigger.vars()),
            effect,
            fixed: Vec::new(),
            rearranges: result
                .is_some_and(|result| [trigger, result].into_iter().all(is_polynomial)),
            loop_stopper: Vec::new(),
            heads: heads.fold(0, |bits, func| bits | head_bit(func)),
            key: FxBuildHasher.hash_one((name, trigger, given, result)),
        }
    }

    pub fn of_rule(rule: &Arc<Rule>) -> Law {
        let (trigger, effect, loop_stopper) = match &rule.action {
            Action::False(pattern) => (*pattern, Effect::Truth(false), None),
            Action::True(pattern) => (*pattern, Effect::Truth(true), None),
            Action::Equal(step) => (step.left, Effect::Equal(step.right), Some(&step.loop_stopper)),
            Action::Iff(step) => (step.left, Effect::Iff(step.right), Some(&step.loop_stopper)),
            Action::Meta(func) => (Term::T, Effect::Meta(*func), None),
        };
        let origin = Origin::Rule(rule.clone());
        let law = Law::new(Some(rule.name), origin, trigger, &rule.hypotheses, effect);
        Law { loop_stopper: loop_stopper.cloned().unwrap_or_default(), ..law }
    }

    /// An equation used from right to left, if its right side says enough to match on.
    pub fn of_reversed_rule(rule: &Arc<Rule>) -> Option<Law> {
        let Action::Equal(step) = &rule.action else { return None };
        let (left, right) = (step.left, step.right);
        let known = right.vars();
        let usable = step.loop_stopper.is_empty()
            && !right.has_if()
            && right.funcs().into_iter().any(is_telling)
            && right.args().iter().any(|arg| arg.is_call())
            && left.vars().iter().all(|var| known.contains(var));
        let origin = || Origin::Rule(rule.clone());
        usable.then(|| {
            Law::new(Some(rule.name), origin(), right, &rule.hypotheses, Effect::Equal(left))
        })
    }

    pub fn of_linear_rule(rule: &Arc<LinearRule>) -> Law {
        let (origin, effect) = (Origin::Linear(rule.clone()), Effect::Assert(rule.conclusion));
        Law::new(Some(rule.name), origin, rule.trigger, &rule.hypotheses, effect)
    }

    pub fn of_elimination(rule: &Arc<Elimination>, destructor: Term) -> Law {
        let effect = Effect::Assert(Term::equal(rule.construction, rule.var));
        let origin = Origin::Elimination(rule.clone());
        Law::new(Some(rule.name), origin, destructor, &rule.hypotheses, effect)
    }

    /// One law for each way to find values for the variables of a general hypothesis.
    pub fn of_general(position: usize, general: &General) -> Vec<Law> {
        let formula = general.formula;
        let (vars, fixed): (Vec<Term>, Vec<Term>) =
            formula.vars().into_iter().partition(|var| general.vars.contains(var));
        let mut parts = indexmap::IndexSet::default();
        formula.collect_subterms(&mut parts);
        let covered = |part: Term| vars.iter().filter(|&&var| part.contains(var)).count();
        let usable = |part: &Term| {
            part.func().is_some_and(|func| !is_connective(func) && func != Func::EQUAL)
                && !part.any_subterm(Term::is_call, |inner| inner.func().is_some_and(is_connective))
                && (vars.is_empty() || covered(*part) > 0)
        };
        let mut patterns: Vec<Term> = parts.into_iter().filter(usable).collect();
        let telling = |part: &Term| part.funcs().into_iter().any(is_telling);
        if patterns.iter().any(|part| telling(part) && covered(*part) == vars.len()) {
            patterns.retain(telling);
        }
        let most = patterns.iter().map(|&part| covered(part)).max();
        let triggers = patterns.iter().copied().filter(|&part| Some(covered(part)) == most);
        let law = |trigger: Term| {
            let origin = Origin::General(position);
            let mut law = Law::new(general.name, origin, trigger, &[], Effect::Assert(formula));
            let mut seen = vec![trigger];
            for &var in &vars {
                if !seen.iter().any(|part| part.contains(var)) {
                    let binders = patterns.iter().copied().filter(|part| part.contains(var));
                    let binder = binders.max_by_key(|&part| (telling(&part), covered(part)))?;
                    law.conditions.push(Condition::Occurs(binder, None));
                    seen.push(binder);
                }
            }
            law.key = FxBuildHasher.hash_one((position, trigger));
            Some(Law { fixed: fixed.clone(), ..law })
        };
        triggers.filter_map(law).collect()
    }
}

fn is_polynomial(term: Term) -> bool {
    term.funcs().iter().all(|func| [Func::PLUS, Func::TIMES, Func::ADD1].contains(func))
}

pub fn is_connective(func: Func) -> bool {
    use Builtin::{And, If, Iff, Implies, Not, Or};
    matches!(func.builtin(), Some(If | Not | And | Or | Implies | Iff))
}

/// Whether calls of the function are rare enough to be worth matching on.
fn is_telling(func: Func) -> bool {
    use Builtin::{Equal, Fix, Nlistp, Plus, Times, Zerop};
    *func.role() == crate::logic::Role::Plain
        && !matches!(func.builtin(), Some(Equal | Fix | Nlistp | Plus | Times | Zerop))
}

/// The atom of a formula, and the truth that makes the formula true.
pub fn signed(mut formula: Term) -> (Term, bool) {
    let mut truth = true;
    loop {
        formula = match (formula.as_not(), formula.as_if()) {
            (Some(operand), _) => operand,
            (_, Some([test, then, otherwise])) if (then, otherwise) == (Term::F, Term::T) => test,
            _ => return (formula, truth),
        };
        truth = !truth;
    }
}

/// Orders hypotheses so that free variables are bound by those that say the most about them.
fn conditions(hypotheses: &[Term], mut known: Vec<Term>) -> Vec<Condition> {
    let mut waiting: Vec<(Term, bool)> = hypotheses.iter().copied().map(signed).collect();
    let mut conditions = Vec::new();
    while !waiting.is_empty() {
        let is_bound = |term: Term| term.vars().iter().all(|var| known.contains(var));
        let condition = |&(atom, truth): &(Term, bool)| match atom.as_equal() {
            _ if is_bound(atom) => (1, Condition::Holds(atom, truth)),
            Some([a, b]) if truth && (is_bound(a) || is_bound(b)) => {
                let (pattern, term) = if is_bound(a) { (b, a) } else { (a, b) };
                if pattern.is_var() {
                    (1, Condition::Let(pattern, term))
                } else {
                    (1, Condition::Equals(pattern, term))
                }
            }
            _ if atom.is_var() => (3, Condition::Holds(atom, truth)),
            _ if atom.funcs().into_iter().any(is_telling) => {
                (1, Condition::Occurs(atom, Some(truth)))
            }
            _ => (2, Condition::Occurs(atom, Some(truth))),
        };
        let ranked = waiting.iter().map(condition).enumerate();
        let Some((position, (_, next))) = ranked.min_by_key(|(_, (rank, _))| *rank) else { break };
        known.extend(waiting.remove(position).0.vars());
        conditions.push(next);
    }
    conditions
}
