//! Bytes to S-expressions with spans, and S-expressions back to text.
//!
//! Every file, whatever its language, becomes a [`Source`] first, so encodings and line ends are
//! dealt with once. Spans are byte offsets into a source's decoded text.

mod backquote;
mod decode;
mod error;
mod layout;
mod lines;
mod reader;
mod sexp;
mod source;
mod spelling;
mod token;

pub use error::Diagnostic;
pub use lines::Lines;
pub use reader::{MAX_DIGITS, read, read_at, read_one};
pub use sexp::{Node, Sexp};
pub use source::{MAX_FILE_BYTES, Source, Span};
pub use spelling::closest;

/// Runs one level of a recursion, moving to a fresh stack when this one runs low.
#[inline(always)]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 * 1024, 16 * 1024 * 1024, level)
}
