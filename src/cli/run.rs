//! `nqrs run`.

use std::path::PathBuf;

use super::output::{self, Fatal, Outcome};
use super::printer::Layout;
use super::reporting::Reporting;
use super::{certificate, options, watch};
use crate::logic::Name;
use crate::replay::{OnFailure, Replayer};

/// Prove the events of each file, independently of the other files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nqrs run lemmas.ev
  nqrs run --watch --keep-going lemmas.ev
  nqrs run --only rev-of-rev -v lemmas.ev
  nqrs run --certificate lemmas.cert lemmas.ev
  nqrs run --format json --timeout 10 problem.smt2")]
pub struct Args {
    /// A `.ev` file, an Nqthm `.events` file, a TIP `.smt2` problem or a `.simp` program; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Prove only this event, and stop there; if a lemma before it had to be assumed, the run fails
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// Also write the proofs of the file and its libraries, for `nqrs-check`
    #[arg(long, value_name = "OUT.cert", value_parser = options::output_path(), conflicts_with = "only")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    reporting: Reporting,
}

pub fn main(args: &Args) -> Outcome {
    let mut settings = args.reporting.settings(OnFailure::Stop);
    settings.only = args.only.iter().map(|name| Name::new(&name.to_ascii_uppercase())).collect();
    if !settings.only.is_empty() {
        settings.on_failure = OnFailure::KeepGoing;
    }
    if args.certificate.is_some() {
        if args.files.len() > 1 {
            return Err(Fatal::new("a certificate is of one file"));
        }
        output::spare_inputs(args.certificate.as_deref(), &args.files)?;
        settings.recording = Some(certificate::RECORDING);
    }
    let mut replayer = Replayer::new(settings);
    if args.reporting.watch && args.files.iter().any(|path| path.as_os_str() == "-") {
        return Err(Fatal::new("standard input cannot be watched"));
    }
    watch::repeat(args.reporting.watch, &[], &|| Ok(args.files.clone()), |files, interrupt| {
        let replay = args.reporting.replay(&mut replayer, files, Layout::Events, interrupt)?;
        if let Some(path) = args.certificate.as_ref().filter(|_| !replay.was_interrupted()) {
            certificate::write(&replay, replayer.settings(), path)?;
        }
        let is_there = |name: &&String| {
            replay
                .events()
                .any(|event| event.name.as_ref().is_some_and(|n| n.eq_ignore_ascii_case(name)))
        };
        match args.only.iter().find(|name| !is_there(name)) {
            Some(name) if !args.reporting.watch => {
                Err(Fatal::new(format!("no event named {name} was reached")))
            }
            _ => Ok(replay),
        }
    })
}
