//! The events that one file can see, and so what its names stand for.

use std::rc::Rc;

use crate::error::{Result, invalid, require};
use crate::reader::Sexp;
use crate::term::{Func, Map, Set, Term};

/// What a name stands for. A definition is both a function and a formula.
#[derive(Clone, Copy, Default)]
pub struct Named {
    pub func: Option<Func>,
    pub formula: Option<Term>,
}

struct Event {
    /// Its own name comes first.
    names: Vec<(Rc<str>, Named)>,
    local: bool,
}

#[derive(Clone, Default)]
pub struct Scope {
    /// Each with whether it is hidden: local to a library. Its names are then free for others.
    events: Vec<(Rc<Event>, bool)>,
    names: Map<Rc<str>, (Named, bool)>,
    /// The names bound by the event that is under way.
    recent: Vec<(Rc<str>, Named)>,
    /// The last number put after each base.
    counters: Map<String, usize>,
}

impl Scope {
    pub fn get(&self, name: &str) -> Option<Named> {
        Some(self.names.get(name)?.0)
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.names.get(name).is_some_and(|&(_, hidden)| !hidden)
    }

    pub fn bind(&mut self, name: &str, meaning: Named) {
        self.names.insert(name.into(), (meaning, false));
        self.recent.push((name.into(), meaning));
    }

    /// Takes the first of `base`, `base1`, `base2`, … that is free.
    pub fn bind_numbered(&mut self, base: &str) {
        let mut name = base.to_owned();
        while self.is_taken(&name) {
            let counter = self.counters.entry(base.to_owned()).or_default();
            *counter += 1;
            name = format!("{base}{counter}");
        }
        self.bind(&name, Named::default());
    }

    pub fn end_event(&mut self, local: bool) {
        let names = std::mem::take(&mut self.recent);
        self.events.push((Rc::new(Event { names, local }), false));
    }

    fn repeat(&mut self, event: &Rc<Event>, hidden: bool) {
        for (name, meaning) in &event.names {
            if !hidden || !self.is_taken(name) {
                self.names.insert(name.clone(), (*meaning, hidden));
            }
        }
        self.events.push((event.clone(), hidden));
    }

    /// Adds the events of a library that are not here yet.
    pub fn include(&mut self, library: &Scope) -> Result<()> {
        let here: Set<*const Event> =
            self.events.iter().map(|(event, _)| Rc::as_ptr(event)).collect();
        for (event, _) in
            library.events.iter().filter(|(event, _)| !here.contains(&Rc::as_ptr(event)))
        {
            for (name, meaning) in event.names.iter().filter(|_| !event.local) {
                let is_status = meaning.func.is_none() && meaning.formula.is_none();
                require!(is_status || !self.is_taken(name), "the library's name {name} is taken");
            }
            self.repeat(event, event.local);
        }
        Ok(())
    }

    /// Forgets an event and all later ones. It is named, or so many before the latest.
    pub fn undo(&mut self, target: Option<&Sexp>) -> Result<()> {
        let is_named = |(event, hidden): &(Rc<Event>, bool), name: &Sexp| {
            !hidden && event.names.first().is_some_and(|first| name.is(&first.0))
        };
        let latest = self.events.len() - 1;
        let position = match target.filter(|target| !target.is("NIL")) {
            None => Some(latest),
            Some(Sexp::Integer(back)) => {
                usize::try_from(back).ok().and_then(|back| latest.checked_sub(back))
            }
            Some(name) => self.events.iter().position(|event| is_named(event, name)),
        };
        let position = position.filter(|&position| position > 0);
        let position = position.ok_or_else(|| invalid!("there is no such event to undo"))?;
        let events = std::mem::take(self).events;
        events[..position].iter().for_each(|(event, hidden)| self.repeat(event, *hidden));
        Ok(())
    }
}
