//! The objects of the logic: names, function symbols, terms, clauses and type sets.
//!
//! Names, symbols and terms are interned for the life of the process, so they are `Copy` and
//! compare by address. Their hashes and their order depend on their content alone.

mod builtin;
pub mod clause;
mod clausify;
mod connectives;
mod constant;
mod context;
mod digest;
mod func;
mod intern;
mod matching;
mod name;
mod normalize;
mod order;
pub mod print;
pub mod quotation;
mod subst;
mod subsumption;
mod term;
mod traverse;
mod type_set;

pub use builtin::Builtin;
pub use clause::Clause;
pub use clausify::TooManyCases;
pub use connectives::unfold_connectives;
pub use constant::{Constant, Int};
pub use context::{Context, Signatures, Split};
pub use digest::{Digest, Digester};
pub use func::{Field, Func, Role};
pub use matching::Orientation;
pub use name::Name;
pub use normalize::Equivalence;
pub use subst::Subst;
pub use term::{Args, Kind, Term};
pub use type_set::{Prescription, Type, TypeSet};

pub use crate::syntax::deep;
