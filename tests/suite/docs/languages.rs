//! The examples that are SIMP programs, translated TIP problems and certificates.

use std::fs;

use super::words;
use crate::support::{Project, blocks_in, repository};

#[test]
fn the_simp_program_is_verified() {
    let [program, definition] = blocks_in("racket", "docs/verify.md").try_into().unwrap();
    Project::new(&[("a.simp", &(definition + &program))])
        .nqrs(&["verify", "a.simp"])
        .exits(0)
        .says("Verified for all a, b that `requires` allows, with termination.");
}

#[test]
fn the_broken_simp_program_is_reported_as_shown() {
    let program = fs::read_to_string(repository("events/simp/fibonacci.simp")).unwrap();
    let broken = program.replace("(set fj (+ fj fjm1))", "(set fj (+ fj fj))");
    let output = Project::new(&[("fibonacci.simp", &broken)]).nqrs(&["verify", "fibonacci.simp"]);
    let shown = &blocks_in("text", "docs/verify.md")[0];
    shown.lines().fold(output.exits(1), |output, line| output.says(line.trim()));
}

#[test]
fn lists_of_numbers_are_translated_as_shown() {
    let problem = "
        (declare-datatype Nat ((Z) (S (pred Nat))))
        (declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))
        (define-fun-rec ++ (par (a) (((x (list a)) (y (list a))) (list a)))
          (match x ((nil y) ((cons z xs) (cons z (++ xs y))))))
        (prove (forall ((xs (list Nat))) (= (++ xs (_ nil Nat)) xs)))";
    let events = Project::new(&[("a.smt2", problem)]).nqrs(&["import", "a.smt2"]).exits(0).stdout;
    assert!(words(&events).contains(&words(&blocks_in("lisp", "docs/tip.md")[0])), "{events}");
}

#[test]
fn the_certificate_is_valid() {
    let project = Project::new(&[("car.cert", &blocks_in("text", "docs/certificates.md")[0])]);
    crate::cert::checker(&project, &["car.cert"]).exits(0).says("theorem car-of-cons");
}
