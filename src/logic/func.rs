//! Function symbols.
//!
//! A symbol knows its name, its arity and its part in a shell, which is all that building and
//! ordering terms needs. Its definition and rules belong to a world.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::{Builtin, Name, Term, Type, TypeSet};

#[derive(Clone, Copy)]
pub struct Func(pub(super) &'static Symbol);

pub(super) struct Symbol {
    pub name: Name,
    pub arity: usize,
    pub role: Role,
    pub builtin: Option<Builtin>,
    pub index: usize,
    /// This symbol's bit in a term's summary of the functions that it calls.
    pub summary_bit: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Role {
    Plain,
    Constructor(Type, &'static [Field]),
    Bottom(Type),
    Recognizer(Type),
    Accessor { shell: Type, position: usize, field: Field },
}

/// One component of a shell.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Field {
    pub admits: TypeSet,
    /// The bottom object, `true` or `false`, that stands in for a value that is not admitted.
    pub default: Func,
}

impl Field {
    pub fn default_value(self) -> Term {
        Term::call(self.default, &[])
    }
}

type Table = FxHashMap<(Name, usize, Role), Func>;
static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(Mutex::default);

/// Bit 0 belongs to `if` alone, so "contains an `if`" is exact.
pub(super) const fn summary_bit(name: Name) -> u64 {
    2 << ((name.content_hash() >> 7) % 63)
}

impl Func {
    /// A user's symbol. It differs from the built-in one of the same name, if there is one.
    pub fn new(name: Name, arity: usize, role: Role) -> Func {
        let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
        let index = Builtin::ALL.len() + table.len();
        *table.entry((name, arity, role)).or_insert_with(|| {
            let summary_bit = summary_bit(name);
            let symbol = Symbol { name, arity, role, builtin: None, index, summary_bit };
            Func(Box::leak(Box::new(symbol)))
        })
    }

    /// How many symbols exist so far; every `index` is below it.
    pub fn count() -> usize {
        Builtin::ALL.len() + TABLE.lock().unwrap_or_else(PoisonError::into_inner).len()
    }

    #[inline]
    pub fn name(self) -> Name {
        self.0.name
    }

    #[inline]
    pub fn arity(self) -> usize {
        self.0.arity
    }

    #[inline]
    pub fn role(self) -> &'static Role {
        &self.0.role
    }

    #[inline]
    pub fn builtin(self) -> Option<Builtin> {
        self.0.builtin
    }

    /// A dense index for tables. It depends on the order of first use, so never sort by it.
    #[inline]
    pub fn index(self) -> usize {
        self.0.index
    }

    #[inline]
    pub fn is_constructor(self) -> bool {
        matches!(self.role(), Role::Constructor(..))
    }

    /// The shell whose values this constructor or bottom object makes.
    #[inline]
    pub fn builds(self) -> Option<Type> {
        match *self.role() {
            Role::Constructor(shell, _) | Role::Bottom(shell) => Some(shell),
            _ => None,
        }
    }

    #[inline]
    pub fn recognizes(self) -> Option<Type> {
        match *self.role() {
            Role::Recognizer(shell) => Some(shell),
            _ => None,
        }
    }
}

impl PartialEq for Func {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Func {}

impl Hash for Func {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

/// By name, which tells the symbols of one world apart.
impl Ord for Func {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        (self.name(), self.index()).cmp(&(other.name(), other.index()))
    }
}

impl PartialOrd for Func {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Func {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}

impl fmt::Debug for Func {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}
