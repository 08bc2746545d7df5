//! `nqrs verify`.

use std::path::{Path, PathBuf};

use super::output::{self, Exit, Fatal, Outcome};
use super::printer::Layout;
use super::reporting::Reporting;
use super::{load, watch};
use crate::import::simp::{self, Claim, Verification};
use crate::replay::{OnFailure, Replayer};
use crate::report::style::{WIDTH, listed};

/// Prove an annotated SIMP program correct
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nqrs verify power.simp
  nqrs verify power.simp --emit -o power.ev")]
pub struct Args {
    /// A SIMP program with `requires`, `ensures`, `invariant` and `decreases`
    #[arg(value_name = "PROGRAM")]
    program: PathBuf,
    /// Write the events instead of proving them, to be finished by hand
    #[arg(long, conflicts_with = "watch")]
    emit: bool,
    /// Where `--emit` writes [default: standard output]
    #[arg(short, long, value_name = "FILE", requires = "emit")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reporting: Reporting,
}

pub fn main(args: &Args) -> Outcome {
    if !args.program.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("simp")) {
        return Err(Fatal::file("verify", &args.program, "its name does not end in .simp"));
    }
    if args.emit {
        return emit(&args.program, args.output.as_deref());
    }
    let mut replayer = Replayer::new(args.reporting.settings(OnFailure::Stop));
    let list = || Ok(vec![args.program.clone()]);
    watch::repeat(args.reporting.watch, &[], &list, |files, interrupt| {
        let replay = args.reporting.replay(&mut replayer, files, Layout::Events, interrupt)?;
        if let Some(file) = replay.files.first().filter(|file| file.is_accepted())
            && let Ok(verification) = simp::verification(&file.source)
        {
            output::eprint(&conclusion(&verification));
        }
        Ok(replay)
    })
}

/// Says what was proved, since that is less than a user may expect without some annotations.
fn conclusion(verification: &Verification) -> String {
    let scope = match &verification.inputs[..] {
        [] => "the declared values".to_owned(),
        inputs => format!("all {} that `requires` allows", listed(inputs)),
    };
    let termination = match verification.claim {
        Claim::Total => "with termination",
        Claim::Partial => "without termination: a loop has no `decreases`",
    };
    format!("Verified for {scope}, {termination}.\n")
}

fn emit(program: &Path, target: Option<&Path>) -> Outcome {
    let verification = load::parsed(program, simp::verification)?;
    let events = verification.events.iter().map(|event| event.layout(WIDTH) + "\n");
    let text = events.collect::<Vec<_>>().join("\n");
    match target {
        // It may hold the lemmas that were added by hand, or be the program itself.
        Some(path) if path.exists() => Err(Fatal::file("write", path, "it exists already")),
        Some(path) => output::write_file(path, &text),
        None => output::print_data(&text),
    }?;
    Ok(Exit::Accepted)
}
