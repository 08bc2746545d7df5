//! Saturation of one case.
//!
//! It has two scopes. In the narrow one only directed steps are taken, on forms that none has
//! replaced, which is cheap and leaves a normal form. In the wide one all forms match, rules also
//! run backwards, and any call may unfold; each such guess costs a level.

use std::rc::Rc;

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::arithmetic::Solver;
use super::catalog::{Catalog, DEEPEST_PATTERN};
use super::graph::Graph;
use super::instances::{Equivalence, Instance};
use super::language::Op;
use super::law::Law;
use super::ledger::Ledger;
use super::limits::Limits;
use super::live::Assumption;
use super::marks::{BUILT_IN, UNREPLACED};
use super::matcher::Scope;
use super::problem::Problem;
use crate::logic::{Func, Name, Term};
use crate::prove::{Budget, Detail, Hints, Stop, Trace};
use crate::world::View;

/// Directed steps that are still going on after this many in a row are taken for a loop.
const LOOPING_AGE: u16 = 10_000;

/// What waits for a test to be decided.
#[derive(Clone)]
pub enum Waiter {
    /// An instance that needs the test to have this truth.
    Hypothesis(bool, Rc<Instance>),
    Call(Id),
}

/// All that belongs to one case besides its graph.
#[derive(Clone)]
pub struct Case {
    pub scope: Scope,
    /// The nodes whose truth is assumed, with the conclusion last.
    pub assumed: Vec<Assumption>,
    /// The tests that were split on, with their outcomes.
    pub splits: Vec<Assumption>,
    /// The nodes in the copies of the graph that those splits will come back to.
    pub held_nodes: usize,
    pub waiting: Vec<(Id, Waiter)>,
    /// Instances with free variables to bind.
    pub seeking: Vec<Rc<Instance>>,
    pub equivalences: Vec<Equivalence>,
    /// Hashes of the steps that were taken already.
    pub tried: FxHashSet<u64>,
    /// Nodes with changed children, whose ancestors have not heard of it.
    pub stirred: Vec<Id>,
    /// The state of the graph when free variables were last sought, and arithmetic last done.
    pub sought_at: Option<(u32, usize)>,
    pub computed_at: Option<(u32, usize)>,
    /// The directed steps did not come to an end.
    pub runaway: bool,
    /// The rules to blame, if those steps followed one from another.
    pub looping: Option<Stop>,
}

/// Terms that the engine writes its own formulas with.
pub struct Vocabulary {
    pub x: Term,
    pub one: Term,
}

pub struct Engine<'e, 'v> {
    pub view: &'v View,
    pub hints: &'e Hints,
    pub problem: &'e Problem<'e>,
    pub catalog: &'e mut Catalog<'v>,
    pub budget: &'e mut Budget,
    pub trace: &'e mut Trace,
    pub limits: Limits,
    pub vocabulary: Vocabulary,
    pub graph: Graph<'v>,
    pub case: Case,
    pub solver: Solver,
    /// The general hypotheses and the reversed rules, by the function that triggers them.
    pub local_laws: FxHashMap<Func, Rc<Vec<Rc<Law>>>>,
    reversed: FxHashSet<Func>,
    /// The nodes below this id are those of the clause's own terms.
    pub goal_size: usize,
    /// Steps that the budget has not been charged yet.
    pub steps: u64,
}

impl<'e, 'v> Engine<'e, 'v> {
    pub fn new(
        catalog: &'e mut Catalog<'v>,
        hints: &'e Hints,
        problem: &'e Problem<'e>,
        budget: &'e mut Budget,
        trace: &'e mut Trace,
    ) -> Self {
        let case = Case {
            scope: Scope::Narrow,
            assumed: Vec::new(),
            splits: Vec::new(),
            held_nodes: 0,
            waiting: Vec::new(),
            seeking: Vec::new(),
            equivalences: Vec::new(),
            tried: FxHashSet::default(),
            stirred: Vec::new(),
            sought_at: None,
            computed_at: None,
            runaway: false,
            looping: None,
        };
        let mut engine = Engine {
            view: catalog.view,
            graph: Graph::new(catalog.view, Ledger::new(trace.detail() >= Detail::Facts)),
            limits: Limits::of(problem.effort),
            vocabulary: Vocabulary { x: Term::var(Name::new("X")), one: Term::int(1) },
            solver: Solver::default(),
            local_laws: FxHashMap::default(),
            reversed: FxHashSet::default(),
            goal_size: 0,
            steps: 40,
            case,
            hints,
            problem,
            catalog,
            budget,
            trace,
        };
        engine.load();
        engine
    }

    pub fn adopt(&mut self, law: Rc<Law>) {
        if let Some(func) = law.trigger.func() {
            Rc::make_mut(self.local_laws.entry(func).or_default()).push(law);
        }
    }

    pub fn charge(&mut self) -> Result<(), Stop> {
        self.budget.spend(std::mem::take(&mut self.steps))
    }

    /// Whether the next charge will end the search, so that long work may be left undone.
    pub fn is_overdrawn(&self) -> bool {
        self.steps > self.budget.remaining()
    }

    /// Enters the wide scope, in which every node gets another visit.
    pub fn widen(&mut self) {
        self.case.scope = Scope::Wide;
        self.case.sought_at = None;
        for id in self.graph.ids() {
            let Op::Call(func) = self.graph.node(id).op else { continue };
            if self.graph.mark(id).generation.level < self.limits.guessed_level {
                self.graph.wake(id);
                if self.reversed.insert(func) {
                    self.catalog.laws(func).reversed.iter().for_each(|law| self.adopt(law.clone()));
                }
            }
        }
    }

    /// Draws consequences until there is a contradiction, or none is left, or about `allowance`
    /// nodes have been guessed at.
    pub fn saturate(&mut self, allowance: usize) -> Result<(), Stop> {
        let directed = if self.case.runaway { allowance } else { self.limits.directed_nodes };
        let mut room = [directed, allowance];
        let mut horizon = 0;
        loop {
            self.propagate()?;
            if self.graph.conflict().is_some() {
                return Ok(());
            }
            let is_guess = |level: u8| usize::from(level > 0);
            let next = self.graph.next_level().filter(|&level| level <= self.limits.level);
            let next = next.filter(|&level| level == 0 || room[is_guess(level)] > 0);
            if let Some(level) = next.filter(|&level| level <= horizon) {
                let (size, room) = (self.graph.size(), &mut room[is_guess(level)]);
                let Some(id) = self.graph.take_turn() else { continue };
                let age = self.graph.mark(id).generation.age;
                if *room == 0 || age > self.limits.age {
                    if level == 0 && age > LOOPING_AGE && self.case.looping.is_none() {
                        self.case.looping = Some(Stop::looping(self.graph.ledger().recent_names()));
                    }
                    self.case.runaway |= level == 0;
                    continue;
                }
                self.visit(id);
                *room = room.saturating_sub(self.graph.size() - size);
            } else if self.graph.rebuild() {
                self.steps += self.graph.size() as u64 / 3;
            } else if self.graph.stir_crowds() || self.pass_news_up() || self.serve_waiters() {
            } else if let Some(level) = next.filter(|&level| level <= 1 || self.is_computed()) {
                horizon = level;
            } else if self.compute()? {
                horizon = horizon.min(1);
            } else if next.is_none() && !(room[0] > 0 && self.seek_all(&mut room[1])) {
                return Ok(());
            }
        }
    }

    fn visit(&mut self, id: Id) {
        self.steps += 3;
        match self.graph.node(id).op {
            Op::If(conditional) => self.resolve(id, conditional),
            Op::Call(_) if self.graph.mark(id).rank == BUILT_IN => {}
            Op::Call(func) => {
                if func == Func::EQUAL {
                    self.simplify_equation(id);
                    self.expose_components(id);
                }
                self.interpret(id, func);
                self.apply_laws(id, func);
                self.unfold(id, func);
            }
            Op::Var(_) | Op::Const(_) => {}
        }
    }

    /// In the wide scope, asks for a component of whatever an equation compares with a shell
    /// object, so that the elimination rule takes it apart.
    fn expose_components(&mut self, id: Id) {
        let mark = *self.graph.mark(id);
        if self.case.scope == Scope::Narrow
            || mark.rank != UNREPLACED
            || self.graph.truth(id) == Some(true)
        {
            return;
        }
        let [a, b] = [0, 1].map(|i| self.graph.node(id).children[i]);
        for (side, other) in [(a, b), (b, a)] {
            let shell = self.graph.types(other).only().and_then(|shell| self.view.shell(shell));
            let is_bare =
                self.graph.class(side).constructor.is_none() && self.graph.constant(side).is_none();
            if let Some(&accessor) = shell.and_then(|shell| shell.accessors.first())
                && accessor != Func::SUB1
                && is_bare
                && self.graph.class(other).constructor.is_some()
            {
                let start = self.graph.start();
                self.call(accessor, &[side.into()], Some(mark.generation.next()));
                self.graph.ledger().abandon(start);
            }
        }
    }

    /// Wakes the calls whose patterns reach down to a change.
    fn pass_news_up(&mut self) -> bool {
        let mut frontier = std::mem::take(&mut self.case.stirred);
        let mut seen = FxHashSet::default();
        let had_news = !frontier.is_empty();
        for height in 2..=DEEPEST_PATTERN {
            let mut parents = Vec::new();
            for id in frontier {
                let class = &self.graph.egraph[id];
                let can_match =
                    self.case.scope == Scope::Wide || !self.graph.mark(id).is_replaced();
                if can_match && !class.data.is_truth_value() && seen.insert(class.id) {
                    parents.extend(
                        class.parents().filter(|&p| class.data.shows_forms_to(self.graph.node(p))),
                    );
                }
            }
            self.steps += parents.len() as u64 / 2;
            parents.retain(|&id| !self.graph.mark(id).is_twin());
            for &id in &parents {
                if let Op::Call(func) = self.graph.node(id).op
                    && (self.catalog.laws(func).reach >= height
                        || (self.case.scope == Scope::Wide && self.local_laws.contains_key(&func)))
                {
                    self.graph.wake(id);
                }
            }
            frontier = parents;
        }
        had_news
    }

    /// Goes on with whatever waited for a test that is now decided.
    fn serve_waiters(&mut self) -> bool {
        self.steps += (self.case.waiting.len() + self.case.equivalences.len()) as u64 / 8;
        let is_decided = |(test, _): &mut (Id, Waiter)| self.graph.truth(*test).is_some();
        let served: Vec<_> = self.case.waiting.extract_if(.., is_decided).collect();
        for (test, waiter) in &served {
            match waiter {
                Waiter::Call(id) => self.graph.wake(*id),
                Waiter::Hypothesis(wanted, instance)
                    if self.graph.truth(*test) == Some(*wanted) =>
                {
                    self.resume(instance, *test);
                }
                Waiter::Hypothesis(..) => {}
            }
        }
        let mut equivalences = std::mem::take(&mut self.case.equivalences);
        let open = equivalences.len();
        equivalences.retain(|&equivalence| !self.pass_truth(equivalence));
        self.case.equivalences = equivalences;
        !served.is_empty() || self.case.equivalences.len() < open
    }

    pub fn stamp(&self) -> Option<(u32, usize)> {
        Some((self.graph.changes, self.graph.size()))
    }

    fn is_computed(&self) -> bool {
        self.case.computed_at == self.stamp()
    }

    fn seek_all(&mut self, room: &mut usize) -> bool {
        if self.case.seeking.is_empty() || self.case.sought_at == self.stamp() {
            return false;
        }
        self.case.sought_at = self.stamp();
        for instance in self.case.seeking.clone() {
            let size = self.graph.size();
            if *room > 0 || instance.generation.level == 0 {
                self.seek(&instance);
            }
            *room = room.saturating_sub(self.graph.size() - size);
        }
        true
    }
}
