//! The first look at a conjecture: expand abbreviations, and split it along its connectives.

use super::{Rewriter, Rewritten};
use crate::logic::{Args, Clause, Func, Kind, Subst, Term, clause, deep};
use crate::prove::{Fact, Stop};
use crate::world::Action;

impl Rewriter<'_> {
    pub fn preprocess(&mut self, conjecture: Term) -> Result<Vec<Clause>, Stop> {
        self.split_conjecture(conjecture).map_err(|_| self.take_stop())
    }

    fn split_conjecture(&mut self, conjecture: Term) -> Rewritten<Vec<Clause>> {
        let abbreviated = self.abbreviate(conjecture, &Subst::new())?;
        let conjuncts = self.as_clause(abbreviated, false)?;
        conjuncts.into_iter().map(|denied| self.as_clause(denied.negate(), true)).collect()
    }

    fn abbreviate(&mut self, term: Term, bindings: &Subst) -> Rewritten {
        let Kind::Call(func, old_args) = term.kind() else { return Ok(bindings.apply(term)) };
        self.spend(1)?;
        let args: Args = deep(|| {
            old_args.iter().map(|&arg| self.abbreviate(arg, bindings)).collect::<Rewritten<_>>()
        })?;
        let call = term.with_args(&args);
        if self.view.function(func).hands_off {
            return Ok(call);
        }
        let is_light = |right: Term, occurrences: u32| {
            let branches = [Func::IF, Func::AND, Func::OR, Func::NOT, Func::IMPLIES];
            right.var_count() <= occurrences && !branches.iter().any(|&func| right.calls(func))
        };
        match self.plain_expansion(call, is_light) {
            Some((right, bindings)) => self.nested(|this| this.abbreviate(right, &bindings)),
            None => Ok(call),
        }
    }

    /// The body or right side that a non-recursive definition or an unconditional equation has
    /// for the call, if `suits` it and the number of variable occurrences that it replaces.
    fn plain_expansion(
        &mut self,
        call: Term,
        suits: impl Fn(Term, u32) -> bool,
    ) -> Option<(Term, Subst)> {
        let (view, func) = (self.view, call.func()?);
        if let Some(definition) = view.function(func).enabled_definition()
            && definition.recursion.is_none()
            && suits(definition.stored_body, definition.formals.len() as u32)
        {
            self.trace.used(func.name(), || Fact::Definition(call));
            return Some((definition.stored_body, Subst::zip(&definition.formals, call.args())));
        }
        let mut bindings = Subst::new();
        view.rules(func).iter().find_map(|rule| {
            let Action::Equal(equation) = &rule.action else { return None };
            bindings.truncate(0);
            let applies = rule.hypotheses.is_empty()
                && equation.loop_stopper.is_empty()
                && bindings.matches(equation.left, call)
                && suits(equation.right, equation.left.var_count());
            applies.then(|| {
                self.trace.used(rule.name, || Fact::Rule(rule.clone(), bindings.clone()));
                (equation.right, bindings.clone())
            })
        })
    }

    /// One clause that is equivalent to `term` having the given truth value.
    fn as_clause(&mut self, term: Term, truth: bool) -> Rewritten<Clause> {
        let (wins, whole) = (Term::bool(truth), if truth { term } else { term.negate() });
        if term == Term::bool(!truth) {
            return Ok(Vec::new());
        }
        if let Some([test, then, otherwise]) = term.as_if() {
            if otherwise != wins && then != wins {
                return Ok(vec![whole]);
            }
            let (test_wins_when, rest) =
                if otherwise == wins { (false, then) } else { (true, otherwise) };
            return deep(|| {
                Ok(clause::join(
                    &self.as_clause(test, test_wins_when)?,
                    &self.as_clause(rest, truth)?,
                ))
            });
        }
        match self.plain_expansion(term, |right, _| {
            right.as_if().is_some_and(|parts| parts[1..].contains(&wins))
        }) {
            Some((right, bindings)) => self.nested(|this| {
                let opened = this.abbreviate(bindings.apply(right), &Subst::new())?;
                this.as_clause(opened, truth)
            }),
            None => Ok(vec![whole]),
        }
    }
}
