//! Assumptions about the types of terms, and what follows from them.

mod split;
mod types;

pub use split::Split;

use super::{Func, Prescription, Subst, Term, TypeSet};

/// What type reasoning needs to know about a world.
pub trait Signatures {
    fn prescription(&self, func: Func) -> Prescription;
    /// The shells that have exactly one value.
    fn singletons(&self) -> TypeSet;
    /// The types that `x` can have when `(func x)` has the truth value `holds`, if a rule says.
    fn recognized(&self, func: Func, holds: bool) -> Option<TypeSet>;
}

const BUCKETS: usize = 256;

#[derive(Clone, Copy)]
struct Entry {
    term: Term,
    /// The term's head, kept here so that a scan need not visit the term.
    head: Option<Func>,
    types: TypeSet,
    /// The previous entry of the same bucket, counted from 1.
    previous: u32,
    previous_equation: u32,
}

/// A stack of assumptions. The newest entry for a term shadows the older ones.
pub struct Context<'a> {
    signatures: &'a dyn Signatures,
    singletons: TypeSet,
    entries: Vec<Entry>,
    newest: [u32; BUCKETS],
    /// The equations assumed true, chained by their left sides.
    newest_equation: [u32; BUCKETS],
    /// How many huge terms have had their types worked out since this was last asked.
    huge_terms_met: u64,
}

#[inline]
fn bucket(term: Term) -> usize {
    term.content_hash() as usize % BUCKETS
}

#[inline]
fn assumed_equation(term: Term, types: TypeSet) -> Option<[Term; 2]> {
    term.as_equal().filter(|_| types == TypeSet::TRUE)
}

impl<'a> Context<'a> {
    pub fn new(signatures: &'a dyn Signatures) -> Self {
        Context {
            signatures,
            singletons: signatures.singletons(),
            entries: Vec::new(),
            newest: [0; BUCKETS],
            newest_equation: [0; BUCKETS],
            huge_terms_met: 0,
        }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.entries.len()
    }

    /// Forgets all that was assumed since the context had this depth.
    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        for entry in self.entries.drain(depth..).rev() {
            self.newest[bucket(entry.term)] = entry.previous;
            if let Some([left, _]) = assumed_equation(entry.term, entry.types) {
                self.newest_equation[bucket(left)] = entry.previous_equation;
            }
        }
    }

    #[inline]
    pub fn push(&mut self, term: Term, types: TypeSet) {
        let position = self.entries.len() as u32 + 1;
        let previous = std::mem::replace(&mut self.newest[bucket(term)], position);
        let previous_equation = assumed_equation(term, types).map_or(0, |[left, _]| {
            std::mem::replace(&mut self.newest_equation[bucket(left)], position)
        });
        self.entries.push(Entry { term, head: term.head(), types, previous, previous_equation });
    }

    /// Makes exactly the assumptions of another context.
    pub fn copy_from(&mut self, other: &Context) {
        self.entries.clone_from(&other.entries);
        (self.newest, self.newest_equation) = (other.newest, other.newest_equation);
    }

    /// Matches the pattern against the newest term, shadowed or not, that is assumed to be
    /// within `wanted`.
    pub fn find_match(&self, pattern: Term, wanted: TypeSet, bindings: &mut Subst) -> bool {
        let mut entries = self.entries.iter().rev().filter(|entry| entry.types.within(wanted));
        match (pattern.head(), bindings.get(pattern)) {
            (_, Some(bound)) => entries.any(|entry| entry.term == bound),
            (head, None) => entries.any(|entry| {
                (head.is_none() || entry.head == head) && bindings.matches(pattern, entry.term)
            }),
        }
    }

    #[inline]
    pub fn entry(&self, term: Term) -> Option<TypeSet> {
        let mut position = self.newest[bucket(term)];
        while position != 0 {
            let entry = &self.entries[position as usize - 1];
            if entry.term == term {
                return Some(entry.types);
            }
            position = entry.previous;
        }
        None
    }

    /// The right side of the newest equation assumed of `term`.
    #[inline]
    pub fn equated_with(&self, term: Term) -> Option<Term> {
        let mut position = self.newest_equation[bucket(term)];
        while position != 0 {
            let entry = &self.entries[position as usize - 1];
            if let [left, right] = *entry.term.args()
                && left == term
            {
                return Some(right);
            }
            position = entry.previous_equation;
        }
        None
    }
}
