//! Tests of the bundled libraries and of `nqrs verify`.

mod base;
mod mutations;
mod simp_syntax;
mod verify;
