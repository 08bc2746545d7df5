//! The manual of the command line says what the command line does.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::replay::DOUBLE;
use crate::support::{Project, repository};

fn manual() -> String {
    fs::read_to_string(repository("docs/cli.md")).unwrap()
}

fn options(text: &str) -> Vec<&str> {
    let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    words.filter(|word| word.starts_with("--") && !word.ends_with('-')).collect()
}

#[test]
fn it_has_every_command_and_every_option_of_run() {
    let (project, manual) = (Project::new(&[]), manual());
    for command in crate::cli::commands(&project) {
        assert!(manual.contains(&format!("`nqrs {command}")), "{command}");
    }
    let help = project.nqrs(&["run", "--help"]).stdout;
    let missing = options(&help).into_iter().filter(|option| !options(&manual).contains(option));
    assert_eq!(missing.collect::<Vec<_>>(), Vec::<&str>::new());
}

#[test]
fn the_ci_page_uses_only_options_that_check_has() {
    let page = fs::read_to_string(repository("docs/ci.md")).unwrap();
    let help = Project::new(&[]).nqrs(&["check", "--help"]).stdout;
    let used: Vec<_> =
        page.lines().filter(|line| line.contains("nqrs check")).flat_map(options).collect();
    assert!(
        used.len() > 3 && used.iter().all(|option| options(&help).contains(option)),
        "{used:?}"
    );
}

#[test]
fn its_examples_are_real() {
    let (project, manual) = (Project::new(&[("a.ev", DOUBLE)]), manual());
    let mut session = manual.lines().skip_while(|line| !line.starts_with("$ nqrs eval"));
    let term = session.next().unwrap().split('"').nth(1).unwrap();
    assert_eq!(project.nqrs(&["eval", term]).stdout.trim(), session.next().unwrap());

    let fields = |line: &Value| line.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    let shown = manual.lines().filter(|line| line.starts_with("{\"type\""));
    let shown: Vec<_> = shown.map(|line| fields(&line.parse().unwrap())).collect();
    let printed: Vec<_> = project.json(&["run", "a.ev"]).lines()[1..].iter().map(fields).collect();
    assert_eq!(shown, printed);
}
