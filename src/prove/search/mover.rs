//! All that a move can read and change.

use super::graph::Graph;
use super::lemmas::Lemmas;
use crate::prove::discover::Discovery;
use crate::prove::egraph::Simplifier;
use crate::prove::{Budget, Hints, Trace};
use crate::world::View;

pub(super) struct Mover<'a, 'v, 's> {
    pub view: &'v View,
    pub hints: &'a Hints,
    pub graph: &'a mut Graph,
    pub lemmas: &'a mut Lemmas,
    pub simplifier: &'a mut Simplifier<'s>,
    pub discovery: &'a mut Discovery<'v>,
    pub budget: &'a mut Budget,
    pub trace: &'a mut Trace,
}
