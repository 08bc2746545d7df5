//! A closed case as chains of equalities, for people to read.
//!
//! The unions that the contradiction needed are replayed, as ground equations, into a small graph
//! that has egg's explanations switched on. The search itself never pays for them.

use std::rc::Rc;

use egg::{EGraph, Id, TreeTerm};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::evidence::{Forest, Support};
use super::graph::Graph;
use super::language::{Env, Node, Op};
use super::ledger::{Ledger, Link, Origin, Premise, Reason, Recipe, Source};
use super::written::{Denotations, assemble};
use crate::logic::{Args, Kind, Name, Subst, Term, deep};
use crate::prove::Fact;
use crate::world::Action;

/// A longer chain is cut short.
const MOST_STEPS: usize = 2000;
/// How much of a body is searched for the branch that was taken.
const MOST_BRANCHES: usize = 64;

/// One case of a goal, and how it came to a contradiction.
#[derive(Clone, Debug)]
pub struct ClosedCase {
    /// The outcomes of the splits that it needed, outermost first.
    pub assumptions: Vec<Term>,
    pub chains: Vec<Chain>,
    /// Whether linear arithmetic has a part in the contradiction, beyond the chains.
    pub by_arithmetic: bool,
}

#[derive(Clone, Debug)]
pub struct Chain {
    pub first: Term,
    /// They end at `last`, unless there are too many to list.
    pub steps: Vec<ChainStep>,
    pub last: Term,
}

#[derive(Clone, Debug)]
pub struct ChainStep {
    pub why: Why,
    /// Whether the equation was used from right to left.
    pub backwards: bool,

    /// The whole term after the step.
    pub whole: Term,
}

/// What makes two terms equal. The result of a step has its decided `if`s taken, its accessors
/// applied to constructors and its constant parts evaluated.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Why {
    /// With the instances of the rule's hypotheses.
    Rule(Name, Vec<Term>),
    Definition(Name),
    Evaluation(Name),
    /// A hypothesis of the goal or of the case.
    Assumption,
    /// An instance of an induction hypothesis.
    Hypothesis,
    Arithmetic,
    /// The axioms of equality, `if` and the shells.
    Logic,
}

pub fn explain(
    graph: &Graph,
    conflict: Reason,
    support: &Support,
    assumptions: Vec<Term>,
) -> ClosedCase {
    let mut replay = Replay {
        graph,
        ledger: &graph.egraph.analysis.ledger,
        terms: Denotations::default(),
        egraph: EGraph::new(())
            .with_explanations_enabled()
            .without_explanation_length_optimization(),
        ids: FxHashMap::default(),
        whys: Vec::new(),
    };
    support.links.iter().for_each(|&position| replay.link(replay.ledger.links[position]));
    let (pairs, by_arithmetic) = replay.headlines(conflict);
    let chains = pairs.into_iter().filter_map(|(a, b)| replay.chain(a, b)).collect();
    ClosedCase { assumptions, chains, by_arithmetic }
}

struct Replay<'g, 'v> {
    graph: &'g Graph<'v>,
    ledger: &'g Ledger,
    terms: Denotations,
    egraph: EGraph<Node, ()>,
    ids: FxHashMap<Term, Id>,
    /// A union is labelled with its position here.
    whys: Vec<Why>,
}

impl Replay<'_, '_> {
    fn add(&mut self, term: Term) -> Id {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let op = match term.kind() {
            Kind::Var(_) => Op::Var(term),
            Kind::Const => Op::Const(term),
            Kind::Call(func, _) => Op::Call(func),
        };
        let children = deep(|| term.args().iter().map(|&arg| self.add(arg)).collect());
        let id = self.egraph.add_uncanonical(Node { op, children, id: Id::default() });
        self.ids.insert(term, id);
        id
    }

    fn are_equal(&mut self, a: Term, b: Term) -> bool {
        let (a, b) = (self.add(a), self.add(b));
        self.egraph.rebuild();
        self.egraph.find(a) == self.egraph.find(b)
    }

    fn link(&mut self, Link(a, b, reason): Link) {
        let (from, to) = (self.terms.term(self.graph, a), self.terms.term(self.graph, b));
        if self.are_equal(from, to) {
            return;
        }
        // Going by the sides of the rule itself shows the steps before it and after it.
        let why = self.why(reason);
        let (from, to) = match self.sides(reason) {
            Some([left, right]) => {
                (self.branch_equal_to(left, from), self.branch_equal_to(right, to))
            }
            None => (from, to),
        };
        let (from, to) = (self.add(from), self.add(to));
        self.egraph.union_trusted(from, to, self.whys.len().to_string());
        self.whys.push(why);
    }

    /// A branch of `stated` that the equations so far make equal to `term`, or else `term`.
    fn branch_equal_to(&mut self, stated: Term, term: Term) -> Term {
        let mut pending = vec![stated];
        for _ in 0..MOST_BRANCHES {
            let Some(branch) = pending.pop() else { break };
            match branch.as_if() {
                Some([_, then, otherwise]) => pending.extend([otherwise, then]),
                None if self.are_equal(branch, term) => return branch,
                None => {}
            }
        }
        term
    }

    fn subst(&mut self, env: &Env) -> Subst {
        env.iter().map(|&(var, value)| (var, self.terms.term(self.graph, value))).collect()
    }

    /// The two sides of the instance of a rule or a definition.
    fn sides(&mut self, reason: Reason) -> Option<[Term; 2]> {
        match self.ledger.entry(reason)?.recipe.as_deref()? {
            Recipe::Instance(Origin::Rule(rule), env) => {
                let sides = match &rule.action {
                    Action::Equal(step) | Action::Iff(step) => [step.left, step.right],
                    Action::True(left) => [*left, Term::T],
                    Action::False(left) => [*left, Term::F],
                    Action::Meta(_) => return None,
                };
                let subst = self.subst(env);
                Some(sides.map(|side| subst.apply(side)))
            }
            Recipe::Definition(call) => {
                let call = self.terms.term(self.graph, *call);
                let definition =
                    self.graph.egraph.analysis.view.function(call.func()?).definition()?;
                Some([
                    call,
                    Subst::zip(&definition.formals, call.args()).apply(definition.stored_body),
                ])
            }
            _ => None,
        }
    }

    fn why(&mut self, reason: Reason) -> Why {
        let Some(entry) = self.ledger.entry(reason) else { return Why::Logic };
        match (&entry.source, entry.recipe.as_deref()) {
            (&Source::Named(name), Some(Recipe::Instance(Origin::Rule(rule), env))) => {
                let subst = self.subst(env);
                Why::Rule(name, rule.hypotheses.iter().map(|&h| subst.apply(h)).collect())
            }
            (&Source::Named(name), Some(Recipe::Definition(_))) => Why::Definition(name),
            (&Source::Named(name), Some(Recipe::Ready(Fact::Evaluation { .. }))) => {
                Why::Evaluation(name)
            }
            (&Source::Named(name), _) => Why::Rule(name, Vec::new()),
            (_, Some(Recipe::Instance(..))) => Why::Hypothesis,
            (Source::Given | Source::Case(_) | Source::Forced, _) => Why::Assumption,
            (Source::Arithmetic, _) => Why::Arithmetic,
            (Source::Logic | Source::Equation, _) => {
                let last_cause =
                    self.ledger.premises(entry).iter().rev().find_map(|premise| match *premise {
                        Premise::Because(cause) => Some(deep(|| self.why(cause))),
                        Premise::Same(..) => None,
                    });
                match entry.source {
                    Source::Equation => last_cause.unwrap_or(Why::Assumption),
                    _ => last_cause.filter(|why| *why != Why::Assumption).unwrap_or(Why::Logic),
                }
            }
        }
    }

    /// The equalities that the contradiction uses directly, and whether it uses arithmetic.
    fn headlines(&mut self, conflict: Reason) -> (IndexSet<(Id, Id), FxBuildHasher>, bool) {
        let forest = Forest::new(self.graph.size(), &self.ledger.links);
        let (mut pairs, mut by_arithmetic) = (IndexSet::default(), false);
        let (mut pending, mut seen) = (vec![Premise::Because(conflict)], FxHashSet::default());
        let mut seen_links = FxHashSet::default();
        while let Some(premise) = pending.pop() {
            match premise {
                Premise::Because(reason) => {
                    let Some(entry) = self.ledger.entry(reason).filter(|_| seen.insert(reason))
                    else {
                        continue;
                    };
                    by_arithmetic |= matches!(entry.source, Source::Arithmetic);
                    if !matches!(entry.source, Source::Named(_)) {
                        pending.extend(self.ledger.premises(entry));
                    }
                }
                Premise::Same(a, b)
                    if !self.graph.types(a).within(crate::logic::TypeSet::BOOLEAN) =>
                {
                    pairs.insert((a, b));
                }
                // Among truth values a chain would run from one fact through `t` to another.
                Premise::Same(a, b) => {
                    for position in forest.path(a, b).filter(|&link| seen_links.insert(link)) {
                        let Link(a, b, reason) = self.ledger.links[position];
                        if reason == Reason::CONGRUENCE {
                            let children = self
                                .graph
                                .node(a)
                                .children
                                .iter()
                                .zip(&self.graph.node(b).children);
                            pending.extend(children.map(|(&a, &b)| Premise::Same(a, b)));
                        } else if self
                            .ledger
                            .entry(reason)
                            .is_some_and(|e| matches!(e.source, Source::Named(_)))
                        {
                            pairs.insert((a, b));
                        } else {
                            pending.push(Premise::Because(reason));
                        }
                    }
                }
            }
        }
        pairs.sort_unstable();
        (pairs, by_arithmetic)
    }

    fn chain(&mut self, a: Id, b: Id) -> Option<Chain> {
        let (first, last) = (self.terms.term(self.graph, a), self.terms.term(self.graph, b));
        if first == last || !self.are_equal(first, last) {
            return None;
        }
        let (a, b) = (self.add(first), self.add(last));
        let trees = deep(|| self.egraph.explain_id_equivalence(a, b)).explanation_trees;
        let mut walk = Walk { whys: &self.whys, initial: FxHashMap::default(), steps: Vec::new() };
        walk.proof(&trees, &|term| term);
        Some(Chain { first, steps: walk.steps, last })
    }
}

/// Lists the steps of an explanation without flattening it, which can exhaust memory.
struct Walk<'w> {
    whys: &'w [Why],
    initial: FxHashMap<*const TreeTerm<Node>, Term>,
    steps: Vec<ChainStep>,
}

impl Walk<'_> {
    fn initial_children(&mut self, tree: &TreeTerm<Node>) -> Args {
        deep(|| tree.child_proofs.iter().map(|proof| self.initial_term(&proof[0])).collect())
    }

    fn initial_term(&mut self, tree: &Rc<TreeTerm<Node>>) -> Term {
        if let Some(&term) = self.initial.get(&Rc::as_ptr(tree)) {
            return term;
        }
        let term = assemble(tree.node.op, &self.initial_children(tree));
        self.initial.insert(Rc::as_ptr(tree), term);
        term
    }

    /// Returns the last term of the proof. `whole` puts a term in its surroundings.
    fn proof(&mut self, trees: &[Rc<TreeTerm<Node>>], whole: &dyn Fn(Term) -> Term) -> Term {
        let mut from = self.initial_term(&trees[0]);
        for tree in trees {
            let label = tree.forward_rule.or(tree.backward_rule);
            let why = label.and_then(|label| self.whys.get(label.as_str().parse::<usize>().ok()?));
            let to = self.initial_term(tree);
            if self.steps.len() >= MOST_STEPS {
                break;
            }
            if let Some(why) = why.filter(|_| from != to) {
                let backwards = tree.backward_rule.is_some();
                self.steps.push(ChainStep { why: why.clone(), backwards, whole: whole(to) });
            }
            let mut children = self.initial_children(tree);
            for (position, proof) in tree.child_proofs.iter().enumerate() {
                let within = |child| {
                    let mut children = children.clone();
                    children[position] = child;
                    deep(|| whole(assemble(tree.node.op, &children)))
                };
                children[position] = deep(|| self.proof(proof, &within));
            }
            from = assemble(tree.node.op, &children);
        }
        from
    }
}
