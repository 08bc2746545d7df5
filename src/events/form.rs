//! Reading the parts of a form. Each function says what it expected if the shape is wrong.

use super::{Error, Rejection};
use crate::logic::{Name, Term};
use crate::syntax::Sexp;

/// The heads of terms that name no function.
pub const ABBREVIATIONS: [&str; 6] = ["CASE", "COND", "LET", "LIST", "LIST*", "QUOTE"];

/// A top-level form.
#[derive(Clone, Copy)]
pub struct Command<'f> {
    pub form: &'f Sexp,
    pub head: &'f str,
    pub args: &'f [Sexp],
}

impl<'f> Command<'f> {
    pub fn of(form: &'f Sexp) -> Result<Command<'f>, Rejection> {
        let expected = || Error::Expected("an event, such as (defn ...) or (prove-lemma ...)");
        let (head, args) = form.as_call().ok_or_else(|| expected().at(form))?;
        Ok(Command { form, head, args })
    }

    pub fn exactly<const N: usize>(self, usage: &'static str) -> Result<&'f [Sexp; N], Rejection> {
        self.args.try_into().map_err(|_| Error::Expected(usage).at(self.form))
    }

    /// The `N` required arguments, and the optional one that may follow them.
    pub fn with_optional<const N: usize>(
        self,
        usage: &'static str,
    ) -> Result<(&'f [Sexp; N], Option<&'f Sexp>), Rejection> {
        match self.args.split_first_chunk() {
            Some((required, rest)) if rest.len() <= 1 => Ok((required, rest.first())),
            _ => Err(Error::Expected(usage).at(self.form)),
        }
    }
}

pub fn list<'f>(form: &'f Sexp, expected: &'static str) -> Result<&'f [Sexp], Rejection> {
    form.as_list().ok_or_else(|| Error::Expected(expected).at(form))
}

/// The elements of an optional argument that defaults to the empty list.
pub fn optional_list<'f>(
    form: Option<&'f Sexp>,
    expected: &'static str,
) -> Result<&'f [Sexp], Rejection> {
    form.map_or(Ok(&[]), |form| list(form, expected))
}

pub fn tuple<'f, const N: usize>(
    form: &'f Sexp,
    expected: &'static str,
) -> Result<&'f [Sexp; N], Rejection> {
    list(form, expected)?.try_into().map_err(|_| Error::Expected(expected).at(form))
}

pub fn symbol(form: &Sexp, expected: &'static str) -> Result<Name, Rejection> {
    form.as_symbol().map(Name::new).ok_or_else(|| Error::Expected(expected).at(form))
}

pub fn flag(form: &Sexp) -> Result<bool, Rejection> {
    match form.as_symbol() {
        Some("T") => Ok(true),
        Some("NIL") => Ok(false),
        _ => Err(Error::Expected("t or nil").at(form)),
    }
}

pub fn variable(form: &Sexp) -> Result<Term, Rejection> {
    let name = symbol(form, "a variable")?;
    match name.text() {
        "T" | "F" | "NIL" => Err(Error::NotAVariable(name).at(form)),
        text if Name::is_legal(text) => Ok(Term::var(name)),
        _ => Err(Error::IllegalName(name).at(form)),
    }
}

pub fn distinct_variables<'f>(
    forms: impl IntoIterator<Item = &'f Sexp>,
) -> Result<Vec<Term>, Rejection> {
    let mut vars = indexmap::IndexSet::<Term, rustc_hash::FxBuildHasher>::default();
    for form in forms {
        if !vars.insert(variable(form)?) {
            return Err(Error::Repeated(symbol(form, "a variable")?).at(form));
        }
    }
    Ok(vars.into_iter().collect())
}

/// The letters between the `C` and the `R` of a name such as `CADDR`.
pub fn car_cdr_path(text: &str) -> Option<&str> {
    let path = text.strip_prefix('C')?.strip_suffix('R')?;
    (!path.is_empty() && path.bytes().all(|letter| matches!(letter, b'A' | b'D'))).then_some(path)
}

pub fn is_reserved(text: &str) -> bool {
    matches!(text, "T" | "F" | "NIL")
        || ABBREVIATIONS.contains(&text)
        || car_cdr_path(text).is_some()
}

/// The first part of `form`, outside quotations, that is `wanted`; failing that, the whole form.
pub fn locate(form: &Sexp, mut wanted: impl FnMut(&Sexp) -> bool) -> &Sexp {
    let mut pending = vec![form];
    while let Some(part) = pending.pop() {
        if wanted(part) {
            return part;
        }
        match part.as_call() {
            Some(("QUOTE", _)) => {}
            Some((_, args)) => pending.extend(args.iter().rev()),
            None => pending.extend(part.parts().0.iter().rev()),
        }
    }
    form
}

/// Where `var` first stands in `form`.
pub fn locate_variable(form: &Sexp, var: Term) -> &Sexp {
    locate(form, |part| var.var_name().is_some_and(|name| part.is(name.text())))
}
