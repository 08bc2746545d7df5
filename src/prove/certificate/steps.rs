//! From the steps that an engine recorded to theorems, one for each goal that the proof needs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::{Hole, Item, Line, Literal, Statement, instantiate, of_clause, of_formula};
use super::knowledge::{Knowledge, Termination, distinct_calls, rule_statement};
use super::premises;
use super::solver::{self, Premise, Role};
use crate::logic::{Clause, Func, Name, Subst, Term, deep};
use crate::prove::{Fact, Inference, Lemma, Step};

/// Collects the theorems of one event, each after those that it cites.
pub struct Derivations<'w> {
    pub knowledge: Knowledge<'w>,
    pub items: Vec<Item>,
    stated: FxHashSet<Statement>,
}

/// An induction along the recursion of `call`.
pub struct Induction<'a> {
    pub call: Term,
    pub relation: Func,
    pub measure: Term,
    pub substitutions: Vec<&'a Subst>,
}

impl<'w> Derivations<'w> {
    pub fn new(knowledge: Knowledge<'w>) -> Self {
        Derivations { knowledge, items: Vec::new(), stated: FxHashSet::default() }
    }

    fn state(
        &mut self,
        statement: &Statement,
        proof: impl FnOnce(&Knowledge) -> Result<Vec<Line>, Hole>,
    ) {
        if self.stated.insert(statement.clone()) {
            self.items.push(Item::Theorem(statement.clone(), proof(&self.knowledge)));
        }
    }

    pub fn derive(&mut self, statement: &Statement, premises: Vec<Premise>) {
        self.state(statement, |knowledge| solver::prove(knowledge, statement, premises));
    }

    pub fn derive_by_induction(
        &mut self,
        statement: &Statement,
        induction: &Induction,
        mut premises: Vec<Premise>,
    ) {
        self.state(statement, |knowledge| {
            premises.extend(induction.premises(knowledge, statement));
            let lines = solver::prove(knowledge, statement, premises)?;
            Ok([Line::Induct(induction.relation, induction.measure)]
                .into_iter()
                .chain(lines)
                .collect())
        });
    }

    /// Derives the goals, which the steps prove.
    pub fn follow(&mut self, steps: &[Step], goals: &[Clause]) {
        let discovered = steps.iter().filter_map(|step| match &step.inference {
            Inference::Discover(lemma) => Some(lemma),
            _ => None,
        });
        let (proofs, discovered) = (well_founded(steps), discovered.collect());
        let mut follower =
            Follower { derivations: self, proofs, discovered, started: FxHashSet::default() };
        goals.iter().for_each(|goal| follower.goal(goal));
    }
}

impl Induction<'_> {
    /// The hypotheses, and the theorems that show the measure to fall.
    fn premises(&self, knowledge: &Knowledge, statement: &[Literal]) -> Vec<Premise> {
        let mut premises = Vec::new();
        for &subst in &self.substitutions {
            let smaller = subst.apply(self.measure);
            let is_ordinal =
                (self.relation == Func::ORD_LESSP).then(|| Term::call(Func::ORDINALP, &[smaller]));
            let conditions =
                is_ordinal.into_iter().chain([Term::call(self.relation, &[smaller, self.measure])]);
            let instance = instantiate(statement, subst);
            let literals = conditions
                .map(|condition| Literal::exactly(condition, false))
                .chain(instance)
                .collect();
            premises.push(Premise::Clause {
                line: Line::Hypothesis(subst.clone().into()),
                literals,
                role: Role::Subgoal,
            });
        }
        let Some((func, definition)) =
            self.call.func().and_then(|func| Some((func, knowledge.definition(func)?)))
        else {
            return premises;
        };
        let arguments = Subst::zip(&definition.formals, self.call.args());
        let mut justifications =
            definition.recursion.iter().flat_map(|recursion| &recursion.justifications);
        let used = justifications.find(|each| {
            each.relation == self.relation && arguments.apply(each.measure) == self.measure
        });
        if let Some(Termination { is_ordinal, decreases }) =
            used.map(|used| Termination::of(func, definition, used))
        {
            for (formula, subst) in is_ordinal
                .iter()
                .flat_map(|formula| self.substitutions.iter().map(move |s| (formula, s)))
            {
                let smaller =
                    arguments.pairs().iter().map(|&(formal, arg)| (formal, subst.apply(arg)));
                premises.push(Premise::instance(
                    &of_formula(*formula),
                    smaller.collect(),
                    Role::Subgoal,
                ));
            }
            premises.insert(0, Premise::instance(&of_formula(decreases), arguments, Role::Always));
        }
        premises
    }
}

/// For each goal, a step whose subgoals have such steps before it. A goal can have several
/// steps, and some may lead back to it.
fn well_founded(steps: &[Step]) -> FxHashMap<&[Term], &Step> {
    let mut waiting = FxHashMap::<&[Term], Vec<usize>>::default();
    for (position, step) in steps.iter().enumerate() {
        step.subgoals
            .iter()
            .for_each(|subgoal| waiting.entry(&subgoal.clause).or_default().push(position));
    }
    let mut missing: Vec<usize> = steps.iter().map(|step| step.subgoals.len()).collect();
    let mut ready: std::collections::VecDeque<usize> =
        (0..steps.len()).filter(|&i| missing[i] == 0).collect();
    // A goal that no step proves is left to the solver, or else reported.
    let goals: FxHashSet<&[Term]> = steps.iter().map(|step| &step.goal[..]).collect();
    let subgoals = steps.iter().flat_map(|step| &step.subgoals).map(|subgoal| &subgoal.clause[..]);
    let mut proved: Vec<&[Term]> = subgoals.filter(|clause| !goals.contains(clause)).collect();
    let mut proofs = FxHashMap::default();
    loop {
        for position in proved.drain(..).flat_map(|goal| waiting.remove(goal)).flatten() {
            missing[position] -= 1;
            ready.extend((missing[position] == 0).then_some(position));
        }
        let Some(step) = ready.pop_front().map(|position| &steps[position]) else { return proofs };
        proofs.entry(&step.goal[..]).or_insert(step);
        proved.push(&step.goal);
    }
}

struct Follower<'a, 'w> {
    derivations: &'a mut Derivations<'w>,
    proofs: FxHashMap<&'a [Term], &'a Step>,
    discovered: Vec<&'a Lemma>,
    started: FxHashSet<Clause>,
}

impl Follower<'_, '_> {
    fn goal(&mut self, goal: &[Term]) {
        if !self.started.insert(goal.to_vec()) {
            return;
        }
        let statement = of_clause(goal);
        let Some(&step) = self.proofs.get(goal) else {
            let proof = |knowledge: &Knowledge| {
                solver::prove(knowledge, &statement, Vec::new()).or(Err(Hole::MissingStep))
            };
            return self.derivations.state(&statement, proof);
        };
        deep(|| {
            step.facts.iter().for_each(|fact| self.cited_lemma(fact));
            step.subgoals.iter().for_each(|subgoal| self.goal(&subgoal.clause));
        });
        let facts =
            premises::of_facts(&self.derivations.knowledge, &self.discovered, goal, &step.facts);
        let mut premises = match facts {
            Ok(premises) => premises,
            Err(hole) => return self.derivations.state(&statement, |_| Err(hole)),
        };
        let subgoals = step.subgoals.iter();
        premises.extend(subgoals.map(|sub| {
            Premise::instance(&of_clause(&sub.clause), sub.instance.clone(), Role::Subgoal)
        }));
        let Inference::Induct { call, goals, relation, measure, cases } = &step.inference else {
            return self.derivations.derive(&statement, premises);
        };
        let substitutions = cases.iter().flat_map(|(_, substitutions)| substitutions).collect();
        let induction =
            Induction { call: *call, relation: *relation, measure: *measure, substitutions };
        if goals.len() == 1 {
            return self.derivations.derive_by_induction(&statement, &induction, premises);
        }
        let disjunction = |goal: &Clause| {
            goal.iter().rfold(Term::F, |rest, &literal| Term::if_(literal, Term::T, rest))
        };
        let all = of_formula(
            goals.iter().rfold(Term::T, |rest, goal| Term::if_(disjunction(goal), rest, Term::F)),
        );
        self.derivations.derive_by_induction(&all, &induction, premises);
        self.derivations.derive(&statement, vec![Premise::theorem(&all)]);
    }

    /// Derives the discovered lemma that a fact cites, and the form in which it does.
    fn cited_lemma(&mut self, fact: &Fact) {
        let (name, rule): (Name, _) = match fact {
            _ if self.discovered.is_empty() => return,
            Fact::Rule(rule, _) => (rule.name, Some((&rule.hypotheses, rule.conclusion))),
            Fact::Linear(rule, _) => (rule.name, Some((&rule.hypotheses, rule.conclusion))),
            Fact::Instance(name, _) => (*name, None),
            _ => return,
        };
        let Some(formula) =
            self.discovered.iter().find(|lemma| lemma.name == name).map(|lemma| lemma.formula)
        else {
            return;
        };
        self.goal(&[formula]);
        self.derivations
            .derive(&of_formula(formula), vec![Premise::theorem(&of_clause(&[formula]))]);
        if let Some((hypotheses, conclusion)) = rule {
            let premises = vec![Premise::theorem(&of_formula(formula))];
            self.derivations.derive(&rule_statement(hypotheses, conclusion), premises);
        }
    }
}

/// The substitution that each recursive call in a body makes for the formals.
pub fn recursive_calls(func: Func, formals: &[Term], body: Term) -> Vec<Subst> {
    let calls = distinct_calls(body).filter(|call| call.is_call_of(func));
    calls.map(|call| Subst::zip(formals, call.args())).collect()
}
