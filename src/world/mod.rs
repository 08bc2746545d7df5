//! What a file of events has established: shells, functions, rules, and which are enabled.
//!
//! A world is the sum of the [`Change`]s of its events. Its tables are persistent, so a clone
//! is a snapshot that costs O(1). The prover reads it only through a [`View`].

mod change;
mod consulted;
mod controls;
mod event;
mod function;
mod piece;
mod rule;
mod rule_index;
mod view;

use std::sync::Arc;

use imbl::shared_ptr::DefaultSharedPtr;
use imbl::{GenericHashMap, Vector};
use rustc_hash::FxBuildHasher;

pub use change::Change;
pub use consulted::Consulted;
pub use controls::{Controls, Status, Theory};
pub use event::{Event, EventId, EventKind, Known};
pub use function::{Case, Declaration, Definition, Function, Justification, Recursion, Shell};
pub use piece::Piece;
pub use rule::{Action, Elimination, Generalization, LinearRule, Recognition, Replacement, Rule};
pub use view::View;

use crate::logic::{Digest, Func, Name, Term, Type, TypeSet};

type Map<K, V> = GenericHashMap<K, V, FxBuildHasher, DefaultSharedPtr>;

/// The two logics that `boot-strap` offers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Mode {
    Nqthm,
    Thm,
}

#[derive(Clone)]
pub struct World {
    mode: Mode,
    events: Vector<Arc<Event>>,
    names: Map<Name, Known>,
    functions: Map<Name, Arc<Function>>,
    shells: Arc<Vec<Arc<Shell>>>,
    singletons: TypeSet,
    /// Oldest first.
    generalizations: Vector<Generalization>,
    /// Variables that a rule can bring into a goal: those of a right side that nothing binds.
    stray_vars: Arc<Vec<Term>>,
    evaluates_definitions: bool,
    /// How many calls of functions that are not total may be active at once; `None` is no limit.
    pub evaluation_depth: Option<u64>,
}

impl World {
    /// A world without even ground zero.
    pub fn empty(mode: Mode) -> World {
        World {
            mode,
            events: Vector::new(),
            names: Map::default(),
            functions: Map::default(),
            shells: Arc::default(),
            singletons: TypeSet::EMPTY,
            generalizations: Vector::new(),
            stray_vars: Arc::default(),
            evaluates_definitions: true,
            evaluation_depth: Some(100),
        }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Oldest first, starting with ground zero.
    pub fn events(&self) -> &Vector<Arc<Event>> {
        &self.events
    }

    pub fn known(&self, name: Name) -> Option<&Known> {
        self.names.get(&name)
    }

    /// Every known name, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.names.keys().copied()
    }

    /// The first of `spell(0)`, `spell(1)`, ... that is not known. Once very many are, it is one
    /// that follows a known one, which a bisection can find.
    pub fn unused_name(&self, spell: impl Fn(usize) -> String) -> Name {
        const TRIED_IN_TURN: usize = 64;
        let is_unused = |k| self.known(Name::new(&spell(k))).is_none();
        let (mut used, mut unused) = (0, 0);
        while !is_unused(unused) {
            (used, unused) = (unused, if unused < TRIED_IN_TURN { unused + 1 } else { 2 * unused });
        }
        while used + 1 < unused {
            let middle = used.midpoint(unused);
            *(if is_unused(middle) { &mut unused } else { &mut used }) = middle;
        }
        Name::new(&spell(unused))
    }

    /// What a `use` hint or a functional instantiation gets by citing `name`.
    pub fn formula(&self, name: Name) -> Option<Term> {
        let event = self.owner(name)?;
        if event.name == name {
            return event.formula;
        }
        let function = self.function_named(name)?;
        let definition = function.definition()?;
        Some(Term::equal(Term::call(function.func, &definition.formals), definition.stored_body))
    }

    /// The event that has or owns `name`.
    pub fn owner(&self, name: Name) -> Option<&Arc<Event>> {
        self.events.get(self.known(name)?.event)
    }

    /// The global status. A name that is not known counts as enabled.
    pub fn status(&self, name: Name) -> Status {
        self.known(name).map_or(Status::Enabled, |known| known.status)
    }

    pub fn function_named(&self, name: Name) -> Option<&Arc<Function>> {
        self.functions.get(&name)
    }

    pub fn function(&self, func: Func) -> Option<&Arc<Function>> {
        self.function_named(func.name()).filter(|function| function.func == func)
    }

    /// In order of their type numbers.
    pub fn shells(&self) -> &[Arc<Shell>] {
        &self.shells
    }

    pub fn shell(&self, shell: Type) -> Option<&Arc<Shell>> {
        self.shells.get(shell.index())
    }

    /// A digest of all that a proof can see of the function called `name`, or of its absence.
    pub fn fingerprint(&self, name: Name) -> Digest {
        self.function_named(name).map_or(Digest::default(), |function| function.fingerprint())
    }
}
