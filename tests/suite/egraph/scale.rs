//! Deep terms and long lists of hypotheses, which neither engine may give up on or choke on.

use nqrs::{Engine, Status};

use super::proves;
use crate::support::{ENGINES, accepted_by, refused, refused_by};

const DEPTH: usize = 25_000;
const HYPOTHESES: usize = 3_000;

fn nest(opening: &str, core: &str, closing: &str, depth: usize) -> String {
    format!("{}{core}{}", opening.repeat(depth), closing.repeat(depth))
}

fn deep(opening: &str, core: &str) -> String {
    nest(opening, core, ")", DEPTH)
}

fn under_many(hypothesis: fn(usize) -> String, conclusion: &str) -> String {
    let hypotheses: Vec<String> = (0..HYPOTHESES).map(hypothesis).collect();
    format!("(implies (and {}) {conclusion})", hypotheses.join(" "))
}

#[track_caller]
fn both_prove(theory: &str, formula: &str) {
    for engine in ENGINES {
        accepted_by(engine, &format!("{theory} (prove-lemma goal () {formula})"));
    }
}

#[test]
fn a_deep_nest_of_a_function_that_returns_its_argument() {
    let theory = "(dcl g (x)) (add-axiom same (rewrite) (equal (g x) x))";
    proves(&format!("{theory} (prove-lemma goal () (equal {} x))", deep("(g ", "x")));
}

#[test]
fn a_deep_nest_under_a_rule() {
    let theory = "(dcl g (x)) (add-axiom once (rewrite) (equal (g (g x)) (g x)))";
    both_prove(theory, &format!("(equal {} (g x))", deep("(g ", "x")));
}

#[test]
fn a_deep_nest_of_a_definition() {
    let formula = format!("(equal {} {})", deep("(g ", "x"), deep("(h ", "x"));
    both_prove("(dcl h (x)) (defn g (x) (h x))", &formula);
}

#[test]
fn deep_nests_of_constructors_and_ifs() {
    let [a, b] = ["x", "z"].map(|end| deep("(cons y ", end));
    both_prove("", &format!("(implies (equal {a} {b}) (equal x z))"));
    both_prove("", &format!("(equal {} (plus {DEPTH} x))", deep("(add1 ", "x")));
    both_prove("", &format!("(equal {} (if p x y))", nest("(if p ", "x", " y)", DEPTH)));
}

#[test]
fn thousands_of_hypotheses() {
    let theory = "(dcl p (i x)) (dcl q (x)) (add-axiom law (rewrite) (implies (p 7 x) (q x)))";
    both_prove(theory, &under_many(|i| format!("(p {i} x{i})"), "(q x7)"));
    let ends_agree = format!("(equal x0 x{HYPOTHESES})");
    both_prove("", &under_many(|i| format!("(equal x{i} x{})", i + 1), &ends_agree));
}

#[test]
fn thousands_of_hypotheses_that_do_not_suffice() {
    let formula = under_many(|i| format!("(not (or (p {i} x) (q x)))"), "(p 0 x)");
    let events = format!("(dcl p (i x)) (dcl q (x)) (prove-lemma goal () {formula})");
    for engine in ENGINES {
        assert_eq!(refused_by(engine, &events).0, Status::Failed);
    }
}

#[test]
fn an_induction_on_thousands_of_literals_is_given_up() {
    let formula = under_many(|i| format!("(p {i} x)"), "(p x (append x y))");
    let events = format!("(dcl p (i x)) (prove-lemma goal () {formula})");
    assert_eq!(refused_by(Engine::Rewrite, &events).0, Status::Failed);
}

#[test]
fn a_false_goal_with_thousands_of_variables_is_refuted() {
    let vars: Vec<String> = (0..HYPOTHESES).map(|i| format!("x{i}")).collect();
    let events = format!("(prove-lemma goal () (listp (car (list {}))))", vars.join(" "));
    assert_eq!(refused(&events).0, Status::Refuted);
}

#[test]
fn rules_about_different_constants_are_told_apart() {
    let rule = |i| format!("(add-axiom at-{i} (rewrite) (equal (g {i} x) (h {i})))");
    let theory = format!(
        "(dcl g (n x)) (dcl h (n)) {}
         (add-axiom far (rewrite) (implies (lessp 500 n) (equal (g (add1 n) x) x)))",
        (0..200).map(rule).collect::<String>()
    );
    both_prove(&theory, "(equal (g 7 y) (h 7))");
    both_prove(&theory, "(implies (equal n 7) (equal (g n y) (h n)))");
    both_prove(&theory, "(equal (g 900 y) y)");
}

#[test]
fn huge_goals_that_do_not_follow_are_given_up() {
    let chain: String = (0..DEPTH).map(|i| format!("(if (p {i}) x ")).collect();
    for (term, cause) in [
        (deep("(append x ", "x"), "too large"),
        (format!("{chain}y{}", ")".repeat(DEPTH)), "too many cases"),
    ] {
        let (status, message) = refused(&format!("(dcl p (x)) (prove-lemma goal () (p {term}))"));
        assert_eq!(status, Status::Failed);
        assert!(message.contains(cause), "{message}");
    }
}
