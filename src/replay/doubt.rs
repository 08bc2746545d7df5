//! What may rest on an event that was assumed without proof.
//!
//! A lemma reaches a proof in two ways. As a rule or a hint it is named among the proof's uses.
//! As a type prescription it also shapes, unnamed, how later definitions and rules are stored, so
//! whatever mentions or looks at its function is doubted. Doubt then spreads by the same ways.

use imbl::HashMap;

use crate::logic::{Func, Name, Term};
use crate::world::{Change, Consulted, Event, EventId, World};

/// For each doubted event, the unproved one that it goes back to.
#[derive(Clone, Default)]
pub(super) struct Doubts(HashMap<EventId, Name>);

impl Doubts {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, event: &Event, cause: Name) {
        self.0.insert(event.id, cause);
    }

    pub fn inherit(&mut self, library: &Doubts) {
        self.0.extend(library.0.iter().map(|(&event, &cause)| (event, cause)));
    }

    pub fn of_name(&self, world: &World, name: Name) -> Option<Name> {
        self.0.get(&world.owner(name)?.id).copied()
    }

    pub fn of_consulted(&self, world: &World, consulted: Consulted) -> Option<Name> {
        match consulted {
            Consulted::Function(name) => self.of_function(world, name),
            _ => None,
        }
    }

    /// The doubt that `event`, admitted in `world`, takes from the functions that it mentions.
    pub fn of_mentions(&self, world: &World, event: &Event) -> Option<Name> {
        let bodies = event.changes.iter().filter_map(|change| match change {
            Change::Declare(_, declaration) => declaration.definition.as_ref(),
            _ => None,
        });
        let terms = bodies.flat_map(|definition| [definition.body, definition.stored_body]);
        let mut mentioned = terms.chain(event.formula).flat_map(Term::funcs).map(Func::name);
        mentioned.find_map(|name| self.of_function(world, name))
    }

    fn of_function(&self, world: &World, name: Name) -> Option<Name> {
        let function = world.function_named(name)?;
        let recognizers = [function.when_true, function.when_false].map(|rule| Some(rule?.name));
        let sources = [Some(name), function.prescribed_by].into_iter().chain(recognizers);
        sources.flatten().find_map(|source| self.of_name(world, source))
    }
}
