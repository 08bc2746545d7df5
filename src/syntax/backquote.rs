//! Backquote templates, to the calls of `cons` and `append` that build them.

use super::{Diagnostic, Sexp, deep};

/// The reader wraps what follows a comma in one of these symbols, which no text can spell.
pub(super) const UNQUOTE: &str = ",";
pub(super) const SPLICE: &str = ",@";

/// How many calls a text's templates may expand to, beyond what their own length accounts for.
/// Each backquote multiplies the size of those inside it.
pub(super) const MAX_EXTRA_CALLS: usize = 100_000;

/// `room` is how many more calls may be built.
pub(super) fn expand(template: &Sexp, room: &mut usize) -> Result<Sexp, Diagnostic> {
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
    *room = room.checked_sub(items.len()).ok_or_else(|| {
        let message = format!("nested backquotes expand past the limit of {MAX_EXTRA_CALLS} calls");
        Diagnostic::new(span, message)
    })?;
    items.iter().try_rfold(tail, |rest, item| {
        Ok(match item.as_call() {
            Some((SPLICE, [form])) => Sexp::call("APPEND", [form.clone(), rest], span),
            _ => Sexp::call("CONS", [deep(|| expand(item, room))?, rest], span),
        })
    })
}
