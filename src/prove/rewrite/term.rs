//! Rewriting one term, from the inside out.

use super::memo::Subject;
use super::{Mode, Rewriter, Rewritten, Support};
use crate::eval::{DEFAULT_STEP_LIMIT, Evaluator, GiveUp};
use crate::logic::{Args, Func, Kind, Split, Subst, Term, TypeSet, deep};
use crate::prove::{Fact, Stop};

impl Rewriter<'_> {
    /// A term equivalent to `term` under `bindings`, whose values are rewritten already.
    #[inline]
    pub(super) fn rewrite(&mut self, term: Term, bindings: &Subst, mode: Mode) -> Rewritten {
        match term.kind() {
            Kind::Var(_) => Ok(self.consult(bindings.get(term).unwrap_or(term), mode)),
            Kind::Const => Ok(term),
            Kind::Call(func, args) => deep(|| {
                if func == Func::IF {
                    self.rewrite_if(args, bindings, mode)
                } else if bindings.is_empty() && term.bulk() > 8 {
                    self.remembering(Subject::Source(term), mode, |this| {
                        this.rewrite_call(term, func, bindings, mode)
                    })
                } else {
                    self.rewrite_call(term, func, bindings, mode)
                }
            }),
        }
    }

    /// Runs the rewriting of something that a rule or a definition brought in.
    #[inline]
    pub(super) fn nested<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Rewritten<T>,
    ) -> Rewritten<T> {
        if self.nesting_left == 0 {
            return Err(self.halt(Stop::looping(self.trace.recent_names())));
        }
        self.nesting_left -= 1;
        let result = work(self);
        self.nesting_left += 1;
        result
    }

    fn rewrite_call(&mut self, term: Term, func: Func, bindings: &Subst, mode: Mode) -> Rewritten {
        self.spend(1)?;
        if self.marks.protected.iter().any(|protected| protected.is_call_of(func)) {
            let instance = bindings.apply(term);
            if self.marks.protected.contains(&instance) {
                return Ok(self.consult(instance, mode));
            }
        }
        let mut args = Args::new();
        for &arg in term.args() {
            args.push(self.rewrite(arg, bindings, Mode::ARGUMENT)?);
        }
        if term.may_be_deep() {
            // Nothing else would look at the clock on the way out of a nest.
            self.spend(0)?;
        }
        let all_constant = args.iter().all(|arg| arg.is_const());
        if all_constant && let Some(value) = self.evaluate(func, &args)? {
            return Ok(value);
        }
        if let Some(truth) = self.decide_by_type(func, &args) {
            return Ok(Term::bool(truth));
        }
        let call =
            if all_constant { Term::unfolded_call(func, &args) } else { term.with_args(&args) };
        self.remembering(Subject::Call(call), mode, |this| {
            let call = if func == Func::EQUAL { this.rewrite_equation(call)? } else { call };
            let call = this.shortcut_interpreter(call, mode)?;
            this.apply_rules(call, mode)
        })
    }

    fn evaluate(&mut self, func: Func, args: &[Term]) -> Rewritten<Option<Term>> {
        if !self.view.function(func).executable {
            return Ok(None);
        }
        let call = Term::call(func, args);
        if call.is_const() {
            return Ok(Some(call));
        }
        let value = match self.values.get(&call) {
            Some(&value) => value,
            None => {
                let value = self.run_evaluator(|evaluator| evaluator.apply(func, args))?;
                if let Err(
                    GiveUp::NumberTooLarge
                    | GiveUp::OutOfMemory
                    | GiveUp::OutOfStack
                    | GiveUp::OutOfSteps,
                ) = value
                {
                    self.overflowed = Some(func.name());
                }
                let value = value.ok();
                self.values.insert(call, value);
                value
            }
        };
        if let Some(value) = value {
            self.trace.used(func.name(), || Fact::Evaluation { call, value });
        }
        Ok(value)
    }

    /// Runs the evaluator, and charges its work to the budget.
    pub(super) fn run_evaluator<T>(
        &mut self,
        run: impl FnOnce(&mut Evaluator) -> T,
    ) -> Rewritten<T> {
        const PER_STEP: u64 = 4;
        let affordable = self.budget.remaining().saturating_mul(PER_STEP);
        self.evaluator.set_step_limit(affordable.min(DEFAULT_STEP_LIMIT));
        let before = self.evaluator.steps();
        let result = run(&mut self.evaluator);
        self.spend(1 + (self.evaluator.steps() - before) / PER_STEP)?;
        Ok(result)
    }

    fn rewrite_if(&mut self, parts: &[Term], bindings: &Subst, mode: Mode) -> Rewritten {
        let mut test = self.rewrite(parts[0], bindings, Mode::TEST)?;
        let (mut then, mut otherwise) = (parts[1], parts[2]);
        if test.is_const() {
            return self.rewrite_branch(
                if test == Term::F { otherwise } else { then },
                bindings,
                mode,
            );
        }
        if let Some([inner, first, rest]) = test.as_if()
            && first == Term::F
            && self.context.truth(rest) == Some(true)
        {
            (test, then, otherwise) = (inner, otherwise, then);
        }
        let branches = match self.context.split_with_rules(test) {
            Split::Decided(truth) => {
                return self.rewrite_branch(if truth { then } else { otherwise }, bindings, mode);
            }
            Split::Open(branches) => branches,
        };
        let depth = self.context.depth();
        for (truth, branch) in [(true, &mut then), (false, &mut otherwise)] {
            self.context.enter(&branches, truth);
            let result = self.in_new_situation(|this| this.rewrite_branch(*branch, bindings, mode));
            self.context.truncate(depth);
            *branch = result?;
        }
        if then == otherwise {
            return Ok(then);
        }
        let is_the_test = (then == test || then == Term::T)
            && self.context.is_false(otherwise)
            && (then == test || self.context.is_boolean(test));
        Ok(if is_the_test { test } else { Term::if_(test, then, otherwise) })
    }

    #[inline]
    fn rewrite_branch(&mut self, source: Term, bindings: &Subst, mode: Mode) -> Rewritten {
        let result = self.rewrite(source, bindings, mode)?;
        if mode.tail && !source.is_var() && !source.is_call_of(Func::IF) {
            self.check_opening(result)?;
        }
        Ok(result)
    }

    /// What the assumptions say of a finished term.
    #[inline]
    pub(super) fn consult(&mut self, term: Term, mode: Mode) -> Term {
        if term.is_const() || term.is_call_of(Func::IF) {
            return term;
        }
        if let Some(equal) = self.context.equated_with(term) {
            return equal;
        }
        if let Some(types) = self.context.entry(term) {
            if types == TypeSet::FALSE && mode.objective != Some(true) {
                return Term::F;
            }
            let is_true = types == TypeSet::TRUE || (mode.iff() && !types.meets(TypeSet::FALSE));
            if is_true && mode.objective != Some(false) {
                return Term::T;
            }
        }
        if self.arithmetic.false_literals().is_empty() {
            term
        } else {
            self.consult_false_literals(term, mode)
        }
    }

    fn consult_false_literals(&mut self, term: Term, mode: Mode) -> Term {
        let literals = self.arithmetic.false_literals();
        let Some(position) = literals.iter().position(|&l| l == term || l.complements(term)) else {
            return term;
        };
        let value = if literals[position] == term {
            Term::F
        } else if mode.iff() || self.context.is_boolean(term) {
            Term::T
        } else {
            return term;
        };
        self.add_support(Support::literal(position));
        value
    }
}
