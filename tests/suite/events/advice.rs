//! The next steps that a failure report offers.

use nqrs::Engine;

use crate::support::{ENGINES, last_refusal, prover};

/// The report on `events`, of which only the last may fail.
fn report(engine: Engine, events: &str) -> String {
    let report = prover().engine(engine).replay_text(events);
    last_refusal(&report);
    report.to_string()
}

#[track_caller]
fn advises(engine: Engine, events: &str, advice: &str) {
    let report = report(engine, events);
    assert!(report.contains(advice), "expected {advice:?} in:\n{report}");
}

const UNKNOWNS: &str = "(dcl p (x)) (dcl q (x y)) (dcl g (x))";

#[test]
fn the_one_disabled_rule_that_is_needed_is_named() {
    let events = format!(
        "{UNKNOWNS}
         (add-axiom needed (rewrite) (p (g x)))
         (add-axiom needless (rewrite) (equal (g (g x)) (g x)))
         (disable needed) (disable needless)
         (prove-lemma l () (p (g (g y))))"
    );
    ENGINES.into_iter().for_each(|engine| advises(engine, &events, "(enable needed)"));
}

#[test]
fn names_that_are_needed_together_are_found_behind_a_definition() {
    let events = format!(
        "{UNKNOWNS}
         (defn wrap (x) (g x))
         (defn idle (x) x)
         (add-axiom needed (rewrite) (p (g x)))
         (disable needed) (disable wrap) (disable idle)
         (prove-lemma l () (p (wrap (idle y))))"
    );
    ENGINES.into_iter().for_each(|engine| advises(engine, &events, "(enable wrap needed)"));
}

#[test]
fn no_step_is_offered_that_does_not_finish_the_proof() {
    let events = format!(
        "{UNKNOWNS}
         (add-axiom half (rewrite) (p (g x)))
         (disable half)
         (prove-lemma l () (and (p (g y)) (p y)))"
    );
    for engine in ENGINES {
        assert!(!report(engine, &events).contains("Next steps"));
    }
}

#[test]
fn a_rule_that_loops_is_named() {
    let events = format!(
        "{UNKNOWNS}
         (add-axiom needed (rewrite) (p (g x)))
         (add-axiom grows (rewrite) (equal (g x) (g (g x))))
         (prove-lemma l () (p (g y)))"
    );
    advises(Engine::Rewrite, &events, "(disable grows)");
}

#[test]
fn a_definition_that_opens_before_its_rule_matches_is_named() {
    let events = format!(
        "{UNKNOWNS}
         (defn twice (x) (g (g x)))
         (add-axiom about-twice (rewrite) (implies (listp x) (p (twice x))))
         (prove-lemma l () (p (twice (cons y z))))"
    );
    advises(Engine::Rewrite, &events, "(disable twice)");
}

#[test]
fn the_hypothesis_that_blocks_a_rule_is_named() {
    let events = format!(
        "{UNKNOWNS}
         (add-axiom blocked (rewrite) (implies (and (listp x) (p x)) (equal (g x) x)))
         (add-axiom beside-the-point (rewrite) (implies (numberp x) (equal (g x) x)))
         (prove-lemma l () (implies (listp y) (equal (g y) y)))"
    );
    for engine in ENGINES {
        advises(engine, &events, "blocked matches (g y)");
        advises(engine, &events, "its hypothesis (p y) could not be shown");
        assert!(!report(engine, &events).contains("beside-the-point matches"));
    }
}

#[test]
fn a_free_variable_that_nothing_binds_is_named() {
    let events = format!(
        "{UNKNOWNS}
         (add-axiom via (rewrite) (implies (q x other) (p x)))
         (prove-lemma l () (p y))"
    );
    ENGINES.into_iter().for_each(|engine| advises(engine, &events, "(use (via (other ...)))"));
}

#[test]
fn a_lemma_that_finishes_the_proof_can_be_pasted_in() {
    let definitions = "(defn rev (x) (if (listp x) (append (rev (cdr x)) (list (car x))) nil))";
    let theorem = "(prove-lemma l () (equal (member a (rev x)) (member a x))
                     ((induct (rev x)) (do-not-induct t)))";
    let report = report(Engine::Rewrite, &format!("{definitions} {theorem}"));
    let (_, advice) = report.split_once("which nqrs can prove:").expect(&report);
    let lemmas = advice.split("\n\n").next().unwrap();
    super::admits(&format!("{definitions} {lemmas} {theorem}"));
}
