//! `constrain`: new functions of which only one formula is known.
//!
//! The formula is proved of witnesses, so adding it cannot make the theory inconsistent. The
//! witnesses are then forgotten.

use super::admission::Admission;
use super::form::{self, Command};
use super::hints::{self, Background};
use super::rules::{self, Classes};
use super::substitution::{Pair, Substitution, read_pairs};
use super::{Error, Rejection, translate};
use crate::logic::{Func, Role};
use crate::world::EventKind;

pub fn constrain(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let usage = "(constrain name (class ...) term ((function witness) ...)), with optional hints";
    let ([name, classes, statement, pairs], hints) = command.with_optional(usage)?;
    let mut taken = Vec::new();
    let name = admission.further_name(name, &mut taken)?;
    let mut witnesses = Substitution::default();
    for Pair { replaced, place, lambda } in read_pairs(admission, pairs)? {
        // Such a witness could be a different function for each instance of the formula.
        if let Some(var) = lambda.free_vars().next() {
            return Err(Error::OpenWitness(var).at(form::locate_variable(place, var)));
        }
        let name = admission.further_name(replaced, &mut taken)?;
        witnesses.0.push((admission.symbol(name, lambda.vars.len(), Role::Plain), lambda));
    }
    let funcs: Vec<Func> = witnesses.0.iter().map(|&(func, _)| func).collect();
    let formula = translate::term(&admission.world, &funcs, statement)?;
    let hints = hints::read(admission, hints, Background::Global)?;
    let linear = !hints.no_built_in_arith;
    admission.oblige(translate::within_limit(witnesses.apply(formula), statement)?, hints);

    admission.begin(name, EventKind::Constrain, Some(formula));
    funcs.into_iter().for_each(|func| admission.declare(func));
    let mut classes = Classes::read(admission, classes)?;
    classes.linear = linear;
    rules::add(admission, name, &classes, formula, statement)
}
