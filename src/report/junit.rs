//! A replay as JUnit XML: a suite for each file, a case for each event.

use std::iter::Sum;
use std::time::Duration;

use anstream::adapter::strip_str;

use super::markup::{escape, escape_line};
use super::{Status, failure, message};
use crate::replay::{EventReport, FileReport, Replay};

#[derive(Clone, Copy, Default)]
struct Counts {
    tests: usize,
    failures: usize,
    errors: usize,
    skipped: usize,
    time: Duration,
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Counts>>(counts: I) -> Counts {
        counts.fold(Counts::default(), |a, b| Counts {
            tests: a.tests + b.tests,
            failures: a.failures + b.failures,
            errors: a.errors + b.errors,
            skipped: a.skipped + b.skipped,
            time: a.time + b.time,
        })
    }
}

/// Some XML, and the cases in it.
type Counted = (Counts, String);

pub fn document(replay: &Replay) -> String {
    let suites = replay.files.iter().map(|file| suite(file));
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned()
        + &group("testsuites", "nqrs", suites).1
}

fn group(tag: &str, name: &str, members: impl Iterator<Item = Counted>) -> Counted {
    let (counts, xml): (Vec<Counts>, String) = members.unzip();
    let total @ Counts { tests, failures, errors, skipped, time } = counts.into_iter().sum();
    let attributes = format!(
        r#"name="{}" tests="{tests}" failures="{failures}" errors="{errors}" skipped="{skipped}" time="{:.3}""#,
        escape_line(name),
        time.as_secs_f64()
    );
    (total, format!("<{tag} {attributes}>\n{xml}</{tag}>\n"))
}

fn suite(file: &FileReport) -> Counted {
    let name = file.source.name();
    let unread = failure::file_message(file).map(|message| {
        let error = detail("error", "unreadable", &message, &failure::file(file));
        let xml = format!(
            "<testcase classname=\"{}\" name=\"read the file\">{error}</testcase>\n",
            escape_line(name)
        );
        (Counts { tests: 1, errors: 1, ..Counts::default() }, xml)
    });
    group("testsuite", name, file.events.iter().map(|event| case(event)).chain(unread))
}

fn case(event: &EventReport) -> Counted {
    let mut counts = Counts { tests: 1, time: event.time, ..Counts::default() };
    let message = message(event)
        .or_else(|| Some(format!("it rests on {}, which is not proved", event.rests_on?)));
    let body = match message {
        None => String::new(),
        Some(message) if event.is_failure() => {
            counts.failures = 1;
            detail("failure", &Status::of(event).to_string(), &message, &failure::event(event))
        }
        Some(message) => {
            counts.skipped = 1;
            format!("<skipped message=\"{}\"/>", escape_line(&message))
        }
    };
    let (file, line) = (escape_line(event.source.name()), event.line());
    let name = event.name.clone().unwrap_or_else(|| format!("{} at line {line}", event.command));
    let attributes = format!(
        r#"classname="{file}" name="{}" file="{file}" line="{line}" time="{:.3}""#,
        escape_line(&name),
        event.time.as_secs_f64()
    );
    (counts, format!("<testcase {attributes}>{body}</testcase>\n"))
}

fn detail(tag: &str, kind: &str, message: &str, report: &str) -> String {
    let report = escape(&strip_str(report).to_string());
    format!("<{tag} type=\"{kind}\" message=\"{}\">{report}</{tag}>", escape_line(message))
}
