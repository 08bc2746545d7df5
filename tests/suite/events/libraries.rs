//! Merging libraries, and `local`.

use crate::support::{Output, Project};

/// Runs the last file, with the others beside it.
fn run(files: &[(&str, &str)]) -> Output {
    Project::new(files).nqrs(&["run", "--engine", "rewrite", files[files.len() - 1].0])
}

const RED: &str = "
    (add-shell red none redp ((shade (none-of redp) zero)))
    (defn hue (x) (if (redp x) 1 x))
    (defn sample () '((*1*quote red 1)))
    (prove-lemma hue-is-not-red (rewrite) (not (redp (hue x))))
    (defn plain (x) (not (redp x)))
    (prove-lemma plain-is-not-red (rewrite) (equal (plain x) (not (redp x))))
    (disable hue) (disable plain)";

const BLUE: &str = "
    (add-shell blue nil bluep ((depth (one-of numberp bluep) zero)))
    (defn tint (x) (blue x))
    (disable tint)";

#[test]
fn shells_keep_their_meaning_in_either_order() {
    for includes in ["(include \"red\") (include \"blue\")", "(include \"blue\") (include \"red\")"]
    {
        let with = |goal| {
            let main = format!("{includes} (prove-lemma l () {goal})");
            run(&[("red.ev", RED), ("blue.ev", BLUE), ("main.ev", &main)])
        };
        with(
            "(and (bluep (tint x))
                  (not (redp (tint x)))
                  (not (redp (hue x)))
                  (equal (shade (red (tint x))) (tint x))
                  (equal (shade (red (none))) 0)
                  (equal (depth (blue (red 1))) 0)
                  (implies (bluep x) (plain x))
                  (equal (sample) (list (red 1))))",
        )
        .exits(0);
        for false_goal in ["(not (bluep (hue x)))", "(not (bluep (shade x)))", "(redp (tint x))"] {
            with(false_goal).exits(1);
        }
    }
}

#[test]
fn a_shared_ancestor_loads_once_whatever_its_number_in_each_library() {
    run(&[
        ("red.ev", RED),
        ("blue.ev", BLUE),
        ("a.ev", "(include \"red\") (include \"blue\") (defn one () (red (blue 1))) (disable hue)"),
        ("b.ev", "(include \"blue\") (include \"red\") (defn two () (red (blue 1))) (disable hue)"),
        ("main.ev", "(include \"a\") (include \"b\") (prove-lemma l () (equal (one) (two)))"),
    ])
    .exits(0);
}

#[test]
fn two_events_of_one_name_clash_even_if_they_read_the_same() {
    let main = ("main.ev", "(include \"a\")\n(include \"b\")");
    run(&[("a.ev", "(dcl g (x))"), ("b.ev", "(dcl g (x))"), main])
        .exits(1)
        .says("main.ev:2")
        .says("introduces g");
    run(&[("a.ev", RED), ("b.ev", "(dcl shade-red ())"), main]).exits(1).says("belongs to red");
    run(&[("a.ev", "(dcl g (x))"), ("b.ev", "(boot-strap thm)"), main]).exits(1).says("boot-strap");
}

#[test]
fn axioms_of_every_library_bind_a_functional_instantiation() {
    for axiom in ["(add-axiom a () (equal (k) 1))", "(local (add-axiom a () (equal (k) 1)))"] {
        let library =
            format!("(include \"base\") {axiom} (prove-lemma one () (equal (k) 1) ((use (a))))");
        let with = |value| {
            let main = format!(
                "(dcl other ()) (include \"library\")
                 (functionally-instantiate i () *auto* one ((k (lambda () {value}))))"
            );
            run(&[("base.ev", "(dcl k ())"), ("library.ev", &library), ("main.ev", &main)])
        };
        with(1).exits(0).says("Axioms assumed: a");
        with(2).exits(1);
    }
}

const SCAFFOLDED: &str = "
    (local (defn helper (x) (list x)))
    (defn wrap (x) (helper x))
    (local (prove-lemma inner (rewrite) (equal (cdr (wrap x)) nil)))
    (prove-lemma outer (rewrite) (equal (car (wrap x)) x))
    (local (disable append))
    (disable wrap)";

fn after_scaffolded(main: &str) -> Output {
    run(&[("library.ev", SCAFFOLDED), ("main.ev", &format!("(include \"library\") {main}"))])
}

#[test]
fn local_rules_and_switches_stay_in_their_file() {
    after_scaffolded("(prove-lemma l () (equal (append nil (car (wrap x))) x))").exits(0);
    after_scaffolded("(prove-lemma l () (equal (cdr (wrap x)) nil))").exits(1);
    after_scaffolded("(prove-lemma l () t ((use (inner))))").exits(1).says("unknown name inner");
    after_scaffolded("(enable helper@library)").exits(1).says("unknown name");
}

#[test]
fn local_names_are_free_for_the_includer() {
    let redefined = "(defn helper (x) (list 0 x)) (prove-lemma inner () (equal (wrap 1) '(1)))";
    after_scaffolded(redefined).exits(0);
    after_scaffolded(&format!(
        "{redefined} (prove-lemma l () (equal (wrap x) (helper x)) ((use (wrap))))"
    ))
    .exits(1);
}

#[test]
fn local_names_of_two_libraries_of_one_name_stay_apart() {
    let library = |name, value| format!("(local (defn k () {value})) (defn {name} () (k))");
    let project = Project::new(&[
        ("a/util.ev", &library("one", 1)),
        ("b/util.ev", &library("two", 2)),
        ("a/top.ev", "(include \"util\")"),
        ("b/top.ev", "(include \"util\")"),
        (
            "main.ev",
            "(include \"a/top\") (include \"b/top\")
             (prove-lemma l () (equal (list (one) (two)) '(1 2)))",
        ),
    ]);
    project.nqrs(&["run", "main.ev"]).exits(0);
}

/// Were the name freed, the library's theorem would be about the includer's function.
#[test]
fn a_local_function_that_the_interpreter_may_know_keeps_its_name() {
    run(&[
        ("library.ev", "(local (defn k () 1)) (prove-lemma one () (equal (apply$ 'k nil) 1))"),
        ("main.ev", "(include \"library\") (defn k () 2)"),
    ])
    .exits(1)
    .says("k is already in use");
}

#[test]
fn a_local_lemma_must_still_be_proved() {
    run(&[("library.ev", "(local (prove-lemma l () f))"), ("main.ev", "(include \"library\")")])
        .exits(1);
}

#[test]
fn local_takes_an_event_and_is_not_for_files_of_nqthm() {
    run(&[("a.ev", "(dcl p ()) (local (ubt p))")]).exits(1).says("a definition, a lemma");
    run(&[("a.events", "(boot-strap) (local (dcl p ()))")]).exits(1).says("for .ev files");
}
