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
fn a_definition_that_may_not_terminate_names_the_call_and_the_measure() {
    let text = report("(defn up (n)\n  (if (zerop n) 0 (up (add1 n))))");
    assert!(
        text.contains("(lessp (count n)) is not shown to fall in the call (up (add1 n))"),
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
