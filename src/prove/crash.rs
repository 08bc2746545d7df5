//! Keeping a bug in one piece of work from ending the whole run.

use std::panic::{self, AssertUnwindSafe};

/// The message of a panic.
#[derive(Debug, thiserror::Error)]
#[error("internal error: {0}")]
pub struct Crash(pub String);

/// Runs `work`, which must leave nothing half changed that outlives it.
pub fn contained<R>(work: impl FnOnce() -> R) -> Result<R, Crash> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Crash(text.unwrap_or("no message").to_owned())
    })
}
