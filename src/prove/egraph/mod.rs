//! Simplification of a clause by equality saturation.
//!
//! Every literal is assumed false in an e-graph, and the consequences are drawn until there is a
//! contradiction. The graph only grows. A true term need not be `t`, so truth is kept in the type
//! set, as the absence of `f`, and a class joins `t` once it is boolean as well.

mod analysis;
mod arithmetic;
mod build;
mod captures;
mod cases;
mod catalog;
mod engine;
mod evidence;
mod explain;
mod extract;
mod graph;
mod instances;
mod language;
mod law;
mod ledger;
mod limits;
mod live;
mod load;
mod marks;
mod matcher;
mod problem;
mod reliance;
mod shells;
mod succession;
#[cfg(test)]
mod tests;
mod triggers;
mod unfold;
mod written;

pub use explain::{Chain, ClosedCase, Why};
pub use problem::{Effort, General, Problem, Simplified};

use super::{Budget, Hints, Stop, Trace};
use crate::world::View;
use cases::Verdict;
use catalog::Catalog;
use engine::Engine;

/// The e-graph engine for one view of a world. It keeps what it has compiled between problems.
pub struct Simplifier<'a> {
    catalog: Catalog<'a>,
    hints: &'a Hints,
}

impl<'a> Simplifier<'a> {
    pub fn new(view: &'a View, hints: &'a Hints) -> Simplifier<'a> {
        Simplifier { catalog: Catalog::new(view), hints }
    }

    /// Reduces a problem to the cases that saturation cannot close, which together imply it.
    pub fn simplify(
        &mut self,
        problem: &Problem,
        budget: &mut Budget,
        trace: &mut Trace,
    ) -> Result<Simplified, Stop> {
        self.catalog.evaluator.cancel_when(budget.is_cancelled());
        let mut engine = Engine::new(&mut self.catalog, self.hints, problem, budget, trace);
        let Verdict { evidence, stuck } = engine.solve(0)?;
        engine.charge()?;
        for (name, fact) in evidence.uses {
            trace.used(name, || fact.expect("the ledger keeps recipes when facts are asked for"));
        }
        evidence.tests.into_iter().for_each(|test| trace.case(|| test));
        evidence.closed.into_iter().for_each(|case| trace.explained(case));
        Ok(Simplified { stuck, instances: evidence.instances })
    }
}
