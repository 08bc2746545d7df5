//! A theorem prover for the logic of Boyer and Moore's Nqthm.
//!
//! A [`Prover`] replays events and gives a [`Report`], which holds each [`Event`]'s result and
//! can evaluate terms in the world that they built. The library never prints.
//!
//! ```
//! use nqrs::{Prover, Status};
//!
//! let report = Prover::new().replay_text(
//!     "(defn double (n) (if (zerop n) 0 (add1 (add1 (double (sub1 n))))))
//!      (prove-lemma double-is-sum (rewrite) (equal (double n) (plus n n)))",
//! );
//! assert!(report.is_accepted());
//!
//! let lemma = report.event("double-is-sum").unwrap();
//! assert_eq!((lemma.status(), lemma.line()), (Status::Accepted, 2));
//! assert_eq!(report.evaluate("(double 21)")?, "42");
//! # Ok::<(), nqrs::Error>(())
//! ```

mod api;
mod arith;
mod cli;
mod eval;
mod events;
#[cfg(fuzzing)]
pub mod fuzzing;
mod import;
mod logic;
mod prove;
mod replay;
mod report;
mod syntax;
mod world;

pub use api::{Engine, Error, Event, Prover, Report};
#[doc(hidden)]
pub use cli::main;
pub use report::Status;
