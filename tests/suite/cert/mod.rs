//! Certificates and `nqrs-check`.

mod admission;
mod assembly;
mod certified;
mod damage;
mod limits;
mod planted;
mod rules;
mod sources;

use crate::support::{Output, Project};

/// Runs `nqrs-check` in the project's folder.
pub fn checker(project: &Project, args: &[&str]) -> Output {
    Output::of(project.command_of(env!("CARGO_BIN_EXE_nqrs-check"), args), "")
}

/// Writes the certificate of `main.ev` to `main.cert`.
#[track_caller]
fn certify(project: &Project, options: &[&str]) {
    project
        .nqrs(&[&["run", "-j1", "--certificate", "main.cert", "main.ev"], options].concat())
        .exits(0);
}

fn check_against_source(project: &Project) -> Output {
    checker(project, &["--against", "main.ev", "main.cert"])
}
