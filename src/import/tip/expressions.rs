//! Checks expressions, and infers their sorts.

use std::rc::Rc;

use super::problem::{Expr, Op, Pattern, Quantifier};
use super::reader::{Node, Tree};
use super::scope::{Checked, Checker, Global, Typed, wrong_count};
use super::sorts::Sort;
use crate::logic::deep;
use crate::syntax::Span;

impl Checker {
    pub fn expect(&mut self, tree: &Tree, expected: &Sort) -> Checked<Rc<Expr>> {
        let (expr, found) = deep(|| self.infer(tree))?;
        self.unify(tree, expected, &found).map(|()| expr)
    }

    pub fn unify(&mut self, tree: &Tree, expected: &Sort, found: &Sort) -> Checked<()> {
        if self.problem.unifier.unify(expected, found) {
            return Ok(());
        }
        if self.problem.unifier.flatten(found).is_none() {
            return Err(tree.error("the sort of this is too large"));
        }
        Err(tree.error(format!(
            "expected {}, but this is {}",
            self.show(expected),
            self.show(found)
        )))
    }

    fn infer(&mut self, tree: &Tree) -> Checked<Typed> {
        let items = match &tree.node {
            Node::Numeral(value) => return Ok(self.integer(value.clone(), tree.span)),
            Node::Symbol(_) => return self.application(tree, &[], tree),
            Node::List(items) if items.len() > 1 => items,
            _ => return Err(tree.error("expected a term; the only literals are integers")),
        };
        let (head, args) = (&items[0], &items[1..]);
        let malformed = |usage: &str| Err(tree.error(format!("expected `{usage}`")));
        match (head.as_symbol(), args) {
            (Some("_" | "as"), _) => self.application(tree, &[], tree),
            (Some("!"), [inner, ..]) => deep(|| self.infer(inner)),
            (Some("let"), [bindings, body]) => self.let_(bindings, body, tree.span),
            (Some("let"), _) => malformed("(let ((VARIABLE TERM)…) BODY)"),
            (Some("match"), [value, cases]) => self.match_(value, cases, tree),
            (Some("match"), _) => malformed("(match TERM ((PATTERN BODY)…))"),
            (Some("lambda"), [locals, body]) if !locals.list("a list of variables")?.is_empty() => {
                let locals = self.sorted_locals(locals)?;
                let (body, result) = self.within(&locals, |this| this.infer(body))?;
                let sorts = locals.iter().map(|&local| self.problem.locals[local].sort.clone());
                let sort = Sort::Function(sorts.chain([result]).collect());
                Ok((Expr::new(Op::Lambda(locals), [body], tree.span), sort))
            }
            (Some(name @ ("forall" | "exists")), [locals, body]) => {
                let quantifier =
                    if name == "forall" { Quantifier::Forall } else { Quantifier::Exists };
                let locals = self.sorted_locals(locals)?;
                let body = self.within(&locals, |this| this.expect(body, &Sort::Bool))?;
                Ok((Expr::new(Op::Quantified(quantifier, locals), [body], tree.span), Sort::Bool))
            }
            (Some(name @ ("lambda" | "forall" | "exists")), _) => {
                malformed(&format!("({name} ((VARIABLE SORT)…) BODY)"))
            }
            _ => self.application(head, args, tree),
        }
    }

    fn let_(&mut self, bindings: &Tree, body: &Tree, span: Span) -> Checked<Typed> {
        let (mut names, mut args) = (Vec::new(), Vec::new());
        for binding in bindings.list("a list of `(VARIABLE TERM)`")? {
            let [name, value] = binding.tuple("`(VARIABLE TERM)`")?;
            let (value, sort) = deep(|| self.infer(value))?;
            names.push((name, sort));
            args.push(value);
        }
        let locals = self.new_locals(names)?;
        let (body, sort) = self.within(&locals, |this| this.infer(body))?;
        Ok((Expr::new(Op::Let(locals), args.into_iter().chain([body]), span), sort))
    }

    fn match_(&mut self, value: &Tree, cases: &Tree, whole: &Tree) -> Checked<Typed> {
        let (matched, sort) = deep(|| self.infer(value))?;
        let result = self.problem.unifier.unknown();
        let (mut patterns, mut args) = (Vec::new(), vec![matched]);
        for case in cases.list("a list of `(PATTERN BODY)`")? {
            let [pattern, body] = case.tuple("`(PATTERN BODY)`")?;
            let pattern = self.pattern(pattern, &sort)?;
            let locals = match &pattern {
                Pattern::Constructor(_, locals) => locals.as_slice(),
                Pattern::Anything(local) => std::slice::from_ref(local),
            };
            args.push(self.within(locals, |this| this.expect(body, &result))?);
            patterns.push(pattern);
        }
        let constructors = match self.problem.unifier.resolve(&sort) {
            Sort::Named(datatype, _) => self.problem.datatypes[*datatype].constructors.as_slice(),
            _ => &[],
        };
        if constructors.is_empty() {
            return Err(value.error(format!(
                "only a datatype can be matched, and this is {}",
                self.show(&sort)
            )));
        }
        match Pattern::cases(&patterns, constructors.len()).iter().position(Option::is_none) {
            Some(missed) => {
                Err(whole
                    .error(format!("this match has no case for `{}`", constructors[missed].name)))
            }
            None => Ok((Expr::new(Op::Match(sort, patterns), args, whole.span), result)),
        }
    }

    fn pattern(&mut self, tree: &Tree, matched: &Sort) -> Checked<Pattern> {
        let (head, names) = match &tree.node {
            Node::List(items) if !items.is_empty() => (&items[0], &items[1..]),
            _ => (tree, &[][..]),
        };
        let name = head.symbol("a pattern")?;
        let Some(&Global::Constructor { datatype, constructor }) = self.globals.get(&name) else {
            return match tree.node {
                Node::List(_) => Err(head.error(format!("`{name}` is not a constructor"))),
                _ => Ok(Pattern::Anything(self.new_local(name, matched.clone()))),
            };
        };
        let sort = self.some_instance(datatype);
        self.unify(tree, matched, &sort)?;
        let fields = self.field_sorts(&sort, datatype, constructor);
        if fields.len() != names.len() {
            return Err(tree.error(format!("`{name}` {}", wrong_count(fields.len(), names.len()))));
        }
        Ok(Pattern::Constructor(constructor, self.new_locals(names.iter().zip(fields).collect())?))
    }

    pub fn some_instance(&mut self, datatype: usize) -> Sort {
        let arity = self.sorts[&self.problem.datatypes[datatype].name].0;
        Sort::Named(datatype, (0..arity).map(|_| self.problem.unifier.unknown()).collect())
    }

    fn field_sorts(&self, instance: &Sort, datatype: usize, constructor: usize) -> Vec<Sort> {
        let fields = &self.problem.datatypes[datatype].constructors[constructor].fields;
        fields.iter().map(|(_, sort)| sort.instance(instance.parts())).collect()
    }

    /// `head` is a name, `(_ name sort…)`, `(_ is constructor)` or `(as head sort)`.
    fn application(&mut self, head: &Tree, args: &[Tree], whole: &Tree) -> Checked<Typed> {
        if let Some(annotated) = head.args_of("as") {
            let [head, sort] = annotated else {
                return Err(head.error("expected `(as TERM SORT)`"));
            };
            let expected = self.sort(sort)?;
            let (expr, found) = deep(|| {
                if args.is_empty() { self.infer(head) } else { self.application(head, args, whole) }
            })?;
            return self.unify(whole, &expected, &found).map(|()| (expr, found));
        }
        let (name_tree, sorts) = match head.args_of("_") {
            Some([is, constructor])
                if is.as_symbol() == Some("is") && !self.globals.contains_key("is") =>
            {
                return self.tester(&constructor.symbol("a constructor")?, args, whole);
            }
            Some([name, sorts @ ..]) => (name, Some(sorts)),
            _ => (head, None),
        };
        let name = name_tree.symbol("the name of a function")?;
        if let Some(local) = self.local(&name) {
            if !args.is_empty() {
                return Err(head
                    .error(format!("`{name}` is a variable"))
                    .with_help("apply it with `@`"));
            }
            return Ok((
                Expr::new(Op::Local(local), [], whole.span),
                self.problem.locals[local].sort.clone(),
            ));
        }
        let Some(&global) = self.globals.get(&name) else {
            return self
                .operator(&name, args, whole)?
                .ok_or_else(|| name_tree.error(format!("`{name}` is not declared")));
        };
        let (op, parameters, formals, result) = self.instantiate(global);
        if let Some(sorts) = sorts {
            if sorts.len() != parameters.len() {
                return Err(
                    head.error(format!("`{name}` has {} sort parameters", parameters.len()))
                );
            }
            for (tree, parameter) in sorts.iter().zip(&parameters) {
                let sort = self.sort(tree)?;
                self.unify(tree, parameter, &sort)?;
            }
        }
        let args = self.arguments(&name, args, &formals, whole)?;
        Ok((Expr::new(op, args, whole.span), result))
    }

    pub fn arguments(
        &mut self,
        name: &str,
        args: &[Tree],
        sorts: &[Sort],
        whole: &Tree,
    ) -> Checked<Vec<Rc<Expr>>> {
        if args.len() != sorts.len() {
            return Err(whole.error(format!("`{name}` {}", wrong_count(sorts.len(), args.len()))));
        }
        args.iter().zip(sorts).map(|(arg, sort)| self.expect(arg, sort)).collect()
    }

    /// The operator, and the sorts of its parameters, its arguments and its result.
    fn instantiate(&mut self, global: Global) -> (Op, Vec<Sort>, Vec<Sort>, Sort) {
        match global {
            Global::Function(index) => {
                let function = &self.problem.functions[index];
                let sorts: Vec<Sort> =
                    (0..function.sort_parameters).map(|_| self.problem.unifier.unknown()).collect();
                let formals = function
                    .formals
                    .iter()
                    .map(|&f| self.problem.locals[f].sort.instance(&sorts))
                    .collect();
                let result = function.result.instance(&sorts);
                (Op::Call(index, sorts.clone()), sorts, formals, result)
            }
            Global::Constructor { datatype, constructor } => {
                let sort = self.some_instance(datatype);
                let fields = self.field_sorts(&sort, datatype, constructor);
                (Op::Construct(sort.clone(), constructor), sort.parts().to_vec(), fields, sort)
            }
            Global::Selector { datatype, constructor, field } => {
                let sort = self.some_instance(datatype);
                let result = self.field_sorts(&sort, datatype, constructor).swap_remove(field);
                (
                    Op::Select { sort: sort.clone(), constructor, field },
                    sort.parts().to_vec(),
                    vec![sort],
                    result,
                )
            }
        }
    }
}
