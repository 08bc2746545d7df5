//! The evaluator on computations that are deep, repetitive or endless.

use pretty_assertions::assert_eq;

use crate::support::{accepted, value};

const BUILDERS: &str = "
    (defn upto (n) (if (zerop n) nil (cons n (upto (sub1 n)))))
    (defn nest (n) (if (zerop n) nil (cons (nest (sub1 n)) n)))
    (defn power (b n) (if (zerop n) 1 (times b (power b (sub1 n)))))
    (defn square-up (x n) (if (zerop n) x (square-up (times x x) (sub1 n))))
    (defn doubling (n) (if (zerop n) 1 (let ((half (doubling (sub1 n)))) (plus half half))))
";

#[track_caller]
fn gives_up(events: &str, term: &str, reason: &str) {
    let error = accepted(events).evaluate(term).expect_err("there is no value").to_string();
    assert!(error.contains(reason), "{error}");
}

#[test]
fn deep_values_are_built_compared_and_freed() {
    assert_eq!(value(BUILDERS, "(equal (upto 300000) (cdr (upto 300001)))"), "t");
    assert_eq!(value(BUILDERS, "(equal (nest 300000) (car (nest 300001)))"), "t");
}

#[test]
fn a_repeated_subterm_is_evaluated_once() {
    assert_eq!(value(BUILDERS, "(equal (doubling 200) (power 2 200))"), "t");
}

#[test]
fn arithmetic_crosses_the_size_of_a_word_both_ways() {
    assert_eq!(value("", "(add1 18446744073709551615)"), "18446744073709551616");
    assert_eq!(value("", "(equal (sub1 18446744073709551616) 18446744073709551615)"), "t");
    assert_eq!(value("", "(negative-guts (minus 18446744073709551616))"), "18446744073709551616");
}

#[test]
fn endless_computations_give_up_and_say_why() {
    gives_up(BUILDERS, "(power 2 (power 2 100))", "too deep");
    gives_up(BUILDERS, "(square-up 3 40)", "bits");
    gives_up("(defn spin () (eval$ t '(spin) nil))", "(v&c$ t '(spin) nil)", "evaluation depth");
    gives_up("(dcl oracle (x))", "(and f (oracle 0))", "oracle has no definition");
}

#[test]
fn applying_a_function_that_diverges_under_the_interpreter_has_no_value() {
    // `eval$` skips the branch that `v&c$` of the body would run for ever.
    let events = "(defn spin () (eval$ t '(spin) nil))
                  (defn wary () (add1 (eval$ t '(if '*1*true '1 (spin)) nil)))";
    assert_eq!(value(events, "(wary)"), "2");
    gives_up(events, "(apply$ 'wary nil)", "evaluation depth");
}
