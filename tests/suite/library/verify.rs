//! `nqrs verify`: what it proves, and where it says that a program is wrong.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::{Output, Project, repository};

const SWAP: &str = "(set t fj)\n          (set fj (+ fj fjm1))\n          (set fjm1 t)";

fn example(name: &str) -> String {
    fs::read_to_string(repository(&format!("events/simp/{name}.simp"))).unwrap()
}

/// Every project proves the libraries anew, which the rewriter does fastest.
fn quickly(project: &Project, command: &str, file: &str) -> Output {
    project.json(&[command, file, "--engine", "rewrite"])
}

fn verify(program: &str) -> Output {
    quickly(&Project::new(&[("p.simp", program)]), "verify", "p.simp")
}

/// The text of the line at which `program` is refuted, and the counterexample.
#[track_caller]
fn refutation(program: &str) -> (String, Value) {
    let last = verify(program).exits(1).events().pop().unwrap();
    assert_eq!(last["status"], "refuted", "{last}");
    let line = program.lines().nth(last["line"].as_u64().unwrap() as usize - 1).unwrap();
    (line.trim().to_owned(), last["counterexample"].clone())
}

#[test]
fn the_examples_verify_with_termination() {
    let project = Project::new(&[]);
    for (name, inputs) in [("fibonacci", "n"), ("power", "b, x"), ("division", "a, b")] {
        let file = format!("{name}.simp");
        project.write(&file, example(name));
        let conclusion = format!("for all {inputs} that `requires` allows, with termination");
        let output = project.json(&["verify", &file]).exits(0).says(&conclusion);
        assert_eq!(output.event(&format!("{name}-is-totally-correct"))["status"], "accepted");
        assert_eq!(output.summary()["axioms"], Value::Array(vec![]));
    }
}

#[test]
fn both_orders_of_assignment_without_a_temporary_are_refuted() {
    for (body, invariant) in [
        ("(set fjm1 fj) (set fj (+ fj fjm1))", "(invariant (= fj "),
        ("(set fj (+ fj fjm1)) (set fjm1 fj)", "(invariant (= fjm1 "),
    ] {
        let (line, values) = refutation(&example("fibonacci").replace(SWAP, body));
        assert!(line.starts_with(invariant), "{line}");
        assert!(
            ["old~n", "n", "fj", "fjm1"].iter().all(|name| values[name].is_string()),
            "{values}"
        );
    }
}

#[test]
fn a_wrong_invariant_is_refuted_at_its_line() {
    let (line, values) = refutation(&example("fibonacci").replace("(<= 1 n", "(<= 2 n"));
    assert_eq!((line.as_str(), &values["old~n"]), ("(invariant (<= 2 n (old n)))", &"1".into()));
}

#[test]
fn a_measure_that_does_not_fall_is_refuted() {
    let (line, _) = refutation(&example("division").replace("(decreases r)", "(decreases q)"));
    assert_eq!(line, "(decreases q)");
}

#[test]
fn a_measure_with_no_lower_bound_is_refuted() {
    let (line, _) = refutation("(vars [(x 0)] (while true\n(decreases x)\n(set x (- x 1))))");
    assert_eq!(line, "(decreases x)");
}

#[test]
fn a_precondition_must_hold_of_the_declared_values() {
    let (line, _) = refutation("(vars [(x 0)]\n(requires (< x x))\n(ensures false))");
    assert_eq!(line, "(requires (< x x))");
}

#[test]
fn division_by_zero_is_found_unless_a_test_prevents_it() {
    let (line, values) = refutation(
        "(vars [(x 1)] (requires (integer? x))
           (iif (and (not (= x 0)) (> (div 9 x) 1)) (print \"big\") (skip))
           (iif (or (= x 0) (= (mod 9 x) 0)) (skip) (print (mod 9 x)))
           (print (mod 9 x)))",
    );
    assert_eq!((line.as_str(), &values["old~x"]), ("(print (mod 9 x)))", &"0".into()));
}

#[test]
fn a_loop_without_a_measure_gives_partial_correctness() {
    let output = verify("(vars [(x 0)] (ensures false) (while true (set x (+ x 1))))");
    let output = output.exits(0).says("for the declared values, without termination");
    assert_eq!(output.event("p-is-partially-correct")["status"], "accepted");
}

#[test]
fn nested_loops_keep_what_they_do_not_assign() {
    verify(
        r#"#lang s-exp "simp.rkt"
        (vars [(n 3) (i 0) (j 0) (nil 0)]
          (requires (>= n 0))
          (ensures (= nil (* 2 n)))
          (ensures (= (output) (list "[done]\n" nil)))
          (while (< i n)
            (invariant (and (<= 0 i n) (= nil (* 2 i)))) (decreases (- n i))
            (set j 0)
            (while (< j 2)
              (invariant (and (<= 0 j 2) (= nil (+ (* 2 i) j)))) (decreases (- 2 j))
              (set j (+ j 1))
              (set nil (+ nil 1)))
            (assert (= j 2))
            (set i (+ i 1)))
          (print "[done]\n")
          (print nil))"#,
    )
    .exits(0)
    .says("with termination");
}

#[test]
fn what_a_loop_prints_is_not_taken_for_unchanged() {
    let (line, _) = refutation(
        "(vars [(x 2)]\n(ensures (= (output) (list)))
           (while (> x 0) (print x) (set x (- x 1))))",
    );
    assert_eq!(line, "(ensures (= (output) (list)))");
}

#[test]
fn annotations_call_functions_of_the_users_libraries() {
    let project = Project::new(&[
        ("twice.ev", r#"(include "integers") (defn twice (x) (itimes 2 x))"#),
        (
            "p.simp",
            r#"(include "twice")
            (vars [(x 1)] (requires (integer? x)) (ensures (= x (twice (old x)))) (set x (+ x x)))"#,
        ),
    ]);
    quickly(&project, "verify", "p.simp").exits(0);
}

#[test]
fn emitted_events_replay_and_are_never_overwritten() {
    let project = Project::new(&[("division.simp", &example("division"))]);
    let emit = ["verify", "division.simp", "--emit", "-o", "division.ev"];
    project.nqrs(&emit).exits(0);
    assert_eq!(project.nqrs(&emit[..3]).stdout, project.read("division.ev"));
    quickly(&project, "run", "division.ev").exits(0).says("division-is-totally-correct");
    project.nqrs(&emit).exits(2).says("exists already");
}

#[test]
fn conditions_that_do_not_describe_the_quoted_program_prove_nothing() {
    let project = Project::new(&[("p.simp", "(vars [(x 0)] (ensures (= x 1)) (set x 1))")]);
    let events = project.nqrs(&["verify", "p.simp", "--emit"]).stdout;
    project.write("p.ev", events.replace("(set x 1)", "(set x 2)"));
    let output = quickly(&project, "run", "p.ev").exits(1);
    assert_eq!(output.event("p-ensures-1-holds")["status"], "accepted");
    assert_ne!(output.event("p-link-1")["status"], "accepted");
}
