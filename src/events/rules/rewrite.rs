//! The class `rewrite`. Each piece of the formula becomes the first of these that fits: a type
//! prescription, a compound recognizer, linear rules, or a replacement rule.

use std::sync::Arc;

use super::{evaluate_identities, typing};
use crate::events::admission::Admission;
use crate::events::{Concern, Dialect, Error};
use crate::logic::{Context, Func, Name, Term};
use crate::prove::linear_addends;
use crate::syntax::Sexp;
use crate::world::{Change, LinearRule, Piece, View};

pub fn rules(
    admission: &mut Admission,
    name: Name,
    formula: Term,
    linear: bool,
    place: &Sexp,
) -> Result<Vec<Change>, Error> {
    let mut pieces = Piece::all_of(evaluate_identities(admission, formula, place));
    if admission.dialect != Dialect::Nqthm {
        pieces.iter_mut().for_each(accept_leq);
    }
    let mut view = View::global(&admission.world);
    let checked = pieces.iter().map(|piece| changes(&view, name, piece, linear));
    let checked: Vec<Vec<Change>> = checked.collect::<Result<_, _>>()?;

    // A prescription is in force for the pieces after it, which may then be stored otherwise.
    let (mut all, mut retyped) = (Vec::new(), false);
    for (piece, mut stored) in pieces.iter().zip(checked) {
        if retyped {
            stored = changes(&view, name, piece, linear).unwrap_or_default();
        }
        if let [prescription @ Change::Prescribe { .. }] = &stored[..] {
            view = view.varied(|world, _| world.apply(prescription.clone()));
            retyped = true;
        }
        all.extend(stored);
    }
    admission.credit(&view);
    for var in all.iter().filter_map(unbound_on_right) {
        admission.warn(place, Concern::UnboundOnRight(var));
    }
    Ok(all)
}

/// `leq` and `geq` translate to an `if`, which Nqthm refuses as a conclusion.
fn accept_leq(piece: &mut Piece) {
    let atom = piece.conclusion.atom();
    if let Some([test, then, otherwise]) = atom.as_if()
        && test.is_call_of(Func::LESSP)
        && (then, otherwise) == (Term::F, Term::T)
    {
        piece.conclusion = if atom == piece.conclusion { Term::not_(test) } else { test };
    }
}

fn changes(view: &View, name: Name, piece: &Piece, linear: bool) -> Result<Vec<Change>, Error> {
    if let Some((func, prescription)) = typing::prescription(view, piece) {
        return Ok(vec![Change::Prescribe { func, prescription, by: Some(name) }]);
    }
    if let Some(changes) = typing::compound_recognizer(name, piece) {
        return Ok(changes);
    }
    let target = piece.target();
    let head = target.head().ok_or(Error::RewritesVariable(target))?;
    if head == Func::IF {
        return Err(Error::RewritesIf(target));
    }
    if piece.conclusion.is_const() {
        return Ok(Vec::new());
    }
    if piece.conclusion.atom().is_call_of(Func::LESSP) {
        let rules = linear_rules(view, name, piece)?;
        if linear {
            return Ok(rules);
        }
    }
    let rule =
        piece.rule(name, &mut Context::new(view)).unwrap_or_else(|_| piece.rule_as_written(name));
    Ok(vec![Change::AddRule(head, Arc::new(rule))])
}

fn linear_rules(view: &View, name: Name, piece: &Piece) -> Result<Vec<Change>, Error> {
    let (hypotheses, conclusion) = (piece.stored_hypotheses(), piece.conclusion);
    let addends = linear_addends(view, conclusion);
    let mut unbound = conclusion.vars();
    unbound.retain(|&var| !hypotheses.iter().any(|hypothesis| hypothesis.contains(var)));
    let rule = |&trigger: &Term| {
        let func = trigger.func()?;
        let binds_all = unbound.iter().all(|&var| trigger.contains(var));
        (binds_all && !addends.iter().any(|&other| dominates(other, trigger))).then(|| {
            let rule = LinearRule { name, trigger, hypotheses: hypotheses.clone(), conclusion };
            Change::AddLinearRule(func, Arc::new(rule))
        })
    };
    let rules: Vec<Change> = addends.iter().filter_map(rule).collect();
    if rules.is_empty() { Err(Error::NoTrigger(conclusion)) } else { Ok(rules) }
}

/// Whether `a` is larger than `b` under every substitution.
fn dominates(a: Term, b: Term) -> bool {
    let occurrences = |var, term: Term| term.subterms().filter(|&part| part == var).count();
    a.cmp_size(b).is_gt() && b.vars().into_iter().all(|v| occurrences(v, a) >= occurrences(v, b))
}

fn unbound_on_right(change: &Change) -> Option<Term> {
    let Change::AddRule(_, rule) = change else { return None };
    rule.stray_vars().first().copied()
}
