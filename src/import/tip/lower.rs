//! Typed expressions to terms. Lambdas are applied here, or passed to specialised instances.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::arithmetic as arith;
use super::instances::{Heading, Instance, Key, Meaning};
use super::layout::{Layout, Layouts};
use super::names::{Names, placeholder};
use super::problem::{Arithmetic, Expr, LOOKUP, Op, Pattern, Problem};
use super::tidy::{all_of, any_of, branch};
use super::types::{Type, TypeId, Types};
use crate::logic::{Func, Term, deep};
use crate::syntax::{Diagnostic, Span};
use crate::world::World;

pub type Lowered<T> = Result<T, Diagnostic>;

/// The most expressions translated for one problem, counting each instance.
const MAX_WORK: usize = 2_000_000;

pub struct Lowering<'p> {
    pub types: Types<'p>,
    pub layouts: Layouts,
    pub names: Names<'p>,
    pub instances: IndexMap<Key, Instance, FxBuildHasher>,
    /// The types of all that an equation can look at.
    pub compared: FxHashSet<TypeId>,
    parameters: usize,
    work: usize,
}

/// A term, or with parameters a curried lambda.
#[derive(Clone)]
pub struct Value {
    pub parameters: Vec<Term>,
    pub body: Term,
}

/// What the sort parameters and the locals stand for in one instance.
pub struct Frame {
    pub types: Vec<TypeId>,
    pub locals: FxHashMap<usize, Value>,
}

impl Value {
    pub fn term(body: Term) -> Value {
        Value { parameters: Vec::new(), body }
    }

    pub fn first_order(self, span: Span) -> Lowered<Term> {
        if self.parameters.is_empty() {
            return Ok(self.body);
        }
        Err(Diagnostic::new(span, "a lambda is used as data here, which is not supported")
            .with_help("a lambda can be applied, passed to a defined function, or returned by one that is not recursive"))
    }
}

impl<'p> Lowering<'p> {
    pub fn new(problem: &'p Problem, ground_zero: &'p World) -> Self {
        Lowering {
            types: Types::new(problem),
            layouts: Layouts::default(),
            names: Names::new(ground_zero),
            instances: IndexMap::default(),
            compared: FxHashSet::default(),
            parameters: 0,
            work: 0,
        }
    }

    pub fn layout(&mut self, ty: TypeId) -> Lowered<Rc<Layout>> {
        self.layouts.of(ty, &mut self.types, &mut self.names)
    }

    pub fn is_numeral(&mut self, ty: TypeId) -> Lowered<bool> {
        Ok(self.types.as_function(ty).is_none() && self.layout(ty)?.bottom == Some(Term::ZERO))
    }

    pub fn new_parameter(&mut self) -> Term {
        self.parameters += 1;
        placeholder('v', self.parameters)
    }

    pub fn note_comparison(&mut self, ty: TypeId, span: Span) -> Lowered<()> {
        if !self.compared.contains(&ty) {
            if self.types.contains_function(ty)? {
                return Err(Diagnostic::new(
                    span,
                    "this compares functions, which is not supported",
                ));
            }
            self.compared.extend(self.types.closure(ty)?);
        }
        Ok(())
    }

    pub fn term(&mut self, expr: &Expr, frame: &mut Frame) -> Lowered<Term> {
        self.value(expr, frame)?.first_order(expr.span)
    }

    fn values(&mut self, exprs: &[Rc<Expr>], frame: &mut Frame) -> Lowered<Vec<Value>> {
        exprs.iter().map(|expr| self.value(expr, frame)).collect()
    }

    pub fn value(&mut self, expr: &Expr, frame: &mut Frame) -> Lowered<Value> {
        self.work += 1;
        if self.work > MAX_WORK {
            return Err(Diagnostic::new(expr.span, "the problem is too large to translate"));
        }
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
        Ok((Value { body: function.body.replace(parameter, arg), ..function }, to))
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
            let renaming: Vec<(Term, Term)> =
                branch.parameters.into_iter().zip(parameters.iter().copied()).collect();
            Ok(branch.body.replace_all(&renaming))
        });
        let bodies = bodies.collect::<Lowered<_>>()?;
        Ok((parameters, bodies))
    }

    fn default_constructor(&self, ty: TypeId) -> usize {
        match self.types.get(ty) {
            Type::Data(datatype, _) => self.types.problem.datatypes[*datatype].default,
            _ => 0,
        }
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
        let case_of = |constructor| {
            patterns.iter().position(|pattern| pattern.covers(constructor)).unwrap_or(0)
        };
        let default_case = case_of(self.default_constructor(ty));
        let mut body = bodies[default_case];
        for case in (0..patterns.len()).rev().filter(|&case| case != default_case) {
            let variants = layout.variants.iter().enumerate().filter(|(c, _)| case_of(*c) == case);
            let mut tests: Vec<Vec<Term>> =
                variants.map(|(_, variant)| variant.tests(matched)).collect();
            let tests = if tests.len() == 1 {
                tests.remove(0)
            } else {
                vec![any_of(tests.into_iter().map(all_of))]
            };
            body = tests.into_iter().rfold(bodies[case], |then, test| branch(test, then, body));
        }
        Ok(Value { parameters, body })
    }

    /// An operator whose arguments are all first-order.
    fn operation(&mut self, expr: &Expr, args: &[Term], types: &[TypeId]) -> Lowered<Term> {
        let span = expr.span;
        let mut type_of = |sort| self.types.of(sort, types, span);
        Ok(match &expr.op {
            Op::Bool(value) => Term::bool(*value),
            Op::Int(value, _) => Term::int(value.clone()),
            Op::Not => args[0].negate(),
            Op::And => all_of(args.iter().copied()),
            Op::Or => any_of(args.iter().copied()),
            Op::Construct(sort, constructor) => {
                let ty = type_of(sort)?;
                self.layout(ty)?.variants[*constructor].build(args)
            }
            Op::Select { sort, constructor, field } => {
                let ty = type_of(sort)?;
                self.selection(ty, *constructor, *field, args[0], span)?
            }
            Op::Equal(sort) => {
                let ty = type_of(sort)?;
                self.note_comparison(ty, span)?;
                if self.is_numeral(ty)? {
                    arith::naturals_equal(args[0], args[1])
                } else {
                    Term::equal(args[0], args[1])
                }
            }
            Op::Less(sort) => {
                let ty = type_of(sort)?;
                match self.types.get(ty) {
                    Type::Natural => arith::naturals_less(args[0], args[1]),
                    Type::Integer => {
                        let define = |_: &mut Self, _, v: &[Term]| {
                            Ok(Meaning::Defined(arith::integers_less(v[0], v[1])))
                        };
                        self.instance_call(
                            Key::IntegerOrder,
                            Heading::plain("int-lessp", 2, span),
                            args,
                            define,
                        )?
                    }
                    _ => {
                        return Err(Diagnostic::new(
                            span,
                            "this orders values that are not integers",
                        ));
                    }
                }
            }
            Op::Arithmetic(operation, sort) => {
                let ty = type_of(sort)?;
                match self.types.get(ty) {
                    Type::Natural => arith::on_naturals(*operation, args[0], args[1]),
                    _ => self.integer_operation(*operation, args, span)?,
                }
            }
            _ => {
                let last = args.len() - 1;
                super::tidy::implication(args[..last].iter().copied(), args[last])
            }
        })
    }

    fn integer_operation(
        &mut self,
        operation: Arithmetic,
        args: &[Term],
        span: Span,
    ) -> Lowered<Term> {
        let name = match operation {
            Arithmetic::Add => "int-plus",
            Arithmetic::Subtract => "int-difference",
            Arithmetic::Multiply => "int-times",
            Arithmetic::Div => "int-div",
            Arithmetic::Mod => "int-mod",
        };
        let define = |_: &mut Self, _, v: &[Term]| {
            Ok(Meaning::Defined(arith::on_integers(operation, v[0], v[1])))
        };
        let result = self.instance_call(
            Key::Integers(operation),
            Heading::plain(name, 2, span),
            args,
            define,
        )?;
        if !matches!(operation, Arithmetic::Div | Arithmetic::Mod)
            || arith::is_nonzero_literal(args[1])
        {
            return Ok(result);
        }
        let (name, integer) = (format!("{name}-by-zero"), self.types.intern(Type::Integer));
        let heading = Heading::plain(&name, 0, span);
        let by_zero = self.unknown_call(
            Key::ByZero(operation),
            heading,
            vec![args[0]],
            vec![integer],
            integer,
        )?;
        Ok(Term::if_(Term::call(Func::ZEROP, &[arith::magnitude(args[1])]), by_zero.body, result))
    }

    /// On any other constructor, a selector's value is unspecified.
    fn selection(
        &mut self,
        ty: TypeId,
        constructor: usize,
        field: usize,
        value: Term,
        span: Span,
    ) -> Lowered<Term> {
        let layout = self.layout(ty)?;
        let selected = Term::call(layout.variants[constructor].accessor(field), &[value]);
        if layout.variants.len() == 1 {
            return Ok(selected);
        }
        let name = format!("unspecified-{}", layout.variants[constructor].accessor(field));
        let result = self.types.fields(ty)?[constructor][field];
        let key = Key::Unselected { of: ty, constructor, field };
        let unspecified = self
            .unknown_call(key, Heading::plain(&name, 0, span), vec![value], vec![ty], result)?
            .body;
        let (tested, then, otherwise) = if constructor == self.default_constructor(ty) {
            let others =
                layout.variants.iter().enumerate().filter(|(other, _)| *other != constructor);
            (
                vec![any_of(others.map(|(_, variant)| all_of(variant.tests(value))))],
                unspecified,
                selected,
            )
        } else {
            (layout.variants[constructor].tests(value), selected, unspecified)
        };
        Ok(tested.into_iter().rfold(then, |then, test| branch(test, then, otherwise)))
    }
}
