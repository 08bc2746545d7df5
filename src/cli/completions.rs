//! `nqrs completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use super::output::{self, Exit, Outcome};

/// Print a script that makes a shell complete the commands and options
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nqrs completions bash > ~/.local/share/bash-completion/completions/nqrs
  nqrs completions fish > ~/.config/fish/completions/nqrs.fish")]
pub struct Args {
    shell: Shell,
}

pub fn main(args: &Args) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "nqrs", &mut script);
    output::print_data(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Accepted)
}
