//! The command line: a file for each subcommand. Nothing outside this folder prints.

mod cache;
mod certificate;
mod check;
mod completions;
mod doc;
mod eval;
mod explain;
mod import;
mod load;
mod lsp;
mod names;
mod options;
mod output;
mod printer;
mod repl;
mod reporting;
mod run;
mod verify;
mod watch;

use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use clap::{Parser, Subcommand};

/// A theorem prover for the logic of Boyer and Moore's Nqthm
#[derive(Parser)]
#[command(
    name = "nqrs",
    version,
    arg_required_else_help = true,
    after_help = "\
Examples:
  nqrs run lemmas.ev          prove the events of a file
  nqrs check                  check every file under this folder
  nqrs eval '(plus 2 3)'      print the value of a term

Exit codes: 0 every event accepted; 1 an event was not; 2 wrong arguments, or an unreadable or
malformed file."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Check(check::Args),
    Eval(eval::Args),
    Repl(repl::Args),
    Explain(explain::Args),
    Doc(doc::Args),
    Lsp(lsp::Args),
    Verify(verify::Args),
    Import(import::Args),
    Cache(cache::Args),
    Completions(completions::Args),
}

/// Runs the command that the process's arguments ask for.
pub fn main() -> ExitCode {
    let outcome =
        match Cli::try_parse().unwrap_or_else(|error| suggesting_run(error).exit()).command {
            Command::Run(args) => run::main(&args),
            Command::Check(args) => check::main(&args),
            Command::Repl(args) => repl::main(&args),
            Command::Explain(args) => explain::main(&args),
            Command::Doc(args) => doc::main(&args),
            Command::Lsp(args) => lsp::main(&args),
            Command::Eval(args) => eval::main(&args),
            Command::Verify(args) => verify::main(&args),
            Command::Import(args) => import::main(&args),
            Command::Cache(args) => cache::main(&args),
            Command::Completions(args) => completions::main(&args),
        };
    ExitCode::from(outcome.unwrap_or_else(output::Fatal::report) as u8)
}

/// A file where the command should stand is meant to be run.
fn suggesting_run(mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && Path::new(word).is_file()
    {
        let tip = format!("to prove its events, use 'nqrs run {}'", word.escape_debug());
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}
