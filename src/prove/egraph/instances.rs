//! Applying laws. A match builds its hypotheses one by one, waits while one is undecided, and
//! takes effect when all are known to hold.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use egg::Id;
use rustc_hash::FxHasher;

use super::engine::{Engine, Waiter};
use super::language::{Env, Op, Value};
use super::law::{Condition, Effect, Law, signed};
use super::ledger::{Origin, Reason, Recipe, Source, Start};
use super::marks::{Generation, Rank, UNREPLACED};
use super::matcher::{Match, Matcher};
use crate::logic::{Func, TypeSet};

/// A law that has matched, and has met its conditions up to `next`.
#[derive(Clone)]
pub struct Instance {
    pub law: Rc<Law>,
    pub root: Id,
    /// `UNREPLACED` if the result is not to be preferred to the root.
    rank: Rank,
    env: Env,
    next: usize,
    reason: Reason,
    pub generation: Generation,
}

/// Two nodes of the same truth.
#[derive(Clone, Copy)]
pub struct Equivalence(pub Id, pub Id, pub Reason);

impl Engine<'_, '_> {
    pub fn begin(&mut self, root: Id, law: &Rc<Law>, rank: Rank, found: Match) {
        let Generation { age, detours, .. } = self.graph.mark(root).generation;
        let detours = detours.saturating_add(found.detour.into());
        let generation = Generation { level: found.level, age, detours };
        let generation = if rank == UNREPLACED { generation.guess() } else { generation.next() };
        let mut instance = Instance {
            law: law.clone(),
            root,
            rank,
            env: found.env,
            next: 0,
            reason: Reason::EVIDENT,
            generation,
        };
        let highest = match law.origin {
            Origin::Rule(_) if rank == UNREPLACED && law.rearranges => 1,
            Origin::Rule(_) | Origin::Elimination(_) if rank == UNREPLACED => {
                self.limits.guessed_level
            }
            _ => self.limits.level,
        };
        if generation.level > highest || !self.is_first_of_its_kind(&instance) {
            return;
        }
        law.name.inspect(|&name| self.trace.tried(name));
        let start = self.graph.start();
        self.graph.ledger().cite_all(&found.premises);
        instance.reason = self.graph.ledger().conclude(start);
        self.advance(instance);
    }

    /// Remembers an instance by a hash. A collision can only lose the instance.
    fn is_first_of_its_kind(&mut self, instance: &Instance) -> bool {
        let mut hasher = FxHasher::default();
        (instance.law.key, instance.next, instance.generation.level).hash(&mut hasher);
        if !matches!(instance.law.effect, Effect::Assert(_)) {
            instance.root.hash(&mut hasher);
        }
        for &(_, value) in &instance.env {
            match (self.graph.constant(value), value) {
                (None, Value::Node(id)) => self.graph.class(id).oldest.hash(&mut hasher),
                (constant, _) => constant.hash(&mut hasher),
            }
        }
        self.case.tried.insert(hasher.finish())
    }

    fn is_superseded(&self, instance: &Instance) -> bool {
        let rank = self.graph.mark(self.graph.survivor(instance.root)).rank;
        instance.rank != UNREPLACED && instance.rank >= rank
    }

    pub fn advance(&mut self, mut instance: Instance) {
        if self.is_superseded(&instance) {
            return;
        }
        self.steps += 2;
        let (law, start) = (instance.law.clone(), self.graph.start());
        self.graph.ledger().cite(instance.reason);
        while let Some(&condition) = law.conditions.get(instance.next) {
            match condition {
                Condition::Holds(term, wanted) => {
                    let test = self.build(term, &instance.env, instance.generation.guess());
                    match (self.graph.truth(test), test) {
                        (Some(truth), _) if truth == wanted => self.graph.cite_types(test),
                        (None, Value::Node(test)) => {
                            instance.next += 1;
                            instance.reason = self.graph.ledger().conclude(start);
                            let waiter = Waiter::Hypothesis(wanted, Rc::new(instance));
                            return self.case.waiting.push((test, waiter));
                        }
                        _ => return self.graph.ledger().abandon(start),
                    }
                }
                Condition::Let(var, term) => {
                    let value = self.build(term, &instance.env, instance.generation);
                    instance.env.push((var, value));
                }
                Condition::Occurs(..) | Condition::Equals(..) => {
                    instance.reason = self.graph.ledger().conclude(start);
                    self.case.sought_at = None;
                    return self.case.seeking.push(Rc::new(instance));
                }
            }
            instance.next += 1;
        }
        self.take_effect(instance, start);
    }

    /// Goes on with an instance now that the hypothesis for which it waited holds.
    pub fn resume(&mut self, instance: &Instance, test: Id) {
        let start = self.graph.start();
        self.graph.ledger().cite(instance.reason);
        self.graph.cite_types(test);
        let reason = self.graph.ledger().conclude(start);
        self.advance(Instance { reason, ..instance.clone() });
    }

    /// Looks for values for the free variables of an instance's next condition.
    pub fn seek(&mut self, instance: &Instance) {
        if self.is_superseded(instance) {
            return;
        }
        let (scope, env) = (self.case.scope, &instance.env);
        match instance.law.conditions[instance.next] {
            Condition::Equals(pattern, term) => {
                let start = self.graph.start();
                let value = self.build(term, env, instance.generation.guess());
                let value = self.graph.materialize(value);
                let reason = self.graph.ledger().conclude(start);
                let mut matcher = Matcher::new(&self.graph, scope, env.clone());
                matcher.value(pattern, value.into());
                self.steps += 1 + matcher.steps / 3;
                for found in matcher.found {
                    self.extend(instance, found, |engine| engine.graph.ledger().cite(reason));
                }
            }
            Condition::Occurs(pattern, truth) => {
                let Some(func) = pattern.func() else { return };
                self.steps += self.graph.size() as u64 / 64;
                for id in self.graph.ids() {
                    let mark = self.graph.mark(id);
                    if self.graph.node(id).op != Op::Call(func)
                        || mark.is_twin()
                        || mark.generation.level > 1
                        || (truth.is_some() && self.graph.truth(id) != truth)
                    {
                        continue;
                    }
                    let mut matcher = Matcher::new(&self.graph, scope, env.clone());
                    matcher.node(pattern, id);
                    self.steps += 1 + matcher.steps / 3;
                    for found in matcher.found {
                        self.extend(instance, found, |engine| engine.graph.cite_types(id));
                    }
                }
            }
            Condition::Holds(..) | Condition::Let(..) => {}
        }
    }

    fn extend(&mut self, instance: &Instance, found: Match, cite: impl FnOnce(&mut Self)) {
        let mut extended = Instance { env: found.env, next: instance.next + 1, ..instance.clone() };
        if extended.rank == UNREPLACED && found.level > 0 {
            extended.generation = extended.generation.guess();
        }
        if self.is_first_of_its_kind(&extended) {
            let start = self.graph.start();
            self.graph.ledger().cite(instance.reason);
            self.graph.ledger().cite_all(&found.premises);
            cite(self);
            extended.reason = self.graph.ledger().conclude(start);
            self.advance(extended);
        }
    }

    fn take_effect(&mut self, instance: Instance, start: Start) {
        let Instance { law, root, rank, env, generation, .. } = instance;
        let (result, truth) = match law.effect {
            Effect::Equal(term) | Effect::Iff(term) => (self.build(term, &env, generation), true),
            Effect::Truth(truth) => (truth.into(), truth),
            Effect::Assert(formula) => {
                let (atom, truth) = signed(formula);
                (self.build(atom, &env, generation), truth)
            }
            Effect::Meta(_) => return self.graph.ledger().abandon(start),
        };
        let source = law.name.map_or(Source::Logic, Source::Named);
        let recipe = || Recipe::Instance(law.origin.clone(), env);
        let reason = self.graph.ledger().conclude_with(start, source, recipe);
        match law.effect {
            Effect::Assert(_) => self.graph.assume(result, truth, reason),
            Effect::Equal(_) => self.rewrite(root, result, rank, reason),
            _ => self.rewrite_truth(root, result, rank, reason),
        }
    }

    pub fn rewrite(&mut self, root: Id, result: Value, rank: Rank, reason: Reason) {
        // What an assumed equation has said of its sides may well decide it again.
        let is_stated = self.graph.node(root).op == Op::Call(Func::EQUAL)
            && self.graph.truth(root).is_some()
            && self.graph.constant(result).is_some();
        self.graph.replace(root, result, if is_stated { UNREPLACED } else { rank }, reason);
    }

    pub fn rewrite_truth(&mut self, root: Id, result: Value, rank: Rank, reason: Reason) {
        let is_boolean = |value: Value| self.graph.types(value).within(TypeSet::BOOLEAN);
        if is_boolean(root.into()) && is_boolean(result) {
            let start = self.graph.start();
            self.graph.ledger().cite(reason);
            self.graph.cite_types(root);
            self.graph.cite_types(result);
            let reason = self.graph.ledger().conclude(start);
            return self.rewrite(root, result, rank, reason);
        }
        let result = self.graph.materialize(result);
        if rank != UNREPLACED {
            self.graph
                .mark_mut(self.graph.survivor(root))
                .equivalent
                .get_or_insert((result, reason));
        }
        self.case.equivalences.push(Equivalence(root, result, reason));
    }

    /// Passes truth across an equivalence, and says whether there was any to pass.
    pub fn pass_truth(&mut self, Equivalence(a, b, reason): Equivalence) -> bool {
        let known = |(from, to)| Some((from, to, self.graph.truth(from)?));
        let Some((from, to, truth)) = [(a, b), (b, a)].into_iter().find_map(known) else {
            return false;
        };
        let start = self.graph.start();
        self.graph.ledger().cite(reason);
        self.graph.cite_types(from);
        let reason = self.graph.ledger().conclude(start);
        self.graph.assume(to, truth, reason);
        true
    }
}
