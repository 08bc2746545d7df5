//! Lemmas that would finish a proof: stuck goals, made as general as testing allows.

use indexmap::IndexSet;

use super::advice::Advice;
use super::trials::{Case, Patience, Trials};
use crate::eval::is_opaque;
use crate::logic::{Clause, Name, Term, clause};
use crate::prove::discover::cancelled;
use crate::prove::transform::subsumption;
use crate::prove::{Goal, Hints, Lemma, Obligation};
use crate::world::{Piece, View, World};

/// More lemmas than this, or larger ones, are no help to a reader.
const LEMMA_LIMIT: usize = 3;
const BULK_LIMIT: u64 = 60;
const GOAL_LIMIT: usize = 6;

/// Gives the world in which a formula is a rewrite lemma, if it can be one.
pub type AddRule = fn(&World, Name, Term) -> Option<World>;

pub fn find(case: &Case, trials: &mut Trials, add_rule: AddRule) -> Option<Advice> {
    let base = &case.obligation.world;
    let extend = |lemmas: &[Lemma]| {
        lemmas.iter().try_fold(base.clone(), |world, new| add_rule(&world, new.name, new.formula))
    };
    let retry = |trials: &mut Trials, world| {
        trials.prove(&Obligation { world, ..case.obligation.clone() }, Patience::Brief)
    };
    let (mut lemmas, mut stuck) = (Vec::new(), case.failure.stuck.clone());
    loop {
        let world = extend(&lemmas).filter(|_| lemmas.len() < LEMMA_LIMIT)?;
        let next = |goal: &Clause| next_lemma(case, trials, add_rule, &world, goal);
        let (lemma, world) = stuck.iter().take(GOAL_LIMIT).find_map(next)?;
        lemmas.push(lemma);
        match retry(trials, world) {
            Ok(_) => break,
            Err(failure) => stuck = failure.stuck,
        }
    }
    for needless in (0..lemmas.len() - 1).rev() {
        let fewer = [&lemmas[..needless], &lemmas[needless + 1..]].concat();
        if retry(trials, extend(&fewer)?).is_ok() {
            lemmas = fewer;
        }
    }
    let proved = lemmas.iter().enumerate().all(|(i, lemma)| {
        let obligation = extend(&lemmas[..i]).map(|world| unaided(world, lemma.formula));
        obligation.is_some_and(|obligation| trials.prove(&obligation, Patience::Long).is_ok())
    });
    Some(Advice::Lemmas { lemmas, proved })
}

fn unaided(world: World, formula: Term) -> Obligation {
    Obligation { world, goal: Goal::Theorem(formula), hints: Hints::default() }
}

/// A lemma for the stuck goal that is not known already, and the world that has it as a rule.
fn next_lemma(
    case: &Case,
    trials: &mut Trials,
    add_rule: AddRule,
    world: &World,
    goal: &[Term],
) -> Option<(Lemma, World)> {
    let formula = conjecture(&View::global(world), trials, goal, case.formula)?;
    if trials.simplifies(&unaided(world.clone(), formula), vec![formula]) == Some(true) {
        return None;
    }
    let name = name_for(world, formula);
    Some((Lemma { name, formula }, add_rule(world, name, formula)?))
}

/// A statement that implies `goal`, passes testing, and is not just the theorem over again.
fn conjecture(view: &View, trials: &mut Trials, goal: &[Term], theorem: Term) -> Option<Term> {
    // Testing says nothing about a function that cannot be run.
    let mut literals: Clause = goal.iter().copied().filter(|&l| !is_opaque(view, l)).collect();
    if goal.last() != literals.last() || literals.last()?.bulk() > 4 * BULK_LIMIT {
        return None;
    }
    let mut adopt = |literals: &mut Clause, bolder: Clause| {
        let passes = trials.passes_testing(view, clause::to_formula(&bolder));
        if passes {
            *literals = bolder;
        }
        passes
    };
    let whole = literals.clone();
    if !adopt(&mut literals, whole) {
        return None;
    }
    // Each step shrinks the clause, or uses up an equation.
    while bolder(&literals).into_iter().any(|candidate| adopt(&mut literals, candidate)) {}
    let last = literals.last_mut()?;
    *last = oriented(*last);
    let formula = clause::to_formula(&literals);
    (formula.bulk() <= BULK_LIMIT && !restates(&literals, theorem)).then_some(formula)
}

/// Clauses that are simpler than this one and would do in its place, boldest first.
fn bolder(literals: &[Term]) -> Vec<Clause> {
    let Some((&conclusion, hypotheses)) = literals.split_last() else { return Vec::new() };
    let without = |i: usize| [&literals[..i], &literals[i + 1..]].concat();
    let mut clauses: Vec<Clause> = (0..hypotheses.len()).map(without).collect();
    for (i, [a, b]) in hypotheses.iter().enumerate().filter_map(|(i, l)| Some((i, l.as_unequal()?)))
    {
        for (old, new) in [(a, b), (b, a)].into_iter().filter(|(old, _)| conclusion.contains(*old))
        {
            clauses.insert(0, without(i).iter().map(|literal| literal.replace(old, new)).collect());
        }
    }
    let inner = conclusion.as_equal().and_then(|[left, right]| cancelled(left, right));
    clauses.extend(inner.map(|inner| [hypotheses, &[inner]].concat()));
    let mut parts = IndexSet::default();
    conclusion.atom().args().iter().for_each(|arg| arg.collect_subterms(&mut parts));
    let var = fresh_variable(literals);
    for &part in parts.iter().rev().filter(|part| part.is_call()) {
        clauses.push(literals.iter().map(|literal| literal.replace(part, var)).collect());
    }
    clauses
}

/// An equation rewrites its larger side.
fn oriented(conclusion: Term) -> Term {
    match conclusion.as_equal() {
        Some([left, right]) if left < right => Term::equal(right, left),
        _ => conclusion,
    }
}

fn fresh_variable(literals: &[Term]) -> Term {
    let taken = Term::vars_of(literals);
    let letters = ["X", "Y", "Z", "U", "V", "W"].into_iter().map(str::to_owned);
    let names = letters.chain((1..=taken.len() + 1).map(|k| format!("X{k}")));
    let mut vars = names.map(|name| Term::var(Name::new(&name)));
    vars.find(|var| !taken.contains(var)).unwrap_or(Term::NIL)
}

/// Whether the clause is a case of the theorem, or the theorem with fewer hypotheses.
fn restates(literals: &[Term], theorem: Term) -> bool {
    let conclusion = &literals[literals.len().saturating_sub(1)..];
    Piece::all_of(theorem)
        .iter()
        .any(|piece| subsumption(&[piece.conclusion], conclusion).is_some())
}

/// Reads the left side from the outside in, as in `rev-of-append`.
fn name_for(world: &World, formula: Term) -> Name {
    let target = Piece::all_of(formula).first().map_or(formula, Piece::target);
    let funcs: Vec<&str> = target.funcs().iter().take(2).map(|func| func.name().text()).collect();
    let base = match funcs[..] {
        [outer, inner] => format!("{outer}-OF-{inner}"),
        _ => format!("{}-LEMMA", funcs.first().unwrap_or(&"NEW")),
    };
    world.unused_name(|k| if k == 0 { base.clone() } else { format!("{base}-{}", k + 1) })
}
