//! The clause of a case that is stuck.
//!
//! Each literal denies a fact of the graph, so the clause implies the case whichever facts are
//! chosen. The choice is of those that the live nodes state, each in its smallest live form.

use egg::{CostFunction, Extractor, Id, Language};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::engine::Engine;
use super::graph::Graph;
use super::language::{Node, Op};
use super::ledger::Reason;
use super::live::{Sighting, live_nodes};
use super::written::{Denotations, assemble};
use crate::logic::{Args, Clause, Context, Func, Split, Subst, Term, deep};

/// The most other forms that are listed for one term, and the most terms.
const MOST_FORMS: usize = 6;
const MOST_FORMED_TERMS: usize = 40;

pub struct Extract {
    pub clause: Clause,
    pub reason: Reason,
    /// A node for each subterm of the clause.
    nodes: FxHashMap<Term, Id>,
    /// The variables that equations have done away with.
    solved: Vec<(Term, Term)>,
}

/// The smallest live form of each class.
struct Writer<'g, 'v> {
    graph: &'g mut Graph<'v>,
    best: FxHashMap<Id, (u64, Id)>,
    terms: IndexMap<Id, Term, FxBuildHasher>,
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
        Writer { graph, best, terms: IndexMap::default() }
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
    fn literal(&mut self, sighting: Sighting, arithmetic: bool) -> Option<Term> {
        let id = sighting.id();
        let (class, node) = (*self.graph.class(id), self.graph.node(id));
        let is_reflexive = [Func::EQUAL, Func::LESSP].map(Op::Call).contains(&node.op)
            && self.graph.find(node.children[0]) == self.graph.find(node.children[1]);
        if is_reflexive || self.graph.mark(id).implied || matches!(node.op, Op::Const(_)) {
            return None;
        }
        let term = self.node(id);
        if matches!(sighting, Sighting::Assumption(_)) || (class.is_truth_value() && !term.is_var())
        {
            let truth = class.types.truth()?;
            self.graph.cite_types(id);
            return Some(if truth { Term::not_(term) } else { term });
        }
        let best = self.class(id);
        (term != best && !arithmetic).then(|| Term::not_(Term::equal(term, best)))
    }
}

impl Engine<'_, '_> {
    /// The assumed nodes, with the tests of the splits just before the conclusion.
    pub fn assumptions(&self) -> Vec<Id> {
        let mut assumed = self.case.assumed.clone();
        let conclusion = assumed.pop();
        assumed.extend(self.case.splits.iter().map(|split| split.0).chain(conclusion));
        assumed
    }

    pub fn extract(&mut self) -> Extract {
        let start = self.graph.start();
        let (literals, nodes) =
            if self.case.runaway { self.as_given() } else { self.as_normalized() };
        let reason = self.graph.ledger().conclude(start);
        let (literals, solved) = solve_for_variables(literals);
        let nodes = nodes.into_iter().map(|(id, term)| (substitute(&solved, term), id)).collect();
        Extract { clause: self.without_evident(literals), reason, nodes, solved }
    }

    fn as_normalized(&mut self) -> (Clause, Vec<(Id, Term)>) {
        let live = live_nodes(&self.graph, self.assumptions().into_iter());
        self.steps += 8 * live.len() as u64;
        let identities = self.identities(&live);
        let mut writer = Writer::new(&mut self.graph, &live);
        let literal =
            |&sighting: &Sighting| writer.literal(sighting, identities.contains(&sighting.id()));
        let literals = live.iter().filter_map(literal).collect();
        (literals, writer.terms.into_iter().collect())
    }

    /// The live sums and products that need no equation, as their classes hold nothing else.
    fn identities(&self, live: &[Sighting]) -> IndexSet<Id, FxBuildHasher> {
        let ids = || live.iter().map(|sighting| sighting.id());
        let stated = |id: Id| {
            let node = self.graph.node(id);
            (node.op == Op::Call(Func::EQUAL) && self.graph.truth(id) == Some(true))
                .then(|| self.graph.find(node.children[0]))
        };
        let equated: Vec<Id> = ids().filter_map(stated).collect();
        ids()
            .filter(|&id| self.operation(id).is_some() && !equated.contains(&self.graph.find(id)))
            .collect()
    }

    /// The clause and the splits as they were written, for when there is no normal form.
    fn as_given(&mut self) -> (Clause, Vec<(Id, Term)>) {
        let mut terms = Denotations::default();
        let denial = |&(test, truth): &(Id, bool)| {
            let test = terms.term(&self.graph, test);
            if truth { Term::not_(test) } else { test }
        };
        (
            self.case
                .splits
                .iter()
                .map(denial)
                .chain(self.problem.clause.iter().copied())
                .collect(),
            Vec::new(),
        )
    }

    /// Drops repeated literals, and those that types show to be false given the earlier ones.
    fn without_evident(&self, literals: Clause) -> Clause {
        let mut context = Context::new(self.view);
        let mut literals = crate::logic::clause::keep_last_copies(&literals);
        literals.retain(|&literal| match context.split(literal) {
            Split::Decided(truth) => truth,
            Split::Open(branches) => {
                context.enter(&branches, false);
                true
            }
        });
        literals
    }

    /// The other forms that the graph now has for the subterms of a stuck conclusion.
    pub fn forms(&mut self, extract: &Extract) -> Vec<(Term, Vec<Term>)> {
        let Some(conclusion) = extract.clause.last() else { return Vec::new() };
        self.steps += 3 * self.graph.size() as u64;
        let extractor = Extractor::new(&self.graph.egraph, WrittenSize);
        let mut parts = IndexSet::default();
        conclusion.collect_subterms(&mut parts);
        let mut written = FxHashMap::default();
        let mut forms_of = |&part: &Term| {
            let class = &self.graph.egraph[*extract.nodes.get(&part)?];
            let nodes = class.iter().filter(|node| !matches!(node.op, Op::If(_)));
            let nodes = nodes.take(if class.data.constant.is_some() { 0 } else { 4 * MOST_FORMS });
            let mut forms: Vec<Term> =
                nodes.map(|node| write(&extractor, node, &mut written)).collect();
            forms.iter_mut().for_each(|form| *form = substitute(&extract.solved, *form));
            forms.retain(|&form| form != part && !form.has_if());
            forms.sort_by_key(|&form| (form.bulk(), form));
            forms.dedup();
            forms.truncate(MOST_FORMS);
            (!forms.is_empty()).then_some((part, forms))
        };
        parts.iter().rev().take(MOST_FORMED_TERMS).filter_map(&mut forms_of).collect()
    }
}

struct WrittenSize;

impl CostFunction<Node> for WrittenSize {
    type Cost = u128;

    fn cost<C: FnMut(Id) -> u128>(&mut self, node: &Node, mut cost: C) -> u128 {
        let own = match node.op {
            Op::Var(_) | Op::Const(_) => 1,
            Op::Call(_) => 2,
            Op::If(_) => 100,
        };
        // Beyond all real sizes it is enough that a parent costs more than its children.
        let sum = node.fold(own, |sum: u128, child| sum + cost(child));
        if sum > u128::from(u64::MAX) {
            node.fold(0, |most, child| cost(child).max(most)) + own
        } else {
            sum
        }
    }
}

fn write<'v>(
    extractor: &Extractor<WrittenSize, Node, super::analysis::Knowledge<'v>>,
    node: &Node,
    written: &mut FxHashMap<Id, Term>,
) -> Term {
    let child = |&class: &Id| {
        if let Some(&term) = written.get(&class) {
            return term;
        }
        let term = deep(|| write(extractor, extractor.find_best_node(class), written));
        written.insert(class, term);
        term
    };
    assemble(node.op, &node.children.iter().map(child).collect::<Args>())
}

fn substitute(solved: &[(Term, Term)], term: Term) -> Term {
    solved.iter().fold(term, |term, &(var, value)| Subst::zip(&[var], &[value]).apply(term))
}

/// Uses each assumed equation that defines a variable, and drops it.
fn solve_for_variables(mut literals: Clause) -> (Clause, Vec<(Term, Term)>) {
    let definition = |literal: &Term| {
        let [a, b] = literal.as_unequal()?;
        [(a, b), (b, a)].into_iter().find(|&(var, value)| var.is_var() && !value.contains(var))
    };
    let mut solved = Vec::new();
    while let Some((i, pair)) =
        literals.iter().enumerate().find_map(|(i, l)| Some((i, definition(l)?)))
    {
        literals.remove(i);
        literals.iter_mut().for_each(|literal| *literal = substitute(&[pair], *literal));
        solved.push(pair);
    }
    (literals, solved)
}
