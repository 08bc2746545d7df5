//! The monomorphic types that a problem turns out to need.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::problem::{Problem, TABLE};
use super::sorts::Sort;
use super::survey::Survey;
use crate::logic::deep;
use crate::syntax::{Diagnostic, Span};

/// Polymorphic recursion can call for infinitely many.
const MAX_TYPES: usize = 1_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TypeId(usize);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    /// A class of integers that can be taken as natural numbers.
    Natural,
    Integer,
    /// An uninterpreted sort whose size makes no difference, so that every value can be of it.
    /// Two such sorts stay two types: what is unspecified at one says nothing of the other.
    Anything(Rc<str>, Vec<TypeId>),
    /// An uninterpreted sort with a predicate of its own.
    Uninterpreted(Rc<str>, Vec<TypeId>),
    /// A function type is that of its tables, one argument at a time.
    Data(usize, Vec<TypeId>),
}

pub struct Types<'p> {
    pub problem: &'p Problem,
    pub survey: Survey,
    all: IndexSet<Type, FxBuildHasher>,
}

impl<'p> Types<'p> {
    pub fn new(problem: &'p Problem) -> Self {
        Types { problem, survey: Survey::of(problem), all: IndexSet::default() }
    }

    pub fn get(&self, id: TypeId) -> &Type {
        &self.all[id.0]
    }

    pub fn intern(&mut self, ty: Type) -> TypeId {
        TypeId(self.all.insert_full(ty).0)
    }

    pub fn uninterpreted(&mut self, name: Rc<str>, arguments: Vec<TypeId>) -> TypeId {
        self.intern(if self.survey.measures_sorts {
            Type::Uninterpreted(name, arguments)
        } else {
            Type::Anything(name, arguments)
        })
    }

    /// The type of `sort` with `arguments` for its parameters.
    pub fn of(
        &mut self,
        sort: &Sort,
        arguments: &[TypeId],
        span: Span,
    ) -> Result<TypeId, Diagnostic> {
        let problem = self.problem;
        if self.all.len() > MAX_TYPES || problem.unifier.flatten(sort).is_none() {
            return Err(Diagnostic::new(
                span,
                format!("this needs more than {MAX_TYPES} instances of sorts"),
            ));
        }
        let sort = problem.unifier.resolve(sort);
        let parts = sort.parts().iter().map(|part| self.of(part, arguments, span));
        let mut parts = deep(|| parts.collect::<Result<Vec<_>, _>>())?;
        Ok(match sort {
            Sort::Bool => self.intern(Type::Bool),
            Sort::Int(class) if self.survey.is_natural(problem.unifier.class(*class)) => {
                self.intern(Type::Natural)
            }
            Sort::Int(_) => self.intern(Type::Integer),
            Sort::Parameter(position) => arguments[*position],
            Sort::Unknown(_) => {
                return Err(Diagnostic::new(span, "the sort of this is ambiguous")
                    .with_help("give it, as in `(_ nil Int)`"));
            }
            Sort::Named(index, _) => match &problem.datatypes[*index] {
                declared if declared.constructors.is_empty() => {
                    self.uninterpreted(declared.name.clone(), parts)
                }
                _ => self.intern(Type::Data(*index, parts)),
            },
            Sort::Function(_) => {
                let result = parts.remove(parts.len() - 1);
                parts.into_iter().rfold(result, |result, argument| {
                    self.intern(Type::Data(TABLE, vec![argument, result]))
                })
            }
        })
    }

    pub fn is_anything(&self, id: TypeId) -> bool {
        matches!(self.get(id), Type::Anything(..))
    }

    /// The argument and result of a function type.
    pub fn as_function(&self, id: TypeId) -> Option<(TypeId, TypeId)> {
        match self.get(id) {
            Type::Data(TABLE, parts) => Some((parts[0], parts[1])),
            _ => None,
        }
    }

    /// The types of the fields of each constructor; nothing unless it is a datatype.
    pub fn fields(&mut self, id: TypeId) -> Result<Vec<Vec<TypeId>>, Diagnostic> {
        let Type::Data(index, arguments) = self.get(id).clone() else { return Ok(Vec::new()) };
        let datatype = &self.problem.datatypes[index];
        let of_constructors = datatype.constructors.iter().map(|constructor| {
            constructor
                .fields
                .iter()
                .map(|(_, sort)| self.of(sort, &arguments, datatype.span))
                .collect()
        });
        of_constructors.collect()
    }

    /// The type and those of all that its values can contain.
    pub fn closure(&mut self, id: TypeId) -> Result<Vec<TypeId>, Diagnostic> {
        let mut found: IndexSet<TypeId, FxBuildHasher> = [id].into_iter().collect();
        let mut next = 0;
        while let Some(&id) = found.get_index(next) {
            found.extend(self.fields(id)?.into_iter().flatten());
            next += 1;
        }
        Ok(found.into_iter().collect())
    }

    pub fn contains_function(&mut self, id: TypeId) -> Result<bool, Diagnostic> {
        Ok(self.closure(id)?.into_iter().any(|part| self.as_function(part).is_some()))
    }

    /// A word for the type, to tell instances apart by.
    pub fn label(&self, id: TypeId) -> String {
        match self.get(id) {
            Type::Bool => "bool".into(),
            Type::Natural | Type::Integer => "int".into(),
            Type::Anything(..) => "any".into(),
            Type::Uninterpreted(name, _) => name.to_string(),
            Type::Data(index, _) => self.problem.datatypes[*index].name.to_string(),
        }
    }
}
