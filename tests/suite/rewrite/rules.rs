use super::{misses, proves};

const ORDER: &str = "
    (constrain below-is-transitive (rewrite)
      (implies (and (below x y) (below y z)) (below x z))
      ((below lessp)))";

#[test]
fn a_free_variable_is_bound_from_the_assumptions() {
    proves(&format!(
        "{ORDER} (prove-lemma l () (implies (and (below a b) (below b c)) (below a c)))"
    ));
}

#[test]
fn a_free_variable_has_one_value_in_all_hypotheses() {
    misses(&format!(
        "{ORDER} (prove-lemma l () (implies (and (below a b) (below d c)) (below a c)))"
    ));
}

#[test]
fn a_permutative_rule_sorts_its_arguments() {
    proves(
        "(constrain mix-commutes (rewrite) (equal (mix x y) (mix y x)) ((mix plus)))
         (dcl g (x))
         (prove-lemma l () (equal (g (mix b a)) (g (mix a b))))",
    );
}

#[test]
fn an_iff_rule_rewrites_only_where_truth_alone_matters() {
    let rule = "(constrain found-iff-listp (rewrite) (iff (found x) (listp x))
                  ((found (lambda (x) (if (listp x) x f)))))";
    proves(&format!("{rule} (prove-lemma l () (equal (if (found x) 1 2) (if (listp x) 1 2)))"));
    misses(&format!("{rule} (prove-lemma l () (equal (list (found x)) (list (listp x))))"));
}

#[test]
fn a_double_negation_is_not_its_operand() {
    misses("(dcl g (x)) (prove-lemma l () (equal (not (not (g x))) (g x)))");
}

#[test]
fn backchaining_that_only_grows_is_given_up() {
    let message = misses(
        "(constrain step-back (rewrite) (implies (p (g x)) (p x)) ((p listp) (g (lambda (x) x))))
         (prove-lemma l () (p a))",
    );
    assert!(!message.contains("loop"), "{message}");
}

#[test]
fn a_result_from_one_branch_is_not_reused_in_the_other() {
    misses(
        "(constrain rule (rewrite) (implies (p x) (equal (g (h (h x))) x))
           ((p (lambda (x) f)) (g fix) (h fix)))
         (defn both (x) (if (p x) (list (g (h (h x))) (g (h (h x)))) (list (g (h (h x))) x)))
         (prove-lemma l () (equal (both x) (list x x)))",
    );
}

#[test]
fn a_compound_recognizer_leaves_the_tests_inside_its_argument_alone() {
    misses(
        "(defn naturalp (x) (numberp x))
         (prove-lemma naturalp-is-numberp (rewrite) (equal (naturalp x) (numberp x)))
         (disable naturalp)
         (dcl g (x))
         (prove-lemma l () (equal (if (naturalp (if (g x) y z)) (if (g x) 1 2) 1) 1))",
    );
}

#[test]
fn a_term_that_doubles_at_each_step_costs_its_shared_size() {
    let nest = |inner: &str| (0..20).fold(inner.to_string(), |term, _| format!("(twice {term})"));
    proves(&format!(
        "(dcl g (x y)) (defn twice (x) (g x x))
         (prove-lemma l () (implies (numberp a) (equal {} {})))",
        nest("(fix a)"),
        nest("a")
    ));
}
