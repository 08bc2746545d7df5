//! What rests on a lemma that failed is marked, and what does not is not.

use pretty_assertions::assert_eq;

use super::{DOUBLE, UNPROVABLE};
use crate::support::{ENGINES, Project, prover};

#[track_caller]
fn check(events: &str, expected: &[&str]) {
    for engine in ENGINES {
        let report = prover().engine(engine).keep_going(true).replay_text(events);
        let failures = report.events().filter(|event| event.message().is_some());
        assert_eq!(failures.count(), 1, "{report}");
        let conditional = report.events().filter(|event| event.is_conditional());
        assert_eq!(
            conditional.filter_map(|event| event.name()).collect::<Vec<_>>(),
            expected,
            "{report}"
        );
    }
}

#[test]
fn doubt_passes_through_rules_and_hints_but_spares_other_lemmas() {
    let events = "
        (prove-lemma by-rule () (p 1))
        (disable p-holds)
        (prove-lemma by-hint () (p 2) ((use (p-holds (x 2)))))
        (prove-lemma second-hand () (or (p 1) (p 3)) ((use (by-rule))))";
    check(&format!("{UNPROVABLE}{events}{DOUBLE}"), &["by-rule", "by-hint", "second-hand"]);
}

#[test]
fn doubt_passes_through_termination() {
    let events = "
        (dcl down (n))
        (prove-lemma down-falls (rewrite) (implies (not (zerop n)) (lessp (down n) n)))
        (defn walk (n) (if (zerop n) 0 (walk (down n))) ((lessp (fix n))))
        (prove-lemma walk-of-zero () (equal (walk 0) 0))";
    check(events, &["walk", "walk-of-zero"]);
}

#[test]
fn doubt_passes_through_the_type_that_a_definition_was_given() {
    let events = "
        (dcl g (x))
        (prove-lemma g-is-numeric (rewrite) (numberp (g x)))
        (defn h (x) (g x))
        (disable h)
        (prove-lemma h-is-numeric () (numberp (h x)))";
    check(events, &["h", "h-is-numeric"]);
}

#[test]
fn doubt_passes_through_constraints_and_instances() {
    let events = "
        (dcl p (x))
        (constrain q-holds (rewrite) (q x) ((q p)))
        (prove-lemma q-of-one () (q 1))
        (functionally-instantiate instance () *auto* q-of-one ((q (lambda (x) t))))";
    check(events, &["q-of-one", "instance"]);
}

#[test]
fn doubt_ends_when_the_lemma_is_undone() {
    let events = "(ubt p) (defn p (x) t) (prove-lemma p-holds (rewrite) (p x))
        (prove-lemma again () (p y) ((use (p-holds (x y)))))";
    check(&format!("{UNPROVABLE}{events}"), &[]);
}

#[test]
fn doubt_passes_through_libraries_and_the_cache() {
    let project = Project::new(&[
        (
            "bad.ev",
            "(dcl p (x)) (local (prove-lemma hidden (rewrite) (p x))) (prove-lemma shown (rewrite) (p 1))",
        ),
        ("middle.ev", "(include \"bad\")"),
        ("user.ev", &format!("(include \"middle\") (prove-lemma l () (p 1)) {DOUBLE}")),
    ]);
    for cached in [false, true] {
        let output = project.json(&["run", "--keep-going", "user.ev"]).exits(1);
        assert_eq!(output.event("l")["cached"], cached);
        assert_eq!(output.event("l")["conditional"], true);
        assert_eq!(output.event("double-is-sum").get("conditional"), None);
    }
}

#[test]
fn only_proves_one_event_and_accepts_no_other_lemma() {
    let events = format!("{UNPROVABLE}(prove-lemma l () (p 1)) {DOUBLE}");
    let project = Project::new(&[("a.ev", &events)]);
    let output = project.json(&["run", "--only", "L", "a.ev"]).exits(1);
    assert_eq!(output.event("p-holds")["status"], "skipped");
    assert_eq!(output.event("l")["rests_on"], "p-holds");
    assert_eq!((output.events().len(), &output.summary()["attempted"]), (3, &1.into()));
    project.nqrs(&["run", "--only", "absent", "a.ev"]).exits(2).says("no event named absent");
}
