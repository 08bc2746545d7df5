//! What the search remembers about each node. None of it bears on soundness.

use egg::Id;

use super::ledger::Reason;

/// How far a node is from the goal. Work on lower generations comes first.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct Generation {
    /// How many guesses lie behind the node: hypotheses to relieve, or steps that a rewriter
    /// would not take.
    pub level: u8,
    /// How many steps of any kind do.
    pub age: u16,
    /// How many of those matched a form that only an assumed equation gives.
    pub detours: u8,
}

impl Generation {
    /// For a node that only records a fact, and to which no rule is applied.
    pub const INERT: Generation = Generation { level: 100, age: 0, detours: 0 };

    pub fn next(self) -> Generation {
        Generation { age: self.age.saturating_add(1), ..self }
    }

    pub fn guess(self) -> Generation {
        Generation { level: self.level.saturating_add(1), ..self.next() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum State {
    Current,
    /// A directed step led to this node of the same class, which is the better form.
    Replaced(Id),

    /// Congruent to this node, which does the work of both.
    Twin(Id),
}

/// Which directed step replaced a node. A step of lower rank overrides one of higher rank.
pub type Rank = u16;
pub const BUILT_IN: Rank = 0;
pub const DEFINITION: Rank = Rank::MAX - 1;
pub const UNREPLACED: Rank = Rank::MAX;

/// Who asked for a call to be opened.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Opening {
    Heuristic,
    Induction,
    /// An `expand` hint, which opens even a disabled function.
    Hint,
}

#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub generation: Generation,
    pub state: State,
    /// The reason for the step that replaced it, if one did.
    pub replaced_for: Reason,
    pub rank: Rank,
    /// A better form where only truth matters.
    pub equivalent: Option<(Id, Reason)>,
    pub opening: Opening,
    /// The size of the node's term.
    pub size: u32,
    pub queued: bool,
    /// It takes part in arithmetic, so linear rules apply to it.
    pub measured: bool,
    /// A false equation of which the calls on its sides have been told.
    pub announced: bool,
    /// A comparison that arithmetic decided, and so learns nothing from.
    pub implied: bool,
    /// It has merged with another node by an identity of arithmetic.
    pub rearranged: bool,
    /// For an `if` whose test was decided by what is known of its value, the reason.
    pub forced: Option<Reason>,
}

impl Mark {
    pub fn new(generation: Generation, size: u32) -> Mark {
        Mark {
            generation,
            state: State::Current,
            replaced_for: Reason::EVIDENT,
            rearranged: false,
            rank: UNREPLACED,
            equivalent: None,
            opening: Opening::Heuristic,
            size,
            queued: false,
            measured: false,
            announced: false,
            implied: false,
            forced: None,
        }
    }

    pub fn is_replaced(&self) -> bool {
        matches!(self.state, State::Replaced(_))
    }

    pub fn is_twin(&self) -> bool {
        matches!(self.state, State::Twin(_))
    }
}
