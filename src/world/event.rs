//! The record of an event, and of a name that it introduced.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use smallvec::SmallVec;

use super::{Change, Status, Theory};
use crate::logic::{Func, Name, Term};

#[derive(Clone)]
pub struct Event {
    pub id: EventId,
    pub name: Name,
    pub kind: EventKind,
    /// What a `use` hint or a functional instantiation may cite.
    pub formula: Option<Term>,
    /// All that the event did, in order. Applying these again repeats it without any proof.
    pub changes: Vec<Change>,
    /// The instances of definitions, constraints and axioms that a functional instantiation proved.
    pub discharged: Vec<Term>,
    /// Whether it is yet to be hidden from those who include its file.
    pub local: bool,
}

impl Event {
    pub(super) fn new(name: Name, kind: EventKind, formula: Option<Term>) -> Event {
        static ADMITTED: AtomicU64 = AtomicU64::new(0);
        Event {
            id: EventId(ADMITTED.fetch_add(1, Ordering::Relaxed)),
            name,
            kind,
            formula,
            changes: Vec::new(),
            discharged: Vec::new(),
            local: false,
        }
    }

    /// The functions that it introduced.
    pub fn functions(&self) -> impl Iterator<Item = Func> {
        self.changes.iter().filter_map(|change| match change {
            Change::Declare(func, _) => Some(*func),
            _ => None,
        })
    }

    /// Its own name, then those that it owns.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let owned = self.changes.iter().flat_map(|change| match change {
            Change::Own(name) => [Some(*name), None],
            Change::Declare(func, _) => [Some(func.name()), Some(func.name().executable())],
            _ => [None, None],
        });
        [self.name].into_iter().chain(owned.flatten().filter(|&name| name != self.name))
    }
}

/// Tells the same event, reached through two libraries, from two events of one name. It means
/// nothing outside this process.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct EventId(u64);

#[derive(Clone)]
pub enum EventKind {
    BootStrap,
    AddShell,
    Dcl,
    Defn,
    DefnSk,
    ProveLemma,
    AddAxiom,
    Constrain,
    FunctionallyInstantiate,
    Deftheory(Arc<Theory>),
    /// `toggle`, `set-status` and their kin.
    Status,
}

#[derive(Clone)]
pub struct Known {
    /// The position of the event that has or owns the name.
    pub event: usize,
    pub status: Status,
    /// The functions whose behaviour in a proof depends on this name's status.
    pub(super) affects: SmallVec<[Func; 1]>,
}
