//! Which terms the interpreter is known to agree with.

use std::sync::LazyLock;

use crate::logic::quotation::{elements, standard_alist, unquote};
use crate::logic::{Builtin, Func, Name, Term, deep};
use crate::world::{Mode, View};

/// The flag that makes `eval$` and `v&c$` work on a list of forms.
pub fn list_flag() -> Term {
    static ATOM: LazyLock<Term> = LazyLock::new(|| Term::literal_atom(Name::new("LIST")));
    *ATOM
}

/// The term of which `value` is a well-formed quotation in this world.
pub fn unquote_known(view: &View, value: Term) -> Option<Term> {
    unquote(value, |name| view.function_named(name))
}

/// Whether interpreting the quotation of `term` always terminates, with the value of `term`.
pub fn is_tame(view: &View, term: Term) -> bool {
    is_tame_but_for(view, term, None)
}

/// Whether `func` is total once it is defined by `body`, as translated. The view is of the
/// world before the definition.
pub fn is_total_body(view: &View, func: Func, body: Term) -> bool {
    view.mode() == Mode::Thm || is_tame_but_for(view, body, Some(func))
}

/// Whether `term` calls a function that nothing ties to the interpreter.
pub fn is_opaque(view: &View, term: Term) -> bool {
    term.any_subterm(Term::is_call, |part| {
        part.func().is_some_and(|func| view.function(func).is_opaque())
    })
}

/// The term whose quotation is `(body 'func)`: the quoted term if `body` has the form of a
/// partial definition, and otherwise `body` itself. The view is of the world before the definition.
pub fn interpreted_body(view: &View, func: Func, formals: &[Term], body: Term) -> Term {
    let Some([flag, quoted, alist]) = body.args_of(Func::EVAL) else { return body };
    if !flag.is_const() || flag == list_flag() || alist != standard_alist(formals) {
        return body;
    }
    let known = |name| if name == func.name() { Some(func) } else { view.function_named(name) };
    let uses_only_formals = |inner: &Term| inner.vars().iter().all(|var| formals.contains(var));
    unquote(quoted, known).filter(uses_only_formals).unwrap_or(body)
}

/// Direct calls of `assumed` count as total, but quoted ones do not.
fn is_tame_but_for(view: &View, term: Term, assumed: Option<Func>) -> bool {
    let is_tame_form = |form: Term| {
        unquote_known(view, form).is_some_and(|inner| {
            !assumed.is_some_and(|func| inner.calls(func)) && deep(|| is_tame(view, inner))
        })
    };
    let is_tame_call = |func: Func, args: &[Term]| match func.builtin() {
        _ if Some(func) == assumed || view.function(func).is_total() => true,
        _ if view.mode() == Mode::Thm => false,
        Some(Builtin::Eval | Builtin::ValueAndCost) if args[0] == list_flag() => {
            elements(args[1]).is_some_and(|forms| forms.into_iter().all(is_tame_form))
        }
        Some(Builtin::Eval | Builtin::ValueAndCost) => args[0].is_const() && is_tame_form(args[1]),
        Some(Builtin::For) => is_tame_form(args[2]) && is_tame_form(args[4]),
        _ => false,
    };
    !term.any_subterm(Term::is_call, |part| {
        part.func().is_some_and(|func| !is_tame_call(func, part.args()))
    })
}
