//! Runs the examples of the docs.
//!
//! The `lisp` blocks of a page add up to one file, which must be accepted. A `lisp fails` block
//! is tried after those before it, and must fail with each line of the `text` block after it.

use crate::support::{prover, repository};

fn run_examples(page: &str) {
    let markdown = std::fs::read_to_string(repository(page)).unwrap();
    let blocks: Vec<(&str, &str)> = markdown
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
        .collect();
    let (prover, mut file) = (prover().library_dir(repository("events")), String::new());
    for (i, &(language, events)) in blocks.iter().enumerate() {
        if language == "lisp" {
            file += events;
        } else if language == "lisp fails" {
            let report = prover.replay_text(&(file.clone() + events));
            assert!(!report.is_accepted(), "{page}: {events} is accepted");
            let output = report.to_string();
            for line in
                blocks[i + 1].1.lines().filter(|line| !line.contains("-->") && !line.contains('|'))
            {
                assert!(output.contains(line.trim()), "{page}: `{line}` is not in\n{output}");
            }
        }
    }
    let report = prover.replay_text(&file);
    assert!(report.is_accepted() && report.events().count() > 1, "{page}: {report}");
}

#[test]
fn the_tutorial_does_what_it_says() {
    run_examples("docs/tutorial.md");
}

#[test]
fn the_readme_does_what_it_says() {
    run_examples("README.md");
}
