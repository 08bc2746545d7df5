//! Arithmetic over classes. Sums and products are multiplied out, so that classes with the same
//! polynomial merge, and linear arithmetic feeds back contradictions, comparisons and equations.

mod forms;
mod polynomial;
mod solver;

use egg::{Id, Language};
use rustc_hash::FxHashMap;

pub use forms::Operation;
pub use solver::Solver;

use super::engine::Engine;
use super::language::{Op, Value};
use super::ledger::{Reason, Recipe, Source, Start};
use super::marks::{BUILT_IN, DEFINITION, Generation};
use crate::logic::{Func, Int, Term, TypeSet};
use crate::prove::Stop;
use forms::Round;
use polynomial::Polynomial;
use solver::Refutation;

/// How often one round goes back to the inequalities with the equations that they imply.
const MOST_PASSES: usize = 3;

/// The nodes that arithmetic learns from or can decide.
#[derive(Default)]
struct Survey {
    operations: Vec<Id>,
    orderings: Vec<Id>,
    equations: Vec<Id>,
    /// The differences of which it is not known whether they stop at 0.
    truncated: Vec<(Id, Value)>,
}

impl Engine<'_, '_> {
    /// Does a round of arithmetic if the graph has changed, and says whether that changed it.
    pub fn compute(&mut self) -> Result<bool, Stop> {
        let before = self.stamp();
        if std::mem::replace(&mut self.case.computed_at, before) == before
            || self.hints.no_built_in_arith
        {
            return Ok(false);
        }
        let (mut survey, mut round) = (self.survey(), Round::default());
        if survey.operations.is_empty() && survey.orderings.is_empty() {
            return Ok(false);
        }
        if let Err(refutation) = self.reason_about_numbers(&mut survey, &mut round) {
            let reason = self.by_arithmetic(self.graph.start(), refutation);
            self.graph.egraph.analysis.refute(reason);
        }
        let woke = self.invite_linear_rules(&round);
        self.steps += std::mem::take(&mut self.solver.steps);
        self.charge()?;
        Ok(woke || self.stamp() != before || self.graph.conflict().is_some())
    }

    fn by_arithmetic(&mut self, start: Start, reasons: Refutation) -> Reason {
        reasons.into_iter().for_each(|reason| self.graph.ledger().cite(reason));
        self.graph.ledger().conclude_by(start, Source::Arithmetic)
    }

    fn survey(&mut self) -> Survey {
        self.steps += self.graph.size() as u64 / 8;
        let mut survey = Survey::default();
        for id in self.graph.ids() {
            let (node, mark) = (self.graph.node(id), self.graph.mark(id));
            let is_number = |&child: &Id| self.graph.types(child) == TypeSet::NUMBER;
            let is_evaluated = || node.children.iter().all(|&c| self.graph.constant(c).is_some());
            if mark.is_twin() || mark.implied || (mark.rank == BUILT_IN && is_evaluated()) {
                continue;
            }
            if node.op == Op::Call(Func::LESSP) {
                survey.orderings.push(id);
            } else if node.op == Op::Call(Func::EQUAL) {
                if mark.rank != BUILT_IN
                    && self.graph.truth(id) != Some(true)
                    && node.children.iter().any(is_number)
                {
                    survey.equations.push(id);
                }
            } else if self.operation(id).is_some() {
                survey.operations.push(id);
            }
        }
        survey
    }

    fn reason_about_numbers(
        &mut self,
        survey: &mut Survey,
        round: &mut Round,
    ) -> Result<(), Refutation> {
        for &id in &survey.operations {
            survey.truncated.extend(self.learn_from_operation(id, round));
            if self.is_overdrawn() {
                return Ok(());
            }
        }
        for &id in &survey.orderings {
            let Some(truth) = self.graph.truth(id) else { continue };
            let start = self.graph.start();
            self.graph.cite_types(id);
            let excess = self.excess_of_sides(id, round);
            let bound = if truth { excess.successor() } else { excess.negated() };
            round.bounds.push((bound, self.graph.ledger().conclude(start)));
        }
        for _ in 0..MOST_PASSES {
            self.hold_bounds(round)?;
            self.use_disequalities(&survey.equations, round)?;
            if !self.solve_implied_equations(round) {
                break;
            }
        }
        self.decide_comparisons(survey, round);
        self.merge_equal_forms(round);
        Ok(())
    }

    fn hold_bounds(&mut self, round: &mut Round) -> Result<(), Refutation> {
        for (bound, reason) in std::mem::take(&mut round.bounds) {
            let start = self.graph.start();
            self.graph.ledger().cite(reason);
            let bound = self.reduce(bound, round);
            let reason = self.graph.ledger().conclude(start);
            if !bound.negated().is_natural() {
                round.bounds.push((bound, reason));
            }
        }
        self.solver.reset(&round.bounds)
    }

    /// Says whether another pass may find more, because one monomial now stands for another.
    fn solve_implied_equations(&mut self, round: &mut Round) -> bool {
        let mut relates = false;
        for (zero, reasons) in self.solver.equations() {
            let is_relation = zero.terms().len() > 1;
            let reason = self.by_arithmetic(self.graph.start(), reasons);
            relates |= self.equate_to_zero(zero, reason, round) && is_relation;
        }
        relates
    }

    /// Relates a node to the form of its class. Returns its operands if it may stop at 0.
    fn learn_from_operation(&mut self, id: Id, round: &mut Round) -> Option<(Id, Value)> {
        let start = self.graph.start();
        let own = self.known_polynomial(id.into(), round);
        let defines =
            round.forms[&self.graph.find(id)].as_ref().is_some_and(|form| form.node == id)
                && own != Polynomial::atom(id);
        let expansion = if defines { Some(own.clone()) } else { self.expansion(id, round) };
        match (expansion, self.operation(id)?) {
            (Some(expansion), _) if expansion != own => {
                let reason = self.graph.ledger().conclude(start);
                self.equate_to_zero(expansion.minus(&own), reason, round);
            }
            (Some(_), _) if !own.is_natural() => {
                round.bounds.push((own.negated(), self.graph.ledger().conclude(start)));
            }
            (None, Operation::Difference(a, b)) if !self.graph.mark(id).is_replaced() => {
                let (minuend, subtrahend) =
                    (self.known_polynomial(a.into(), round), self.known_polynomial(b, round));
                let reason = self.graph.ledger().conclude(start);
                round.bounds.push((minuend.minus(&subtrahend).minus(&own), reason));
                round.bounds.push((own.minus(&minuend), reason));
                return Some((a, b));
            }
            _ => {}
        }
        self.graph.ledger().abandon(start);
        None
    }

    fn known_polynomial(&mut self, value: Value, round: &mut Round) -> Polynomial {
        self.polynomial(value, round).expect("no form is being worked out")
    }

    fn excess(&mut self, a: Value, b: Value, round: &mut Round) -> Polynomial {
        let excess = self.known_polynomial(a, round).minus(&self.known_polynomial(b, round));
        self.reduce(excess, round)
    }

    fn excess_of_sides(&mut self, id: Id, round: &mut Round) -> Polynomial {
        let [a, b] = [0, 1].map(|i| self.graph.node(id).children[i]);
        self.excess(a.into(), b.into(), round)
    }

    /// Cites that both sides of a node are numbers, if they are.
    fn compares_numbers(&mut self, id: Id) -> bool {
        let sides = [0, 1].map(|i| self.graph.node(id).children[i]);
        let numeric = sides.iter().all(|&side| self.graph.types(side) == TypeSet::NUMBER);
        sides.into_iter().filter(|_| numeric).for_each(|side| self.graph.cite_types(side));
        numeric
    }

    /// Where two numbers differ and one is not the less, it is the greater.
    fn use_disequalities(&mut self, equations: &[Id], round: &mut Round) -> Result<(), Refutation> {
        let mut open = Vec::new();
        for &id in equations {
            let start = self.graph.start();
            if self.graph.truth(id) == Some(false) && self.compares_numbers(id) {
                self.graph.cite_types(id);
                let excess = self.excess_of_sides(id, round);
                let sides = [excess.negated().successor(), excess.successor()];
                open.push((sides, self.graph.ledger().conclude(start)));
            }
        }
        loop {
            let count = open.len();
            for (sides, reason) in std::mem::take(&mut open) {
                let refuted = (0..2).find_map(|i| Some((i, self.solver.refute(&[&sides[i]])?)));
                let Some((i, mut reasons)) = refuted else {
                    open.push((sides, reason));
                    continue;
                };
                reasons.push(reason);
                let reason = self.by_arithmetic(self.graph.start(), reasons);
                self.solver.hold(sides[1 - i].clone(), reason)?;
            }
            if open.len() == count {
                return Ok(());
            }
        }
    }

    /// Whether a polynomial is negative, if the inequalities say.
    fn is_negative(&mut self, excess: Polynomial) -> Option<(bool, Refutation)> {
        match self.solver.refute(&[&excess.negated()]) {
            Some(reasons) => Some((true, reasons)),
            None => Some((false, self.solver.refute(&[&excess.successor()])?)),
        }
    }

    fn decide_comparisons(&mut self, survey: &Survey, round: &mut Round) {
        let mut verdicts = Vec::new();
        for &id in survey.orderings.iter().chain(&survey.equations) {
            if self.graph.truth(id).is_some() || self.graph.mark(id).is_replaced() {
                continue;
            }
            let start = self.graph.start();
            let excess = self.excess_of_sides(id, round);
            let verdict = if self.graph.node(id).op == Op::Call(Func::LESSP) {
                self.is_negative(excess)
            } else {
                self.solver.refute(&[&excess, &excess.negated()]).map(|reasons| (false, reasons))
            };
            match verdict {
                Some((truth, reasons)) => {
                    verdicts.push((id, truth, self.by_arithmetic(start, reasons)))
                }
                None => self.graph.ledger().abandon(start),
            }
        }
        for &(a, b) in &survey.truncated {
            let start = self.graph.start();
            let excess = self.excess(a.into(), b, round);
            if let Some((truth, reasons)) = self.is_negative(excess)
                && let Some(id) =
                    self.node(Op::Call(Func::LESSP), &[a.into(), b], Some(Generation::INERT))
                && self.graph.truth(id).is_none()
            {
                verdicts.push((id, truth, self.by_arithmetic(start, reasons)));
            }
            self.graph.ledger().abandon(start);
        }
        for (id, truth, reason) in verdicts {
            self.graph.mark_mut(id).implied = true;
            self.graph.assume(id, truth, reason);
        }
    }

    fn merge_equal_forms(&mut self, round: &Round) {
        let mut seen: FxHashMap<Polynomial, (Id, Reason, bool)> = FxHashMap::default();
        for form in round.forms.values().flatten() {
            let start = self.graph.start();
            self.graph.ledger().cite(form.reason);
            let polynomial = self.reduce(form.polynomial.clone(), round);
            let is_identity = polynomial == form.polynomial;
            let constant = polynomial.as_constant().filter(|value| *value >= Int::ZERO);
            // Anything but a number counts as 0, so equal polynomials make only numbers equal.
            if constant.as_ref().is_none_or(Int::is_zero) {
                if self.graph.types(form.node) != TypeSet::NUMBER {
                    self.graph.ledger().abandon(start);
                    continue;
                }
                self.graph.cite_types(form.node);
            }
            let reason = self.graph.ledger().conclude(start);
            let (other, other_reason, both_identities) = match constant {
                Some(value) => {
                    (self.graph.materialize(Value::Const(Term::int(value))), Reason::EVIDENT, true)
                }
                None => *seen.entry(polynomial).or_insert((form.node, reason, is_identity)),
            };
            if self.graph.find(other) != self.graph.find(form.node) {
                self.graph.ledger().cite(reason);
                self.graph.ledger().cite(other_reason);
                let recipe = || Recipe::Equation(form.node.into(), other.into());
                let reason = self.graph.ledger().conclude_with(start, Source::Arithmetic, recipe);
                if is_identity && both_identities {
                    self.note_identity(form.node, other, reason);
                }
                self.graph.union(form.node, other, reason);
            }
        }
    }

    /// Keeps a mere identity of arithmetic out of a stuck goal.
    fn note_identity(&mut self, a: Id, b: Id, reason: Reason) {
        let merit = |id| (self.graph.mark(id).size, id);
        let (better, worse) = if merit(a) < merit(b) { (a, b) } else { (b, a) };
        let is_simple =
            self.operation(better).is_none() && self.graph.mark(better).generation.level == 0;
        if is_simple && self.operation(worse).is_some() {
            self.graph.prefer(worse, better, DEFINITION, reason);
        } else if !is_simple {
            for id in [a, b] {
                self.graph.mark_mut(id).rearranged = true;
            }
        }
    }

    /// Has linear rules tried on the calls that arithmetic has met.
    fn invite_linear_rules(&mut self, round: &Round) -> bool {
        let classes = round.forms.keys().map(|&class| &self.graph.egraph[class]);
        let nodes =
            classes.filter(|class| class.data.constant.is_none()).flat_map(|class| class.iter());
        let calls: Vec<_> =
            nodes.filter_map(|node| Some((node.id, node.discriminant()?))).collect();
        calls.into_iter().fold(false, |any, (id, func)| self.measure(id, func) | any)
    }

    /// Has linear rules tried on a call, and says whether that is news.
    pub fn measure(&mut self, id: Id, func: Func) -> bool {
        let id = self.graph.survivor(id);
        let is_news = !self.graph.mark(id).measured
            && !self.hints.no_built_in_arith
            && !self.view.linear_rules(func).is_empty();
        if is_news {
            self.graph.mark_mut(id).measured = true;
            self.graph.wake(id);
        }
        is_news
    }
}
