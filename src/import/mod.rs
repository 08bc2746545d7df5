//! Other input languages, translated to events.

pub mod simp;
pub mod tip;

use std::path::Path;

use crate::syntax::{Diagnostic, Sexp, Source};
use crate::world::World;

/// Turns a source into events, with spans that point into it, to be admitted in the given world.
pub type Translator = fn(&Source, &World) -> Result<Vec<Sexp>, Diagnostic>;

/// What turns the file at `path` into events, if its extension names another language.
pub fn translator(path: &Path) -> Option<Translator> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "simp" => Some(simp::translate),
        "smt2" => Some(tip::translate),
        _ => None,
    }
}
