//! What a user is shown when an event is not accepted.

use expect_test::{Expect, expect};

use crate::support::Project;

/// The report between the failing event's line and the summary.
#[track_caller]
fn report(events: &str) -> String {
    let output = Project::new(&[("a.ev", events)]).nqrs(&["run", "a.ev"]).exits(1).stdout;
    output[output.find("error").unwrap()..output.find("\nFailed").unwrap()].to_owned()
}

#[track_caller]
fn check(events: &str, expected: Expect) {
    expected.assert_eq(&report(events));
}

#[test]
fn a_failed_proof_shows_its_source_and_where_it_got_stuck() {
    check(
        "(dcl p (x))\n(prove-lemma l ()\n  (implies (listp x) (p x)))",
        expect![[r#"
        error: l is not proved: the search got stuck
         --> a.ev:2:1
          |
        2 | (prove-lemma l ()
          | ^^^^^^^^^^^^^^^^^
          Stuck at
            (implies (listp x) (p x))
    "#]],
    );
}

#[test]
fn a_false_lemma_shows_values_and_the_missing_hypothesis() {
    check(
        "(prove-lemma l () (equal (plus n 0) n))",
        expect![[r#"
        error: l is false
         --> a.ev:1:1
          |
        1 | (prove-lemma l () (equal (plus n 0) n))
          | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
          Counterexample
            n = nil
          Next steps
            - only ill-typed values were found to refute it: assume (numberp n)
    "#]],
    );
}

#[test]
fn a_counterexample_in_json_is_one_when_evaluated() {
    let claim = "(implies (listp x) (equal (append x y) (append y x)))";
    let project = Project::new(&[("a.ev", &format!("(prove-lemma l () {claim})"))]);
    for _cold_then_warm in 0..2 {
        let event = project.json(&["run", "a.ev"]).exits(1).event("l");
        let [x, y] = ["x", "y"].map(|var| event["counterexample"][var].as_str().unwrap());
        assert_eq!(
            project.nqrs(&["eval", &format!("(let ((x {x}) (y {y})) {claim})")]).stdout,
            "f\n"
        );
    }
}

#[test]
fn a_disabled_lemma_that_would_finish_the_proof_is_named() {
    let events = "(dcl p (x)) (add-axiom p-holds (rewrite) (p x)) (disable p-holds)
(prove-lemma l () (p 1))";
    check(
        events,
        expect![[r#"
        error: l is not proved: the search got stuck
         --> a.ev:2:1
          |
        2 | (prove-lemma l () (p 1))
          | ^^^^^^^^^^^^^^^^^^^^^^^^
          Stuck at
            (p 1)
          Next steps
            - the proof succeeds with the hint (enable p-holds)
    "#]],
    );
}

#[test]
fn a_definition_that_may_not_terminate_names_the_call_and_the_measure() {
    let text = report("(defn up (n)\n  (if (zerop n) 0 (up (add1 n))))");
    assert!(
        ["(count n)", "(up (add1 n))", "Stuck at"].iter().all(|part| text.contains(part)),
        "{text}"
    );
}

#[test]
fn mistakes_in_a_form_are_pointed_at() {
    for (events, place, words) in [
        ("(defn g (x)\n  (apend x x))", "a.ev:2:", "append"),
        ("(defn g (x)\n  (car x x))", "a.ev:2:", "argument"),
        ("(dcl g (x))\n(dcl g (x))", "a.ev:2:", "already"),
    ] {
        let text = report(events);
        assert!(text.contains(place) && text.contains(words), "{text}");
    }
}

#[test]
fn a_report_fits_a_screen_however_large_the_goals() {
    let calls: String = (0..300).map(|n| format!("(g {n} x y) ")).collect();
    let text =
        report(&format!("(dcl p (x)) (dcl g (n x y)) (prove-lemma l () (p (list {calls})))"));
    assert!(text.lines().count() <= 45 && text.lines().all(|line| line.len() <= 200), "{text}");
    assert!(text.contains("(g 299 x y)"), "{text}");
}
