//! Applying laws. A match builds its hypotheses one by one, waits while one is undecided, and
//! takes effect when all are known to hold.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use egg::Id;
use rustc_hash::FxHasher;

use super::engine::{Engine, Waiter};
use super::language::{Env, Op, Value};
use super::law::{Condition, Effect, Law, head_bit, signed};
use super::ledger::{Reason, Recipe, Source, Start};
use super::marks::{Generation, Rank, UNREPLACED};
use super::matcher::{Match, Matcher, Scope};
use crate::logic::{Func, Term, TypeSet};

/// An equation such as `x = (f (g x))` lets a terminating rule match for ever, so after this many
/// detours a step is no longer directed.
const MOST_DETOURS: u8 = 3;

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
    pub fn apply_laws(&mut self, id: Id, func: Func) {
        let laws = self.catalog.laws(func);
        let wide = self.case.scope == Scope::Wide;
        let heads = if laws.directed.is_empty() { 0 } else { self.argument_heads(id) };
        self.steps += laws.directed.len() as u64 / 16;
        for (law, rank) in laws.directed.iter().zip(1..UNREPLACED - 1) {
            if rank >= self.graph.mark(id).rank && !wide {
                break;
            }
            if let Effect::Meta(metafunction) = law.effect {
                self.apply_metafunction(id, law, metafunction, rank);
            } else if law.heads & !heads == 0 {
                self.try_law(id, law, rank);
            }
        }
        if self.graph.mark(id).measured && (wide || !self.graph.mark(id).is_replaced()) {
            laws.linear.iter().for_each(|law| self.try_law(id, law, UNREPLACED));
        }
        if wide {
            let local = self.local_laws.get(&func).cloned().unwrap_or_default();
            let elimination =
                laws.elimination.iter().filter(|_| !self.graph.mark(id).is_replaced());
            let undirected: Vec<_> = local.iter().chain(elimination).collect();
            undirected.into_iter().for_each(|law| self.try_law(id, law, UNREPLACED));
        }
    }

    /// A superset of the functions that head the forms of a node's arguments.
    fn argument_heads(&self, id: Id) -> u64 {
        let head = |op| match op {
            Op::Call(func) => head_bit(func),
            Op::Const(term) => Term::head(term).map_or(0, head_bit),
            Op::Var(_) | Op::If(_) => 0,
        };
        let of_child = |&child: &Id| {
            let class = &self.graph.egraph[child];
            if class.len() > 16 {
                u64::MAX
            } else {
                class.iter().fold(0, |bits, n| bits | head(n.op))
            }
        };
        self.graph.node(id).children.iter().map(of_child).fold(0, |all, bits| all | bits)
    }

    fn try_law(&mut self, id: Id, law: &Rc<Law>, rank: Rank) {
        if let Effect::Truth(truth) = law.effect
            && self.graph.truth(id) == Some(truth)
            && !law.conditions.is_empty()
        {
            return;
        }
        let fixed =
            |&var: &Term| (var, self.graph.add(Op::Var(var), &[], Generation::default()).into());
        let env: Env = law.fixed.iter().map(fixed).collect();
        let mut matcher = Matcher::new(&self.graph, self.case.scope, env);
        if law.trigger.is_call_of(Func::EQUAL) && self.graph.truth(id) == Some(true) {
            matcher.stated_equation(law.trigger, id);
        } else {
            matcher.node(law.trigger, id);
        }
        self.steps += 1 + matcher.steps / 3;
        let mut found = matcher.found;
        found.sort_by_key(|found| (found.loose, found.detour));
        for found in found {
            let directed = !found.loose
                && (!found.detour || self.graph.mark(id).generation.detours < MOST_DETOURS)
                && rank < self.graph.mark(id).rank
                && found.level <= self.graph.mark(id).generation.level
                && self.is_in_order(law, &found.env);
            let undirected_anyway = rank == UNREPLACED;
            if directed || undirected_anyway || self.case.scope == Scope::Wide {
                self.begin(id, law, if directed { rank } else { UNREPLACED }, found);
            }
        }
    }

    /// Whether a rule that permutes its variables would move the smaller terms to the front.
    fn is_in_order(&mut self, law: &Law, env: &Env) -> bool {
        let start = self.graph.start();
        let in_order = law.loop_stopper.iter().all(|&(first, second)| {
            let mut term = |var| Some(self.written(super::language::bound(env, var)?));
            term(first) > term(second)
        });
        self.graph.ledger().abandon(start);
        in_order
    }

    fn begin(&mut self, root: Id, law: &Rc<Law>, rank: Rank, found: Match) {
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
        let is_idle = law.rearranges && rank == UNREPLACED && generation.level > 1;
        if is_idle || generation.level > self.limits.level || !self.is_first_of_its_kind(&instance)
        {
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
