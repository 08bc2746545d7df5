//! What each move does to the graph of goals, and what the moves that follow from it cost.

use std::rc::Rc;

use super::cost::{Cost, Task};
use super::graph::{GoalId, Graph, Hope, Kind, Method, Move, Setting, Stage, Status, Way};
use super::lemmas::{Lemmas, as_general, mentions, named};
use super::plans::{Plan, plans};
use super::record::names_in;
use crate::logic::{Clause, Name, Subst, Term};
use crate::prove::discover::{
    Conjecture, Discovery, Proposal, embeds, literals_of, node_count, weight,
};
use crate::prove::egraph::{Effort, General, Problem, Simplifier};
use crate::prove::induction::Scheme;
use crate::prove::transform::{
    self, Supply, common_subterms, drop_irrelevant, eliminate_destructors, fertilize, subsumption,
};
use crate::prove::{Budget, Fact, Hints, Lemma, Stop, Trace, Uses};
use crate::world::View;

const INDUCTION: Cost = 8;
/// What each later induction on one goal costs more than the one before.
const SECOND_THOUGHT: Cost = 5;
/// For each earlier conjecture that a new one repeats with more round it: a sign of divergence.
const GROWTH: Cost = 6;
/// The most rounds of destructor elimination between two inductions.
const ELIMINATION_LIMIT: u32 = 8;
/// The most steps for a quick and for a normal simplification of a goal that is only a guess.
const GUESS_STEPS: [u64; 2] = [400_000, 800_000];

pub(super) struct Mover<'a, 'v, 's> {
    pub view: &'v View,
    pub hints: &'a Hints,
    pub graph: &'a mut Graph,
    pub lemmas: &'a mut Lemmas,
    pub simplifier: &'a mut Simplifier<'s>,
    pub discovery: &'a mut Discovery<'v>,
    pub budget: &'a mut Budget,
    pub trace: &'a mut Trace,
}

/// Statements that one simplification may assume, besides the lemmas that all may.
#[derive(Default)]
struct Aids {
    instances: Vec<(Name, Term)>,
    generals: Vec<General>,
}

/// What a simplification left, and what it used.
struct Reduction {
    stuck: Vec<Clause>,
    instances: Vec<(usize, Subst)>,
    uses: Uses,
}

impl Mover<'_, '_, '_> {
    pub fn perform(&mut self, goal: GoalId, task: Task) -> Result<(), Stop> {
        let before = self.budget.spent();
        match task {
            Task::Grant(wish) => self.grant(goal, wish)?,
            Task::Move(position) => match self.graph[goal].moves.remove(position).1 {
                Move::Examine => self.examine(goal)?,
                Move::Simplify(effort) => self.simplify(goal, effort)?,
                Move::Explore => self.explore()?,
                Move::Insist(effort) => self.close(goal, &Aids::default(), effort)?,
                Move::Induct(plan) => self.induct(goal, &plan)?,
                Move::Eliminate => self.eliminate(goal)?,
                Move::Adopt => self.adopt(goal),
                Move::Generalize => self.generalize(goal)?,
                Move::Synthesize => self.synthesize(goal)?,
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
                self.graph[goal].moves.push((2 * INDUCTION, Move::Explore));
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

    fn plan_inductions(&mut self, goal: GoalId, surcharge: Cost) {
        if self.hints.do_not_induct || self.graph[goal].status != Status::Open {
            return;
        }
        let base = surcharge + self.difficulty(goal);
        let planned = plans(self.view, &self.graph[goal].clause).into_iter().zip(0..);
        let moves =
            planned.map(|(plan, rank)| (base + rank * SECOND_THOUGHT, Move::Induct(plan.into())));
        self.graph[goal].moves.extend(moves);
    }

    /// The part of a conjecture's cost that is due to its size and to the functions in it.
    fn difficulty(&self, goal: GoalId) -> Cost {
        if !self.graph.is_guess(goal) {
            return 2;
        }
        let clause = &self.graph[goal].clause;
        let funcs = clause.iter().flat_map(|literal| literal.funcs());
        let own = funcs.filter(|func| func.builtin().is_none());
        let level = own.map(|func| self.view.function(func).level()).max().unwrap_or(0);
        (weight(clause).min(120) / 3) as Cost + level.min(4)
    }

    fn setting(&self, goal: GoalId) -> Rc<Setting> {
        match &self.graph[goal].kind {
            Kind::Case(setting) => setting.clone(),
            _ => Rc::new(Setting { cites: goal == Graph::ROOT, ..Setting::default() }),
        }
    }

    /// `None` if this attempt fails in a way that need not end the search.
    fn saturate(
        &mut self,
        goal: GoalId,
        aids: &Aids,
        effort: Effort,
        all_or_nothing: bool,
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
        let problem =
            Problem { clause: &clause, generals, open: &setting.open, effort, all_or_nothing };
        let steps = match effort {
            _ if self.graph.is_guess(goal) => GUESS_STEPS[usize::from(effort != Effort::Quick)],
            _ => self.budget.remaining() / 2,
        };
        let result = self
            .budget
            .limited(steps, |budget| self.simplifier.simplify(&problem, budget, self.trace));
        let uses = self.trace.detach(start);
        self.budget.spend(1)?;
        match result {
            Ok(simplified) => {
                let stuck = simplified.stuck.into_iter().map(|case| case.clause).collect();
                Ok(Some(Reduction { stuck, instances: simplified.instances, uses }))
            }
            Err(Stop::Stuck) => Ok(None),
            Err(Stop::OutOfSteps | Stop::TooManyCases | Stop::TermTooLarge | Stop::Loop(_)) => {
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    fn simplify(&mut self, goal: GoalId, effort: Effort) -> Result<(), Stop> {
        let before = self.budget.spent();
        let reduction = self.saturate(goal, &Aids::default(), effort, false)?;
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
        node.ways.iter_mut().filter(is_simplification).for_each(|way| way.cost += SECOND_THOUGHT);
        self.graph
            .add_way(goal, Way { method: Method::Saturate(instances), subgoals, uses, cost: 0 });
        Ok(())
    }

    /// The user's own goals may need a long computation, which a quick pass cuts short.
    fn plan_more_effort(&mut self, goal: GoalId, effort: Effort, steps: u64) {
        let dear = (steps / 20_000).isqrt() as Cost;
        let next = match (effort, self.graph.is_guess(goal)) {
            (Effort::Quick, true) => (2 * INDUCTION + 2 * dear, Move::Insist(Effort::Normal)),
            (Effort::Quick, false) => (INDUCTION - 2 + dear, Move::Simplify(Effort::Normal)),
            (Effort::Normal, false) => (3 * INDUCTION + dear, Move::Insist(Effort::Thorough)),
            _ => return,
        };
        let is_again = !self.graph[goal].ways.is_empty();
        let moves = &mut self.graph[goal].moves;
        moves.retain(|(_, planned)| {
            !matches!(planned, Move::Insist(_) | Move::Simplify(Effort::Normal))
        });
        moves.push((next.0 + if is_again { INDUCTION } else { 0 }, next.1));
    }

    /// Proves the goal by simplification with instances of theorems, or else changes nothing.
    fn close(&mut self, goal: GoalId, aids: &Aids, effort: Effort) -> Result<(), Stop> {
        if let Some(Reduction { stuck, instances, uses }) =
            self.saturate(goal, aids, effort, true)?
            && stuck.is_empty()
        {
            let method = Method::Saturate(instances);
            self.graph.add_way(goal, Way { method, subgoals: Vec::new(), uses, cost: 0 });
        }
        Ok(())
    }

    fn stuck_goal(&mut self, clause: Clause, stage: Stage, source: GoalId) -> GoalId {
        if let Some(known) = self.graph.stuck(&clause, stage) {
            return known;
        }
        let base = (weight(&clause).min(240) / 12) as Cost;
        let is_destructor = |t: Term| t.func().is_some_and(|f| self.view.elimination(f).is_some());
        let takes_apart = stage.eliminations < ELIMINATION_LIMIT
            && clause.iter().any(|literal| literal.any_subterm(Term::is_call, is_destructor));
        let mut moves = Vec::new();
        if takes_apart {
            moves.push((if stage.inducted { 0 } else { base + 4 }, Move::Eliminate));
        }
        if !self.hints.do_not_induct {
            let is_ripe = stage.inducted || self.hints.induct.is_some();
            moves.push((base + if is_ripe { INDUCTION } else { 2 }, Move::Adopt));
            if !self.hints.do_not_generalize {
                let early = if is_ripe { 0 } else { INDUCTION + 2 };
                moves.push((base + early + 1, Move::Generalize));
                moves.push((base + early + 6, Move::Synthesize));
            }
        }
        let is_false = clause.is_empty();
        let goal = self.graph.add(clause, Kind::Stuck(stage), source, moves);
        if is_false {
            self.graph.refute(goal);
        }
        goal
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
        self.graph[goal]
            .moves
            .iter_mut()
            .filter(|_| stage.inducted)
            .for_each(|m| m.0 += 2 * INDUCTION);
        let stage = Stage { eliminations: stage.eliminations + 1, ..stage };
        let setting = || Setting { stage, ..Setting::default() };
        let cases = subgoals.into_iter().map(|s| (s.clause, s.instance, setting())).collect();
        let cost = if stage.inducted { stage.eliminations / 3 } else { SECOND_THOUGHT };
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

    /// The goal of a conjecture, and what its variables stand for.
    fn conjecture_goal(&mut self, conjecture: Conjecture, source: GoalId) -> (GoalId, Subst) {
        let Conjecture { clause, instance } = conjecture;
        let goal = self.graph.conjecture(&clause).unwrap_or_else(|| {
            let goal = self.graph.add(clause, Kind::Conjecture, source, Vec::new());
            self.graph[goal].moves = vec![(self.difficulty(goal), Move::Examine)];
            goal
        });
        (goal, instance)
    }

    /// The surcharge on a conjecture that repeats one of those which led to `goal`.
    fn growth(&self, goal: GoalId, conjecture: &Conjecture) -> Cost {
        let Some(&new) = conjecture.clause.last() else { return 0 };
        let size = node_count(&[new]);
        let repeats = |earlier: GoalId| {
            let old = self.graph[earlier].clause.last().and_then(|&l| literals_of(l).pop());
            old.is_some_and(|old| node_count(&[old]) < size && embeds(new, old))
        };
        GROWTH * self.graph.ancestors(goal).filter(|&earlier| repeats(earlier)).count() as Cost
    }

    fn adopt(&mut self, goal: GoalId) {
        let Kind::Stuck(stage) = self.graph[goal].kind else { return };
        let clause = self.graph[goal].clause.clone();
        // The first induction is shown to the user, so its goal keeps the user's names.
        let is_first = !stage.inducted && self.graph[goal].origin == Graph::ROOT;
        let canonical = Conjecture::new(&clause);
        if self.graph.conjecture(&canonical.clause) == Some(Graph::ROOT) {
            return;
        }
        let cost = if stage.inducted { INDUCTION / 2 + self.growth(goal, &canonical) } else { 0 };
        let conjecture =
            if is_first { Conjecture { clause, instance: Subst::new() } } else { canonical };
        let is_new = self.graph.conjecture(&conjecture.clause).is_none();
        let (adopted, instance) = self.conjecture_goal(conjecture, goal);
        if is_new {
            // It is simplified already, and no less true than its source.
            self.graph[adopted].moves.clear();
            self.graph[adopted].is_guess = !is_first;
            self.plan_inductions(adopted, 0);
        }
        let (subgoals, uses) = (vec![(adopted, instance)], Uses::default());
        self.graph.add_way(goal, Way { method: Method::Restate, subgoals, uses, cost });
    }

    fn generalize(&mut self, goal: GoalId) -> Result<(), Stop> {
        let clause = self.graph[goal].clause.clone();
        if self.discovery.refutes(&clause, self.budget)? {
            self.graph.refute(goal);
            return Ok(());
        }
        let proposals = self.discovery.generalizations(&clause, self.budget)?;
        let surcharge = if proposals.is_empty() { 0 } else { SECOND_THOUGHT };
        self.wish_for(goal, proposals, Hope::Proof);
        self.generalize_blindly(goal, surcharge);
        Ok(())
    }

    /// Boyer and Moore's way, which needs no testing and knows the `generalize` lemmas.
    fn generalize_blindly(&mut self, goal: GoalId, surcharge: Cost) {
        let (mut clause, mut used) = (self.graph[goal].clause.clone(), Vec::new());
        while let Some(step) = fertilize(self.view, &clause, &used, transform::Setting::Induction) {
            used.push(step.equation);
            clause = step.clause;
        }
        let start = self.trace.mark();
        let supply = Supply::for_generalization(std::slice::from_ref(&self.graph[goal].clause));
        let terms = common_subterms(self.view, &clause);
        let general = transform::generalize(self.view, &clause, &terms, &supply, self.trace);
        let uses = self.trace.detach(start);
        let Some(general) = general else { return };
        let clause = drop_irrelevant(self.view, &general.clause).unwrap_or(general.clause);
        let conjecture = Conjecture::new(&clause).within(&general.instance);
        let is_root = self.graph.conjecture(&conjecture.clause) == Some(Graph::ROOT);
        if clause.is_empty() || clause == self.graph[goal].clause || is_root {
            return;
        }
        let cost = surcharge + self.growth(goal, &conjecture);
        let subgoals = vec![self.conjecture_goal(conjecture, goal)];
        self.graph.add_way(goal, Way { method: Method::Generalize, subgoals, uses, cost });
    }

    fn synthesize(&mut self, goal: GoalId) -> Result<(), Stop> {
        let mut proposals = self.discovery.laws(&self.graph[goal].clause, self.budget)?;
        proposals.retain(|proposal| {
            self.graph.conjecture(&proposal.lemmas[0].clause).is_none_or(|known| {
                self.graph[known].status != Status::False
                    && self.graph.ancestors(goal).all(|ancestor| ancestor != known)
            })
        });
        let laws: Vec<Conjecture> =
            proposals.iter().flat_map(|p| p.lemmas.iter().cloned()).collect();
        self.wish_for(goal, proposals, Hope::Progress);
        if !self.rehearse(goal, &laws)?
            && let Some(case) = self.graph.induction_case(goal)
        {
            self.rehearse(case, &laws)?;
        }
        Ok(())
    }

    /// Sees whether the goal would follow from the laws, and if so wishes for those it needs.
    /// They are not proved yet, so nothing else is kept of the attempt.
    fn rehearse(&mut self, goal: GoalId, laws: &[Conjecture]) -> Result<bool, Stop> {
        let is_open = |law: &&Conjecture| {
            self.graph
                .conjecture(&law.clause)
                .is_some_and(|it| self.graph[it].status == Status::Open)
        };
        let laws: Vec<(&Conjecture, Lemma)> =
            laws.iter().filter(is_open).map(|law| (law, named(&law.clause))).collect();
        if laws.is_empty() {
            return Ok(false);
        }
        let generals = laws.iter().map(|(_, lemma)| as_general(lemma)).collect();
        let aids = Aids { generals, ..Aids::default() };
        let Some(reduction) = self.saturate(goal, &aids, Effort::Quick, true)? else {
            return Ok(false);
        };
        let names = names_in(&reduction.uses);
        let needed = laws.iter().filter(|(_, lemma)| names.contains(&lemma.name));
        let lemmas = needed
            .map(|(law, _)| Conjecture { clause: law.clause.clone(), instance: Subst::new() });
        self.wish_for(goal, vec![Proposal { lemmas: lemmas.collect(), cost: 0 }], Hope::Proof);
        Ok(true)
    }

    fn explore(&mut self) -> Result<(), Stop> {
        let mut proposals = self.discovery.groundwork(self.budget)?;
        proposals.iter_mut().for_each(|proposal| proposal.cost += SECOND_THOUGHT);
        self.wish_for(Graph::ROOT, proposals, Hope::Progress);
        Ok(())
    }

    fn wish_for(&mut self, goal: GoalId, proposals: Vec<Proposal>, hope: Hope) {
        let surcharge = match self.graph[goal].kind {
            Kind::Stuck(Stage { inducted: false, .. }) => SECOND_THOUGHT,
            _ => 0,
        };
        for Proposal { lemmas, cost } in proposals {
            let growth = lemmas.iter().map(|lemma| self.growth(goal, lemma)).max().unwrap_or(0);
            let subgoals =
                lemmas.into_iter().map(|lemma| self.conjecture_goal(lemma, goal)).collect();
            let (method, uses) = (Method::Wish(hope), Uses::default());
            self.graph
                .add_way(goal, Way { method, subgoals, uses, cost: cost + growth + surcharge });
        }
    }

    fn grant(&mut self, goal: GoalId, wish: usize) -> Result<(), Stop> {
        self.graph[goal].ways[wish].method = Method::Wish(Hope::Spent);
        let wished = &self.graph[goal].ways[wish].subgoals;
        let instance_of = |(lemma, instance): &(GoalId, Subst)| {
            let lemma = self.lemmas.proved.get(lemma)?;
            Some((lemma.name, instance.apply(lemma.formula)))
        };
        if let [(lemma, _)] = wished[..]
            && let Some(instance) = subsumption(&self.graph[lemma].clause, &self.graph[goal].clause)
            && let Some((name, formula)) = instance_of(&(lemma, instance))
        {
            let start = self.trace.mark();
            self.trace.used(name, || Fact::Instance(name, formula));
            let (method, uses) = (Method::Saturate(Vec::new()), self.trace.detach(start));
            self.graph.add_way(goal, Way { method, subgoals: Vec::new(), uses, cost: 0 });
            return Ok(());
        }
        let instances = wished.iter().filter(|w| !w.1.is_empty()).filter_map(instance_of).collect();
        let proved = wished.iter().filter_map(|(lemma, _)| self.lemmas.proved.get(lemma));
        let is_general =
            |lemma: &&Lemma| self.lemmas.generals.iter().any(|g| g.name == Some(lemma.name));
        let generals = proved.filter(|lemma| !is_general(lemma)).map(as_general).collect();
        let aids = Aids { instances, generals };
        self.close(goal, &aids, Effort::Quick)?;
        if self.graph[goal].status == Status::Open {
            self.close(goal, &aids, Effort::Normal)
        } else {
            Ok(())
        }
    }

    /// Has the goals simplified again that got stuck on a call which a new lemma is about.
    fn reopen(&mut self, subjects: &[Term]) {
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
