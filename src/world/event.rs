//! The record of an event, and of a name that it introduced.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Change, Status, Theory};
use crate::logic::{Func, Name, Term};

#[derive(Clone)]
pub struct Event {
    pub name: Name,
    pub kind: EventKind,
    /// What a `use` hint or a functional instantiation may cite.
    pub formula: Option<Term>,
    /// All that the event did, in order. Applying these again repeats it without any proof.
    pub changes: Vec<Change>,
}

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
