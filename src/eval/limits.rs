//! What makes every evaluation end, and the reasons for ending without a value.

use std::cell::Cell;

use crate::logic::{Func, Name};

/// Some tens of seconds of work.
pub const DEFAULT_STEP_LIMIT: u64 = 1 << 29;
/// The most bytes that the new pairs, objects and big numbers of one evaluation may hold.
const MEMORY_LIMIT: usize = 768 << 20;
/// The most calls, arguments and intermediate values that may be pending at once.
pub(super) const STACK_LIMIT: usize = 1 << 23;
/// How deep the interpreter may nest, since it recurses on the native stack.
const NESTING_LIMIT: u32 = 100_000;
/// The most bits in a number.
pub(super) const NUMBER_LIMIT: usize = 1 << 22;
/// Steps between two looks at memory and cancellation.
const POLL_INTERVAL: u64 = 1 << 14;

/// Why an evaluation ended without a value.
#[derive(Clone, Copy, PartialEq, Eq, Debug, thiserror::Error)]
pub enum GiveUp {
    #[error("{0} has no definition to run")]
    Undefined(Func),
    #[error("the variable {0} has no value")]
    Unbound(Name),
    #[error("the interpreter met a name that is not that of a defined function")]
    UnknownName,
    #[error("calls of functions that may not terminate nest deeper than the evaluation depth")]
    TooDeep,
    #[error("the evaluation takes too many steps")]
    OutOfSteps,
    #[error("the recursion is too deep for the limit of {STACK_LIMIT} pending calls and values")]
    OutOfStack,
    #[error("the values need more than {} MB", MEMORY_LIMIT >> 20)]
    OutOfMemory,
    #[error("a number has more than {NUMBER_LIMIT} bits")]
    NumberTooLarge,
    #[error("the evaluation was cancelled")]
    Cancelled,
}

thread_local! {
    /// The bytes held by this thread's values.
    static HELD: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn held() -> usize {
    HELD.get()
}

#[inline]
pub(super) fn hold(bytes: usize) {
    HELD.set(HELD.get() + bytes);
}

#[inline]
pub(super) fn release(bytes: usize) {
    HELD.set(HELD.get() - bytes);
}

pub(super) struct Meter {
    pub step_limit: u64,
    pub cancelled: Option<Box<dyn Fn() -> bool>>,
    steps: u64,
    last_step: u64,
    next_poll: u64,
    held_at_start: usize,
    /// Active calls of functions that are not total.
    depth: u64,
    depth_limit: u64,
    nesting: u32,
}

impl Meter {
    pub fn new(depth_limit: Option<u64>) -> Meter {
        Meter {
            step_limit: DEFAULT_STEP_LIMIT,
            cancelled: None,
            steps: 0,
            last_step: 0,
            next_poll: 0,
            held_at_start: 0,
            depth: 0,
            depth_limit: depth_limit.unwrap_or(u64::MAX),
            nesting: 0,
        }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Begins an evaluation, whatever became of the last one.
    pub fn start(&mut self) {
        self.last_step = self.steps.saturating_add(self.step_limit);
        self.next_poll = self.last_step.min(self.steps + POLL_INTERVAL);
        self.held_at_start = HELD.get();
        (self.depth, self.nesting) = (0, 0);
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), GiveUp> {
        self.steps += steps;
        if self.steps > self.next_poll { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), GiveUp> {
        self.next_poll = self.last_step.min(self.steps + POLL_INTERVAL);
        if self.steps > self.last_step {
            Err(GiveUp::OutOfSteps)
        } else if HELD.get().saturating_sub(self.held_at_start) > MEMORY_LIMIT {
            Err(GiveUp::OutOfMemory)
        } else if self.cancelled.as_ref().is_some_and(|cancelled| cancelled()) {
            Err(GiveUp::Cancelled)
        } else {
            Ok(())
        }
    }

    /// Filling the memory takes far longer than its steps suggest, and a search must not afford
    /// to do it again and again.
    pub fn charge_for(&mut self, reason: GiveUp) {
        if matches!(reason, GiveUp::OutOfStack | GiveUp::OutOfMemory) {
            self.steps += 16 * STACK_LIMIT as u64;
        }
    }

    pub fn enter_partial(&mut self) -> Result<(), GiveUp> {
        self.depth += 1;
        if self.depth >= self.depth_limit { Err(GiveUp::TooDeep) } else { Ok(()) }
    }

    pub fn leave_partial(&mut self) {
        self.depth -= 1;
    }

    pub fn enter_interpreter(&mut self) -> Result<(), GiveUp> {
        self.nesting += 1;
        if self.nesting > NESTING_LIMIT { Err(GiveUp::OutOfStack) } else { self.spend(1) }
    }

    pub fn leave_interpreter(&mut self) {
        self.nesting -= 1;
    }
}
