//! Showing that the hypotheses of a rule hold, by looking them up or by backchaining.

use super::{Mode, Rewriter, Rewritten, Support};
use crate::logic::{Equivalence, Func, Subst, Term, TypeSet};
use crate::prove::Fact;
use crate::world::Action;

/// The instance of a hypothesis, kept in two parts so that its negation need not be built.
#[derive(Clone, Copy)]
pub(super) struct Subgoal {
    atom: Term,
    holds: bool,
}

impl Subgoal {
    fn is(self, literal: Term) -> bool {
        literal.atom() == self.atom && literal.as_not().is_none() == self.holds
    }
}

impl Rewriter<'_> {
    /// Free variables get the first binding that is found, with no backtracking.
    #[inline]
    pub(super) fn relieve(&mut self, hypotheses: &[Term], bindings: &mut Subst) -> Rewritten<bool> {
        if hypotheses.is_empty() {
            return Ok(true);
        }
        let trial = self.begin_trial();
        for &hypothesis in hypotheses {
            if !self.relieve_one(hypothesis, bindings)? {
                self.drop_trial(trial);
                return Ok(false);
            }
        }
        self.keep_trial(trial);
        Ok(true)
    }

    fn relieve_one(&mut self, hypothesis: Term, bindings: &mut Subst) -> Rewritten<bool> {
        self.spend(1)?;
        if self.look_up(hypothesis, bindings) {
            return Ok(true);
        }
        if !bindings.binds_all_of(hypothesis) {
            return self.bind_free_variables(hypothesis, bindings);
        }
        let (atom, hope) = (bindings.apply(hypothesis.atom()), hypothesis.as_not().is_none());
        // A hypothesis that is a variable may stand for a negation.
        let goal = match atom.as_not() {
            Some(denied) if hope => Subgoal { atom: denied, holds: false },
            _ => Subgoal { atom, holds: hope },
        };
        let by_type = |this: &mut Self| this.context.truth(atom).map(|truth| truth == hope);
        if let Some(truth) = self.ancestors_decide(goal).or_else(|| by_type(self)) {
            return Ok(truth);
        }
        if self.arithmetic.false_literals().iter().any(|&literal| goal.is(literal)) {
            return Ok(false);
        }
        let mode = Mode { objective: Some(hope), ..Mode::TEST };
        self.ancestors.push(goal);
        let result = self.in_new_situation(|this| {
            this.nested(|this| this.rewrite(hypothesis.atom(), bindings, mode))
        });
        self.ancestors.pop();
        let result = result?;
        Ok(if !hope {
            result == Term::F
        } else {
            let may_become_true =
                result.is_const() || result.has_if() || result.is_call_of(Func::EQUAL);
            may_become_true && self.normalize(result, Equivalence::Iff)? == Term::T
        })
    }

    fn look_up(&mut self, hypothesis: Term, bindings: &mut Subst) -> bool {
        let atom = hypothesis.atom();
        let (pattern, types) = match atom.func().and_then(Func::recognizes) {
            Some(shell) => (atom.args()[0], shell.set()),
            None => (atom, TypeSet::NOT_FALSE),
        };
        let wanted = if atom == hypothesis { types } else { !types };
        if self.context.find_match(pattern, wanted, bindings) {
            return true;
        }
        // The negation of the hypothesis is matched without being built.
        let position =
            self.arithmetic.false_literals().iter().position(|&literal| {
                match hypothesis.as_not() {
                    Some(denied) => bindings.matches(denied, literal),
                    None => literal
                        .as_not()
                        .is_some_and(|assumed| bindings.matches(hypothesis, assumed)),
                }
            });
        position.map(|position| self.add_support(Support::literal(position))).is_some()
    }

    fn bind_free_variables(&mut self, hypothesis: Term, bindings: &mut Subst) -> Rewritten<bool> {
        if let Some([var, value]) = hypothesis.as_equal()
            && var.is_var()
            && bindings.get(var).is_none()
            && bindings.binds_all_of(value)
        {
            let value = self.nested(|this| this.rewrite(value, bindings, Mode::ARGUMENT))?;
            bindings.bind(var, value);
            return Ok(true);
        }
        let rules = hypothesis.atom().func().map_or(&[][..], |func| self.view.rules(func));
        let fact = rules.iter().find(|rule| {
            rule.hypotheses.is_empty()
                && rule.conclusion.is_ground()
                && !matches!(rule.action, Action::Meta(_))
                && bindings.matches(hypothesis, rule.conclusion)
        });
        if let Some(rule) = fact {
            self.trace.used(rule.name, || Fact::Rule(rule.clone(), Subst::new()));
        }
        Ok(fact.is_some())
    }

    /// A goal may be assumed false while it is being proved, so its negation holds; and a goal
    /// no simpler than one it serves is given up.
    fn ancestors_decide(&self, goal: Subgoal) -> Option<bool> {
        self.ancestors.iter().rev().find_map(|earlier| {
            if goal.atom == earlier.atom {
                return Some(goal.holds != earlier.holds);
            }
            (goal.atom.cmp_size(earlier.atom).is_ge() && goal.atom.is_worse_than(earlier.atom))
                .then_some(false)
        })
    }
}
