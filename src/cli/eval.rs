//! `nqrs eval`.

use std::io;
use std::path::PathBuf;

use super::load;
use super::options::Proving;
use super::output::{self, Exit, Outcome};
use crate::eval::DEFAULT_STEP_LIMIT;
use crate::prove::Interrupt;
use crate::replay::{self, Input, Replayer};
use crate::report::snippet;
use crate::syntax::{self, Lines, Source};
use crate::world::World;

/// Stands for the value of a line that has none, so that later values stay on their lines.
const NO_VALUE: &str = "#error\n";

/// Evaluate a term without variables, and print the result as a term
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nqrs eval \"(append '(a b) (list (times 6 7)))\"
  nqrs eval --load lemmas.ev \"(rev '(1 2 3))\"
  nqrs eval < terms.txt")]
pub struct Args {
    /// Without it, read one term from each line of input and print one value for each
    #[arg(allow_negative_numbers = true)]
    term: Option<String>,
    /// Replay this file first, and use its definitions
    #[arg(long, value_name = "FILE")]
    load: Option<PathBuf>,
    /// Give up on a term after about this many calls of defined functions
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STEP_LIMIT)]
    steps: u64,
    #[command(flatten)]
    proving: Proving,
}

pub fn main(args: &Args) -> Outcome {
    let nothing = || Ok(Input::text(Source::new("", "")));
    let input = args.load.as_deref().map_or_else(nothing, load::input)?;
    let file = load::accepted(&mut Replayer::new(args.proving.settings()), input)?;
    let world = &file.end.world;
    if let Some(term) = &args.term {
        return print_value(world, &Source::new("<term>", term), 0, args.steps);
    }
    let mut exit = Exit::Accepted;
    for (lines_before, line) in Lines::of(io::stdin().lock()).enumerate() {
        let source = Source::new("<stdin>", line.map_err(load::unread_line)?);
        let parsed = syntax::read(source.text());
        if parsed.forms.is_empty() && parsed.error.is_none() {
            continue;
        }
        let outcome = print_value(world, &source, lines_before, args.steps)?;
        if outcome != Exit::Accepted {
            output::print_data(NO_VALUE)?;
        }
        exit = exit.max(outcome);
    }
    Ok(exit)
}

fn print_value(world: &World, source: &Source, lines_before: usize, steps: u64) -> Outcome {
    let value =
        syntax::read_one(source.text()).map_err(|error| (Exit::BadInput, error)).and_then(|form| {
            replay::evaluate(world, &form, steps, &Interrupt::default())
                .map_err(|error| (Exit::NotAccepted, error))
        });
    match value {
        Ok(value) => output::print_data(&format!("{value}\n")).map(|()| Exit::Accepted),
        Err((exit, error)) => {
            output::eprint(&snippet::error_after_lines(source, lines_before, &error));
            Ok(exit)
        }
    }
}
