//! Annotated SIMP programs to events.
//!
//! Nothing here is trusted. The last event is a theorem about the quoted program under the
//! semantics of the library `simp/semantics`, and the prover derives it from the soundness of the
//! generator in `simp/conditions`. The conditions are also written out here, only so that each is
//! a readable lemma at its own line; if they differed from the generator's, a proof would fail.

mod assertion;
mod definition;
mod events;
mod expression;
mod paths;
mod program;
mod read;
mod size;
mod template;
mod variables;

pub use program::Claim;

use std::path::Path;

use crate::syntax::{Diagnostic, Sexp, Source};
use crate::world::World;
use program::Program;

/// The events of a program, and what they claim if they are accepted.
pub struct Verification {
    pub events: Vec<Sexp>,
    /// The variables that may start with any value that the program requires.
    pub inputs: Vec<String>,
    pub claim: Claim,
}

pub fn verification(source: &Source) -> Result<Verification, Diagnostic> {
    let program = Program::parse(source, &read::forms(source.text())?)?;
    Ok(Verification {
        events: events::of(&program, source, &prefix(source.name()))?,
        inputs: program.inputs().map(|input| input.name.to_string()).collect(),
        claim: program.claim,
    })
}

pub fn translate(source: &Source, _world: &World) -> Result<Vec<Sexp>, Diagnostic> {
    Ok(verification(source)?.events)
}

/// What the names of the events start with: the file's name, as far as a name may spell it.
fn prefix(file: &str) -> String {
    let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<String> = words.map(str::to_ascii_uppercase).collect();
    // The library's own names start with `simp-`.
    if !words.first().is_some_and(|word| word != "SIMP" && word.starts_with(char::is_alphabetic)) {
        words.insert(0, "PROGRAM".to_owned());
    }
    words.join("-")
}
