//! Finding and including libraries, and the rules of `.events` files.

use expect_test::expect;
use pretty_assertions::assert_eq;

use super::{DOUBLE, UNPROVABLE};
use crate::support::{Project, problems, prover};

#[test]
fn a_library_is_found_beside_the_file_before_the_library_path_and_as_ev_before_events() {
    let project = Project::new(&[
        ("src/main.ev", "(include \"sub/k\")"),
        ("first/sub/k.events", "(boot-strap nqthm) (defn k () 3) (make-lib \"k\")"),
        ("second/sub/k.ev", "(defn k () 4)"),
    ]);
    let k = || {
        project
            .nqrs(&["eval", "--load", "src/main.ev", "-L", "first", "-L", "second", "(k)"])
            .stdout
    };
    assert_eq!(k(), "3\n");
    project.write("first/sub/k.ev", "(defn k () 2)");
    assert_eq!(k(), "2\n");
    project.write("src/sub/k.ev", "(defn k () 1)");
    assert_eq!(k(), "1\n");
}

#[test]
fn a_library_loads_once_by_whatever_path() {
    let project = Project::new(&[
        ("base.ev", DOUBLE),
        ("left.ev", "(include \"base\") (defn left (n) (double n))"),
        ("sub/right.ev", "(include \"../base\") (defn right (n) (double n))"),
        ("top.ev", "(dcl p (x)) (include \"left\") (include \"sub/right\") (note-lib \"BASE\" t)"),
    ]);
    let output = project.json(&["run", "--no-cache", "top.ev"]).exits(0);
    assert_eq!(output.events().len(), 4);
    assert_eq!(output.summary()["attempted"], 2);
    assert_eq!(project.json(&["check", "--no-cache"]).exits(0).summary()["attempted"], 2);
}

#[test]
fn a_missing_library_is_a_file_that_cannot_be_read() {
    let project =
        Project::new(&[("a.ev", "\n  (include \"b\")"), ("b.ev", "(include \"nowhere\")")]);
    project.nqrs(&["run", "a.ev"]).exits(2).says("a.ev:2:3").says("b.ev:1:1").says("\"nowhere\"");
    project.write("nowhere.ev", "(dcl p (x)");
    project.nqrs(&["run", "a.ev"]).exits(2).says("nowhere.ev:1:1");
}

#[test]
fn every_file_of_a_cycle_names_it() {
    let project = Project::new(&[
        ("a.ev", "(include \"b\")"),
        ("b.ev", "(include \"a\")"),
        ("c.ev", "(include \"c\")"),
    ]);
    for jobs in ["1", "3"] {
        let events = project.json(&["check", "--jobs", jobs]).exits(1).events();
        let cycles =
            events.iter().map(|event| event["message"].as_str().unwrap().split(": ").last());
        let expected = ["a.ev -> b.ev -> a.ev", "b.ev -> a.ev -> b.ev", "c.ev -> c.ev"];
        assert_eq!(cycles.flatten().collect::<Vec<_>>(), expected);
    }
}

#[test]
fn names_that_clash_are_an_error() {
    let project =
        Project::new(&[("a.ev", "(defn k () 1) (include \"b\")"), ("b.ev", "(defn k () 2)")]);
    assert_eq!(project.json(&["run", "a.ev"]).exits(1).event("b")["status"], "rejected");
}

#[test]
fn a_library_that_does_not_prove_is_not_used() {
    let project = Project::new(&[
        ("bad.ev", UNPROVABLE),
        ("middle.ev", "(include \"bad\")"),
        ("user.ev", "(include \"middle\") (prove-lemma l () (p 1))"),
    ]);
    project.nqrs(&["run", "user.ev"]).exits(1).says("bad.ev:2:1");
    for command in [&["run", "user.ev"][..], &["check"]] {
        let output = project.json(command).exits(1).says("p-holds is not proved");
        assert_eq!(output.event("middle")["status"], "failed");
        assert!(output.events().iter().all(|event| event["name"] != "l"));
    }
}

#[test]
fn axioms_are_reported_from_libraries_and_after_being_undone() {
    let project = Project::new(&[
        ("lib.ev", "(dcl p (x)) (add-axiom inherited () (p x))"),
        ("a.ev", "(include \"lib\") (add-axiom undone () (p 1)) (ubt undone)"),
    ]);
    project.nqrs(&["run", "a.ev"]).exits(0).says("Axioms assumed: inherited, undone");
}

#[test]
fn libraries_nest_up_to_a_limit() {
    let project = Project::new(&[("0.ev", "")]);
    for depth in 1..=1001 {
        project.write(&format!("{depth}.ev"), format!("(include \"{}\")", depth - 1));
    }
    project.nqrs(&["run", "1000.ev"]).exits(0);
    project.nqrs(&["run", "1001.ev"]).exits(1).says("limit of 1000");
}

#[test]
fn an_events_file_keeps_the_rules_for_its_first_and_last_forms() {
    let project = Project::new(&[("lib.events", "(boot-strap thm) (make-lib \"lib\" t)")]);
    let results = [
        "(note-lib \"lib\" t) (defn append (x) x) (make-lib \"a\")",
        "(dcl p (x))",
        "(boot-strap nqthm) (boot-strap nqthm)",
        "(boot-strap nqthm) (note-lib \"lib\")",
        "(boot-strap nqthm) (include \"lib\")",
        "(boot-strap nqthm) (make-lib \"a\") (dcl p (x))",
        "(boot-strap nqthm) (make-lib \"other\")",
        "(boot-strap acl2)",
        "(note-lib lib)",
    ]
    .map(|text| {
        project.write("a.events", text);
        problems(&prover().replay_file(project.path("a.events")))
    });
    expect![[r#"
        dcl: rejected: a `.events` file must start with `boot-strap` or `note-lib`; a file whose name ends in `.ev` has no such rule
        ground-zero: rejected: `boot-strap` must be the first form of the file
        lib: rejected: `note-lib` must be the first form of the file
        lib: rejected: `include` is not allowed in a `.events` file; a file whose name ends in `.ev` has no such rule
        a: rejected: `make-lib` must be the last form of the file
        other: rejected: `make-lib` must name its own file, "a"
        ground-zero: rejected: expected (boot-strap nqthm) or (boot-strap thm)
        note-lib: rejected: expected (note-lib "name")
    "#]].assert_eq(&results.concat());
    project.write("a.events", "; nothing\n");
    project.nqrs(&["run", "a.events"]).exits(1).says("empty");
}
