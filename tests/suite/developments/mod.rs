//! The larger developments of `lib/`: their tours are accepted, and their theorems notice a fault.

mod imp;
mod javak;

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::{Project, repository};

/// A change to one place in one file of a development.
struct Fault<'a> {
    file: &'a str,
    right: &'a str,
    wrong: &'a str,
}

/// Asserts that `theorem` of `file` is proved in a copy of `lib/DEVELOPMENT`, and that with the
/// fault it is still well formed but no longer proved.
#[track_caller]
fn breaks(development: &str, fault: Fault, file: &str, theorem: &str) {
    let project = Project::new(&[]);
    for entry in fs::read_dir(repository("lib").join(development)).unwrap() {
        let entry = entry.unwrap();
        project.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    let status = || {
        let run = project.json(&["run", "--engine", "rewrite", "--only", theorem, file]);
        run.event(theorem)["status"].clone()
    };
    assert_eq!(status(), "accepted");

    let text = project.read(fault.file);
    assert_eq!(text.matches(fault.right).count(), 1, "{} in {}", fault.right, fault.file);
    project.write(fault.file, text.replace(fault.right, fault.wrong));
    let status = status();
    assert!(status == "failed" || status == "refuted", "{status}");
}

#[track_caller]
fn tour_is_accepted(tour: &str) {
    let tour = repository("events").join(tour);
    Project::new(&[]).nqrs(&["run", "--jobs", "1", tour.to_str().unwrap()]).exits(0);
}
