//! Breaking a bundled library in one place.

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::{Project, repository};

/// A change to one place in one file of a folder of `lib/`.
pub struct Fault<'a> {
    pub file: &'a str,
    pub right: &'a str,
    pub wrong: &'a str,
}

/// Asserts that `theorem` of `file` is proved in a copy of `lib/FOLDER`, and that with the
/// fault it is still well formed but no longer proved.
#[track_caller]
pub fn breaks(folder: &str, fault: Fault, file: &str, theorem: &str) {
    let project = Project::new(&[]);
    for entry in fs::read_dir(repository("lib").join(folder)).unwrap() {
        let entry = entry.unwrap();
        let name = format!("{folder}/{}", entry.file_name().display());
        project.write(&name, fs::read(entry.path()).unwrap());
    }
    let (file, faulty) = (format!("{folder}/{file}"), format!("{folder}/{}", fault.file));
    let status = || {
        let run =
            project.json(&["run", "--engine", "rewrite", "-L", ".", "--only", theorem, &file]);
        run.event(theorem)["status"].clone()
    };
    assert_eq!(status(), "accepted");

    let text = project.read(&faulty);
    assert_eq!(text.matches(fault.right).count(), 1, "{} in {}", fault.right, fault.file);
    project.write(&faulty, text.replace(fault.right, fault.wrong));
    let status = status();
    assert!(status == "failed" || status == "refuted", "{status}");
}
