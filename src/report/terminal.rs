//! A replay for a person: a line for each event or each file, and a summary.

use std::time::Duration;

use super::style::{BAD, FAINT, GOOD, HEADING, WARNING, WIDTH, counted, duration, harmless};
use super::style::{indented, listed, paint, shortened};
use super::{Status, Tally, diagnostic, failure, snippet};
use crate::events::Assumption;
use crate::logic::print;
use crate::prove::Lemma;
use crate::replay::{EventReport, FileReport, Replay, Search};
use crate::syntax::{Diagnostic, Sexp, Span};

/// How many failures of one file a summary lists.
const LISTED_FAILURES: usize = 20;

pub fn file_heading(name: &str) -> String {
    paint(HEADING, harmless(name)) + "\n"
}

/// The event's line, then any lemmas that were discovered for it.
pub fn event(event: &EventReport) -> String {
    let status = match Status::of(event) {
        Status::Accepted if event.rests_on.is_some() => paint(WARNING, "conditional"),
        Status::Accepted if event.assumption.is_some() => {
            paint(WARNING, format!("{:>11}", "assumed"))
        }
        Status::Accepted => paint(GOOD, format!("{:>11}", "ok")),
        status => paint(BAD, format!("{status:>11}")),
    };
    let title = format!("{} {}", event.command, event.name.as_deref().unwrap_or_default());
    let title = harmless(&shortened(&title, WIDTH)).into_owned();
    let line = format!("{status}  {title:<44} {:>9}", duration(event.time));
    let notes = notes(event);
    let notes =
        if notes.is_empty() { notes } else { format!("  {}", paint(FAINT, harmless(&notes))) };
    let discovered = event.proof().into_iter().flat_map(|proof| &proof.discovered);
    let discovered: String =
        discovered.map(|lemma| indented(&lemma_event(lemma).layout(WIDTH - 15), 15)).collect();
    format!("{line}{notes}\n{discovered}")
}

fn notes(event: &EventReport) -> String {
    let mut notes = Vec::new();
    if let Some(proof) = event.proof() {
        notes.push(proof.engine.to_string());
        if let Some((first, nested)) = proof.inductions.split_first() {
            let more = if nested.is_empty() {
                String::new()
            } else {
                format!(" and {} more", nested.len())
            };
            notes.push(format!("induction on {}{more}", shortened(&first.to_string(), WIDTH / 2)));
        }
        if !proof.discovered.is_empty() {
            notes.push(format!("found {}", counted(proof.discovered.len(), "lemma")));
        }
    }
    if let Some(library) = &event.library {
        notes.push(library.source.name().to_owned());
    }
    if event.assumption == Some(Assumption::Termination) {
        notes.push("termination is not proved".to_owned());
    }
    notes.extend(event.rests_on.map(|name| format!("rests on {name}")));
    if let Search::Cached(_) = event.search {
        notes.push("cached".to_owned());
    }
    listed(notes)
}

/// A discovered lemma as an event that can be pasted into a file.
pub fn lemma_event(lemma: &Lemma) -> Sexp {
    let nowhere = Span::default();
    let classes = Sexp::call("REWRITE", [], nowhere);
    let formula = print::in_full(lemma.formula);
    Sexp::call("PROVE-LEMMA", [Sexp::symbol(lemma.name.text(), nowhere), classes, formula], nowhere)
}

pub fn warnings(event: &EventReport) -> String {
    let warnings = event.warnings.iter().map(|w| Diagnostic::new(w.span, w.concern.to_string()));
    warnings.map(|warning| snippet::warning(&event.source, &warning)).collect()
}

/// The heading of the table whose rows are [`file_row`]s.
pub fn table_heading() -> String {
    paint(
        HEADING,
        format!("{:<7} {:>8} {:>7} {:>7} {:>9}  file", "", "accepted", "failed", "cached", "time"),
    ) + "\n"
}

pub fn file_row(file: &FileReport) -> String {
    let Tally { accepted, failures, cached, .. } = Tally::of(file.events.iter().map(AsRef::as_ref));
    let status = if file.is_accepted() { paint(GOOD, "ok     ") } else { paint(BAD, "FAILED ") };
    let time = duration(file.events.iter().map(|event| event.time).sum::<Duration>());
    format!(
        "{status} {accepted:>8} {failures:>7} {cached:>7} {time:>9}  {}\n",
        harmless(file.source.name())
    )
}

/// The counts, all that was taken on trust, and last what failed.
pub fn summary(replay: &Replay) -> String {
    let tally = Tally::of_replay(replay);
    let mut counts = vec![format!("{} accepted", counted(tally.accepted, "event"))];
    let others = [
        (tally.conditional, "of them conditionally"),
        (tally.failures, "not accepted"),
        (tally.skipped, "assumed without proof"),
    ];
    counts.extend(
        others
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{count} {what}")),
    );
    let verdict = match (replay.is_accepted(), tally.failures, tally.skipped) {
        (true, ..) => paint(GOOD.bold(), "Accepted"),
        (false, 0, 1..) => paint(WARNING, "Incomplete"),
        (false, ..) => paint(BAD, "Failed"),
    };
    let files = match replay.files.len() {
        1 => String::new(),
        count => format!("{count} files, "),
    };
    let searches = format!("{} attempted, {} cached", tally.attempted, tally.cached);
    let text = format!(
        "\n{verdict}: {files}{} in {} ({searches})\n",
        listed(counts),
        duration(replay.time)
    );
    text + &assumptions(replay)
        + &replay.files.iter().map(|file| failures(file)).collect::<String>()
}

fn assumptions(replay: &Replay) -> String {
    let all = replay.assumptions();
    let kinds =
        [(Assumption::Axiom, "Axioms assumed"), (Assumption::Termination, "Termination assumed")];
    let line = |(kind, label)| {
        let names = listed(all.iter().filter(|(other, _)| *other == kind).map(|(_, name)| name));
        (!names.is_empty()).then(|| format!("{}: {}\n", paint(WARNING, label), harmless(&names)))
    };
    kinds.into_iter().filter_map(line).collect()
}

fn failures(file: &FileReport) -> String {
    let line = |event: &EventReport| {
        let message = diagnostic(event).map(|diagnostic| diagnostic.message).unwrap_or_default();
        format!("{}: {}", failure::place(event), shortened(&message, 2 * WIDTH))
    };
    let failed: Vec<_> = file.events.iter().filter(|event| event.is_failure()).collect();
    let mut lines: Vec<String> =
        failed.iter().take(LISTED_FAILURES).map(|event| line(event)).collect();
    if let Some(more @ 1..) = failed.len().checked_sub(LISTED_FAILURES) {
        lines.push(format!("{}: {}", file.source.name(), counted(more, "more failure")));
    }
    lines.extend(failure::file_message(file));
    lines.iter().map(|line| format!("  {}\n", harmless(line))).collect()
}
