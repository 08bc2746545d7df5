//! The operators whose arguments are all first-order, as terms.

use super::arithmetic as arith;
use super::instances::{Heading, Key, Meaning};
use super::lowering::{Lowered, Lowering};
use super::problem::{Arithmetic, Expr, Op};
use super::tidy::{all_of, any_of, branch, implication};
use super::types::{Type, TypeId};
use crate::logic::{Func, Term};
use crate::syntax::{Diagnostic, Span};

impl Lowering<'_> {
    pub fn operation(&mut self, expr: &Expr, args: &[Term], types: &[TypeId]) -> Lowered<Term> {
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
                implication(args[..last].iter().copied(), args[last])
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
        self.work.spend(layout.variants.len(), span)?;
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
