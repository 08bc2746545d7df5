//! The moves that call the simplifier, and when a goal is worth simplifying again.

use std::rc::Rc;

use super::graph::{
    Cost, GoalId, Graph, INDUCTION, Kind, Method, Move, SECOND_THOUGHT, Setting, Status, Way,
};
use super::lemmas::mentions;
use super::mover::Mover;
use crate::logic::{Clause, Name, Subst, Term};
use crate::prove::egraph::{Effort, General, Problem, Simplified};
use crate::prove::{Fact, Stop, Uses};

/// The most steps for a quick and for a normal simplification of a goal that is only a guess.
const QUICK_GUESS_STEPS: u64 = 400_000;
const GUESS_STEPS: u64 = 800_000;
/// A quick simplification that takes more steps than this has probably met one of its limits.
const LONG_PASS: u64 = 40_000;

/// Statements that one simplification may assume, besides the lemmas that all may.
#[derive(Default)]
pub(super) struct Aids {
    pub instances: Vec<(Name, Term)>,
    pub generals: Vec<General>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// The cases that stay open are wanted.
    Reduction,
    /// The first case that stays open ends the attempt.
    Proof,
}

/// What a simplification left, and what it used.
pub(super) struct Reduction {
    stuck: Vec<Clause>,
    instances: Vec<(usize, Subst)>,
    pub uses: Uses,
}

impl Mover<'_, '_, '_> {
    fn setting(&self, goal: GoalId) -> Rc<Setting> {
        match &self.graph[goal].kind {
            Kind::Case(setting) => setting.clone(),
            _ => Rc::new(Setting { cites: goal == Graph::ROOT, ..Setting::default() }),
        }
    }

    /// `None` if this attempt fails in a way that need not end the search.
    pub(super) fn saturate(
        &mut self,
        goal: GoalId,
        aids: &Aids,
        effort: Effort,
        aim: Aim,
    ) -> Result<Option<Reduction>, Stop> {
        let setting = self.setting(goal);
        let start = self.trace.mark();
        let mut clause = Clause::new();
        for &(name, instance) in
            self.hints.uses.iter().filter(|_| setting.cites).chain(&aids.instances)
        {
            self.trace.used(name, || Fact::Instance(name, instance));
            clause.push(Term::not_(instance));
        }
        clause.extend(&self.graph[goal].clause);
        let generals = &[&setting.hypotheses[..], &self.lemmas.generals, &aids.generals].concat();
        let all_or_nothing = aim == Aim::Proof;
        let problem =
            Problem { clause: &clause, generals, open: &setting.open, effort, all_or_nothing };
        let steps = match (self.graph.is_guess(goal), effort) {
            (true, Effort::Quick) => QUICK_GUESS_STEPS,
            (true, _) => GUESS_STEPS,
            (false, _) => self.budget.remaining() / 2,
        };
        let result = self
            .budget
            .limited(steps, |budget| self.simplifier.simplify(&problem, budget, self.trace));
        let uses = self.trace.detach(start);
        self.budget.spend(1)?;
        match result {
            Ok(Simplified { stuck, instances }) => Ok(Some(Reduction { stuck, instances, uses })),
            Err(looping @ Stop::Loop(_)) if !self.graph.is_guess(goal) => {
                self.graph.looping.get_or_insert(looping);
                Ok(None)
            }
            Err(
                Stop::Stuck
                | Stop::OutOfSteps
                | Stop::TooManyCases
                | Stop::TermTooLarge
                | Stop::Loop(_),
            ) => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    pub(super) fn simplify(&mut self, goal: GoalId, effort: Effort) -> Result<(), Stop> {
        let before = self.budget.spent();
        let reduction = self.saturate(goal, &Aids::default(), effort, Aim::Reduction)?;
        let steps = self.budget.spent() - before;
        if matches!(self.graph[goal].kind, Kind::Case(_)) {
            self.graph[goal].steps = steps;
        }
        self.plan_more_effort(goal, effort, steps);
        let Some(Reduction { stuck, instances, uses }) = reduction else { return Ok(()) };
        let stage = self.setting(goal).stage;
        let subgoals: Vec<(GoalId, Subst)> =
            stuck.into_iter().map(|c| (self.stuck_goal(c, stage, goal), Subst::new())).collect();
        let is_simplification = |way: &&mut Way| matches!(way.method, Method::Saturate(_));
        let node = &mut self.graph[goal];
        if node.ways.iter_mut().filter(is_simplification).any(|way| way.subgoals == subgoals) {
            return Ok(());
        }
        // The new lemmas or effort that changed the outcome have probably improved it.
        node.ways.iter_mut().filter(is_simplification).for_each(|way| way.cost += INDUCTION);
        self.graph
            .add_way(goal, Way { method: Method::Saturate(instances), subgoals, uses, cost: 0 });
        Ok(())
    }

    /// More effort is most likely to pay where a quick pass was long, and so perhaps cut short,
    /// and on the user's own goals.
    fn plan_more_effort(&mut self, goal: GoalId, effort: Effort, steps: u64) {
        let dear = (steps / 20_000).isqrt() as Cost;
        let (cost, next) = match (effort, self.graph.is_guess(goal)) {
            (Effort::Quick, true) => (2 * INDUCTION + 2 * dear, Move::Insist(Effort::Normal)),
            (Effort::Quick, false) if steps > LONG_PASS => {
                (INDUCTION, Move::Simplify(Effort::Normal))
            }
            (Effort::Quick, false) => (INDUCTION + SECOND_THOUGHT, Move::Simplify(Effort::Normal)),
            (Effort::Normal, false) => (3 * INDUCTION + dear, Move::Insist(Effort::Thorough)),
            _ => return,
        };
        let is_again = !self.graph[goal].ways.is_empty() && effort == Effort::Quick;
        let cost = cost + SECOND_THOUGHT * self.setting(goal).stage.eliminations;
        let moves = &mut self.graph[goal].moves;
        moves.retain(|(_, it)| !matches!(it, Move::Insist(_) | Move::Simplify(Effort::Normal)));
        moves.push((cost + if is_again { INDUCTION } else { 0 }, next));
    }

    /// Proves the goal by simplification with instances of theorems, or else changes nothing.
    pub(super) fn close(&mut self, goal: GoalId, aids: &Aids, effort: Effort) -> Result<(), Stop> {
        if let Some(Reduction { stuck, instances, uses }) =
            self.saturate(goal, aids, effort, Aim::Proof)?
            && stuck.is_empty()
        {
            let method = Method::Saturate(instances);
            self.graph.add_way(goal, Way { method, subgoals: Vec::new(), uses, cost: 0 });
        }
        Ok(())
    }

    /// Has the goals simplified again that got stuck on a call which a new lemma is about.
    pub(super) fn reopen(&mut self, subjects: &[Term]) {
        for id in self.graph.ids() {
            let goal = &self.graph[id];
            let is_stuck = goal.status == Status::Open && matches!(goal.kind, Kind::Stuck(_));
            if is_stuck && mentions(&goal.clause, subjects) {
                self.reopen_sources(id);
            }
        }
    }

    /// Cases further up have more to work with: the general induction hypotheses.
    fn reopen_sources(&mut self, id: GoalId) {
        for (user, position) in self.graph[id].users.clone() {
            let source = &mut self.graph[user];
            let is_planned =
                |(_, next): &(Cost, Move)| matches!(next, Move::Simplify(Effort::Quick));
            match source.ways[position].method {
                Method::Saturate(_) if !source.moves.iter().any(is_planned) => {
                    let cost = match source.kind {
                        Kind::Case(_) => (source.steps / 10_000).isqrt() as Cost,
                        _ => 2,
                    };
                    source.moves.push((cost, Move::Simplify(Effort::Quick)));
                    self.reopen_sources(user);
                }
                Method::Eliminate => self.reopen_sources(user),
                _ => {}
            }
        }
    }
}
