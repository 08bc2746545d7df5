//! The rules of one function, indexed so that a call meets only those that could match it.

use std::sync::Arc;

use imbl::Vector;
use smallvec::SmallVec;

use super::{Map, Rule};
use crate::logic::{Func, Term};

/// What stands in an argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Clue {
    /// A call of this function, or a constant that this constructor builds.
    Head(Func),
    Constant(Term),
}

/// An argument's position, and its clue.
pub(super) type Key = (usize, Clue);
pub(super) type Keys = SmallVec<[Key; 4]>;

#[derive(Clone, Default)]
pub struct RuleIndex {
    all: Vector<Arc<Rule>>,
    /// Positions in `all`, by the key of the pattern's first argument that is not a variable.
    by_key: Map<Option<Key>, Vector<usize>>,
}

/// The sides of an equation may match crossed, so they count as one position.
fn arguments(call: Term) -> impl Iterator<Item = (usize, Term)> {
    let is_symmetric = call.is_call_of(Func::EQUAL);
    call.args().iter().enumerate().map(move |(i, &arg)| (if is_symmetric { 0 } else { i }, arg))
}

fn head((position, arg): (usize, Term)) -> Option<Key> {
    Some((position, Clue::Head(arg.head()?)))
}

fn constant((position, arg): (usize, Term)) -> Option<Key> {
    arg.is_const().then_some((position, Clue::Constant(arg)))
}

impl RuleIndex {
    pub fn push_back(&mut self, rule: Arc<Rule>) {
        let mut args = rule.pattern().into_iter().flat_map(arguments);
        let key = args.find_map(|arg| constant(arg).or_else(|| head(arg)));
        self.by_key.entry(key).or_default().push_back(self.all.len());
        self.all.push_back(rule);
    }

    /// Oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Arc<Rule>> {
        self.all.iter()
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    /// All of a call that decides its candidates.
    pub(super) fn keys(&self, call: Term) -> Keys {
        let is_known = |key: &Key| self.by_key.contains_key(&Some(*key));
        let constants = arguments(call).filter_map(constant).filter(is_known);
        arguments(call).filter_map(head).chain(constants).collect()
    }

    /// Newest first, the rules whose patterns agree with the keys of a call.
    pub(super) fn candidates(&self, offered: &[Key]) -> impl Iterator<Item = &Arc<Rule>> {
        let lists =
            offered.iter().copied().map(Some).chain([None]).filter_map(|key| self.by_key.get(&key));
        let mut positions: Vec<usize> = lists.flatten().copied().collect();
        positions.sort_unstable();
        positions.dedup();
        positions.into_iter().rev().map(|position| &self.all[position]).filter(move |rule| {
            let args = rule.pattern().into_iter().flat_map(arguments);
            args.filter_map(head).all(|key| offered.contains(&key))
        })
    }
}
