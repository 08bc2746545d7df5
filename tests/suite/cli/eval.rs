//! `nqrs eval`.

use pretty_assertions::assert_eq;

use crate::replay::{DOUBLE, UNPROVABLE};
use crate::support::Project;

#[test]
fn only_the_value_is_printed() {
    let project = Project::new(&[("a.ev", DOUBLE)]);
    assert_eq!(
        project.nqrs(&["eval", "--load", "a.ev", "(list (double 2) 'a)"]).exits(0).stdout,
        "'(4 a)\n"
    );
    assert_eq!(project.nqrs(&["eval", "-3"]).exits(0).stdout, "-3\n");
}

#[test]
fn a_bad_line_keeps_its_place_among_the_values() {
    let output = Project::new(&[]).nqrs_with_input(&["eval"], "(plus 1 2)\r\n\n(car x)\n(zerop 0)");
    assert_eq!(
        output.exits(1).says("<stdin>:3:1").says("x is a variable").stdout,
        "3\n#error\nt\n"
    );
}

#[test]
fn a_term_without_a_value_is_an_error() {
    let project =
        Project::new(&[("a.ev", &format!("(dcl p (x)) {DOUBLE}")), ("bad.ev", UNPROVABLE)]);
    project.nqrs(&["eval", "(plus 1"]).exits(2).says("never closed");
    project.nqrs(&["eval", "1 2"]).exits(2).says("only one term");
    project.nqrs(&["eval", "(plus 1)"]).exits(1);
    project.nqrs(&["eval", "--load", "a.ev", "(p 1)"]).exits(1).says("p has no definition");
    project
        .nqrs(&["eval", "--load", "a.ev", "--steps", "10", "(double 99)"])
        .exits(1)
        .says("steps");
    assert_eq!(
        project.nqrs(&["eval", "--load", "bad.ev", "1"]).exits(1).says("p-holds").stdout,
        ""
    );
}
