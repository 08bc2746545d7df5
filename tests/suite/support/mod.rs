//! What the tests of all areas share: event text in, verdicts out.

mod page;
mod project;

use expect_test::Expect;
use nqrs::{Engine, Prover, Report, Status};

pub use page::{blocks, blocks_in};
pub use project::{Output, Project, repository};

pub const ENGINES: [Engine; 2] = [Engine::Egraph, Engine::Rewrite];

/// Both engines, one thread, no cache.
pub fn prover() -> Prover {
    Prover::new().jobs(1)
}

/// Asserts that every event is accepted.
#[track_caller]
pub fn accepted(events: &str) -> Report {
    assert_accepted(prover().replay_text(events))
}

#[track_caller]
pub fn accepted_by(engine: Engine, events: &str) -> Report {
    assert_accepted(prover().engine(engine).replay_text(events))
}

#[track_caller]
pub fn assert_accepted(report: Report) -> Report {
    assert!(report.is_accepted(), "{report}");
    report
}

/// Asserts that the last event, and no other, is not accepted. Gives its status and message.
#[track_caller]
pub fn refused(events: &str) -> (Status, String) {
    last_refusal(&prover().keep_going(true).replay_text(events))
}

#[track_caller]
pub fn refused_by(engine: Engine, events: &str) -> (Status, String) {
    last_refusal(&prover().engine(engine).keep_going(true).replay_text(events))
}

#[track_caller]
pub fn last_refusal(report: &Report) -> (Status, String) {
    let mut events = report.events();
    let last = events.next_back().filter(|last| last.status() != Status::Accepted);
    let rest_is_good = events.all(|event| event.status() == Status::Accepted);
    match last {
        Some(last) if rest_is_good && report.error().is_none() => {
            (last.status(), last.message().unwrap_or_default())
        }
        _ => panic!("expected only the last event to be refused:\n{report}"),
    }
}

/// Goes on after failures, and compares a line for each event that is not plainly accepted.
#[track_caller]
pub fn check(events: &str, expected: Expect) {
    expected.assert_eq(&problems(&prover().keep_going(true).replay_text(events)));
}

pub fn problems(report: &Report) -> String {
    let lines = report.events().filter_map(|event| {
        let name = event.name().unwrap_or(event.command());
        match event.message() {
            Some(message) => Some(format!("{name}: {}: {message}\n", event.status())),
            None => event.is_conditional().then(|| format!("{name}: conditional\n")),
        }
    });
    lines.chain(report.error().map(|error| format!("{error}\n"))).collect()
}

/// The value of `term` after `events`, which must be accepted.
#[track_caller]
pub fn value(events: &str, term: &str) -> String {
    match accepted(events).evaluate(term) {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}
