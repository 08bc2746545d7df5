//! Terms and functions, as numbers in the tables of a theory, and their names.

use std::rc::Rc;

use dashu_int::UBig;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

pub type Map<K, V> = IndexMap<K, V, FxBuildHasher>;
pub type Set<T> = IndexSet<T, FxBuildHasher>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Func(pub u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term(pub u32);

impl Term {
    /// Ground zero makes these two first.
    pub const F: Term = Term(0);
    pub const T: Term = Term(1);

    pub fn truth(truth: bool) -> Term {
        if truth { Term::T } else { Term::F }
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub type Args = SmallVec<[Term; 4]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Variable(Rc<str>),
    Natural(UBig),
    Call(Func, Args),
}

/// Runs one level of a recursion, on a fresh stack if this one runs low.
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 16 << 20, level)
}

pub fn is_legal(name: &str) -> bool {
    let is_allowed = |c: char| matches!(c, 'A'..='Z' | '0'..='9') || "$^&*_-+=~{}?<>".contains(c);
    name.starts_with(|c: char| c.is_ascii_uppercase()) && name.chars().all(is_allowed)
}

pub fn is_variable_name(name: &str) -> bool {
    is_legal(name) && !["T", "F", "NIL"].contains(&name)
}

/// The letters between `C` and `R` in a name such as `CADDR`.
pub fn path_of(name: &str) -> Option<&str> {
    let path = name.strip_prefix('C')?.strip_suffix('R')?;
    (!path.is_empty() && path.bytes().all(|letter| b"AD".contains(&letter))).then_some(path)
}
