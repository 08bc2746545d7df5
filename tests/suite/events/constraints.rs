//! `constrain` and `functionally-instantiate`.

use pretty_assertions::assert_eq;

use super::{admits, is_not_proved, rejects};

const FOLD: &str = "
    (constrain op-associates (rewrite) (equal (op (op x y) z) (op x (op y z))) ((op plus)))
    (defn fold (l a) (if (listp l) (op (car l) (fold (cdr l) a)) a))
    (prove-lemma fold-op (rewrite) (equal (fold l (op a b)) (op (fold l a) b)))
    (defn flat (l a) (if (listp l) (append (car l) (flat (cdr l) a)) a))";

#[test]
fn a_constraint_is_proved_of_its_witnesses_which_are_then_forgotten() {
    is_not_proved("(constrain c () (lessp (g x) x) ((g sub1)))");
    is_not_proved(
        "(constrain c (rewrite) (numberp (g x)) ((g (lambda (x) 0))))
         (prove-lemma l () (equal (g x) 0))",
    );
    assert_eq!(admits(FOLD).axioms(), [] as [&str; 0]);
}

#[test]
fn ill_formed_constraints_are_rejected() {
    rejects(
        "(dcl p (x))",
        &[
            ("(constrain c () (equal (k) x) ((k (lambda () x))))", "x is free in a witness"),
            ("(constrain c () (g x) ((g (lambda (x) (not (g x))))))", "unknown function g"),
            ("(constrain c () t ((g fix) (h g)))", "unknown function g"),
            ("(constrain c () (p x) ((p (lambda (x) t))))", "p is already in use"),
            ("(constrain c () t ((g fix) (g not)))", "g is given twice"),
            ("(constrain c () t ((c fix)))", "c is given twice"),
            ("(constrain c () (g x y) ((g fix)))", "g takes 1 argument"),
            ("(constrain c () t ((g cadr)))", "unknown function cadr"),
            ("(constrain c () t ((g (lambda (x x) x))))", "x is given twice"),
            ("(constrain c () t ((g fix)) ((hands-off g)))", "unknown function g"),
        ],
    );
}

#[test]
fn an_instance_holds_of_functions_that_meet_the_constraints() {
    let report = admits(&format!(
        "{FOLD}
         (functionally-instantiate flat-append (rewrite)
           (equal (flat l (append a b)) (append (flat l a) b))
           fold-op ((op append) (fold flat)))
         (prove-lemma l () (equal (append (flat k 1) 2) (flat k 2))
           ((use (flat-append (l k) (a 1) (b 2))) (disable flat-append) (do-not-induct t)))"
    ));
    assert!(report.event("flat-append").unwrap().engine().is_some());
}

#[test]
fn every_constraint_definition_and_axiom_is_an_obligation() {
    let instantiate = |pairs| format!("(functionally-instantiate i () *auto* fold-op ({pairs}))");
    let nest = "(defn nest (l a) (if (listp l) (cons (car l) (nest (cdr l) a)) a))";
    is_not_proved(&format!("{FOLD} {nest} {}", instantiate("(op cons) (fold nest)")));
    is_not_proved(&format!("{FOLD} {}", instantiate("(op append)")));
    is_not_proved(&format!("{FOLD} {}", instantiate("(fold flat)")));
    let axiom = "(defn twice (x) (op x x)) (add-axiom numeric () (numberp (twice x)))";
    is_not_proved(&format!("{FOLD} {axiom} {}", instantiate("(op append) (fold flat)")));
}

#[test]
fn a_definition_that_nothing_depends_on_is_no_obligation() {
    admits(&format!(
        "{FOLD}
         (defn twice (x) (op x x))
         (functionally-instantiate i () *auto* fold-op ((op append) (fold flat)))"
    ));
}

#[test]
fn a_quantified_definition_is_an_obligation() {
    is_not_proved(
        "(dcl p (x))
         (defn-sk some-p () (exists x (p x)))
         (prove-lemma witnessed () (implies (p y) (some-p)))
         (functionally-instantiate i () *auto* witnessed ((some-p false)))",
    );
}

#[test]
fn the_replacement_of_a_quantified_predicate_must_be_boolean() {
    let replaced_by = |value| {
        format!(
            "(defn-sk p (x) (exists y (equal x y)))
             (prove-lemma boolean () (or (truep (p x)) (falsep (p x))))
             (functionally-instantiate i () *auto* boolean
               ((p (lambda (x) {value})) (y (lambda (x) x))))"
        )
    };
    admits(&replaced_by("(identity t)"));
    is_not_proved(&replaced_by("3"));
}

#[test]
fn an_obligation_is_proved_once_unless_it_was_undone() {
    let first = "(functionally-instantiate first () *auto* fold-op ((op append) (fold flat)))";
    let again = |old| {
        format!(
            "(functionally-instantiate again () *auto* {old} ((op append) (fold flat))
               ((do-not-induct t)))"
        )
    };
    admits(&format!("{FOLD} {first} {}", again("fold-op")));
    admits(&format!("{FOLD} {first} {}", again("(fold-op first)")));
    is_not_proved(&format!("{FOLD} {first} {}", again("(fold-op)")));
    is_not_proved(&format!("{FOLD} {first} (ubt first) {}", again("fold-op")));
}

#[test]
fn all_replacements_are_made_at_once() {
    admits(
        "(dcl g (x)) (dcl h (x y))
         (prove-lemma l () (equal (car (list (g (h x y)))) (g (h x y))))
         (functionally-instantiate i () (equal (car (list (h (g y) (g y)))) (h (g y) (g y)))
           l ((g (lambda (y) (h y y))) (h (lambda (y x) (g x)))))",
    );
}

#[test]
fn ill_formed_instantiations_are_rejected() {
    let cases = [
        ("*auto* op ((op plus))", "op has no formula"),
        ("*auto* (fold-op fold) ((op plus))", "a functionally-instantiate event"),
        ("*auto* fold-op ((car cdr))", "car belongs to ground zero or to a shell"),
        ("*auto* fold-op ((boxp listp))", "boxp belongs to ground zero or to a shell"),
        ("*auto* fold-op ((op fix))", "op takes 2 arguments, but its replacement takes 1"),
        ("t fold-op ((op append) (fold flat))", "not the instance"),
        ("*auto* fold-op ((op (lambda (u v) z)))", "z is free in a lambda"),
    ];
    let prelude = format!("{FOLD} (add-shell box nil boxp ())");
    for (rest, reason) in cases {
        rejects(&prelude, &[(&format!("(functionally-instantiate i () {rest})"), reason)]);
    }
}
