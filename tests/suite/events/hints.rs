//! Hints.

use super::{admits, is_not_proved, rejects};

const PRELUDE: &str = "(dcl p (x))
    (add-axiom p-of-pair () (p (cons x y)))
    (defn double (n) (if (zerop n) 0 (add1 (add1 (double (sub1 n))))))
    (defn wrap (x) (list x))
    (deftheory wrapping (wrap))";

fn with(statement: &str, hints: &str) -> String {
    format!("{PRELUDE} (prove-lemma l () {statement} ({hints}))")
}

#[test]
fn ill_formed_hints_are_rejected() {
    for (hints, reason) in [
        ("(use p-of-pair)", "a lemma in parentheses"),
        ("(use (l))", "unknown name l"),
        ("(use (p-of-par))", "did you mean p-of-pair?"),
        ("(use (p))", "p has no formula"),
        ("(use (car-cons))", "car-cons has no formula"),
        ("(use (wrapping))", "wrapping has no formula"),
        ("(use (p-of-pair (x 1) (x 2)))", "x is given twice"),
        ("(induct (wrap x))", "suggests no induction"),
        ("(induct (v&c$ x y z))", "suggests no induction"),
        ("(induct (plus x x))", "distinct variables"),
        ("(induct (double (sub1 x)))", "distinct variables"),
        ("(induct (double x) (double y))", "(induct (function"),
        ("(expand (p x))", "a defined function"),
        ("(enable nothing)", "unknown name nothing"),
        ("(hands-off p-of-pair)", "unknown function"),
        ("(enable-theory wrap)", "wrap is not a theory"),
        ("(enable-theory)", "t or some theories"),
        ("(enable-theory t) (disable-theory t)", "only one"),
        ("(disable wrap) (disable double)", "disable is given twice"),
        ("(indcut (double x))", "did you mean induct?"),
        ("disable wrap", "its own parentheses"),
    ] {
        rejects(PRELUDE, &[(&format!("(prove-lemma l () t ({hints}))"), reason)]);
    }
}

#[test]
fn use_gives_just_the_instance_asked_for() {
    admits(&with("(p (cons y x))", "(use (p-of-pair (x y) (y x)))"));
    is_not_proved(&with("(p (cons y x))", "(use (p-of-pair))"));
    admits(&with("(equal (wrap 1) '(1))", "(use (wrap (x 1))) (disable wrap *1*wrap)"));
    admits(&with("(equal (fix (add1 x)) (add1 x))", "(use (fix (x (add1 x)))) (disable fix)"));
}

#[test]
fn induction_can_be_forbidden_or_given() {
    let even = "(not (equal (double n) 3))";
    let bound = "(not (lessp (double n) n))";
    is_not_proved(&with(even, "(do-not-induct nil)"));
    admits(&with(even, "(do-not-induct)"));
    admits(&with(bound, "(do-not-induct t) (induct (double n))"));
}

#[test]
fn the_most_specific_hint_decides_a_status() {
    let opens = "(equal (car (wrap x)) x)";
    for hints in [
        "(enable wrap) (disable wrap)",
        "(enable wrap) (disable-theory wrapping)",
        "(enable-theory wrapping) (disable-theory wrapping)",
        "(enable-theory wrapping ground-zero) (disable-theory t)",
        "(disable wrap) (expand (wrap x))",
    ] {
        admits(&with(opens, hints));
    }
    for hints in [
        "(disable wrap) (enable-theory wrapping)",
        "(disable-theory wrapping) (enable-theory t)",
        "(hands-off wrap) (expand (wrap x))",
    ] {
        is_not_proved(&with(opens, hints));
    }
}

#[test]
fn lemma_starts_from_ground_zero_alone() {
    let lemma = |hints| format!("{PRELUDE} (lemma l () (equal (car (wrap x)) x) ({hints}))");
    is_not_proved(&lemma(""));
    admits(&lemma("(enable wrap)"));
    admits(&lemma("(enable-theory wrapping)"));
    admits(&lemma("(enable-theory t)"));
}

#[test]
fn linear_arithmetic_can_be_switched_off() {
    let chain = "(implies (and (lessp (p a) (p b)) (lessp (p b) (p c))) (lessp (p a) (p c)))";
    admits(&with(chain, ""));
    is_not_proved(&with(chain, "(no-built-in-arith t)"));
}
