//! Calls of a problem's functions, which make instances as they need them.
//!
//! A function that is passed a lambda gets an instance for that lambda. The parts of the lambda
//! that do not depend on its parameters become further arguments, so that lambdas which differ
//! only there share one instance.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::instances::{Heading, Key, Meaning, Template};
use super::lowering::{Frame, Lowered, Lowering, Value};
use super::names::{Variables, placeholder, plain_formals};
use super::problem::LOOKUP;
use super::types::TypeId;
use super::{peano, tidy};
use crate::logic::{Term, deep};
use crate::syntax::{Diagnostic, Span};

impl Lowering<'_> {
    pub fn call(
        &mut self,
        index: usize,
        types: Vec<TypeId>,
        args: Vec<Value>,
        span: Span,
    ) -> Lowered<Value> {
        let problem = self.types.problem;
        let function = &problem.functions[index];
        let result = self.types.of(&function.result, &types, span)?;
        let formal_types =
            function.formals.iter().map(|&f| self.types.of(&problem.locals[f].sort, &types, span));
        let formal_types = formal_types.collect::<Lowered<Vec<_>>>()?;
        let qualifier = types.iter().map(|&ty| self.types.label(ty)).collect::<Vec<_>>().join("-");
        let Some(body) = &function.body else {
            let args = args.into_iter().map(|arg| arg.first_order(span)).collect::<Lowered<_>>()?;
            let heading = Heading { qualifier, ..Heading::plain(&function.name, 0, function.span) };
            return self.unknown_call(
                Key::Function(index, types, Vec::new()),
                heading,
                args,
                formal_types,
                result,
            );
        };
        if !function.is_recursive && self.types.as_function(result).is_some() {
            let locals = function.formals.iter().copied().zip(args).collect();
            return deep(|| self.value(body, &mut Frame { types, locals }));
        }
        let (mut templates, mut terms, mut formals) = (Vec::new(), Vec::new(), Vec::new());
        let (mut locals, mut variables) = (FxHashMap::default(), Variables::default());
        for (&local, arg) in function.formals.iter().zip(args) {
            let first = terms.len();
            let template = self.split(arg, &mut terms, span)?;
            let name = &problem.locals[local].name;
            formals.extend((first..terms.len()).map(|_| variables.fresh(name)));
            let value = match &template {
                None => Value::term(formals[first]),
                Some(template) => self.filled(template, &formals[first..], span)?,
            };
            locals.insert(local, value);
            templates.push(template);
        }
        let heading = Heading { name: &function.name, qualifier, span: function.span, formals };
        let key = Key::Function(index, types.clone(), templates);
        let call = self.instance_call(key, heading, &terms, |this, func, formals| {
            let body = this.value(body, &mut Frame { types, locals })?.first_order(body.span)?;
            let body = tidy::pruned(body, function.span, &mut this.work)?;
            if index == LOOKUP {
                return Ok(Meaning::Lookup(body));
            }
            if let (&[x, y], &[first, second]) = (formals, formal_types.as_slice())
                && this.is_numeral(first)?
                && this.is_numeral(second)?
                && let Some(known) = peano::recognize(func, [x, y], body)
            {
                this.note_comparison(first, span)?;
                return Ok(Meaning::BuiltIn(known));
            }
            // With no argument returned as it came, the function has a type of its own.
            let layout = this.layout(result)?;
            let coerce = |leaf: Term| {
                if leaf.is_var() && function.is_recursive { layout.coerce(leaf) } else { leaf }
            };
            Ok(Meaning::Defined(tidy::map_leaves(body, &coerce)))
        })?;
        Ok(Value::term(call))
    }

    /// Adds the terms that must be passed for `value`. A lambda leaves a template behind.
    fn split(
        &mut self,
        value: Value,
        terms: &mut Vec<Term>,
        span: Span,
    ) -> Lowered<Option<Template>> {
        let Value { parameters, body } = value;
        if parameters.is_empty() {
            terms.push(body);
            return Ok(None);
        }
        let mut parts = IndexSet::default();
        body.collect_subterms(&mut parts);
        self.work.spend(parts.len(), span)?;
        let mut dependent: FxHashSet<Term> = parameters.iter().copied().collect();
        for part in parts {
            if part.args().iter().any(|arg| dependent.contains(arg)) {
                dependent.insert(part);
            }
        }
        let mut holes = IndexSet::<Term, FxBuildHasher>::default();
        let body = body.transform(&mut |part| match parameters.iter().position(|&p| p == part) {
            Some(number) => Some(placeholder('p', number)),
            None if part == Term::T || part == Term::F => Some(part),
            None if dependent.contains(&part) => None,
            None => Some(placeholder('h', holes.insert_full(part).0)),
        });
        terms.extend(holes);
        Ok(Some(Template { parameters: parameters.len(), body }))
    }

    fn filled(&mut self, template: &Template, holes: &[Term], span: Span) -> Lowered<Value> {
        let parameters: Vec<Term> =
            (0..template.parameters).map(|_| self.new_parameter()).collect();
        let pairs =
            [('p', &parameters[..]), ('h', holes)].into_iter().flat_map(|(family, terms)| {
                terms
                    .iter()
                    .enumerate()
                    .map(move |(number, &term)| (placeholder(family, number), term))
            });
        let body = self.work.substitute(template.body, pairs, span)?;
        Ok(Value { parameters, body })
    }

    /// A call of a function about which nothing is known. If its result is a function, it takes
    /// that function's arguments too.
    pub fn unknown_call(
        &mut self,
        key: Key,
        heading: Heading,
        mut args: Vec<Term>,
        mut arg_types: Vec<TypeId>,
        mut result: TypeId,
    ) -> Lowered<Value> {
        let given = args.len();
        while let Some((argument, rest)) = self.types.as_function(result) {
            args.push(self.new_parameter());
            arg_types.push(argument);
            result = rest;
        }
        for ty in arg_types.into_iter().chain([result]) {
            if self.types.contains_function(ty)? {
                let message = format!(
                    "`{}` is unspecified and takes or holds a function, which is not supported",
                    heading.name
                );
                return Err(Diagnostic::new(heading.span, message));
            }
        }
        let layout = self.layout(result)?;
        let is_coerced = layout.is_exact && layout.coerce(placeholder('x', 0)).is_call();
        let needs_typing = !is_coerced && matches!(key, Key::Function(..));
        let span = heading.span;
        let heading = Heading { formals: plain_formals(args.len()), ..heading };
        let call = self.instance_call(key, heading, &args, |this, func, formals| {
            let typing = if needs_typing {
                this.is_of_type(result, Term::call(func, formals), span)?
            } else {
                Term::T
            };
            Ok(Meaning::Declared(Some(typing).filter(|&typing| typing != Term::T)))
        })?;
        Ok(Value { parameters: args.split_off(given), body: layout.coerce(call) })
    }
}
