//! A theorem prover for the logic of Boyer and Moore's Nqthm.

pub mod arith;
pub mod cli;
pub mod eval;
pub mod events;
pub mod import;
pub mod logic;
pub mod prove;
pub mod replay;
pub mod report;
pub mod syntax;
pub mod world;
