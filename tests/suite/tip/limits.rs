//! Problems that are huge, or short but huge once written out, are refused with a place.

use super::errors::error;
use super::proved;

#[track_caller]
fn refused(problem: &str, reason: &str) {
    let error = error(problem);
    assert!(error.contains(reason), "{error}");
}

/// `count` copies of `text`, with the number of each for `#`.
fn numbered(text: &str, count: usize) -> String {
    (0..count).map(|number| text.replace('#', &number.to_string()) + " ").collect()
}

/// `body` under `count` copies of `(let (binding) …)`.
fn rebinding(binding: &str, count: usize, body: &str) -> String {
    format!("{}{body}{}", format!("(let ({binding}) ").repeat(count), ")".repeat(count))
}

#[test]
fn nesting_and_numerals() {
    let nested = format!("(prove {}true{})", "(not ".repeat(100_000), ")".repeat(100_000));
    refused(&nested, "nested more than");
    refused(&format!("(prove (= 0 {}))", "9".repeat(200_000)), "digits");
}

#[test]
fn a_term_that_doubles() {
    let formula = rebinding("(x (and x x))", 60, "x");
    refused(&format!("(prove (forall ((x Bool)) {formula}))"), "written out");
}

#[test]
fn a_constant_that_doubles() {
    let tree = "(declare-datatype T ((leaf) (node (l T) (r T))))";
    let formula = rebinding("(x (node x x))", 60, "(= x y)");
    refused(&format!("{tree} (prove (forall ((y T)) (let ((x leaf)) {formula})))"), "written out");
    let (numeral, formula) = ("9".repeat(90_000), rebinding("(x (+ x x))", 15, "(= x 0)"));
    refused(&format!("(prove (let ((x {numeral})) {formula}))"), "written out");
}

#[test]
fn a_lambda_that_doubles() {
    let formula = rebinding("(f (lambda ((x Int)) (@ f (@ f x))))", 60, "(= (@ f y) y)");
    let problem =
        format!("(prove (forall ((y Int)) (let ((f (lambda ((x Int)) (* x y)))) {formula})))");
    refused(&problem, "steps");
}

#[test]
fn polymorphic_recursion() {
    let growing = "(declare-datatype N (par (a) ((z) (s (p (N (N a))))))) (prove (= (_ z Int) z))";
    refused(growing, "instances of sorts");
    let pairs = "(declare-datatype P (par (a) ((p (one a) (two a)))))";
    let function = "(define-fun-rec g (par (a) (((x a)) Bool)) (g (p x x)))";
    refused(&format!("{pairs} {function} (prove (g 1))"), "instances of sorts");
}

#[test]
fn premises_repeated_in_many_goals() {
    let goals = numbered("(assert (p #)) (prove (p #))", 2_000);
    refused(&format!("(declare-fun p (Int) Bool) {goals}"), "steps");
}

#[test]
fn long_declarations() {
    refused(&format!("(prove (par ({}) true))", numbered("a#", 100)), "sort parameters");
    refused(&format!("(declare-datatype E ({}))", numbered("(c#)", 20_000)), "constructors");
    refused(&format!("(declare-datatype E ((c {})))", numbered("(s# Int)", 2_000)), "fields");
    let (sorts, args) = ("Bool ".repeat(20_000), "true ".repeat(20_000));
    refused(&format!("(declare-fun g ({sorts}) Bool) (prove (g {args}))"), "1000 arguments");
}

#[test]
fn long_lists_of_variables_are_read() {
    let (bindings, uses) = (numbered("(x# true)", 50_000), numbered("x#", 50_000));
    proved(&format!("(prove (let ({bindings}) (and {uses})))"));
    proved(&format!("(prove (forall ({}) true))", "(_ Bool)".repeat(50_000)));
}
