//! The cache saves work and never changes a result.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::Stdio;

use pretty_assertions::assert_eq;

use super::{DOUBLE, UNPROVABLE};
use crate::support::Project;

#[track_caller]
fn attempted(project: &Project, options: &[&str]) -> u64 {
    let output = project.json(&[&["run", "a.ev"], options].concat()).exits(0);
    output.summary()["attempted"].as_u64().unwrap()
}

fn cache_files(project: &Project) -> Vec<PathBuf> {
    fs::read_dir(project.path(".cache/proofs-v1"))
        .unwrap()
        .map(|file| file.unwrap().path())
        .collect()
}

fn many_lemmas(count: usize) -> String {
    let lemma = |n| format!("(prove-lemma l{n} () (lessp x (plus {n} (double x))))\n");
    DOUBLE.to_owned() + &(1..=count).map(lemma).collect::<String>()
}

#[test]
fn an_edit_attempts_only_what_could_see_it() {
    let project = Project::new(&[("a.ev", DOUBLE)]);
    assert_eq!(attempted(&project, &[]), 2);
    assert_eq!(attempted(&project, &[]), 0);
    project.write("a.ev", format!("; A comment.\n{}", DOUBLE.replace(' ', "\n  ").to_uppercase()));
    assert_eq!(attempted(&project, &[]), 0);
    project.write(
        "a.ev",
        format!("(defn id (x) x) (prove-lemma id-is (rewrite) (equal (id x) x)) {DOUBLE}"),
    );
    assert_eq!(attempted(&project, &[]), 1);
    project.write(
        "a.ev",
        DOUBLE.replace("(add1 (add1 (double (sub1 n))))", "(plus 2 (double (sub1 n)))"),
    );
    assert!(attempted(&project, &[]) >= 1);
    project.write("a.ev", DOUBLE);
    assert_eq!(attempted(&project, &[]), 0);
    assert_eq!(attempted(&project, &["--engine", "egraph"]), 2);
    assert_eq!(attempted(&project, &["--no-cache"]), 2);
}

#[test]
fn a_proof_is_not_reused_once_its_lemma_is_false() {
    let project = Project::new(&[("a.ev", "(include \"k\") (prove-lemma l () (equal (outer) 1))")]);
    project.write("k.ev", "(defn inner () 1) (defn outer () (inner))");
    project.nqrs(&["run", "a.ev"]).exits(0);
    project.write("k.ev", "(defn inner () 2) (defn outer () (inner))");
    project.nqrs(&["run", "a.ev"]).exits(1);
}

#[test]
fn a_failure_is_remembered_with_its_goals() {
    let project = Project::new(&[("a.ev", UNPROVABLE)]);
    let [cold, warm] = [(); 2].map(|()| project.json(&["run", "a.ev"]).exits(1).event("p-holds"));
    assert_eq!((&cold["cached"], &warm["cached"]), (&false.into(), &true.into()));
    assert_eq!(warm["stuck"][0], "(p x)");
    assert_eq!(cold["message"], warm["message"]);
}

#[test]
fn a_timeout_is_not_remembered() {
    let project = Project::new(&[("a.ev", "(prove-lemma l () (equal (plus x y) (plus y x)))")]);
    project.nqrs(&["run", "--timeout", "1e-9", "a.ev"]).exits(1).says("time limit");
    assert_eq!(attempted(&project, &[]), 1);
}

#[test]
fn a_cache_can_be_moved_with_its_project() {
    let (here, there) = (Project::new(&[("a.ev", DOUBLE)]), Project::new(&[("a.ev", DOUBLE)]));
    attempted(&here, &[]);
    fs::rename(here.path(".cache"), there.path("moved")).unwrap();
    assert_eq!(attempted(&there, &["--cache-dir", "moved"]), 0);
}

#[test]
fn damaged_entries_are_ignored_and_replaced() {
    let damages: [fn(Vec<u8>) -> Vec<u8>; 4] = [
        |bytes| bytes[..bytes.len() / 3].to_vec(),
        |bytes| String::from_utf8(bytes).unwrap().replace("\"micros\":", "\"micros\":1").into(),
        |bytes| bytes.iter().map(|byte| !byte).collect(),
        |_| Vec::new(),
    ];
    for damage in damages {
        let project = Project::new(&[("a.ev", DOUBLE)]);
        attempted(&project, &[]);
        for file in cache_files(&project) {
            fs::write(&file, damage(fs::read(&file).unwrap())).unwrap();
        }
        assert_eq!(attempted(&project, &[]), 2);
        assert_eq!(attempted(&project, &[]), 0);
    }
}

#[test]
fn a_full_file_of_the_cache_sheds_its_oldest_entries() {
    let project = Project::new(&[("a.ev", DOUBLE)]);
    attempted(&project, &[]);
    for file in cache_files(&project) {
        fs::write(file, "an entry of another version\n".repeat(50_000)).unwrap();
    }
    assert_eq!(attempted(&project, &[]), 2);
    assert_eq!(attempted(&project, &[]), 0);
    assert!(cache_files(&project).iter().all(|file| fs::metadata(file).unwrap().len() < 1 << 20));
}

#[test]
fn a_folder_that_cannot_be_written_costs_a_warning() {
    let project = Project::new(&[("a.ev", DOUBLE), ("file", "")]);
    let output = project.json(&["run", "--cache-dir", "file/cache", "a.ev"]).exits(0);
    assert_eq!(output.stderr.matches("warning: cannot write to the cache").count(), 1);
}

#[test]
fn no_cache_writes_nothing_and_clean_removes_only_the_cache() {
    let project = Project::new(&[("a.ev", DOUBLE)]);
    attempted(&project, &["--no-cache"]);
    assert!(!project.path(".cache").exists());
    attempted(&project, &["--cache-dir", "."]);
    project.nqrs(&["cache", "clean", "--cache-dir", "."]).exits(0);
    assert_eq!(attempted(&project, &["--cache-dir", "."]), 2);
}

#[test]
fn runs_can_share_a_folder() {
    let project = Project::new(&[("a.ev", &many_lemmas(100))]);
    let runs =
        [(); 3].map(|()| project.command(&["run", "a.ev"]).stdout(Stdio::null()).spawn().unwrap());
    for mut run in runs {
        assert!(run.wait().unwrap().success());
    }
    assert_eq!(attempted(&project, &[]), 0);
}

#[test]
fn a_killed_run_keeps_what_it_had_reported() {
    let project = Project::new(&[("a.ev", &many_lemmas(1000))]);
    let mut command = project.command(&["run", "--format", "json", "a.ev"]);
    let mut run = command.stdout(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(run.stdout.as_mut().unwrap()).lines().take(20).count(), 20);
    run.kill().unwrap();
    run.wait().unwrap();
    assert!(attempted(&project, &[]) <= 1002 - 20);
}
