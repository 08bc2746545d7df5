//! The rules of one function, indexed so that a call meets only those that could match it.

use std::sync::Arc;

use imbl::Vector;

use super::{Map, Rule};
use crate::logic::{Func, Term};

/// An argument position, and the function or constructor that a pattern has there.
type Key = (usize, Func);

#[derive(Clone, Default)]
pub struct RuleIndex {
    all: Vector<Arc<Rule>>,
    /// Positions in `all`, by the key of the pattern's first argument that is not a variable.
    by_key: Map<Option<Key>, Vector<usize>>,
}

/// The sides of an equation may match crossed, so they count as one position.
fn keys(call: Term) -> impl Iterator<Item = Key> {
    let is_symmetric = call.is_call_of(Func::EQUAL);
    let args = call.args().iter().enumerate();
    args.filter_map(move |(i, arg)| Some((if is_symmetric { 0 } else { i }, arg.head()?)))
}

impl RuleIndex {
    pub fn push_back(&mut self, rule: Arc<Rule>) {
        let key = rule.pattern().and_then(|pattern| keys(pattern).next());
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

    /// Newest first, the rules whose patterns agree with the heads of the call's arguments.
    pub(super) fn candidates(&self, call: Term) -> impl Iterator<Item = &Arc<Rule>> {
        let offered: Vec<Key> = keys(call).collect();
        let lists =
            offered.iter().copied().map(Some).chain([None]).filter_map(|key| self.by_key.get(&key));
        let mut positions: Vec<usize> = lists.flatten().copied().collect();
        positions.sort_unstable();
        positions.dedup();
        positions.into_iter().rev().map(|position| &self.all[position]).filter(move |rule| {
            rule.pattern().is_none_or(|pattern| keys(pattern).all(|key| offered.contains(&key)))
        })
    }
}
