//! Java-K: faults in the bytecode logic, the translation and the compiler, and proofs to refuse.

use pretty_assertions::assert_eq;

use super::tour_is_accepted;
use crate::library::fault::{Fault, breaks};
use crate::support::value;

#[test]
fn the_tour_is_accepted() {
    tour_is_accepted("proof-translation.ev");
}

#[test]
fn a_getfield_rule_that_tests_the_wrong_value_for_null_is_unsound() {
    let fault =
        Fault { file: "bytecode-logic.ev", right: "(ne (s 0) 'null)", wrong: "(ne (s 1) 'null)" };
    breaks("javak", fault, "bytecode-logic.ev", "vmk-demand-meaning");
}

#[test]
fn a_call_rule_that_keeps_the_top_of_the_stack_is_unsound() {
    let fault = Fault { file: "bytecode-logic.ev", right: "(not (zerop (cadr w)))", wrong: "t" };
    breaks("javak", fault, "soundness.ev", "survivor-keeps-its-value");
}

#[test]
fn a_translation_of_disjunct_that_conjoins_proves_another_triple() {
    let fault = Fault { file: "translation.ev", right: "`(or ,", wrong: "`(and ," };
    breaks("javak", fault, "labels.ev", "jk-assertion-at-start");
}

#[test]
fn a_compiler_that_omits_the_cast_check_is_incorrect() {
    let fault = Fault { file: "compiler.ev", right: "(checkcast ,(caddr s))", wrong: "(nop)" };
    breaks("javak", fault, "correctness.ev", "run-of-primitive");
}

#[test]
fn the_checker_refuses_a_proof_that_breaks_a_side_condition() {
    let call = "(invocation x y () (((c) m) *1*true *1*true))";
    let specs = "'((((c) m) *1*true *1*true))";
    let near_misses = [
        (format!("(inv (eq (logical z) 1) {call})"), format!("(inv (eq x 1) {call})")),
        (format!("(subst z (logical w) {call})"), format!("(subst z (store) {call})")),
        (format!("(invocation-var z w {call})"), format!("(invocation-var z x {call})")),
        (call.to_string(), call.replace("()", "(1)")),
        (call.to_string(), call.replace("*1*true))", "*1*false))")),
        ("(axiom (assign x y) p)".into(), "(axiom (assign x (logical y)) p)".into()),
        (
            "(seq (axiom (skip) p) (axiom (skip) p))".into(),
            "(seq (axiom (skip) p) (axiom (skip) q))".into(),
        ),
        (
            "(conjunct (axiom (assign x 1) p) (axiom (assign x 1) q))".into(),
            "(conjunct (axiom (assign x 1) p) (axiom (assign x 2) q))".into(),
        ),
    ];
    let checks = near_misses
        .iter()
        .map(|(good, bad)| {
            format!("(and (jk-check '{good} {specs}) (not (jk-check '{bad} {specs})))")
        })
        .collect::<Vec<_>>();
    let verdicts = value(r#"(include "javak/hoare")"#, &format!("(list {})", checks.join(" ")));
    assert_eq!(verdicts.to_lowercase(), format!("(list{})", " t".repeat(checks.len())));
}
