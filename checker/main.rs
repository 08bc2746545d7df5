//! `nqrs-check`: checks a certificate, step by step, with no search and no code of the prover's.

mod certificate;
mod error;
mod eval;
mod events;
mod facts;
mod instantiate;
mod interpreter;
mod linear;
mod measure;
mod operands;
mod proof;
mod reader;
mod rules;
mod scope;
mod shells;
mod skolem;
mod source;
mod table;
mod term;
mod theory;
mod translate;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use certificate::{File, Finding};
use clap::Parser;
use error::{Error, Result};

/// Comparing and dropping forms recurses, as deep as the reader's limit.
const STACK_BYTES: usize = 512 << 20;
const MAX_CERTIFICATE_BYTES: u64 = 1 << 30;
/// A message can quote a name of any length.
const MESSAGE_LENGTH: usize = 2_000;

/// Validates the proofs that `nqrs run --certificate` wrote.
#[derive(Parser)]
#[command(
    name = "nqrs-check",
    version,
    after_help = "Exit codes: 0 valid, 1 invalid or incomplete, 2 unreadable.\n\n\
        Example:\n  nqrs run --certificate times.cert times.ev\n  nqrs-check --against times.ev times.cert"
)]
struct Arguments {
    /// Also confirm that the certificate's events are those of this file and its libraries
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
    /// Look for the libraries of FILE here, after its own folder
    #[arg(short = 'L', value_name = "DIR")]
    library_path: Vec<PathBuf>,
    /// The certificate
    #[arg(value_name = "OUT.cert")]
    certificate: PathBuf,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    stacker::grow(STACK_BYTES, || {
        let (code, text) = match check(&arguments) {
            Ok(files) => report(&files),
            Err(Error::Invalid(why)) => (1, format!("invalid: {why:.MESSAGE_LENGTH$}")),
            Err(Error::Unreadable(why)) => (2, format!("unreadable: {why:.MESSAGE_LENGTH$}")),
        };
        // Names come from the certificate, so they must not drive the terminal.
        let text = text.replace(|c: char| c.is_control() && c != '\n', "?");
        // The exit code is the verdict even if no one reads on.
        writeln!(std::io::stdout(), "{text}").ok();
        ExitCode::from(code)
    })
}

fn check(Arguments { against, library_path, certificate }: &Arguments) -> Result<Vec<File>> {
    let bytes = reader::read_file(certificate, MAX_CERTIFICATE_BYTES)
        .map_err(|error| error.at(&certificate.display().to_string()))?;
    let files = certificate::check(&bytes)?;
    against.iter().try_for_each(|source| source::confirm(&files, source, library_path))?;
    Ok(files)
}

fn report(files: &[File]) -> (u8, String) {
    let (mut text, [mut theorems, mut axioms, mut incomplete]) = (String::new(), [0; 3]);
    for file in files {
        text += &format!("file {}\n", file.name);
        for finding in &file.findings {
            let (count, line) = match finding {
                Finding::Theorem(name) => (&mut theorems, format!("theorem {name}")),
                Finding::Axiom(name) => (&mut axioms, format!("axiom {name}")),
                Finding::Incomplete(name, gap) => {
                    (&mut incomplete, format!("incomplete {name}: {gap}"))
                }
            };
            *count += 1;
            text += &format!("  {}\n", line.to_ascii_lowercase());
        }
    }
    let verdict = if incomplete == 0 { "valid" } else { "incomplete" };
    text += &format!("{verdict}: {theorems} proved, {incomplete} incomplete, {axioms} assumed");
    (u8::from(incomplete > 0), text)
}
