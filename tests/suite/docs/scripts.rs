//! The examples that are commands, run beside a copy of the front door.

use std::fs;

use crate::support::{Output, Project, blocks_in, repository};

fn project() -> Project {
    let project = Project::new(&[]);
    for file in ["events/times.ev", "events/small-machine.ev"] {
        project.write(file, fs::read(repository(file)).unwrap());
    }
    project
}

/// Runs each line of the page's first script, and gives the last one's output.
fn run_script(project: &Project, page: &str) -> Output {
    let run = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().take_while(|word| *word != "#").collect();
        let program = match words[0] {
            "nqrs" => env!("CARGO_BIN_EXE_nqrs"),
            "nqrs-check" => env!("CARGO_BIN_EXE_nqrs-check"),
            other => panic!("{page} runs {other}"),
        };
        Output::of(project.command_of(program, &words[1..]), "").exits(0)
    };
    blocks_in("sh", page)[0].lines().map(run).reduce(|_, last| last).unwrap()
}

#[test]
fn the_readme_shows_real_output() {
    let without_times = |text: &str| {
        let words = text.split_whitespace().filter(|word| !matches!(*word, "ms" | "s"));
        let is_time = |word: &&str| word.contains('.') && word.parse::<f64>().is_ok();
        words.filter(|word| !is_time(word)).collect::<Vec<_>>().join(" ")
    };
    let output = project().nqrs(&["run", "events/times.ev"]).exits(0);
    let printed = without_times(&(output.stdout + &output.stderr));
    assert!(printed.ends_with(&without_times(&blocks_in("text", "README.md")[0])), "{printed}");
}

#[test]
fn a_certificate_is_written_and_checked() {
    run_script(&project(), "docs/certificates.md").says("valid: ");
}

#[test]
fn a_tip_problem_is_run_and_imported() {
    let project = Project::new(&[("problem.smt2", "(prove (forall ((p Bool)) (or p (not p))))")]);
    run_script(&project, "docs/tip.md").says("(prove-lemma goal");
}
