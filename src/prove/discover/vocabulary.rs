//! The functions that conjectures are made of, and the sorts of values that they take and give.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::conjecture::node_count;
use super::tester::{Pool, Tester};
use crate::eval::Value;
use crate::logic::{Builtin, Context, Func, Role, Subst, Term, Type, TypeSet};
use crate::prove::refute::Space;
use crate::prove::{Budget, Stop};
use crate::world::View;

/// The most operations in a vocabulary, since the number of terms explodes with it.
const OPERATION_LIMIT: usize = 28;
/// Larger bodies are not searched for functions.
const BODY_LIMIT: usize = 150;

/// A rough type: the shells of some values, and those of their first components.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Sort {
    outer: u64,
    inner: u64,
}

impl Sort {
    pub const BOOLEAN: Sort = Sort { outer: 0, inner: 0 };
    pub const NUMBER: Sort = Sort { outer: 1 << 2, inner: 0 };

    fn of(values: &[Value]) -> Sort {
        // Atoms and truth values end lists and mark failures, so they tell little.
        let telling =
            |value: &Value| (value.shell().set() - TypeSet::BOOLEAN - TypeSet::ATOM).bits();
        let is_built = |value: &&Value| value.shell() != Type::NUMBER && telling(value) != 0;
        let built = values.iter().filter(is_built).filter(|value| value.constructor().arity() > 0);
        Sort {
            outer: values.iter().map(telling).fold(0, |all, one| all | one),
            inner: built.map(|value| telling(&value.component(0))).fold(0, |all, one| all | one),
        }
    }

    fn is_list(self) -> bool {
        self.outer & TypeSet::PAIR.bits() != 0
    }
}

pub(super) struct Operation {
    pub func: Func,
    pub args: Vec<Sort>,
    pub result: Sort,
    /// How many nodes a call counts for: more if the goal gives no reason to expect it.
    pub size: usize,
}

#[derive(Default)]
pub(super) struct Vocabulary {
    pub operations: Vec<Operation>,
    /// Sample values of each sort.
    pub pools: IndexMap<Sort, Rc<Pool>, FxBuildHasher>,
}

impl Vocabulary {
    /// Adds the functions of the terms and of the definitions behind them. Returns their space.
    pub fn learn(
        &mut self,
        tester: &mut Tester,
        terms: &[Term],
        budget: &mut Budget,
    ) -> Result<Space, Stop> {
        let view = tester.view;
        let calls = calls_behind(view, terms);
        // A call that stands alone in a space would be taken for a test.
        let roots: Vec<Term> = calls.iter().map(|&call| Term::equal(call, call)).collect();
        let space = tester.space(&[terms, &roots].concat(), budget)?;
        for call in calls {
            let Some(func) = call.func().filter(|&func| is_worth_using(view, func)) else {
                continue;
            };
            let mut sorts = Vec::new();
            for &term in call.args().iter().chain([&call]) {
                sorts.push(self.sort(tester, &space, term, budget)?);
            }
            if func.is_constructor() && sorts.last().is_some_and(Option::is_some) {
                // A constant that ends a structure is of the sort of the whole.
                let whole = sorts[func.arity()];
                sorts.iter_mut().for_each(|sort| *sort = sort.or(whole));
            }
            if let Some(mut args) = sorts.into_iter().collect::<Option<Vec<Sort>>>()
                && let Some(result) = args.pop()
            {
                self.add(Operation { func, args, result, size: 1 });
            }
        }
        self.add_basics(view);
        Ok(space)
    }

    /// The sort of a term of the space. That of a constant is known only if it is a number.
    pub fn sort(
        &mut self,
        tester: &mut Tester,
        space: &Space,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Option<Sort>, Stop> {
        let Some(pool) = tester.pool(space, term, budget)? else {
            let fits =
                |pool: &Pool| pool.intended.iter().any(|v| Some(v.shell()) == term.constant_type());
            let number = term.as_natural().map(|_| Sort::NUMBER);
            return Ok(number.or(self
                .pools
                .iter()
                .find(|(_, pool)| fits(pool))
                .map(|(&sort, _)| sort)));
        };
        let sort = Sort::of(&pool.intended);
        self.pools.entry(sort).or_insert(pool);
        Ok(Some(sort))
    }

    fn add(&mut self, operation: Operation) {
        let is_same = |op: &Operation| op.func == operation.func && op.args == operation.args;
        if self.operations.len() < OPERATION_LIMIT && !self.operations.iter().any(is_same) {
            self.operations.push(operation);
        }
    }

    /// What lemmas often need although the goal does not mention it.
    fn add_basics(&mut self, view: &View) {
        let sorts: Vec<Sort> = self.pools.keys().copied().collect();
        let has_append = view.function(Func::APPEND).enabled_definition().is_some();
        for sort in sorts.into_iter().filter(|sort| sort.is_list() && has_append) {
            self.add(Operation { func: Func::APPEND, args: vec![sort; 2], result: sort, size: 1 });
        }
        let number = Sort::NUMBER;
        let is_plain = |op: &&Operation| *op.func.role() == Role::Plain;
        let computes = self.operations.iter().filter(is_plain).any(|op| op.result == number);
        let mut callees =
            self.operations.iter().filter_map(|op| view.function(op.func).definition());
        let counts = computes || callees.any(|definition| definition.body.calls(Func::SUB1));
        let mut add = |func: Func, result: Sort, size: usize| {
            self.add(Operation { func, args: vec![number; func.arity()], result, size });
        };
        add(Func::EQUAL, Sort::BOOLEAN, 1);
        if counts {
            add(Func::ADD1, number, 1);
            add(Func::PLUS, number, 1);
            add(Func::LESSP, Sort::BOOLEAN, 1);
            add(Func::DIFFERENCE, number, 2);
        }
        if computes {
            add(Func::TIMES, number, 2);
        }
    }
}

/// Whether the simplifier has a theory of the function.
pub(super) fn is_arithmetic(func: Func) -> bool {
    [Func::PLUS, Func::TIMES, Func::LESSP].contains(&func)
}

/// The calls in the terms, and in the body of the first call of each function met.
pub(super) fn calls_behind(view: &View, terms: &[Term]) -> Vec<Term> {
    let mut parts = IndexSet::default();
    terms.iter().for_each(|term| term.collect_subterms(&mut parts));
    let (mut opened, mut next) = (Vec::new(), 0);
    while let Some(&part) = parts.get_index(next).filter(|_| opened.len() < OPERATION_LIMIT) {
        next += 1;
        if let Some(func) = part.func().filter(|f| f.builtin().is_none() && !opened.contains(f))
            && let Some(definition) = view.function(func).enabled_definition()
            && node_count(&[definition.body]) <= BODY_LIMIT
        {
            opened.push(func);
            let body = Subst::zip(&definition.formals, part.args()).apply(definition.body);
            body.collect_subterms(&mut parts);
        }
    }
    parts.into_iter().filter(|part| part.is_call()).collect()
}

fn is_worth_using(view: &View, func: Func) -> bool {
    let visible = view.function(func);
    match (func.role(), func.builtin()) {
        (Role::Constructor(..), _) | (_, Some(Builtin::Count)) => true,
        (Role::Plain, Some(Builtin::Eval | Builtin::Apply | Builtin::For)) => false,
        (Role::Plain, Some(_)) => visible.recursion().is_some(),
        (Role::Plain, None) => {
            visible.recursion().is_some() || visible.enabled_definition().is_none()
        }
        _ => false,
    }
}

/// The recursive predicates of one argument that the terms mention.
pub(super) fn guards(view: &View, terms: &[Term]) -> Vec<Func> {
    let context = &mut Context::new(view);
    let mut guards = Vec::new();
    for call in calls_behind(view, terms) {
        let is_guard =
            |func: &Func| func.arity() == 1 && view.function(*func).recursion().is_some();
        let func = call.func().filter(|func| is_guard(func) && !guards.contains(func));
        guards.extend(func.filter(|_| context.is_boolean(call)));
    }
    guards
}
