//! The goal as it now stands: the nodes that the directed steps have made of the assumptions.

use egg::Id;

use super::graph::Graph;
use super::marks::State;
use crate::logic::{Equivalence, deep};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sighting {
    /// A part of the goal.
    Term(Id),
    /// A node whose truth is assumed.
    Assumption(Id),
}

impl Sighting {
    pub fn id(self) -> Id {
        let (Sighting::Term(id) | Sighting::Assumption(id)) = self;
        id
    }
}

struct Walk<'g, 'v> {
    graph: &'g Graph<'v>,
    seen: Vec<bool>,
    passed: Vec<bool>,
    found: Vec<Sighting>,
}

/// The live nodes under each assumption in turn, children before parents.
pub fn live_nodes(graph: &Graph, assumed: impl Iterator<Item = Id>) -> Vec<Sighting> {
    let unseen = vec![false; graph.size()];
    let mut walk = Walk { graph, seen: unseen.clone(), passed: unseen, found: Vec::new() };
    assumed.for_each(|id| walk.assumption(id));
    walk.found
}

impl Walk<'_, '_> {
    fn assumption(&mut self, id: Id) {
        let id = self.follow(id, Equivalence::Iff);
        self.term(id);
        self.found.push(Sighting::Assumption(id));
    }

    /// Follows the directed steps. A test that was decided by the value of its `if` is assumed.
    fn follow(&mut self, mut id: Id, preserve: Equivalence) -> Id {
        let mut left = Vec::new();
        loop {
            let survivor = self.graph.survivor(id);
            let mark = self.graph.mark(survivor);
            if mark.forced && !std::mem::replace(&mut self.passed[usize::from(survivor)], true) {
                deep(|| self.assumption(self.graph.node(id).children[0]));
            }
            id = match (mark.equivalent, mark.state) {
                (Some(next), _) if preserve == Equivalence::Iff && !left.contains(&survivor) => {
                    left.push(survivor);
                    next
                }
                (_, State::Replaced(next)) => next,
                _ => return id,
            };
        }
    }

    fn term(&mut self, id: Id) {
        let id = self.follow(id, Equivalence::Equal);
        if !std::mem::replace(&mut self.seen[usize::from(id)], true) {
            deep(|| self.graph.node(id).children.iter().for_each(|&child| self.term(child)));
            self.found.push(Sighting::Term(id));
        }
    }
}
