//! Names whose enabling or disabling finishes a proof.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::advice::Advice;
use super::trials::{Case, Patience, Trials};
use crate::logic::{Func, Name, Subst, Term};
use crate::prove::{Obligation, Proved, Stop};
use crate::world::{Function, Status, World};

/// How many names are tried one by one, briefly and at length.
const TRIED_BRIEFLY: usize = 12;
const TRIED_AT_LENGTH: usize = 3;
/// How many functions are looked at for disabled rules.
const FUNCTION_LIMIT: usize = 300;

pub fn find(case: &Case, trials: &mut Trials) -> Option<Advice> {
    trials.with_share(2, |trials| {
        let goals = goal_terms(case);
        let obstacles = obstacles(case, &goals);
        let disable = |trials: &mut Trials| {
            let helps = |&name: &Name| {
                retry(case, trials, &[name], Status::Disabled, Patience::Brief).is_some()
            };
            obstacles.iter().copied().take(TRIED_BRIEFLY).find(helps).map(Advice::Disable)
        };
        let enable =
            |trials: &mut Trials| enable(case, trials, &dormant(case, &goals)).map(Advice::Enable);
        if matches!(case.failure.reason, Stop::Loop(_)) {
            disable(trials).or_else(|| enable(trials))
        } else {
            enable(trials).or_else(|| disable(trials))
        }
    })
}

fn retry(
    case: &Case,
    trials: &mut Trials,
    names: &[Name],
    status: Status,
    patience: Patience,
) -> Option<Proved> {
    let mut obligation: Obligation = case.obligation.clone();
    obligation.hints.controls.names.extend(names.iter().map(|&name| (name, status)));
    trials.prove(&obligation, patience).ok()
}

fn enable(case: &Case, trials: &mut Trials, dormant: &[Name]) -> Option<Vec<Name>> {
    let alone = |trials: &mut Trials, count, patience| {
        let helps =
            |name: &&Name| retry(case, trials, &[**name], Status::Enabled, patience).is_some();
        dormant.iter().take(count).find(helps).map(|&name| vec![name])
    };
    let nearest = &dormant[..dormant.len().min(TRIED_BRIEFLY)];
    trials
        .with_share(2, |trials| alone(trials, TRIED_BRIEFLY, Patience::Brief))
        .or_else(|| together(case, trials, nearest))
        .or_else(|| (dormant != nearest).then(|| together(case, trials, dormant)).flatten())
        .or_else(|| alone(trials, TRIED_AT_LENGTH, Patience::Long))
}

/// Enables all the names, and if that helps, leaves out those that the proof can do without.
fn together(case: &Case, trials: &mut Trials, names: &[Name]) -> Option<Vec<Name>> {
    if names.len() < 2 {
        return None;
    }
    let mut attempt =
        |names: &[Name], patience| retry(case, trials, names, Status::Enabled, patience);
    let proved = attempt(names, Patience::Brief)?;
    let mut needed: Vec<Name> =
        names.iter().copied().filter(|name| proved.uses.contains(name)).collect();
    if attempt(&needed, Patience::Brief).is_none() {
        needed = names.to_vec();
    }
    for name in needed.clone().into_iter().rev() {
        let fewer: Vec<Name> = needed.iter().copied().filter(|&other| other != name).collect();
        if !fewer.is_empty() && attempt(&fewer, Patience::Brief).is_some() {
            needed = fewer;
        }
    }
    (1..=TRIED_BRIEFLY).contains(&needed.len()).then_some(needed)
}

/// The subterms of the stuck goals and of the statement.
fn goal_terms(case: &Case) -> IndexSet<Term, FxBuildHasher> {
    let mut terms = IndexSet::default();
    let literals = case.failure.stuck.iter().flatten().chain([&case.formula]);
    literals.for_each(|literal| literal.collect_subterms(&mut terms));
    terms
}

/// How near a disabled name is to making a difference. The best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Relevance {
    /// A rule that matches a term of the goals.
    Matches,
    /// The evaluator of a function that the goals call on constants.
    Evaluates,
    /// The definition of a function that the goals call.
    Defines,
    /// A rule whose functions are all in sight.
    MayMatch,
    /// A definition or an evaluator that opening other functions leads to.
    Underlies,
}

/// The disabled names that bear on the goals, most promising first.
fn dormant(case: &Case, goals: &IndexSet<Term, FxBuildHasher>) -> Vec<Name> {
    let Obligation { world, hints, .. } = case.obligation;
    let in_sight = functions_in_sight(world, goals);
    let mut found = IndexMap::<Name, Relevance, FxBuildHasher>::default();
    for function in in_sight.iter().filter_map(|&func| world.function(func)) {
        let calls: Vec<Term> =
            goals.iter().copied().filter(|t| t.is_call_of(function.func)).collect();
        let mut note = |name: Name, relevance: Relevance| {
            // A name with an `@` was local to a library, and no hint can mention it.
            if hints.controls.status(world, name) == Status::Disabled && !name.text().contains('@')
            {
                let best = found.entry(name).or_insert(relevance);
                *best = relevance.min(*best);
            }
        };
        for (name, pattern) in patterns(function) {
            if calls.iter().any(|&call| Subst::new().matches(pattern, call)) {
                note(name, Relevance::Matches);
            } else if pattern.funcs().iter().all(|f| f.builtin().is_some() || in_sight.contains(f))
            {
                note(name, Relevance::MayMatch);
            }
        }
        if function.definition().is_some() {
            let relevance =
                if calls.is_empty() { Relevance::Underlies } else { Relevance::Defines };
            note(function.func.name(), relevance);
        }
        let on_constants = calls.iter().any(|call| call.args().iter().all(|arg| arg.is_const()));
        note(
            function.executable_name,
            if on_constants { Relevance::Evaluates } else { Relevance::Underlies },
        );
    }
    let age = |name: &Name| std::cmp::Reverse(world.known(*name).map(|known| known.event));
    found.sort_by_cached_key(|name, &relevance| (relevance, age(name)));
    found.into_keys().collect()
}

/// The functions of the goals, then those that their definitions call, nearest first.
fn functions_in_sight(
    world: &World,
    goals: &IndexSet<Term, FxBuildHasher>,
) -> IndexSet<Func, FxBuildHasher> {
    let mut funcs: IndexSet<Func, FxBuildHasher> = goals.iter().filter_map(|t| t.head()).collect();
    let mut next = 0;
    while let Some(&func) = funcs.get_index(next).filter(|_| funcs.len() < FUNCTION_LIMIT) {
        let definition = world.function(func).and_then(|function| function.definition());
        funcs.extend(definition.iter().flat_map(|definition| definition.stored_body.funcs()));
        next += 1;
    }
    funcs
}

/// Each lemma filed under the function, with the calls that it applies to.
fn patterns(function: &Function) -> impl Iterator<Item = (Name, Term)> {
    let any_call = Term::var(Name::new("X"));
    let rules =
        function.rules.iter().map(move |rule| (rule.name, rule.pattern().unwrap_or(any_call)));
    let linear = function.linear_rules.iter().map(|rule| (rule.name, rule.trigger));
    let recognizers =
        [function.when_true, function.when_false].into_iter().flatten().map(|r| r.name);
    let others = recognizers.chain(function.elimination.iter().map(|rule| rule.name));
    rules.chain(linear).chain(others.map(move |name| (name, any_call)))
}

/// The enabled names that may be in the way: the rules of a loop, and non-recursive definitions
/// that open before a rule about them can match.
fn obstacles(case: &Case, goals: &IndexSet<Term, FxBuildHasher>) -> Vec<Name> {
    let Obligation { world, hints, .. } = case.obligation;
    let is_enabled = |name| hints.controls.status(world, name) == Status::Enabled;
    let mut names = IndexSet::<Name, FxBuildHasher>::default();
    if let Stop::Loop(rules) = &case.failure.reason {
        names.extend(rules);
        names.sort_by_cached_key(|&name| {
            std::cmp::Reverse(world.known(name).map(|known| known.event))
        });
    }
    let opens_at_once = |func: &Func| {
        world.function(*func).is_some_and(|function| {
            !function.declaration.built_in
                && function.definition().is_some_and(|definition| definition.recursion.is_none())
        })
    };
    for &term in goals {
        let Some(function) = term.func().and_then(|func| world.function(func)) else { continue };
        for (name, pattern) in patterns(function) {
            if is_enabled(name) && Subst::new().matches(pattern, term) {
                names.extend(pattern.funcs().into_iter().filter(opens_at_once).map(Func::name));
            }
        }
    }
    names.into_iter().filter(|&name| is_enabled(name) && !name.text().contains('@')).collect()
}
