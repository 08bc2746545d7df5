use super::{misses, proves};

const LISTS: &str = "
    (defn rev (x) (if (listp x) (append (rev (cdr x)) (list (car x))) nil))
    (defn properp (x) (if (listp x) (properp (cdr x)) (equal x nil)))";

const REV_REV: &str = "(implies (properp x) (equal (rev (rev x)) x))";

#[test]
fn elimination_fertilisation_and_generalisation_lead_to_a_second_induction() {
    let report = proves(&format!("{LISTS} (prove-lemma l () {REV_REV})"));
    assert!(report.event("l").unwrap().uses().iter().any(|name| *name == "car-cdr-elim"));
}

#[test]
fn the_proof_fails_when_a_process_that_it_needs_is_forbidden() {
    for hint in ["(do-not-induct t)", "(do-not-generalize t)", "(disable rev)"] {
        misses(&format!("{LISTS} (prove-lemma l () {REV_REV} ({hint}))"));
    }
}

#[test]
fn schemes_that_agree_are_merged() {
    proves(
        "(defn shorter (x y) (if (listp y) (if (listp x) (shorter (cdr x) (cdr y)) t) f))
         (prove-lemma l () (implies (and (shorter a b) (shorter b c)) (shorter a c)))",
    );
}

#[test]
fn an_induct_hint_assumes_the_whole_conjunction() {
    proves(
        "(defn flip (n x) (if (zerop n) x (flip (sub1 n) (not x))))
         (prove-lemma l ()
           (and (equal (flip n t) (not (flip n f))) (equal (flip n f) (not (flip n t))))
           ((induct (plus n m)) (do-not-induct t)))",
    );
}

#[test]
fn elimination_keeps_the_case_in_which_its_rule_does_not_apply() {
    misses(
        "(dcl g (x)) (prove-lemma l () (equal (g (list (car x) (cdr x) (listp x))) (g (list (car x) (cdr x) t))))",
    );
}

#[test]
fn a_goal_is_not_proved_by_the_induction_that_it_serves() {
    misses(
        "(dcl p (x))
         (defn all-p (x) (if (listp x) (and (p (car x)) (all-p (cdr x))) t))
         (prove-lemma l () (all-p (append x y)))",
    );
}
