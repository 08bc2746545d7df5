//! Goals on which a careless encoding would give the wrong verdict.

use nqrs::Status;

use super::{proved, refuted, undecided, verdict};

#[test]
fn integers_can_be_negative() {
    refuted("(prove (forall ((x Int)) (>= x 0)))");
    refuted("(prove (forall ((x (list Nat))) (>= (- (length x) 1) 0)))");
    refuted(
        "(prove (forall ((x (list Int))) (match x ((nil true) ((cons y ys) (<= (length ys) (+ y (length ys))))))))",
    );
    refuted("(declare-datatype Box ((box (it Int)))) (prove (forall ((b Box)) (<= 0 (it b))))");
    refuted("(prove (forall ((f (=> Bool Int))) (<= 0 (@ f true))))");
}

#[test]
fn a_guard_must_cover_the_whole_subtraction() {
    let less = |k| format!("(define-fun less ((n Int)) Int (ite (= n 0) 0 (- n {k})))");
    let goal = "(prove (forall ((x (list Nat))) (<= 0 (less (length x)))))";
    proved(&format!("{} {goal}", less(1)));
    refuted(&format!("{} {goal}", less(2)));
}

#[test]
fn integers_that_are_only_compared_keep_their_order() {
    proved("(prove (forall ((x Int) (y Int)) (=> (<= x y) (<= y x) (= x y))))");
    // True of the naturals, which have a least element.
    undecided("(prove (exists ((x Int)) (forall ((y Int)) (<= x y))))");
}

#[test]
fn unspecified_values_stay_unspecified() {
    undecided("(prove (= (pred Z) Z))");
    undecided("(prove (= (div 1 0) 0))");
    undecided(
        "(define-fun top (par (a) (((x (list a))) a)) (head x)) (prove (<= 0 (top (_ nil Int))))",
    );
    proved("(prove (forall ((x Nat)) (= (pred (S x)) x)))");
}

#[test]
fn ill_typed_values_refute_nothing() {
    let types = "(declare-datatype P ((pair (one Bool) (two Bool))))
      (declare-datatype E ((e) (u (in E)) (b (l E) (r E))))";
    for goal in [
        "(forall ((p Bool)) (or (= p true) (= p false)))",
        "(forall ((x (list P))) (= (map (lambda ((p P)) (pair (one p) (two p))) x) x))",
        "(forall ((x E)) (match x (((u y) (match y ((e (= x (u e))) (_ true)))) (_ true))))",
        "(forall ((x Int)) (= (+ x 0) x))",
    ] {
        assert_ne!(verdict(&format!("{types} (prove {goal})")), Status::Refuted, "{goal}");
    }
}

#[test]
fn an_uninterpreted_sort_can_have_any_size() {
    let sort = "(declare-sort U 0)";
    undecided(&format!("{sort} (prove (forall ((x U)) (exists ((y U)) (distinct x y))))"));
    refuted(&format!("{sort} (prove (forall ((x U) (y U)) (= x y)))"));
    let singleton = "(assert (forall ((x U) (y U)) (= x y)))";
    refuted(&format!("{sort} {singleton} (prove (forall ((x Nat)) (= x Z)))"));
}

#[test]
fn what_is_unspecified_at_one_sort_says_nothing_of_another() {
    let theory = "(declare-sort U 0) (declare-sort V 0) (declare-const c (par (a) Bool))";
    proved(&format!("{theory} (assert (_ c U)) (prove (_ c U))"));
    undecided(&format!("{theory} (assert (_ c U)) (prove (_ c V))"));
    undecided(&format!("{theory} (prove (par (a b) (= (_ c a) (_ c b))))"));
    let option = "(declare-datatype O (par (a) ((none) (some (flag Bool) (value a)))))";
    undecided(&format!("{option} (prove (par (a b) (= (flag (_ none a)) (flag (_ none b)))))"));
}

#[test]
fn only_true_copies_of_built_in_functions_are_replaced() {
    let minus = |base| {
        format!(
            "(define-fun-rec minus ((x Nat) (y Nat)) Nat
               (match x ((Z {base}) ((S a) (match y ((Z x) ((S b) (minus a b))))))))
             (prove (forall ((y Nat)) (= (minus Z y) Z)))"
        )
    };
    proved(&minus("Z"));
    refuted(&minus("y"));
}

#[test]
fn constructors_that_share_a_shell_stay_distinct() {
    let bits = "(declare-datatype Bits ((end) (low (after-low Bits)) (high (after-high Bits))))";
    proved(&format!("{bits} (prove (forall ((x Bits) (y Bits)) (distinct (low x) (high y) end)))"));
    refuted(&format!("{bits} (prove (forall ((x Bits)) (not (is-high x))))"));
    undecided(&format!("{bits} (prove (= (after-low (high end)) end))"));
}

#[test]
fn a_large_enumeration_does_not_use_up_the_shells() {
    let constants: String = (0..100).map(|number| format!("(c{number})")).collect();
    let many = format!("(declare-datatype Many ({constants}))");
    proved(&format!("{many} (prove (distinct c0 c1 c50 c99))"));
    refuted(&format!("{many} (prove (forall ((x Many)) (distinct x c99)))"));
}
