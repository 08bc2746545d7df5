//! Quoted data. Each value has one spelling, and only that one is accepted.

use crate::events::{Error, Rejection};
use crate::logic::{Constant, Func, Name, Term, deep};
use crate::syntax::{Node, Sexp};
use crate::world::World;

/// The constant that `(quote form)` stands for.
pub fn datum(world: &World, form: &Sexp) -> Result<Term, Rejection> {
    match &form.node {
        Node::Int(value) => Ok(Term::int(value.clone())),
        Node::String(_) => Err(Error::Expected("quoted data, which a string is not").at(form)),
        Node::Symbol(text) => match &**text {
            "*1*TRUE" => Ok(Term::T),
            "*1*FALSE" => Ok(Term::F),
            text if Name::is_legal(text) => Ok(Term::literal_atom(Name::new(text))),
            text => Err(Error::IllegalName(Name::new(text)).at(form)),
        },
        Node::List(_) | Node::Dotted(..) => deep(|| pairs(world, form)),
    }
}

fn data(world: &World, forms: &[Sexp]) -> Result<Vec<Term>, Rejection> {
    forms.iter().map(|form| datum(world, form)).collect()
}

fn pairs(world: &World, form: &Sexp) -> Result<Term, Rejection> {
    let (items, tail) = form.parts();
    let marker = items.iter().position(|item| item.is("*1*QUOTE"));
    let heads = data(world, &items[..marker.unwrap_or(items.len())])?;
    let tail = match (marker, tail) {
        (None, None) => Term::NIL,
        (None, Some(tail)) => datum(world, tail)?,
        (Some(marker), None) => object(world, form, &items[marker + 1..])?,
        (Some(_), Some(_)) => return Err(not_an_object(form)),
    };
    Ok(heads.into_iter().rfold(tail, |tail, head| Term::cons(head, tail)))
}

fn object(world: &World, form: &Sexp, parts: &[Sexp]) -> Result<Term, Rejection> {
    let (head, components) = parts.split_first().ok_or_else(|| not_an_object(form))?;
    let (func, components) = (super::function(world, &[], head)?, data(world, components)?);
    let has_plain_spelling = [Func::CONS, Func::TRUE, Func::FALSE].contains(&func);
    if func.builds().is_none() || func.arity() != components.len() || has_plain_spelling {
        return Err(not_an_object(form));
    }
    // Folding puts in defaults and plain spellings, so a value that comes through it is canonical.
    let value = Term::call(func, &components);
    match value.constant() {
        Some(Constant::Object(_, stored)) if stored == components => Ok(value),
        _ => Err(not_an_object(form)),
    }
}

fn not_an_object(form: &Sexp) -> Rejection {
    let expected = "(*1*quote constructor component ...), with components of the right types, \
        for a value that has no plainer spelling";
    Error::Expected(expected).at(form)
}
