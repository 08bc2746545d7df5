//! Replacing terms by new variables, keeping what is known of them.

use indexmap::IndexSet;

use super::Supply;
use crate::logic::{Constant, Context, Func, Kind, Subst, Term, clause, deep};
use crate::prove::{Fact, Subgoal, Trace};
use crate::world::{Generalization, View};

/// The smallest calls that the two sides of an equation, or two literals, have in common,
/// latest found first.
pub fn common_subterms(view: &View, literals: &[Term]) -> Vec<Term> {
    let describe =
        |term| Side { term, size: printed_size(term), parts: minimal_generalizable(view, term) };
    let mut chosen = Vec::new();
    let mut compare = |a: &Side, b: &Side| {
        let (smaller, larger) = if b.size < a.size { (b, a) } else { (a, b) };
        for &part in smaller.parts.iter().filter(|&&part| larger.term.contains(part)) {
            clause::adjoin(part, &mut chosen);
        }
    };
    for [a, b] in literals.iter().filter_map(|literal| literal.atom().as_equal()) {
        compare(&describe(a), &describe(b));
    }
    let wholes: Vec<Side> = literals.iter().copied().map(describe).collect();
    for (i, a) in wholes.iter().enumerate() {
        wholes[i + 1..].iter().for_each(|b| compare(a, b));
    }
    chosen
}

/// One of two terms that are compared, with the parts of it that could be generalised.
struct Side {
    term: Term,
    size: u64,
    parts: Vec<Term>,
}

fn minimal_generalizable(view: &View, term: Term) -> Vec<Term> {
    let qualifies =
        |t: Term| t.func().is_some_and(|f| f.builds().is_none() && view.elimination(f).is_none());
    let mut subterms = IndexSet::default();
    term.collect_subterms(&mut subterms);
    let is_minimal =
        |t: Term| !t.args().iter().any(|arg| arg.any_subterm(Term::is_call, qualifies));
    subterms.into_iter().filter(|&t| qualifies(t) && is_minimal(t)).collect()
}

/// The number of cells in the term written as a list.
fn printed_size(term: Term) -> u64 {
    fn cells(value: Term) -> u64 {
        match value.constant() {
            Some(Constant::Object(func, parts)) if value != Term::T && value != Term::F => {
                let own = if func == Func::CONS { 1 } else { 2 + parts.len() as u64 };
                deep(|| own + parts.iter().map(|&part| cells(part)).sum::<u64>())
            }
            _ => 0,
        }
    }
    let own = |part: Term| match part.kind() {
        Kind::Var(_) => 0,
        Kind::Const => 2 + cells(part),
        Kind::Call(_, args) => 1 + args.len() as u64,
    };
    term.subterms().map(own).sum()
}

/// The clause with a new variable for each of `terms`, and with their types and the enabled
/// generalisation lemmas as hypotheses. `None` if the supply has too few names.
pub fn generalize(
    view: &View,
    literals: &[Term],
    terms: &[Term],
    supply: &Supply,
    trace: &mut Trace,
) -> Option<Subgoal> {
    let vars = supply.take(terms.len(), literals)?;
    let context = &mut Context::new(view);
    let mut restricted = Vec::new();
    for &term in terms {
        let shell = context.types(term).only().and_then(|shell| view.shell(shell));
        restricted.extend(shell.map(|shell| Term::call(shell.recognizer, &[term]).negate()));
        for lemma in view.generalizations() {
            if let Some(fact) = instance_about(lemma, term) {
                trace.used(lemma.name, || Fact::Instance(lemma.name, fact));
                restricted.push(fact.negate());
            }
        }
    }
    restricted.extend(literals);
    let renaming: Vec<(Term, Term)> = terms.iter().copied().zip(vars.iter().copied()).collect();
    let clause =
        clause::keep_last_copies(&restricted).iter().map(|l| l.replace_all(&renaming)).collect();
    Some(Subgoal { clause, instance: Subst::zip(&vars, terms) })
}

/// The lemma's instance about `term`, provided that replacing `term` removes its function.
fn instance_about(lemma: &Generalization, term: Term) -> Option<Term> {
    let func = term.func().filter(|&func| lemma.formula.may_call(func))?;
    let mut bindings = Subst::new();
    lemma.formula.subterms().find(|&part| part.is_call() && bindings.matches(part, term))?;
    let instance = bindings.binds_all_of(lemma.formula).then(|| bindings.apply(lemma.formula))?;
    let elsewhere = instance.any_subterm(|part| part != term, |part| part.is_call_of(func));
    (!elsewhere).then_some(instance)
}
