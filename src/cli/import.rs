//! `nqrs import`.

use std::path::PathBuf;

use super::load;
use super::output::{self, Exit, Fatal, Outcome};
use crate::report::style::{WIDTH, indented};
use crate::world::Mode;
use crate::{events, import};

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
    let forms =
        load::parsed(&args.file, |source| translate(source, &events::ground_zero(Mode::Nqthm)))?;
    let events: Vec<String> = forms.iter().map(|form| indented(&form.layout(WIDTH), 0)).collect();
    output::print(&events.join("\n"))?;
    Ok(Exit::Accepted)
}
