//! Searches that could go on for ever end by themselves, and say why.

use nqrs::Status;
use pretty_assertions::assert_eq;

use crate::support::{ENGINES, Project, refused, refused_by};

#[test]
fn a_looping_rule_is_named() {
    let (status, message) = refused(
        "(dcl p (x)) (dcl g (x)) (dcl h (x))
         (add-axiom grows (rewrite) (equal (g x) (h (g (h x)))))
         (prove-lemma l () (p (g x)))",
    );
    assert_eq!(status, Status::Failed);
    assert!(message.contains("loops through grows"), "{message}");
}

#[test]
fn each_engine_names_two_rules_that_feed_each_other() {
    let events = "(dcl p (x)) (dcl g (x)) (dcl h (x))
         (add-axiom there (rewrite) (equal (g x) (h (cons x x))))
         (add-axiom back (rewrite) (equal (h x) (g (cons x x))))
         (prove-lemma l () (p (g x)))";
    for engine in ENGINES {
        let (_, message) = refused_by(engine, events);
        let names = ["loops through", "there", "back"];
        assert!(names.iter().all(|name| message.contains(name)), "{message}");
    }
}

#[test]
fn a_number_too_large_to_hold_is_named() {
    let (status, message) = refused(
        "(defn exp (b n) (if (zerop n) 1 (times b (exp b (sub1 n)))))
         (dcl p (x))
         (prove-lemma l () (p (exp 2 (exp 2 100))))",
    );
    assert_eq!(status, Status::Failed);
    assert!(message.contains("exp"), "{message}");
}

#[test]
fn an_exploding_case_split_is_named() {
    let choices: String = (0..40).map(|n| format!("(if (p {n}) x y) ")).collect();
    let (status, message) =
        refused(&format!("(dcl p (x)) (prove-lemma l () (p (list {choices})))"));
    assert_eq!(status, Status::Failed);
    assert!(message.contains("too many cases"), "{message}");
}

#[test]
fn a_deeply_nested_goal_is_reported_without_overflowing_the_stack() {
    let deep = format!("{}x{}", "(g ".repeat(90_000), ")".repeat(90_000));
    let project = Project::new(&[("a.ev", &format!("(dcl g (x)) (prove-lemma l () {deep})"))]);
    let output = project.nqrs(&["run", "a.ev"]).exits(1).says("l is not proved");
    assert!(output.stdout.len() < 10_000 && !output.stdout.contains("internal error"));
}

#[test]
fn a_file_of_events_cannot_write_a_file() {
    let project =
        Project::new(&[("a.ev", "(compile-uncompiled-defns \"tmp\") (make-lib \"out\" t)")]);
    project.nqrs(&["run", "--no-cache", "a.ev"]).exits(0);
    assert_eq!(std::fs::read_dir(project.path("")).unwrap().count(), 1);
}
