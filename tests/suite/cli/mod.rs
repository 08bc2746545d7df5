//! The command line, and what it prints.

mod check;
mod compatibility;
mod eval;
mod failures;
mod layers;
mod limits;
mod run;
mod sizes;
mod streams;
mod watch;

use crate::support::Project;

/// The subcommands, as `nqrs --help` lists them.
pub fn commands(project: &Project) -> Vec<String> {
    let help = project.nqrs(&["--help"]).exits(0).stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.split_whitespace().next());
    let commands: Vec<_> = names.filter(|&name| name != "help").map(str::to_owned).collect();
    assert!(commands.iter().any(|name| name == "run"));
    commands
}
