//! Random conjectures over numbers, lists and a user's shell: whatever an engine proves must
//! evaluate to true on random values, ill-typed ones too.

use fastrand::Rng;

use super::{ENGINES, proves, replayed, term};
use crate::eval::Evaluator;
use crate::logic::{Subst, Term};
use crate::prove::{Goal, Hints, Obligation};
use crate::world::{View, World};

/// Definitions, and true lemmas of every kind of rule.
pub const THEORY: &str = "
    (add-shell node leaf treep
      ((left (one-of treep) leaf) (key (one-of numberp) zero) (right (none-of listp) false)))
    (defn len (x) (if (listp x) (add1 (len (cdr x))) 0))
    (defn rev (x) (if (listp x) (append (rev (cdr x)) (list (car x))) nil))
    (defn take (n x) (if (or (zerop n) (nlistp x)) nil (cons (car x) (take (sub1 n) (cdr x)))))
    (defn branches (x) (and (treep x) (not (equal x (leaf)))))
    (defn height (x) (if (branches x) (add1 (height (left x))) 0))
    (defn double (n) (if (zerop n) 0 (add1 (add1 (double (sub1 n))))))
    (defn pick (x y) (if x x y))
    (prove-lemma len-of-append (rewrite) (equal (len (append x y)) (plus (len x) (len y))))
    (prove-lemma append-associates (rewrite)
      (equal (append (append x y) z) (append x (append y z))))
    (prove-lemma member-of-append (rewrite)
      (iff (member a (append x y)) (or (member a x) (member a y))))
    (prove-lemma plus-commutes (rewrite) (equal (plus x y) (plus y x)))
    (prove-lemma take-is-short (rewrite generalize) (not (lessp n (len (take n x)))))
    (prove-lemma take-all (rewrite)
      (implies (not (lessp n (len x))) (equal (len (take n x)) (len x))))
    (prove-lemma remainder-is-small (rewrite)
      (implies (not (zerop y)) (lessp (remainder x y) y)))
    (prove-lemma branches-are-trees (rewrite) (implies (branches x) (treep x)))
    (prove-lemma difference-elim (elim)
      (implies (and (numberp y) (not (lessp y x))) (equal (plus x (difference y x)) y)))
    (prove-lemma double-grows (rewrite) (implies (not (zerop n)) (lessp n (double n))))
    (prove-lemma append-of-rev (rewrite) (equal (append (rev x) nil) (rev x)))
    (prove-lemma rev-of-append (rewrite) (equal (rev (append x y)) (append (rev y) (rev x))))
    (prove-lemma key-of-node ()
      (implies (and (numberp k) (treep a)) (equal (key (node a k b)) k)))";

/// Each letter in capitals stands for a smaller phrase of that sort.
fn productions(sort: char) -> (&'static [&'static str], &'static [&'static str]) {
    match sort {
        'N' => (
            &["x", "y", "x", "y", "0", "1", "2"],
            &[
                "(add1 N)",
                "(sub1 N)",
                "(plus N N)",
                "(difference N N)",
                "(times N N)",
                "(fix N)",
                "(remainder N N)",
                "(quotient N 2)",
                "(max N N)",
                "(double N)",
                "(len L)",
                "(count A)",
                "(key S)",
                "(height S)",
                "(if B N N)",
                "(negative-guts (minus N))",
            ],
        ),
        'L' => (
            &["x", "z", "z", "nil", "'(1)"],
            &["(cons A L)", "(cdr L)", "(append L L)", "(rev L)", "(take N L)", "(if B L L)"],
        ),
        'S' => (&["y", "z", "(leaf)"], &["(node S N A)", "(left S)", "(right S)"]),
        'A' => (
            &["x", "y", "z", "t", "f", "-1", "'a"],
            &["N", "L", "S", "B", "(car L)", "(pick A A)", "(unpack (pack A))"],
        ),
        _ => (
            &["x", "(numberp x)", "(zerop y)", "(listp z)", "(equal x y)", "(lessp x y)"],
            &[
                "(equal N N)",
                "(lessp N N)",
                "(leq N N)",
                "(equal L L)",
                "(equal S S)",
                "(equal A A)",
                "(member A L)",
                "(numberp A)",
                "(listp L)",
                "(branches S)",
                "(not B)",
                "(or B B)",
                "(and B B)",
                "(iff B B)",
            ],
        ),
    }
}

fn expand(rng: &mut Rng, template: &str, depth: u32) -> String {
    let expand_letter = |letter: char| {
        if !letter.is_ascii_uppercase() {
            return letter.to_string();
        }
        let (leaves, calls) = productions(letter);
        let choices = if depth == 0 || rng.u8(..5) == 0 { leaves } else { calls };
        let choice = choices[rng.usize(..choices.len())];
        // Now and then a phrase of another sort stands in, as the untyped logic allows.
        let choice = if depth > 0 && rng.u8(..16) == 0 { "A" } else { choice };
        expand(rng, choice, depth.saturating_sub(1))
    };
    template.chars().map(expand_letter).collect()
}

/// Mostly statements that relate a term to a variation of itself, since those are near the truth.
fn conjecture(rng: &mut Rng) -> String {
    let sort = ["N", "N", "L", "S"][rng.usize(..4)];
    let core = expand(rng, sort, 2);
    let shapes: &[&str] = match sort {
        "N" => &[
            "(implies B (equal # N))",
            "(implies B (leq # (plus N #)))",
            "(implies (and B (leq # N)) (lessp N #))",
            "(implies (and (leq # y) (leq y #)) (equal y #))",
            "(implies B (equal (difference (plus # y) y) #))",
            "(implies (lessp N #) B)",
        ],
        "L" => &[
            "(implies B (equal (append # nil) #))",
            "(implies B (equal (len (rev #)) (len #)))",
            "(implies (member x #) (member x (append L #)))",
            "(implies B (equal (cons (car #) (cdr #)) #))",
        ],
        _ => &[
            "(implies B (equal (left (node # N A)) #))",
            "(implies (equal # S) B)",
            "(implies B (lessp (count (left #)) (count #)))",
        ],
    };
    let shape =
        if rng.u8(..4) == 0 { "(implies (and B B) B)" } else { shapes[rng.usize(..shapes.len())] };
    expand(rng, shape, 2).replace('#', &core)
}

const VALUES: &str = "(list 0 0 1 1 2 3 4 7 12 -1 (minus 0) t f nil 'a '(0) '(1) '(1 2) '(2 1 2) \
    '(0 . 0) '(1 . 2) '((1) a) (list f) (pack 3) (leaf) (node (leaf) 0 f) (node (leaf) 2 5) \
    (node (node (leaf) 1 t) 3 (leaf)))";

/// Values that make the formula false, if random ones do.
pub fn falsifier(world: &World, formula: Term, rng: &mut Rng) -> Option<Term> {
    let values = crate::logic::quotation::elements(term(world, VALUES)).unwrap();
    let (view, vars) = (View::global(world), formula.vars());
    let mut evaluator = Evaluator::new(&view);
    evaluator.set_step_limit(100_000);
    (0..400).find_map(|_| {
        let chosen: Vec<Term> = vars.iter().map(|_| values[rng.usize(..values.len())]).collect();
        let instance = Subst::zip(&vars, &chosen).apply(formula);
        (evaluator.evaluate(instance).ok()? == Term::F).then_some(instance)
    })
}

fn check(seeds: std::ops::Range<u64>) {
    let (world, _) = replayed(THEORY);
    let (total, mut false_ones, mut proved) = (seeds.end - seeds.start, 0, [0; 2]);
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let formula = term(&world, &conjecture(rng));
        let falsifier = falsifier(&world, formula, rng);
        false_ones += u64::from(falsifier.is_some());
        let obligation = Obligation {
            world: world.clone(),
            goal: Goal::Theorem(formula),
            hints: Hints::default(),
        };
        for (engine, count) in ENGINES.into_iter().zip(&mut proved) {
            if proves(engine, &obligation) {
                assert_eq!(falsifier, None, "seed {seed}: {engine} proves {formula}");
                *count += 1;
            }
        }
    }
    println!("{total} conjectures, {false_ones} false, proved by {ENGINES:?}: {proved:?}");
    assert!(false_ones * 4 >= total && proved.iter().all(|&count| count * 4 >= total));
}

#[test]
fn what_is_proved_is_true() {
    check(0..400);
}

#[test]
#[ignore = "takes minutes"]
fn what_is_proved_is_true_of_many_more() {
    check(400..20_000);
}
