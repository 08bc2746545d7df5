//! What saturation proves without induction.

use pretty_assertions::assert_eq;

use super::{does_not_saturate, saturates};

const OPAQUE: &str = "(dcl g (x)) (dcl h (x)) (dcl p (x)) (dcl r (x y))";

#[test]
fn congruence_uses_hypotheses_in_both_directions() {
    let formula = "(implies (and (equal (g (g (g x))) x) (equal (g (g (g (g (g x))))) x))
                            (equal (g x) x))";
    saturates(OPAQUE, formula);
}

#[test]
fn a_rule_runs_backwards_when_it_must() {
    let theory = format!(
        "{OPAQUE}
         (add-axiom through (rewrite) (equal (r (g x) y) (g (r x y))))
         (add-axiom twice (rewrite) (equal (r (g (g x)) y) (h y)))"
    );
    saturates(&theory, "(equal (g (g (r a b))) (h b))");
}

#[test]
fn shells() {
    saturates("", "(implies (equal (cons a b) '(1 . 2)) (equal (plus a b) 3))");
    saturates("", "(not (equal x (cons a (cons b x))))");
    saturates("", "(implies (equal (add1 x) (add1 y)) (equal (fix x) (fix y)))");
    let components = "(and (listp x) (listp y) (equal (car x) (car y)) (equal (cdr x) (cdr y)))";
    saturates("", &format!("(implies {components} (equal x y))"));
}

#[test]
fn polynomials() {
    let square = "(plus (times x x) (times 2 x y) (times y y))";
    saturates(OPAQUE, &format!("(equal (g (times (plus x y) (plus y x))) (g {square}))"));
    saturates("", "(equal (difference (difference x y) z) (difference x (plus z y)))");
}

#[test]
fn linear_arithmetic_feeds_back_equations_and_comparisons() {
    let cycle = "(and (numberp x) (numberp z) (leq x y) (leq y z) (leq z x))";
    saturates(OPAQUE, &format!("(implies {cycle} (equal (g x) (g z)))"));
    saturates("", "(not (equal (times 2 x) (add1 (times 2 y))))");
    let theory = format!("{OPAQUE} (add-axiom large (rewrite) (implies (lessp 5 x) (p x)))");
    saturates(&theory, "(implies (and (lessp 2 y) (lessp (times 2 y) x)) (p x))");
}

#[test]
fn a_linear_rule_applies_to_a_call_that_is_known_to_be_a_constant() {
    let theory = format!(
        "{OPAQUE}
         (add-axiom positive (rewrite) (lessp x (g x)))
         (defn pick (x) (if (p x) (g x) 1))"
    );
    saturates(&theory, "(not (equal (pick x) 0))");
}

#[test]
fn free_variables_try_every_fact() {
    let theory =
        format!("{OPAQUE} (add-axiom chain (rewrite) (implies (and (r x y) (r y z)) (r x z)))");
    saturates(&theory, "(implies (and (r a e) (r a b) (r b c) (r c d) (r a f1)) (r a d))");
    does_not_saturate(&theory, "(implies (and (r a b) (r c d)) (r a d))");
}

#[test]
fn an_elimination_rule_is_an_equation() {
    let theory = format!(
        "{OPAQUE}
         (add-axiom parts (elim) (implies (p x) (equal (r (g x) (h x)) x)))"
    );
    let same_parts = "(and (p x) (p y) (equal (g x) (g y)) (equal (h x) (h y)))";
    saturates(&theory, &format!("(implies {same_parts} (equal x y))"));
}

#[test]
fn a_meta_rule_is_applied() {
    let theory = "
        (defn wrap (x) (list x))
        (defn unwrap (form)
          (if (and (equal (car form) 'car) (equal (caadr form) 'wrap)) (cadadr form) form))
        (prove-lemma unwraps ((meta car)) (equal (eval$ t x a) (eval$ t (unwrap x) a)))
        (disable wrap)";
    let uses = saturates(theory, "(equal (car (wrap (cons x y))) (cons x y))");
    assert_eq!(uses.event("goal").unwrap().uses(), ["unwraps"]);
}

#[test]
fn a_function_with_hundreds_of_rules_finds_the_right_ones() {
    let rule =
        |i| format!("(dcl g{i} (x)) (add-axiom car-of-g{i} (rewrite) (equal (car (g{i} x)) x))");
    let theory: String = (0..200).map(rule).collect();
    saturates(&theory, "(implies (equal y (g7 (cons a b))) (equal (car (car y)) (car (g199 a))))");
}

#[test]
fn splits_that_do_not_matter_are_not_repeated() {
    let noise: String = (0..40).map(|i| format!("(or (p a{i}) (p b{i})) ")).collect();
    let formula = format!("(implies (and (if (p x) (equal y 1) (equal y 2)) {noise}) (lessp y 3))");
    saturates(OPAQUE, &formula);
}

#[test]
fn only_the_lemmas_that_the_contradiction_needs_are_credited() {
    let theory = format!(
        "{OPAQUE}
         (add-axiom needed (rewrite) (equal (g (g x)) (g x)))
         (add-axiom idle (rewrite) (equal (h (h x)) (h x)))"
    );
    let report = saturates(&theory, "(implies (p (h (h y))) (equal (g (g x)) (g x)))");
    assert_eq!(report.event("goal").unwrap().uses(), ["needed"]);
}

#[test]
fn a_stuck_goal_keeps_an_assumption_that_decides_itself() {
    super::proves(
        "(defn len (x) (if (listp x) (add1 (len (cdr x))) 0))
         (defn drop (x n) (if (zerop n) x (drop (cdr x) (sub1 n))))
         (prove-lemma shorter () (leq (len (drop x n)) (len x)))
         (prove-lemma cancels () (equal (equal (append a b) (append a c)) (equal b c)))",
    );
}
