//! The Boyer-Moore simplifier: directed rewriting with type sets and linear arithmetic.
//!
//! Published Nqthm proofs were tuned to these heuristics, so every order in this folder, of
//! rules, hypotheses, literals and cases, is part of the behaviour.

mod equality;
mod equations;
mod hypotheses;
mod interpreter;
mod linear;
mod memo;
mod open;
mod preprocess;
mod quantifier;
mod rules;
mod simplify;
mod term;

pub use linear::linear_addends;
pub use simplify::{Marks, Simplified};

use rustc_hash::FxHashMap;

use self::linear::{Arithmetic, Support};
use self::memo::Memo;
use self::open::{Opening, Subterms};
use super::{Budget, Hints, Stop, Trace, TraceMark};
use crate::eval::Evaluator;
use crate::logic::{Context, Equivalence, Name, Term, TooManyCases, clause};
use crate::world::View;

/// Real proofs nest a few thousand rules and bodies; only a loop goes on.
const NESTING_LIMIT: u64 = 20_000;
/// A deep conjecture may need one more for each of its own calls, up to this many.
const MOST_OWN_NESTING: u64 = 200_000;

/// The state of the simplifier during one proof.
pub struct Rewriter<'a> {
    view: &'a View,
    hints: &'a Hints,
    pub budget: &'a mut Budget,
    pub trace: &'a mut Trace,
    evaluator: Evaluator<'a>,
    /// The outcome of each call of a defined function that was evaluated.
    values: FxHashMap<Term, Option<Term>>,
    /// A function whose evaluation ran into a limit, which explains a failure.
    pub overflowed: Option<Name>,
    memo: Memo,
    context: Context<'a>,
    arithmetic: Arithmetic<'a>,
    /// The calls whose bodies are being rewritten on trial, innermost last.
    openings: Vec<Opening>,
    /// The hypotheses being relieved, innermost last.
    ancestors: Vec<hypotheses::Subgoal>,
    marks: Marks,
    /// The clause that this round of the waterfall started with.
    root: Subterms,
    /// The clause that is being simplified, as it arrived.
    input: Subterms,
    /// The variables bound by the `for`s that are being simplified.
    bound_vars: Vec<Term>,
    /// What linear arithmetic had to assume. The clause must be split on these.
    provisos: Vec<Term>,
    /// The literals and branches that the rewriting so far rests on.
    supports: Vec<Support>,
    /// How many more rules and bodies may be rewritten inside those that are.
    nesting_left: u64,
    /// Why the proof must end, once `Abort::Stop` is on its way up.
    stop: Option<Stop>,
}

/// Why rewriting returned no term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Abort {
    /// The innermost opening is not worth finishing.
    Opening,
    Stop,
}

type Rewritten<T = Term> = Result<T, Abort>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Mode {
    /// The truth value that the caller hopes for.
    objective: Option<bool>,
    preserve: Equivalence,
    /// Whether the result goes straight into the body that is being opened.
    tail: bool,
}

impl Mode {
    const ARGUMENT: Mode = Mode { objective: None, preserve: Equivalence::Equal, tail: false };
    const TEST: Mode = Mode { objective: None, preserve: Equivalence::Iff, tail: false };

    fn iff(self) -> bool {
        self.preserve == Equivalence::Iff
    }
}

/// The records of the enclosing work, set aside during an attempt that may come to nothing.
struct Trial {
    trace: TraceMark,
    provisos: Vec<Term>,
    supports: usize,
    side_effects: u64,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        view: &'a View,
        hints: &'a Hints,
        budget: &'a mut Budget,
        trace: &'a mut Trace,
    ) -> Self {
        let mut evaluator = Evaluator::new(view);
        evaluator.cancel_when(budget.is_cancelled());
        Rewriter {
            view,
            hints,
            budget,
            trace,
            evaluator,
            values: FxHashMap::default(),
            overflowed: None,
            memo: Memo::default(),
            context: Context::new(view),
            arithmetic: Arithmetic::new(view),
            openings: Vec::new(),
            ancestors: Vec::new(),
            marks: Marks::default(),
            root: Subterms::default(),
            input: Subterms::default(),
            bound_vars: Vec::new(),
            provisos: Vec::new(),
            supports: Vec::new(),
            nesting_left: NESTING_LIMIT,
            stop: None,
        }
    }

    #[cold]
    fn halt(&mut self, reason: Stop) -> Abort {
        self.stop = Some(reason);
        Abort::Stop
    }

    fn take_stop(&mut self) -> Stop {
        self.stop.take().unwrap_or(Stop::Stuck)
    }

    #[inline]
    fn spend(&mut self, steps: u64) -> Rewritten<()> {
        self.budget.spend(steps + self.context.take_steps()).map_err(|reason| self.halt(reason))
    }

    fn normalize(&mut self, term: Term, preserve: Equivalence) -> Rewritten {
        self.context.normalize(term, preserve).map_err(|TooManyCases| self.halt(Stop::TooManyCases))
    }

    #[inline]
    fn begin_trial(&mut self) -> Trial {
        Trial {
            trace: self.trace.mark(),
            provisos: std::mem::take(&mut self.provisos),
            supports: self.supports.len(),
            side_effects: self.memo.side_effects,
        }
    }

    #[inline]
    fn keep_trial(&mut self, trial: Trial) {
        let inner = std::mem::replace(&mut self.provisos, trial.provisos);
        self.add_provisos(&inner);
    }

    #[inline]
    fn drop_trial(&mut self, trial: Trial) {
        self.trace.roll_back(trial.trace);
        self.provisos = trial.provisos;
        self.supports.truncate(trial.supports);
        self.memo.side_effects = trial.side_effects;
    }

    fn add_support(&mut self, support: Support) {
        self.memo.side_effects += 1;
        self.supports.push(support);
    }

    #[inline]
    fn add_provisos(&mut self, provisos: &[Term]) {
        self.memo.side_effects += provisos.len() as u64;
        provisos.iter().for_each(|&proviso| clause::adjoin(proviso, &mut self.provisos));
    }
}
