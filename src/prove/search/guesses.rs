//! The moves that bring in new conjectures, and what each conjecture is thought to cost.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::graph::{
    Cost, GoalId, Graph, Hope, INDUCTION, Kind, Method, Move, SECOND_THOUGHT, Stage, Status, Way,
};
use super::lemmas::{as_general, named};
use super::mover::Mover;
use super::record::names_in;
use super::simplify::{Aids, Aim};
use crate::logic::{Clause, Subst, Term};
use crate::prove::discover::{
    Conjecture, Proposal, Reach, embeds, literals_of, node_count, weight,
};
use crate::prove::egraph::Effort;
use crate::prove::transform::{
    self, Supply, common_subterms, drop_irrelevant, fertilize, subsumption,
};
use crate::prove::{Fact, Lemma, Stop, Uses};

/// For each earlier conjecture that a new one repeats with more round it: a sign of divergence.
const GROWTH: Cost = 6;
/// The nodes in a statement of ordinary size.
const PLAIN_SIZE: usize = 20;

impl Mover<'_, '_, '_> {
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

    pub(super) fn adopt(&mut self, goal: GoalId) {
        let Kind::Stuck(stage) = self.graph[goal].kind else { return };
        let clause = self.graph[goal].clause.clone();
        let connected = Conjecture::new(&connected_to_conclusion(&clause));
        let is_split = weight(&connected.clause) < weight(&clause) && !self.hints.do_not_generalize;
        if is_split
            && !stage.inducted
            && self.graph.conjecture(&connected.clause) != Some(Graph::ROOT)
        {
            let (subgoals, uses) = (vec![self.conjecture_goal(connected, goal)], Uses::default());
            self.graph.add_way(goal, Way { method: Method::Generalize, subgoals, uses, cost: 0 });
        }
        // The first induction is shown to the user, so its goal keeps the user's names.
        let is_first = !stage.inducted && self.graph[goal].origin == Graph::ROOT;
        let canonical = Conjecture::new(&clause);
        if self.graph.conjecture(&canonical.clause) == Some(Graph::ROOT) {
            return;
        }
        let cost = if stage.inducted {
            INDUCTION / 2 + self.growth(goal, &canonical)
        } else if is_split {
            INDUCTION
        } else {
            0
        };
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

    pub(super) fn generalize(&mut self, goal: GoalId) -> Result<(), Stop> {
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

    pub(super) fn synthesize(&mut self, goal: GoalId, reach: Reach) -> Result<(), Stop> {
        let mut proposals = self.discovery.laws(&self.graph[goal].clause, reach, self.budget)?;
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
            laws.iter().filter(is_open).map(|law| (law, named(self.view, &law.clause))).collect();
        if laws.is_empty() {
            return Ok(false);
        }
        let generals = laws.iter().map(|(_, lemma)| as_general(lemma)).collect();
        let aids = Aids { generals, ..Aids::default() };
        let Some(reduction) = self.saturate(goal, &aids, Effort::Quick, Aim::Proof)? else {
            return Ok(false);
        };
        let names = names_in(&reduction.uses);
        let needed = laws.iter().filter(|(_, lemma)| names.contains(&lemma.name));
        let lemmas = needed
            .map(|(law, _)| Conjecture { clause: law.clause.clone(), instance: Subst::new() });
        self.wish_for(goal, vec![Proposal { lemmas: lemmas.collect(), cost: 0 }], Hope::Proof);
        Ok(true)
    }

    pub(super) fn explore(&mut self, reach: Reach) -> Result<(), Stop> {
        let mut proposals = self.discovery.groundwork(reach, self.budget)?;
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

    pub(super) fn grant(&mut self, goal: GoalId, wish: usize) -> Result<(), Stop> {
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

    /// The part of a conjecture's cost that is due to its size and to the functions in it.
    pub(super) fn difficulty(&self, goal: GoalId) -> Cost {
        if !self.graph.is_guess(goal) {
            return 2;
        }
        let clause = &self.graph[goal].clause;
        let funcs = clause.iter().flat_map(|literal| literal.funcs());
        let own = funcs.filter(|func| func.builtin().is_none());
        let level = own.map(|func| self.view.function(func).level()).max().unwrap_or(0);
        // The lemmas of a large statement are large too.
        let scale = weight(&self.graph[Graph::ROOT].clause).clamp(PLAIN_SIZE, 4 * PLAIN_SIZE);
        ((weight(clause) * PLAIN_SIZE / scale).min(120) / 3) as Cost + level.min(4)
    }
}

/// The conclusion, and the hypotheses that shared variables link to it.
fn connected_to_conclusion(clause: &[Term]) -> Clause {
    let mut classes = UnionFind::new(clause.len());
    let mut first_with = FxHashMap::default();
    for (position, literal) in clause.iter().enumerate() {
        for var in literal.vars() {
            classes.union(position, *first_with.entry(var).or_insert(position));
        }
    }
    let is_linked = |position: &usize| classes.equiv(*position, clause.len() - 1);
    (0..clause.len()).filter(is_linked).map(|position| clause[position]).collect()
}
