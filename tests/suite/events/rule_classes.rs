//! What each rule class accepts, and what it stores.

use pretty_assertions::assert_eq;

use super::{admits, is_not_proved, rejects};
use crate::support::Project;

const UNKNOWNS: &str = "(dcl p (x)) (dcl g (x)) (dcl h (x y))";

#[test]
fn a_rewrite_rule_needs_something_to_match() {
    rejects(
        UNKNOWNS,
        &[
            ("(add-axiom a (rewrite) (equal x (h x x)))", "cannot replace the variable x"),
            ("(add-axiom a (rewrite) (and (p x) (implies (g x) x)))", "the variable x"),
            ("(add-axiom a (rewrite) (equal (if x y (p y)) (g y)))", "call of if"),
            ("(add-axiom a (rewrite) (not (lessp (g x) 0)))", "trigger"),
            ("(add-axiom a (rewrite) (lessp (g x) (g y)))", "trigger"),
            ("(add-axiom a (linear) (p x))", "a rule class"),
            ("(add-axiom a (meta) (p x))", "a rule class"),
            ("(add-axiom a rewrite (p x))", "a list of rule classes"),
        ],
    );
}

#[test]
fn a_lemma_cannot_serve_in_its_own_proof() {
    is_not_proved(&format!("{UNKNOWNS} (prove-lemma l (rewrite) (p x))"));
}

#[test]
fn a_lemma_without_a_class_gives_no_rule() {
    is_not_proved(&format!("{UNKNOWNS} (add-axiom a () (p x)) (prove-lemma l () (p 1))"));
}

#[test]
fn each_conjunct_becomes_a_rule_under_the_hypotheses_above_it() {
    let rules = format!(
        "{UNKNOWNS}
         (add-axiom a (rewrite) (implies (listp x) (and (p x) (implies (listp y) (h x y)))))"
    );
    admits(&format!("{rules} (prove-lemma l () (and (p '(1)) (h '(1) '(2))))"));
    is_not_proved(&format!("{rules} (prove-lemma l () (h 1 '(2)))"));
    is_not_proved(&format!("{rules} (prove-lemma l () (h '(1) 2))"));
}

#[test]
fn a_type_prescription_cannot_be_disabled() {
    admits(&format!(
        "{UNKNOWNS}
         (add-axiom a (rewrite) (or (listp (h x y)) (equal (h x y) y)))
         (disable a)
         (prove-lemma l () (implies (numberp v) (not (litatom (h u v)))))"
    ));
}

#[test]
fn a_fact_about_some_calls_is_no_type_prescription() {
    for fact in ["(numberp (h x x))", "(numberp (h x 0))", "(implies (p x) (numberp (h x y)))"] {
        is_not_proved(&format!(
            "{UNKNOWNS} (add-axiom a (rewrite) {fact}) (prove-lemma l () (numberp (h u v)))"
        ));
    }
    is_not_proved(&format!(
        "{UNKNOWNS}
         (add-axiom a (rewrite) (or (numberp (h x y)) (not (equal (h x y) y))))
         (prove-lemma l () (implies (numberp v) (numberp (h u v))))"
    ));
}

#[test]
fn a_compound_recognizer_holds_in_its_own_direction_and_of_its_own_variable() {
    let rule =
        format!("{UNKNOWNS} (add-axiom a (rewrite) (implies (p x) (or (listp x) (litatom x))))");
    admits(&format!("{rule} (prove-lemma l () (implies (p u) (not (numberp u))))"));
    is_not_proved(&format!("{rule} (prove-lemma l () (implies (listp u) (p u)))"));
    is_not_proved(&format!("{rule} (prove-lemma l () (implies (not (p u)) (not (listp u))))"));
}

#[test]
fn an_iff_rule_keeps_only_truth() {
    let rule = format!("{UNKNOWNS} (add-axiom a (rewrite) (iff (g x) (if (p x) 1 f)))");
    admits(&format!("{rule} (prove-lemma l () (implies (p u) (if (g u) t f)))"));
    is_not_proved(&format!("{rule} (prove-lemma l () (implies (p u) (equal (g u) t)))"));
}

#[test]
fn a_permutative_rule_does_not_loop() {
    admits(&format!(
        "{UNKNOWNS}
         (add-axiom a (rewrite) (equal (h x y) (h y x)))
         (prove-lemma l () (equal (h (h c b) a) (h a (h b c))))"
    ));
}

#[test]
fn leq_is_a_linear_conclusion_except_in_files_of_nqthm() {
    let events = format!(
        "(boot-strap nqthm) {UNKNOWNS}
         (add-axiom a (rewrite) (leq (g x) x))
         (prove-lemma l () (lessp (g (g u)) (add1 u)))"
    );
    admits(&events);
    Project::new(&[("a.events", &events)]).nqrs(&["run", "a.events"]).exits(1).says("call of if");
}

#[test]
fn identity_is_evaluated_in_a_rule() {
    let report = admits(&format!(
        "{UNKNOWNS}
         (disable *1*plus)
         (add-axiom a (rewrite) (p (identity (plus 1 2))))
         (prove-lemma l () (p 3))"
    ));
    assert_eq!(report.event("l").unwrap().uses(), ["a"]);
}

#[test]
fn an_elim_rule_has_a_fixed_shape() {
    let cases = [
        ("(equal (cons (g x) 0) (p x))", "one conclusion"),
        ("(and (equal (p (g x)) x) (p x))", "one conclusion"),
        ("(equal (g x) x)", "one conclusion"),
        ("(equal (g (h x x)) x)", "no function to distinct variables"),
        ("(equal (cons (h x y) (h y x)) x)", "two different ways"),
        ("(implies (p y) (equal (add1 (g x)) x))", "lacks the variable y"),
        ("(equal (cons (g x) x) x)", "outside the destructor"),
        ("(equal (g (car x)) x)", "car already has the elim rule car-cdr-elim"),
    ];
    for (formula, reason) in cases {
        rejects(UNKNOWNS, &[(&format!("(add-axiom a (elim) {formula})"), reason)]);
    }
    admits(&format!(
        "{UNKNOWNS}
         (add-axiom a (elim) (implies (p x) (equal (add1 (g x)) x)))
         (prove-lemma l () (implies (p u) (lessp (g u) u)) ((induct (plus v w))))"
    ));
}

#[test]
fn a_meta_lemma_covers_every_term_and_alist_and_has_a_total_function() {
    let cases = [
        ("(equal (eval$ t x nil) (eval$ t (same x) nil))", "must have the form"),
        ("(equal (eval$ t x x) (eval$ t (same x) x))", "must have the form"),
        ("(equal (eval$ t x a) (eval$ t (same y) a))", "must have the form"),
        ("(equal (eval$ t x a) (eval$ t (same x) b))", "must have the form"),
        ("(equal (eval$ 'list x a) (eval$ 'list (same x) a))", "must have the form"),
        ("(equal (eval$ c x a) (eval$ c (same x) a))", "must have the form"),
        ("(equal (eval$ t (same x) a) (eval$ t x a))", "must have the form"),
        ("(iff (eval$ t x a) (eval$ t (same x) a))", "must have the form"),
        ("(implies (p x) (equal (eval$ t x a) (eval$ t (same x) a)))", "must have the form"),
        ("(equal (eval$ t x a) (eval$ t (g x) a))", "g is not total"),
        ("(equal (eval$ t x a) (eval$ t (stalls x) a))", "stalls is not total"),
    ];
    let prelude = format!(
        "{UNKNOWNS}
         (defn same (x) x)
         (defn spin () (eval$ t '(spin) nil))
         (defn stalls (x) (if (spin) x x))"
    );
    for (formula, reason) in cases {
        rejects(&prelude, &[(&format!("(prove-lemma l ((meta plus)) {formula})"), reason)]);
    }
    admits(&format!(
        "{prelude} (prove-lemma l ((meta plus)) (equal (eval$ t x a) (eval$ t (same x) a)))"
    ));
}
