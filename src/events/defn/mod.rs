//! `dcl` and `defn`.

mod calls;
mod measures;
mod prescription;
mod termination;

use std::sync::Arc;

use super::admission::{Admission, check_closed};
use super::form::{self, Command};
use super::{Assumption, Error, Rejection, translate};
use crate::eval::{interpreted_body, is_total_body};
use crate::logic::{Context, Equivalence, Func, Role, Term, unfold_connectives};
use crate::syntax::Sexp;
use crate::world::{Change, Declaration, Definition, EventKind, Mode, Recursion, View, World};
use calls::Calls;
use measures::Measure;
use termination::Verdict;

pub fn dcl(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let [name, formals] = command.exactly("(dcl name (formal ...))")?;
    let name = admission.new_name(name)?;
    let func = admission.symbol(name, admission.formals(formals)?.len(), Role::Plain);
    admission.begin(name, EventKind::Dcl, None);
    admission.declare(func);
    Ok(())
}

pub fn defn(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let ([name, formals_form, body_form], hints) = command
        .with_optional("(defn name (formal ...) body), with an optional list of measures")?;
    let name = admission.new_name(name)?;
    let formals = admission.formals(formals_form)?;
    let func = admission.symbol(name, formals.len(), Role::Plain);
    let body = translate::term(&admission.world, &[func], body_form)?;
    admission.check_body((&formals, formals_form), (body, body_form), &body.vars())?;
    let hints = form::optional_list(hints, "a list of measures, such as ((lessp (count x)))")?;
    let hints: Vec<Measure> =
        hints.iter().map(|hint| measure(admission, &formals, hint)).collect::<Result<_, _>>()?;

    // The world still lacks the function, so nothing below can rely on its definition.
    let view = View::global(&admission.world);
    let (recursion, assumed) = if body.calls(func) {
        let calls = Calls::of(&view, func, &formals, body);
        let verdict = termination::justify(admission, &calls, hints).map_err(|attempts| {
            let call = attempts.iter().find_map(|attempt| attempt.call);
            let place = locate_call(&admission.world, func, call, body_form);
            Error::Termination { function: name, attempts }.at(place)
        })?;
        match verdict {
            Verdict::Proved(measures) => (Some(calls.recursion(&measures)), false),
            Verdict::Assumed => (Some(calls.recursion(&[Measure::unknown(&calls)])), true),
        }
    } else {
        (None, false)
    };
    let mut definition = definition(&view, func, formals, body, recursion);
    let prescription = prescription::infer(&view, func, &definition);
    if admission.is_booting() {
        super::ground_zero::adjust(func, &mut definition);
    }
    let formula = Term::equal(Term::call(func, &definition.formals), body);
    let declaration = declaration(admission, &view, func, definition);

    admission.credit(&view);
    admission.begin(name, EventKind::Defn, Some(formula));
    admission.world.apply(Change::Declare(func, declaration));
    admission.prescribe(func, prescription);
    if assumed {
        admission.assume(Assumption::Termination);
    }
    Ok(())
}

fn measure(admission: &Admission, formals: &[Term], hint: &Sexp) -> Result<Measure, Rejection> {
    let [relation, term_form] = form::tuple(hint, "a relation and a measure: (lessp (count x))")?;
    let (well_founded, expected): (&[Func], _) = match admission.world.mode() {
        Mode::Nqthm => (&[Func::LESSP, Func::ORD_LESSP], "the relation lessp or ord-lessp"),
        Mode::Thm => (&[Func::LESSP, Func::LEX2, Func::LEX3], "the relation lessp, lex2 or lex3"),
    };
    let named = well_founded.iter().find(|func| relation.is(func.name().text()));
    let &relation = named.ok_or_else(|| Error::Expected(expected).at(relation))?;
    let term = admission.term(term_form)?;
    if !term.is_call() {
        return Err(Error::Expected("a measure that is a call, such as (count x)").at(term_form));
    }
    check_closed(&term.vars(), formals, term_form)?;
    Ok(Measure { relation, term })
}

/// Where `call` stands in the body, or failing that the first recursive call.
fn locate_call<'f>(world: &World, func: Func, call: Option<Term>, body: &'f Sexp) -> &'f Sexp {
    let recurs = |part: &Sexp| part.as_call().is_some_and(|(head, _)| head == func.name().text());
    let mut tries = 0..200;
    let exact = form::locate(body, |part| {
        recurs(part) && tries.next().is_some() && translate::term(world, &[func], part).ok() == call
    });
    form::locate(exact, recurs)
}

fn definition(
    view: &View,
    func: Func,
    formals: Vec<Term>,
    body: Term,
    recursion: Option<Recursion>,
) -> Definition {
    let unfolded = unfold_connectives(body);
    // A normal form can be exponentially large, and proofs can do without it.
    let stored_body =
        Context::new(view).normalize(unfolded, Equivalence::Equal).unwrap_or(unfolded);
    let callees = stored_body.funcs();
    let deepest = callees.iter().map(|&callee| view.function(callee).level()).max().unwrap_or(0);
    let level = deepest + u32::from(callees.contains(&func));
    let interpreted_body = interpreted_body(view, func, &formals, body);
    Definition { formals, body, stored_body, interpreted_body, recursion, level }
}

fn declaration(
    admission: &Admission,
    view: &View,
    func: Func,
    definition: Definition,
) -> Declaration {
    let interprets =
        [Func::VALUE_AND_COST, Func::VALUE_AND_COST_APPLY, Func::APPLY, Func::EVAL, Func::FOR];
    let built_in = admission.is_booting();
    let primitive = built_in && !interprets.contains(&func);
    let total = if built_in { primitive } else { is_total_body(view, func, definition.body) };
    let is_opaque = |&callee: &Func| callee != func && view.function(callee).is_opaque();
    let opaque = !built_in && definition.body.funcs().iter().any(is_opaque);
    Declaration { definition: Some(Arc::new(definition)), built_in, primitive, total, opaque }
}
