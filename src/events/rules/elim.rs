//! The class `elim`: a way to write a variable in terms of destructors applied to it.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::events::ElimFault;
use crate::logic::{Name, Term};
use crate::world::{Change, Elimination, Piece, World};

pub fn rules(world: &World, name: Name, formula: Term) -> Result<Vec<Change>, ElimFault> {
    let [piece] = &Piece::all_of(formula)[..] else { return Err(ElimFault::Shape) };
    let [construction, var] = piece.conclusion.as_equal().ok_or(ElimFault::Shape)?;
    if !var.is_var() || construction.args().iter().all(|arg| arg.is_var()) {
        return Err(ElimFault::Shape);
    }
    let destructors: IndexSet<Term, FxBuildHasher> =
        construction.subterms().filter(|&part| is_destructor_term(part)).collect();
    let mut funcs = Vec::new();
    for (&destructor, func) in destructors.iter().filter_map(|term| Some((term, term.func()?))) {
        if funcs.contains(&func) {
            return Err(ElimFault::TwoCalls(func));
        }
        if let Some(var) = formula.vars().into_iter().find(|var| !destructor.args().contains(var)) {
            return Err(ElimFault::MissingVariable { destructor, var });
        }
        if let Some(rule) = world.function(func).and_then(|function| function.elimination.as_ref())
        {
            return Err(ElimFault::Taken { func, rule: rule.name });
        }
        funcs.push(func);
    }
    if funcs.is_empty() {
        return Err(ElimFault::NoDestructor);
    }
    if construction.any_subterm(|part| !destructors.contains(&part), |part| part == var) {
        return Err(ElimFault::Exposed(var));
    }
    let (hypotheses, destructors) = (piece.stored_hypotheses(), destructors.into_iter().collect());
    let rule = Arc::new(Elimination { name, hypotheses, construction, var, destructors });
    Ok(funcs.into_iter().map(|func| Change::Eliminate(func, rule.clone())).collect())
}

fn is_destructor_term(term: Term) -> bool {
    let args = term.args();
    !args.is_empty() && args.iter().all(|arg| arg.is_var()) && term.vars() == args
}
