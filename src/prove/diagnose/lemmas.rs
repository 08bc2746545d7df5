//! Lemmas that would finish a proof: stuck goals, made as general as testing allows.

use indexmap::IndexSet;

use super::trials::{Patience, Trials};
use super::{AddRule, Advice, Case};
use crate::eval::is_opaque;
use crate::logic::{Clause, Name, Term, clause};
use crate::prove::transform::subsumption;
use crate::prove::{Goal, Hints, Lemma, Obligation};
use crate::world::{Piece, View, World};

/// More lemmas than this, or larger ones, are no help to a reader.
const LEMMA_LIMIT: usize = 3;
const BULK_LIMIT: u64 = 60;

pub fn find(case: &Case, trials: &mut Trials, add_rule: AddRule) -> Option<Advice> {
    let view = View::global(&case.obligation.world);
    let mut obligation = case.obligation.clone();
    let mut stuck = case.failure.stuck.clone();
    // Each lemma, with the world in which it would have to be proved.
    let mut added: Vec<(Lemma, World)> = Vec::new();
    while added.len() < LEMMA_LIMIT {
        let is_new = |formula: &Term| added.iter().all(|(lemma, _)| lemma.formula != *formula);
        let mut conjectures = stuck
            .iter()
            .take(4)
            .filter_map(|goal| conjecture(&view, trials, goal, case.formula))
            .filter(is_new);
        let (lemma, world) = conjectures.find_map(|formula| {
            let name = name_for(&obligation.world, formula);
            Some((Lemma { name, formula }, add_rule(&obligation.world, name, formula)?))
        })?;
        added.push((lemma, std::mem::replace(&mut obligation.world, world)));
        match trials.prove(&obligation, Patience::Brief) {
            Err(failure) => stuck = failure.stuck,
            Ok(proof) => return offer(added, &proof.uses, trials),
        }
    }
    None
}

fn offer(added: Vec<(Lemma, World)>, uses: &[Name], trials: &mut Trials) -> Option<Advice> {
    let is_provable = |(lemma, world): &(Lemma, World)| {
        let (world, goal) = (world.clone(), Goal::Theorem(lemma.formula));
        trials.prove(&Obligation { world, goal, hints: Hints::default() }, Patience::Long).is_ok()
    };
    let all_used = added.iter().all(|(lemma, _)| uses.contains(&lemma.name));
    let proved = all_used && added.iter().all(is_provable);
    let lemmas = added.into_iter().map(|(lemma, _)| lemma).collect();
    all_used.then_some(Advice::Lemmas { lemmas, proved })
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
    clauses.extend(cancelled(conclusion).map(|inner| [hypotheses, &[inner]].concat()));
    let mut parts = IndexSet::default();
    conclusion.atom().args().iter().for_each(|arg| arg.collect_subterms(&mut parts));
    let var = fresh_variable(literals);
    for &part in parts.iter().rev().filter(|part| part.is_call()) {
        clauses.push(literals.iter().map(|literal| literal.replace(part, var)).collect());
    }
    clauses
}

/// `a = b`, if the conclusion equates two calls that differ only in those arguments.
fn cancelled(conclusion: Term) -> Option<Term> {
    let [left, right] = conclusion.as_equal().filter(|[a, b]| a.func() == b.func())?;
    let mut differing = left.args().iter().zip(right.args()).filter(|(a, b)| a != b);
    let (&a, &b) = differing.next()?;
    differing.next().is_none().then(|| Term::equal(a, b))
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
