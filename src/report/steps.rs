//! A proof goal by goal, in the user's notation.

use indexmap::IndexMap;

use super::style::{HEADING, WIDTH, counted, harmless, indented, listed, paint};
use crate::logic::{Clause, Term, clause, print};
use crate::prove::{Goal, Inference, Step};
use crate::replay::{EventReport, RecordedProof};

/// The steps of all the event's recorded attempts.
pub fn event(event: &EventReport) -> String {
    event.record.iter().flat_map(|record| &record.proofs).map(attempt).collect()
}

fn attempt(attempt: &RecordedProof) -> String {
    let title = match (&attempt.obligation.goal, &attempt.proof) {
        (Goal::Theorem(_), _) => String::new(),
        (Goal::Termination(_), Some(_)) => "\n  A measure that falls:\n".to_owned(),
        (Goal::Termination(_), None) => "\n  A measure that is not shown to fall:\n".to_owned(),
    };
    if attempt.steps.is_empty() { String::new() } else { title + &steps(&attempt.steps) + "\n" }
}

/// Each goal is numbered when first mentioned, and shown above the first step that works on it.
pub fn steps(steps: &[Step]) -> String {
    let mut goals = Goals::default();
    let (mut text, mut last_shown) = (String::new(), None);
    for step in steps {
        if let Inference::Abandon = step.inference {
            text += &goals.show_left();
            text += &format!("\n  {}\n", inference(&step.inference));
            last_shown = None;
            continue;
        }
        if last_shown.replace(&step.goal) != Some(&step.goal) {
            text += &goals.show(&step.goal, "");
        }
        if matches!(&step.subgoals[..], [same] if same.clause == step.goal) {
            continue;
        }
        let subgoals: Vec<usize> =
            step.subgoals.iter().map(|subgoal| goals.number(&subgoal.clause)).collect();
        let result = match subgoals[..] {
            [] => "proves it".to_owned(),
            [only] => format!("gives goal {only}"),
            _ => format!("gives goals {}", listed(subgoals)),
        };
        let uses = if step.uses.is_empty() {
            String::new()
        } else {
            format!(", using {}", listed(&step.uses))
        };
        text += &format!(
            "  {}\n",
            harmless(&format!("{} {result}{uses}.", inference(&step.inference)))
        );
        text += &super::chains::of(step);
        if let Inference::Induct { cases, .. } = &step.inference {
            for (tests, hypotheses) in cases {
                let instances = hypotheses.iter().map(|subst| {
                    let changed = subst.pairs().iter().filter(|(var, value)| var != value);
                    format!("[{}]", listed(changed.map(|(var, value)| format!("{var} := {value}"))))
                });
                let instances = instances.collect::<Vec<_>>().join(" ");
                let assumed = if hypotheses.is_empty() { "nothing" } else { &instances };
                text += &indented(&format!("when {}, assume {assumed}", listed(tests)), 4);
            }
        }
    }
    text + &goals.show_left()
}

#[derive(Default)]
struct Goals<'a> {
    shown: IndexMap<&'a Clause, bool>,
}

impl<'a> Goals<'a> {
    fn number(&mut self, goal: &'a Clause) -> usize {
        let entry = self.shown.entry(goal);
        let number = entry.index() + 1;
        entry.or_insert(false);
        number
    }

    /// The goals that no step has worked on.
    fn show_left(&mut self) -> String {
        let left = self.shown.iter().filter(|(_, shown)| !**shown).map(|(goal, _)| *goal);
        left.collect::<Vec<_>>().into_iter().map(|goal| self.show(goal, " is left")).collect()
    }

    fn show(&mut self, goal: &'a Clause, remark: &str) -> String {
        let number = self.number(goal);
        if self.shown.insert(goal, true) == Some(true) {
            return format!("\n  {}\n", paint(HEADING, format!("Goal {number} again.")));
        }
        let formula: Term = clause::to_formula(goal);
        let title = paint(HEADING, format!("Goal {number}{remark}:"));
        format!("\n  {title}\n{}", indented(&print::layout(formula, WIDTH - 6), 6))
    }
}

fn inference(inference: &Inference) -> String {
    match inference {
        Inference::Preprocess => "Preprocessing".to_owned(),
        Inference::Abandon => "The steps so far are given up.".to_owned(),
        Inference::Simplify => "Simplification".to_owned(),
        Inference::Saturate => "Saturation".to_owned(),
        Inference::EliminateDestructors => "Eliminating destructors".to_owned(),
        Inference::Fertilize => "Using an equality".to_owned(),
        Inference::Generalize => "Generalising".to_owned(),
        Inference::DropIrrelevant => "Dropping irrelevant terms".to_owned(),
        Inference::Subsume => "Subsumption".to_owned(),
        Inference::Discover(lemma) => format!("Conjecturing it as {}", lemma.name),
        Inference::Induct { call, goals, relation, measure, .. } => {
            let together = if goals.len() > 1 {
                format!(" of {}", counted(goals.len(), "goal"))
            } else {
                String::new()
            };
            format!("Induction{together} on {call}, by ({relation} {measure}),")
        }
    }
}
