//! Where the time went: the slowest events, and the rules that were tried most and helped least.

use std::cmp::Reverse;

use indexmap::IndexMap;
use serde::Serialize;

use super::json::milliseconds;
use super::style::{HEADING, harmless, paint};
use crate::logic::Name;
use crate::replay::Replay;

const ROWS: usize = 12;

#[derive(Serialize)]
pub struct Profile {
    slowest: Vec<SlowEvent>,
    rules: Vec<RuleCost>,
}

#[derive(Serialize)]
struct SlowEvent {
    file: String,
    line: usize,
    name: String,
    ms: f64,
}

#[derive(Default, Serialize)]
struct RuleCost {
    name: String,
    tried: u64,
    applied: u64,
    /// The number of finished proofs that use it.
    proofs: u64,
}

impl Profile {
    pub fn of(replay: &Replay) -> Profile {
        let mut events: Vec<_> = replay.events().collect();
        let mut rules = IndexMap::<Name, RuleCost>::new();
        for event in &events {
            for &(name, stats) in &event.rule_stats {
                let rule = rules
                    .entry(name)
                    .or_insert_with(|| RuleCost { name: name.to_string(), ..RuleCost::default() });
                rule.tried += stats.tried;
                rule.applied += stats.applied;
            }
            for name in event.proof().into_iter().flat_map(|proof| &proof.uses) {
                rules.get_mut(name).into_iter().for_each(|rule| rule.proofs += 1);
            }
        }
        let wasted = |rule: &RuleCost| rule.tried.saturating_sub(rule.applied);
        let mut rules: Vec<RuleCost> = rules.into_values().filter(|rule| rule.tried > 0).collect();
        rules.sort_by_key(|rule| Reverse((wasted(rule), rule.tried)));
        rules.truncate(ROWS);
        events.sort_by_key(|event| Reverse(event.time));
        let slowest = events.iter().take(ROWS).map(|event| SlowEvent {
            file: event.source.name().to_owned(),
            line: event.line(),
            name: event.name.as_ref().unwrap_or(&event.command).clone(),
            ms: milliseconds(event.time),
        });
        Profile { slowest: slowest.collect(), rules }
    }

    pub fn for_terminal(&self) -> String {
        let mut text = format!("\n{}\n", paint(HEADING, "Slowest events"));
        for SlowEvent { file, line, name, ms } in &self.slowest {
            text += &format!("{ms:>10.1} ms  {} ({}:{line})\n", harmless(name), harmless(file));
        }
        text += &format!("\n{}\n", paint(HEADING, "Rules tried most in vain"));
        text += &format!("{:>10} {:>10} {:>10}  rule\n", "tried", "applied", "in proofs");
        for RuleCost { name, tried, applied, proofs } in &self.rules {
            text += &format!("{tried:>10} {applied:>10} {proofs:>10}  {}\n", harmless(name));
        }
        text
    }
}
