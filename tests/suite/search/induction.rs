//! Choosing inductions, and the hints that steer the choice.

use nqrs::{Engine, Status};
use pretty_assertions::assert_eq;

use super::about_lists;
use crate::support::{accepted_by, refused_by};

#[test]
fn a_hypothesis_is_general_in_the_unmeasured_variables() {
    accepted_by(
        Engine::Egraph,
        &about_lists(
            "(equal (len (rev-onto x a)) (plus (len x) (len a)))",
            "(induct (len x)) (do-not-induct t)",
        ),
    );
}

#[test]
fn a_hypothesis_is_not_general_in_a_measured_variable() {
    // With any `n` allowed in the hypothesis, the step would assume its own conclusion.
    let (status, _) = refused_by(
        Engine::Egraph,
        "(dcl p (i n))
         (defn climb (i n) (if (lessp i n) (climb (add1 i) n) t) ((lessp (difference n i))))
         (add-axiom at-top (rewrite) (implies (not (lessp i n)) (p i n)))
         (add-axiom shift () (implies (p (add1 i) (add1 n)) (p i n)))
         (prove-lemma everywhere () (p i n) ((induct (climb i n)) (use (shift))))",
    );
    assert_eq!(status, Status::Failed);
}

#[test]
fn cited_theorems_hold_in_every_case() {
    accepted_by(
        Engine::Egraph,
        "(dcl p (n))
         (add-axiom base () (implies (zerop n) (p n)))
         (add-axiom next () (implies (p (sub1 n)) (p n)))
         (prove-lemma all () (p n) ((induct (plus n m)) (use (base) (next))))",
    );
}

#[test]
fn another_scheme_is_tried_when_the_first_fails() {
    accepted_by(
        Engine::Egraph,
        "(prove-lemma divides () (equal (remainder (times x y) x) 0) ((do-not-generalize t)))",
    );
}

#[test]
fn do_not_induct_is_obeyed() {
    let statement = "(equal (len (append x y)) (plus (len x) (len y)))";
    accepted_by(Engine::Egraph, &about_lists(statement, ""));
    let (status, _) = refused_by(Engine::Egraph, &about_lists(statement, "(do-not-induct t)"));
    assert_eq!(status, Status::Failed);
}
