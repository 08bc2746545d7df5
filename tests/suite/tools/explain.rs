use pretty_assertions::assert_eq;

use crate::support::{Output, Project};

const LIBRARY: &str = "
    (defn size (x) (if (listp x) (add1 (size (cdr x))) 0))
    (prove-lemma size-of-append (rewrite) (equal (size (append x y)) (plus (size x) (size y))))
    (dcl g (x))
    (add-axiom g-keeps-size (rewrite) (equal (size (g x)) (size x)))";

const EVENTS: &str = "
    (include \"sizes\")
    (prove-lemma unrelated () (equal (car (cons x y)) x))
    (prove-lemma doubled (rewrite)
      (implies (and (listp x) (equal y x)) (equal (size (g (append x y))) (plus (size x) (size x))))
      ((use (unrelated)) (disable size append)))
    (prove-lemma corollary () (equal (size (g (append '(1) '(1)))) 2)
      ((use (doubled (x '(1)) (y '(1)))) (disable g-keeps-size doubled)))";

fn explain(args: &[&str]) -> Output {
    Project::new(&[("sizes.ev", LIBRARY), ("main.ev", EVENTS)])
        .nqrs(&[&["explain", "main.ev"], args].concat())
}

#[test]
fn each_step_of_a_chain_names_its_rule() {
    explain(&["doubled"])
        .exits(0)
        .says("by the egraph engine")
        .says("{ size-of-append")
        .says("{ g-keeps-size");
}

#[test]
fn a_directed_proof_lists_its_rewrites() {
    explain(&["doubled", "--engine", "rewrite"])
        .exits(0)
        .says("= (size (append x y))")
        .says("{ size-of-append }");
}

#[test]
fn an_induction_shows_its_cases() {
    explain(&["size-of-append"]).exits(0).says("Induction on").says("assume [x := (cdr x)]");
}

#[test]
fn what_it_rests_on_reaches_through_lemmas_and_libraries() {
    explain(&["corollary"]).says("Rests on the axioms: g-keeps-size").says("Used by: none");
    explain(&["size-of-append"]).says("Rests on the axioms: none").says("Used by: doubled");
}

#[test]
fn the_graph_has_an_arrow_for_each_direct_use() {
    let graph = explain(&["size-of-append", "--dot"]).exits(0).stdout;
    assert_eq!(
        graph.lines().filter(|line| line.contains("->")).collect::<Vec<_>>(),
        ["  n1 -> n0;"]
    );
    assert!(graph.contains("n0 [label=\"size\", shape=ellipse]"), "{graph}");
}

#[test]
fn only_needless_hypotheses_and_hints_are_listed() {
    let output = explain(&["doubled", "--unused"])
        .exits(0)
        .says("the hypothesis (listp x)")
        .says("the use of unrelated");
    assert!(!output.stdout.contains("(equal y x)"), "{}", output.stdout);
}

#[test]
fn a_misspelt_event_is_bad_usage() {
    explain(&["dubled"]).exits(2).says("did you mean doubled?");
}
