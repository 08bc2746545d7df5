//! Finding the laws that a node triggers, and which of their matches are directed steps.

use std::rc::Rc;

use egg::Id;

use super::catalog::skeleton;
use super::engine::Engine;
use super::language::{Env, Op, bound};
use super::law::{Effect, Law, head_bit};
use super::marks::{DEFINITION, Generation, Rank, UNREPLACED};
use super::matcher::{Matcher, Scope};
use crate::logic::{Args, Func, Term};

/// An equation such as `x = (f (g x))` lets a terminating rule match for ever, so after this many
/// detours a step is no longer directed.
const MOST_DETOURS: u8 = 3;
/// How many forms of an argument are looked up among the rules of a crowded function.
const MOST_SKELETONS: usize = 8;

impl Engine<'_, '_> {
    pub fn apply_laws(&mut self, id: Id, func: Func) {
        let laws = self.catalog.laws(func);
        let wide = self.case.scope == Scope::Wide;
        if laws.crowded {
            for call in self.skeletons(id, func) {
                let fitting = self.catalog.fitting(call);
                self.apply_directed(id, &fitting);
            }
        } else if !laws.directed.is_empty() {
            self.apply_directed(id, &laws.directed);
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

    fn apply_directed(&mut self, id: Id, laws: &[Rc<Law>]) {
        let heads = self.argument_heads(id);
        self.steps += laws.len() as u64 / 16;
        for (position, law) in laws.iter().enumerate() {
            let rank = Rank::try_from(position + 1)
                .map_or(DEFINITION - 1, |rank| rank.min(DEFINITION - 1));
            if rank >= self.graph.mark(id).rank && self.case.scope == Scope::Narrow {
                break;
            }
            if let Effect::Meta(metafunction) = law.effect {
                self.apply_metafunction(id, law, metafunction, rank);
            } else if law.heads & !heads == 0 {
                self.try_law(id, law, rank);
            }
        }
    }

    /// Calls that show the heads of a node's arguments: first as written, then with each other form
    /// of one argument.
    fn skeletons(&self, id: Id, func: Func) -> Vec<Term> {
        let outline = |op| match op {
            Op::Call(head) => skeleton(head),
            Op::Const(term) => term,
            Op::Var(_) | Op::If(_) => self.vocabulary.x,
        };
        let children = &self.graph.node(id).children;
        let written: Args = children
            .iter()
            .map(|&child| outline(self.graph.node(self.graph.latest(child)).op))
            .collect();
        let mut calls = vec![Term::unfolded_call(func, &written)];
        for (position, &child) in children.iter().enumerate() {
            let class = &self.graph.egraph[child];
            let forms = class.iter().filter(|node| {
                self.case.scope == Scope::Wide || !self.graph.mark(node.id).is_replaced()
            });
            let others = forms
                .map(|node| outline(node.op))
                .take(if class.data.constant.is_some() { 0 } else { MOST_SKELETONS });
            for form in self.graph.constant(child).into_iter().chain(others) {
                let mut args = written.clone();
                args[position] = form;
                let call = Term::unfolded_call(func, &args);
                if !calls.contains(&call) {
                    calls.push(call);
                }
            }
        }
        calls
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
            let mut term = |var| Some(self.written(bound(env, var)?));
            term(first) > term(second)
        });
        self.graph.ledger().abandon(start);
        in_order
    }
}
