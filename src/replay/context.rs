//! Answering one obligation, from the cache or by a search.

use std::time::Instant;

use super::Settings;
use super::answer::{Answer, Finding, Search};
use super::cache::Cache;
use crate::prove::{self, Detail, Obligation, Options};

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub settings: &'a Settings,
    pub cache: Option<&'a Cache>,
}

impl Context<'_> {
    pub fn answer(self, obligation: &Obligation, options: &Options) -> Answer {
        let start = Instant::now();
        let slot = self.cache.map(|cache| cache.slot(obligation, options.engines));
        let known = slot.as_ref().and_then(|slot| slot.get());
        let is_new = known.is_none();
        if let Some(entry) = known.filter(|_| options.detail == Detail::Names && !options.profile) {
            return Answer {
                finding: entry.finding,
                consulted: entry.consulted,
                steps: Vec::new(),
                rule_stats: Vec::new(),
                search: Search::Cached(entry.time),
                time: start.elapsed(),
            };
        }
        let attempt = prove::prove(obligation, options);
        let answer = Answer {
            finding: attempt.outcome.into(),
            consulted: attempt.consulted,
            steps: attempt.steps,
            rule_stats: attempt.rule_stats,
            search: Search::Ran,
            time: start.elapsed(),
        };
        // A search that was told to stop may have cut a corner that it does not report.
        let disturbed = options.interrupt.is_raised()
            || options.timeout.is_some_and(|limit| answer.time >= limit)
            || matches!(&answer.finding, Finding::GaveUp(failure) if failure.reason.is_accidental());
        if let Some(slot) = slot.filter(|_| is_new && !disturbed) {
            slot.put(&answer);
        }
        answer
    }
}
