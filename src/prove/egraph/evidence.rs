//! What a contradiction or a stuck goal rests on, found by following the ledger back.

use egg::Id;
use rustc_hash::FxHashSet;

use super::explain::ClosedCase;
use super::graph::Graph;
use super::ledger::{Link, Origin, Premise, Reason, Recipe, Source};
use super::problem::General;
use super::written::Denotations;
use crate::logic::{Args, Name, Subst, Term};
use crate::prove::Fact;

#[derive(Default)]
pub struct Evidence {
    /// The depths of the case splits that were needed.
    pub cases: Vec<u32>,
    /// Each with its fact, if the ledger keeps recipes.
    pub uses: Vec<(Name, Option<Fact>)>,
    /// The tests that a reader of the proof should split on.
    pub tests: Vec<Term>,
    pub instances: Vec<(usize, Subst)>,
    /// Only if the trace asks for chains.
    pub closed: Vec<ClosedCase>,
}

impl Evidence {
    pub fn absorb(&mut self, other: Evidence) {
        self.cases.extend(other.cases);
        self.cases.sort_unstable();
        self.cases.dedup();
        self.uses.extend(other.uses);
        self.tests.extend(other.tests);
        self.closed.extend(other.closed);
        self.instances.extend(other.instances);
    }
}

/// The links of the ledger, with each tree hung from one of its nodes.
pub struct Forest {
    /// For each node its depth, its parent and the position of the link between them.
    up: Vec<(u32, Id, usize)>,
}

impl Forest {
    pub fn new(nodes: usize, links: &[Link]) -> Forest {
        // Each end of a link is chained to the previous end at the same node.
        let mut first = vec![usize::MAX; nodes];
        let mut next = Vec::with_capacity(2 * links.len());
        for (end, id) in links.iter().flat_map(|link| [link.0, link.1]).enumerate() {
            next.push(std::mem::replace(&mut first[usize::from(id)], end));
        }
        let mut up = vec![(0, Id::default(), 0); nodes];
        let mut pending = Vec::new();
        for root in 0..nodes {
            if up[root].0 == 0 {
                up[root].0 = 1;
                pending.push(root);
            }
            while let Some(node) = pending.pop() {
                let mut end = first[node];
                while let Some(link) = links.get(end / 2) {
                    let other = usize::from(if end % 2 == 0 { link.1 } else { link.0 });
                    if up[other].0 == 0 {
                        up[other] = (up[node].0 + 1, node.into(), end / 2);
                        pending.push(other);
                    }
                    end = next[end];
                }
            }
        }
        Forest { up }
    }

    /// The positions of the links between two nodes of one class.
    pub fn path(&self, mut a: Id, mut b: Id) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            if a == b {
                return None;
            }
            if self.up[usize::from(a)].0 < self.up[usize::from(b)].0 {
                std::mem::swap(&mut a, &mut b);
            }
            let (depth, parent, link) = self.up[usize::from(a)];
            assert!(depth > 1, "an equality was cited that does not hold");
            a = parent;
            Some(link)
        })
    }
}

/// The reasons and the links that some premises rest on, directly or not.
pub struct Support {
    pub reasons: Vec<Reason>,
    /// Positions in the ledger, ascending.
    pub links: Vec<usize>,
}

impl Support {
    pub fn of(graph: &Graph, root: Reason) -> Support {
        let ledger = &graph.egraph.analysis.ledger;
        let forest = Forest::new(graph.size(), &ledger.links);
        let mut support = Support { reasons: Vec::new(), links: Vec::new() };
        let mut seen_reasons = FxHashSet::default();
        let mut seen_links = vec![false; ledger.links.len()];
        let mut pending = vec![Premise::Because(root)];
        while let Some(premise) = pending.pop() {
            match premise {
                Premise::Because(reason) => {
                    if let Some(entry) =
                        ledger.entry(reason).filter(|_| seen_reasons.insert(reason))
                    {
                        support.reasons.push(reason);
                        pending.extend(ledger.premises(entry));
                    }
                }
                Premise::Same(a, b) => {
                    for position in forest.path(a, b) {
                        if std::mem::replace(&mut seen_links[position], true) {
                            continue;
                        }
                        let Link(a, b, reason) = ledger.links[position];
                        support.links.push(position);
                        pending.push(Premise::Because(reason));
                        if reason == Reason::CONGRUENCE {
                            let pairs = graph.node(a).children.iter().zip(&graph.node(b).children);
                            pending.extend(pairs.map(|(&a, &b)| Premise::Same(a, b)));
                        }
                    }
                }
            }
        }
        support.reasons.sort_unstable();
        support.links.sort_unstable();
        support
    }

    pub fn evidence(&self, graph: &Graph, generals: &[General]) -> Evidence {
        let ledger = &graph.egraph.analysis.ledger;
        let mut evidence = Evidence::default();
        let mut terms = Denotations::default();
        for entry in self.reasons.iter().filter_map(|&reason| ledger.entry(reason)) {
            let mut term = |value| terms.term(graph, value);
            let fact = entry.recipe.as_deref().and_then(|recipe| match recipe {
                Recipe::Ready(fact) => Some(fact.clone()),
                Recipe::Definition(call) => Some(Fact::Definition(term((*call).into()))),
                Recipe::Identity(name, func, args, position) => {
                    let args: Args = args.iter().map(|&arg| term(arg)).collect();
                    let equation = Term::equal(Term::call(*func, &args), args[*position]);
                    Some(Fact::Instance(*name, equation))
                }
                Recipe::Equation(a, b) => {
                    evidence.tests.push(Term::equal(term(*a), term(*b)));
                    None
                }
                Recipe::Instance(origin, env) => {
                    let subst: Subst = env.iter().map(|&(var, value)| (var, term(value))).collect();
                    instance(origin, subst, generals, &mut evidence.instances)
                }
            });
            match entry.source {
                Source::Case(depth) => evidence.cases.push(depth),
                Source::Named(name) => evidence.uses.push((name, fact)),
                _ => {}
            }
        }
        evidence
    }
}

fn instance(
    origin: &Origin,
    subst: Subst,
    generals: &[General],
    instances: &mut Vec<(usize, Subst)>,
) -> Option<Fact> {
    match origin {
        Origin::Rule(rule) => Some(Fact::Rule(rule.clone(), subst)),
        Origin::Linear(rule) => Some(Fact::Linear(rule.clone(), subst)),
        Origin::Elimination(rule) => Some(Fact::Instance(rule.name, subst.apply(rule.formula()))),
        Origin::General(position) => {
            let general = &generals[*position];
            let subst: Subst = subst
                .pairs()
                .iter()
                .copied()
                .filter(|(var, _)| general.vars.contains(var))
                .collect();
            let fact = general.name.map(|name| Fact::Instance(name, subst.apply(general.formula)));
            instances.push((*position, subst));
            fact
        }
    }
}
