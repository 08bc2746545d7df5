//! `--watch`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::Project;

struct Watching(Child, Receiver<Value>);

impl Watching {
    fn start(project: &Project, args: &[&str]) -> Watching {
        let mut command = project.command(&[args, &["--watch", "--format", "json"]].concat());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        thread::spawn(move || {
            stdout.lines().try_for_each(|line| sender.send(line.ok()?.parse().ok()?).ok())
        });
        Watching(child, lines)
    }

    /// How many events the next replay accepts, and how many it does not.
    fn next(&self) -> [u64; 2] {
        loop {
            let line = self.1.recv_timeout(Duration::from_secs(120)).unwrap();
            if line["type"] == "summary" {
                return ["accepted", "not_accepted"].map(|field| line[field].as_u64().unwrap());
            }
        }
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

fn save_by_renaming(project: &Project, name: &str, text: &str) {
    project.write("saving", text);
    fs::rename(project.path("saving"), project.path(name)).unwrap();
}

#[test]
fn run_follows_the_file_and_its_libraries() {
    let project = Project::new(&[
        ("a.ev", "(include \"middle\") (prove-lemma l () (equal (k) 1))"),
        ("libs/middle.ev", "(include \"k\")"),
    ]);
    let watching = Watching::start(&project, &["run", "-L", "libs", "a.ev"]);
    assert_eq!(watching.next(), [0, 1]);
    for (name, text, expected) in [
        ("libs/k.ev", "(defn k () 1)", [2, 0]),
        ("libs/k.ev", "(defn k () 2)", [1, 1]),
        ("a.ev", "(include \"middle\") (prove-lemma l () (equal (k) 2))", [2, 0]),
        ("middle.ev", "(defn k () 3)", [1, 1]),
    ] {
        save_by_renaming(&project, name, text);
        assert_eq!(watching.next(), expected, "after saving {text}");
    }
}

#[test]
fn check_notices_a_new_file() {
    let project = Project::new(&[("sub/a.ev", "(dcl p (x))")]);
    let watching = Watching::start(&project, &["check"]);
    assert_eq!(watching.next(), [1, 0]);
    save_by_renaming(&project, "sub/b.ev", "(include \"a\")");
    assert_eq!(watching.next(), [2, 0]);
}

#[test]
fn a_save_interrupts_the_replay_of_the_old_text() {
    let slow_lemma = |n| format!("(prove-lemma l{n} () (equal (spin {}) 0))", 1_000_000 + n);
    let slow: String = (0..5000).map(slow_lemma).collect();
    let project = Project::new(&[(
        "a.ev",
        &format!("(defn spin (n) (if (zerop n) 0 (spin (sub1 n)))) {slow}"),
    )]);
    let watching = Watching::start(&project, &["run", "--jobs", "1", "a.ev"]);
    assert_eq!(watching.1.recv().unwrap()["name"], "spin");
    save_by_renaming(&project, "a.ev", "(dcl p (x))");
    assert_eq!(watching.next(), [1, 0]);
}
