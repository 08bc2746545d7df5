//! The base libraries, as a user meets them.

use nqrs::{Engine, Status};
use pretty_assertions::assert_eq;

use crate::support::{accepted, accepted_by, refused, value};

const LIBRARIES: [&str; 14] = [
    "naturals",
    "integers",
    "lists",
    "alists",
    "sets",
    "sorting",
    "machine",
    "while/division",
    "while/simulation",
    "while/two-slots",
    "simp/small-step",
    "simp/hoare",
    "simp/conditions",
    "simp/fibonacci",
];

const MIXED_GOALS: &str = "
(prove-lemma sorted-size () (equal (occurrences a (merge-sort (append x y)))
                                   (plus (occurrences a y) (occurrences a (reverse x)))))
(prove-lemma stored () (ilessp (lookup k m) (lookup k (bind k (iplus (lookup k m) 1) m))))";

#[test]
fn libraries_load_together_in_either_order_and_assume_nothing() {
    let includes = LIBRARIES.map(|name| format!("(include \"{name}\")\n"));
    for order in [includes.concat(), includes.iter().rev().cloned().collect()] {
        let report = accepted_by(Engine::Rewrite, &(order + MIXED_GOALS));
        assert_eq!(report.axioms(), Vec::<&str>::new());
    }
}

#[test]
fn signed_linear_goals_need_no_hint() {
    accepted(
        r#"(include "integers")
        (prove-lemma chain ()
          (implies (and (ilessp x y) (ileq y z)) (ilessp (iplus x 3) (iplus z 3))))
        (prove-lemma antisymmetry ()
          (implies (and (integerp x) (integerp y) (ileq x y) (ileq y x)) (equal x y)))
        (prove-lemma cancellation ()
          (implies (equal (iplus a b) (iplus a c)) (equal (ifix b) (ifix c))))
        (prove-lemma multiples ()
          (implies (and (ilessp (itimes 3 x) (itimes -2 y)) (ileq 0 y)) (ilessp x 0)))
        (prove-lemma disequality ()
          (implies (and (integerp x) (integerp y) (ileq x y) (not (equal x y)))
                   (ileq (iplus x 1) y)))
        (prove-lemma triangle () (ileq (iabs (iplus x y)) (iplus (iabs x) (iabs y))))
        (prove-lemma squares ()
          (equal (itimes (iplus x y) (idifference x y)) (idifference (itimes x x) (itimes y y))))
        (defn down (n) (if (ilessp 0 n) (iplus n (down (idifference n 1))) 0))
        (defn up (i n) (if (ilessp i n) (add1 (up (iplus i 1) n)) 0)
          ((lessp (inat (idifference n i)))))
        (prove-lemma distance () (equal (up i n) (inat (idifference n i))))"#,
    );
}

#[test]
fn a_goal_that_holds_only_for_naturals_is_refuted() {
    let (status, _) = refused(r#"(include "integers") (prove-lemma l () (ileq x (iplus x y)))"#);
    assert_eq!(status, Status::Refuted);
}

#[test]
fn division_rounds_as_documented() {
    let term = "(list (iquotient -7 2) (iremainder -7 2) (imod -7 2)
                      (iquotient 7 -2) (iremainder 7 -2) (imod 7 -2) (imod -6 2) (imod -7 -2))";
    assert_eq!(value(r#"(include "integers")"#, term), "'(-3 -1 1 -3 1 -1 0 -1)");
}
