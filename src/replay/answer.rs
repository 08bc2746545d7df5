//! What is kept of the attempt on one obligation.

use std::time::Duration;

use crate::logic::{Name, Term};
use crate::prove::{Engine, Failure, Lemma, Obligation, Options, Outcome, RuleStats, Step};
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
