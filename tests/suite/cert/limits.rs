//! Certificates that are huge, or short but huge once written out, get a verdict.

use super::assembly::{check_in, invalid, valid};

fn assuming(formula: &str) -> String {
    format!("event (add-axiom a () {formula}); admit")
}

#[test]
fn deep_forms_are_read_in_linear_time() {
    let nested = |open: &str, close: &str| open.repeat(50_000) + "x" + &close.repeat(50_000);
    valid(&assuming(&nested("(let ((x ", ")) x)")));
    valid(&assuming(&format!("'{}", nested("(a . ", ")"))));
}

#[test]
fn a_list_after_a_dot_continues_the_list() {
    valid(&format!("{}; axiom {{(cons x y)}}", assuming("(cons . (x . (y . ())))")));
    for malformed in ["(cons x . (y) z)", "(cons x . (. (y)))", "(cons x . (y . nil nil))"] {
        check_in("nqthm", &assuming(malformed)).exits(2);
    }
}

#[test]
fn long_runs_of_lines() {
    valid(&"event (enable x); admit;".repeat(50_000));
    invalid(&"file a.ev;".repeat(20_000), "more than 10000 files");
}

#[test]
fn huge_numbers() {
    check_in("nqthm", &format!("nat {}", "9".repeat(3_000_000))).exits(2).says("characters");
    let (number, factors) = ("9".repeat(1_000_000), "*0".repeat(1_000));
    let product = format!("nat {number}; theorem; linear 1*{{(plus x x)}}{factors}; qed");
    invalid(&product, "grows too large");
}

#[test]
fn instances_that_multiply() {
    let nest = "(g ".repeat(3_000) + "x" + &")".repeat(3_000);
    let script = format!(
        "event (dcl g (x)); admit; {}
         event (functionally-instantiate i () *auto* a ((g (lambda (x) {nest})))); admit",
        assuming(&nest)
    );
    invalid(&script, "more than 4000000 parts");
}

#[test]
fn quantified_formulas_that_explode() {
    let define = |formula: &str| format!("event (defn-sk p () {formula}); admit");
    let doubling = "(let ((x (and x x))) ".repeat(60) + "x" + &")".repeat(60);
    invalid(&define(&format!("(let ((x t)) {doubling})")), "too large");
    invalid(&define(&format!("(and {})", "(exists x x)".repeat(5_000))), "too many variables");
}

#[test]
fn a_quotation_that_is_interpreted_twice_at_each_level() {
    let level = "(let ((q (list 'cons (list 'eval$ ''t (list 'quote q) 'a)
                                      (list 'eval$ ''t (list 'quote q) 'b)))) ";
    let body = level.replace('\n', "").repeat(60) + "(eval$ t q nil)" + &")".repeat(60);
    valid(&format!("event (defn g () (let ((q 'a)) {body})); admit"));
}
