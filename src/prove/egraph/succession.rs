//! Which node of a class is its best form. Each directed step prefers its result to its start.

use std::cell::RefCell;

use egg::Id;
use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::language::{Op, Value};
use super::ledger::Reason;
use super::marks::{Rank, State};
use crate::logic::Func;

/// A chain of more steps than this is not followed from its start again.
const LONG_CHAIN: usize = 32;

/// How far each long chain has been followed, since a looping rule makes one longer at every step.
#[derive(Clone, Default)]
pub struct Bookmarks(RefCell<FxHashMap<Id, Id>>);

impl Graph<'_> {
    /// Merges a node with the result of a directed step, and prefers that result from now on.
    pub fn replace(&mut self, id: Id, result: Value, rank: Rank, reason: Reason) {
        let result = self.materialize(result);
        self.prefer(id, result, rank, reason);
        self.union(id, result, reason);
    }

    pub fn prefer(&mut self, id: Id, result: Id, rank: Rank, reason: Reason) {
        let id = self.survivor(id);
        if rank < self.mark(id).rank && !self.leads_to(result, id) {
            self.set_state(id, State::Replaced(result));
            let mark = self.mark_mut(id);
            (mark.rank, mark.replaced_for) = (rank, reason);
        }
    }

    fn set_state(&mut self, id: Id, state: State) {
        if std::mem::replace(&mut self.mark_mut(id).state, state) != State::Current {
            self.bookmarks.0.get_mut().clear();
        }
    }

    fn leads_to(&self, mut from: Id, to: Id) -> bool {
        while from != to {
            match self.mark(from).state {
                State::Current => return false,
                State::Replaced(next) | State::Twin(next) => from = next,
            }
        }
        true
    }

    /// The node that does the work of this one and of all its twins.
    pub fn survivor(&self, mut id: Id) -> Id {
        while let State::Twin(other) = self.mark(id).state {
            id = other;
        }
        id
    }

    /// Where the directed steps from a node end.
    pub fn latest(&self, mut id: Id) -> Id {
        for _ in 0..LONG_CHAIN {
            let Some(next) = self.successor(id) else { return id };
            id = next;
        }
        let mut bookmarks = self.bookmarks.0.borrow_mut();
        let reached = bookmarks.entry(id).or_insert(id);
        while let Some(next) = self.successor(*reached) {
            *reached = next;
        }
        *reached
    }

    fn successor(&self, id: Id) -> Option<Id> {
        match self.mark(self.survivor(id)).state {
            State::Replaced(next) => Some(next),
            State::Current | State::Twin(_) => None,
        }
    }

    /// The best form of a value, with the equality cited.
    pub fn current(&mut self, value: impl Into<Value>) -> Value {
        let value = value.into();
        let Value::Node(id) = value else { return value };
        let constant = self.class(id).constant;
        let node = constant.map_or_else(|| self.latest(id), |(_, node)| node);
        self.ledger().cite_same(id, node);
        constant.map_or(Value::Node(node), |(term, _)| Value::Const(term))
    }

    /// Lets one of two congruent nodes do the work of both.
    pub fn pair_off(&mut self, a: Id, b: Id) {
        let (a, b) = (self.survivor(a), self.survivor(b));
        // All true equations about one class are congruent, but each has its own two sides.
        if a == b || self.node(a).op == Op::Call(Func::EQUAL) {
            return;
        }
        let merit = |id| (self.mark(id).rank, self.mark(id).generation.level, id);
        let (mut kept, mut lost) = if merit(a) < merit(b) { (a, b) } else { (b, a) };
        if self.leads_to(kept, lost) {
            std::mem::swap(&mut kept, &mut lost);
        }
        let old = *self.mark(lost);
        self.set_state(lost, State::Twin(kept));
        let mark = self.mark_mut(kept);
        let asks_more = old.opening > mark.opening || old.measured & !mark.measured;
        mark.opening = mark.opening.max(old.opening);
        mark.measured |= old.measured;
        mark.implied &= old.implied;
        mark.forced = mark.forced.or(old.forced);
        mark.equivalent = mark.equivalent.or(old.equivalent);
        self.promote(kept, old.generation.level);
        if asks_more || old.queued {
            self.wake(kept);
        }
    }
}
