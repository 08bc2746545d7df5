//! Counterexamples to lemmas. Each one reported is evaluated.

use nqrs::{Report, Status};
use pretty_assertions::assert_eq;

use crate::support::{prover, repository};

const LISTS: &str = "
  (defn len (l) (if (listp l) (add1 (len (cdr l))) 0))
  (defn rev (l) (if (listp l) (append (rev (cdr l)) (list (car l))) nil))
  (defn rising (l) (if (listp (cdr l)) (and (lessp (car l) (cadr l)) (rising (cdr l))) t))";

#[track_caller]
fn refute(events: &str, statement: &str) -> Report {
    let report = prover().replay_text(&format!("{events} (prove-lemma claim () {statement})"));
    let bindings: String =
        values(&report).iter().map(|(var, value)| format!("({var} {value})")).collect();
    let value = report.evaluate(&format!("(let ({bindings}) {statement})"));
    assert_eq!(value.ok().as_deref(), Some("f"), "{report}");
    report
}

#[track_caller]
fn values(report: &Report) -> Vec<(String, String)> {
    let values = report.event("claim").and_then(|claim| claim.counterexample());
    values.unwrap_or_else(|| panic!("the claim was not refuted:\n{report}"))
}

#[test]
fn values_are_shrunk() {
    let report = refute(LISTS, "(lessp (len x) 5)");
    assert_eq!(values(&report), [("x".into(), "'(0 0 0 0 0)".into())]);
}

#[test]
fn rare_hypotheses_are_met() {
    refute(LISTS, "(implies (and (rising x) (equal (len x) 5)) (equal (rev x) x))");
    refute("", "(implies (equal (assoc 'key a) '(key 1 (2 3) four)) (equal (cdr a) nil))");
}

#[test]
fn numbers_in_definitions_are_tried() {
    refute("(defn odd-one (x) (equal x (times 1000003 999983)))", "(not (odd-one x))");
}

#[test]
fn the_users_shells_are_tried() {
    let stacks =
        "(add-shell push empty stackp ((top (one-of numberp) zero) (pop (one-of stackp) empty)))";
    refute(stacks, "(implies (stackp s) (leq (top (pop s)) (top s)))");
}

#[test]
fn a_missing_type_hypothesis_is_suggested() {
    let report = refute("", "(equal (plus x 0) x)").to_string();
    assert!(report.contains("(numberp x)"), "{report}");
    let report = refute(LISTS, "(equal (rev (rev x)) x)").to_string();
    assert!(report.contains("ends in nil"), "{report}");
}

#[test]
fn no_hypothesis_is_suggested_that_would_not_help() {
    let false_anyway = refute("", "(equal (plus x 1) x)").to_string();
    assert!(!false_anyway.contains("numberp"), "{false_anyway}");
    let vacuous = refute("", "(implies (nlistp x) (equal (cdr x) nil))").to_string();
    assert!(!vacuous.contains("(listp x)"), "{vacuous}");
}

#[test]
fn an_unknown_function_gives_no_counterexample() {
    let report = prover().replay_text("(dcl g (x)) (prove-lemma claim () (equal (g x) x))");
    assert_eq!(report.event("claim").map(|claim| claim.status()), Some(Status::Failed));
}

#[test]
fn a_fault_in_the_multiplier_gives_registers() {
    let script =
        std::fs::read_to_string(repository("events/times.ev")).expect("the example exists");
    let faulty = script.replace("(subi 0 1)", "(subi 0 2)");
    let (definitions, _) =
        faulty.split_once("(prove-lemma times-correct-lemma").expect("the lemma exists");
    refute(
        definitions,
        "(implies (and (equal (fetch pc defs) '(call times))
                       (equal (assoc 'times defs) (times-program))
                       (numberp i))
                  (equal (sm (st pc stk (list i j r2 r3 r4) f defs) (plus 2 (times i 4) 2))
                         (st (add1-pc pc) stk (list 0 j (times i j) r3 r4) f defs)))",
    );
}
