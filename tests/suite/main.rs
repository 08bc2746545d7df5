//! The integration tests, in one binary so that they link once.

mod cert;
mod cli;
mod developments;
mod docs;
mod egraph;
mod events;
mod library;
mod replay;
mod rewrite;
mod search;
pub mod support;
mod tip;
mod tools;
