//! Rewriting a repeated call once.
//!
//! A result depends on the assumptions, the openings, the ancestors and the inequalities in
//! force. Each change to those starts a new *situation*, and a result is reused only in the
//! situation that produced it, so reuse never changes a proof.

use rustc_hash::FxHashMap;

use super::{Mode, Rewriter, Rewritten};
use crate::logic::Term;
use crate::prove::Uses;

/// Rewriting that takes fewer steps is quicker to repeat than to remember.
const WORTH_KEEPING: u64 = 4;
const MOST_ENTRIES: usize = 1 << 16;

/// What was rewritten: a call whose arguments are finished, or a part of a term as written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Call(Term),
    Source(Term),
}

#[derive(Default)]
pub(super) struct Memo {
    results: FxHashMap<(Subject, Mode, u64), (Term, Uses)>,
    situation: u64,
    situations: u64,
    /// Whether the current situation has any result yet.
    has_results: bool,
    /// Counts the provisos and supports recorded. Work that leaves one is not remembered.
    pub side_effects: u64,
}

impl Rewriter<'_> {
    /// Runs `work`, which changes what rewriting depends on and changes it back.
    #[inline]
    pub(super) fn in_new_situation<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let memo = &mut self.memo;
        let outer = (memo.situation, memo.has_results);
        memo.situations += 1;
        (memo.situation, memo.has_results) = (memo.situations, false);
        let result = work(self);
        (self.memo.situation, self.memo.has_results) = outer;
        result
    }

    #[inline]
    pub(super) fn remembering(
        &mut self,
        subject: Subject,
        mode: Mode,
        work: impl FnOnce(&mut Self) -> Rewritten,
    ) -> Rewritten {
        let key = (subject, mode, self.memo.situation);
        if self.memo.has_results
            && let Some((result, uses)) = self.memo.results.get(&key)
        {
            self.trace.attach(uses);
            return Ok(*result);
        }
        let (mark, start, side_effects) =
            (self.trace.mark(), self.budget.spent(), self.memo.side_effects);
        let result = work(self)?;
        if self.budget.spent() - start >= WORTH_KEEPING && self.memo.side_effects == side_effects {
            let uses = self.trace.detach(mark);
            self.trace.attach(&uses);
            if self.memo.results.len() == MOST_ENTRIES {
                self.memo.results.clear();
            }
            self.memo.results.insert(key, (result, uses));
            self.memo.has_results = true;
        }
        Ok(result)
    }
}

impl Memo {
    /// Forgets the situations that are over, while they are few enough to stay in the CPU's cache.
    pub fn clear(&mut self) {
        if self.results.capacity() > 4096 {
            self.results = FxHashMap::default();
        }
        self.results.clear();
    }
}
