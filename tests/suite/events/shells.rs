//! `add-shell`.

use pretty_assertions::assert_eq;

use super::{admits, is_not_proved, rejects};
use crate::support::Project;

const STACK: &str = "(add-shell push empty stackp
    ((top (one-of numberp litatom) zero) (pop (one-of stackp) empty)))";

#[test]
fn a_shell_comes_with_its_rules_under_the_usual_names() {
    let report = admits(&format!(
        "{STACK}
         (deftheory all (top-push top-nstackp top-type-restriction top-lessp top-lesseqp
                         pop-push pop-nstackp pop-type-restriction pop-lessp pop-lesseqp
                         push-equal push-top-pop top-pop-elim count-push *1*empty))
         (defn depth (s) (if (and (stackp s) (not (equal s (empty)))) (add1 (depth (pop s))) 0))
         (prove-lemma deeper () (equal (depth (push a s)) (add1 (depth s))))
         (prove-lemma coerced () (implies (listp a) (equal (push a s) (push 0 s))))
         (add-shell on off switchp ())
         (prove-lemma two () (implies (switchp x) (or (equal x (on)) (equal x (off)))))"
    ));
    assert!(report.event("deeper").unwrap().uses().contains(&"pop-push".to_owned()));
    assert_eq!(report.evaluate("(list (top (empty)) (count (push 2 t)))").unwrap(), "'(0 3)");
}

#[test]
fn ill_formed_shells_are_rejected() {
    rejects(
        "(dcl p (x)) (dcl size-box ())",
        &[
            ("(add-shell c nil c ())", "c is given twice"),
            ("(add-shell c c cp ())", "c is given twice"),
            ("(add-shell c nil p ())", "p is already in use"),
            ("(add-shell c nil cp ((a (none-of) zero) (a (none-of) zero)))", "a is given twice"),
            ("(add-shell c nil cp ((a- (none-of) zero)))", "hyphen"),
            ("(add-shell c nil cp ((a (none-of))))", "a component"),
            ("(add-shell c nil cp ((a (all-of listp) zero)))", "(one-of recognizer"),
            ("(add-shell c nil cp ((a (one-of p) zero)))", "the recognizer of a shell"),
            ("(add-shell c nil cp ((a (none-of) size-box)))", "a bottom object"),
            ("(add-shell c nil cp ((a (one-of listp) zero)))", "does not meet"),
            ("(add-shell c b cp ((a (none-of cp) b)))", "does not meet"),
            ("(add-shell c nil cp ((a (one-of) zero)))", "does not meet"),
            ("(add-shell box nil boxp ((size (none-of) zero)))", "size-box is already in use"),
            ("(add-shell c nil a-c ((a (none-of) zero)))", "a-c is given twice"),
        ],
    );
}

#[test]
fn only_a_shell_without_components_or_bottom_has_one_value() {
    let same = "(prove-lemma l () (implies (and (cp x) (cp y)) (equal x y)))";
    admits(&format!("(add-shell c nil cp ()) {same}"));
    is_not_proved(&format!("(add-shell c b cp ()) {same}"));
}

#[test]
fn a_record_may_have_many_typed_fields() {
    let each = |text: fn(usize) -> String| (0..24).map(text).collect::<Vec<_>>().join(" ");
    let (fields, rest) =
        (each(|i| format!("(a{i} (one-of numberp) zero)")), each(|i| format!("{i}")));
    let with = |goal: &str| {
        format!(
            "(add-shell c nil cp ((first (one-of numberp) zero) {fields}))
             (prove-lemma l () {})",
            goal.replace("...", &rest)
        )
    };
    admits(&with("(equal (equal (c x ...) (c y ...)) (equal (fix x) (fix y)))"));
    admits(&with("(implies (numberp x) (equal (count (c x ...)) (plus 277 x)))"));
    is_not_proved(&with("(equal (equal (c x ...) (c y ...)) (equal x y))"));
}

#[test]
fn there_may_be_objects_of_no_known_shell() {
    is_not_proved(
        "(prove-lemma l ()
           (or (truep x) (falsep x) (numberp x) (litatom x) (listp x) (negativep x)))",
    );
}

#[test]
fn the_number_of_shells_is_limited() {
    let shells = |n| (0..n).map(|i| format!("(add-shell c{i} nil r{i} ())\n")).collect::<String>();
    rejects(&shells(57), &[("(add-shell c nil r ())", "at most 63 shells")]);
    let project = Project::new(&[("a.events", &format!("(boot-strap nqthm) {}", shells(26)))]);
    project.nqrs(&["run", "a.events"]).exits(1).says("a.events:26:1").says("at most 31 shells");
}
