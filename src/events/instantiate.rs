//! `functionally-instantiate`: a theorem holds of any functions that satisfy all that is known of
//! the ones it speaks of.
//!
//! What is known is every added axiom, and the definitions and constraints of the functions that
//! the theorem and those axioms depend on. Other definitions and constraints are conservative, so
//! the theorem could have been proved without them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::admission::Admission;
use super::form::{self, Command};
use super::hints::{self, Background};
use super::rules::{self, Classes};
use super::substitution::{Pair, Substitution, read_pairs};
use super::{Error, Rejection, translate};
use crate::logic::{Func, Name, Prescription, Term, TypeSet, deep};
use crate::syntax::Sexp;
use crate::world::{Event, EventKind, World};

pub fn functionally_instantiate(
    admission: &mut Admission,
    command: Command,
) -> Result<(), Rejection> {
    let usage = "(functionally-instantiate name (class ...) term old-name \
        ((function replacement) ...)), with optional hints";
    let ([name, classes, statement, old, pairs], hints) = command.with_optional(usage)?;
    let name = admission.new_name(name)?;
    let mut classes = Classes::read(admission, classes)?;
    let (cited, precedents) = read_old(admission, old)?;
    let (old_name, theorem) = admission.cited(cited)?;
    let substitution = read_substitution(admission, pairs)?;
    let formula = translate::within_limit(substitution.apply(theorem), statement)?;
    if !statement.is("*AUTO*") && admission.term(statement)? != formula {
        return Err(Error::NotTheInstance(formula).at(statement));
    }
    let hints = hints::read(admission, hints, Background::Global)?;
    classes.linear = !hints.no_built_in_arith;

    admission.cites.push(old_name);
    let mut to_prove = Vec::new();
    for instance in obligations(admission, theorem, &substitution, pairs)? {
        match precedents.iter().find(|earlier| earlier.discharged.contains(&instance)) {
            Some(earlier) => admission.cites.push(earlier.name),
            None => to_prove.push(instance),
        }
    }
    if !to_prove.is_empty() {
        admission.oblige(Term::conjunction(to_prove.iter().copied()), hints);
    }
    admission.begin(name, EventKind::FunctionallyInstantiate, Some(formula));
    admission.world.amend(|event| event.discharged = to_prove);
    rules::add(admission, name, &classes, formula, statement)
}

/// The name of the theorem, and the instantiations whose proofs need not be repeated.
fn read_old<'f>(
    admission: &Admission,
    old: &'f Sexp,
) -> Result<(&'f Sexp, Vec<Arc<Event>>), Rejection> {
    let events = admission.world.events();
    let instantiates =
        |event: &&Arc<Event>| matches!(event.kind, EventKind::FunctionallyInstantiate);
    let Some([name, listed @ ..]) = old.as_list() else {
        return Ok((old, events.iter().filter(instantiates).cloned().collect()));
    };
    let precedent = |form| {
        let event = events.get(admission.event_position(form)?).filter(instantiates);
        event.cloned().ok_or_else(|| Error::Expected("a functionally-instantiate event").at(form))
    };
    Ok((name, listed.iter().map(precedent).collect::<Result<_, _>>()?))
}

fn read_substitution(admission: &Admission, pairs: &Sexp) -> Result<Substitution, Rejection> {
    let mut substitution = Substitution::default();
    for Pair { replaced, place, lambda } in read_pairs(admission, pairs)? {
        let func = admission.function(replaced)?;
        // The prover knows more of these than any formula says: induction, for one thing.
        let owner = admission.world.owner(func.name());
        if owner
            .is_none_or(|event| matches!(event.kind, EventKind::BootStrap | EventKind::AddShell))
        {
            return Err(Error::NotReplaceable(func).at(replaced));
        }
        if func.arity() != lambda.vars.len() {
            return Err(Error::ReplacementArity { func, given: lambda.vars.len() }.at(place));
        }
        substitution.0.push((func, lambda));
    }
    Ok(substitution)
}

/// All that is known of the replaced functions, said of their replacements.
fn obligations(
    admission: &Admission,
    theorem: Term,
    substitution: &Substitution,
    pairs: &Sexp,
) -> Result<Vec<Term>, Rejection> {
    let world = &admission.world;
    let (mut instances, mut boolean) = (Vec::new(), Vec::new());
    for (event, premise) in premises(world, theorem) {
        if !substitution.touches(premise) {
            continue;
        }
        // The premise must hold for every value of its variables, with those of the lambdas fixed.
        let mut parameters = substitution.0.iter().flat_map(|(_, lambda)| lambda.free_vars());
        if let Some(var) = parameters.find(|&var| premise.contains(var)) {
            return Err(Error::Captured { var, event }.at(form::locate_variable(pairs, var)));
        }
        instances.push(translate::within_limit(substitution.apply(premise), pairs)?);
        // A quantified predicate is also known to be Boolean, which its formula does not say.
        if world.owner(event).is_some_and(|event| matches!(event.kind, EventKind::DefnSk))
            && let Some((_, lambda)) = substitution.0.iter().find(|(func, _)| func.name() == event)
            && !is_plainly_boolean(world, lambda.body)
        {
            let tests = [Func::TRUEP, Func::FALSEP].map(|test| Term::call(test, &[lambda.body]));
            boolean.push(Term::call(Func::OR, &tests));
        }
    }
    Ok([instances, boolean].concat())
}

/// Judged by the types that functions were introduced with, so that it rests on no lemma.
fn is_plainly_boolean(world: &World, term: Term) -> bool {
    if let Some([_, then, otherwise]) = term.as_if() {
        return deep(|| is_plainly_boolean(world, then) && is_plainly_boolean(world, otherwise));
    }
    term.head().and_then(|func| world.function(func)).is_some_and(|function| {
        let Prescription { types, returned_args } = function.prescription;
        types.within(TypeSet::BOOLEAN) && returned_args == 0 && function.prescribed_by.is_none()
    })
}

/// The axioms, newest first, then the ancestral definitions and constraints, newest first.
fn premises(world: &World, theorem: Term) -> Vec<(Name, Term)> {
    let stated = |event: &Arc<Event>| Some((event.name, event.formula?));
    let axioms = world.events().iter().rev().filter(|e| matches!(e.kind, EventKind::AddAxiom));
    let mut premises: Vec<(Name, Term)> = axioms.filter_map(stated).collect();
    let mut pending: Vec<Term> =
        premises.iter().map(|&(_, axiom)| axiom).chain([theorem]).collect();
    let mut ancestors = BTreeSet::new();
    while let Some(formula) = pending.pop() {
        for known in formula.funcs().into_iter().filter_map(|func| world.known(func.name())) {
            if ancestors.insert(known.event) {
                pending.extend(world.events()[known.event].formula);
            }
        }
    }
    premises.extend(ancestors.into_iter().rev().filter_map(|i| stated(&world.events()[i])));
    premises
}
