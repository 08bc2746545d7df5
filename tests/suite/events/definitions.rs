//! `dcl`, `defn` and `ubt`.

use pretty_assertions::assert_eq;

use super::{admits, is_not_proved, rejects};

#[test]
fn names_must_be_new() {
    rejects(
        "(dcl p (x)) (defn g (x) x) (prove-lemma l () t)",
        &[
            ("(defn p (x) x)", "p is already in use"),
            ("(defn g (x) x)", "g is already in use"),
            ("(dcl l ())", "l is already in use"),
            ("(prove-lemma car-cons () t)", "it belongs to ground-zero"),
            ("(defn cadddddr (x) x)", "reserved"),
            ("(dcl list (x))", "reserved"),
            ("(dcl *1*h (x))", "not a legal name"),
        ],
    );
}

#[test]
fn a_body_speaks_only_of_distinct_formals_and_known_functions() {
    rejects(
        "",
        &[
            ("(defn g (x x) x)", "x is given twice"),
            ("(defn g (t) t)", "t cannot be a variable"),
            ("(defn g (x) y)", "y is not one of the formal"),
            ("(defn g (x) (h x))", "unknown function h"),
            ("(defn g (x) (g x x))", "g takes 1 argument"),
            ("(defn g (x))", "expected (defn name"),
        ],
    );
}

#[test]
fn every_recursive_call_must_decrease() {
    let loops = [
        "(add1 (g x))",
        "(if (g (cdr x)) f t)",
        "(if (listp x) (g (cons (g (cdr x)) x)) 0)",
        "(if (listp x) (g (cdr (car (list x (g x))))) 0)",
        "(let ((again (g x))) (if (listp x) (g (cdr x)) again))",
        // Every argument of `and` is evaluated, so the first does not guard the second.
        "(and (listp x) (g (cdr x)))",
        "(add1 (if (listp x) (g (cdr x)) 0))",
    ];
    for body in loops {
        rejects("", &[(&format!("(defn g (x) {body})"), "g is not proved to terminate")]);
    }
}

#[test]
fn a_function_is_unknown_during_its_own_termination_proof() {
    let form = "(defn g (n) (if (zerop n) 0 (g (g (sub1 n)))))";
    rejects("", &[(form, "not shown to decrease in (g (g (sub1 n)))")]);
}

#[test]
fn a_measure_is_well_founded_and_over_the_formals() {
    let with = |hint| format!("(defn g (x) (if (listp x) (g (cdr x)) 0) ({hint}))");
    for (hint, reason) in [
        ("(equal (count x))", "lessp or ord-lessp"),
        ("(lex2 (count x))", "lessp or ord-lessp"),
        ("(lessp x)", "a measure that is a call"),
        ("(lessp (plus (count x) y))", "y is not one of the formal"),
        ("(lessp (g x))", "unknown function g"),
        ("(ord-lessp (cons 0 (count x)))", "decreasing ordinal"),
    ] {
        rejects("", &[(&with(hint), reason)]);
    }
    admits(&with("(ord-lessp (cons 1 (count x)))"));
}

#[test]
fn the_older_logic_keeps_its_evaluator_out_of_definitions() {
    let liar = "(defn liar () (not (eval$ t '(liar) nil)))";
    rejects("(boot-strap thm)", &[(liar, "cannot call eval$")]);
    let report = admits("(boot-strap thm) (defn append (x y) (list y x (length x)))");
    assert_eq!(report.evaluate("(append '(a) 2)").unwrap(), "'(2 (a) 1)");
}

#[test]
fn the_type_of_a_function_is_known_while_it_is_disabled() {
    let app = "(defn app (x y) (if (listp x) (cons (car x) (app (cdr x) y)) y)) (disable app)";
    admits(&format!("{app} (prove-lemma l () (implies (listp y) (listp (app x y))))"));
    is_not_proved(&format!("{app} (prove-lemma l () (listp (app x y)))"));
}

#[test]
fn a_type_covers_arguments_that_arrive_only_after_several_calls() {
    is_not_proved(
        "(defn turn (n a b c) (if (zerop n) a (turn (sub1 n) b c a)))
         (disable turn)
         (prove-lemma l () (implies (and (numberp a) (numberp b)) (numberp (turn n a b c))))",
    );
}

#[test]
#[ignore = "the attempt to normalise takes seconds"]
fn a_body_whose_normal_form_is_huge_is_stored_as_written() {
    let bits: Vec<String> = (0..40).map(|i| format!("(if (member {i} x) 1 0)")).collect();
    admits(&format!(
        "(defn bits (x) (list {}))
         (prove-lemma l () (implies (nlistp x) (equal (cadr (bits x)) 0)))",
        bits.join(" ")
    ));
}

#[test]
fn the_body_of_a_partial_function_is_fixed_when_it_is_defined() {
    let report = admits(
        "(defn spin () (eval$ t '(spin) nil))
         (defn early () (eval$ t '(late) nil))
         (defn late () 1)",
    );
    assert_eq!(report.evaluate("(body 'spin)").unwrap(), "'(spin)");
    assert_eq!(report.evaluate("(car (body 'early))").unwrap(), "'eval$");
}

#[test]
fn ubt_leaves_no_trace_of_the_events_it_undoes() {
    let undone = "(dcl p (x)) (add-axiom all (rewrite) (p x)) (defn g () 1) (disable plus)";
    for ubt in ["(ubt all)", "(ubt 2)", "(ubt) (ubt) (ubt)"] {
        let report = admits(&format!(
            "{undone} {ubt} (defn g () 2) (prove-lemma all () (equal (plus 0 x) (fix x)))"
        ));
        assert_eq!(report.evaluate("(g)").unwrap(), "2");
        is_not_proved(&format!("{undone} {ubt} (prove-lemma l () (p x))"));
    }
    rejects(
        "(defn g () 1)",
        &[
            ("(ubt *1*g)", "it belongs to g"),
            ("(ubt 2)", "below the number of events"),
            ("(ubt -1)", "below the number of events"),
            ("(ubt ground-zero) (dcl p ())", "ground zero has been undone"),
        ],
    );
}
