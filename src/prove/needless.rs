//! The hypotheses and hints that a proof can do without, found by proving again without each.

use std::fmt;

use super::{Budget, Engine, Goal, Hints, Interrupt, Obligation, prove_within};
use crate::logic::{Func, Name, Term};
use crate::world::Status;

/// For each engine and each part that is left out.
const TRIAL_STEPS: u64 = 8_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Hypothesis(Term),
    Use(Name, Term),
    Induct(Term),
    Expand(Term),
    Switch(Name, Status),
    HandsOff(Func),
    Theories,
    DoNotInduct,
    DoNotGeneralize,
    NoBuiltInArith,
}

/// Parts that can all be left out together, with one of `engines` still finding a proof.
pub fn needless_parts(obligation: &Obligation, engines: &[Engine]) -> Vec<Part> {
    let Goal::Theorem(formula) = obligation.goal else { return Vec::new() };
    let mut leanest = obligation.clone();
    let mut parts = parts(formula, &obligation.hints);
    parts.retain(|&part| {
        let trial = without(&leanest, part);
        let budget = || Budget::new(TRIAL_STEPS, None, Interrupt::default());
        let still_proved =
            engines.iter().any(|&engine| prove_within(&trial, engine, &mut budget()).is_ok());
        if still_proved {
            leanest = trial;
        }
        still_proved
    });
    parts
}

/// The hypotheses of nested implications, and their conclusion.
fn implication(mut formula: Term) -> (Vec<Term>, Term) {
    let mut hypotheses = Vec::new();
    while let Some([hypothesis, conclusion]) = formula.args_of(Func::IMPLIES) {
        let mut pending = vec![hypothesis];
        while let Some(term) = pending.pop() {
            match term.args_of(Func::AND) {
                Some([first, rest]) => pending.extend([rest, first]),
                None => hypotheses.push(term),
            }
        }
        formula = conclusion;
    }
    (hypotheses, formula)
}

fn parts(formula: Term, hints: &Hints) -> Vec<Part> {
    let controls = &hints.controls;
    let flags = [
        (!controls.theories.is_empty() || controls.everything_else.is_some(), Part::Theories),
        (hints.do_not_induct, Part::DoNotInduct),
        (hints.do_not_generalize, Part::DoNotGeneralize),
        (hints.no_built_in_arith, Part::NoBuiltInArith),
    ];
    (implication(formula).0.into_iter().map(Part::Hypothesis))
        .chain(hints.uses.iter().map(|&(name, instance)| Part::Use(name, instance)))
        .chain(hints.induct.map(Part::Induct))
        .chain(hints.expand.iter().copied().map(Part::Expand))
        .chain(controls.names.iter().map(|(&name, &status)| Part::Switch(name, status)))
        .chain(controls.hands_off.iter().copied().map(Part::HandsOff))
        .chain(flags.into_iter().filter_map(|(present, part)| present.then_some(part)))
        .collect()
}

fn without(obligation: &Obligation, part: Part) -> Obligation {
    let mut lean = obligation.clone();
    let hints = &mut lean.hints;
    match (part, &mut lean.goal) {
        (Part::Hypothesis(dropped), Goal::Theorem(formula)) => {
            let (hypotheses, conclusion) = implication(*formula);
            let kept = hypotheses.into_iter().filter(|&hypothesis| hypothesis != dropped).rev();
            let all = kept.reduce(|rest, first| Term::call(Func::AND, &[first, rest]));
            *formula = all.map_or(conclusion, |all| Term::call(Func::IMPLIES, &[all, conclusion]));
        }
        (Part::Hypothesis(_), Goal::Termination(_)) => {}
        (Part::Use(name, instance), _) => hints.uses.retain(|&cited| cited != (name, instance)),
        (Part::Induct(_), _) => hints.induct = None,
        (Part::Expand(call), _) => hints.expand.retain(|&other| other != call),
        (Part::Switch(name, _), _) => hints.controls.names.retain(|&other, _| other != name),
        (Part::HandsOff(func), _) => hints.controls.hands_off.retain(|&other| other != func),
        (Part::Theories, _) => {
            (hints.controls.theories, hints.controls.everything_else) = (Vec::new(), None)
        }
        (Part::DoNotInduct, _) => hints.do_not_induct = false,
        (Part::DoNotGeneralize, _) => hints.do_not_generalize = false,
        (Part::NoBuiltInArith, _) => hints.no_built_in_arith = false,
    }
    lean
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Part::Hypothesis(hypothesis) => write!(f, "the hypothesis {hypothesis}"),
            Part::Use(name, instance) => write!(f, "the use of {name}, as {instance}"),
            Part::Induct(call) => write!(f, "the hint (induct {call})"),
            Part::Expand(call) => write!(f, "the hint (expand {call})"),
            Part::Switch(name, Status::Enabled) => write!(f, "the hint (enable {name})"),
            Part::Switch(name, Status::Disabled) => write!(f, "the hint (disable {name})"),
            Part::HandsOff(func) => write!(f, "the hint (hands-off {func})"),
            Part::Theories => write!(f, "the enabling and disabling of theories"),
            Part::DoNotInduct => write!(f, "the hint (do-not-induct t)"),
            Part::DoNotGeneralize => write!(f, "the hint (do-not-generalize t)"),
            Part::NoBuiltInArith => write!(f, "the hint (no-built-in-arith t)"),
        }
    }
}
