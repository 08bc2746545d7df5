//! A prover with a bug in each engine proves a false lemma, and the checker does not follow it.

use std::fs;
use std::process::Command;

use super::check_against_source;
use crate::support::{Output, Project, repository};

/// Each makes its engine apply a rule whose hypothesis is not known to hold.
const BUGS: [(&str, &str, &str); 2] = [
    (
        "src/prove/rewrite/rules.rs",
        "self.relieve(&rule.hypotheses, bindings)?;",
        "self.relieve(&rule.hypotheses, bindings)? | true;",
    ),
    (
        "src/prove/egraph/instances.rs",
        "(None, Value::Node(test)) => {",
        "(None, _) if wanted => {}\n(None, Value::Node(test)) => {",
    ),
];

const UNGUARDED: &str = "
    (constrain g-of-pair (rewrite) (implies (listp x) (equal (g x) 0)) ((g fix)))
    (prove-lemma g-is-zero () (equal (g x) 0))";

#[test]
#[ignore = "builds a second prover"]
fn a_skipped_hypothesis_in_either_engine_is_caught() {
    let project = Project::new(&[("main.ev", UNGUARDED)]);
    let parts =
        ["Cargo.toml", "Cargo.lock", "README.md", "build.rs", "benches", "checker", "lib", "src"];
    for entry in
        parts.into_iter().flat_map(|part| walkdir::WalkDir::new(repository(part))).flatten()
    {
        if let (Ok(content), Ok(path)) =
            (fs::read(entry.path()), entry.path().strip_prefix(repository("")))
        {
            project.write(&format!("copy/{}", path.display()), content);
        }
    }
    for (file, right, wrong) in BUGS {
        let code = project.read(&format!("copy/{file}"));
        assert!(code.contains(right), "{file} has changed: plant the bug anew");
        project.write(&format!("copy/{file}"), code.replacen(right, wrong, 1));
    }
    let target = repository("target/planted");
    let mut build = Command::new(env!("CARGO"));
    build.args(["build", "--locked", "--bin", "nqrs", "--target-dir"]).arg(&target);
    assert!(build.current_dir(project.path("copy")).status().unwrap().success());

    for engine in ["egraph", "rewrite"] {
        let args =
            ["run", "--no-cache", "--engine", engine, "--certificate", "main.cert", "main.ev"];
        project.nqrs(&args).exits(1);
        Output::of(project.command_of(target.join("debug/nqrs").to_str().unwrap(), &args), "")
            .exits(0);
        check_against_source(&project).exits(1).says("incomplete g-is-zero: ground-reasoning");
    }
}
