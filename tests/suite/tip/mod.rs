//! TIP problems, and counterexamples.

mod counterexamples;
mod errors;
mod faithfulness;
mod features;
mod limits;

use nqrs::{Report, Status};
use pretty_assertions::assert_eq;

use crate::support::{Project, prover};

const BASICS: &str = "\
(declare-datatype Nat ((Z) (S (pred Nat))))
(declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))
(define-fun-rec ++ (par (a) (((x (list a)) (y (list a))) (list a)))
  (match x ((nil y) ((cons z zs) (cons z (++ zs y))))))
(define-fun-rec length (par (a) (((x (list a))) Int))
  (match x ((nil 0) ((cons z zs) (+ 1 (length zs))))))
(define-fun-rec map (par (a b) (((f (=> a b)) (x (list a))) (list b)))
  (match x ((nil (_ nil b)) ((cons z zs) (cons (@ f z) (map f zs))))))
";

fn replay(problem: &str) -> Report {
    let project = Project::new(&[("problem.smt2", problem)]);
    prover().replay_file(project.path("problem.smt2"))
}

/// The status of the last goal of `BASICS` and `problem`. All before it must be accepted.
#[track_caller]
fn verdict(problem: &str) -> Status {
    let report = replay(&format!("{BASICS}{problem}"));
    let last = report.events().next_back().filter(|last| last.command() == "prove-lemma");
    last.unwrap_or_else(|| panic!("the goal was not reached:\n{report}")).status()
}

#[track_caller]
fn proved(problem: &str) {
    assert_eq!(verdict(problem), Status::Accepted, "{problem}");
}

#[track_caller]
fn refuted(problem: &str) {
    assert_eq!(verdict(problem), Status::Refuted, "{problem}");
}

/// For a goal that holds in some models of the problem and not in others.
#[track_caller]
fn undecided(problem: &str) {
    assert_eq!(verdict(problem), Status::Failed, "{problem}");
}
