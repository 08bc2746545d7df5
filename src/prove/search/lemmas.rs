//! The conjectures that one search has proved, in the forms that the simplifier uses.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::graph::{GoalId, Graph, Method};
use super::orient::{as_rule, oriented};
use crate::logic::{Digester, Func, Name, Role, Subst, Term, clause};
use crate::prove::Lemma;
use crate::prove::discover::{literals_of, node_count};
use crate::prove::egraph::General;
use crate::world::{Change, Rule, Status, View};

/// A lemma with more nodes than this serves only the goals that asked for it.
const GENERAL_SIZE_LIMIT: usize = 48;

#[derive(Default)]
pub(super) struct Lemmas {
    /// In order of proof.
    pub proved: IndexMap<GoalId, Lemma, FxBuildHasher>,
    pub generals: Vec<General>,
    rules: Vec<(Func, Arc<Rule>)>,
}

impl Lemmas {
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// A private view that also has the rules.
    pub fn extend(&self, view: &View) -> View {
        view.varied(|world, controls| {
            for (func, rule) in &self.rules {
                world.apply(Change::AddRule(*func, rule.clone()));
                controls.names.insert(rule.name, Status::Enabled);
            }
        })
    }

    /// Takes in a proved conjecture. Returns the patterns of the calls that it says something
    /// new about, if it is to be used everywhere.
    pub fn learn(&mut self, view: &View, graph: &Graph, goal: GoalId) -> Vec<Term> {
        let lemma = named(view, &graph[goal].clause);
        let literals = literals_of(lemma.formula);
        self.proved.insert(goal, lemma.clone());
        let is_evident = graph[goal].proof().is_some_and(|way| {
            matches!(way.method, Method::Saturate(_)) && way.subgoals.is_empty()
        });
        if is_evident || node_count(&literals) > GENERAL_SIZE_LIMIT {
            return Vec::new();
        }
        self.generals.push(as_general(&lemma));
        let rule = as_rule(view, lemma.name, &literals);
        self.rules.extend(rule.map(|(func, rule)| (func, Arc::new(rule))));
        let mut subjects: Vec<Term> = literals.iter().flat_map(|l| subjects(l.atom())).collect();
        let most = subjects.iter().map(|subject| subject.vars().len()).max();
        subjects.retain(|subject| Some(subject.vars().len()) == most);
        subjects
    }
}

/// The outermost calls of functions that the simplifier has no theory of.
fn subjects(term: Term) -> Vec<Term> {
    let is_known = |func: Func| {
        *func.role() != Role::Plain
            || [Func::IF, Func::EQUAL, Func::NOT, Func::LESSP, Func::PLUS, Func::FIX]
                .contains(&func)
    };
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    for _ in 0..GENERAL_SIZE_LIMIT {
        let Some(part) = pending.pop() else { break };
        match part.func() {
            Some(func) if !is_known(func) => found.push(part),
            _ => pending.extend(part.args().iter().rev()),
        }
    }
    found
}

/// Whether one of the patterns matches a part of the clause.
pub(super) fn mentions(clause: &[Term], patterns: &[Term]) -> bool {
    patterns.iter().any(|&pattern| {
        let may_call = |part: Term| pattern.func().is_some_and(|func| part.may_call(func));
        let matches = |part| Subst::new().matches(pattern, part);
        clause.iter().any(|literal| literal.any_subterm(may_call, matches))
    })
}

pub(super) fn as_general(lemma: &Lemma) -> General {
    General { name: Some(lemma.name), formula: lemma.formula, vars: lemma.formula.vars() }
}

/// The clause under a name such as `f-of-g-5c1e0a`. The digest keeps it apart from other names.
pub(super) fn named(view: &View, literals: &[Term]) -> Lemma {
    let mut literals = literals.to_vec();
    if node_count(&literals) <= GENERAL_SIZE_LIMIT
        && let Some(last) = literals.last_mut()
        && let Some([left, right]) = last.as_equal().and_then(|[a, b]| oriented(view, a, b))
    {
        *last = Term::equal(left, right);
    }
    let formula = clause::to_formula(&literals);
    let subject = literals.iter().rev().flat_map(|literal| subjects(literal.atom())).next();
    let funcs = subject.map(Term::funcs).unwrap_or_default();
    let names = funcs.iter().map(|func| func.name().text()).filter(|text| Name::is_legal(text));
    let stem = names.take(2).collect::<Vec<_>>().join("-OF-");
    let stem = if stem.is_empty() { "LEMMA" } else { &stem };
    let digest = Digester::new("lemma").term(formula).finish();
    Lemma { name: Name::new(&format!("{stem}-{:06X}", digest.0 & 0xff_ffff)), formula }
}
