//! What no file of events can show.

use std::sync::Arc;

use pretty_assertions::assert_eq;

use super::{Input, OnFailure, Replayer, Settings, Verdict};
use crate::logic::{Func, Name, Term};
use crate::prove::{Engine, Interrupt, Stop};
use crate::syntax::Source;
use crate::world::{Action, Change, Rule};

#[test]
fn a_proof_that_crashes_fails_its_own_event_and_no_other() {
    let engine = Some(Engine::Rewrite);
    let settings = Settings { engine, on_failure: OnFailure::KeepGoing, ..Settings::default() };
    let mut replayer = Replayer::new(settings);
    let mut replay = |input| replayer.replay(vec![input], &Interrupt::default(), &mut ());
    let text = |events| Input::text(Source::new("a.ev", events));

    // No event makes such a rule: its metafunction takes two arguments, and is called with one.
    let mut start = replay(text("(defn g (x) (cons x x))")).files[0].end.clone();
    let g = start.world.function_named(Name::new("G")).unwrap().func;
    let (name, action) = (g.name(), Action::Meta(Func::TIMES));
    let rule = Rule { name, hypotheses: Vec::new(), conclusion: Term::T, action };
    start.world.apply(Change::AddRule(g, Arc::new(rule)));

    let lemmas = "(prove-lemma before () (equal (plus x y) (plus y x)))
        (prove-lemma crashes () (equal (car (g x)) x))
        (prove-lemma after () (equal (times x 0) 0))";
    let replay = replay(text(lemmas).after(start));
    let outcomes = replay.events().map(|event| match &event.verdict {
        Verdict::Accepted(_) if event.rests_on.is_none() => "accepted",
        Verdict::Failed { failure, .. } if matches!(failure.reason, Stop::Crashed(_)) => "crashed",
        _ => "other",
    });
    assert_eq!(outcomes.collect::<Vec<_>>(), ["accepted", "crashed", "accepted"]);
}
