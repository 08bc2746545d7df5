//! `prove-lemma`, `lemma`, `add-axiom` and `axiom`.

use super::admission::Admission;
use super::form::Command;
use super::hints::{self, Background};
use super::rules::{self, Class, Classes};
use super::{Assumption, Dialect, Rejection};
use crate::logic::{Name, Term};
use crate::syntax::{Sexp, Span};
use crate::world::{EventKind, World};

pub fn prove_lemma(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let usage = "(prove-lemma name (class ...) term), with an optional list of hints";
    theorem(admission, command.with_optional(usage)?, Background::Global)
}

pub fn lemma(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let usage = "(lemma name (class ...) term), with an optional list of hints";
    theorem(admission, command.with_optional(usage)?, Background::GroundZero)
}

fn theorem(
    admission: &mut Admission,
    ([name, classes, statement], hints): (&[Sexp; 3], Option<&Sexp>),
    background: Background,
) -> Result<(), Rejection> {
    let name = admission.new_name(name)?;
    let mut classes = Classes::read(admission, classes)?;
    let formula = admission.term(statement)?;
    let hints = hints::read(admission, hints, background)?;
    classes.linear = !hints.no_built_in_arith;
    admission.oblige(formula, hints);
    admission.begin(name, EventKind::ProveLemma, Some(formula));
    rules::add(admission, name, &classes, formula, statement)
}

/// The world as it would be if `formula` were proved as a rewrite lemma; `None` if it makes no
/// rule. This is for asking what a lemma would be good for, so it is recorded as an axiom.
pub fn with_rewrite_rule(world: &World, name: Name, formula: Term) -> Option<World> {
    let mut admission = Admission::new(world, Dialect::Friendly, None);
    admission.world.begin(name, EventKind::AddAxiom, Some(formula));
    let nowhere = Sexp::list([], Span::default());
    rules::add(&mut admission, name, &Classes::only(Class::Rewrite), formula, &nowhere).ok()?;
    Some(admission.world)
}

pub fn add_axiom(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    assume(admission, command.exactly("(add-axiom name (class ...) term)")?)
}

/// Hints are allowed and ignored, which lets `axiom` stand in for `lemma`.
pub fn axiom(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    assume(admission, command.with_optional("(axiom name (class ...) term)")?.0)
}

fn assume(
    admission: &mut Admission,
    [name, classes, statement]: &[Sexp; 3],
) -> Result<(), Rejection> {
    let name = admission.new_name(name)?;
    let classes = Classes::read(admission, classes)?;
    let formula = admission.term(statement)?;
    admission.begin(name, EventKind::AddAxiom, Some(formula));
    admission.assume(Assumption::Axiom);
    rules::add(admission, name, &classes, formula, statement)
}
