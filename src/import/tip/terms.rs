//! Typed expressions to terms. Lambdas are applied here, or passed to specialised instances.

use std::rc::Rc;

use super::lowering::{Frame, Lowered, Lowering, Value};
use super::problem::{Expr, LOOKUP, Op, Pattern};
use super::tidy::{all_of, any_of, branch};
use super::types::TypeId;
use crate::logic::{Term, deep};
use crate::syntax::{Diagnostic, Span};

impl Lowering<'_> {
    pub fn term(&mut self, expr: &Expr, frame: &mut Frame) -> Lowered<Term> {
        self.value(expr, frame)?.first_order(expr.span)
    }

    fn values(&mut self, exprs: &[Rc<Expr>], frame: &mut Frame) -> Lowered<Vec<Value>> {
        exprs.iter().map(|expr| self.value(expr, frame)).collect()
    }

    pub fn value(&mut self, expr: &Expr, frame: &mut Frame) -> Lowered<Value> {
        self.work.spend(1, expr.span)?;
        deep(|| self.translate(expr, frame))
    }

    fn translate(&mut self, expr: &Expr, frame: &mut Frame) -> Lowered<Value> {
        let (args, span) = (expr.args.as_slice(), expr.span);
        match &expr.op {
            Op::Local(local) => Ok(frame.locals[local].clone()),
            Op::Let(locals) => {
                let values = self.values(&args[..locals.len()], frame)?;
                frame.locals.extend(locals.iter().copied().zip(values));
                self.value(&args[locals.len()], frame)
            }
            Op::Call(function, sorts) => {
                let types = sorts.iter().map(|sort| self.types.of(sort, &frame.types, span));
                let types = types.collect::<Lowered<_>>()?;
                let args = self.values(args, frame)?;
                self.call(*function, types, args, span)
            }
            Op::Lambda(locals) => {
                let mut parameters: Vec<Term> =
                    locals.iter().map(|_| self.new_parameter()).collect();
                frame.locals.extend(
                    locals.iter().copied().zip(parameters.iter().copied().map(Value::term)),
                );
                let inner = self.value(&args[0], frame)?;
                parameters.extend(inner.parameters);
                Ok(Value { parameters, body: inner.body })
            }
            Op::Apply(sort) => {
                let mut ty = self.types.of(sort, &frame.types, span)?;
                let mut function = self.value(&args[0], frame)?;
                for arg in &args[1..] {
                    let arg = self.term(arg, frame)?;
                    (function, ty) = self.apply(function, ty, arg, span)?;
                }
                Ok(function)
            }
            Op::If => {
                let test = self.term(&args[0], frame)?;
                let branches = self.values(&args[1..], frame)?;
                let (parameters, bodies) = self.aligned(branches, span)?;
                Ok(Value { parameters, body: branch(test, bodies[0], bodies[1]) })
            }
            Op::Match(sort, patterns) => {
                let ty = self.types.of(sort, &frame.types, span)?;
                self.match_(ty, patterns, expr, frame)
            }
            Op::Quantified(quantifier, locals) => {
                self.quantified(*quantifier, locals, expr, frame).map(Value::term)
            }
            _ => {
                let args =
                    args.iter().map(|arg| self.term(arg, frame)).collect::<Lowered<Vec<_>>>()?;
                self.operation(expr, &args, &frame.types).map(Value::term)
            }
        }
    }

    /// The result of applying a function to its first argument, and the result's type.
    fn apply(
        &mut self,
        mut function: Value,
        ty: TypeId,
        arg: Term,
        span: Span,
    ) -> Lowered<(Value, TypeId)> {
        let (from, to) = self
            .types
            .as_function(ty)
            .ok_or_else(|| Diagnostic::new(span, "this is not a function"))?;
        if function.parameters.is_empty() {
            if self.types.survey.has_inner_quantifier {
                let message = "functions stored in data are not supported in a problem with nested quantifiers";
                return Err(Diagnostic::new(span, message));
            }
            self.note_comparison(from, span)?;
            return Ok((
                self.call(LOOKUP, vec![from, to], vec![function, Value::term(arg)], span)?,
                to,
            ));
        }
        let parameter = function.parameters.remove(0);
        let body = self.work.substitute(function.body, [(parameter, arg)], span)?;
        Ok((Value { body, ..function }, to))
    }

    /// The branches of a choice, over the same parameters if they are lambdas.
    fn aligned(&mut self, branches: Vec<Value>, span: Span) -> Lowered<(Vec<Term>, Vec<Term>)> {
        let parameters: Vec<Term> =
            branches[0].parameters.iter().map(|_| self.new_parameter()).collect();
        let bodies = branches.into_iter().map(|branch| {
            if branch.parameters.len() != parameters.len() {
                return Err(Diagnostic::new(
                    span,
                    "a choice between a lambda and an unknown function is not supported",
                ));
            }
            let renaming = branch.parameters.into_iter().zip(parameters.iter().copied());
            self.work.substitute(branch.body, renaming, span)
        });
        let bodies = bodies.collect::<Lowered<_>>()?;
        Ok((parameters, bodies))
    }

    /// The default constructor is never tested for, so that it takes every ill-typed value.
    fn match_(
        &mut self,
        ty: TypeId,
        patterns: &[Pattern],
        expr: &Expr,
        frame: &mut Frame,
    ) -> Lowered<Value> {
        let layout = self.layout(ty)?;
        let matched = self.term(&expr.args[0], frame)?;
        for pattern in patterns {
            match pattern {
                Pattern::Anything(local) => frame.locals.extend([(*local, Value::term(matched))]),
                Pattern::Constructor(constructor, locals) => {
                    let field = |position| {
                        Term::call(layout.variants[*constructor].accessor(position), &[matched])
                    };
                    frame.locals.extend(
                        locals.iter().enumerate().map(|(i, &local)| (local, Value::term(field(i)))),
                    );
                }
            }
        }
        let branches = self.values(&expr.args[1..], frame)?;
        let (parameters, bodies) = self.aligned(branches, expr.span)?;
        self.work.spend(layout.variants.len(), expr.span)?;
        let cases = Pattern::cases(patterns, layout.variants.len());
        let mut tests_of = vec![Vec::new(); patterns.len()];
        for (variant, case) in layout.variants.iter().zip(&cases) {
            tests_of[case.unwrap_or(0)].push(variant.tests(matched));
        }
        let default_case = cases[self.default_constructor(ty)].unwrap_or(0);
        let mut body = bodies[default_case];
        for (case, mut tests) in tests_of.into_iter().enumerate().rev() {
            if case == default_case {
                continue;
            }
            let tests = if tests.len() == 1 {
                tests.remove(0)
            } else {
                vec![any_of(tests.into_iter().map(all_of))]
            };
            body = tests.into_iter().rfold(bodies[case], |then, test| branch(test, then, body));
        }
        Ok(Value { parameters, body })
    }
}
