//! The events that enable and disable names, and the theories that group names.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::admission::Admission;
use super::form::{self, Command};
use super::{Error, Rejection, ground_zero};
use crate::logic::Name;
use crate::syntax::Sexp;
use crate::world::{Change, EventKind, Status, Theory, World};

pub fn toggle(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let [name, old, flag] = command.exactly("(toggle name old-name t-or-nil)")?;
    let (name, old) = (admission.new_name(name)?, admission.known_name(old)?);
    let status = if form::flag(flag)? { Status::Disabled } else { Status::Enabled };
    set(admission, name, [(old, status)]);
    Ok(())
}

pub fn disable(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let [old] = command.exactly("(disable name), with exactly one name")?;
    switch(admission, admission.known_name(old)?, Status::Disabled);
    Ok(())
}

pub fn enable(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let [old] = command.exactly("(enable name), with exactly one name")?;
    switch(admission, admission.known_name(old)?, Status::Enabled);
    Ok(())
}

/// A toggle under the name that Nqthm generates, which later events may refer to.
pub fn switch(admission: &mut Admission, old: Name, status: Status) {
    let prefix = if old.text().starts_with("*1*") { "G" } else { "" };
    let suffix = if status == Status::Enabled { "ON" } else { "OFF" };
    let base = format!("{prefix}{}-{suffix}", old.text());
    let name = admission.world.unused_name(|k| match k {
        0 => base.clone(),
        _ => format!("{base}{k}"),
    });
    set(admission, name, [(old, status)]);
}

fn set(admission: &mut Admission, name: Name, statuses: impl IntoIterator<Item = (Name, Status)>) {
    admission.begin(name, EventKind::Status, None);
    for (old, status) in statuses {
        admission.world.apply(Change::SetStatus(old, status));
    }
}

pub fn toggle_defined_functions(
    admission: &mut Admission,
    command: Command,
) -> Result<(), Rejection> {
    let [name, flag] = command.exactly("(toggle-defined-functions name t-or-nil)")?;
    let (name, off) = (admission.new_name(name)?, form::flag(flag)?);
    admission.begin(name, EventKind::Status, None);
    admission.world.apply(Change::EvaluateDefinitions(!off));
    Ok(())
}

pub fn deftheory(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let [name, members_form] = command.exactly("(deftheory name (member ...))")?;
    let name = admission.new_name(name)?;
    let members = known_names(admission, form::list(members_form, "a list of names")?)?;
    if members.is_empty() {
        return Err(Error::Expected("at least one name").at(members_form));
    }
    let mut closure = IndexSet::<Name, FxBuildHasher>::default();
    for &member in &members {
        let event = admission.world.owner(member).filter(|event| event.name == member);
        match (theory_named(&admission.world, member), event) {
            (Some(theory), _) => closure.extend(&theory.closure),
            (None, Some(event)) => closure.extend(event.names()),
            (None, None) => closure.extend([member]),
        }
    }
    admission.begin(name, EventKind::Deftheory(Arc::new(Theory::new(members, closure))), None);
    Ok(())
}

fn known_names(admission: &Admission, forms: &[Sexp]) -> Result<Vec<Name>, Rejection> {
    forms.iter().map(|form| admission.known_name(form)).collect()
}

fn theory_named(world: &World, name: Name) -> Option<Arc<Theory>> {
    match &world.owner(name).filter(|event| event.name == name)?.kind {
        EventKind::BootStrap => Some(ground_zero::theory(world.mode())),
        EventKind::Deftheory(theory) => Some(theory.clone()),
        _ => None,
    }
}

pub fn theory(admission: &Admission, form: &Sexp) -> Result<Arc<Theory>, Rejection> {
    let name = admission.known_name(form)?;
    theory_named(&admission.world, name).ok_or_else(|| Error::NotATheory(name).at(form))
}

pub fn set_status(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let [name, names, table] = command.exactly("(set-status name names ((kind action) ...))")?;
    let (name, names) = (admission.new_name(name)?, selection(admission, names)?);
    apply(admission, name, names, &Table::read(table)?);
    Ok(())
}

pub fn disable_theory(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    switch_theory(admission, command, Status::Disabled)
}

pub fn enable_theory(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    switch_theory(admission, command, Status::Enabled)
}

fn switch_theory(
    admission: &mut Admission,
    command: Command,
    status: Status,
) -> Result<(), Rejection> {
    let [names] = command.exactly("one argument: a theory, or a list of names")?;
    let names = selection(admission, names)?;
    let mut events = admission.world.events().iter().rev();
    let latest = events.find(|event| !matches!(event.kind, EventKind::Status));
    let after = latest.map_or("", |event| event.name.text());
    let name = admission.world.unused_name(|k| format!("{}-AFTER-{after}-{k}", command.head));
    apply(admission, name, names, &Table(vec![("OTHERWISE", Action::Set(status))]));
    Ok(())
}

fn selection(admission: &Admission, form: &Sexp) -> Result<Vec<Name>, Rejection> {
    let events = admission.world.events();
    let (first, last) = match form.parts() {
        (names, None) => return known_names(admission, names),
        ([], Some(all)) if all.is("T") => (0, events.len() - 1),
        ([], Some(name)) => return Ok(theory(admission, name)?.members.clone()),
        ([from], Some(to)) => (admission.event_position(from)?, admission.event_position(to)?),
        _ => {
            return Err(Error::Expected("t, a theory, a list of names or (event . event)").at(form));
        }
    };
    let range = events.iter().take(first.max(last) + 1).skip(first.min(last));
    Ok(range.flat_map(|event| event.names()).collect())
}

fn apply(admission: &mut Admission, name: Name, names: Vec<Name>, table: &Table) {
    let initial = ground_zero(admission.world.mode());
    let status = |old| match table.action(kind(&admission.world, old)?) {
        Action::Set(status) => Some((old, status)),
        Action::Initial => Some((old, initial.status(old))),
        Action::AsIs => None,
    };
    let statuses: Vec<(Name, Status)> = names.into_iter().filter_map(status).collect();
    set(admission, name, statuses);
}

const KINDS: &[&str] = &[
    "BOOT-STRAP",
    "ADD-SHELL",
    "DEFN",
    "*1*DEFN",
    "ADD-AXIOM",
    "PROVE-LEMMA",
    "CONSTRAIN",
    "FUNCTIONALLY-INSTANTIATE",
];

/// `None` for a name that `set-status` leaves alone.
fn kind(world: &World, name: Name) -> Option<&'static str> {
    let event = world.owner(name)?;
    Some(match event.kind {
        EventKind::BootStrap => "BOOT-STRAP",
        EventKind::AddShell => "ADD-SHELL",
        EventKind::Defn if event.name == name => "DEFN",
        EventKind::Defn => "*1*DEFN",
        EventKind::AddAxiom => "ADD-AXIOM",
        EventKind::ProveLemma => "PROVE-LEMMA",
        EventKind::Constrain => "CONSTRAIN",
        EventKind::FunctionallyInstantiate => "FUNCTIONALLY-INSTANTIATE",
        EventKind::Dcl | EventKind::DefnSk | EventKind::Deftheory(_) | EventKind::Status => {
            return None;
        }
    })
}

#[derive(Clone, Copy)]
enum Action {
    Set(Status),
    AsIs,
    /// The status just after `boot-strap`.
    Initial,
}

/// What to do with each kind of name. The last key is `OTHERWISE`.
struct Table<'f>(Vec<(&'f str, Action)>);

impl<'f> Table<'f> {
    fn read(form: &'f Sexp) -> Result<Table<'f>, Rejection> {
        let mut table = Table(Vec::new());
        for entry in form::list(form, "a list of entries (kind action)")? {
            let [key, action] = form::tuple(entry, "an entry (kind action)")?;
            let action = match action.as_symbol() {
                Some("ENABLE") => Action::Set(Status::Enabled),
                Some("DISABLE") => Action::Set(Status::Disabled),
                Some("AS-IS") => Action::AsIs,
                Some("INITIAL") if key.is("BOOT-STRAP") => Action::Initial,
                _ => {
                    let expected = "enable, disable, as-is or, for boot-strap, initial";
                    return Err(Error::Expected(expected).at(action));
                }
            };
            let listed = key.as_list().filter(|kinds| !kinds.is_empty());
            for kind in listed.unwrap_or(std::slice::from_ref(key)) {
                let known = |text: &&str| KINDS.contains(text) || key.is("OTHERWISE");
                let expected = || Error::Expected("a kind of event, such as defn, or otherwise");
                let text = kind.as_symbol().filter(known).ok_or_else(|| expected().at(kind))?;
                if table.0.iter().any(|&(earlier, _)| earlier == text) {
                    return Err(Error::Repeated(Name::new(text)).at(kind));
                }
                table.0.push((text, action));
            }
        }
        match table.0.last() {
            Some(("OTHERWISE", _)) => Ok(table),
            _ => Err(Error::Expected("a table that ends with (otherwise action)").at(form)),
        }
    }

    fn action(&self, kind: &str) -> Action {
        let entry = self.0.iter().find(|&&(key, _)| key == kind || key == "OTHERWISE");
        entry.map_or(Action::AsIs, |&(_, action)| action)
    }
}
