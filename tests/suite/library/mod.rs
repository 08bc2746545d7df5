//! Tests of the bundled libraries and of `nqrs verify`.

mod base;
pub mod fault;
mod mutations;
mod simp_syntax;
mod verify;
