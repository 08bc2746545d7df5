//! Which events rest on which, from a replay that was recorded with its libraries.

use indexmap::{IndexMap, IndexSet};

use crate::events::without_local;
use crate::logic::{Name, Term};
use crate::replay::{EventReport, FileReport};
use crate::world::{Event, EventId};

pub struct Provenance<'r> {
    /// In order of admission.
    reports: Vec<&'r EventReport>,
    /// For each report, the positions of those that it uses directly.
    uses: Vec<IndexSet<usize>>,
}

/// The events that a report's own form added to the world.
fn added(report: &EventReport) -> impl Iterator<Item = &Event> {
    let record = report
        .record
        .as_deref()
        .filter(|_| report.library.is_none() && report.command != "boot-strap");
    record.into_iter().flat_map(|record| {
        let new = record.before.events().len()..record.after.events().len();
        new.map(|position| &*record.after.events()[position])
    })
}

/// The names in an event's statement and in its proof.
fn names_used(report: &EventReport) -> Vec<Name> {
    let stated = added(report)
        .filter_map(|event| event.formula)
        .flat_map(Term::funcs)
        .map(|func| func.name());
    let instantiated =
        report.record.iter().filter_map(|record| match without_local(&record.form).as_call()? {
            ("FUNCTIONALLY-INSTANTIATE", [_, _, _, old, ..]) => {
                old.parts().0.first().unwrap_or(old).as_symbol()
            }
            _ => None,
        });
    let proved = report.proof().into_iter().flat_map(|proof| proof.uses.iter().copied());
    stated.chain(instantiated.map(Name::new)).chain(proved).collect()
}

impl<'r> Provenance<'r> {
    pub fn of(file: &'r FileReport) -> Provenance<'r> {
        let reports: Vec<&EventReport> = file
            .with_libraries()
            .into_iter()
            .flat_map(|file| &file.events)
            .map(AsRef::as_ref)
            .collect();
        let positions: IndexMap<EventId, usize> = reports
            .iter()
            .enumerate()
            .flat_map(|(i, report)| added(report).map(move |event| (event.id, i)))
            .collect();
        let uses = reports.iter().enumerate().map(|(own, report)| {
            let owner =
                |name| positions.get(&report.record.as_ref()?.before.owner(name)?.id).copied();
            names_used(report).into_iter().filter_map(owner).filter(|&used| used != own).collect()
        });
        Provenance { uses: uses.collect(), reports }
    }

    /// The position of the last event with this lower-case name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.reports
            .iter()
            .rposition(|report| report.library.is_none() && report.name.as_deref() == Some(name))
    }

    pub fn report(&self, position: usize) -> &'r EventReport {
        self.reports[position]
    }

    pub fn names(&self) -> impl Iterator<Item = &'r str> {
        self.reports.iter().filter_map(|report| report.name.as_deref())
    }

    pub fn name(&self, position: usize) -> &'r str {
        self.reports[position].name.as_deref().unwrap_or_default()
    }

    /// All the events that this one rests on, directly or not, oldest first.
    pub fn ancestors(&self, position: usize) -> Vec<usize> {
        let (mut found, mut next) = (self.uses[position].clone(), 0);
        while let Some(&ancestor) = found.get_index(next) {
            found.extend(&self.uses[ancestor]);
            next += 1;
        }
        found.sort();
        found.into_iter().collect()
    }

    /// The events that use this one directly.
    pub fn users(&self, position: usize) -> Vec<usize> {
        (0..self.reports.len()).filter(|&other| self.uses[other].contains(&position)).collect()
    }

    pub fn is_function(&self, position: usize) -> bool {
        ["defn", "dcl", "add-shell", "defn-sk", "defn-sk+"]
            .contains(&&*self.reports[position].command)
    }

    /// The event and its ancestors as a Graphviz graph, with arrows from each to what it uses.
    pub fn dot(&self, position: usize) -> String {
        let mut text = "digraph dependencies {\n  rankdir=BT;\n".to_owned();
        for node in self.ancestors(position).into_iter().chain([position]) {
            let report = self.reports[node];
            let shape = if self.is_function(node) { "ellipse" } else { "box" };
            let doubt = if report.assumption.is_some() || !report.is_accepted() {
                ", color=red"
            } else {
                ""
            };
            text += &format!(
                "  n{node} [label=\"{}\", shape={shape}{doubt}];\n",
                self.name(node).escape_default()
            );
            text.extend(self.uses[node].iter().map(|used| format!("  n{node} -> n{used};\n")));
        }
        text + "}\n"
    }
}
