//! The goal as it now stands: the nodes that the directed steps have made of the assumptions.

use egg::Id;

use super::graph::Graph;
use super::ledger::Reason;
use super::marks::State;
use super::reliance::Reliance;
use crate::logic::{Equivalence, deep};

/// A node whose truth is assumed.
#[derive(Clone, Copy)]
pub struct Assumption {
    pub node: Id,
    pub truth: bool,
    pub reason: Reason,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sighting {
    /// A part of the goal.
    Term(Id),
    /// What has become of an assumption.
    Literal(Id),
}

impl Sighting {
    pub fn id(self) -> Id {
        let (Sighting::Term(id) | Sighting::Literal(id)) = self;
        id
    }
}

struct Walk<'g, 'v> {
    graph: &'g Graph<'v>,
    reliance: Option<Reliance<'g, 'v>>,
    seen: Vec<bool>,
    passed: Vec<bool>,
    found: Vec<Sighting>,
}

/// The live nodes under each assumption in turn, children before parents. With `reliance`, no
/// step is followed that relies on the assumption within which it stands.
pub fn live_nodes<'g, 'v>(
    graph: &'g Graph<'v>,
    assumed: impl Iterator<Item = Assumption>,
    reliance: Option<Reliance<'g, 'v>>,
) -> Vec<Sighting> {
    let unseen = vec![false; graph.size()];
    let mut walk =
        Walk { graph, reliance, seen: unseen.clone(), passed: unseen, found: Vec::new() };
    assumed.for_each(|assumption| walk.literal(assumption.node, assumption.reason));
    walk.found
}

impl Walk<'_, '_> {
    fn literal(&mut self, id: Id, within: Reason) {
        let id = self.follow(id, Equivalence::Iff, within);
        self.parts(id, within);
        self.found.push(Sighting::Literal(id));
    }

    /// Follows the directed steps. A test that was decided by the value of its `if` is assumed.
    fn follow(&mut self, mut id: Id, preserve: Equivalence, within: Reason) -> Id {
        let mut left = Vec::new();
        loop {
            let survivor = self.graph.survivor(id);
            let mark = self.graph.mark(survivor);
            if let Some(reason) = mark.forced
                && !std::mem::replace(&mut self.passed[usize::from(survivor)], true)
            {
                deep(|| self.literal(self.graph.node(id).children[0], reason));
            }
            let (next, step) = match (mark.equivalent, mark.state) {
                (Some(step), _) if preserve == Equivalence::Iff && !left.contains(&survivor) => {
                    left.push(survivor);
                    step
                }
                (_, State::Replaced(next)) => (next, mark.replaced_for),
                _ => return id,
            };
            if self.reliance.as_mut().is_some_and(|reliance| !reliance.allows(step, next, within)) {
                return id;
            }
            id = next;
        }
    }

    fn parts(&mut self, id: Id, within: Reason) {
        if std::mem::replace(&mut self.seen[usize::from(id)], true) {
            return;
        }
        for &child in &self.graph.node(id).children {
            let child = self.follow(child, Equivalence::Equal, within);
            deep(|| self.parts(child, within));
        }
        self.found.push(Sighting::Term(id));
    }
}
