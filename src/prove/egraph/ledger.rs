//! Why each fact of the graph holds.
//!
//! Code that relies on a fact *cites* it, and then *concludes* a reason from all that it cited
//! since it started. The ledger is always kept, because case splits are skipped by it: a missing
//! citation is a soundness bug, while a needless one only costs time.

use std::ops::Range;
use std::sync::Arc;

use egg::Id;

use super::language::{Env, Value, Values};
use crate::logic::{Func, Name};
use crate::prove::Fact;
use crate::world::{Elimination, LinearRule, Rule};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Reason(u32);

impl Reason {
    /// For what holds of a term whatever is assumed.
    pub const EVIDENT: Reason = Reason(0);
    /// For two nodes with one operator and equal children.
    pub const CONGRUENCE: Reason = Reason(1);
    const RESERVED: u32 = 2;
}

#[derive(Clone, Copy, Debug)]
pub enum Premise {
    Same(Id, Id),
    Because(Reason),
}

/// A statement of the world or of the problem that can be instantiated.
#[derive(Clone)]
pub enum Origin {
    Rule(Arc<Rule>),
    Linear(Arc<LinearRule>),
    Elimination(Arc<Elimination>),
    /// The general hypothesis at this position.
    General(usize),
}

/// How to spell out a fact, should the proof need it.
#[derive(Clone)]
pub enum Recipe {
    Instance(Origin, Env),
    Definition(Id),
    /// The named lemma says that the call on these values is the one at this position.
    Identity(Name, Func, Values, usize),
    /// An equation that linear arithmetic found.
    Equation(Value, Value),
    Ready(Fact),
}

/// What a reason adds to its premises.
#[derive(Clone)]
pub enum Source {
    /// Reasoning about equality, shells and types.
    Logic,
    /// An equation is true, so its sides are equal.
    Equation,
    Arithmetic,
    /// The negation of a literal of the clause.
    Given,
    /// One branch of an `if` contradicts what is known of its value.
    Forced,
    /// The assumption of the case split at this depth.
    Case(u32),
    Named(Name),
}

#[derive(Clone)]
pub struct Entry {
    pub source: Source,
    pub recipe: Option<Box<Recipe>>,
    premises: Range<u32>,
}

/// Two nodes that joined their classes. The links form a forest.
#[derive(Clone, Copy)]
pub struct Link(pub Id, pub Id, pub Reason);

/// The height of the pile of citations.
#[derive(Clone, Copy)]
pub struct Start(usize);

/// A point to which the ledger can return.
#[derive(Clone, Copy)]
pub struct Extent {
    entries: usize,
    premises: usize,
    links: usize,
}

#[derive(Clone, Default)]
pub struct Ledger {
    keeps_recipes: bool,
    cited: Vec<Premise>,
    entries: Vec<Entry>,
    premises: Vec<Premise>,
    pub links: Vec<Link>,
}

impl Ledger {
    pub fn new(keeps_recipes: bool) -> Ledger {
        Ledger { keeps_recipes, ..Ledger::default() }
    }

    pub fn keeps_recipes(&self) -> bool {
        self.keeps_recipes
    }

    pub fn start(&self) -> Start {
        Start(self.cited.len())
    }

    pub fn cite(&mut self, reason: Reason) {
        if reason != Reason::EVIDENT {
            self.cited.push(Premise::Because(reason));
        }
    }

    pub fn cite_same(&mut self, a: Id, b: Id) {
        if a != b {
            self.cited.push(Premise::Same(a, b));
        }
    }

    pub fn cite_all(&mut self, premises: &[Premise]) {
        self.cited.extend(premises);
    }

    /// Takes back the citations of an attempt that came to nothing.
    pub fn abandon(&mut self, start: Start) {
        self.cited.truncate(start.0);
    }

    pub fn conclude(&mut self, start: Start) -> Reason {
        let reason = match self.cited[start.0..] {
            [] => Reason::EVIDENT,
            [Premise::Because(reason)] => reason,
            _ => return self.conclude_by(start, Source::Logic),
        };
        self.abandon(start);
        reason
    }

    pub fn conclude_by(&mut self, start: Start, source: Source) -> Reason {
        self.enter(start, source, None)
    }

    /// Concludes by a fact that readers of the proof must be told. `recipe` runs only for them.
    pub fn conclude_with(
        &mut self,
        start: Start,
        source: Source,
        recipe: impl FnOnce() -> Recipe,
    ) -> Reason {
        let recipe = self.keeps_recipes.then(|| Box::new(recipe()));
        self.enter(start, source, recipe)
    }

    /// Cites a named fact that needs no premises.
    pub fn cite_fact(&mut self, name: Name, recipe: impl FnOnce() -> Recipe) {
        let reason = self.conclude_with(self.start(), Source::Named(name), recipe);
        self.cite(reason);
    }

    fn enter(&mut self, start: Start, source: Source, recipe: Option<Box<Recipe>>) -> Reason {
        let first = self.premises.len() as u32;
        self.premises.extend(self.cited.drain(start.0..));
        self.entries.push(Entry { source, recipe, premises: first..self.premises.len() as u32 });
        Reason(self.entries.len() as u32 - 1 + Reason::RESERVED)
    }

    /// Nothing for the reserved reasons.
    pub fn entry(&self, reason: Reason) -> Option<&Entry> {
        self.entries.get(reason.0.checked_sub(Reason::RESERVED)? as usize)
    }

    pub fn premises(&self, entry: &Entry) -> &[Premise] {
        &self.premises[entry.premises.start as usize..entry.premises.end as usize]
    }

    /// The names that were used, latest first.
    pub fn recent_names(&self) -> impl Iterator<Item = Name> {
        self.entries.iter().rev().filter_map(|entry| match entry.source {
            Source::Named(name) => Some(name),
            _ => None,
        })
    }

    pub fn extent(&self) -> Extent {
        Extent {
            entries: self.entries.len(),
            premises: self.premises.len(),
            links: self.links.len(),
        }
    }

    pub fn rewind(&mut self, extent: Extent) {
        self.cited.clear();
        self.entries.truncate(extent.entries);
        self.premises.truncate(extent.premises);
        self.links.truncate(extent.links);
    }
}
