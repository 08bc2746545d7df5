//! Seeded random tests of the engine alone, where no search for counterexamples can hide a fault.

use fastrand::Rng;

use super::catalog::Catalog;
use super::engine::Engine;
use super::evidence::Support;
use super::ledger::{Reason, Source};
use super::written::Denotations;
use super::{Effort, General, Problem, Simplifier};
use crate::eval::Evaluator;
use crate::logic::{Args, Func, Name, Subst, Term};
use crate::prove::{Budget, Detail, Hints, Interrupt, Trace};
use crate::replay::{Input, Replayer, Settings};
use crate::syntax::{self, read_one};
use crate::world::{View, World};

const THEORY: &str = "
    (add-shell node leaf treep ((key (one-of numberp) zero) (next (one-of treep) leaf)))
    (add-shell box nil boxp ((content (none-of listp falsep) true)))
    (defn len (x) (if (listp x) (add1 (len (cdr x))) 0))
    (defn rev (x) (if (listp x) (append (rev (cdr x)) (list (car x))) nil))
    (defn nth (n x) (if (zerop n) (car x) (nth (sub1 n) (cdr x))))
    (defn find (x l) (cond ((nlistp l) f) ((equal x (car l)) l) (t (find x (cdr l)))))
    (defn atomic (x) (or (numberp x) (litatom x)))
    (prove-lemma atomic-types (rewrite) (equal (atomic x) (or (numberp x) (litatom x))))
    (disable atomic)
    (prove-lemma len-append (rewrite) (equal (len (append x y)) (plus (len x) (len y))))
    (prove-lemma append-assoc (rewrite) (equal (append (append x y) z) (append x (append y z))))
    (prove-lemma len-rev (rewrite) (equal (len (rev x)) (len x)))
    (prove-lemma find-member (rewrite) (iff (find x l) (member x l)))
    (prove-lemma member-listp (rewrite) (implies (member x l) (equal (equal (len l) 0) f)))
    (prove-lemma len-cdr (rewrite) (implies (listp x) (lessp (len (cdr x)) (len x))))
    (prove-lemma plus-commutes (rewrite) (equal (plus x y) (plus y x)))
    (prove-lemma difference-elim (elim)
      (implies (and (numberp y) (not (lessp y x))) (equal (plus x (difference y x)) y)))";

const NUMERIC: &str = "plus times difference add1 sub1 fix len count key max";
const STRUCTURAL: &str = "cons car cdr append rev nth find node next box content minus if";
const TESTS: &str = "equal equal equal lessp lessp numberp listp treep zerop member atomic find";
const CONNECTIVES: &str = "and or not implies iff if equal";
const VALUES: &str = "0 1 2 3 0 1 2 t f nil -1 '(0) '(1 2) '(0 . 1) (leaf) (node 1 (leaf)) (box 2)";

struct Fixture {
    world: World,
    vars: Vec<Term>,
    values: Vec<Term>,
}

impl Fixture {
    fn new() -> Fixture {
        let settings =
            Settings { engine: Some(crate::prove::Engine::Rewrite), ..Settings::default() };
        let input = Input::text(syntax::Source::new("theory", THEORY));
        let replay = Replayer::new(settings).replay(vec![input], &Interrupt::default(), &mut ());
        let world = replay.files[0].end.world.clone();
        assert!(world.known(Name::new("DIFFERENCE-ELIM")).is_some());
        let terms = |text: &str| {
            let term = read_one(&format!("(list {text})")).expect("the text is well formed");
            let mut list = crate::events::translate(&world, &term).ok();
            std::iter::from_fn(move || {
                list?.as_cons().map(|[head, tail]| (list = Some(tail), head).1)
            })
        };
        Fixture { vars: terms("x y z").collect(), values: terms(VALUES).collect(), world }
    }

    fn call(&self, rng: &mut Rng, names: &str, mut arg: impl FnMut(&mut Rng) -> Term) -> Term {
        let name = rng.choice(names.split(' ').collect::<Vec<_>>()).expect("there are names");
        let function = self.world.function_named(Name::new(&name.to_uppercase()));
        let func: Func = function.expect("the theory has the function").func;
        Term::call(func, &(0..func.arity()).map(|_| arg(rng)).collect::<Args>())
    }

    fn term(&self, rng: &mut Rng, names: &str, depth: u32) -> Term {
        match rng.u32(..10) {
            0 => self.values[rng.usize(..self.values.len())],
            1..4 => self.vars[rng.usize(..self.vars.len())],
            _ if depth == 0 => self.vars[rng.usize(..2)],
            4 => self.call(rng, &format!("{NUMERIC} {STRUCTURAL}"), |rng| {
                self.term(rng, names, depth - 1)
            }),
            _ => self.call(rng, names, |rng| self.term(rng, names, depth - 1)),
        }
    }

    fn formula(&self, rng: &mut Rng, names: &str, depth: u32) -> Term {
        if depth > 0 && rng.bool() {
            return self.call(rng, CONNECTIVES, |rng| self.formula(rng, names, depth - 1));
        }
        let atom = self.call(rng, TESTS, |rng| self.term(rng, names, 2));
        if rng.bool() { atom } else { Term::not_(atom) }
    }

    fn formulas(&self, rng: &mut Rng, depth: u32) -> Vec<Term> {
        let names = if rng.bool() { NUMERIC } else { STRUCTURAL };
        (0..rng.u32(2..6)).map(|_| self.formula(rng, names, depth)).collect()
    }

    fn samples(&self, rng: &mut Rng) -> Vec<Subst> {
        let mut sample = |most: usize| {
            self.vars.iter().map(|&var| (var, self.values[rng.usize(..most)])).collect()
        };
        (0..150).map(|i| sample(if i < 40 { 4 } else { self.values.len() })).collect()
    }

    /// Checks that the stuck cases of a random clause imply it, and that asking for a record of
    /// the proof changes nothing. Says whether it was proved, and whether it is false.
    fn check_clause(&self, seed: u64) -> (bool, bool) {
        let (rng, view, hints) =
            (&mut Rng::with_seed(seed), View::global(&self.world), Hints::default());
        let clause = self.formulas(rng, 2);
        let [(stuck, spent), recorded] = [Detail::Names, Detail::Chains].map(|detail| {
            let (budget, trace) = (&mut unlimited(), &mut Trace::new(detail, false));
            let problem = Problem { effort: Effort::Quick, ..Problem::new(&clause) };
            let simplified = Simplifier::new(&view, &hints).simplify(&problem, budget, trace);
            (simplified.expect("the budget is unlimited").stuck, budget.spent())
        });
        assert!(
            (&stuck, spent) == (&recorded.0, recorded.1),
            "seed {seed}: the record changed the search"
        );
        let (mut evaluator, mut is_false) = (Evaluator::new(&view), false);
        for sample in self.samples(rng) {
            let mut holds = |clause: &[Term]| {
                clause.iter().any(|&l| value(&mut evaluator, &sample, l) != Term::F)
            };
            if !holds(&clause) {
                is_false = true;
                let is_kept = !stuck.iter().all(|case| holds(case));
                assert!(
                    is_kept,
                    "seed {seed}: {clause:?} is false at {:?}, unlike {stuck:?}",
                    sample.pairs()
                );
            }
        }
        (stuck.is_empty(), is_false)
    }

    /// Checks that each fact of a graph follows from just the assumptions that its reason cites,
    /// which is what skipping a case split relies on. Says how many facts needed only some.
    fn check_reasons(&self, seed: u64) -> usize {
        let (rng, view, hints) =
            (&mut Rng::with_seed(seed), View::global(&self.world), Hints::default());
        let assumed = self.formulas(rng, 1);
        let rev_append = "(equal (len (append (rev x) y)) (plus (len y) (len x)))";
        let formula = read_one(rev_append)
            .ok()
            .and_then(|form| crate::events::translate(&self.world, &form).ok());
        let generals = Vec::from_iter(formula.map(|formula| General {
            name: None,
            formula,
            vars: vec![self.vars[1]],
        }));
        let problem = Problem { generals: &generals, effort: Effort::Quick, ..Problem::new(&[]) };
        let (catalog, budget, trace) =
            (&mut Catalog::new(&view), &mut unlimited(), &mut Trace::new(Detail::Names, false));
        let mut engine = Engine::new(catalog, &hints, &problem, budget, trace);
        for (depth, &formula) in (0..).zip(&assumed) {
            if engine.graph.conflict().is_none() {
                let start = engine.graph.start();
                let value = engine.build(formula, &[], Default::default());
                let reason = engine.graph.ledger().conclude_by(start, Source::Case(depth));
                engine.graph.assume(value, true, reason);
                (depth == 2).then(|| engine.widen());
                engine.saturate(100).expect("the budget is unlimited");
            }
        }
        let (mut evaluator, samples) = (Evaluator::new(&view), self.samples(rng));
        let holds = |&formula: &Term| {
            samples.iter().map(|s| value(&mut evaluator, s, formula) != Term::F).collect()
        };
        let holds: Vec<Vec<bool>> = assumed.iter().map(holds).collect();
        let mut partial = 0;
        for (claim, reason) in claims(&mut engine, &view) {
            let cases = Support::of(&engine.graph, reason).evidence(&engine.graph, &generals).cases;
            partial += usize::from((1..assumed.len()).contains(&cases.len()));
            let fitting =
                (0..samples.len()).filter(|&i| cases.iter().all(|&case| holds[case as usize][i]));
            for sample in fitting.take(20).map(|i| &samples[i]) {
                let follows = value(&mut evaluator, sample, claim) != Term::F;
                assert!(
                    follows,
                    "seed {seed}: {claim} fails at {:?} given {cases:?} of {assumed:?}",
                    sample.pairs()
                );
            }
        }
        partial
    }
}

/// What the graph says of each node, with the reason.
fn claims(engine: &mut Engine, view: &View) -> Vec<(Term, Reason)> {
    let (graph, mut terms) = (&mut engine.graph, Denotations::default());
    if let Some(conflict) = graph.conflict() {
        return vec![(Term::F, conflict)];
    }
    let mut claims = Vec::new();
    for id in graph.ids().take(150) {
        let (class, term, start) = (*graph.class(id), terms.term(graph, id), graph.start());
        if class.oldest != id {
            graph.ledger().cite_same(id, class.oldest);
            claims.push((
                Term::equal(term, terms.term(graph, class.oldest)),
                graph.ledger().conclude(start),
            ));
        }
        let excluded = view.shells().iter().filter(|shell| !class.types.meets(shell.number.set()));
        let claim = excluded.fold(Term::T, |rest, shell| {
            Term::if_(Term::call(shell.recognizer, &[term]), Term::F, rest)
        });
        graph.cite_types(id);
        claims.push((claim, graph.ledger().conclude(start)));
    }
    claims.retain(|&(claim, reason)| reason != Reason::EVIDENT && claim.bulk() < 200);
    claims
}

fn unlimited() -> Budget {
    Budget::new(u64::MAX, None, Interrupt::default())
}

fn value(evaluator: &mut Evaluator, sample: &Subst, term: Term) -> Term {
    evaluator.evaluate(sample.apply(term)).expect("every function of the theory can be run")
}

#[test]
fn stuck_cases_imply_their_clause() {
    let fixture = Fixture::new();
    let verdicts: Vec<_> = (0..300).map(|seed| fixture.check_clause(seed)).collect();
    assert!(verdicts.iter().filter(|(proved, _)| *proved).count() > 60);
    assert!(verdicts.iter().filter(|(_, is_false)| *is_false).count() > 60);
}

#[test]
fn facts_follow_from_the_assumptions_that_they_cite() {
    let fixture = Fixture::new();
    assert!((0..300).map(|seed| fixture.check_reasons(seed)).sum::<usize>() > 1000);
}
