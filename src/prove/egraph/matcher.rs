//! Matching patterns against classes. It sees through constants, and tries equations crossed.

use egg::Id;
use smallvec::SmallVec;

use super::analysis::CROWD;
use super::graph::Graph;
use super::language::{Env, Op, Value, bound};
use super::ledger::Premise;
use crate::logic::{Func, Kind, Term, deep};

/// The most matches of one pattern that are reported, and the most steps to find them.
const MOST_MATCHES: usize = 24;
const MOST_STEPS: u64 = 2000;

#[derive(Clone, Default)]
pub struct Match {
    pub env: Env,
    pub premises: SmallVec<[Premise; 6]>,
    /// The highest level among the nodes matched.
    pub level: u8,
    /// It uses a form that has been replaced, or takes a sum or a product backwards.
    pub loose: bool,
    /// It uses a form of a class other than the one written.
    pub detour: bool,
}

/// Which forms of a class may match.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Scope {
    /// Those that no directed step has replaced.
    Narrow,
    Wide,
}

pub struct Matcher<'g, 'v> {
    graph: &'g Graph<'v>,
    scope: Scope,
    partial: Match,
    goals: SmallVec<[(Term, Value); 8]>,
    pub found: Vec<Match>,
    pub steps: u64,
}

impl<'g, 'v> Matcher<'g, 'v> {
    pub fn new(graph: &'g Graph<'v>, scope: Scope, env: Env) -> Self {
        let partial = Match { env, ..Match::default() };
        Matcher { graph, scope, partial, goals: SmallVec::new(), found: Vec::new(), steps: 0 }
    }

    /// Matches a pattern against any form of a value.
    pub fn value(&mut self, pattern: Term, value: Value) {
        self.goals.push((pattern, value));
        self.solve();
        self.goals.pop();
    }

    /// Matches a call against a node of the same function.
    pub fn node(&mut self, pattern: Term, id: Id) {
        let (graph, level) = (self.graph, self.partial.level);
        self.partial.level = level.max(graph.mark(id).generation.level);
        let children = &graph.node(id).children;
        self.arguments(pattern, children.iter().map(|&child| child.into()));
        let is_equation = pattern.is_call_of(Func::EQUAL);
        let commutes = pattern.is_call_of(Func::PLUS) || pattern.is_call_of(Func::TIMES);
        if is_equation || (commutes && self.scope == Scope::Wide) {
            let loose = self.partial.loose;
            self.partial.loose |= commutes;
            self.arguments(pattern, [children[1].into(), children[0].into()].into_iter());
            self.partial.loose = loose;
        }
        self.partial.level = level;
    }

    /// Matches a true equation by the two sides that it states, though they are now one class.
    pub fn stated_equation(&mut self, pattern: Term, id: Id) {
        let [a, b] = [0, 1].map(|i| self.graph.node(id).children[i]);
        self.partial.level = self.graph.mark(id).generation.level;
        for sides in [[a, b], [b, a]] {
            self.stated_sides(pattern.args(), &sides);
        }
    }

    fn stated_sides(&mut self, patterns: &[Term], sides: &[Id]) {
        let Some((&pattern, patterns)) = patterns.split_first() else { return self.solve() };
        let (side, goals) = (sides[0], self.goals.len());
        let latest = self.graph.latest(side);
        let node = self.graph.node(latest);
        self.partial.premises.push(Premise::Same(side, latest));
        match (pattern.kind(), node.op) {
            (Kind::Call(func, args), Op::Call(head)) if func == head => {
                self.goals
                    .extend(args.iter().copied().zip(node.children.iter().map(|&c| c.into())));
                self.stated_sides(patterns, &sides[1..]);
            }
            (Kind::Var(_), _) | (_, Op::Const(_)) => {
                self.goals.push((pattern, latest.into()));
                self.stated_sides(patterns, &sides[1..]);
            }
            _ => {}
        }
        self.goals.truncate(goals);
        self.partial.premises.pop();
    }

    fn arguments(&mut self, pattern: Term, values: impl DoubleEndedIterator<Item = Value>) {
        let goals = self.goals.len();
        self.goals.extend(pattern.args().iter().copied().rev().zip(values.rev()));
        if pattern.bulk() > 16 {
            deep(|| self.solve())
        } else {
            self.solve()
        }
        self.goals.truncate(goals);
    }

    fn solve(&mut self) {
        self.steps += 1;
        if self.found.len() >= MOST_MATCHES || self.steps > MOST_STEPS {
            return;
        }
        let Some((pattern, value)) = self.goals.pop() else {
            return self.found.push(self.partial.clone());
        };
        let premises = self.partial.premises.len();
        match pattern.kind() {
            Kind::Call(func, _) => self.call(func, pattern, value),
            Kind::Const => self.same(Value::Const(pattern), value),
            Kind::Var(_) => match bound(&self.partial.env, pattern) {
                Some(earlier) => self.same(earlier, value),
                None => {
                    self.partial.env.push((pattern, value));
                    self.solve();
                    self.partial.env.pop();
                }
            },
        }
        self.partial.premises.truncate(premises);
        self.goals.push((pattern, value));
    }

    fn same(&mut self, a: Value, b: Value) {
        if !self.graph.same(a, b) {
            return;
        }
        if let (Value::Node(a), Value::Node(b)) = (a, b) {
            self.partial.premises.push(Premise::Same(a, b));
        } else {
            self.note_constant(a);
            self.note_constant(b);
        }
        self.solve();
    }

    fn note_constant(&mut self, value: Value) {
        if let Value::Node(id) = value
            && let Some((_, node)) = self.graph.class(id).constant
        {
            self.partial.premises.push(Premise::Same(id, node));
        }
    }

    fn call(&mut self, func: Func, pattern: Term, value: Value) {
        let graph = self.graph;
        let constant = graph.constant(value);
        if let Some(constant) = constant.filter(|_| func.builds().is_some()) {
            if constant.head() == Some(func) {
                self.note_constant(value);
                self.arguments(pattern, constant.components().into_iter().map(Value::Const));
            }
            return;
        }
        let Value::Node(id) = value else { return };
        let class = &graph.egraph[id];
        // Every fact of the case is in the class of a truth value, so those are crowds too.
        if class.data.is_truth_value() || (class.len() > CROWD && constant.is_none()) {
            let own = graph.latest(id);
            if graph.node(own).op == Op::Call(func) {
                self.member(pattern, id, own, false);
            }
            return;
        }
        self.steps += class.len() as u64 / 8;
        for node in class.iter().filter(|node| node.op == Op::Call(func)) {
            let member = graph.survivor(node.id);
            let replaced = graph.mark(member).is_replaced();
            let is_padding =
                || constant.is_some() || node.children.iter().any(|&c| graph.find(c) == class.id);
            if !replaced || (self.scope == Scope::Wide && !is_padding()) {
                self.member(pattern, id, member, replaced);
            }
        }
    }

    fn member(&mut self, pattern: Term, id: Id, member: Id, replaced: bool) {
        let (graph, Match { loose, detour, .. }) = (self.graph, &self.partial);
        let (loose, detour) = (*loose, *detour);
        let is_cyclic = |&child: &Id| graph.find(child) == graph.find(member);
        // A constant is the best form that there is.
        self.partial.loose |= graph.constant(id).is_some() && !graph.class(id).is_truth_value();
        if graph.survivor(graph.latest(id)) != graph.survivor(member) {
            self.partial.detour = true;
            self.partial.loose |= replaced || graph.node(member).children.iter().any(is_cyclic);
        }
        self.partial.premises.push(Premise::Same(id, member));
        self.node(pattern, member);
        self.partial.premises.pop();
        (self.partial.loose, self.partial.detour) = (loose, detour);
    }
}
