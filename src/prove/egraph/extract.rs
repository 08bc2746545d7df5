//! The clause of a case that is stuck.
//!
//! Each literal denies a fact of the graph, so the clause implies the case whichever facts are
//! chosen. The choice is of those that the live nodes state, each in its smallest live form.

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::Engine;
use super::graph::Graph;
use super::language::Op;
use super::ledger::Reason;
use super::live::{Sighting, live_nodes};
use super::reliance::Reliance;
use super::written::{Denotations, assemble};
use crate::logic::{Args, Clause, Context, Func, Split, Term, deep};
use crate::prove::Stop;
use crate::prove::budget::pairwise_steps;
use crate::prove::transform::{definition, solve_for_variables};

pub struct Extract {
    pub clause: Clause,
    pub reason: Reason,
}

/// The smallest live form of each class.
struct Writer<'g, 'v> {
    graph: &'g mut Graph<'v>,
    best: FxHashMap<Id, (u64, Id)>,
    terms: FxHashMap<Id, Term>,
    /// The best nodes that have been equated with a polynomial.
    equated: FxHashSet<Id>,
}

impl<'g, 'v> Writer<'g, 'v> {
    fn new(graph: &'g mut Graph<'v>, live: &[Sighting]) -> Self {
        let mut best: FxHashMap<Id, (u64, Id)> = FxHashMap::default();
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for id in live.iter().map(|sighting| sighting.id()) {
                let size =
                    |sum: u64, &child| Some(sum.saturating_add(best.get(&graph.find(child))?.0));
                let form = match graph.class(id).constant {
                    Some((_, node)) => Some((1, node)),
                    None => graph.node(id).children.iter().try_fold(1, size).map(|size| (size, id)),
                };
                if let Some(form) = form
                    && best.get(&graph.find(id)).is_none_or(|known| form.0 < known.0)
                {
                    best.insert(graph.find(id), form);
                    improved = true;
                }
            }
        }
        Writer { graph, best, terms: FxHashMap::default(), equated: FxHashSet::default() }
    }

    fn class(&mut self, id: Id) -> Term {
        let Some(&(_, best)) = self.best.get(&self.graph.find(id)) else {
            return Denotations::default().term(self.graph, id);
        };
        self.graph.ledger().cite_same(id, best);
        self.node(best)
    }

    fn node(&mut self, id: Id) -> Term {
        if let Some(&term) = self.terms.get(&id) {
            return term;
        }
        let node = self.graph.node(id).clone();
        let children: Args =
            deep(|| node.children.iter().map(|&child| self.class(child)).collect());
        let term = assemble(node.op, &children);
        self.terms.insert(id, term);
        term
    }

    /// The literal that denies what is known of a node, if that is worth saying.
    fn literal(&mut self, sighting: Sighting) -> Option<Term> {
        let id = sighting.id();
        let (class, node, mark) =
            (*self.graph.class(id), self.graph.node(id), *self.graph.mark(id));
        let is_reflexive = [Func::EQUAL, Func::LESSP].map(Op::Call).contains(&node.op)
            && self.graph.find(node.children[0]) == self.graph.find(node.children[1]);
        let is_part = matches!(sighting, Sighting::Term(_));
        if is_reflexive || (is_part && mark.implied) || matches!(node.op, Op::Const(_)) {
            return None;
        }
        let term = self.node(id);
        if !is_part || (class.is_truth_value() && !term.is_var()) {
            let truth = class.types.truth()?;
            self.graph.cite_types(id);
            return Some(if truth { Term::not_(term) } else { term });
        }
        let best = self.class(id);
        // One equation serves for all the ways to write a polynomial.
        let best_node = self.best.get(&self.graph.find(id))?.1;
        let is_said = mark.rearranged
            && (self.graph.mark(best_node).rearranged || !self.equated.insert(best_node));
        (term != best && !is_said).then(|| Term::not_(Term::equal(term, best)))
    }
}

impl Engine<'_, '_> {
    pub fn extract(&mut self) -> Result<Extract, Stop> {
        let start = self.graph.start();
        let literals = if self.case.runaway { self.as_given() } else { self.as_normalized() };
        let reason = self.graph.ledger().conclude(start);
        let binding = |literal: Term| definition(literal.as_unequal()?);
        let literals = solve_for_variables(literals, binding, self.budget)?;
        self.budget.spend(pairwise_steps(literals.len()) / 16)?;
        Ok(Extract { clause: self.without_evident(literals), reason })
    }

    fn as_normalized(&mut self) -> Clause {
        let (hypotheses, conclusion) =
            self.case.assumed.split_at(self.case.assumed.len().saturating_sub(1));
        let assumed = hypotheses.iter().chain(&self.case.splits).chain(conclusion).copied();
        let live = live_nodes(&self.graph, assumed, Some(Reliance::new(&self.graph)));
        self.steps += 10 * live.len() as u64 + self.graph.size() as u64 / 4;
        let mut writer = Writer::new(&mut self.graph, &live);
        live.iter().filter_map(|&sighting| writer.literal(sighting)).collect()
    }

    /// The clause and the splits as they were written, for when there is no normal form.
    fn as_given(&self) -> Clause {
        let denials = self.case.splits.iter().map(|split| self.outcome(split.node, !split.truth));
        denials.chain(self.problem.clause.iter().copied()).collect()
    }

    /// Drops repeated literals, and those that types show to be false given the earlier ones.
    fn without_evident(&self, literals: Clause) -> Clause {
        let mut context = Context::new(self.view);
        let mut literals = crate::logic::clause::keep_last_copies(&literals);
        literals.retain(|l| !l.as_equal().is_some_and(|[a, b]| context.distinct(a, b)));
        literals.retain(|&literal| match context.split(literal) {
            Split::Decided(truth) => truth,
            Split::Open(branches) => {
                context.enter(&branches, false);
                true
            }
        });
        literals
    }
}
