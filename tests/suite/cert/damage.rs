//! Damaged certificates never get a false statement accepted, and never crash or hang the checker.
//!
//! Each starts from a valid certificate in which one statement has been made false, in the event
//! and in the table of terms alike, so that only the proof stands in the way.

use std::time::{Duration, Instant};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use super::certified::LISTS;
use super::{certify, checker};
use crate::support::Project;

/// True with 7101 and 7102, and false if either is changed.
const LEMMA: &str =
    "(prove-lemma offset () (equal (plus 7101 (len (cons a (rev x)))) (plus 7102 (len x))))";

#[derive(Clone, Debug)]
enum Damage {
    /// An operand becomes that of another line.
    Operand(Index, Index, Index),
    Keyword(Index, Index),
    Drop(Index),
    Swap(Index, Index),
    Repeat(Index, Index),
    Byte(Index, Index, u8),
    Cut(Index),
}

fn damage() -> impl Strategy<Value = Damage> {
    let index = any::<Index>;
    prop_oneof![
        4 => (index(), index(), index()).prop_map(|(a, b, c)| Damage::Operand(a, b, c)),
        2 => (index(), index()).prop_map(|(a, b)| Damage::Keyword(a, b)),
        2 => index().prop_map(Damage::Drop),
        2 => (index(), index()).prop_map(|(a, b)| Damage::Swap(a, b)),
        2 => (index(), index()).prop_map(|(a, b)| Damage::Repeat(a, b)),
        2 => (index(), index(), any::<u8>()).prop_map(|(a, b, c)| Damage::Byte(a, b, c)),
        1 => index().prop_map(Damage::Cut),
    ]
}

/// The damage falls on the lines from `first` on.
fn damaged(text: &str, first: usize, damages: &[Damage]) -> String {
    let mut lines: Vec<Vec<String>> =
        text.lines().map(|line| line.split(' ').map(str::to_owned).collect()).collect();
    for damage in damages {
        let count = lines.len().saturating_sub(first);
        let line = |index: &Index| first + index.index(count);
        match damage {
            _ if count == 0 => {}
            Damage::Operand(a, position, b) => {
                let (word, words) = (position.get(&lines[line(b)]).clone(), &mut lines[line(a)]);
                *position.get_mut(words) = word;
            }
            Damage::Keyword(a, b) => lines[line(a)][0] = lines[line(b)][0].clone(),
            Damage::Drop(a) => drop(lines.remove(line(a))),
            Damage::Swap(a, b) => lines.swap(line(a), line(b)),
            Damage::Repeat(a, b) => lines.insert(line(a), lines[line(b)].clone()),
            Damage::Byte(a, position, byte) => {
                position.get_mut(&mut lines[line(a)]).push(char::from(*byte))
            }
            Damage::Cut(a) => lines.truncate(line(a)),
        }
    }
    lines.iter().map(|words| words.join(" ") + "\n").collect()
}

#[test]
fn damage_never_makes_a_false_lemma_valid() {
    let source = format!("{LISTS}\n{LEMMA}");
    let project = Project::new(&[("main.ev", &source)]);
    certify(&project, &[]);
    let honest = project.read("main.cert");
    assert!(honest.contains("\nnat 7102\n"));
    let forged = honest.replace("\nnat 7102\n", "\nnat 7103\n").replace("(plus 7102", "(plus 7103");
    project.write("false.ev", source.replace("7102", "7103"));
    let start_of = |prefix: &str| honest.lines().position(|line| line.starts_with(prefix)).unwrap();
    let regions = vec![0, start_of("file "), start_of("event (prove-lemma offset")];

    let config = Config {
        cases: 150,
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        ..Config::default()
    };
    proptest!(config, |(first in prop::sample::select(regions), damages in prop::collection::vec(damage(), 0..4))| {
        let start = Instant::now();
        project.write("forged.cert", damaged(&forged, first, &damages));
        let output = checker(&project, &["--against", "false.ev", "forged.cert"]);
        prop_assert!(matches!(output.code, 1 | 2), "{}{}", output.stdout, output.stderr);
        project.write("honest.cert", damaged(&honest, first, &damages));
        let output = checker(&project, &["honest.cert"]);
        prop_assert!(matches!(output.code, 0..=2) && output.stderr.is_empty(), "{}", output.stderr);
        prop_assert!(start.elapsed() < Duration::from_secs(60));
    });
}
