//! Making a move, and the moves that split a goal: induction and destructor elimination.

use std::rc::Rc;

use super::choice::Task;
use super::graph::{
    Cost, GoalId, Graph, INDUCTION, Kind, Method, Move, SECOND_THOUGHT, Setting, Stage, Status, Way,
};
use super::mover::Mover;
use super::plans::{Plan, plans};
use super::simplify::Aids;
use crate::logic::{Clause, Subst, Term};
use crate::prove::budget::is_too_deep;
use crate::prove::discover::{Conjecture, Reach, literals_of, weight};
use crate::prove::egraph::Effort;
use crate::prove::induction::Scheme;
use crate::prove::transform::{Supply, eliminate_destructors};
use crate::prove::{Stop, Uses};

/// The most rounds of destructor elimination between two inductions.
const ELIMINATION_LIMIT: u32 = 8;

impl Mover<'_, '_, '_> {
    pub fn perform(&mut self, goal: GoalId, task: Task) -> Result<(), Stop> {
        let before = self.budget.spent();
        match task {
            Task::Grant(wish) => self.grant(goal, wish)?,
            Task::Move(position) => match self.graph[goal].moves.remove(position).1 {
                Move::Examine => self.examine(goal)?,
                Move::Simplify(effort) => self.simplify(goal, effort)?,
                Move::Explore(reach) => self.explore(reach)?,
                Move::Insist(effort) => self.close(goal, &Aids::default(), effort)?,
                Move::Induct(plan) => self.induct(goal, &plan)?,
                Move::Eliminate => self.eliminate(goal)?,
                Move::Adopt => self.adopt(goal),
                Move::Generalize => self.generalize(goal)?,
                Move::Synthesize(reach) => self.synthesize(goal, reach)?,
            },
        }
        let own = matches!(self.graph[goal].kind, Kind::Conjecture).then_some(goal);
        for conjecture in own.into_iter().chain(self.graph.ancestors(goal)).collect::<Vec<_>>() {
            self.graph[conjecture].steps += self.budget.spent() - before;
        }
        for proved in std::mem::take(&mut self.graph.newly_proved) {
            if self.graph[Graph::ROOT].status == Status::Open {
                let subjects = self.lemmas.learn(self.view, self.graph, proved);
                self.reopen(&subjects);
            }
        }
        Ok(())
    }

    fn examine(&mut self, goal: GoalId) -> Result<(), Stop> {
        if goal == Graph::ROOT {
            let literals = literals_of(self.graph[goal].clause[0]);
            if !self.hints.do_not_induct && !self.hints.do_not_generalize {
                let explore = [(2 * INDUCTION, Reach::Near), (3 * INDUCTION + 2, Reach::Far)];
                self.graph[goal]
                    .moves
                    .extend(explore.map(|(cost, reach)| (cost, Move::Explore(reach))));
            }
            if let Some(plan) = self.hints.induct.and_then(|c| Scheme::from_hint(self.view, c)) {
                return self.induct(goal, &Rc::new(plan.into()));
            }
            self.graph.alias(Conjecture::new(&literals).clause, goal);
        } else if self.discovery.refutes(&self.graph[goal].clause, self.budget)? {
            self.graph.refute(goal);
            return Ok(());
        }
        self.simplify(goal, Effort::Quick)?;
        // A lone goal that simplification leaves is usually a better form of the same one.
        let reduced = self.graph[goal].ways.first().is_some_and(|way| match way.subgoals[..] {
            [(only, _)] => self.calls_other_functions(only, goal),
            _ => false,
        });
        self.plan_inductions(goal, if reduced { SECOND_THOUGHT } else { 0 });
        Ok(())
    }

    fn calls_other_functions(&self, first: GoalId, second: GoalId) -> bool {
        let recursive_calls = |goal: GoalId| {
            let funcs = self.graph[goal].clause.iter().flat_map(|literal| literal.funcs());
            let mut funcs: Vec<_> = funcs.filter(|&f| self.view.function(f).level() > 0).collect();
            funcs.sort();
            funcs.dedup();
            funcs
        };
        recursive_calls(first) != recursive_calls(second)
    }

    pub(super) fn plan_inductions(&mut self, goal: GoalId, surcharge: Cost) {
        let is_open = self.graph[goal].status == Status::Open;
        if self.hints.do_not_induct || !is_open || is_too_deep(&self.graph[goal].clause) {
            return;
        }
        let base = surcharge + self.difficulty(goal);
        let planned = plans(self.view, &self.graph[goal].clause).into_iter().zip(0..);
        let moves =
            planned.map(|(plan, rank)| (base + rank * SECOND_THOUGHT, Move::Induct(plan.into())));
        self.graph[goal].moves.extend(moves);
    }

    pub(super) fn stuck_goal(&mut self, clause: Clause, stage: Stage, source: GoalId) -> GoalId {
        if let Some(known) = self.graph.stuck(&clause, stage) {
            return known;
        }
        let moves = self.moves_when_stuck(&clause, stage);
        let is_false = clause.is_empty();
        let goal = self.graph.add(clause, Kind::Stuck(stage), source, moves);
        if is_false {
            self.graph.refute(goal);
        }
        goal
    }

    fn moves_when_stuck(&self, clause: &[Term], stage: Stage) -> Vec<(Cost, Move)> {
        if is_too_deep(clause) {
            return Vec::new();
        }
        let base = (weight(clause).min(240) / 12) as Cost;
        let is_destructor = |t: Term| t.func().is_some_and(|f| self.view.elimination(f).is_some());
        let takes_apart = stage.eliminations < ELIMINATION_LIMIT
            && clause.iter().any(|literal| literal.any_subterm(Term::is_call, is_destructor));
        let mut moves = Vec::new();
        if takes_apart {
            moves.push((
                3 * stage.eliminations + if stage.inducted { 0 } else { base + 4 },
                Move::Eliminate,
            ));
        }
        if !self.hints.do_not_induct {
            let is_ripe = stage.inducted || self.hints.induct.is_some();
            moves.push((base + if is_ripe { INDUCTION } else { 2 }, Move::Adopt));
            if !self.hints.do_not_generalize {
                let early = if is_ripe { 0 } else { INDUCTION + 2 };
                moves.push((base + early / 2 + 1, Move::Generalize));
                moves.push((base + early + INDUCTION, Move::Synthesize(Reach::Near)));
                moves.push((base + early + 2 * INDUCTION, Move::Synthesize(Reach::Far)));
            }
        }
        moves
    }

    fn induct(&mut self, goal: GoalId, plan: &Rc<Plan>) -> Result<(), Stop> {
        let clause = self.graph[goal].clause.clone();
        let cases = plan.cases.iter().map(|case| {
            let setting = Setting {
                hypotheses: plan.general_hypotheses(&clause, case),
                open: plan.open.clone(),
                stage: Stage { inducted: true, eliminations: 0 },
                cites: goal == Graph::ROOT,
            };
            (Plan::clause(&clause, &case.tests, &case.substitutions), Subst::new(), setting)
        });
        let earlier =
            self.graph[goal].ways.iter().filter(|w| matches!(w.method, Method::Induct(_)));
        let cost = 2 + self.difficulty(goal) * 2 / 3 + 2 * earlier.count() as Cost;
        self.split(goal, Method::Induct(plan.clone()), cases.collect(), Uses::default(), cost)
    }

    fn eliminate(&mut self, goal: GoalId) -> Result<(), Stop> {
        let Kind::Stuck(stage) = self.graph[goal].kind else { return Ok(()) };
        let clause = &self.graph[goal].clause;
        let start = self.trace.mark();
        let supply = Supply::for_elimination(std::slice::from_ref(clause));
        let subgoals = eliminate_destructors(self.view, clause, &supply, self.trace);
        let uses = self.trace.detach(start);
        let Some(subgoals) = subgoals else { return Ok(()) };
        // The goal's other moves work better on what elimination leaves.
        let delay = if stage.eliminations == 0 { 2 * INDUCTION } else { SECOND_THOUGHT };
        self.graph[goal].moves.iter_mut().filter(|_| stage.inducted).for_each(|m| m.0 += delay);
        let stage = Stage { eliminations: stage.eliminations + 1, ..stage };
        let setting = || Setting { stage, ..Setting::default() };
        let cases = subgoals.into_iter().map(|s| (s.clause, s.instance, setting())).collect();
        let cost = if stage.inducted { stage.eliminations / 2 } else { SECOND_THOUGHT };
        self.split(goal, Method::Eliminate, cases, uses, cost)
    }

    /// Reduces the goal to cases, and simplifies them at once so that the way can be judged.
    fn split(
        &mut self,
        goal: GoalId,
        method: Method,
        cases: Vec<(Clause, Subst, Setting)>,
        uses: Uses,
        cost: Cost,
    ) -> Result<(), Stop> {
        let subgoals: Vec<(GoalId, Subst)> = (cases.into_iter())
            .map(|(clause, instance, setting)| {
                (self.graph.add(clause, Kind::Case(setting.into()), goal, Vec::new()), instance)
            })
            .collect();
        self.graph.add_way(goal, Way { method, subgoals: subgoals.clone(), uses, cost });
        for (case, _) in subgoals {
            self.simplify(case, Effort::Quick)?;
            if self.graph[goal].status != Status::Open {
                break;
            }
        }
        Ok(())
    }
}
