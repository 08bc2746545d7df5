//! What is known at one point of a proof: which terms are equal, and what types they can have.
//!
//! Nothing is derived here beyond transitivity. Each other consequence takes a step of the proof.

use rustc_hash::FxHashMap;

use crate::term::Term;
use crate::theory::{FALSE, Theory, Types};

#[derive(Clone, Copy)]
struct Class {
    parent: Term,
    size: u32,
    types: Types,
    constant: Option<Term>,
}

#[derive(Default)]
pub struct Facts {
    classes: FxHashMap<Term, Class>,
    /// What each change replaced.
    trail: Vec<(Term, Class)>,
    pub contradictory: bool,
}

impl Facts {
    /// The class of a term, whose `parent` is then its representative.
    fn class(&self, theory: &Theory, mut term: Term) -> Class {
        loop {
            match self.classes.get(&term) {
                Some(class) if class.parent == term => return *class,
                Some(class) => term = class.parent,
                None => {
                    let constant = theory.is_constant(term).then_some(term);
                    return Class {
                        parent: term,
                        size: 1,
                        types: theory.own_types(term),
                        constant,
                    };
                }
            }
        }
    }

    pub fn representative(&self, theory: &Theory, term: Term) -> Term {
        self.class(theory, term).parent
    }

    pub fn types(&self, theory: &Theory, term: Term) -> Types {
        self.class(theory, term).types
    }

    pub fn constant(&self, theory: &Theory, term: Term) -> Option<Term> {
        self.class(theory, term).constant
    }

    pub fn truth(&self, theory: &Theory, term: Term) -> Option<bool> {
        let types = self.types(theory, term);
        (types == FALSE || types & FALSE == 0).then_some(types != FALSE)
    }

    fn replace(&mut self, old: Class, new: Class) {
        self.trail.push((old.parent, old));
        self.classes.insert(old.parent, new);
    }

    /// Records that the term has one of these types.
    pub fn narrow(&mut self, theory: &Theory, term: Term, types: Types) {
        let class = self.class(theory, term);
        let types = class.types & types;
        self.replace(class, Class { types, ..class });
        self.contradictory |= types == 0;
        let shell = theory.shells.get(types.trailing_zeros() as usize);
        if let Some(only) = shell.and_then(|shell| shell.only)
            && types.is_power_of_two()
        {
            self.merge(theory, term, only);
        }
    }

    pub fn merge(&mut self, theory: &Theory, a: Term, b: Term) {
        let (a, b) = (self.class(theory, a), self.class(theory, b));
        if a.parent != b.parent {
            let (small, large) = if a.size < b.size { (a, b) } else { (b, a) };
            self.contradictory |= a.constant.is_some() && b.constant.is_some();
            let (size, constant) = (a.size + b.size, a.constant.or(b.constant));
            self.replace(small, Class { parent: large.parent, ..small });
            self.replace(large, Class { size, constant, ..large });
            self.narrow(theory, large.parent, small.types);
        }
    }

    pub fn mark(&self) -> (usize, bool) {
        (self.trail.len(), self.contradictory)
    }

    pub fn undo(&mut self, (length, contradictory): (usize, bool)) {
        self.classes.extend(self.trail.drain(length..).rev());
        self.contradictory = contradictory;
    }
}
