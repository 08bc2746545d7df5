//! The built-in treatment of recognizers and `equal`.

use super::{Mode, Rewriter, Rewritten};
use crate::logic::{Func, Name, Subst, Term};

impl Rewriter<'_> {
    /// The truth of an equation or of a recognizer's call, if that is plain to see.
    #[inline]
    pub(super) fn decide_by_type(&mut self, func: Func, args: &[Term]) -> Option<bool> {
        if let (true, &[a, b]) = (func == Func::EQUAL, args) {
            return (a == b || self.context.distinct(a, b)).then_some(a == b);
        }
        let (shell, types) = (func.recognizes()?.set(), self.context.types(args[0]));
        if types.within(shell) { Some(true) } else { (!types.meets(shell)).then_some(false) }
    }

    pub(super) fn rewrite_equation(&mut self, equation: Term) -> Rewritten {
        let [a, b] = [equation.args()[0], equation.args()[1]];
        let negation = |term| Term::if_(term, Term::F, Term::T);
        let by_cases = |test, other| Term::if_(test, Term::equal(other, Term::T), negation(other));
        Ok(if b == Term::T && self.context.is_boolean(a) {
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
