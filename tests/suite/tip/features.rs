//! Each part of the format, in a goal that holds and one that nearly does.

use pretty_assertions::assert_eq;

use super::{proved, refuted, replay, undecided};
use crate::support::Project;

#[test]
fn polymorphic_lists() {
    proved("(prove (par (a) (forall ((x (list a))) (= (++ x (as nil (list a))) x))))");
    refuted("(prove (par (a) (forall ((x (list a)) (y (list a))) (= (++ x y) (++ y x)))))");
}

#[test]
fn case_matters_and_bars_only_quote() {
    let names = "(declare-datatype T ((a) (A) (|a b|) (t) (f) (car)))";
    proved(&format!("{names} (prove (and (distinct a A |a b| t f car) (= |a| a)))"));
    refuted(&format!("{names} (prove (= a A))"));
}

#[test]
fn let_binds_in_parallel() {
    proved("(prove (forall ((x Nat)) (let ((x (S x)) (y x)) (= x (S y)))))");
    refuted("(prove (forall ((x Nat)) (let ((x (S x)) (y x)) (= x y))))");
}

#[test]
fn the_first_pattern_that_fits_wins() {
    proved("(prove (forall ((x Nat)) (match x ((y (= y x)) (Z false)))))");
    proved("(prove (forall ((x Nat)) (= ((_ is S) x) (match x ((Z false) (_ true))))))");
}

#[test]
fn lambdas_and_function_variables() {
    proved(
        "(prove (par (a b c) (forall ((f (=> b c)) (g (=> a b)) (x (list a)))
           (= (map f (map g x)) (map (lambda ((y a)) (@ f (@ g y))) x)))))",
    );
    refuted("(prove (forall ((f (=> Nat Nat)) (x (list Nat))) (= (map f (map f x)) (map f x))))");
}

#[test]
fn a_function_can_return_a_lambda() {
    let both = "(define-fun both ((p Bool)) (=> Bool Bool) (lambda ((q Bool)) (and p q)))";
    proved(&format!("{both} (prove (forall ((x (list Bool))) (= (map (both true) x) x)))"));
    refuted(&format!("{both} (prove (forall ((x (list Bool))) (= (map (both false) x) x)))"));
}

#[test]
fn mutual_recursion_by_writing_out() {
    let parity = "(define-funs-rec ((even ((x Nat)) Bool) (odd ((x Nat)) Bool))
      ((match x ((Z true) ((S y) (odd y)))) (match x ((Z false) ((S y) (even y))))))";
    proved(&format!("{parity} (prove (forall ((x Nat)) (= (even (S (S x))) (even x))))"));
    refuted(&format!("{parity} (prove (forall ((x Nat)) (=> (odd x) (= x (S Z)))))"));
}

#[test]
fn mutual_datatypes_and_functions() {
    let trees = "
      (declare-datatypes ((Tree 0) (Forest 0))
        (((leaf) (wrap (inner Tree)) (node (trees Forest))) ((none) (some (first Tree) (more Forest)))))
      (define-funs-rec ((size ((x Tree)) Int) (sizes ((x Forest)) Int))
        ((match x ((leaf 1) ((wrap y) (size y)) ((node y) (+ 1 (sizes y)))))
         (match x ((none 0) ((some y z) (+ (size y) (sizes z)))))))";
    proved(&format!("{trees} (prove (= (size (node (some (wrap leaf) (some leaf none)))) 3))"));
    refuted(&format!("{trees} (prove (forall ((x Tree)) (< (size x) 3)))"));
}

#[test]
fn integer_arithmetic_agrees_with_euclidean_division() {
    let literal = |n: i64| if n < 0 { format!("(- {})", -n) } else { n.to_string() };
    let mut facts = String::new();
    for (x, y) in [-7_i64, -6, 0, 7].into_iter().flat_map(|x| [(x, -3), (x, 3)]) {
        let results = [x + y, x - y, x * y, x.div_euclid(y), x.rem_euclid(y)];
        for (operator, result) in ["+", "-", "*", "div", "mod"].into_iter().zip(results) {
            facts += &format!("(= ({operator} {} {}) {})", literal(x), literal(y), literal(result));
        }
        facts += &format!("(= (< {} {}) {})", literal(x), literal(y), x < y);
    }
    proved(&format!("(prove (and {facts} (= (abs (- 2)) 2) (< (- 1) 0 1)))"));
}

#[test]
fn assertions_are_assumed() {
    let theory = "(declare-sort U 0) (declare-fun g (U) U) (declare-const c U)";
    let goal = "(prove (= (g (g (g c))) (g c)))";
    proved(&format!("{theory} (assert (forall ((x U)) (= (g (g x)) x))) {goal}"));
    undecided(&format!("{theory} {goal}"));
}

#[test]
fn plain_smt_lib_denies_its_goal() {
    let script =
        |goal| format!("(set-logic ALL) (assert (not (forall ((x Nat)) {goal}))) (check-sat)");
    proved(&script("(! (distinct x (S x)) :named grows)"));
    refuted(&script("(= x Z)"));
}

#[test]
fn each_goal_is_an_event_at_its_own_line() {
    let report = replay("(prove true)\n\n(prove (forall ((p Bool)) p))");
    let events: Vec<_> = report.events().map(|e| (e.line(), e.status().to_string())).collect();
    assert_eq!(events, [(1, "accepted".into()), (3, "refuted".into())]);
}

#[test]
fn termination_is_assumed_only_on_request() {
    let problem = "(define-fun-rec up ((x Int)) Bool (or (= x 0) (up (+ x 1)))) (prove (up 0))";
    let project = Project::new(&[("up.smt2", problem)]);
    project.nqrs(&["run", "up.smt2"]).exits(1);
    project.nqrs(&["run", "--assume-terminating", "up.smt2"]).exits(0).says("terminat");
}
