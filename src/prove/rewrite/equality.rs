//! The built-in treatment of recognizers and `equal`.

use super::{Mode, Rewriter, Rewritten};
use crate::logic::{Func, Name, Subst, Term};

impl Rewriter<'_> {
    #[inline]
    pub(super) fn decide_by_type(&mut self, call: Term, func: Func) -> Rewritten {
        if func == Func::EQUAL {
            return self.rewrite_equation(call);
        }
        let Some(shell) = func.recognizes() else { return Ok(call) };
        let types = self.context.types(call.args()[0]);
        Ok(match (types.within(shell.set()), types.meets(shell.set())) {
            (true, _) => Term::T,
            (_, false) => Term::F,
            _ => call,
        })
    }

    fn rewrite_equation(&mut self, equation: Term) -> Rewritten {
        let [a, b] = [equation.args()[0], equation.args()[1]];
        let negation = |term| Term::if_(term, Term::F, Term::T);
        let by_cases = |test, other| Term::if_(test, Term::equal(other, Term::T), negation(other));
        Ok(if a == b {
            Term::T
        } else if self.context.distinct(a, b) {
            Term::F
        } else if b == Term::T && self.context.is_boolean(a) {
            a
        } else if a == Term::T && self.context.is_boolean(b) {
            b
        } else if b.is_call_of(Func::EQUAL) {
            by_cases(b, a)
        } else if a == Term::F {
            negation(b)
        } else if b == Term::F {
            negation(a)
        } else if a.is_call_of(Func::EQUAL) {
            by_cases(a, b)
        } else {
            self.compare_components(a, b)?.map_or(equation, Term::bool)
        })
    }

    /// Two objects of a shell without a bottom object are equal exactly when their parts are.
    fn compare_components(&mut self, a: Term, b: Term) -> Rewritten<Option<bool>> {
        static SIDES: std::sync::LazyLock<[Term; 2]> =
            std::sync::LazyLock::new(|| ["U", "V"].map(|name| Term::var(Name::new(name))));
        let (view, types) = (self.view, self.context.types(a));
        let shell = types.only().and_then(|shell| view.shell(shell));
        let Some(shell) =
            shell.filter(|shell| shell.bottom.is_none() && self.context.types(b) == types)
        else {
            return Ok(None);
        };
        let bindings = Subst::zip(&*SIDES, &[a, b]);
        for &accessor in &shell.accessors {
            let [left, right] = SIDES.map(|side| Term::call(accessor, &[side]));
            let same = self
                .nested(|this| this.rewrite(Term::equal(left, right), &bindings, Mode::ARGUMENT))?;
            if same != Term::T {
                return Ok((same == Term::F).then_some(false));
            }
        }
        Ok(Some(true))
    }
}
