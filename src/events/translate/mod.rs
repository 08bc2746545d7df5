//! From forms to terms.

mod abbreviation;
mod quoted;

use rustc_hash::FxHashMap;

use super::{Error, Rejection, form};
use crate::logic::{Args, Func, Name, Term, deep};
use crate::syntax::{Node, Sexp};
use crate::world::World;

pub use abbreviation::{case_clauses, cond_clauses};
pub use quoted::datum;

/// `let` and `case` copy terms, so a short form can stand for a huge tree. Later stages walk
/// that tree, and so it may have no more than this many nodes.
const TREE_LIMIT: u64 = 4_000_000;

/// Translates against the functions of `world`, and those being `introduced`.
pub fn term(world: &World, introduced: &[Func], form: &Sexp) -> Result<Term, Rejection> {
    let mut translator =
        Translator { world, introduced, bound: FxHashMap::default(), has_copied: false };
    let term = translator.term(form)?;
    translator.check_size(term, form)
}

pub fn function(world: &World, introduced: &[Func], form: &Sexp) -> Result<Func, Rejection> {
    let name = form::symbol(form, "the name of a function")?;
    if !Name::is_legal(name.text()) {
        return Err(Error::IllegalName(name).at(form));
    }
    let known = world.function_named(name).map(|function| function.func);
    known.or_else(|| introduced.iter().copied().find(|func| func.name() == name)).ok_or_else(|| {
        let functions = world.names().filter(|&name| world.function_named(name).is_some());
        let names = functions.chain(introduced.iter().map(|func| func.name()));
        let similar = name.closest(names.chain(form::ABBREVIATIONS.map(Name::new)));
        Error::UnknownFunction { name, similar }.at(form)
    })
}

struct Translator<'a> {
    world: &'a World,
    introduced: &'a [Func],
    /// The values that the enclosing `let`s give to variables.
    bound: FxHashMap<Term, Term>,
    has_copied: bool,
}

impl Translator<'_> {
    fn term(&mut self, form: &Sexp) -> Result<Term, Rejection> {
        match &form.node {
            Node::Int(value) => Ok(Term::int(value.clone())),
            Node::Symbol(text) => match &**text {
                "T" => Ok(Term::T),
                "F" => Ok(Term::F),
                "NIL" => Ok(Term::NIL),
                _ => form::variable(form).map(|var| self.value_of(var)),
            },
            Node::String(_) => Err(Error::Expected("a term, which a string is not").at(form)),
            Node::Dotted(..) => Err(Error::Expected("a term, which a dotted list is not").at(form)),
            Node::List(items) => deep(|| match self.abbreviation(form)? {
                Some(term) => Ok(term),
                None => self.call(form, &items[0], &items[1..]),
            }),
        }
    }

    fn value_of(&self, var: Term) -> Term {
        self.bound.get(&var).copied().unwrap_or(var)
    }

    fn terms(&mut self, forms: &[Sexp]) -> Result<Args, Rejection> {
        forms.iter().map(|form| self.term(form)).collect()
    }

    fn call(&mut self, form: &Sexp, head: &Sexp, args: &[Sexp]) -> Result<Term, Rejection> {
        let func = function(self.world, self.introduced, head)?;
        if args.len() != func.arity() {
            let (name, expected, given) = (func.name(), func.arity(), args.len());
            return Err(Error::Arity { name, expected, given }.at(form));
        }
        Ok(Term::call(func, &self.terms(args)?))
    }

    fn check_size(&self, term: Term, form: &Sexp) -> Result<Term, Rejection> {
        if self.has_copied { within_limit(term, form) } else { Ok(term) }
    }
}

/// The term, unless it is too large to walk as a tree.
pub fn within_limit(term: Term, form: &Sexp) -> Result<Term, Rejection> {
    if term.size() > TREE_LIMIT && nodes(term, &mut FxHashMap::default()) > TREE_LIMIT {
        return Err(Error::TooLarge(TREE_LIMIT).at(form));
    }
    Ok(term)
}

fn nodes(term: Term, counted: &mut FxHashMap<Term, u64>) -> u64 {
    if let Some(&count) = counted.get(&term) {
        return count;
    }
    let count = deep(|| {
        term.args().iter().fold(1, |sum: u64, &arg| sum.saturating_add(nodes(arg, counted)))
    });
    counted.insert(term, count);
    count
}
