//! Forms built from text with holes.

use crate::syntax::{Sexp, Span, read_one};

/// `template` at `span`. The symbol `?N` stands for the N-th of `holes`, and `?@N` for its elements.
pub fn fill(template: &str, holes: &[&Sexp], span: Span) -> Sexp {
    substitute(&read_one(template).expect("the templates are well formed"), holes, span)
}

fn substitute(form: &Sexp, holes: &[&Sexp], span: Span) -> Sexp {
    let hole = |form: &Sexp, mark: &str| {
        Some(holes[form.as_symbol()?.strip_prefix(mark)?.parse::<usize>().ok()?])
    };
    if form.is_atom() {
        return hole(form, "?").cloned().unwrap_or_else(|| Sexp { node: form.node.clone(), span });
    }
    let parts = form.parts().0.iter().flat_map(|part| match hole(part, "?@") {
        Some(list) => list.parts().0.to_vec(),
        None => vec![substitute(part, holes, span)],
    });
    Sexp::list(parts, span)
}

pub fn truth(value: bool, span: Span) -> Sexp {
    Sexp::symbol(if value { "T" } else { "F" }, span)
}

pub fn quoted(datum: Sexp) -> Sexp {
    let span = datum.span;
    Sexp::call("QUOTE", [datum], span)
}

/// A call of `AND` or `OR` on any number of terms.
pub fn connected(connective: &str, mut terms: Vec<Sexp>, span: Span) -> Sexp {
    match terms.len() {
        0 => truth(connective == "AND", span),
        1 => terms.remove(0),
        _ => Sexp::call(connective, terms, span),
    }
}

/// That `hypotheses` imply `conclusion`, as one flat implication.
pub fn implication(mut hypotheses: Vec<Sexp>, conclusion: Sexp) -> Sexp {
    let span = conclusion.span;
    if hypotheses.is_empty() {
        return conclusion;
    }
    let Some(("IMPLIES", [more, rest])) = conclusion.as_call() else {
        return Sexp::call("IMPLIES", [connected("AND", hypotheses, span), conclusion], span);
    };
    match more.as_call() {
        Some(("AND", conjuncts)) => hypotheses.extend_from_slice(conjuncts),
        _ => hypotheses.push(more.clone()),
    }
    Sexp::call("IMPLIES", [connected("AND", hypotheses, span), rest.clone()], span)
}
