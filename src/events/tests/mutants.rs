//! True lemmas, each spoilt in one place: no engine may prove a mutant that has a counterexample.
//! A mutant is tried with the rules and hints that prove the original, so its proof gets far.

use std::path::{Path, PathBuf};

use fastrand::Rng;

use super::conjectures::{THEORY, falsifier};
use super::{ENGINES, admitted, budget, ground_zero, proves, replayed};
use crate::logic::{Func, Term};
use crate::prove::refute::{self, Effort};
use crate::prove::{Engine, Goal, Obligation};
use crate::syntax::{self, Source};
use crate::world::{Mode, View, World};

/// Every way to drop a hypothesis, swap two arguments or change a constant.
fn mutants(term: Term) -> Vec<Term> {
    if let Some(number) = term.as_natural() {
        return vec![Term::int(number + 1)];
    }
    if term.is_const() {
        return vec![if term == Term::F { Term::NIL } else { Term::F }];
    }
    let args = term.args();
    let mut found = Vec::new();
    if term.is_call_of(Func::AND) {
        found.extend(args);
    } else if let Some([_, conclusion]) = term.args_of(Func::IMPLIES) {
        found.push(conclusion);
    }
    for (i, &arg) in args.iter().enumerate() {
        if i > 0 && arg != args[i - 1] {
            let mut swapped = args.to_vec();
            swapped.swap(i - 1, i);
            found.push(term.with_args(&swapped));
        }
        let put = |mutant| term.with_args(&[&args[..i], &[mutant], &args[i + 1..]].concat());
        found.extend(mutants(arg).into_iter().map(put));
    }
    found
}

/// Tries up to `limit` false mutants of a lemma, and says how many there were.
fn attack(lemma: &Obligation, limit: usize, mut is_false: impl FnMut(Term) -> bool) -> usize {
    let Goal::Theorem(formula) = lemma.goal else { return 0 };
    let mut mutants = if formula.bulk() < 200 { mutants(formula) } else { Vec::new() };
    Rng::with_seed(formula.content_hash().into()).shuffle(&mut mutants);
    let tried = mutants.into_iter().take(4 * limit).filter(|&mutant| is_false(mutant)).take(limit);
    let check = |mutant: &Term| {
        let obligation = Obligation { goal: Goal::Theorem(*mutant), ..lemma.clone() };
        for engine in ENGINES {
            assert!(
                !proves(engine, &obligation),
                "{engine} proves {mutant}, a mutant of {formula}"
            );
        }
    };
    tried.inspect(check).count()
}

#[test]
fn no_false_mutant_is_proved() {
    let (world, lemmas) = replayed(THEORY);
    let rng = &mut Rng::with_seed(1);
    let mut tried = 0;
    for lemma in &lemmas {
        assert!(proves(Engine::Rewrite, lemma));
        tried += attack(lemma, 20, |mutant| falsifier(&world, mutant, rng).is_some());
    }
    assert!(tried >= 2 * lemmas.len(), "only {tried} mutants are false");
}

/// Admits a file of Nqthm, and shows `visit` the obligation of each of its own lemmas.
fn walk(path: &Path, visit: &mut dyn FnMut(&Obligation)) -> World {
    let mut world = ground_zero(Mode::Nqthm);
    for form in &syntax::read(Source::open(path).ok().unwrap().text()).forms {
        world = match form.as_call().unwrap() {
            ("BOOT-STRAP", [mode]) if mode.is("NQTHM") => world,
            ("BOOT-STRAP", _) => ground_zero(Mode::Thm),
            ("NOTE-LIB", [name, ..]) => {
                let library = format!("{}.events", name.as_string().unwrap());
                walk(&path.with_file_name(library), &mut |_| {})
            }
            ("MAKE-LIB", _) => world,
            _ => {
                let next = admitted(&world, form);
                next.obligation.iter().for_each(&mut *visit);
                next.world
            }
        };
    }
    world
}

/// `NQRS_MUTATE` lists folders of `.events` files, as `PATH` does.
#[test]
#[ignore = "needs files of Nqthm, and takes minutes"]
fn no_false_mutant_of_a_published_lemma_is_proved() {
    let folders = std::env::var_os("NQRS_MUTATE").expect("NQRS_MUTATE is set");
    let entries = std::env::split_paths(&folders).flat_map(|folder| folder.read_dir().unwrap());
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "events"));
    files.sort();
    let (mut lemmas, mut tried) = (0, 0);
    for path in &files {
        walk(path, &mut |lemma| {
            let view = View::global(&lemma.world);
            lemmas += 1;
            tried += attack(lemma, 1, |mutant| {
                let budget = &mut budget(20_000);
                refute::counterexample(&view, mutant, &[], Effort::Quick, budget).is_some()
            });
        });
        println!("{}: so far {tried} false mutants of {lemmas} lemmas", path.display());
    }
    assert!(tried * 4 >= lemmas);
}
