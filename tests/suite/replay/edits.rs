//! After any edit, a warm, parallel replay gives what a cold, serial one gives.

use nqrs::{Prover, Report};
use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::{Project, prover};

/// Each event with its variants. An edit changes a variant, or drops, moves or disables an event.
const LIBRARY: &[&[&str]] = &[
    &["(defn unit () 1)", "(defn unit () 2)"],
    &[
        "(defn len (x) (if (listp x) (plus (unit) (len (cdr x))) 0))",
        "(defn len (x) (if (listp x) (add1 (len (cdr x))) 0))",
        "(defn len (x) (if (listp x) (add1 (len (cdr x))) 1))",
    ],
    &[
        "(defn app (x y) (if (listp x) (cons (car x) (app (cdr x) y)) y))",
        "(defn app (y x) (if (listp x) (cons (car x) (app y (cdr x))) y))",
    ],
];
const FILE: &[&[&str]] = &[
    &[
        "(prove-lemma len-app (rewrite) (equal (len (app a b)) (plus (len a) (len b))))",
        "(prove-lemma len-app () (equal (len (app a b)) (plus (len a) (len b))))",
    ],
    &[
        "(prove-lemma twice () (equal (len (app a a)) (plus (len a) (len a))) ((do-not-induct t)))",
        "(prove-lemma twice () (equal (len (app a a)) (len a)) ((do-not-induct t)))",
    ],
    &[
        "(defn both (n m) (if (zerop n) 0 (if (zerop m) 0 (both (sub1 n) (sub1 m)))) ((lessp (fix m))))",
        "(defn both (n m) (if (zerop n) 0 (if (zerop m) 0 (both (sub1 n) (sub1 m)))))",
        "(defn both (n m) (if (zerop n) 0 (both (sub1 n) m)) ((lessp (fix m))))",
    ],
    &["(prove-lemma both-is-zero (rewrite) (equal (both n m) 0))"],
    &["(defn g (x) (len x))", "(dcl g (x))", "(defn g (x) (list x))"],
    &[
        "(comment)",
        "(add-axiom g-type (rewrite) (numberp (g x)))",
        "(prove-lemma g-type (rewrite) (numberp (g x)))",
    ],
    &["(prove-lemma g-is-no-list () (not (listp (g x))))"],
    &["(comment)", "(prove-lemma unit-is (rewrite) (equal (unit) 1))", "(disable *1*unit)"],
    &["(prove-lemma small () (lessp (len '(a)) 2))"],
];
const NAMES: &[&str] = &["len", "app", "unit", "len-app", "both", "g-type"];

type Script = Vec<String>;

fn original(events: &[&[&str]]) -> Script {
    events.iter().map(|variants| variants[0].to_owned()).collect()
}

fn edit(script: &mut Script, events: &[&[&str]], random: &mut fastrand::Rng) {
    let (here, there) = (random.usize(..script.len()), random.usize(..script.len()));
    match random.u8(..8) {
        0 => script[here] = "(comment)".to_owned(),
        1 => script.swap(here, there),
        2 => script.insert(here, format!("(disable {})", random.choice(NAMES).unwrap())),
        _ => {
            let variants = random.choice(events).unwrap();
            let position = script.iter().position(|event| variants.contains(&event.as_str()));
            script[position.unwrap_or(here)] = random.choice(*variants).unwrap().to_string();
        }
    }
}

/// The JSON lines without times and counts, and how many events were cached.
fn results(report: &Report) -> (Vec<Value>, u64) {
    let mut lines: Vec<Value> =
        report.to_json().lines().map(|line| line.parse().unwrap()).collect();
    let cached = lines.last().unwrap()["cached"].as_u64().unwrap();
    for line in &mut lines {
        for field in ["ms", "search_ms", "seconds", "cached", "attempted"] {
            line.as_object_mut().unwrap().remove(field);
        }
    }
    (lines, cached)
}

#[test]
fn warm_results_equal_cold_ones() {
    let project = Project::new(&[]);
    let (mut hits, mut rounds_accepted) = (0, 0);
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut library, mut file) = (original(LIBRARY), original(FILE));
        for _ in 0..5 {
            project.write("library.ev", library.join("\n"));
            project.write("file.ev", format!("(include \"library\")\n{}", file.join("\n")));
            let keep_going = random.u8(..4) > 0;
            let replay =
                |prover: Prover| prover.keep_going(keep_going).replay_file(project.path("file.ev"));
            let cold = replay(prover());
            let warm = replay(prover().jobs(random.usize(1..5)).cache_dir(project.path("cache")));
            let (warm, cached) = results(&warm);
            assert_eq!(warm, results(&cold).0, "seed {seed}: {library:#?} {file:#?}");
            hits += cached;
            rounds_accepted += u32::from(cold.is_accepted());
            match random.u8(..3) {
                0 => edit(&mut library, LIBRARY, &mut random),
                _ => edit(&mut file, FILE, &mut random),
            }
        }
    }
    assert!(hits > 100 && (12..48).contains(&rounds_accepted), "{hits} {rounds_accepted}");
}
