//! Dropping literals that share no variable with the rest and that induction cannot help.

use super::coalesce;
use crate::logic::{Clause, Func, Term};
use crate::world::View;

/// The clause without its irrelevant literals; `None` if it has none.
pub fn drop_irrelevant(view: &View, literals: &[Term]) -> Option<Clause> {
    let classes = coalesce(literals.iter().map(|&l| (vec![l], l.vars())).collect(), |a, b| {
        let connected = a.1.iter().any(|var| b.1.contains(var));
        connected.then(|| ([&a.0[..], &b.0].concat(), [&a.1[..], &b.1].concat()))
    });
    let irrelevant: Vec<Term> = classes
        .into_iter()
        .map(|class| class.0)
        .filter(|class| is_irrelevant(view, class))
        .flatten()
        .collect();
    (!irrelevant.is_empty())
        .then(|| literals.iter().copied().filter(|l| !irrelevant.contains(l)).collect())
}

fn is_irrelevant(view: &View, class: &[Term]) -> bool {
    let is_inert =
        |func: Func| func == Func::NOT || view.function(func).enabled_definition().is_none();
    let is_bare_call = |atom: Term| atom.is_call() && atom.args() == atom.vars();
    matches!(class, [literal] if is_bare_call(literal.atom()))
        || class.iter().all(|literal| literal.funcs().into_iter().all(is_inert))
}
