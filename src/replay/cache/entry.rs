//! An answer as one line of JSON, with what it depends on.

use std::borrow::Cow;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::terms::{Node, Ref, Table, Writer};
use crate::logic::{Digester, Name};
use crate::prove::{Engine, Failure, Lemma, Stop};
use crate::replay::Proof;
use crate::replay::answer::{Answer, Finding};
use crate::world::{Consulted, World};

pub(in crate::replay) struct Entry {
    pub finding: Finding,
    pub consulted: Vec<Consulted>,
    /// How long the search took.
    pub time: Duration,
}

#[derive(Serialize, Deserialize)]
struct Stored<'a> {
    #[serde(borrow)]
    consulted: Vec<Text<'a>>,
    /// The digest of the fingerprints of all that was consulted.
    seen: u128,
    micros: u64,
    #[serde(borrow)]
    terms: Vec<Node<'a>>,
    finding: StoredFinding,
}

/// Borrowed, since reading these is most of the work of a warm run.
#[derive(Serialize, Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum StoredFinding {
    Proved { engine: Engine, uses: Vec<Name>, inductions: Vec<Ref>, discovered: Vec<(Name, Ref)> },
    Refuted { values: Vec<(Ref, Ref)>, advice: Vec<String> },
    GaveUp { reason: Stop, stuck: Vec<Vec<Ref>>, inductions: Vec<Ref> },
}

pub(super) fn encode(answer: &Answer, world: &World) -> Option<String> {
    let mut writer = Writer::default();
    let finding = match &answer.finding {
        Finding::Proved(Proof { engine, uses, inductions, discovered }) => StoredFinding::Proved {
            engine: *engine,
            uses: uses.clone(),
            inductions: writer.terms(inductions),
            discovered: (discovered.iter())
                .map(|lemma| (lemma.name, writer.term(lemma.formula)))
                .collect(),
        },
        Finding::Refuted { values, advice } => StoredFinding::Refuted {
            values: values
                .iter()
                .map(|&(var, value)| (writer.term(var), writer.term(value)))
                .collect(),
            advice: advice.clone(),
        },
        Finding::GaveUp(Failure { reason, stuck, inductions }) => StoredFinding::GaveUp {
            reason: reason.clone(),
            stuck: stuck.iter().map(|clause| writer.terms(clause)).collect(),
            inductions: writer.terms(inductions),
        },
    };
    let stored = Stored {
        consulted: answer.consulted.iter().map(|&consulted| write_consulted(consulted)).collect(),
        seen: seen(&answer.consulted, world),
        micros: u64::try_from(answer.time.as_micros()).ok()?,
        terms: writer.nodes,
        finding,
    };
    serde_json::to_string(&stored).ok()
}

/// `None` unless the text is an entry that holds in `world`.
pub(super) fn decode(text: &str, world: &World) -> Option<Entry> {
    decode_if(text, world, |stored, actual| stored == actual)
}

/// `agree` compares the stored digest of what was consulted with that of `world`.
pub(super) fn decode_if(text: &str, world: &World, agree: fn(u128, u128) -> bool) -> Option<Entry> {
    let stored: Stored = serde_json::from_str(text).ok()?;
    let consulted: Vec<Consulted> = stored.consulted.iter().map(read_consulted).collect();
    if !agree(stored.seen, seen(&consulted, world)) {
        return None;
    }
    let table = Table::read(&stored.terms, world)?;
    let finding = match stored.finding {
        StoredFinding::Proved { engine, uses, inductions, discovered } => Finding::Proved(Proof {
            engine,
            uses,
            inductions: table.terms(&inductions)?,
            discovered: (discovered.iter())
                .map(|&(name, at)| Some(Lemma { name, formula: table.term(at)? }))
                .collect::<Option<_>>()?,
        }),
        StoredFinding::Refuted { values, advice } => Finding::Refuted {
            values: (values.iter())
                .map(|&(var, value)| table.term(var).zip(table.term(value)))
                .collect::<Option<_>>()?,
            advice,
        },
        StoredFinding::GaveUp { reason, stuck, inductions } => Finding::GaveUp(Failure {
            reason,
            stuck: stuck.iter().map(|clause| table.terms(clause)).collect::<Option<_>>()?,
            inductions: table.terms(&inductions)?,
        }),
    };
    Some(Entry { finding, consulted, time: Duration::from_micros(stored.micros) })
}

fn seen(consulted: &[Consulted], world: &World) -> u128 {
    let mut digester = Digester::new("seen");
    consulted.iter().fold(&mut digester, |d, item| d.digest(item.fingerprint(world))).finish().0
}

/// Nearly all are functions, which stand as their bare names. No name starts with a space.
fn write_consulted(consulted: Consulted) -> Text<'static> {
    Text(match consulted {
        Consulted::Function(name) => name.text().into(),
        Consulted::Status(name) => format!(" status {}", name.text()).into(),
        Consulted::Basics => " basics".into(),
        Consulted::Generalizations => " generalizations".into(),
        Consulted::StrayVars => " stray-vars".into(),
    })
}

fn read_consulted(text: &Text) -> Consulted {
    match &*text.0 {
        " basics" => Consulted::Basics,
        " generalizations" => Consulted::Generalizations,
        " stray-vars" => Consulted::StrayVars,
        other => match other.strip_prefix(" status ") {
            Some(name) => Consulted::Status(Name::new(name)),
            None => Consulted::Function(Name::new(other)),
        },
    }
}
