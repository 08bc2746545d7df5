//! `nqrs explain`.

use std::path::PathBuf;

use super::load;
use super::options::Proving;
use super::output::{self, Exit, Fatal, Outcome};
use crate::prove::{self, Detail, Goal, Interrupt, Options};
use crate::replay::{EventReport, RecordedProof};
use crate::report::provenance::Provenance;
use crate::report::style::{HEADING, WIDTH, did_you_mean, harmless, indented, listed, paint};
use crate::report::{failure, outline, steps};
use crate::syntax;

/// Walk through an event's proof, and list what it rests on and what uses it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  nqrs explain lemmas.ev rev-of-rev
  nqrs explain --unused lemmas.ev rev-of-rev
  nqrs explain --dot lemmas.ev rev-of-rev | dot -Tsvg > graph.svg")]
pub struct Args {
    file: PathBuf,
    /// An event of the file or of one of its libraries
    name: String,
    /// Instead, print the graph of all that it rests on, for Graphviz
    #[arg(long, conflicts_with = "unused")]
    dot: bool,
    /// Instead, list the hypotheses and hints that the proof can do without
    #[arg(long)]
    unused: bool,
    #[command(flatten)]
    proving: Proving,
}

pub fn main(args: &Args) -> Outcome {
    let file = load::recorded(&args.proving, load::input(&args.file)?)?;
    let provenance = Provenance::of(&file);
    let name = args.name.to_lowercase();
    let Some(position) = provenance.find(&name) else {
        file.events
            .iter()
            .filter(|event| event.is_failure())
            .for_each(|event| output::eprint(&failure::event(event)));
        let help = did_you_mean(syntax::closest(&name, provenance.names()));
        return Err(Fatal::new(format!("{} has no event called {name}{help}", file.source.name())));
    };
    let event = provenance.report(position);
    if args.dot {
        output::print_data(&provenance.dot(position))?;
    } else if args.unused && event.is_accepted() {
        output::print(&needless(event))?;
    } else {
        output::print(&indented(&statement(event), 0))?;
        output::print(&proofs(event).map(proof_in_detail).collect::<String>())?;
        output::print(&(failure::event(event) + &relations(&provenance, position)))?;
    }
    Ok(if event.is_accepted() && event.rests_on.is_none() {
        Exit::Accepted
    } else {
        Exit::NotAccepted
    })
}

/// As it was written, unless it was translated from another language.
fn statement(event: &EventReport) -> String {
    match &event.record {
        Some(record) if outline::written_form(event).as_ref() != Some(&record.form) => {
            record.form.layout(WIDTH)
        }
        _ => event.source.slice(event.span).to_owned(),
    }
}

/// Of an accepted definition, only the measures that work.
fn proofs(event: &EventReport) -> impl Iterator<Item = &RecordedProof> {
    let attempts = event.record.iter().flat_map(|record| &record.proofs);
    attempts.filter(|attempt| attempt.proof.is_some() || !event.is_accepted())
}

/// The search is deterministic, so running it again finds the same proof.
fn proof_in_detail(recorded: &RecordedProof) -> String {
    let options = Options {
        detail: Detail::Chains,
        interrupt: Interrupt::default(),
        ..recorded.options.clone()
    };
    let subject =
        if matches!(recorded.obligation.goal, Goal::Theorem(_)) { "" } else { " of termination" };
    let title = match &recorded.proof {
        Some(proof) => format!("Proof{subject}, by the {} engine", proof.engine),
        None => format!("Attempted proof{subject}"),
    };
    format!(
        "\n{}\n{}\n",
        paint(HEADING, title),
        steps::steps(&prove::prove(&recorded.obligation, &options).steps)
    )
}

fn needless(event: &EventReport) -> String {
    let parts = proofs(event).flat_map(|recorded| {
        prove::needless_parts(&recorded.obligation, &recorded.options.engines.engines())
    });
    let lines: String = parts.map(|part| indented(&format!("- {part}"), 2)).collect();
    if lines.is_empty() {
        return "No hypothesis or hint was found that the proof can do without.\n".to_owned();
    }
    format!("The proof succeeds without all of these:\n{lines}")
}

fn relations(provenance: &Provenance, position: usize) -> String {
    let section = |title: &str, events: Vec<usize>| {
        let names = listed(events.iter().map(|&event| provenance.name(event)));
        format!(
            "{} {}\n",
            paint(HEADING, format!("{title}:")),
            if events.is_empty() { "none".into() } else { harmless(&names) }
        )
    };
    let (axioms, sound): (Vec<usize>, Vec<usize>) = provenance
        .ancestors(position)
        .into_iter()
        .partition(|&event| provenance.report(event).assumption.is_some());
    let (unproved, proved): (Vec<usize>, Vec<usize>) =
        sound.into_iter().partition(|&event| !provenance.report(event).is_accepted());
    let (definitions, lemmas) =
        proved.into_iter().partition(|&event| provenance.is_function(event));
    let doubts =
        if unproved.is_empty() { String::new() } else { section("Rests on, unproved", unproved) };
    [
        section("Rests on the definitions", definitions),
        section("Rests on the lemmas", lemmas),
        section("Rests on the axioms", axioms),
        doubts,
        section("Used by", provenance.users(position)),
    ]
    .concat()
}
