//! `nqrs doc`.

use std::fs;
use std::path::PathBuf;

use super::load;
use super::options::Proving;
use super::output::{self, Exit, Fatal, Outcome};
use crate::report::{failure, html};

/// Typeset a file as one self-contained HTML page, in conventional notation
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  nqrs doc lemmas.ev -o lemmas.html")]
pub struct Args {
    file: PathBuf,
    /// Where to write the page [default: standard output]
    #[arg(short, long, value_name = "OUT.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    proving: Proving,
}

pub fn main(args: &Args) -> Outcome {
    let file = load::recorded(&args.proving, &args.file)?;
    let page = html::page(&file);
    match &args.output {
        None => output::print_data(&page)?,
        Some(path)
            if path
                .canonicalize()
                .is_ok_and(|out| args.file.canonicalize().is_ok_and(|source| source == out)) =>
        {
            return Err(Fatal::file("write", path, "it is the file of events itself"));
        }
        Some(path) => fs::write(path, page).map_err(|error| Fatal::file("write", path, error))?,
    }
    file.events
        .iter()
        .filter(|event| event.is_failure())
        .for_each(|event| output::eprint(&failure::with_cause(event)));
    Ok(if file.is_accepted() { Exit::Accepted } else { Exit::NotAccepted })
}
