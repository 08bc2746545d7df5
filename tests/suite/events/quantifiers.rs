//! `defn-sk`.

use super::{admits, is_not_proved, rejects};

const PRELUDE: &str = "(dcl p (x y)) (dcl q (x))";

/// Asserts that `definition`, of the predicate `a`, has exactly this axiom. A functional
/// instantiation compares its statement with the axiom literally.
#[track_caller]
fn skolemizes(definition: &str, axiom: &str) {
    admits(&format!("{PRELUDE} {definition} (functionally-instantiate same () {axiom} a ())"));
}

#[test]
fn skolem_functions_take_the_free_variables_in_alphabetical_order() {
    skolemizes(
        "(defn-sk a (z) (forall x (exists y (and (p x y) (not (zerop z))))))",
        "(and (implies (and (p (x z) y) (numberp z) (not (equal z 0))) (a z))
              (implies (not (and (p x (y x z)) (not (zerop z)))) (not (a z))))",
    );
}

#[test]
fn skolem_functions_are_new() {
    skolemizes(
        "(dcl x ()) (defn-sk a () (and (forall x (q x)) (forall x (p x x))))",
        "(and (implies (and (q (x-1)) (p (x-2) (x-2))) (a))
              (implies (not (and (q x) (p x x))) (not (a))))",
    );
}

#[test]
fn disjuncts_and_formals_do_not_share_a_universal_variable() {
    skolemizes(
        "(defn-sk a (x) (or (q x) (forall x (q x)) (forall x (not (q x)))))",
        "(and (implies (or (q x) (q (x)) (not (q (x-1)))) (a x))
              (implies (not (or (q x) (q x-1) (not (q x-2)))) (not (a x))))",
    );
}

#[test]
fn a_renamed_variable_is_not_captured() {
    skolemizes(
        "(defn-sk a (x) (forall x (exists x-1 (p x x-1))))",
        "(and (implies (p (x) x-1) (a x))
              (implies (not (p x-1 (x-1-1 x-1))) (not (a x))))",
    );
}

#[test]
fn a_quantifier_in_a_test_stands_in_both_polarities() {
    skolemizes(
        "(defn-sk a () (if (exists x (q x)) (q 1) (q 2)))",
        "(and (implies (and (implies (q (x)) (q 1)) (implies (not (q x)) (q 2))) (a))
              (implies (not (and (implies (q x) (q 1)) (implies (not (q (x-1))) (q 2)))) (not (a))))",
    );
}

#[test]
fn hints_name_the_functions_and_order_their_arguments() {
    skolemizes(
        "(defn-sk a (u v) (exists (x y) (and (p u x) (p v y)))
           ((prefix a-) (suffix -of) (sort v) (sort-arglists (a-y-of u))))",
        "(and (implies (and (p u x) (p v y)) (a u v))
              (implies (not (and (p u (a-x-of v u)) (p v (a-y-of u v)))) (not (a u v))))",
    );
}

#[test]
fn the_formula_hint_may_only_move_quantifiers() {
    skolemizes(
        "(defn-sk a (z) (forall x (implies (q x) (q z))) ((formula (implies (exists y (q y)) (q z)))))",
        "(and (implies (implies (q (y)) (q z)) (a z))
              (implies (not (implies (q y) (q z))) (not (a z))))",
    );
    for (formula, variant) in [
        ("(forall x (or (q x) (p x x)))", "(or (forall x (q x)) (forall x (p x x)))"),
        ("(forall x (exists y (p x y)))", "(exists y (forall x (p x y)))"),
        ("(forall x (implies (q x) (q 1)))", "(implies (forall x (q x)) (q 1))"),
        ("(forall x (q x))", "(forall y (q x))"),
    ] {
        let form = format!("(defn-sk a () {formula} ((formula {variant})))");
        rejects(PRELUDE, &[(&form, "the formula hint differs")]);
    }
}

#[test]
fn ill_formed_definitions_are_rejected() {
    rejects(
        PRELUDE,
        &[
            ("(defn-sk a () (not (a)))", "unknown function a"),
            ("(defn-sk a () (exists x (p x y)))", "y is not one of the formal"),
            ("(defn-sk a () (and (exists x (q x)) (q x)))", "x is not one of the formal"),
            ("(defn-sk a () (q (exists x (q x))))", "unknown function exists"),
            ("(defn-sk a () (exists t (q t)))", "t cannot be a variable"),
            ("(defn-sk a () (exists x))", "(forall variable formula)"),
        ],
    );
}

#[test]
fn each_direction_can_have_a_name() {
    let definition = format!("{PRELUDE} (defn-sk+ a (z) (exists x (p x z)))");
    admits(&format!(
        "{definition}
         (prove-lemma enough () (implies (p 1 z) (a z)) ((disable a-necc)))
         (prove-lemma needed () (implies (a z) (p (x z) z)) ((use (a-necc))))"
    ));
    is_not_proved(&format!("{definition} (prove-lemma l () (implies (a z) (p y z)))"));
}
