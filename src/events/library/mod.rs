//! Libraries: hiding their local events, and adding them to the worlds that include them.
//!
//! A library's theorems hold in every extension of its world, so its events can be repeated
//! without proof in a world that has other events too, provided that no name is taken twice.
//! Axioms are events like any other, so they come along, local ones included.

mod rename;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use thiserror::Error;

use super::admission::Admission;
use super::form::Command;
use super::{Dialect, Error, Rejection, carry_out};
use crate::logic::{Func, Name, Type};
use crate::world::{Change, Declaration, Event, EventId, EventKind, Status, World};
use rename::Renaming;

#[derive(Error, Clone, Debug)]
pub enum MergeError {
    #[error("the library introduces {name}, but that name {}", taken_by(*name, *owner))]
    Clash { name: Name, owner: Name },
    #[error("the library starts from the other kind of boot-strap")]
    Mode,
    #[error("with this library there would be more than {} shells", Type::LIMIT)]
    TooManyShells,
}

fn taken_by(name: Name, owner: Name) -> String {
    if name == owner { "is already in use".into() } else { format!("already belongs to {owner}") }
}

pub fn local(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    if admission.dialect == Dialect::Nqthm {
        return Err(Error::Expected("an event of Nqthm: local is for .ev files").at(command.form));
    }
    let [event] = command.exactly("(local event)")?;
    if let Some(("LOCAL" | "UBT" | "SETQ" | "INCLUDE" | "NOTE-LIB", _)) = event.as_call() {
        return Err(Error::Expected("a definition, a lemma or a change of status").at(event));
    }
    let start = admission.world.events().len();
    carry_out(admission, event)?;
    admission.world.mark_local(start);
    Ok(())
}

/// The world as those who include it see it. The rules and switches of its local events are gone,
/// their definitions are disabled, and their names end in `@label`, which no user can write.
pub fn export(world: &World, label: &str) -> World {
    let Some(first) = world.events().iter().position(|event| event.local) else {
        return world.clone();
    };
    let (pinned, label) = (pinned_events(world), label.to_ascii_uppercase());
    let mut names = FxHashMap::default();
    for (position, event) in world.events().iter().enumerate().filter(|(_, event)| event.local) {
        if position >= pinned || event.functions().next().is_none() {
            rename_event(event, &mut names, |name| {
                fresh(&format!("{}@{label}", name.text()), &[world])
            });
        }
    }
    let types = world.shells().iter().map(|shell| shell.number).collect();
    let mut renaming = Renaming::new(world, names, types);
    let mut exported = world.before(first);
    for event in world.events().iter().skip(first) {
        let event = renaming.event(event);
        exported.repeat(&if event.local { Arc::new(hidden(&event)) } else { event });
    }
    exported
}

fn hidden(event: &Event) -> Event {
    let mut changes = Vec::new();
    for change in &event.changes {
        match change {
            Change::Declare(func, Declaration { definition: Some(_), .. }) => {
                changes.extend([change.clone(), Change::SetStatus(func.name(), Status::Disabled)]);
            }
            Change::Own(_)
            | Change::Declare(..)
            | Change::AddShell(_)
            | Change::Prescribe { by: None, .. } => changes.push(change.clone()),
            _ => {}
        }
    }
    Event { changes, local: false, ..event.clone() }
}

/// The includer's world, followed by those events of an [exported](export) library that it lacks.
pub fn merge(includer: &World, library: &World) -> Result<World, MergeError> {
    let (ours, theirs) = (includer.events(), library.events());
    let is_prefix =
        ours.len() <= theirs.len() && ours.iter().zip(theirs).all(|(a, b)| a.id == b.id);
    if is_prefix || ours.len() == 1 {
        let mut merged = library.clone();
        merged.evaluation_depth = includer.evaluation_depth;
        return Ok(merged);
    }
    if includer.mode() != library.mode() {
        return Err(MergeError::Mode);
    }
    let shared: FxHashMap<EventId, &Arc<Event>> = ours.iter().map(|e| (e.id, e)).collect();
    let names = reconcile_names(includer, library, &shared)?;
    let mut renaming = Renaming::new(library, names, renumber_shells(includer, library, &shared)?);
    let mut merged = includer.clone();
    for event in theirs.iter().filter(|event| !shared.contains_key(&event.id)) {
        merged.repeat(&renaming.event(event));
    }
    Ok(merged)
}

/// The library's names that the merged world spells otherwise. Only status events and hidden
/// events, whose names no one chose to publish, give way to a name of the includer's.
fn reconcile_names(
    includer: &World,
    library: &World,
    shared: &FxHashMap<EventId, &Arc<Event>>,
) -> Result<FxHashMap<Name, Name>, MergeError> {
    let mut names = FxHashMap::default();
    for (position, event) in library.events().iter().enumerate() {
        let clash = match shared.get(&event.id) {
            Some(ours) if ours.name == event.name => continue,
            Some(ours) => {
                names.extend(event.names().zip(ours.names()));
                MergeError::Clash { name: event.name, owner: event.name }
            }
            None => {
                let taken = event.names().find_map(|name| Some((name, includer.owner(name)?.name)));
                let Some((name, owner)) = taken else { continue };
                if !matches!(event.kind, EventKind::Status) && !event.name.is_hidden() {
                    return Err(MergeError::Clash { name, owner });
                }
                rename_event(event, &mut names, |name| fresh(name.text(), &[includer, library]));
                MergeError::Clash { name, owner }
            }
        };
        if event.functions().next().is_some() && position < pinned_events(library) {
            return Err(clash);
        }
    }
    Ok(names)
}

/// For each shell of the library, its number in the merged world.
fn renumber_shells(
    includer: &World,
    library: &World,
    shared: &FxHashMap<EventId, &Arc<Event>>,
) -> Result<Vec<Type>, MergeError> {
    let mut unused = (includer.shells().len()..).map_while(Type::numbered);
    let mut numbers = Vec::new();
    for event in library.events() {
        match shared.get(&event.id) {
            Some(ours) => numbers.extend(shells_of(ours)),
            None if shells_of(event).next().is_none() => {}
            None => numbers.push(unused.next().ok_or(MergeError::TooManyShells)?),
        }
    }
    Ok(numbers)
}

fn shells_of(event: &Event) -> impl Iterator<Item = Type> {
    event.changes.iter().filter_map(|change| match change {
        Change::AddShell(shell) => Some(shell.number),
        _ => None,
    })
}

fn rename_event(event: &Event, names: &mut FxHashMap<Name, Name>, rename: impl Fn(Name) -> Name) {
    for name in event.names().filter(|name| !name.text().starts_with("*1*")) {
        names.insert(name, rename(name));
    }
    for name in event.functions().map(Func::name) {
        names.insert(name.executable(), names[&name].executable());
    }
}

/// The first of `base`, `base@2`, `base@3`, ... that none of the worlds knows.
fn fresh(base: &str, worlds: &[&World]) -> Name {
    let spell = |k| if k == 0 { base.to_owned() } else { format!("{base}@{}", k + 1) };
    Name::first(spell, |name| worlds.iter().all(|world| world.known(name).is_none()))
}

/// How many of the oldest events must keep the names of their functions.
///
/// The interpreter ties a function to its name, so a theorem about `(eval$ t '(g x) a)` would turn
/// false if `g` were renamed and another `g` defined. Renaming is safe for a function that is
/// newer than every formula that depends on the interpreter.
fn pinned_events(world: &World) -> usize {
    let mut interpreting = FxHashSet::from_iter([
        Func::SUBRP,
        Func::APPLY_SUBR,
        Func::FORMALS,
        Func::BODY,
        Func::VALUE_AND_COST,
        Func::VALUE_AND_COST_APPLY,
        Func::APPLY,
        Func::EVAL,
        Func::FOR,
    ]);
    let mut pinned = 0;
    for (position, event) in world.events().iter().enumerate() {
        let mut formulas = event.formula.iter().chain(&event.discharged);
        if formulas.any(|formula| formula.funcs().iter().any(|func| interpreting.contains(func))) {
            if matches!(event.kind, EventKind::AddAxiom) {
                return world.events().len();
            }
            interpreting.extend(event.functions());
            pinned = position + 1;
        }
    }
    pinned
}
