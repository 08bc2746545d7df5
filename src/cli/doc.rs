//! `nqrs doc`.

use std::path::PathBuf;

use super::load;
use super::options::Proving;
use super::output::{self, Exit, Fatal, Outcome};
use crate::replay::Language;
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
    let target = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    output::spare_inputs(target, std::slice::from_ref(&args.file))?;
    if let Some(path) = target.filter(|path| Language::named_by(path).is_some() && path.exists()) {
        return Err(Fatal::file("write", path, "it is a file of proofs"));
    }
    let file = load::recorded(&args.proving, load::input_as_events(&args.file)?)?;
    let page = html::page(&file);
    target.map_or_else(|| output::print_data(&page), |path| output::write_file(path, &page))?;
    file.events
        .iter()
        .filter(|event| event.is_failure())
        .for_each(|event| output::eprint(&failure::with_cause(event)));
    Ok(if file.is_accepted() { Exit::Accepted } else { Exit::NotAccepted })
}
