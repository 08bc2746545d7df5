//! Backquote templates, to the calls of `cons` and `append` that build them.

use super::{Diagnostic, Sexp, deep};

/// The reader wraps what follows a comma in one of these symbols, which no text can spell.
pub(super) const UNQUOTE: &str = ",";
pub(super) const SPLICE: &str = ",@";

pub(super) fn expand(template: &Sexp) -> Result<Sexp, Diagnostic> {
    let span = template.span;
    let (items, tail) = match template.parts() {
        ([front @ .., marker, form], None) if marker.is(UNQUOTE) => (front, form.clone()),
        ([.., marker, _], None) if marker.is(SPLICE) => {
            return Err(Diagnostic::new(marker.span, "`,@` must stand for elements of a list"));
        }
        (items, tail) => {
            let tail = tail.cloned().unwrap_or_else(|| Sexp::symbol("NIL", span));
            (items, Sexp::call("QUOTE", [tail], span))
        }
    };
    items.iter().try_rfold(tail, |rest, item| {
        Ok(match item.as_call() {
            Some((SPLICE, [form])) => Sexp::call("APPEND", [form.clone(), rest], span),
            _ => Sexp::call("CONS", [deep(|| expand(item))?, rest], span),
        })
    })
}
