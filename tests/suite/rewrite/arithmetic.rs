use super::{misses, proves};

/// A lemma that must fall to simplification.
fn lemma(formula: &str) -> String {
    format!("(dcl g (x)) (prove-lemma l () {formula} ((do-not-induct t)))")
}

#[test]
fn inequalities_chain_through_sums_and_multiples() {
    proves(&lemma(
        "(implies (and (lessp (plus a b) c) (lessp (times 2 c) d)) (lessp (plus a a 2) d))",
    ));
}

#[test]
fn opposite_inequalities_equate_only_numbers() {
    let bounds = "(not (lessp a b)) (not (lessp b a))";
    proves(&lemma(&format!(
        "(implies (and (numberp a) (numberp b) {bounds}) (equal (g a) (g b)))"
    )));
    misses(&lemma(&format!("(implies (and {bounds}) (equal (g a) (g b)))")));
}

#[test]
fn a_difference_that_may_stop_at_zero_costs_a_case() {
    proves(&lemma("(implies (not (lessp a b)) (not (lessp a (plus b (difference a b)))))"));
    misses(&lemma("(not (lessp (g a) (plus (g b) (difference (g a) (g b)))))"));
}

#[test]
fn a_condition_assumed_to_relieve_a_hypothesis_is_split_on() {
    let rule = "(constrain rule (rewrite) (implies (lessp x y) (p x y)) ((p lessp)))";
    proves(&format!("{rule} (prove-lemma l () (implies (lessp 0 a) (p (sub1 a) a)))"));
    misses(&format!("{rule} (prove-lemma l () (p (sub1 a) a))"));
}

#[test]
fn a_linear_rule_needs_its_hypotheses() {
    let rule = "(constrain shrinks (rewrite) (implies (listp x) (lessp (size (cdr x)) (size x))) ((size count)))";
    proves(&format!(
        "{rule} (prove-lemma l () (implies (listp a) (lessp (size (cdr a)) (plus (size a) b))))"
    ));
    misses(&format!("{rule} (prove-lemma l () (lessp (size (cdr a)) (plus (size a) b)))"));
}

#[test]
fn coefficients_do_not_overflow() {
    let big = "18446744073709551616";
    proves(&lemma(&format!("(implies (lessp a b) (lessp (times {big} a) (times {big} b)))")));
    misses(&lemma(&format!("(lessp (times {big} (g a)) 1)")));
}
