//! Rules and definitions fire only while they are enabled, and no rule makes the engine loop.

use pretty_assertions::assert_eq;

use super::{does_not_saturate, lemma, proves, refuses, saturates};

/// The formula is proved while `name` is enabled, and only then, by event or by hint.
#[track_caller]
fn hangs_on(theory: &str, name: &str, formula: &str) {
    let uses = saturates(theory, formula).event("goal").unwrap().uses();
    assert!(uses.contains(&name.to_owned()), "{uses:?}");
    let disabled = format!("{theory} (disable {name})");
    refuses(&format!("{disabled} (prove-lemma goal () {formula})"));
    saturates(&format!("{disabled} (enable {name})"), formula);
    proves(&format!("{disabled} {}", lemma(formula, &format!("(enable {name})"))));
    refuses(&format!("{theory} {}", lemma(formula, &format!("(disable {name})"))));
}

#[test]
fn a_definition() {
    hangs_on("(defn pair (x) (cons x x))", "pair", "(equal (car (pair x)) x)");
    hangs_on("(defn same (x) x)", "same", "(equal (same x) x)");
}

#[test]
fn a_proved_lemma() {
    let theory = "(defn pair (x) (cons x x))
                  (prove-lemma car-pair (rewrite) (equal (car (pair x)) x))
                  (disable pair)";
    hangs_on(theory, "car-pair", "(equal (car (pair (car (pair y)))) y)");
}

#[test]
fn a_rule_of_each_kind() {
    for (rule, formula) in [
        ("(equal (g x) x)", "(equal (g (g y)) y)"),
        ("(implies (p x) (equal (g x) (h x)))", "(implies (p y) (equal (h y) (g y)))"),
        ("(iff (g x) (p x))", "(implies (g y) (p y))"),
        ("(not (p (g x)))", "(not (p (g y)))"),
        ("(lessp (g x) (h x))", "(not (lessp (h y) (add1 (g y))))"),
        ("(implies (p x) (numberp x))", "(implies (p y) (not (listp y)))"),
    ] {
        let theory =
            format!("(dcl g (x)) (dcl h (x)) (dcl p (x)) (add-axiom law (rewrite) {rule})");
        hangs_on(&theory, "law", formula);
    }
}

#[test]
fn a_rule_of_a_shell() {
    let theory = "(add-shell box nil boxp ((content (none-of) zero))) (dcl g (x))";
    let formula = "(equal (g (content (box x))) (g x))";
    let uses = saturates(theory, formula).event("goal").unwrap().uses();
    assert_eq!(uses, ["content-box"]);
    does_not_saturate(&format!("{theory} (disable content-box) (disable content-elim)"), formula);
}

#[test]
fn products_are_not_multiplied_out_while_times_is_disabled() {
    let formula = "(equal (times x y) (times y x))";
    saturates("", formula);
    does_not_saturate("(disable times)", formula);
}

#[test]
fn hints_open_and_close_calls() {
    let (theory, formula) = ("(defn pair (x) (cons x x))", "(equal (car (pair y)) y)");
    refuses(&format!("{theory} {}", lemma(formula, "(hands-off pair)")));
    proves(&format!("{theory} (disable pair) {}", lemma(formula, "(expand (pair y))")));
    refuses(&format!("{theory} (disable pair) {}", lemma(formula, "(expand (pair z))")));
}

const COMMUTATIVE: &str = "
    (dcl op (x y))
    (add-axiom commutes (rewrite) (equal (op x y) (op y x)))
    (add-axiom associates (rewrite) (equal (op (op x y) z) (op x (op y z))))";

#[test]
fn commutativity_does_not_loop() {
    saturates(COMMUTATIVE, "(equal (op (op a b) (op c d)) (op d (op b (op a c))))");
    does_not_saturate(COMMUTATIVE, "(equal (op (op a b) (op c d)) (op d (op b (op a a))))");
}

#[test]
fn rules_that_undo_or_feed_one_another_are_harmless() {
    let theory = "(dcl g (x)) (dcl h (x)) (dcl k (x))
                  (add-axiom there (rewrite) (equal (g x) (h x)))
                  (add-axiom back (rewrite) (equal (h x) (g x)))
                  (add-axiom grows (rewrite) (equal (k x) (k (g x))))";
    saturates(theory, "(equal (k (h (h x))) (k x))");
    does_not_saturate(theory, "(equal (k x) (g x))");
}

#[test]
fn an_equation_that_holds_its_own_side_does_not_loop() {
    let formula = "(implies (and (equal x (op x y)) (equal z (op z x))) (equal (op z y) z))";
    saturates(COMMUTATIVE, formula);
}
