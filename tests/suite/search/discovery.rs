//! Proofs that need a lemma which the user did not give.

use nqrs::{Engine, Status};
use pretty_assertions::assert_eq;

use super::{LISTS, about_lists};
use crate::support::{accepted_by, refused_by, repository};

#[track_caller]
fn proves(statement: &str) {
    accepted_by(Engine::Egraph, &about_lists(statement, ""));
}

#[test]
fn a_common_subterm_is_generalised() {
    proves("(implies (proper x) (equal (rev (rev x)) x))");
    proves("(equal (tally e (isort x)) (tally e x))");
}

#[test]
fn an_accumulator_is_generalised() {
    proves("(equal (rev-onto x nil) (rev x))");
    proves("(equal (len (rev-onto x nil)) (len x))");
}

#[test]
fn a_function_is_found_to_be_a_polynomial() {
    accepted_by(
        Engine::Egraph,
        "(defn heap (x y) (if (zerop x) (fix y) (heap (sub1 x) (add1 y))))
         (defn area (x y) (if (zerop x) 0 (heap (area (sub1 x) y) y)))
         (prove-lemma goal () (equal (area (area x y) z) (area x (area z y))))",
    );
}

#[test]
fn a_hypothesis_is_carried_over_to_a_generalised_call() {
    accepted_by(
        Engine::Egraph,
        &format!(
            "{LISTS}
             (prove-lemma goal ()
               (implies (equal (len x) (len y))
                        (equal (pairlist (rev x) (rev y)) (rev (pairlist x y)))))"
        ),
    );
}

#[test]
fn a_statement_that_fails_only_on_ill_typed_values_is_not_proved() {
    for statement in ["(equal (rev (rev x)) x)", "(equal (rev-onto (rev-onto x nil) nil) x)"] {
        let (status, _) = refused_by(Engine::Egraph, &about_lists(statement, ""));
        assert_eq!(status, Status::Refuted);
    }
}

#[test]
fn a_conjecture_that_passes_every_test_is_not_used_unproved() {
    // No sample is long enough to tell `capped` from `len`.
    let events = format!(
        "{LISTS}
         (defn capped (x)
           (if (listp x) (remainder (add1 (capped (cdr x))) 100003) 0))
         (prove-lemma goal () (equal (capped (rev x)) (len x)))"
    );
    let prover = crate::support::prover().engine(Engine::Egraph);
    let report = prover.timeout(std::time::Duration::from_secs(2)).replay_text(&events);
    assert_eq!(report.event("goal").map(|goal| goal.status() == Status::Accepted), Some(false));
}

#[test]
fn discovery_does_not_open_a_disabled_definition() {
    let events = "(defn wrap (x) (cons x nil))
                  (defn depth (x) (if (listp x) (add1 (depth (car x))) 0))
                  (prove-lemma shown () (equal (depth (wrap x)) (add1 (depth x))))
                  (prove-lemma hidden () (equal (depth (wrap x)) (add1 (depth x))) ((disable wrap)))";
    let (status, _) = refused_by(Engine::Egraph, events);
    assert_eq!(status, Status::Failed);
}

#[test]
fn discovered_lemmas_are_local_and_can_be_pasted_in() {
    let goal = "(prove-lemma goal () (equal (rev-onto x nil) (rev x)))";
    let shown = accepted_by(Engine::Egraph, &format!("{LISTS} {goal}")).to_string();
    let found = &shown[shown.find("(prove-lemma ").expect("a lemma is shown")..];
    let found = &found[..found.find("\n\n").expect("a blank line ends the events")];
    // The names are still free after the proof that found them.
    accepted_by(Engine::Egraph, &format!("{LISTS} {goal} {found}"));
}

/// The script without the events of these names.
fn times_without(names: &[&str]) -> String {
    let script = std::fs::read_to_string(repository("events/times.ev")).expect("the script exists");
    let is_kept = |event: &&str| !names.contains(&event.split_whitespace().nth(1).unwrap_or(""));
    let events: Vec<&str> = script.split("\n(").filter(is_kept).collect();
    assert_eq!(events.len() + names.len(), script.split("\n(").count());
    events.join("\n(")
}

#[test]
fn the_multiplier_is_proved_without_its_arithmetic_lemmas() {
    accepted_by(Engine::Egraph, &times_without(&["times-fn-is-times", "plus-right-id"]));
}

#[test]
fn the_loop_invariant_of_the_multiplier_is_discovered() {
    let omitted = ["times-fn-is-times", "plus-right-id", "times-correct-lemma"];
    accepted_by(Engine::Egraph, &times_without(&omitted));
}
