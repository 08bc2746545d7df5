//! Goals, assertions and quantifiers, with the hypotheses that confine variables to their types.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arithmetic;
use super::instances::{Heading, Key, Meaning};
use super::lowering::{Frame, Lowered, Lowering, Value};
use super::names::{Variables, placeholder};
use super::problem::{Expr, Quantifier, Statement};
use super::tidy::{self, all_of, any_of, branch, implication};
use super::types::{Type, TypeId};
use crate::logic::{Func, Name, Role, Term, clause};
use crate::syntax::{Diagnostic, Span};

/// The most instances of one polymorphic assertion.
const MAX_ASSERTION_INSTANCES: usize = 16;

pub struct Claim {
    pub formula: Term,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Goal,
    Assertion,
}

/// A translated statement that still lacks the hypotheses about its variables.
struct Open {
    vars: Vec<(Term, TypeId)>,
    formula: Term,
    span: Span,
}

impl Lowering<'_> {
    /// The axioms and the goals.
    pub fn statements(&mut self) -> Lowered<(Vec<Claim>, Vec<Claim>)> {
        let problem = self.types.problem;
        let mut goals = Vec::new();
        for goal in &problem.goals {
            // A parameter has nothing to do with a declared sort of the same name.
            let parameters = goal.sort_parameters.iter().map(|name| format!("{name}|").into());
            let types = parameters.map(|name| self.types.uninterpreted(name, Vec::new())).collect();
            goals.push(self.open(goal, types, Place::Goal)?);
        }
        let (mut axioms, mut premises) = (Vec::new(), Vec::new());
        let in_use = self.sort_arguments_in_use();
        for assertion in &problem.assertions {
            for types in tuples(&in_use, assertion.sort_parameters.len()) {
                let Open { vars, formula, span } = self.open(assertion, types, Place::Assertion)?;
                let hypotheses = vars.iter().map(|&(var, ty)| self.is_of_type(ty, var, span));
                let formula = implication(hypotheses.collect::<Lowered<Vec<_>>>()?, formula);
                if vars.is_empty() {
                    premises.push(formula);
                } else if !is_arithmetic(formula) {
                    axioms.push(Claim { formula, span });
                }
            }
        }
        let goals = goals.into_iter().map(|Open { vars, formula, span }| {
            let used: FxHashSet<Term> = formula.vars().into_iter().collect();
            let hypotheses = (vars.into_iter().filter(|(var, _)| used.contains(var)))
                .map(|(var, ty)| self.hypothesis(ty, var, span))
                .collect::<Lowered<Vec<_>>>()?;
            let formula = implication([hypotheses, premises.clone()].concat(), formula);
            // Each goal repeats the premises, and may cite every axiom.
            self.work.spend_on(formula, span)?;
            self.work.spend(axioms.len(), span)?;
            Ok(Claim { formula, span })
        });
        let goals = goals.collect::<Lowered<_>>()?;
        Ok((axioms, goals))
    }

    fn open(&mut self, statement: &Statement, types: Vec<TypeId>, place: Place) -> Lowered<Open> {
        let (problem, span) = (self.types.problem, statement.span);
        let mut frame = Frame { types, locals: FxHashMap::default() };
        let (mut variables, mut vars) = (Variables::default(), Vec::new());
        for &index in &statement.vars {
            let local = &problem.locals[index];
            let ty = self.types.of(&local.sort, &frame.types, span)?;
            // A table cannot stand for a function that a quantifier can apply to every value.
            let value = if place == Place::Goal
                && self.types.survey.has_inner_quantifier
                && self.types.as_function(ty).is_some()
            {
                self.unknown_call(
                    Key::Variable(index),
                    Heading::plain(&local.name, 0, span),
                    Vec::new(),
                    Vec::new(),
                    ty,
                )?
            } else {
                let var = variables.fresh(&local.name);
                vars.push((var, ty));
                Value::term(var)
            };
            frame.locals.insert(index, value);
        }
        let formula =
            tidy::pruned(self.term(&statement.formula, &mut frame)?, span, &mut self.work)?;
        Ok(Open { vars, formula, span })
    }

    fn sort_arguments_in_use(&self) -> Vec<TypeId> {
        let mut found = Vec::new();
        for key in self.instances.keys() {
            if let Key::Function(_, types, _) = key {
                types.iter().for_each(|&ty| clause::adjoin(ty, &mut found));
            }
        }
        found
    }

    /// What a goal assumes of a variable: its whole type if an equation could tell an ill-typed
    /// value from the value that it behaves as, and otherwise no more than one recognizer.
    fn hypothesis(&mut self, ty: TypeId, var: Term, span: Span) -> Lowered<Term> {
        let mut can_show = self.compared.contains(&ty);
        for part in self.types.closure(ty)? {
            let layout = self.layout(part)?;
            can_show |= matches!(self.types.get(part), Type::Uninterpreted(..));
            for (variant, fields) in layout.variants.iter().zip(self.types.fields(part)?) {
                let mut loose =
                    fields.iter().enumerate().filter(|&(position, _)| !variant.restricts(position));
                can_show |= loose.any(|(_, field)| {
                    self.compared.contains(field) && !self.types.is_anything(*field)
                });
            }
        }
        if can_show {
            return self.is_of_type(ty, var, span);
        }
        Ok(match self.layout(ty)?.recognizers.as_slice() {
            &[recognizer] => Term::call(recognizer, &[var]),
            _ => Term::T,
        })
    }

    /// A term that is true just if `value` represents a value of the type.
    pub fn is_of_type(&mut self, ty: TypeId, value: Term, span: Span) -> Lowered<Term> {
        let layout = self.layout(ty)?;
        if self.types.is_anything(ty) {
            return Ok(Term::T);
        } else if layout.is_exact {
            return Ok(any_of(layout.recognizers.iter().map(|&test| Term::call(test, &[value]))));
        }
        let name = format!("is-{}", self.types.label(ty));
        self.instance_call(
            Key::Predicate(ty),
            Heading::plain(&name, 1, span),
            &[value],
            |this, _, formals| {
                let x = formals[0];
                let mut body = match this.types.get(ty) {
                    Type::Uninterpreted(..) => return Ok(Meaning::Declared(None)),
                    Type::Integer => arithmetic::is_integer(x),
                    _ => Term::F,
                };
                for (variant, fields) in layout.variants.iter().zip(this.types.fields(ty)?) {
                    let mut conditions = Vec::new();
                    for (position, field) in fields.into_iter().enumerate() {
                        if !(variant.restricts(position) && this.layout(field)?.is_exact) {
                            conditions.push(this.is_of_type(
                                field,
                                Term::call(variant.accessor(position), &[x]),
                                span,
                            )?);
                        }
                    }
                    body = variant
                        .tests(x)
                        .into_iter()
                        .rfold(all_of(conditions), |then, test| branch(test, then, body));
                }
                Ok(Meaning::Defined(tidy::pruned(body, span, &mut this.work)?))
            },
        )
    }

    /// A call of a predicate that is defined by the quantified formula.
    pub fn quantified(
        &mut self,
        quantifier: Quantifier,
        locals: &[usize],
        expr: &Expr,
        frame: &mut Frame,
    ) -> Lowered<Term> {
        let (problem, span) = (self.types.problem, expr.span);
        let (mut bound, mut ranges) = (Vec::new(), Vec::new());
        for &local in locals {
            let ty = self.types.of(&problem.locals[local].sort, &frame.types, span)?;
            if self.types.contains_function(ty)? {
                return Err(Diagnostic::new(
                    span,
                    "a nested quantifier over functions is not supported",
                ));
            }
            let var = self.new_parameter();
            frame.locals.insert(local, Value::term(var));
            ranges.push(self.is_of_type(ty, var, span)?);
            bound.push(var);
        }
        let body = tidy::pruned(self.term(&expr.args[0], frame)?, span, &mut self.work)?;
        let (name, matrix) = match quantifier {
            Quantifier::Forall => ("FORALL", implication(ranges, body)),
            Quantifier::Exists => ("EXISTS", all_of(ranges.into_iter().chain([body]))),
        };
        let binder = Func::new(Name::new(name), 2, Role::Plain);
        let formula = bound.iter().rfold(matrix, |inner, &var| Term::call(binder, &[var, inner]));
        let (mut free, is_bound) = (formula.vars(), FxHashSet::from_iter(&bound));
        let numbered =
            free.iter().enumerate().map(|(number, &var)| (var, placeholder('q', number)));
        let key = Key::Quantified(self.work.substitute(formula, numbered, span)?);
        free.retain(|var| !is_bound.contains(var));
        let name =
            format!("{name}-{}", locals.first().map_or("", |&local| &problem.locals[local].name));
        self.instance_call(
            key,
            Heading::plain(&name, free.len(), span),
            &free,
            |this, _, formals| {
                let mut renaming: Vec<(Term, Term)> =
                    free.iter().copied().zip(formals.iter().copied()).collect();
                for (&var, &local) in bound.iter().zip(locals) {
                    // A bound variable lends its name to a Skolem function.
                    let witness =
                        this.names.fresh(&format!("some-{}", problem.locals[local].name), "");
                    renaming.push((var, Term::var(witness)));
                }
                Ok(Meaning::Quantified(this.work.substitute(formula, renaming, span)?))
            },
        )
    }
}

/// Whether the formula is only about the built-in functions. The prover has its own means for
/// those, and is better off without, say, associativity as a rule.
fn is_arithmetic(formula: Term) -> bool {
    formula.funcs().into_iter().all(|func| func.builtin().is_some())
}

/// Lists of `length` of the types.
fn tuples(types: &[TypeId], length: usize) -> Vec<Vec<TypeId>> {
    (0..length).fold(vec![Vec::new()], |shorter, _| {
        let longer = shorter
            .iter()
            .flat_map(|tuple| types.iter().map(|&ty| [tuple.as_slice(), &[ty]].concat()));
        longer.take(MAX_ASSERTION_INSTANCES).collect()
    })
}
