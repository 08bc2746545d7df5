//! What changed since an earlier JSON report.

use std::path::Path;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::style::{BAD, GOOD, HEADING, WARNING, harmless, paint};
use super::{Status, json};
use crate::replay::{EventReport, Replay, Search};
use crate::syntax::{Diagnostic, Source};

/// An event is much slower when its time grew by this factor and by this many milliseconds.
const SLOWER_FACTOR: f64 = 3.0;
const SLOWER_MS: f64 = 100.0;

/// Events are matched by file and name, and by their order if `ubt` lets a name recur.
type Key = (String, String, usize);

pub struct Baseline(IndexMap<Key, Outcome>);

#[derive(Clone, Copy)]
struct Outcome {
    passes: bool,
    ms: f64,
}

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Line {
    Event {
        file: String,
        name: Option<String>,
        status: Status,
        #[serde(default)]
        ms: f64,
        #[serde(default)]
        search_ms: f64,
    },
    #[serde(other)]
    Other,
}

#[derive(Default, Serialize)]
pub struct Comparison {
    newly_failing: Vec<Change>,
    newly_passing: Vec<Change>,
    gone: Vec<Change>,
    slower: Vec<Change>,
}

#[derive(Serialize)]
struct Change {
    file: String,
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    ms: Option<[f64; 2]>,
}

fn keyed(results: impl IntoIterator<Item = (String, String, Outcome)>) -> IndexMap<Key, Outcome> {
    let mut seen = FxHashMap::<(String, String), usize>::default();
    let with_key = |(file, name, result): (String, String, Outcome)| {
        let file = plain_path(&file);
        let count = seen.entry((file.clone(), name.clone())).or_default();
        *count += 1;
        ((file, name, *count), result)
    };
    results.into_iter().map(with_key).collect()
}

fn plain_path(file: &str) -> String {
    let file = file.replace('\\', "/");
    file.trim_start_matches("./").to_owned()
}

impl Baseline {
    pub fn read(report: &Source) -> Result<Baseline, Diagnostic> {
        let mut results = Vec::new();
        for (index, text) in
            report.text().lines().enumerate().filter(|(_, text)| !text.trim().is_empty())
        {
            let line = serde_json::from_str(text).map_err(|_| {
                Diagnostic::new(report.line(index + 1), "this is not a line of a report")
                    .with_help("a baseline is what `--format json` printed")
            })?;
            if let Line::Event { file, name: Some(name), status, ms, search_ms } = line {
                results.push((
                    file,
                    name,
                    Outcome { passes: status == Status::Accepted, ms: ms + search_ms },
                ));
            }
        }
        Ok(Baseline(keyed(results)))
    }

    pub fn compare(&self, replay: &Replay) -> Comparison {
        let now = keyed(replay.events().filter_map(result_of));
        let mut comparison = Comparison::default();
        for (key, new) in &now {
            let mut ms = None;
            let list = match (self.0.get(key), new.passes) {
                (None | Some(Outcome { passes: true, .. }), false) => &mut comparison.newly_failing,
                (Some(Outcome { passes: false, .. }), true) => &mut comparison.newly_passing,
                (Some(old), true) if new.ms > (old.ms * SLOWER_FACTOR).max(old.ms + SLOWER_MS) => {
                    ms = Some([old.ms, new.ms]);
                    &mut comparison.slower
                }
                _ => continue,
            };
            list.push(Change { file: key.0.clone(), name: key.1.clone(), ms });
        }
        // A file that still exists but was not checked, as in another shard, has not gone.
        let checked: IndexSet<String> =
            replay.files.iter().map(|file| plain_path(file.source.name())).collect();
        let missing = self.0.keys().filter(|&key| !now.contains_key(key));
        let gone = missing.filter(|(file, ..)| checked.contains(file) || !Path::new(file).exists());
        comparison.gone = gone
            .map(|(file, name, _)| Change { file: file.clone(), name: name.clone(), ms: None })
            .collect();
        comparison
    }
}

fn result_of(event: &EventReport) -> Option<(String, String, Outcome)> {
    let time = match event.search {
        Search::Cached(search) => event.time.saturating_add(search),
        Search::NotNeeded | Search::Ran => event.time,
    };
    let result = Outcome { passes: event.is_accepted(), ms: json::milliseconds(time) };
    Some((event.source.name().to_owned(), event.name.clone()?, result))
}

impl Comparison {
    pub fn for_terminal(&self) -> String {
        let sections = [
            (GOOD, "Newly passing", &self.newly_passing),
            (WARNING, "Gone", &self.gone),
            (WARNING, "Much slower", &self.slower),
            (BAD, "Newly failing", &self.newly_failing),
        ];
        let mut text = String::new();
        for (style, title, changes) in
            sections.into_iter().filter(|(.., changes)| !changes.is_empty())
        {
            text += &format!("\n{} ({})\n", paint(style, title), changes.len());
            for Change { file, name, ms } in changes {
                let times = ms.map(|[old, new]| format!(", from {old:.0} ms to {new:.0} ms"));
                text += &format!(
                    "  {}: {}{}\n",
                    harmless(file),
                    harmless(name),
                    times.unwrap_or_default()
                );
            }
        }
        if text.is_empty() {
            format!("\n{}\n", paint(HEADING, "No change from the baseline"))
        } else {
            text
        }
    }
}
