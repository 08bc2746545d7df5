//! Inputs that are large in one direction. What they cost is for `benches/scaling.py` to measure.

use nqrs::Status;
use pretty_assertions::assert_eq;

use crate::support::{Project, accepted, refused, value};

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(" ")
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn a_long_conjunction_or_disjunction_keeps_its_meaning() {
    let operands = repeated(500, |i| format!("(p {i} x)"));
    let events = format!(
        "(defn p (i x) (if (equal i x) f i))
         (defn all (x) (and {operands}))
         (defn some (x) (or {operands}))
         (disable *1*all) (disable *1*some)
         (prove-lemma opened () (equal (list (all 499) (all 500) (some 0)) (list f t t)))"
    );
    accepted(&events);
}

#[test]
fn the_innermost_let_binds_and_its_values_stay_out_of_quotations() {
    let chain = repeated(5000, |i| format!("(let ((x{} (add1 x{i})))", i + 1));
    assert_eq!(value(&format!("(defn g (x0) {chain} x5000{})", ")".repeat(5000)), "(g 1)"), "5001");
    let shadowing = "(let ((x 1) (y 2)) (list (let ((x y) (y x)) (list x y)) x y))";
    assert_eq!(value("", shadowing), "'((2 1) 1 2)");
    let looping = "(let ((x '(1 2)) (y 10)) (for x in x collect (let ((z y)) (plus x z))))";
    assert_eq!(value("", looping), "'(11 12)");
}

#[test]
fn every_arm_of_a_wide_recursive_case_must_decrease() {
    let arms = |from| repeated(100, |i| format!("({} (run (cdr p) {i}))", from + i));
    let run = |odd_arm: &str| {
        let (before, after) = (arms(0), arms(100));
        format!(
            "(defn run (p a) (if (nlistp p) a
               (case (car p) {before} (odd {odd_arm}) {after} (otherwise a)))
               ((lessp (count p))))"
        )
    };
    accepted(&run("(run (cdr p) a)"));
    let (status, message) = refused(&run("(run p a)"));
    assert_eq!(status, Status::Rejected);
    assert!(message.contains("not shown to decrease in (run p a)"), "{message}");
}

#[test]
fn a_test_in_the_middle_of_a_long_path_can_be_what_ends_a_recursion() {
    let arms = repeated(40, |i| format!("((equal a {i}) 0)"));
    let more = repeated(40, |i| format!("((equal b {i}) 0)"));
    accepted(&format!("(defn g (p a b) (cond {arms} ((nlistp p) 0) {more} (t (g (cdr p) a b))))"));
}

#[test]
fn a_name_can_be_switched_thousands_of_times() {
    let report = accepted(&format!("(defn g (x) x) {}", "(disable g) (enable g) ".repeat(3000)));
    let names: Vec<_> = report.events().rev().take(2).filter_map(|event| event.name()).collect();
    assert_eq!(names, ["g-on2999", "g-off2999"]);
}

#[test]
fn a_fault_far_along_a_line_is_shown_with_its_column() {
    let project = Project::new(&[("a.ev", &format!("{}(defn g (x) (oops x))", " ".repeat(9000)))]);
    project.nqrs(&["run", "a.ev"]).exits(1).says("--> a.ev:1:9014").says("(defn g (x) (oops x))");
}

#[test]
fn a_deep_or_malformed_term_is_typeset() {
    let deep = format!("(dcl g (x)) (defn h (x) {})", nested("(g ", "x", ")", 50_000));
    let malformed = format!("(defn h (x) {})", nested("(cond (x ", "x", ") oops (t x))", 60));
    let project = Project::new(&[("deep.ev", &deep), ("malformed.ev", &malformed)]);
    project.nqrs(&["doc", "deep.ev"]).exits(0).says("<code>(g (g");
    project.nqrs(&["doc", "malformed.ev"]).exits(1).says("rejected");
}

#[test]
fn a_file_of_too_many_atoms_is_refused() {
    let project = Project::new(&[("a.ev", &format!("(comment {})", "a ".repeat(10_000_000)))]);
    project.nqrs(&["run", "a.ev"]).exits(2).says("the limit of 10000000 atoms and lists");
}
