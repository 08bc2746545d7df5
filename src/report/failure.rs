//! Why an event or a file was not accepted, in about one screen.

use std::io::ErrorKind::IsADirectory;

use super::style::{BAD, FAINT, HEADING, WIDTH, counted, harmless, indented, paint, shortened};
use super::{diagnostic, message, snippet};
use crate::events::{Error, MeasureAttempt};
use crate::logic::{Clause, Term, clause, print};
use crate::prove::Failure;
use crate::replay::{EventReport, FileError, FileFault, FileReport, Verdict};
use crate::syntax::Diagnostic;

const SHOWN_GOALS: usize = 3;
/// The lines that all the stuck goals of a report may fill.
const GOAL_LINES: usize = 24;
const SHOWN_LIBRARY_FAILURES: usize = 3;

/// Nothing for an event that was accepted.
pub fn event(event: &EventReport) -> String {
    let Some(diagnostic) = diagnostic(event) else { return String::new() };
    snippet::error(&event.source, &diagnostic) + &details(event)
}

/// What follows the line of source and the message.
pub fn details(event: &EventReport) -> String {
    let mut text = String::new();
    match &event.verdict {
        Verdict::Failed { failure, advice } => text += &(attempt(failure) + &next_steps(advice)),
        Verdict::Refuted { values, advice } => {
            text += &(counterexample(values) + &next_steps(advice))
        }
        Verdict::Rejected(rejection) => {
            if let Error::Termination { attempts, .. } = &*rejection.error {
                text += &termination(attempts);
            }
        }
        Verdict::Refused(FileFault::BrokenLibrary(library)) => text += &broken_library(library),
        Verdict::Accepted(_) | Verdict::Skipped | Verdict::Refused(_) => {}
    }
    text
}

/// The line of source and the one-line message, for a failure whose cause is shown elsewhere.
pub fn with_cause(event: &EventReport) -> String {
    snippet::error(&event.source, &Diagnostic::new(event.span, message(event).unwrap_or_default()))
}

/// Why the file could not be read to its end; nothing if it could.
pub fn file(file: &FileReport) -> String {
    match &file.error {
        None => String::new(),
        Some(FileError::Syntax(diagnostic)) => snippet::error(&file.source, diagnostic),
        Some(error) => {
            let is_folder = matches!(error, FileError::Unreadable(e) if e.kind() == IsADirectory);
            let help = if is_folder { "; `nqrs check` takes a folder" } else { "" };
            format!("{}: {}: {error}{help}\n", paint(BAD, "error"), harmless(file.source.name()))
        }
    }
}

/// `file:line:column` of what the event's diagnostic points at.
pub fn place(event: &EventReport) -> String {
    let span = diagnostic(event).map_or(event.span, |diagnostic| diagnostic.span);
    let position = event.source.position(span);
    format!("{}:{}:{}", event.source.name(), position.line, position.column)
}

/// The file's error in one line, with its place.
pub fn file_message(file: &FileReport) -> Option<String> {
    let name = file.source.name();
    Some(match file.error.as_ref()? {
        FileError::Syntax(diagnostic) => {
            let position = file.source.position(diagnostic.span);
            format!("{name}:{}:{}: {diagnostic}", position.line, position.column)
        }
        error => format!("{name}: {error}"),
    })
}

/// In one line, the first thing that went wrong in a library or below it.
pub(super) fn first_fault(library: &FileReport) -> String {
    let fault = library.with_libraries().into_iter().find_map(|file| {
        let failure = own_failures(file).next();
        let of_event =
            failure.and_then(|event| Some(format!("{}: {}", place(event), message(event)?)));
        of_event.or_else(|| file_message(file))
    });
    fault.unwrap_or_else(|| "its replay was interrupted".to_owned())
}

/// Without those that only pass on a library's.
fn own_failures(file: &FileReport) -> impl Iterator<Item = &EventReport> {
    let failures =
        file.events.iter().map(AsRef::as_ref).filter(|event: &&EventReport| event.is_failure());
    failures.filter(|event| !matches!(event.verdict, Verdict::Refused(FileFault::BrokenLibrary(_))))
}

fn broken_library(library: &FileReport) -> String {
    let files = library.with_libraries();
    let failures: Vec<&EventReport> = files.iter().flat_map(|file| own_failures(file)).collect();
    let mut text: String = failures.iter().take(SHOWN_LIBRARY_FAILURES).map(|e| event(e)).collect();
    if let Some(more @ 1..) = failures.len().checked_sub(SHOWN_LIBRARY_FAILURES) {
        text += &format!("  and {} in libraries\n", counted(more, "more failure"));
    }
    text + &files.into_iter().map(file).collect::<String>()
}

fn heading(text: &str) -> String {
    format!("  {}\n", paint(HEADING, text))
}

fn attempt(failure: &Failure) -> String {
    let mut text = String::new();
    if !failure.inductions.is_empty() {
        let calls: Vec<String> = failure.inductions.iter().take(2).map(Term::to_string).collect();
        let more = if failure.inductions.len() > 2 { ", and more" } else { "" };
        let calls = calls.join(", then on ") + more;
        text += &format!(
            "  {} on {}\n",
            paint(HEADING, "Induction"),
            harmless(&shortened(&calls, 2 * WIDTH))
        );
    }
    text + &stuck_goals(&failure.stuck, SHOWN_GOALS, GOAL_LINES)
}

/// The smallest of the goals, in the order given, as far as they fit in `lines`.
fn stuck_goals(goals: &[Clause], count: usize, mut lines: usize) -> String {
    let mut smallest: Vec<(usize, Term)> =
        goals.iter().map(|goal| clause::to_formula(goal)).enumerate().collect();
    smallest.sort_by_key(|&(_, formula)| formula.bulk());
    smallest.truncate(count);
    smallest.sort_by_key(|&(position, _)| position);
    let mut shown = Vec::new();
    for (_, formula) in smallest {
        let laid_out = print::layout(formula, WIDTH - 4);
        if shown.is_empty() || laid_out.lines().count() <= lines {
            let goal = at_most(&laid_out, lines);
            lines = lines.saturating_sub(goal.lines().count() + 1);
            shown.push(goal);
        }
    }
    match (shown.len(), goals.len()) {
        (0, _) => String::new(),
        (1, 1) => heading("Stuck at") + &shown[0],
        (some, all) if some < all => heading("Stuck at, among other goals,") + &shown.join("\n"),
        _ => heading("Stuck at these goals") + &shown.join("\n"),
    }
}

/// Indents a term. If it is too long its middle goes, since a goal's conclusion comes last.
fn at_most(laid_out: &str, limit: usize) -> String {
    let lines: Vec<String> =
        laid_out.lines().map(|line| indented(&shortened(line, 2 * WIDTH), 4)).collect();
    if lines.len() <= limit {
        return lines.concat();
    }
    let kept = limit / 2;
    let gap =
        paint(FAINT, format!("... {} (-v shows them)", counted(lines.len() - 2 * kept, "line")));
    format!("{}    {gap}\n{}", lines[..kept].concat(), lines[lines.len() - kept..].concat())
}

fn counterexample(values: &[(Term, Term)]) -> String {
    if values.is_empty() {
        return "  It has no variables, and its value is f.\n".to_owned();
    }
    let binding = |&(var, value): &(Term, Term)| {
        let name = format!("{var} = ");
        let margin = format!("\n{:1$}", "", name.len());
        let value =
            print::layout(value, WIDTH.saturating_sub(4 + name.len())).replace('\n', &margin);
        at_most(&(name + &value), GOAL_LINES / 2)
    };
    heading("Counterexample") + &values.iter().map(binding).collect::<String>()
}

fn next_steps(advice: &[String]) -> String {
    if advice.is_empty() {
        return String::new();
    }
    let item = |text: &String| format!("    - {}", indented(text, 6).trim_start());
    heading("Next steps") + &advice.iter().map(item).collect::<String>()
}

/// The message has named the measures and the calls, so this shows only where the first failed.
fn termination(attempts: &[MeasureAttempt]) -> String {
    attempts
        .first()
        .map(|first| stuck_goals(&first.failure.stuck, 1, GOAL_LINES))
        .unwrap_or_default()
}
