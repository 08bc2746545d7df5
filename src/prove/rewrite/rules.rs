//! Applying lemmas to a call whose arguments are rewritten.

use std::sync::Arc;

use super::{Mode, Rewriter, Rewritten};
use crate::eval::apply_metafunction;
use crate::logic::{Func, Kind, Orientation, Subst, Term};
use crate::prove::{Fact, Stop};
use crate::world::{Action, Replacement, Rule};

impl Rewriter<'_> {
    pub(super) fn apply_rules(&mut self, term: Term, mode: Mode) -> Rewritten {
        let Kind::Call(func, args) = term.kind() else { return Ok(self.consult(term, mode)) };
        let view = self.view;
        let visible = view.function(func);
        // A constructor whose evaluation is off stays a call just long enough for rules to see it.
        let folded = || {
            if func.builds().is_some() && !visible.executable {
                Term::call(func, args)
            } else {
                term
            }
        };
        if visible.hands_off {
            return Ok(folded());
        }
        if let Some(hope) = mode.objective
            && self.arithmetic_shows(term, hope)?
        {
            return Ok(Term::bool(hope));
        }
        let bindings = &mut Subst::new();
        // The index knows only left sides, but these calls may also match a whole conclusion.
        let is_conclusion = func == Func::IFF
            || (func == Func::EQUAL && args.iter().any(|arg| arg.is_call_of(func)));
        let fitting = if is_conclusion { None } else { view.fitting_rules(term) };
        for rule in fitting.as_deref().unwrap_or_else(|| view.rules(func)) {
            bindings.truncate(0);
            if let Some(result) = self.apply_rule(rule, term, bindings, mode)? {
                return Ok(result);
            }
        }
        match visible.definition() {
            Some(definition) => self.open(term, func, definition, visible.enabled, mode),
            None => {
                let result = self.consult(folded(), mode);
                self.finish_call(term, func, result, mode)
            }
        }
    }

    #[inline]
    fn apply_rule(
        &mut self,
        rule: &Arc<Rule>,
        term: Term,
        bindings: &mut Subst,
        mode: Mode,
    ) -> Rewritten<Option<Term>> {
        match &rule.action {
            Action::False(pattern) => self.establish(rule, *pattern, false, term, bindings, mode),
            Action::True(pattern) => self.establish(rule, *pattern, true, term, bindings, mode),
            Action::Iff(replacement) if mode.iff() => {
                self.replace(rule, replacement, term, bindings, mode)
            }
            Action::Iff(_) => self.establish(rule, rule.conclusion, true, term, bindings, mode),
            Action::Equal(replacement) => {
                match self.replace(rule, replacement, term, bindings, mode)? {
                    None if term.is_call_of(Func::EQUAL) => {
                        bindings.truncate(0);
                        self.establish(rule, rule.conclusion, true, term, bindings, mode)
                    }
                    result => Ok(result),
                }
            }
            Action::Meta(function) => self.apply_meta(rule, *function, term, mode),
        }
    }

    /// Uses a rule which says that `pattern` has the given truth value.
    #[inline]
    fn establish(
        &mut self,
        rule: &Arc<Rule>,
        pattern: Term,
        truth: bool,
        term: Term,
        bindings: &mut Subst,
        mode: Mode,
    ) -> Rewritten<Option<Term>> {
        let applies = (rule.hypotheses.is_empty() || mode.objective != Some(!truth))
            && bindings.matches(pattern, term)
            && (!truth || mode.iff() || self.context.is_boolean(term))
            && self.fire(rule, bindings)?;
        Ok(applies.then(|| Term::bool(truth)))
    }

    #[inline]
    fn replace(
        &mut self,
        rule: &Arc<Rule>,
        replacement: &Replacement,
        term: Term,
        bindings: &mut Subst,
        mode: Mode,
    ) -> Rewritten<Option<Term>> {
        let Some(orientation) = bindings.match_oriented(replacement.left, term) else {
            return Ok(None);
        };
        let mut right = replacement.right;
        let defeats_objective =
            right == Term::F && mode.objective == Some(true) && !rule.hypotheses.is_empty();
        let recurs =
            term.func().is_some_and(|f| right.may_call(f) && self.is_opening(f) && right.calls(f));
        let would_loop =
            replacement.loop_stopper.iter().any(|&(x, y)| bindings.apply(x) <= bindings.apply(y));
        if defeats_objective || recurs || would_loop || !self.fire(rule, bindings)? {
            return Ok(None);
        }
        if orientation == Orientation::Crossed && matches!(rule.action, Action::Equal(_)) {
            right = right.transform(&mut |part| part.as_equal().map(|[a, b]| Term::equal(b, a)));
        }
        self.nested(|this| this.rewrite(right, bindings, mode)).map(Some)
    }

    /// Relieves the hypotheses of a rule that matched, and if that works records its use.
    fn fire(&mut self, rule: &Arc<Rule>, bindings: &mut Subst) -> Rewritten<bool> {
        self.trace.tried(rule.name);
        let relieved = self.relieve(&rule.hypotheses, bindings)?;
        if relieved {
            self.trace.used(rule.name, || Fact::Rule(rule.clone(), bindings.clone()));
        }
        Ok(relieved)
    }

    fn apply_meta(
        &mut self,
        rule: &Rule,
        function: Func,
        from: Term,
        mode: Mode,
    ) -> Rewritten<Option<Term>> {
        self.trace.tried(rule.name);
        let view = self.view;
        match self.run_evaluator(|evaluator| apply_metafunction(view, evaluator, function, from))? {
            Ok(Some(to)) => {
                self.trace.used(rule.name, || Fact::Meta { rule: rule.name, from, to });
                self.nested(|this| this.rewrite(to, &Subst::new(), mode)).map(Some)
            }
            Ok(None) => Ok(None),
            Err(_) => Err(self.halt(Stop::BadMetaResult(rule.name))),
        }
    }
}
