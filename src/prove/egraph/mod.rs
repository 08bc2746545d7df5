//! Simplification of a clause by equality saturation.

mod problem;

pub use problem::{Effort, General, Problem, Simplified, StuckCase};

use super::{Budget, Hints, Stop, Trace};
use crate::world::View;

/// The e-graph engine for one view of a world. It keeps what it has compiled between problems.
pub struct Simplifier<'a> {
    pub view: &'a View,
    pub hints: &'a Hints,
}

impl<'a> Simplifier<'a> {
    pub fn new(view: &'a View, hints: &'a Hints) -> Simplifier<'a> {
        Simplifier { view, hints }
    }

    /// Reduces a problem to the cases that saturation cannot close, which together imply it.
    pub fn simplify(
        &mut self,
        problem: &Problem,
        budget: &mut Budget,
        _trace: &mut Trace,
    ) -> Result<Simplified, Stop> {
        budget.spend(1)?;
        let case = StuckCase { clause: problem.clause.to_vec(), forms: Vec::new() };
        Ok(Simplified { stuck: vec![case], instances: Vec::new() })
    }
}
