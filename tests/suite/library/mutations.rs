//! Each test breaks a library in one place, and sees the lemma that depends on that place fail.

use std::fs;

use nqrs::{Engine, Status};
use pretty_assertions::assert_eq;

use crate::support::{prover, repository};

/// Replaces `old`, which must occur, the first time that it does.
#[track_caller]
fn breaks(library: &str, old: &str, new: &str, lemma: &str) {
    let text = fs::read_to_string(repository(&format!("lib/{library}.ev"))).unwrap();
    assert!(text.contains(old), "{library} no longer has {old}");
    let report = prover().engine(Engine::Rewrite).replay_text(&text.replacen(old, new, 1));
    let failure = report.events().find(|event| event.status() != Status::Accepted);
    let failure = failure.expect("the broken library was accepted");
    assert_eq!(failure.name(), Some(lemma));
    assert!(matches!(failure.status(), Status::Failed | Status::Refuted), "{report}");
}

#[test]
fn accumulator_compiler_with_swapped_operands() {
    breaks(
        "while/compiler",
        "(compile-aexp-onto (cadr a) (compile-aexp-onto (caddr a)",
        "(compile-aexp-onto (caddr a) (compile-aexp-onto (cadr a)",
        "compile-aexp-onto-is-append",
    );
}

#[test]
fn plain_compiler_that_forgets_a_negation() {
    breaks(
        "while/compiler",
        "(cadr b)) '((not))))",
        "(cadr b)) '((noop))))",
        "compile-bexp-is-correct",
    );
}

#[test]
fn plain_compiler_with_swapped_branches() {
    breaks(
        "while/compiler",
        "(list 'if (compile-stmt (caddr s)) (compile-stmt (cadddr s)))",
        "(list 'if (compile-stmt (cadddr s)) (compile-stmt (caddr s)))",
        "code-follows-a-transition",
    );
}

#[test]
fn two_slot_compiler_that_overwrites_its_left_operand() {
    breaks(
        "while/two-slots",
        "(ko-compile-into (caddr a) (add1 depth))",
        "(ko-compile-into (caddr a) depth)",
        "ko-compile-into-is-correct",
    );
}

#[test]
fn lowering_that_jumps_to_the_wrong_line() {
    let lowered = fs::read_to_string(repository("lib/while/goto-machine.ev")).unwrap();
    let broken = lowered.replacen("(list 'goto line)", "(list 'goto middle)", 1);
    assert_ne!(broken, lowered);
    breaks("while/lowering", r#"(include "while/goto-machine")"#, &broken, "lowered-at-of-cons");
}

#[test]
fn generator_that_does_not_check_an_invariant_on_entry() {
    breaks(
        "simp/conditions",
        "'enters (cadr spec) state",
        "'enters nil state",
        "failure-at-a-loop",
    );
}

#[test]
fn small_steps_that_run_a_loop_only_once() {
    breaks(
        "simp/small-step",
        "(list 'seq (cons 'seq (cddr s)) s)",
        "(cons 'seq (cddr s))",
        "a-step-keeps-the-result",
    );
}
