//! `nqrs check`.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::replay::{DOUBLE, UNPROVABLE};
use crate::support::{Output, Project};

fn library() -> Project {
    Project::new(&[
        ("a.ev", &format!("{UNPROVABLE}(prove-lemma l () (p 1))\n{DOUBLE}")),
        ("b <&\">.ev", "(dcl q (x)"),
        ("sub/c.EVENTS", "(note-lib \"d\")"),
        ("sub/d.ev", DOUBLE),
        ("notes.txt", "("),
        (".hidden/e.ev", "("),
        ("target/CACHEDIR.TAG", ""),
        ("target/f.ev", "("),
    ])
}

fn files(output: &Output) -> Vec<Value> {
    let mut files: Vec<_> = output.events().iter().map(|event| event["file"].clone()).collect();
    files.dedup();
    files
}

#[test]
fn it_goes_on_after_failures_and_ends_with_them() {
    let project = library();
    let output = project.json(&["check"]).exits(2);
    assert_eq!(files(&output), ["a.ev", "sub/c.EVENTS", "sub/d.ev"]);
    assert_eq!(output.event("l")["conditional"], true);
    let table = project.nqrs(&["check"]).stdout;
    let last: Vec<_> = table.lines().rev().take(2).collect();
    assert!(last[1].starts_with("  a.ev:2:1: p-holds is not proved"), "{table}");
    assert_eq!(last[0], "  b <&\">.ev:1:1: this `(` is never closed");
    project.nqrs(&["check", "a.ev", "sub"]).exits(1);
    project.nqrs(&["check", "sub", "sub/d.ev"]).exits(0).says("2 files");
}

#[test]
fn nothing_to_check_is_an_error() {
    let project = Project::new(&[]);
    project.nqrs(&["check"]).exits(2).says("no .ev or .events file");
    project.nqrs(&["check", "absent"]).exits(2).says("absent");
}

#[test]
fn shards_share_out_every_file_once() {
    let project = library();
    let shards =
        ["1/3", "2/3", "3/3"].map(|shard| files(&project.json(&["check", "--shard", shard])));
    let mut all = shards.concat();
    all.sort_by_key(Value::to_string);
    assert_eq!(all, files(&project.json(&["check"])));
    assert!(shards.iter().all(|shard| shard.len() < all.len()));
    project.nqrs(&["check", "--shard", "9/9"]).exits(0);
}

#[test]
fn junit_has_a_case_for_each_event_and_escapes_text() {
    let project = library();
    project.nqrs(&["check", "--junit", "out/junit.xml"]).exits(2);
    let xml = project.read("out/junit.xml");
    for part in [
        r#"<testsuites name="nqrs" tests="9" failures="1" errors="1" skipped="1""#,
        r#"<testcase classname="a.ev" name="p-holds" file="a.ev" line="2""#,
        r#"<failure type="failed" message="p-holds is not proved"#,
        r#"<skipped message="it rests on p-holds"#,
        r#"<testsuite name="b &lt;&amp;&quot;&gt;.ev""#,
    ] {
        assert!(xml.contains(part), "no {part} in {xml}");
    }
    assert!(!xml.contains('\u{1b}') && !xml.contains("<&"));
    project.nqrs(&["check", "sub", "--junit", "a.ev/junit.xml"]).exits(2).says("cannot write");
    project.nqrs(&["check", "--junit", "a.ev", "sub"]).exits(2).says("names an input");
}

#[test]
fn a_baseline_shows_what_changed() {
    let lemmas = "(prove-lemma one () (equal (k) 1)) (prove-lemma two () (equal (k) 2))";
    let project = Project::new(&[
        ("a.ev", &format!("(defn k () 1) {lemmas} (dcl old ())")),
        ("b.ev", "(dcl b ())"),
    ]);
    project.write("before.json", project.json(&["check"]).stdout);
    project.nqrs(&["check", "--baseline", "before.json", "a.ev"]).says("No change");
    project.write("a.ev", format!("(defn k () 2) {lemmas}"));
    std::fs::remove_file(project.path("b.ev")).unwrap();
    let change = |file, name| json!({"file": file, "name": name});
    let expected = json!({
        "newly_failing": [change("a.ev", "one")],
        "newly_passing": [change("a.ev", "two")],
        "gone": [change("a.ev", "old"), change("b.ev", "b")],
        "slower": [],
    });
    assert_eq!(
        project.json(&["check", "--baseline", "before.json"]).summary()["baseline"],
        expected
    );
    project
        .nqrs(&["check", "--baseline", "before.json"])
        .exits(1)
        .says("Newly failing (1)\n  a.ev: one");
    project.nqrs(&["check", "--baseline", "a.ev"]).exits(2).says("not a line of a report");
}

#[test]
fn a_baseline_shows_what_became_much_slower() {
    let events = |n| {
        format!(
            "(defn spin (n) (if (zerop n) 0 (spin (sub1 n)))) (prove-lemma l () (equal (spin {n}) 0))"
        )
    };
    let project = Project::new(&[("a.ev", &events(1))]);
    project.write("before.json", project.json(&["check"]).exits(0).stdout);
    project.write("a.ev", events(20_000_000));
    project.nqrs(&["check", "--baseline", "before.json"]).says("Much slower").says("a.ev: l, from");
}
