//! The e-graph of one case, with the queue of nodes that await a visit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use egg::{EGraph, Id};

use super::analysis::{Class, Knowledge, News};
use super::language::{Children, Node, Op, Value};
use super::ledger::{Extent, Ledger, Reason, Start};
use super::marks::{Generation, Mark, State};
use super::succession::Bookmarks;
use crate::logic::{Term, TypeSet};
use crate::world::View;

/// Within this many steps of age the queue works depth first, as a rewriter would.
const AGE_BAND: u16 = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    level: u8,
    band: u16,
    /// The nodes that the latest visit made go first, children before parents.
    visit: Reverse<u32>,
    id: Id,
}

#[derive(Clone)]
pub struct Graph<'v> {
    pub egraph: EGraph<Node, Knowledge<'v>>,
    queue: BinaryHeap<Reverse<Turn>>,
    visits: u32,
    /// Counts the unions and narrowings.
    pub changes: u32,
    needs_rebuild: bool,
    pub bookmarks: Bookmarks,
}

/// A copy of a graph to come back to.
pub struct Fork<'v>(Graph<'v>, Extent);

impl<'v> Graph<'v> {
    pub fn new(view: &'v View, ledger: Ledger) -> Self {
        Graph {
            egraph: EGraph::new(Knowledge::new(view, ledger)),
            queue: BinaryHeap::new(),
            visits: 0,
            changes: 0,
            needs_rebuild: false,
            bookmarks: Bookmarks::default(),
        }
    }

    pub fn fork(&mut self) -> Fork<'v> {
        let ledger = std::mem::take(self.ledger());
        let fork = Fork(self.clone(), ledger.extent());
        *self.ledger() = ledger;
        fork
    }

    pub fn return_to(&mut self, Fork(mut graph, extent): Fork<'v>) {
        std::mem::swap(graph.ledger(), self.ledger());
        graph.ledger().rewind(extent);
        *self = graph;
    }

    pub fn ledger(&mut self) -> &mut Ledger {
        &mut self.egraph.analysis.ledger
    }

    pub fn start(&self) -> Start {
        self.egraph.analysis.ledger.start()
    }

    pub fn news(&mut self) -> &mut News {
        self.egraph.analysis.news.get_mut()
    }

    pub fn conflict(&self) -> Option<Reason> {
        self.egraph.analysis.conflict
    }

    /// Records that what was cited since `start` is contradictory.
    pub fn refute(&mut self, start: Start) {
        let reason = self.ledger().conclude(start);
        self.egraph.analysis.refute(reason);
    }

    pub fn size(&self) -> usize {
        self.egraph.nodes().len()
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.size()).map(Id::from)
    }

    /// The node with the children that it was made with.
    pub fn node(&self, id: Id) -> &Node {
        self.egraph.id_to_node(id)
    }

    pub fn mark(&self, id: Id) -> &Mark {
        &self.egraph.analysis.marks[usize::from(id)]
    }

    pub fn mark_mut(&mut self, id: Id) -> &mut Mark {
        &mut self.egraph.analysis.marks[usize::from(id)]
    }

    pub fn class(&self, id: Id) -> &Class {
        &self.egraph[id].data
    }

    pub fn find(&self, id: Id) -> Id {
        self.egraph.find(id)
    }

    pub fn constant(&self, value: impl Into<Value>) -> Option<Term> {
        match value.into() {
            Value::Node(id) => self.class(id).constant.map(|constant| constant.0),
            Value::Const(term) => Some(term),
        }
    }

    pub fn types(&self, value: impl Into<Value>) -> TypeSet {
        match value.into() {
            Value::Node(id) => self.class(id).types,
            Value::Const(term) => term.constant_type().map_or(TypeSet::ANY, |shell| shell.set()),
        }
    }

    pub fn truth(&self, value: impl Into<Value>) -> Option<bool> {
        self.types(value).truth()
    }

    pub fn same(&self, a: Value, b: Value) -> bool {
        match (a, b) {
            (Value::Node(a), Value::Node(b)) => self.find(a) == self.find(b),
            _ => self.constant(a) == self.constant(b),
        }
    }

    pub fn cite_types(&mut self, value: impl Into<Value>) {
        if let Value::Node(id) = value.into() {
            let (witness, reason) = self.class(id).witness;
            self.ledger().cite_same(id, witness);
            self.ledger().cite(reason);
        }
    }

    pub fn cite_constant(&mut self, value: impl Into<Value>) {
        if let Value::Node(id) = value.into()
            && let Some((_, node)) = self.class(id).constant
        {
            self.ledger().cite_same(id, node);
        }
    }

    pub fn cite_same(&mut self, a: Value, b: Value) {
        if let (Value::Node(a), Value::Node(b)) = (a, b) {
            self.ledger().cite_same(a, b);
        } else {
            self.cite_constant(a);
            self.cite_constant(b);
        }
    }

    /// A node that is congruent to the one described, with the equalities that make it so cited.
    pub fn lookup(&mut self, op: Op, children: &[Id]) -> Option<Id> {
        let class =
            self.egraph.lookup(Node { op, children: children.into(), id: Id::default() })?;
        let congruent = |node: &&Node| {
            node.op == op
                && node.children.iter().zip(children).all(|(&a, &b)| self.find(a) == self.find(b))
        };
        let id = self.egraph[class].iter().find(congruent)?.id;
        Some(self.cite_congruence(id, children))
    }

    fn cite_congruence(&mut self, id: Id, children: &[Id]) -> Id {
        let id = self.survivor(id);
        for (i, &child) in children.iter().enumerate() {
            let original = self.node(id).children[i];
            self.ledger().cite_same(child, original);
        }
        id
    }

    /// The node of a value, if it has one.
    pub fn existing(&mut self, value: Value) -> Option<Id> {
        match value {
            Value::Node(id) => Some(id),
            Value::Const(term) => {
                let node = Node { op: Op::Const(term), children: Children::new(), id: 0.into() };
                self.class(self.egraph.lookup(node)?).constant.map(|constant| constant.1)
            }
        }
    }

    pub fn materialize(&mut self, value: Value) -> Id {
        match value {
            Value::Node(id) => id,
            Value::Const(term) => self.add(Op::Const(term), &[], Generation::default()),
        }
    }

    /// As `lookup`, but adding the node if there is none.
    pub fn add(&mut self, op: Op, children: &[Id], generation: Generation) -> Id {
        let fresh = Id::from(self.size());
        let id = self.egraph.add_uncanonical(Node { op, children: children.into(), id: fresh });
        if id != fresh {
            let id = self.cite_congruence(id, children);
            self.promote(id, generation.level);
            return id;
        }
        let size = children.iter().fold(1_u32, |sum, &c| sum.saturating_add(self.mark(c).size));
        self.egraph.analysis.marks.push(Mark::new(generation, size));
        if matches!(op, Op::Call(_) | Op::If(_)) {
            self.news().informed.push(id);
            self.enqueue(id, self.visits);
        }
        for &child in children {
            self.promote(child, generation.level);
        }
        id
    }

    /// Brings a node that was only guessed at, and all that it stands on, down to `level`.
    pub fn promote(&mut self, id: Id, level: u8) {
        if self.mark(id).generation.level <= level {
            return;
        }
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            let mark = self.mark_mut(id);
            if mark.generation.level > level {
                mark.generation.level = level;
                if let State::Replaced(next) | State::Twin(next) = mark.state {
                    pending.push(next);
                }
                pending.extend(self.mark(id).equivalent.map(|step| step.0));
                pending.extend(&self.node(id).children);
                self.enqueue(id, self.visits);
            }
        }
    }

    pub fn union(&mut self, a: Id, b: Id, reason: Reason) {
        self.egraph.analysis.cause = reason;
        if self.egraph.union(a, b) {
            self.changes += 1;
            self.needs_rebuild = true;
        }
    }

    /// Records that a value has one of `types`.
    pub fn restrict(&mut self, value: impl Into<Value>, types: TypeSet, reason: Reason) {
        let value = value.into();
        if self.types(value).within(types) {
            return;
        }
        let id = self.materialize(value);
        let mut class = *self.class(id);
        self.egraph.analysis.narrow(&mut class, types, (id, reason));
        self.egraph[id].data = class;
        self.changes += 1;
        self.stir(id);
        let news = &mut *self.egraph.analysis.news.borrow_mut();
        news.informed.extend(self.egraph[id].iter().map(|node| node.id));
        news.changed.push(id);
    }

    pub fn assume(&mut self, value: impl Into<Value>, truth: bool, reason: Reason) {
        self.restrict(value, if truth { TypeSet::NOT_FALSE } else { TypeSet::FALSE }, reason);
    }

    /// Has the parents of a class looked at again.
    pub fn stir(&mut self, id: Id) {
        self.egraph.analysis.news.borrow_mut().stirred.extend(self.egraph[id].parents());
    }

    /// Tells the parents of crowded classes of their new forms, and says whether there were any.
    pub fn stir_crowds(&mut self) -> bool {
        let mut classes = std::mem::take(&mut self.news().crowded);
        classes.iter_mut().for_each(|id| *id = self.find(*id));
        classes.sort_unstable();
        classes.dedup();
        for class in classes.iter().map(|&id| &self.egraph[id]) {
            let parents = class.parents().filter(|&id| class.data.shows_forms_to(self.node(id)));
            self.egraph.analysis.news.borrow_mut().stirred.extend(parents);
        }
        !classes.is_empty()
    }

    /// Restores congruence, and says whether that was needed.
    pub fn rebuild(&mut self) -> bool {
        let needed = std::mem::take(&mut self.needs_rebuild);
        if needed {
            self.changes += self.egraph.rebuild() as u32;
        }
        needed
    }

    pub fn wake(&mut self, id: Id) {
        let id = self.survivor(id);
        if !self.mark(id).queued {
            self.enqueue(id, 0);
        }
    }

    fn enqueue(&mut self, id: Id, visit: u32) {
        let mark = self.mark_mut(id);
        mark.queued = true;
        let Generation { level, age, .. } = mark.generation;
        self.queue.push(Reverse(Turn { level, band: age / AGE_BAND, visit: Reverse(visit), id }));
    }

    /// The level of the next node to visit.
    pub fn next_level(&self) -> Option<u8> {
        self.queue.peek().map(|turn| turn.0.level)
    }

    /// Takes the next turn, which is void if the node has had one since it was queued.
    pub fn take_turn(&mut self) -> Option<Id> {
        let id = self.queue.pop()?.0.id;
        self.visits += 1;
        let mark = self.mark_mut(id);
        (std::mem::take(&mut mark.queued) && !mark.is_twin()).then_some(id)
    }
}
