//! Steps that work on the written form of a node rather than on its class: metafunctions, the
//! short cuts for the interpreter, and the order of permuting rules.

use std::hash::BuildHasher;

use egg::Id;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::captures::captured_vars;
use super::engine::Engine;
use super::graph::Graph;
use super::language::{Op, Value};
use super::law::Law;
use super::ledger::{Recipe, Source};
use super::marks::{BUILT_IN, Rank};
use crate::eval;
use crate::logic::{Args, Equivalence, Func, Subst, Term, deep};
use crate::prove::{Fact, interpreter};

/// The most steps that one run of a metafunction may take.
const META_STEPS: u64 = 2_000_000;
/// The greatest bulk of a term that a metafunction is given.
const LARGEST_FORM: u64 = 2000;

/// The term that an operator makes of the terms of its children.
pub fn assemble(op: Op, children: &[Term]) -> Term {
    match op {
        Op::Var(term) | Op::Const(term) => term,
        Op::Call(func) => Term::call(func, children),
        Op::If(conditional) => {
            let values = Subst::zip(&captured_vars(conditional), &children[1..]);
            let [then, otherwise] = [1, 2].map(|i| values.apply(conditional.args()[i]));
            Term::if_(children[0], then, otherwise)
        }
    }
}

/// The terms that nodes stand for.
#[derive(Default)]
pub struct Denotations(FxHashMap<Id, Term>);

impl Denotations {
    pub fn term(&mut self, graph: &Graph, value: impl Into<Value>) -> Term {
        let id = match value.into() {
            Value::Node(id) => id,
            Value::Const(term) => return term,
        };
        if let Some(&term) = self.0.get(&id) {
            return term;
        }
        let node = graph.node(id);
        let children: Args = deep(|| node.children.iter().map(|&c| self.term(graph, c)).collect());
        let term = assemble(node.op, &children);
        self.0.insert(id, term);
        term
    }
}

impl Engine<'_, '_> {
    /// The term that directed steps have made of a value, with the equality cited.
    pub fn written(&mut self, value: Value) -> Term {
        self.write(value, &mut FxHashMap::default())
    }

    /// As `written`, but keeping the node's own operator.
    pub fn written_call(&mut self, id: Id) -> Term {
        self.write_node(id, &mut FxHashMap::default())
    }

    /// `done` has `None` for the nodes that are being written, which a cycle may meet again.
    fn write(&mut self, value: Value, done: &mut FxHashMap<Id, Option<Term>>) -> Term {
        let id = match self.graph.current(value) {
            Value::Node(id) => id,
            Value::Const(term) => return term,
        };
        match done.get(&id) {
            Some(&Some(term)) => term,
            Some(None) => Denotations::default().term(&self.graph, id),
            None => self.write_node(id, done),
        }
    }

    fn write_node(&mut self, id: Id, done: &mut FxHashMap<Id, Option<Term>>) -> Term {
        self.steps += 2;
        let node = self.graph.node(id).clone();
        if node.children.is_empty() {
            return assemble(node.op, &[]);
        }
        done.insert(id, None);
        let children: Args =
            deep(|| node.children.iter().map(|&child| self.write(child.into(), done)).collect());
        let term = assemble(node.op, &children);
        done.insert(id, Some(term));
        term
    }

    pub fn apply_metafunction(&mut self, id: Id, law: &Law, metafunction: Func, rank: Rank) {
        let (Some(rule), mark) = (law.name, *self.graph.mark(id)) else { return };
        if rank >= mark.rank {
            return;
        }
        let start = self.graph.start();
        let from = self.written_call(id);
        let is_new = !from.has_if()
            && from.bulk() <= LARGEST_FORM
            && self.case.tried.insert(FxBuildHasher.hash_one((id, rule, from)));
        let Some(to) = is_new.then(|| self.run_metafunction(metafunction, from)).flatten() else {
            return self.graph.ledger().abandon(start);
        };
        let result = self.build(to, &[], mark.generation.next());
        let recipe = || Recipe::Ready(Fact::Meta { rule, from, to });
        let reason = self.graph.ledger().conclude_with(start, Source::Named(rule), recipe);
        self.rewrite(id, result, rank, reason);
    }

    /// Applies the short cuts by which the interpreter agrees with the logic.
    pub fn interpret(&mut self, id: Id, func: Func) {
        let inner = |&child: &Id| self.graph.node(self.graph.latest(child)).op;
        let subject = match self.graph.node(id).children.first().map(inner) {
            Some(Op::Call(inner)) if func == Func::CAR => inner,
            _ => func,
        };
        if !interpreter::is_interpreter(subject) {
            return;
        }
        let start = self.graph.start();
        let from = self.written_call(id);
        let written = self.graph.ledger().conclude(start);
        if !self.case.tried.insert(FxBuildHasher.hash_one((id, from))) {
            return;
        }
        for kind in interpreter::Kind::ALL {
            let Some(shortcut) = kind.apply(self.view, from) else { continue };
            let to = shortcut.term();
            self.graph.ledger().cite(written);
            let result = self.build(to, &[], self.graph.mark(id).generation.next());
            let recipe = || Recipe::Ready(Fact::Interpreter { from, to });
            let source = Source::Named(shortcut.switch);
            let reason = self.graph.ledger().conclude_with(start, source, recipe);
            return match kind.preserves() {
                Equivalence::Equal => self.rewrite(id, result, BUILT_IN, reason),
                Equivalence::Iff => self.rewrite_truth(id, result, BUILT_IN, reason),
            };
        }
    }

    fn run_metafunction(&mut self, metafunction: Func, term: Term) -> Option<Term> {
        let evaluator = &mut self.catalog.evaluator;
        let before = evaluator.steps();
        evaluator.set_step_limit(META_STEPS);
        let result = eval::apply_metafunction(self.view, evaluator, metafunction, term);
        self.steps += term.bulk() * 4 + (evaluator.steps() - before) / 2;
        result.ok().flatten()
    }
}
