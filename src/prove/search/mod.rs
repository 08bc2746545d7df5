//! The control of the e-graph engine: which goal to work on next, and how.
//!
//! The search grows a graph of goals and of ways to reduce them, always extending the partial
//! proof that looks cheapest to finish. So an easy proof is found before anything costly is
//! tried, no work is repeated, and a lemma that serves several goals is proved once.
//!
//! Only the simplifier, the induction plans and the shared transformations are trusted. What
//! discovery proposes is a goal like any other, and is used only once it is proved.

mod choice;
mod graph;
mod guesses;
mod lemmas;
mod mover;
mod moves;
mod orient;
mod plans;
mod record;
mod simplify;

pub use record::Found;

use super::discover::Discovery;
use super::egraph::{Effort, Problem, Simplifier};
use super::{Budget, Failure, Hints, Inference, Stop, Subgoal, Trace};
use crate::logic::{Clause, Term};
use crate::world::View;
use graph::{Graph, Status};
use lemmas::Lemmas;
use mover::Mover;

/// The steps that one proof may take: a few seconds.
pub const DEFAULT_STEPS: u64 = 26_000_000;
/// The most steps for a second, thorough attempt at a termination goal.
const INSISTING_STEPS: u64 = 5_000_000;

/// Proves `goal` by saturation, induction and the lemmas that it can discover.
pub fn prove(
    view: &View,
    hints: &Hints,
    goal: Term,
    budget: &mut Budget,
    trace: &mut Trace,
) -> Result<Found, Failure> {
    let mut graph = Graph::new(goal);
    let mut lemmas = Lemmas::default();
    let start = trace.mark();
    match search(view, hints, &mut graph, &mut lemmas, budget, trace) {
        Ok(()) => Ok(record::proof(&graph, &lemmas, trace)),
        Err(reason) => {
            trace.roll_back(start);
            Err(record::failure(&graph, reason, trace))
        }
    }
}

/// Proves each clause by saturation alone.
pub fn prove_clauses(
    view: &View,
    hints: &Hints,
    clauses: &[Clause],
    budget: &mut Budget,
    trace: &mut Trace,
) -> Result<Found, Failure> {
    let mut simplifier = Simplifier::new(view, hints);
    for clause in clauses {
        let start = trace.mark();
        let before = budget.spent();
        let mut stuck = simplifier.simplify(&Problem::new(clause), budget, trace)?.stuck;
        // Most wrong measures fail quickly. A long attempt may only have met a limit.
        if !stuck.is_empty() && budget.spent() - before > INSISTING_STEPS / 50 {
            let first_uses = trace.detach(start);
            let problem =
                Problem { effort: Effort::Thorough, all_or_nothing: true, ..Problem::new(clause) };
            match budget
                .limited(INSISTING_STEPS, |budget| simplifier.simplify(&problem, budget, trace))
            {
                Ok(simplified) if simplified.stuck.is_empty() => stuck.clear(),
                _ => {
                    budget.spend(1)?;
                    trace.roll_back(start);
                    trace.attach(&first_uses);
                }
            }
        }
        trace.step(start, || {
            let subgoals = stuck.iter().cloned().map(Subgoal::from).collect();
            (Inference::Saturate, clause.clone(), subgoals)
        });
        if !stuck.is_empty() {
            return Err(Failure { stuck, ..Stop::Stuck.into() });
        }
    }
    Ok(Found::default())
}

fn search(
    view: &View,
    hints: &Hints,
    graph: &mut Graph,
    lemmas: &mut Lemmas,
    budget: &mut Budget,
    trace: &mut Trace,
) -> Result<(), Stop> {
    let mut discovery = Discovery::new(view, graph[Graph::ROOT].clause[0]);
    loop {
        // Each new rule needs a new view, and so a new simplifier.
        let rules = lemmas.rule_count();
        let extended = (rules > 0).then(|| lemmas.extend(view));
        let simplifier = &mut Simplifier::new(extended.as_ref().unwrap_or(view), hints);
        while lemmas.rule_count() == rules {
            match graph[Graph::ROOT].status {
                Status::Proved(_) => return Ok(()),
                Status::False => return Err(Stop::Stuck),
                Status::Open => {}
            }
            let Some((goal, task)) = choice::cheapest_task(graph, budget)? else {
                return Err(if hints.do_not_induct {
                    Stop::InductionForbidden
                } else {
                    Stop::Stuck
                });
            };
            let discovery = &mut discovery;
            Mover { view, hints, graph, lemmas, simplifier, discovery, budget, trace }
                .perform(goal, task)?;
        }
    }
}
