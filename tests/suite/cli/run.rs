//! `nqrs run`, and what all commands share.

use std::io::Read;
use std::process::Stdio;

use pretty_assertions::assert_eq;

use crate::replay::{DOUBLE, UNPROVABLE};
use crate::support::{Output, Project};

#[test]
fn each_event_gets_a_line_with_its_engine_and_induction() {
    let project = Project::new(&[("a.ev", DOUBLE)]);
    let output = project.nqrs(&["run", "--engine", "rewrite", "a.ev"]).exits(0);
    let line =
        output.stdout.lines().find(|line| line.contains("prove-lemma double-is-sum")).unwrap();
    assert!(line.contains("rewrite, induction on ("), "{line}");
    output.says("Accepted: 2 events accepted");
}

#[test]
fn the_first_engine_depends_on_the_kind_of_file() {
    let project =
        Project::new(&[("a.ev", DOUBLE), ("b.events", &format!("(boot-strap nqthm) {DOUBLE}"))]);
    let engine =
        |file| project.json(&["run", file]).exits(0).event("double-is-sum")["engine"].clone();
    assert_eq!([engine("a.ev"), engine("b.events")], ["egraph", "rewrite"]);
}

#[test]
fn each_file_has_its_own_world_and_ends_at_its_first_failure() {
    let project =
        Project::new(&[("a.ev", &format!("{UNPROVABLE}{DOUBLE}")), ("b.ev", "(dcl p (x y))")]);
    for jobs in ["1", "4"] {
        let output = project.json(&["run", "--no-cache", "--jobs", jobs, "a.ev", "b.ev"]).exits(1);
        let statuses: Vec<_> =
            output.events().iter().map(|event| event["status"].clone()).collect();
        assert_eq!(statuses, ["accepted", "failed", "accepted"]);
        assert_eq!(output.summary()["attempted"], 1);
    }
}

#[test]
fn a_dash_is_standard_input() {
    let project = Project::new(&[("lib.ev", DOUBLE)]);
    project
        .nqrs_with_input(&["run", "-"], "(include \"lib\")\n(dcl double ())")
        .exits(1)
        .says("<stdin>:2:");
}

#[test]
fn verbose_shows_the_goals_even_of_a_cached_proof() {
    let project = Project::new(&[("a.ev", DOUBLE)]);
    project.nqrs(&["run", "a.ev"]).exits(0);
    project
        .nqrs(&["run", "-v", "a.ev"])
        .says("      (equal (double n) (plus n n))\n")
        .says("Induction on");
}

#[test]
fn the_profile_names_events_and_rules() {
    let events =
        "(dcl p (x)) (dcl g (x)) (add-axiom useless (rewrite) (implies (p x) (equal (g x) 0)))
        (prove-lemma l () (equal (car (cons (g x) (g y))) (g x)))
        (prove-lemma hopeless () (equal (g x) (g y)))";
    let project = Project::new(&[("a.ev", events)]);
    let args = ["run", "--profile", "--engine", "rewrite", "a.ev"];
    project.nqrs(&args).says("Slowest events").says("hopeless (a.ev:3)").says("0  useless");
    assert_eq!(project.json(&args).summary()["profile"]["rules"][0]["name"], "useless");
}

#[test]
fn bad_usage_and_unreadable_files_exit_with_2() {
    let project = Project::new(&[("a.ev", ""), ("folder/b.ev", "")]);
    for option in
        ["--jobs=0", "--timeout=-1", "--timeout=nan", "--engine=z3", "--shard=0/2", "--shard=3/2"]
    {
        project.nqrs(&["run", option, "a.ev"]).exits(2);
    }
    project.nqrs(&["run", "--timeout=inf", "--jobs=100000", "a.ev"]).exits(0);
    project.nqrs(&["run", "folder"]).exits(2).says("folder: cannot read");
    let output =
        project.json(&["run", "absent.ev", "a.ev"]).exits(2).says("absent.ev: cannot read");
    assert_eq!(output.summary()["errors"].as_array().unwrap().len(), 1);
}

#[test]
fn every_command_has_an_example_in_its_help() {
    let project = Project::new(&[]);
    for command in super::commands(&project) {
        project
            .nqrs(&[&command, "--help"])
            .exits(0)
            .says("Example")
            .says(&format!("  nqrs {command}"));
    }
    project.nqrs(&["--version"]).exits(0).says(env!("CARGO_PKG_VERSION"));
    project.nqrs(&["completions", "bash"]).exits(0).says("--keep-going");
}

#[test]
fn colours_appear_only_where_they_are_wanted() {
    let project = Project::new(&[("a.ev", UNPROVABLE)]);
    let is_coloured = |variables: &[&str]| {
        let mut command = project.command(&["run", "a.ev"]);
        command.envs(variables.iter().map(|variable| (variable, "1")));
        Output::of(command, "").stdout.contains('\u{1b}')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_users_text_cannot_drive_the_terminal() {
    let name = "a\u{1b}]0;x\u{7}.ev";
    let project =
        Project::new(&[(name, "(include \"\u{1b}]0;x\u{7}\u{9b}2J\") ; \u{1b}]0;x\u{7}\u{9b}2J")]);
    for subcommand in ["run", "check"] {
        let mut command = project.command(&[subcommand, name]);
        command.env("CLICOLOR_FORCE", "1");
        let output = Output::of(command, "").exits(2).says("cannot find");
        let text = output.stdout + &output.stderr;
        assert!(!text.contains("\u{1b}]") && !text.contains(['\u{7}', '\u{9b}']), "{text:?}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let events: String = (0..5000).map(|n| format!("(dcl p{n} (x))\n")).collect();
    let project = Project::new(&[("a.ev", &events)]);
    let mut command = project.command(&["run", "a.ev"]);
    let mut run = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    run.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = run.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(141), Vec::new()));
}

#[test]
fn an_imported_problem_is_proved_as_it_is_and_as_the_events_that_it_becomes() {
    let problem = "(declare-datatype Nat ((Z) (S (p Nat))))
        (define-fun-rec add ((x Nat) (y Nat)) Nat (match x ((Z y) ((S n) (S (add n y))))))
        (prove (forall ((x Nat)) (= (add x Z) x)))";
    let project = Project::new(&[("a.SMT2", problem)]);
    let events = project.json(&["run", "a.SMT2"]).exits(0).events();
    assert_eq!(events.last().unwrap()["line"], 3);
    project.write("a.ev", project.nqrs(&["import", "a.SMT2"]).exits(0).stdout);
    assert_eq!(project.json(&["run", "a.ev"]).exits(0).events().len(), events.len());
    project.nqrs(&["import", "a.ev"]).exits(2);
}

#[test]
fn a_file_in_place_of_a_command_gets_a_tip() {
    Project::new(&[("a.ev", "")]).nqrs(&["a.ev"]).exits(2).says("nqrs run a.ev");
}
