//! Comparing formulas up to the placing of quantifiers. Every step keeps a formula's truth.

use super::formula::{Quantifier, binding, free_vars, has_quantifier};
use crate::logic::{Func, Name, Term, deep};

pub fn are_variants(a: Term, b: Term) -> bool {
    canonical(miniscope(a), 0) == canonical(miniscope(b), 0)
}

/// Names each bound variable after its depth, with a name that no user can write.
fn canonical(formula: Term, depth: usize) -> Term {
    match binding(formula) {
        Some((quantifier, var, body)) => {
            let name = Term::var(Name::new(&format!("@{depth}")));
            quantifier.bind(name, deep(|| canonical(body, depth + 1)).replace(var, name))
        }
        None if has_quantifier(formula) => formula.map_args(|arg| canonical(arg, depth)),
        None => formula,
    }
}

fn miniscope(formula: Term) -> Term {
    let connectives = [Func::AND, Func::OR, Func::IMPLIES, Func::IF];
    deep(|| {
        if let Some((quantifier, var, body)) = binding(formula) {
            push(quantifier, var, miniscope(body))
        } else if let Some(operand) = formula.as_not() {
            let operand = miniscope(operand);
            operand.as_not().unwrap_or_else(|| Term::not_(operand))
        } else if connectives.iter().any(|&connective| formula.is_call_of(connective)) {
            formula.map_args(miniscope)
        } else {
            formula
        }
    })
}

fn push(quantifier: Quantifier, var: Term, body: Term) -> Term {
    deep(|| inwards(quantifier, var, body)).unwrap_or_else(|| quantifier.bind(var, body))
}

/// The quantified body, if the quantifier can move into it.
fn inwards(quantifier: Quantifier, var: Term, body: Term) -> Option<Term> {
    let mentions = |formula| free_vars(formula).contains(&var);
    if !mentions(body) {
        return Some(body);
    }
    if let Some(operand) = body.as_not() {
        return deep(|| inwards(quantifier.dual(), var, operand)).map(Term::not_);
    }
    if let Some([test, then, otherwise]) = body.as_if().filter(|&[test, ..]| !mentions(test)) {
        return Some(Term::if_(
            test,
            push(quantifier, var, then),
            push(quantifier, var, otherwise),
        ));
    }
    let (distributes, for_first) = match body.func()? {
        func if func == Func::AND => (Quantifier::Forall, quantifier),
        func if func == Func::OR => (Quantifier::Exists, quantifier),
        func if func == Func::IMPLIES => (Quantifier::Exists, quantifier.dual()),
        _ => return None,
    };
    let [first, second] = *body.args() else { return None };
    (quantifier == distributes || !mentions(first) || !mentions(second))
        .then(|| body.with_args(&[push(for_first, var, first), push(quantifier, var, second)]))
}
