//! Which assumptions a step relies on.
//!
//! An assumption's own consequences can decide it: `(lessp 0 x)` makes `x` positive, and then
//! opens to `t`. A stuck goal that took such a step would lose the assumption, and might be false.

use egg::Id;
use rustc_hash::FxHashMap;

use super::evidence::Forest;
use super::graph::Graph;
use super::ledger::{Link, Premise, Reason, Source};
use crate::logic::deep;

/// A set of assumptions. Beyond 128 of them some share a bit, which errs towards keeping them.
type Assumptions = u128;

pub struct Reliance<'g, 'v> {
    graph: &'g Graph<'v>,
    forest: Forest,
    assumptions: u32,
    of_reasons: FxHashMap<Reason, Assumptions>,
    of_links: FxHashMap<usize, Assumptions>,
    /// Each assumption that was simplified away, and what that relied on.
    dropped: Vec<(Assumptions, Assumptions)>,
}

impl<'g, 'v> Reliance<'g, 'v> {
    pub fn new(graph: &'g Graph<'v>) -> Self {
        Reliance {
            graph,
            forest: Forest::new(graph.size(), &graph.egraph.analysis.ledger.links),
            assumptions: 0,
            of_reasons: FxHashMap::default(),
            of_links: FxHashMap::default(),
            dropped: Vec::new(),
        }
    }

    /// Whether `step` may be taken within the assumption that has the reason `assumption`.
    pub fn allows(&mut self, step: Reason, result: Id, assumption: Reason) -> bool {
        let (own, direct) = (self.reason(assumption), self.reason(step));
        let through = |all, &(dropped, instead): &(Assumptions, Assumptions)| {
            if all & dropped == 0 { all } else { all | instead }
        };
        let relied_on = self.dropped.iter().fold(direct, through);
        if relied_on & own != 0 {
            return false;
        }
        if self.graph.node(result).children.is_empty() && self.graph.class(result).is_truth_value()
        {
            self.dropped.push((own, relied_on));
        }
        true
    }

    fn reason(&mut self, reason: Reason) -> Assumptions {
        let ledger = &self.graph.egraph.analysis.ledger;
        let Some(entry) = ledger.entry(reason) else { return 0 };
        if let Some(&known) = self.of_reasons.get(&reason) {
            return known;
        }
        let assumptions =
            if matches!(entry.source, Source::Given | Source::Case(_) | Source::Forced) {
                self.assumptions += 1;
                1 << (self.assumptions % Assumptions::BITS)
            } else {
                let premise = |all, premise: &Premise| match *premise {
                    Premise::Because(reason) => all | self.reason(reason),
                    Premise::Same(a, b) => all | self.same(a, b),
                };
                deep(|| ledger.premises(entry).iter().fold(0, premise))
            };
        self.of_reasons.insert(reason, assumptions);
        assumptions
    }

    fn same(&mut self, a: Id, b: Id) -> Assumptions {
        let path: smallvec::SmallVec<[usize; 8]> = self.forest.path(a, b).collect();
        path.into_iter().fold(0, |all, position| all | self.link(position))
    }

    fn link(&mut self, position: usize) -> Assumptions {
        if let Some(&known) = self.of_links.get(&position) {
            return known;
        }
        let graph = self.graph;
        let Link(a, b, reason) = graph.egraph.analysis.ledger.links[position];
        let assumptions = if reason == Reason::CONGRUENCE {
            let children = graph.node(a).children.iter().zip(&graph.node(b).children);
            deep(|| children.fold(0, |all, (&a, &b)| all | self.same(a, b)))
        } else {
            self.reason(reason)
        };
        self.of_links.insert(position, assumptions);
        assumptions
    }
}
