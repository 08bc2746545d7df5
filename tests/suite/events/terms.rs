//! Translation of forms to terms.

use pretty_assertions::assert_eq;

use super::{admits, rejects};
use crate::support::Project;

const BOX: &str = "(add-shell box empty boxp ((size (one-of numberp) zero)))";

#[test]
fn abbreviations_mean_what_they_stand_for() {
    let report = admits(BOX);
    for (term, value) in [
        ("(list 1 (list) 'a)", "'(1 nil a)"),
        ("(list* 1 2 3)", "'(1 2 . 3)"),
        ("(caddr '(1 2 3))", "3"),
        ("(cadar '((1 2)))", "2"),
        ("(plus 1 2 3 (times 2 2 2))", "14"),
        ("(list (leq 2 2) (geq 1 2) (greaterp 3 2))", "(list t f t)"),
        ("(cond (f 1) (nil 2) (t 3))", "2"),
        ("(case '(p q) (p 1) ((p q) 2) (otherwise 3))", "2"),
        ("(let ((x 1) (y 2)) (let ((x y) (y x)) (list x y 'x)))", "'(2 1 x)"),
        ("(let ((y 1)) (for x in '(1 2 3) when (lessp y x) sum (plus x y)))", "7"),
        ("(cdr '(a *1*quote box 2))", "(box 2)"),
        ("(equal '(*1*quote minus 0) 0)", "f"),
        ("(equal (pack '(65 . 0)) 'a)", "t"),
        ("(box t)", "(box 0)"),
    ] {
        assert_eq!(report.evaluate(term).unwrap(), value, "{term}");
    }
}

#[test]
fn malformed_terms_are_rejected() {
    let cases = [
        ("(cons x)", "cons takes 2 arguments but is given 1"),
        ("(and x)", "and takes at least 2 arguments"),
        ("(cadr x x)", "cadr takes 1 argument"),
        ("(apend x x)", "did you mean append?"),
        ("(t x)", "unknown function t"),
        ("((car x) x)", "the name of a function"),
        ("(cons x . x)", "dotted list"),
        ("\"text\"", "string"),
        ("1.5", "not a legal name"),
        ("(cond (x 1))", "last clause"),
        ("(cond (t 1) (t 2))", "last clause"),
        ("(case x (otherwise 1) (a 2))", "last clause"),
        ("(let ((y 1) (y 2)) y)", "y is given twice"),
        ("(let ((f 1)) x)", "f cannot be a variable"),
        ("(let ((unused (nothing))) x)", "unknown function nothing"),
        ("(for y in x average y)", "one of add-to-set"),
    ];
    for (term, reason) in cases {
        rejects("", &[(&format!("(defn g (x) {term})"), reason)]);
    }
}

/// Constants are compared by identity, so a second spelling would prove a value unequal to itself.
#[test]
fn a_value_has_only_one_spelling() {
    let spellings = [
        "true",
        "false",
        "zero",
        "add1 1",
        "cons 1 2",
        "minus 1",
        "pack (65 . 0)",
        "box a",
        "box",
        "size 1",
        "box 1 . 2",
    ];
    for spelling in spellings {
        rejects(BOX, &[(&format!("(defn g () '(*1*quote {spelling}))"), "no plainer spelling")]);
    }
}

#[test]
fn a_term_that_doubles_with_each_let_is_refused_quickly() {
    let doubling = "(let ((x (cons x x))) ".repeat(80) + "x" + &")".repeat(80);
    rejects("", &[(&format!("(prove-lemma big () {doubling})"), "too large")]);
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    let deep = "(add1 ".repeat(20_000) + "x" + &")".repeat(20_000);
    assert_eq!(admits(&format!("(defn g (x) {deep})")).evaluate("(g 1)").unwrap(), "20001");
}

#[test]
fn errors_point_at_the_part_that_is_wrong() {
    for (text, place, message) in [
        ("(defn g (x)\n  (cons x (lenght x)))", "a.ev:2:12", "unknown function lenght"),
        ("(defn g (x)\n  (car (cons x)))", "a.ev:2:8", "cons takes 2 arguments"),
        ("(defn g (x) x)\n(defn g (x) x)", "a.ev:2:7", "already in use"),
        ("(defn g (x)\n  (cons x y))", "a.ev:2:11", "variable y"),
        (
            "(defn g (x)\n  (if (listp x) (g (cdr x))\n    (g (cons x x))))",
            "a.ev:3:5",
            "(count x) is not shown to decrease in (g (cons x x))",
        ),
        ("(dfen g (x) x)", "a.ev:1:1", "did you mean defn?"),
    ] {
        Project::new(&[("a.ev", text)]).nqrs(&["run", "a.ev"]).exits(1).says(place).says(message);
    }
}
