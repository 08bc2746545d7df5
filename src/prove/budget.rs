//! Limits on a search. Steps are counted, so results do not depend on the machine or its load.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use indexmap::IndexMap;

use crate::logic::{Name, Term, TooManyCases};

/// Why a search ended without a proof.
#[derive(Clone, PartialEq, Eq, Debug, serde::Serialize, serde::Deserialize)]
pub enum Stop {
    /// Nothing more applies to the goals.
    Stuck,
    /// A goal simplified to `f`.
    ReducedToFalse,
    /// An induction led back to a goal that it was meant to prove.
    CircularInduction,
    /// The hints forbid the induction that is needed.
    InductionForbidden,
    OutOfSteps,
    TooManyCases,
    TermTooLarge,
    /// Evaluating a call of this function ran into a limit on time, memory or the size of numbers.
    EvaluationTooLarge(Name),
    /// These rules keep undoing or feeding one another.
    Loop(Vec<Name>),
    /// The named meta rule returned something that is not an acceptable term.
    BadMetaResult(Name),
    TimedOut,
    Interrupted,
    /// The prover itself failed, with this message.
    Crashed(String),
}

impl Stop {
    /// A loop through the names that keep coming back among those that were used last.
    pub fn looping(latest_first: impl Iterator<Item = Name>) -> Stop {
        let mut counts = IndexMap::<Name, usize>::new();
        latest_first.take(400).for_each(|name| *counts.entry(name).or_default() += 1);
        counts.retain(|_, count| *count >= 4);
        Stop::Loop(counts.into_keys().rev().collect())
    }

    /// Whether another run could end otherwise, so that the result must not be remembered.
    pub fn is_accidental(&self) -> bool {
        matches!(self, Stop::TimedOut | Stop::Interrupted | Stop::Crashed(_))
    }
}

impl From<TooManyCases> for Stop {
    fn from(_: TooManyCases) -> Stop {
        Stop::TooManyCases
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Stuck => write!(f, "the search got stuck"),
            Stop::ReducedToFalse => write!(f, "a goal simplified to false"),
            Stop::CircularInduction => write!(f, "induction led back to an earlier goal"),
            Stop::InductionForbidden => write!(f, "a goal needs induction, which the hints forbid"),
            Stop::OutOfSteps => write!(f, "the search used up its budget of steps"),
            Stop::TooManyCases => write!(f, "a case split produced too many cases"),
            Stop::TermTooLarge => write!(f, "a term or a number grew too large"),
            Stop::EvaluationTooLarge(name) => {
                write!(f, "evaluating a call of {name} needs too many steps or too large a value")
            }
            Stop::Loop(rules) => {
                let names: Vec<String> = rules.iter().map(Name::to_string).collect();
                write!(f, "rewriting loops through {}", names.join(", "))
            }
            Stop::BadMetaResult(rule) => write!(f, "the meta rule {rule} returned an illegal term"),
            Stop::TimedOut => write!(f, "the time limit was reached"),
            Stop::Interrupted => write!(f, "the proof was interrupted"),
            Stop::Crashed(message) => write!(f, "internal error in the prover: {message}"),
        }
    }
}

/// A switch by which another thread stops running proofs.
#[derive(Clone, Default, Debug)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Steps between two looks at the clock. They are few, since one step may walk a huge term.
const POLL_INTERVAL: u64 = 256;

/// A step is about as much work as rewriting one call.
#[derive(Clone)]
pub struct Budget {
    spent: u64,
    limit: u64,
    next_poll: u64,
    deadline: Option<Instant>,
    interrupt: Interrupt,
}

impl Budget {
    pub fn new(steps: u64, deadline: Option<Instant>, interrupt: Interrupt) -> Budget {
        Budget { spent: 0, limit: steps, next_poll: 0, deadline, interrupt }
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent >= self.next_poll { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Stop> {
        if self.interrupt.is_raised() {
            Err(Stop::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimedOut)
        } else if self.spent > self.limit {
            Err(Stop::OutOfSteps)
        } else {
            self.next_poll =
                self.spent.saturating_add(POLL_INTERVAL).min(self.limit.saturating_add(1));
            Ok(())
        }
    }

    /// A test of whether the clock or the user has stopped the search, for work that is not
    /// counted as it goes.
    pub fn is_cancelled(&self) -> impl Fn() -> bool + 'static {
        let (interrupt, deadline) = (self.interrupt.clone(), self.deadline);
        move || interrupt.is_raised() || deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn remaining(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// Runs `work` with at most `steps` of this budget.
    pub fn limited<R>(&mut self, steps: u64, work: impl FnOnce(&mut Budget) -> R) -> R {
        let whole = self.narrow(steps);
        let result = work(self);
        self.widen(whole);
        result
    }

    /// Allows at most `steps` more, until the returned limit is given to [`Budget::widen`].
    pub fn narrow(&mut self, steps: u64) -> u64 {
        let whole = self.limit;
        self.limit = whole.min(self.spent.saturating_add(steps));
        self.next_poll = self.next_poll.min(self.limit);
        whole
    }

    pub fn widen(&mut self, whole: u64) {
        self.limit = whole;
    }
}

/// The steps for comparing each literal of a clause with every other. A clause of the usual length
/// costs none, since that is little beside simplifying it.
pub fn pairwise_steps(literals: usize) -> u64 {
    const USUAL_LENGTH: usize = 256;
    (literals.saturating_sub(USUAL_LENGTH) as u64).pow(2)
}

/// Whether a goal can only be simplified. Induction and generalisation would go through it again
/// for each of its levels.
pub fn is_too_deep(clause: &[Term]) -> bool {
    const DEPTH_LIMIT: u64 = 5_000;
    clause.iter().any(|literal| literal.is_deeper_than(DEPTH_LIMIT))
}
