//! Answering one obligation, from the cache or by a search.

use std::time::{Duration, Instant};

use super::Settings;
use super::cache::Cache;
use crate::logic::{Name, Term};
use crate::prove::{
    self, Detail, Engine, Failure, Lemma, Obligation, Options, Outcome, RuleStats, Step,
};
use crate::world::Consulted;

/// How many stuck goals are kept of a failure.
const KEPT_GOALS: usize = 12;

/// What is kept of a proof. Unlike the prover's own evidence, it may have come from the cache.
#[derive(Clone)]
pub struct Proof {
    pub engine: Engine,
    /// The definitions and lemmas used, in order of first use.
    pub uses: Vec<Name>,
    /// The calls whose recursion was followed in an induction, outermost first.
    pub inductions: Vec<Term>,
    /// Lemmas that the prover found and proved for this proof alone.
    pub discovered: Vec<Lemma>,
}

#[derive(Clone)]
pub(super) enum Finding {
    Proved(Proof),
    Refuted { values: Vec<(Term, Term)>, advice: Vec<String> },
    GaveUp(Failure),
}

/// Where the answers to an event's obligations came from.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Search {
    NotNeeded,
    /// All from the cache. The searches had taken this long.
    Cached(Duration),
    Ran,
}

impl Search {
    pub(super) fn and(self, other: Search) -> Search {
        match (self, other) {
            (Search::NotNeeded, only) | (only, Search::NotNeeded) => only,
            (Search::Cached(first), Search::Cached(second)) => {
                Search::Cached(first.saturating_add(second))
            }
            _ => Search::Ran,
        }
    }
}

pub struct RecordedProof {
    pub obligation: Obligation,
    pub options: Options,
    /// `None` if the attempt failed.
    pub proof: Option<Proof>,
    pub steps: Vec<Step>,
}

pub(super) struct Answer {
    pub finding: Finding,
    pub consulted: Vec<Consulted>,
    pub steps: Vec<Step>,
    pub rule_stats: Vec<(Name, RuleStats)>,
    pub search: Search,
    pub time: Duration,
}

impl Answer {
    pub fn proof(&self) -> Option<&Proof> {
        match &self.finding {
            Finding::Proved(proof) => Some(proof),
            _ => None,
        }
    }
}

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

impl From<Outcome> for Finding {
    fn from(outcome: Outcome) -> Finding {
        match outcome {
            Outcome::Proved(proved) => Finding::Proved(Proof {
                engine: proved.engine,
                uses: proved.uses,
                inductions: proved.inductions,
                discovered: proved.discovered,
            }),
            Outcome::Refuted(found) => {
                let expected: Vec<_> = found.expectations.iter().map(ToString::to_string).collect();
                let advice = (!expected.is_empty()).then(|| {
                    format!(
                        "only ill-typed values were found to refute it: assume {}",
                        expected.join(" and ")
                    )
                });
                Finding::Refuted { values: found.bindings, advice: advice.into_iter().collect() }
            }
            Outcome::GaveUp(mut failure) => {
                failure.stuck.truncate(KEPT_GOALS);
                Finding::GaveUp(failure)
            }
        }
    }
}
