//! What every format says about an event: its status, and in one line what went wrong.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::style::listed;
use crate::replay::{EventReport, FileFault, Replay, Search, Verdict, diagnostic_of};
use crate::syntax::Diagnostic;

/// What became of an event.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// Admissible, and proved if it needs a proof.
    Accepted,
    /// No proof was found.
    Failed,
    /// It is false, and there is a counterexample.
    Refuted,
    /// Malformed or inadmissible.
    Rejected,
    /// Its proof was not tried, since only other events were asked for.
    Skipped,
}

impl Status {
    pub(crate) fn of(event: &EventReport) -> Status {
        match event.verdict {
            Verdict::Accepted(_) => Status::Accepted,
            Verdict::Skipped => Status::Skipped,
            Verdict::Failed { .. } | Verdict::Refused(FileFault::BrokenLibrary(_)) => {
                Status::Failed
            }
            Verdict::Refuted { .. } => Status::Refuted,
            Verdict::Rejected(_) | Verdict::Refused(_) => Status::Rejected,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Accepted => "accepted",
            Status::Failed => "failed",
            Status::Refuted => "refuted",
            Status::Rejected => "rejected",
            Status::Skipped => "skipped",
        })
    }
}

/// Why the event was not accepted, and the place that shows it best.
pub fn diagnostic(event: &EventReport) -> Option<Diagnostic> {
    let name = event.name.as_deref().unwrap_or(&event.command);
    let at_form = |message: String| Diagnostic::new(event.span, message);
    Some(match &event.verdict {
        Verdict::Accepted(_) => return None,
        Verdict::Skipped => at_form(format!("{name} was assumed without proof")),
        Verdict::Failed { failure, .. } => {
            at_form(format!("{name} is not proved: {}", failure.reason))
        }
        Verdict::Refuted { .. } => at_form(format!("{name} is false")),
        Verdict::Rejected(rejection) => diagnostic_of(rejection),
        Verdict::Refused(fault) => Diagnostic { help: fault.help(), ..at_form(fault.to_string()) },
    })
}

/// The diagnostic's message, completed for a reader who sees nothing else.
pub fn message(event: &EventReport) -> Option<String> {
    let Diagnostic { message, help, .. } = diagnostic(event)?;
    Some(match (&event.verdict, help) {
        (Verdict::Refuted { values, .. }, _) if !values.is_empty() => {
            let bindings = values.iter().map(|(var, value)| format!("{var} = {value}"));
            format!("{message} when {}", listed(bindings))
        }
        (Verdict::Refused(FileFault::BrokenLibrary(library)), _) => {
            format!("{message}: {}", super::failure::first_fault(library))
        }
        (_, Some(help)) => format!("{message}; {help}"),
        (_, None) => message,
    })
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub accepted: usize,
    /// Those accepted that may rest on an event that was not.
    pub conditional: usize,
    pub failures: usize,
    pub skipped: usize,
    pub attempted: usize,
    pub cached: usize,
}

impl Tally {
    pub fn of<'a>(events: impl IntoIterator<Item = &'a EventReport>) -> Tally {
        let mut tally = Tally::default();
        for event in events {
            tally.accepted += usize::from(event.is_accepted());
            tally.conditional += usize::from(event.is_accepted() && event.rests_on.is_some());
            tally.failures += usize::from(event.is_failure());
            tally.skipped += usize::from(matches!(event.verdict, Verdict::Skipped));
            tally.attempted += usize::from(event.search == Search::Ran);
            tally.cached += usize::from(matches!(event.search, Search::Cached(_)));
        }
        tally
    }

    /// The verdicts of the inputs, with the searches of their libraries too.
    pub fn of_replay(replay: &Replay) -> Tally {
        let Tally { attempted, cached, .. } = Tally::of(replay.events_with_libraries());
        Tally { attempted, cached, ..Tally::of(replay.events()) }
    }
}
