//! A replay as JSON lines. Scripts rely on these fields: add to them, but never rename one.

use std::time::Duration;

use serde::{Serialize, Serializer};

use super::baseline::Comparison;
use super::profile::Profile;
use super::style::acts;
use super::terminal::lemma_event;
use super::{Status, Tally, diagnostic, failure, message};
use crate::events::Assumption;
use crate::logic::{Term, clause, print};
use crate::replay::{EventReport, Replay, Search, Verdict};

#[derive(Serialize)]
#[serde(tag = "type", rename = "event")]
struct EventLine<'a> {
    file: &'a str,
    line: usize,
    event: &'a str,
    name: Option<&'a str>,
    status: Status,
    engine: Option<String>,
    cached: bool,
    uses: Vec<String>,
    ms: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    search_ms: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    conditional: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    rests_on: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assumed: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    inductions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    discovered: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<Place>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<Bindings<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stuck: Vec<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    advice: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
}

struct Bindings<'a>(&'a [(Term, Term)]);

impl Serialize for Bindings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let whole = |value| print::in_full(value).to_string();
        serializer.collect_map(self.0.iter().map(|&(var, value)| (var.to_string(), whole(value))))
    }
}

#[derive(Serialize)]
#[serde(tag = "type", rename = "summary")]
struct SummaryLine<'a> {
    accepted: usize,
    not_accepted: usize,
    attempted: usize,
    cached: usize,
    seconds: f64,
    axioms: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumed_terminating: Vec<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    errors: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    baseline: Option<&'a Comparison>,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<&'a Profile>,
}

pub(super) fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1e3
}

/// JSON itself escapes only the ASCII controls, but a report is often shown on a terminal.
fn line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("reports have only strings for keys");
    let mut line = String::with_capacity(json.len() + 1);
    for c in json.chars() {
        if acts(c) {
            line += &format!("\\u{:04x}", u32::from(c));
        } else {
            line.push(c);
        }
    }
    line + "\n"
}

pub fn event(event: &EventReport) -> String {
    let proof = event.proof();
    let (failure, counterexample, advice) = match &event.verdict {
        Verdict::Failed { failure, advice } => (Some(failure), None, &advice[..]),
        Verdict::Refuted { values, advice } => (None, Some(Bindings(values)), &advice[..]),
        _ => (None, None, &[][..]),
    };
    let search_time = match event.search {
        Search::Cached(time) => Some(time),
        Search::NotNeeded | Search::Ran => None,
    };
    let inductions =
        proof.map(|proof| &proof.inductions).or(failure.map(|failure| &failure.inductions));
    let discovered = proof.into_iter().flat_map(|proof| &proof.discovered);
    let stuck = failure.into_iter().flat_map(|failure| &failure.stuck);
    let position = diagnostic(event).map(|diagnostic| event.source.position(diagnostic.span));
    line(&EventLine {
        file: event.source.name(),
        line: event.line(),
        event: &event.command,
        name: event.name.as_deref(),
        status: Status::of(event),
        engine: proof.map(|proof| proof.engine.to_string()),
        cached: search_time.is_some(),
        uses: proof.into_iter().flat_map(|proof| &proof.uses).map(ToString::to_string).collect(),
        ms: milliseconds(event.time),
        search_ms: search_time.map(milliseconds),
        conditional: event.rests_on.is_some(),
        rests_on: event.rests_on.map(|name| name.to_string()),
        assumed: event.assumption.map(|assumption| match assumption {
            Assumption::Axiom => "axiom",
            Assumption::Termination => "termination",
        }),
        inductions: inductions.into_iter().flatten().map(Term::to_string).collect(),
        discovered: discovered.map(|lemma| lemma_event(lemma).to_string()).collect(),
        message: message(event),
        at: position.map(|position| Place { line: position.line, column: position.column }),
        counterexample,
        stuck: stuck.map(|goal| clause::to_formula(goal).to_string()).collect(),
        advice,
        warnings: event.warnings.iter().map(|warning| warning.concern.to_string()).collect(),
    })
}

pub fn summary(
    replay: &Replay,
    baseline: Option<&Comparison>,
    profile: Option<&Profile>,
) -> String {
    let tally = Tally::of_replay(replay);
    let assumptions = replay.assumptions();
    let assumed =
        |wanted| assumptions.iter().filter(move |(kind, _)| *kind == wanted).map(|&(_, name)| name);
    line(&SummaryLine {
        accepted: tally.accepted,
        not_accepted: tally.failures + tally.skipped,
        attempted: tally.attempted,
        cached: tally.cached,
        seconds: replay.time.as_millis() as f64 / 1e3,
        axioms: assumed(Assumption::Axiom).collect(),
        assumed_terminating: assumed(Assumption::Termination).collect(),
        errors: replay.files.iter().filter_map(|file| failure::file_message(file)).collect(),
        baseline,
        profile,
    })
}
