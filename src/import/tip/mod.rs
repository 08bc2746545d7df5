//! Problems in the TIP dialect of SMT-LIB, translated to events.
//!
//! `reader`, `commands` and `expressions` make a typed problem. `statements` turns its goals into
//! `terms`, calling for the `shells` of types and the `instances` of functions that they need.
//! `recursion` orders those, and `emit` writes the events. docs/tip.md argues that a theorem or a
//! counterexample of the events is one of the typed problem.

mod arithmetic;
mod calls;
mod commands;
mod datatypes;
mod emit;
mod expressions;
mod govern;
mod instances;
mod layout;
mod lowering;
mod measure;
mod names;
mod operations;
mod operators;
mod peano;
mod problem;
mod reader;
mod recursion;
mod scope;
mod shells;
mod sorts;
mod statements;
mod survey;
mod terms;
mod tidy;
mod types;
mod work;

use crate::logic::Term;
use crate::syntax::{Diagnostic, Sexp, Source};
use crate::world::World;

/// The events for a problem, with spans in `source`. Each goal is a `prove-lemma`. They are to be
/// replayed from `ground_zero`, whose names they avoid.
pub fn translate(source: &Source, ground_zero: &World) -> Result<Vec<Sexp>, Diagnostic> {
    let problem = commands::check(source.text())?;
    let mut lowering = lowering::Lowering::new(&problem, ground_zero);
    let (axioms, goals) = lowering.statements()?;
    let lowering::Lowering { instances, layouts, names, mut work, .. } = lowering;
    let roots: Vec<Term> = goals.iter().chain(&axioms).map(|claim| claim.formula).collect();
    let guarded = &layouts.guarded_accessors;
    let instances = recursion::in_order(instances.into_values(), &roots, guarded, &mut work)?;

    let mut emitter = emit::Emitter::new(names);
    layouts.shells.iter().for_each(|shell| emitter.shell(shell));
    instances.into_iter().for_each(|instance| emitter.instance(instance));
    axioms.iter().for_each(|axiom| emitter.axiom("assertion", axiom));
    goals.iter().for_each(|goal| emitter.goal(goal));
    Ok(emitter.events)
}
