//! False statements that provers of this family have accepted, each beside a true neighbour.

use super::{proves, refuses};

const OPAQUE: &str = "(dcl g (x)) (dcl p (x)) (dcl q (x))";
/// Where a false statement invites induction, a counterexample ends the search sooner.
const DEFINED: &str = "(defn g (x) (car x)) (defn p (x) (listp x))";

#[track_caller]
fn tells_apart(theory: &str, theorem: &str, falsehood: &str) {
    proves(&format!("{theory} (prove-lemma good () {theorem})"));
    refuses(&format!("{theory} (prove-lemma bad () {falsehood})"));
}

#[test]
fn two_inequalities_make_only_numbers_equal() {
    tells_apart(
        OPAQUE,
        "(implies (and (leq (g x) (g y)) (leq (g y) (g x))) (equal (fix (g x)) (fix (g y))))",
        "(implies (and (leq (g x) (g y)) (leq (g y) (g x))) (equal (g x) (g y)))",
    );
}

#[test]
fn a_polynomial_keeps_the_assumptions_that_it_rests_on() {
    tells_apart(
        DEFINED,
        "(implies (leq y (g x)) (equal (plus y (difference (g x) y)) (fix (g x))))",
        "(implies (or (leq y (g x)) (p x)) (equal (plus y (difference (g x) y)) (fix (g x))))",
    );
    tells_apart(DEFINED, "(leq (sub1 (g x)) (g x))", "(lessp (sub1 (g x)) (g x))");
}

#[test]
fn a_double_negation_keeps_only_truth() {
    tells_apart(OPAQUE, "(iff (not (not (g x))) (g x))", "(equal (not (not (g x))) (g x))");
    tells_apart(OPAQUE, "(implies (p x) (not (equal (p x) f)))", "(implies (p x) (equal (p x) t))");
}

#[test]
fn a_rule_about_truth_merges_nothing() {
    let theory = format!("{OPAQUE} (add-axiom alike (rewrite) (iff (p x) (q x)))");
    tells_apart(&theory, "(equal (not (p x)) (not (q x)))", "(equal (g (p x)) (g (q x)))");
}

#[test]
fn a_constructor_is_injective_only_on_what_it_stores() {
    let theory = format!("{OPAQUE} (add-shell box nil boxp ((content (none-of listp) zero)))");
    tells_apart(
        &theory,
        "(implies (and (equal (box (g x)) (box y)) (nlistp (g x)) (nlistp y)) (equal (g x) y))",
        "(implies (and (equal (box (g x)) (box y)) (nlistp y)) (equal (g x) y))",
    );
}

#[test]
fn eliminating_destructors_drops_no_case() {
    tells_apart(
        OPAQUE,
        "(implies (listp (g x)) (equal (cons (car (g x)) (cdr (g x))) (g x)))",
        "(equal (cons (car (g x)) (cdr (g x))) (g x))",
    );
}

#[test]
fn what_one_branch_learns_stays_in_it() {
    tells_apart(
        OPAQUE,
        "(if (equal x y) (equal (g x) (g y)) (not (equal (list x) (list y))))",
        "(if (equal x y) (equal (g x) (g y)) (equal (g y) (g x)))",
    );
}

#[test]
fn a_split_that_a_hypothesis_needed_is_not_skipped() {
    let theory = format!("{OPAQUE} (add-axiom zero-if (rewrite) (implies (p x) (equal (g x) 0)))");
    tells_apart(
        &theory,
        "(implies (or (p x) (equal (g x) 1)) (lessp (g x) 2))",
        "(implies (or (p x) (equal (g x) 2)) (lessp (g x) 2))",
    );
}

#[test]
fn a_variable_of_a_rule_is_not_one_of_the_goal() {
    let theory = format!("{OPAQUE} (add-axiom spreads (rewrite) (implies (p y) (q (cons x y))))");
    tells_apart(&theory, "(implies (p x) (q (cons y x)))", "(implies (p y) (q (cons y x)))");
}

#[test]
fn an_induction_hypothesis_keeps_its_premise_and_its_measured_variable() {
    let theory =
        format!("{DEFINED} (defn all (x) (if (listp x) (and (p (car x)) (all (cdr x))) t))");
    tells_apart(
        &theory,
        "(implies (and (all x) (member e x)) (p e))",
        "(implies (and (all (cdr x)) (member e x)) (p e))",
    );
}

#[test]
fn the_interpreter_knows_nothing_of_a_declared_function() {
    tells_apart(
        &format!("{OPAQUE} (defn twice (x) (cons x x))"),
        "(equal (eval$ t '(twice x) (list (cons 'x y))) (twice y))",
        "(equal (eval$ t '(g x) (list (cons 'x y))) (g y))",
    );
}
