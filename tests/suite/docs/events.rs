//! The examples that are events.
//!
//! The `lisp` blocks of a page add up to one file, which must be accepted. A `lisp fails` block
//! is tried after those before it, and must fail with each line of the `text` block after it.

use super::words;
use crate::support::{accepted, blocks, blocks_in, prover, repository};

fn run_examples(page: &str) {
    let blocks = blocks(page);
    let (prover, mut file) = (prover().library_dir(repository("events")), String::new());
    for (i, (language, events)) in blocks.iter().enumerate() {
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

#[test]
fn the_examples_of_the_reference_are_accepted() {
    let events = ["docs/logic.md", "docs/events.md"].map(|page| blocks_in("lisp", page).concat());
    assert!(accepted(&events.concat()).events().len() >= 10);
}

#[test]
fn the_lemma_that_is_shown_is_discovered() {
    let report = accepted(&blocks_in("lisp", "README.md").concat()).to_string();
    let shown = &blocks_in("text", "docs/automation.md")[0];
    assert!(words(&report).contains(&words(shown)), "{report}");
}
