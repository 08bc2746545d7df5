//! The measures that a definition without hints is given.

use pretty_assertions::assert_eq;

use super::{admits, rejects};
use crate::support::{ENGINES, accepted, accepted_by};

#[test]
fn counting_up_to_a_bound_is_measured_by_a_difference() {
    for engine in ENGINES {
        accepted_by(
            engine,
            "(defn upto (i n) (if (lessp i n) (cons i (upto (add1 i) n)) nil))
             (defn through (i n) (if (leq i n) (cons i (through (add1 i) n)) nil))
             (prove-lemma l () (implies (member k (upto i n)) (lessp k n)))",
        );
    }
}

#[test]
fn shrinking_either_argument_is_measured_by_a_sum() {
    let report = admits(
        "(defn merge (x y)
           (cond ((nlistp x) y)
                 ((nlistp y) x)
                 ((lessp (car x) (car y)) (cons (car x) (merge (cdr x) y)))
                 (t (cons (car y) (merge x (cdr y))))))
         (defn weave (x y) (if (listp x) (cons (car x) (weave y (cdr x))) y))
         (prove-lemma l () (iff (member a (merge x y)) (or (member a x) (member a y))))",
    );
    assert_eq!(report.evaluate("(weave '(1 3) '(2 4))").unwrap(), "'(1 2 3 4)");
}

const ACKERMANN: &str = "(defn ack (m n)
    (cond ((zerop m) (add1 n))
          ((zerop n) (ack (sub1 m) 1))
          (t (ack (sub1 m) (ack m (sub1 n))))))";

#[test]
fn nested_recursion_is_measured_lexicographically() {
    for engine in ENGINES {
        assert_eq!(accepted_by(engine, ACKERMANN).evaluate("(ack 2 3)").unwrap(), "9");
    }
    admits(&format!("(boot-strap thm) {ACKERMANN}"));
}

#[test]
fn a_measure_may_have_three_parts() {
    admits(
        "(defn odometer (a b c)
           (cond ((not (zerop c)) (odometer a b (sub1 c)))
                 ((not (zerop b)) (odometer a (sub1 b) 9))
                 ((not (zerop a)) (odometer (sub1 a) 9 9))
                 (t 0)))",
    );
}

#[test]
fn mutual_recursion_through_a_flag_is_measured_by_the_flag_too() {
    admits(
        "(defn parity (which n)
           (if (equal which 'odd)
               (not (parity 'even n))
               (if (zerop n) t (parity 'odd (sub1 n)))))",
    );
}

#[test]
fn a_record_that_grows_is_measured_by_the_component_that_shrinks() {
    admits("(defn drain (s) (if (listp (car s)) (drain (cons (cdar s) s)) s))");
}

#[test]
fn a_measure_that_needs_induction_gets_it() {
    accepted(
        "(defn half (n) (if (or (zerop n) (zerop (sub1 n))) 0 (add1 (half (sub1 (sub1 n))))))
         (defn bits (n) (if (zerop n) 0 (add1 (bits (half n)))))",
    );
}

#[test]
fn a_length_of_the_users_serves_where_count_does_not_fall() {
    let len = "(defn len (x) (if (listp x) (add1 (len (cdr x))) 0))";
    let without = "(defn without (a x)
        (cond ((nlistp x) nil)
              ((equal a (car x)) (without a (cdr x)))
              (t (cons (car x) (without a (cdr x))))))";
    let shorter = "(prove-lemma shorter (rewrite) (not (lessp (len x) (len (without a x)))))";
    let distinct = "(defn distinct (x)
        (if (listp x) (cons (car x) (distinct (without (car x) (cdr x)))) nil))";
    admits(&format!("{len} {without} {shorter} {distinct}"));
    accepted(&format!("{len} {without} {distinct}"));
}

#[test]
fn no_combination_of_measures_admits_a_loop() {
    let loops = [
        "(cond ((listp x) (g (cdr x) (cons 0 y))) ((listp y) (g (cons 0 x) (cdr y))) (t 0))",
        "(if (equal x y) 0 (g (add1 x) y))",
        "(if (lessp x y) (g (add1 x) (add1 y)) 0)",
        "(if (equal x 'a) (g 'b y) (g 'a y))",
        "(if (listp x) (g y x) 0)",
    ];
    for body in loops {
        rejects("", &[(&format!("(defn g (x y) {body})"), "not proved to terminate")]);
    }
}

#[test]
fn only_the_hinted_measures_are_tried() {
    let form = "(defn g (x y) (if (listp x) (g (cdr x) y) y) ((lessp (count y))))";
    rejects("", &[(form, "(count y) is not shown to decrease")]);
}
