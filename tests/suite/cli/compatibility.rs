//! What each release promised still holds. The files under `tests/releases` are never edited.
//!
//! Beside each script is the JSON that its release printed. Every field must still be there with
//! the same type, and with the same value unless that may change as the prover improves.

use std::fs;
use std::mem::discriminant;
use std::path::PathBuf;

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::{Output, Project, repository};

const FIXED: [&str; 11] = [
    "type",
    "file",
    "line",
    "event",
    "name",
    "status",
    "cached",
    "conditional",
    "accepted",
    "not_accepted",
    "axioms",
];
/// These depend on how the proof went.
const INCIDENTAL: [&str; 4] = ["inductions", "discovered", "advice", "warnings"];

fn releases() -> Vec<PathBuf> {
    let folders = fs::read_dir(repository("tests/releases")).unwrap();
    let folders: Vec<_> = folders.map(|folder| folder.unwrap().path()).collect();
    assert!(!folders.is_empty());
    folders
}

#[test]
fn scripts_give_the_fields_and_exit_codes_of_their_release() {
    for release in releases() {
        for (script, code) in [("accepted", 0), ("refused", 1)] {
            let file = format!("{script}.ev");
            let project = Project::new(&[]);
            let mut command = project.command(&["run", "--keep-going", "--format", "json", &file]);
            command.current_dir(&release);
            let now = Output::of(command, "").exits(code).lines();
            let then = fs::read_to_string(release.join(format!("{script}.json"))).unwrap();
            assert_eq!(now.len(), then.lines().count());
            for (now, then) in now.iter().zip(then.lines()) {
                let then: Value = then.parse().unwrap();
                for (field, value) in then.as_object().unwrap() {
                    if FIXED.contains(&field.as_str()) {
                        assert_eq!(&now[field], value, "{field} of {then}");
                    } else if !INCIDENTAL.contains(&field.as_str()) {
                        assert_eq!(
                            discriminant(&now[field]),
                            discriminant(value),
                            "{field} of {then}"
                        );
                    }
                }
            }
        }
    }
}
