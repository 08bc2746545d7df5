//! Choosing what to do next.
//!
//! The cost of a goal is a guess at the work left in it: the least among its untried moves and
//! its ways. It rises as attempts fail, which is how the search backtracks.

use super::graph::{Cost, GoalId, Graph, Hope, Kind, Method, Status, Way};
use crate::logic::deep;
use crate::prove::{Budget, Stop};

const HOPELESS: Cost = Cost::MAX;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Make the move at this position.
    Move(usize),
    /// Use the lemmas of the wish at this position, which are proved.
    Grant(usize),
}

#[derive(Clone, Copy)]
struct Estimate {
    cost: Cost,
    next: Option<(GoalId, Task)>,
}

impl Estimate {
    const DONE: Estimate = Estimate { cost: 0, next: None };
    const HOPELESS: Estimate = Estimate { cost: HOPELESS, next: None };
}

/// The next task of the cheapest partial proof of the root; `None` if nothing is left to try.
pub(super) fn cheapest_task(
    graph: &Graph,
    budget: &mut Budget,
) -> Result<Option<(GoalId, Task)>, Stop> {
    budget.spend(graph.size() as u64 / 2)?;
    Ok(Estimator { graph, known: vec![None; graph.size()] }.goal(Graph::ROOT).next)
}

struct Estimator<'g> {
    graph: &'g Graph,
    known: Vec<Option<Estimate>>,
}

impl Estimator<'_> {
    fn goal(&mut self, id: GoalId) -> Estimate {
        let goal = &self.graph[id];
        match (goal.status, self.known[id.0]) {
            (Status::Proved(_), _) => return Estimate::DONE,
            (Status::False, _) => return Estimate::HOPELESS,
            (Status::Open, Some(known)) => return known,
            // No goal can help in its own proof.
            (Status::Open, None) => self.known[id.0] = Some(Estimate::HOPELESS),
        }
        let moves = (goal.moves.iter().enumerate())
            .map(|(i, &(cost, _))| Estimate { cost, next: Some((id, Task::Move(i))) });
        let ways = goal.ways.iter().enumerate().map(|(i, way)| deep(|| self.way(id, i, way)));
        let best = ways.chain(moves).min_by_key(|estimate| estimate.cost);
        let mut best = best.unwrap_or(Estimate::HOPELESS);
        if matches!(goal.kind, Kind::Conjecture) && id != Graph::ROOT {
            // What has resisted much work is likely to resist more.
            best.cost = best.cost.saturating_add((goal.steps / 40_000).isqrt() as Cost);
        }
        *self.known[id.0].insert(best)
    }

    /// Subgoals often fall to the same lemma, so all but the dearest count for little.
    fn way(&mut self, owner: GoalId, position: usize, way: &Way) -> Estimate {
        if matches!(way.method, Method::Wish(Hope::Spent)) {
            return Estimate::HOPELESS;
        }
        let (mut dearest, mut total) = (Estimate::DONE, 0);
        for &(subgoal, _) in &way.subgoals {
            let estimate = self.goal(subgoal);
            if estimate.cost == HOPELESS {
                return Estimate::HOPELESS;
            }
            total += estimate.cost;
            if estimate.next.is_some() && (dearest.next.is_none() || estimate.cost > dearest.cost) {
                dearest = estimate;
            }
        }
        match dearest.next {
            None if matches!(way.method, Method::Wish(Hope::Progress)) => Estimate::HOPELESS,
            None => Estimate { cost: 0, next: Some((owner, Task::Grant(position))) },
            next => {
                Estimate { cost: way.cost + dearest.cost + (total - dearest.cost).isqrt(), next }
            }
        }
    }
}
