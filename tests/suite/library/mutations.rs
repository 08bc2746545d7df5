//! Each test breaks a library in one place, and sees the lemma that depends on that place fail.

use super::fault::{Fault, breaks};

#[test]
fn accumulator_compiler_with_swapped_operands() {
    let fault = Fault {
        file: "compiler.ev",
        right: "(compile-aexp-onto (cadr a) (compile-aexp-onto (caddr a)",
        wrong: "(compile-aexp-onto (caddr a) (compile-aexp-onto (cadr a)",
    };
    breaks("while", fault, "compiler.ev", "compile-aexp-onto-is-append");
}

#[test]
fn plain_compiler_that_forgets_a_negation() {
    let fault = Fault {
        file: "compiler.ev",
        right: "(cadr b)) '((not))))",
        wrong: "(cadr b)) '((noop))))",
    };
    breaks("while", fault, "compiler.ev", "compile-bexp-is-correct");
}

#[test]
fn plain_compiler_with_swapped_branches() {
    let fault = Fault {
        file: "compiler.ev",
        right: "(list 'if (compile-stmt (caddr s)) (compile-stmt (cadddr s)))",
        wrong: "(list 'if (compile-stmt (cadddr s)) (compile-stmt (caddr s)))",
    };
    breaks("while", fault, "compiler.ev", "code-follows-a-transition");
}

#[test]
fn two_slot_compiler_that_overwrites_its_left_operand() {
    let fault = Fault {
        file: "two-slots.ev",
        right: "(caddr a) (add1 depth))\n",
        wrong: "(caddr a) depth)\n",
    };
    breaks("while", fault, "two-slots.ev", "ko-compile-into-is-correct");
}

#[test]
fn lowering_that_jumps_to_the_wrong_line() {
    let fault =
        Fault { file: "goto-machine.ev", right: "(list 'goto line)", wrong: "(list 'goto middle)" };
    breaks("while", fault, "lowering.ev", "lowered-at-of-cons");
}

#[test]
fn generator_that_does_not_check_an_invariant_on_entry() {
    let fault = Fault {
        file: "conditions.ev",
        right: "'enters (cadr spec) state",
        wrong: "'enters nil state",
    };
    breaks("simp", fault, "conditions.ev", "failure-at-a-loop");
}

#[test]
fn small_steps_that_run_a_loop_only_once() {
    let fault = Fault {
        file: "small-step.ev",
        right: "(list 'seq (cons 'seq (cddr s)) s) '(skip)) state",
        wrong: "(cons 'seq (cddr s)) '(skip)) state",
    };
    breaks("simp", fault, "small-step.ev", "a-step-keeps-the-result");
}
