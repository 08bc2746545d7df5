//! `defn-sk`: a predicate defined by a formula with quantifiers.

mod formula;
mod miniscope;
mod skolemize;

use super::admission::Admission;
use super::form::{self, Command};
use super::hints::Keyed;
use super::rules::{self, Class, Classes};
use super::{Error, Rejection, status};
use crate::logic::{Name, Prescription, Role, Term, TypeSet};
use crate::syntax::Sexp;
use crate::world::{EventKind, Piece, Status};
use skolemize::{Naming, skolemize};

pub fn defn_sk(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    define(admission, command).map(|_| ())
}

/// Also disables the predicate, and gives each direction of its axiom a name of its own. These
/// need no proof, being the very conjuncts of the axiom.
pub fn defn_sk_plus(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let (predicate, directions) = define(admission, command)?;
    status::switch(admission, predicate, Status::Disabled);
    for (suffix, direction) in ["SUFF", "NECC"].into_iter().zip(directions) {
        let name = Name::new(&format!("{}-{suffix}", predicate.text()));
        admission.check_new(name).map_err(|error| error.at(command.form))?;
        admission.begin(name, EventKind::ProveLemma, Some(direction));
        rules::add(admission, name, &Classes::only(Class::Rewrite), direction, command.form)?;
    }
    Ok(())
}

/// Returns the predicate's name, and the formulas that conclude it and its negation.
fn define(admission: &mut Admission, command: Command) -> Result<(Name, Vec<Term>), Rejection> {
    let usage = "(defn-sk name (formal ...) formula), with an optional list of hints";
    let ([name, formals_form, body_form], hints) = command.with_optional(usage)?;
    let name = admission.new_name(name)?;
    let formals = admission.formals(formals_form)?;
    let mut body = formula::read(admission, body_form)?;
    admission.check_body((&formals, formals_form), (body, body_form), &formula::free_vars(body))?;
    let hints = Keyed::read(hints, &["PREFIX", "SUFFIX", "SORT", "SORT-ARGLISTS", "FORMULA"])?;
    if let Some(variant_form) = hints.single("FORMULA", "(formula formula)")? {
        let variant = formula::read(admission, variant_form)?;
        if !miniscope::are_variants(body, variant) {
            return Err(Error::DifferentFormula.at(variant_form));
        }
        body = variant;
    }

    let func = admission.symbol(name, formals.len(), Role::Plain);
    let call = Term::call(func, &formals);
    let both_ways = [Term::implies(body, call), Term::implies(body.negate(), Term::not_(call))];
    let (axiom, witnesses) =
        skolemize(admission, &naming(&hints)?, name, &formals, Term::conjunction(both_ways));
    for witness in &witnesses {
        admission.check_arity(witness.arity(), body_form)?;
    }
    let restate = |piece: &Piece| Term::implication(piece.stored_hypotheses(), piece.conclusion);
    let directions: Vec<Term> = Piece::all_of(axiom).iter().map(restate).collect();

    admission.begin(name, EventKind::DefnSk, Some(Term::conjunction(directions.iter().copied())));
    [func].into_iter().chain(witnesses).for_each(|func| admission.declare(func));
    admission.prescribe(func, Prescription::of(TypeSet::BOOLEAN));
    rules::add(admission, name, &Classes::only(Class::Rewrite), axiom, body_form)?;
    Ok((name, directions))
}

fn naming(hints: &Keyed) -> Result<Naming, Rejection> {
    // An affix is good if it leaves a name legal, standing where it does.
    let affix = |keyword, usage, start: &str| match hints.single(keyword, usage)? {
        None => Ok(String::new()),
        Some(form) => (form.as_symbol().map(str::to_owned))
            .filter(|text| Name::is_legal(&format!("{start}{text}")))
            .ok_or_else(|| Error::Expected(usage).at(form)),
    };
    let arglist = |entry: &Sexp| match entry.as_call() {
        Some((name, vars)) => Ok((Name::new(name), form::distinct_variables(vars)?)),
        None => Err(Error::Expected("(function variable ...)").at(entry)),
    };
    Ok(Naming {
        prefix: affix("PREFIX", "(prefix name)", "")?,
        suffix: affix("SUFFIX", "(suffix name)", "A")?,
        order: form::distinct_variables(hints.args("SORT"))?,
        orders: hints.args("SORT-ARGLISTS").iter().map(arglist).collect::<Result<_, _>>()?,
    })
}
