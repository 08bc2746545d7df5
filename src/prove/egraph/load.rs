//! Putting a problem into an empty graph.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::engine::Engine;
use super::language::{Op, Value};
use super::law::{self, Law, signed};
use super::ledger::Source;
use super::live::Assumption;
use super::marks::{Generation, Opening};
use crate::logic::{Builtin, Clause, Func, Term};

/// How many operands of connectives a clause may keep nested.
const MOST_NESTED: usize = 100;

impl Engine<'_, '_> {
    /// Assumes every literal false.
    pub fn load(&mut self) {
        let (problem, start) = (self.problem, self.graph.start());
        let clause = spread(problem.clause);
        let mut parts = IndexSet::default();
        clause.iter().for_each(|literal| literal.collect_subterms(&mut parts));
        let is_logical = |part: &Term| part.func().is_some_and(law::is_connective);
        let operands = parts.iter().filter(|part| is_logical(part)).flat_map(|part| part.args());
        self.build_all(clause.iter().chain(operands).copied().filter(|part| !is_logical(part)));
        self.goal_size = self.graph.size();
        self.limits.make_room_for(self.goal_size);
        let by_induction = problem.open.iter().map(|&call| (call, Opening::Induction));
        let calls = by_induction.chain(self.hints.expand.iter().map(|&c| (c, Opening::Hint)));
        let values = self.build_all(calls.clone().map(|(call, _)| call));
        for ((call, opening), value) in calls.zip(values) {
            if let Value::Node(id) = value
                && call.func().map(Op::Call) == Some(self.graph.node(id).op)
            {
                self.graph.mark_mut(id).opening = opening;
            }
        }
        self.graph.ledger().abandon(start);
        for &literal in &clause {
            let (atom, truth) = signed(literal);
            let value = self.build(atom, &[], Generation::default());
            let reason = self.graph.ledger().conclude_by(start, Source::Given);
            if let (Value::Node(node), None) = (value, self.graph.truth(value)) {
                self.case.assumed.push(Assumption { node, truth: !truth, reason });
            }
            self.graph.assume(value, !truth, reason);
        }
        for (position, general) in problem.generals.iter().enumerate() {
            Law::of_general(position, general).into_iter().for_each(|law| self.adopt(Rc::new(law)));
        }
    }
}

/// The clause, with a literal for each disjunct if it has very many. Nested, each would get an
/// `if` that carries the variables of all the later ones.
fn spread(clause: &[Term]) -> Clause {
    let mut pending: Vec<(Term, bool)> = clause.iter().rev().map(|&l| signed(l)).collect();
    let (mut literals, mut seen) = (Clause::new(), FxHashSet::default());
    while let Some((atom, sign)) = pending.pop() {
        if !seen.insert((atom, sign)) {
            continue;
        }
        let signs = match (atom.func().and_then(Func::builtin), sign) {
            (Some(Builtin::Or), true) => [true, true],
            (Some(Builtin::Implies), true) => [false, true],
            (Some(Builtin::And), false) => [false, false],
            _ => {
                literals.push(if sign { atom } else { Term::not_(atom) });
                continue;
            }
        };
        for (&operand, outer) in atom.args().iter().zip(signs).rev() {
            let (atom, inner) = signed(operand);
            pending.push((atom, inner == outer));
        }
    }
    if literals.len() > clause.len() + MOST_NESTED { literals } else { clause.to_vec() }
}
