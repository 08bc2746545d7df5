//! `nqrs import`.

use std::path::PathBuf;

use super::load;
use super::output::{self, Exit, Fatal, Outcome};
use crate::import;

/// Print the events that a problem in another language becomes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  nqrs import problem.smt2 > problem.ev")]
pub struct Args {
    /// A TIP `.smt2` problem or a `.simp` program
    file: PathBuf,
}

pub fn main(args: &Args) -> Outcome {
    let unknown = || Fatal::file("import", &args.file, "its extension names no other language");
    let translate = import::translator(&args.file).ok_or_else(unknown)?;
    output::print(&load::translated(&args.file, translate)?)?;
    Ok(Exit::Accepted)
}
