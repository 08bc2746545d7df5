//! The command line, and what it prints.

mod check;
mod compatibility;
mod eval;
mod failures;
mod layers;
mod limits;
mod run;
mod watch;
