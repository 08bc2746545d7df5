//! Linear arithmetic over opaque atoms, each of which stands for a natural number.
//!
//! The procedure is Fourier-Motzkin elimination of the greatest atom first, in the order of
//! Nqthm's, which decides what a contradiction rests on. It is complete over the rationals.

mod database;
mod poly;

pub use database::{Checkpoint, Database, Refusal};
pub use poly::{Grounds, Poly};
