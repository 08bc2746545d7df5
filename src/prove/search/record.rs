//! Reading a proof, or the account of a failure, off the graph of goals.

use rustc_hash::FxHashSet;

use super::graph::{GoalId, Graph, Kind, Method, Status, Way};
use super::lemmas::Lemmas;
use super::plans::Plan;
use crate::logic::{Clause, Name, Subst, Term, deep};
use crate::prove::discover::node_count;
use crate::prove::{Detail, Failure, Inference, Lemma, Stop, Subgoal, Trace, Uses};

/// What a proof came upon, besides the facts in its trace.
#[derive(Default)]
pub struct Found {
    /// The calls whose recursion was followed, outermost first.
    pub inductions: Vec<Term>,
    /// In order of proof.
    pub discovered: Vec<Lemma>,
}

/// Writes the steps of the root's proof to the trace, after those of the lemmas that it cites.
pub(super) fn proof(graph: &Graph, lemmas: &Lemmas, trace: &mut Trace) -> Found {
    let mut cited = FxHashSet::default();
    find_citations(graph, lemmas, Graph::ROOT, &mut FxHashSet::default(), &mut cited);
    let mut writer = Writer { graph, trace, written: FxHashSet::default(), inductions: Vec::new() };
    let mut discovered = Vec::new();
    for (&goal, lemma) in lemmas.proved.iter().filter(|(goal, _)| cited.contains(*goal)) {
        writer.trace.step(writer.trace.mark(), || {
            let subgoals = vec![Subgoal::from(graph[goal].clause.clone())];
            (Inference::Discover(lemma.clone()), vec![lemma.formula], subgoals)
        });
        writer.write_proof(goal, graph[goal].clause.clone());
        discovered.push(lemma.clone());
    }
    let for_lemmas = std::mem::take(&mut writer.inductions);
    writer.write_proof(Graph::ROOT, graph[Graph::ROOT].clause.clone());
    Found { inductions: [writer.inductions, for_lemmas].concat(), discovered }
}

pub(super) fn names_in(uses: &Uses) -> Vec<Name> {
    let mut scratch = Trace::new(Detail::Names, false);
    scratch.attach(uses);
    scratch.names()
}

fn find_citations(
    graph: &Graph,
    lemmas: &Lemmas,
    goal: GoalId,
    seen: &mut FxHashSet<GoalId>,
    cited: &mut FxHashSet<GoalId>,
) {
    let Some(way) = graph[goal].proof().filter(|_| seen.insert(goal)) else { return };
    let names = names_in(&way.uses);
    let used = lemmas.proved.iter().filter(|(_, lemma)| names.contains(&lemma.name));
    let used: Vec<GoalId> = used.map(|(&lemma, _)| lemma).collect();
    cited.extend(&used);
    for next in used.into_iter().chain(way.subgoals.iter().map(|subgoal| subgoal.0)) {
        deep(|| find_citations(graph, lemmas, next, seen, cited));
    }
}

/// The goals at which the first serious attempt stopped. Its steps are left for readers to see.
pub(super) fn failure(graph: &Graph, reason: Stop, trace: &mut Trace) -> Failure {
    let mut writer = Writer { graph, trace, written: FxHashSet::default(), inductions: Vec::new() };
    let mut stuck = Vec::new();
    writer.write_attempt(Graph::ROOT, &mut stuck);
    stuck.sort_by_key(|&goal| {
        (graph[goal].status != Status::False, node_count(&graph[goal].clause))
    });
    let stuck: Vec<Clause> = stuck.into_iter().map(|goal| graph[goal].clause.clone()).collect();
    let reason = match reason {
        Stop::Stuck if stuck.iter().any(Vec::is_empty) => Stop::ReducedToFalse,
        Stop::Stuck | Stop::OutOfSteps => graph.looping.clone().unwrap_or(reason),
        _ => reason,
    };
    Failure { reason, stuck, inductions: writer.inductions }
}

struct Writer<'a> {
    graph: &'a Graph,
    trace: &'a mut Trace,
    written: FxHashSet<GoalId>,
    inductions: Vec<Term>,
}

impl Writer<'_> {
    /// `clause` is the goal's, with the instances of general hypotheses that its proof used.
    fn write_proof(&mut self, goal: GoalId, clause: Clause) {
        let Some(way) = self.graph[goal].proof().filter(|_| self.written.insert(goal)) else {
            return;
        };
        let clauses = self.write_step(way, clause);
        for (&(subgoal, _), clause) in way.subgoals.iter().zip(clauses) {
            deep(|| self.write_proof(subgoal, clause));
        }
    }

    /// Follows a goal through its first induction, and no further than the goals left by that.
    fn write_attempt(&mut self, id: GoalId, stuck: &mut Vec<GoalId>) {
        let goal = &self.graph[id];
        if goal.proof().is_some() || !self.written.insert(id) {
            return;
        }
        let find = |wanted: fn(&Method) -> bool| goal.ways.iter().find(|way| wanted(&way.method));
        let is_first_attempt = self.inductions.is_empty();
        let way = match goal.kind {
            Kind::Stuck(stage) if stage.inducted => find(|m| matches!(m, Method::Eliminate)),
            Kind::Stuck(_) => find(|m| matches!(m, Method::Restate)).filter(|way| {
                let restated = &self.graph[way.subgoals[0].0];
                is_first_attempt
                    && restated.ways.iter().any(|w| matches!(w.method, Method::Induct(_)))
            }),
            _ => find(|m| matches!(m, Method::Induct(_))).or(goal.ways.first()),
        };
        let Some(way) = way else { return stuck.push(id) };
        self.write_step(way, goal.clause.clone());
        for &(subgoal, _) in &way.subgoals {
            deep(|| self.write_attempt(subgoal, stuck));
        }
    }

    /// Returns the clauses of the subgoals.
    fn write_step(&mut self, way: &Way, goal: Clause) -> Vec<Clause> {
        let mut clauses: Vec<Clause> =
            way.subgoals.iter().map(|&(subgoal, _)| self.graph[subgoal].clause.clone()).collect();
        let inference = match &way.method {
            Method::Saturate(_) => Inference::Saturate,
            Method::Eliminate => Inference::EliminateDestructors,
            Method::Restate => Inference::Subsume,
            Method::Generalize | Method::Wish(_) => Inference::Generalize,
            Method::Induct(plan) => {
                self.inductions.push(plan.call);
                let cases = self.cases_as_used(plan, way, &goal);
                clauses =
                    cases.iter().map(|(tests, used)| Plan::clause(&goal, tests, used)).collect();
                plan.inference(&goal, cases)
            }
        };
        let start = self.trace.mark();
        self.trace.attach(&way.uses);
        self.trace.step(start, || {
            let subgoals = clauses.iter().zip(&way.subgoals).map(|(clause, (_, instance))| {
                Subgoal { clause: clause.clone(), instance: instance.clone() }
            });
            (inference, goal, subgoals.collect())
        });
        clauses
    }

    /// Each case's tests and substitutions, including those that general hypotheses stood for.
    fn cases_as_used(&self, plan: &Plan, way: &Way, goal: &[Term]) -> Vec<(Vec<Term>, Vec<Subst>)> {
        let cases = plan.cases.iter().zip(&way.subgoals).map(|(case, &(subgoal, _))| {
            let (general, stand_ins) = plan.general_substitutions(goal, case);
            let mut substitutions = case.substitutions.clone();
            let instances = match self.graph[subgoal].proof().map(|proof| &proof.method) {
                Some(Method::Saturate(instances)) => &instances[..],
                _ => &[],
            };
            for (position, instance) in instances {
                let Some(widened) = general.get(*position) else { continue };
                let chosen: Subst =
                    stand_ins.iter().map(|&v| (v, instance.get(v).unwrap_or(Term::ZERO))).collect();
                let used = widened.pairs().iter().map(|&(v, t)| (v, chosen.apply(t))).collect();
                if !substitutions.contains(&used) {
                    substitutions.push(used);
                }
            }
            (case.tests.clone(), substitutions)
        });
        cases.collect()
    }
}
