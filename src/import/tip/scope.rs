//! What names mean at a point of the problem, and the reading of sorts.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::problem::{Expr, Local, Problem};
use super::reader::{Node, Tree};
use super::sorts::Sort;
use crate::logic::deep;
use crate::syntax::Diagnostic;

pub type Checked<T> = Result<T, Diagnostic>;
pub type Typed = (Rc<Expr>, Sort);

pub const MAX_SORT_PARAMETERS: usize = 64;

#[derive(Clone, Copy)]
pub enum Global {
    Function(usize),
    Constructor { datatype: usize, constructor: usize },
    Selector { datatype: usize, constructor: usize, field: usize },
}

#[derive(Default)]
pub struct Checker {
    pub problem: Problem,
    /// Each sort name, with its number of parameters and its meaning in terms of them.
    pub sorts: FxHashMap<Rc<str>, (usize, Sort)>,
    pub globals: FxHashMap<Rc<str>, Global>,
    pub sort_parameters: Vec<Rc<str>>,
    /// The locals in scope that have each name, innermost last.
    locals: FxHashMap<Rc<str>, Vec<usize>>,
}

const BUILT_IN: &[&str] = &[
    "true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite", "+", "-", "*", "div",
    "mod", "<", "<=", ">", ">=", "@", "_", "!", "as", "let", "match", "lambda", "forall", "exists",
    "par",
];

impl Checker {
    pub fn declare(&mut self, name: &Tree, meaning: Global) -> Checked<Rc<str>> {
        let text = name.symbol("a name")?;
        if BUILT_IN.contains(&&*text) || self.globals.insert(text.clone(), meaning).is_some() {
            return Err(name.error(format!("`{text}` is already declared")));
        }
        Ok(text)
    }

    pub fn declare_sort(&mut self, name: &Tree, arity: usize, meaning: Sort) -> Checked<Rc<str>> {
        let text = name.symbol("the name of a sort")?;
        let is_built_in = ["Bool", "Int", "=>"].contains(&&*text);
        if is_built_in || self.sorts.insert(text.clone(), (arity, meaning)).is_some() {
            return Err(name.error(format!("the sort `{text}` is already declared")));
        }
        Ok(text)
    }

    /// Brings the parameters of `(par (a…) body)` into scope, and gives the body.
    pub fn enter_par<'t>(&mut self, tree: &'t Tree) -> Checked<&'t Tree> {
        self.sort_parameters.clear();
        match tree.args_of("par") {
            None => Ok(tree),
            Some([parameters, body]) => self.set_sort_parameters(parameters).map(|()| body),
            Some(_) => Err(tree.error("expected `(par (PARAMETER…) BODY)`")),
        }
    }

    pub fn set_sort_parameters(&mut self, list: &Tree) -> Checked<()> {
        self.sort_parameters.clear();
        for parameter in list.list("a list of sort parameters")? {
            let name = parameter.symbol("a sort parameter")?;
            if self.sort_parameters.contains(&name) {
                return Err(parameter.error(format!("`{name}` is bound twice")));
            }
            if self.sort_parameters.len() == MAX_SORT_PARAMETERS {
                let message = format!("there are more than {MAX_SORT_PARAMETERS} sort parameters");
                return Err(parameter.error(message));
            }
            self.sort_parameters.push(name);
        }
        Ok(())
    }

    /// Runs `work` with these locals in scope.
    pub fn within<R>(&mut self, locals: &[usize], work: impl FnOnce(&mut Self) -> R) -> R {
        for &local in locals {
            self.locals.entry(self.problem.locals[local].name.clone()).or_default().push(local);
        }
        let result = deep(|| work(self));
        for &local in locals {
            self.locals.get_mut(&self.problem.locals[local].name).and_then(Vec::pop);
        }
        result
    }

    pub fn local(&self, name: &str) -> Option<usize> {
        self.locals.get(name)?.last().copied()
    }

    /// A new local, not yet in scope.
    pub fn new_local(&mut self, name: Rc<str>, sort: Sort) -> usize {
        self.problem.locals.push(Local { name, sort });
        self.problem.locals.len() - 1
    }

    /// New locals for names that are bound together.
    pub fn new_locals(&mut self, bindings: Vec<(&Tree, Sort)>) -> Checked<Vec<usize>> {
        let mut names = FxHashSet::default();
        let locals = bindings.into_iter().map(|(tree, sort)| {
            let name = tree.symbol("a variable")?;
            if &*name != "_" && !names.insert(name.clone()) {
                return Err(tree.error(format!("`{name}` is bound twice")));
            }
            Ok(self.new_local(name, sort))
        });
        locals.collect()
    }

    /// New locals for `((x Sort)…)`.
    pub fn sorted_locals(&mut self, list: &Tree) -> Checked<Vec<usize>> {
        let bindings = list.list("a list of `(VARIABLE SORT)`")?.iter().map(|binding| {
            let [name, sort] = binding.tuple("`(VARIABLE SORT)`")?;
            Ok((name, self.sort(sort)?))
        });
        let bindings = bindings.collect::<Checked<_>>()?;
        self.new_locals(bindings)
    }

    pub fn sort(&mut self, tree: &Tree) -> Checked<Sort> {
        let (head, parts) = match &tree.node {
            Node::List(items) if items.len() > 1 => (&items[0], &items[1..]),
            _ => (tree, &[][..]),
        };
        let name = head.symbol("a sort")?;
        let parts: Vec<Sort> =
            deep(|| parts.iter().map(|part| self.sort(part)).collect::<Checked<_>>())?;
        let parameter = self.sort_parameters.iter().position(|parameter| *parameter == name);
        let (arity, sort) = match (&*name, parameter, self.sorts.get(&name)) {
            (_, Some(position), _) => (0, Sort::Parameter(position)),
            ("Bool", ..) => (0, Sort::Bool),
            ("Int", ..) => (0, self.problem.unifier.int()),
            ("=>", ..) => (parts.len().max(2), Sort::Function(parts.clone().into())),
            (_, _, Some((arity, sort))) if *arity == parts.len() => (*arity, sort.instance(&parts)),
            (_, _, Some(known)) => known.clone(),
            _ => return Err(head.error(format!("the sort `{name}` is not declared"))),
        };
        if arity != parts.len() {
            return Err(
                tree.error(format!("the sort `{name}` {}", wrong_count(arity, parts.len())))
            );
        }
        let is_small = self.problem.unifier.flatten(&sort).is_some();
        is_small.then_some(sort).ok_or_else(|| tree.error("this sort is too large"))
    }

    /// The sort as the problem would spell it.
    pub fn show(&self, sort: &Sort) -> String {
        if self.problem.unifier.flatten(sort).is_none() {
            return "a sort that is too large".into();
        }
        let sort = self.problem.unifier.resolve(sort);
        let head = match sort {
            Sort::Bool => "Bool",
            Sort::Int(_) => "Int",
            Sort::Unknown(_) => "_",
            Sort::Function(_) => "=>",
            Sort::Parameter(position) => &self.sort_parameters[*position],
            Sort::Named(datatype, _) => &self.problem.datatypes[*datatype].name,
        };
        let parts: Vec<String> = deep(|| sort.parts().iter().map(|part| self.show(part)).collect());
        if parts.is_empty() { head.into() } else { format!("({head} {})", parts.join(" ")) }
    }
}

pub fn wrong_count(expected: usize, given: usize) -> String {
    format!(
        "takes {expected} argument{} but is given {given}",
        if expected == 1 { "" } else { "s" }
    )
}
