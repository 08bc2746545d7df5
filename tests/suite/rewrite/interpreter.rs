use pretty_assertions::assert_eq;

use super::{misses, proves};

#[test]
fn a_tame_quotation_means_its_term() {
    proves(
        "(prove-lemma l ()
           (equal (eval$ t '(cons x (car y)) (list (cons 'x a) (cons 'y b))) (cons a (car b))))",
    );
}

#[test]
fn an_unbound_quoted_variable_is_zero() {
    proves("(prove-lemma l () (equal (eval$ t '(cons x y) (list (cons 'x a))) (cons a 0)))");
    misses("(prove-lemma l () (equal (eval$ t '(cons x y) (list (cons 'x a))) (cons a y)))");
}

#[test]
fn a_declared_function_is_not_tied_to_its_name() {
    misses("(dcl g (x)) (prove-lemma l () (equal (apply$ 'g (list a)) (g a)))");
}

#[test]
fn the_body_of_a_for_is_simplified_under_its_condition() {
    proves(
        "(prove-lemma l ()
           (equal (for x in l when (numberp x) collect (fix x))
                  (for x in l when (numberp x) collect x))
           ((do-not-induct t)))",
    );
}

#[test]
fn a_bound_variable_is_not_the_goals_variable_of_that_name() {
    misses(
        "(prove-lemma l ()
           (implies (numberp x) (equal (for x in l collect (fix x)) (for x in l collect x))))",
    );
}

#[test]
fn a_proved_metafunction_rewrites() {
    let report = proves(
        "(defn wrap (x) x)
         (defn unwrap-term (term) (if (and (listp term) (equal (car term) 'wrap)) (cadr term) term))
         (prove-lemma unwrapping ((meta wrap))
           (equal (eval$ t term a) (eval$ t (unwrap-term term) a)))
         (disable wrap)
         (dcl g (x))
         (prove-lemma l () (equal (g (wrap (g x))) (g (g x))))",
    );
    let uses = report.event("l").unwrap().uses();
    assert_eq!(uses.iter().filter(|name| **name == "unwrapping").count(), 1);
}
