//! What the translation of a problem has made so far.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::instances::{Heading, Instance, Key, Meaning};
use super::layout::Layout;
use super::names::{Names, placeholder};
use super::problem::Problem;
use super::shells::Layouts;
use super::types::{Type, TypeId, Types};
use super::work::Work;
use crate::logic::{Func, Name, Role, Term, deep};
use crate::syntax::{Diagnostic, Span};
use crate::world::World;

pub type Lowered<T> = Result<T, Diagnostic>;

/// Lambdas that grow at each recursive call would need infinitely many.
const MAX_INSTANCES: usize = 2_000;
const MAX_FORMALS: usize = 1_000;

pub struct Lowering<'p> {
    pub types: Types<'p>,
    pub layouts: Layouts,
    pub names: Names<'p>,
    pub instances: IndexMap<Key, Instance, FxBuildHasher>,
    /// The types of all that an equation can look at.
    pub compared: FxHashSet<TypeId>,
    parameters: usize,
    pub work: Work,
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
            work: Work::new(),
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

    pub fn default_constructor(&self, ty: TypeId) -> usize {
        match self.types.get(ty) {
            Type::Data(datatype, _) => self.types.problem.datatypes[*datatype].default,
            _ => 0,
        }
    }

    /// A call of the instance for `key`. If it is new, `define` gives its meaning from its symbol
    /// and formals, and may call it.
    pub fn instance_call(
        &mut self,
        key: Key,
        heading: Heading,
        args: &[Term],
        define: impl FnOnce(&mut Self, Func, &[Term]) -> Lowered<Meaning>,
    ) -> Lowered<Term> {
        if !self.instances.contains_key(&key) {
            let Heading { name, qualifier, span, formals } = heading;
            if self.instances.len() == MAX_INSTANCES {
                return Err(Diagnostic::new(
                    span,
                    format!("`{name}` needs more than {MAX_INSTANCES} instances of functions"),
                ));
            }
            if formals.len() > MAX_FORMALS {
                let message = format!("`{name}` needs more than {MAX_FORMALS} arguments");
                return Err(Diagnostic::new(span, message));
            }
            let func = Func::new(
                Name::new(&format!("#{}", self.instances.len())),
                formals.len(),
                Role::Plain,
            );
            let meaning = Meaning::Declared(None);
            let instance = Instance {
                func,
                name: name.into(),
                qualifier,
                span,
                formals: formals.clone(),
                meaning,
            };
            self.instances.insert(key.clone(), instance);
            self.instances[&key].meaning = deep(|| define(self, func, &formals))?;
        }
        let instance = &self.instances[&key];
        Ok(match instance.meaning {
            Meaning::BuiltIn(known) => known.applied(args[0], args[1]),
            _ => Term::call(instance.func, args),
        })
    }
}
