//! Tests that look inside a world, or that reach an engine without the search for counterexamples
//! which normally shields it from false statements.

mod built_ins;
mod conjectures;
mod mutants;

use super::{Admitted, Dialect, Effort, ProveNow, admit, ground_zero, translate};
use crate::logic::Term;
use crate::prove::{Budget, Engine, Failure, Goal, Interrupt, Obligation, prove_within};
use crate::syntax::{self, Sexp};
use crate::world::{Mode, World};

const ENGINES: [Engine; 2] = [Engine::Rewrite, Engine::Egraph];

fn budget(steps: u64) -> Budget {
    Budget::new(steps, None, Interrupt::default())
}

/// Whether the engine finds a proof on a modest budget. It must not crash in trying.
///
/// A search may drop a goal that testing refutes, so the simplifier is also asked on its own.
fn proves(engine: Engine, obligation: &Obligation) -> bool {
    let succeeds = |goal| {
        let obligation = Obligation { goal, ..obligation.clone() };
        let outcome = prove_within(&obligation, engine, &mut budget(100_000));
        let crashed = outcome.as_ref().is_err_and(|failure| failure.reason.is_accidental());
        assert!(!crashed, "{engine} crashed");
        outcome.is_ok()
    };
    let simplifies = match obligation.goal {
        Goal::Theorem(formula) => succeeds(Goal::Termination(vec![vec![formula]])),
        Goal::Termination(_) => false,
    };
    simplifies || succeeds(obligation.goal.clone())
}

struct Rewriter;

impl ProveNow for Rewriter {
    fn prove(&mut self, obligation: &Obligation, _: Effort) -> Result<(), Failure> {
        prove_within(obligation, Engine::Rewrite, &mut budget(u64::MAX)).map(|_| ())
    }
}

fn admitted(world: &World, form: &Sexp) -> Admitted {
    admit(world, form, Dialect::Friendly, &mut Rewriter).unwrap()
}

/// The world after `events`, and the obligations of their lemmas, which are not proved here.
fn replayed(events: &str) -> (World, Vec<Obligation>) {
    let (mut world, mut obligations) = (ground_zero(Mode::Nqthm), Vec::new());
    for form in &syntax::read(events).forms {
        let next = admitted(&world, form);
        world = next.world;
        obligations.extend(next.obligation);
    }
    (world, obligations)
}

fn term(world: &World, text: &str) -> Term {
    translate(world, &syntax::read_one(text).unwrap()).unwrap()
}
