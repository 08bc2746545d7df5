//! Checks the commands of a problem.

use std::rc::Rc;

use super::problem::{Expr, Function, Op, Problem, Statement};
use super::reader::{self, Node, Tree};
use super::scope::{Checked, Checker, Global, MAX_SORT_PARAMETERS};
use super::sorts::Sort;
use crate::logic::deep;
use crate::syntax::{Diagnostic, Span};

/// Declares `TABLE` and `LOOKUP`. Its names are forgotten before the problem is read.
const PRELUDE: &str = "
(declare-datatype table (par (a b)
  ((otherwise (default b)) (entry (key a) (value b) (rest (table a b))))))
(define-fun-rec apply (par (a b) (((table (table a b)) (x a)) b))
  (match table (((otherwise y) y) ((entry k y rest) (ite (= x k) y (apply rest x))))))";

pub fn check(text: &str) -> Checked<Problem> {
    let mut checker = Checker::default();
    reader::read(PRELUDE)?.iter().try_for_each(|command| checker.command(command))?;
    checker.sorts.clear();
    checker.globals.clear();
    let commands = reader::read(text)?;
    // Plain SMT-LIB states its goal by denying it, in the last assertion that denies anything.
    let has_goal =
        commands.iter().any(|c| c.args_of("prove").or(c.args_of("assert-not")).is_some());
    let denial =
        commands.iter().rposition(|command| denied(command).is_some()).filter(|_| !has_goal);
    for (position, command) in commands.iter().enumerate() {
        match denied(command).filter(|_| denial == Some(position)) {
            Some(goal) => {
                let goal = checker.statement(goal, command.span)?;
                checker.problem.goals.push(goal);
            }
            None => checker.command(command)?,
        }
    }
    let mut problem = checker.problem;
    let Some(first_goal) = problem.goals.first() else {
        let end = commands.last().map_or(Span::default(), |command| command.span);
        return Err(Diagnostic::new(end, "the problem ends without a goal")
            .with_help("state one with `(prove FORMULA)`"));
    };
    (problem.datatypes[0].span, problem.functions[0].span) = (first_goal.span, first_goal.span);
    Ok(problem)
}

fn denied(command: &Tree) -> Option<&Tree> {
    let [assertion] = command.args_of("assert")? else { return None };
    let [goal] = assertion.args_of("not")? else { return None };
    Some(goal)
}

impl Checker {
    fn command(&mut self, command: &Tree) -> Checked<()> {
        let Some((head, args)) = command.list("a command in parentheses")?.split_first() else {
            return Err(command.error("expected a command"));
        };
        let (name, span) = (head.symbol("the name of a command")?, command.span);
        self.sort_parameters.clear();
        match (&*name, args) {
            ("set-logic" | "set-info" | "set-option" | "check-sat" | "get-model" | "exit", _) => {}
            ("declare-sort", [name]) => self.new_datatype(name, 0, span)?,
            ("declare-sort", [name, arity]) => self.new_datatype(name, sort_arity(arity)?, span)?,
            ("define-sort", [name, parameters, meaning]) => {
                self.set_sort_parameters(parameters)?;
                let meaning = self.sort(meaning)?;
                self.declare_sort(name, self.sort_parameters.len(), meaning)?;
            }
            ("declare-datatype", [name, definition]) => {
                self.enter_par(definition)?;
                self.new_datatype(name, self.sort_parameters.len(), span)?;
                self.define_datatypes(std::slice::from_ref(definition))?;
            }
            ("declare-datatypes", [heads, definitions]) => {
                let definitions = definitions.list("a list of definitions")?;
                for head in one_each(heads, definitions)? {
                    let [name, arity] = head.tuple("`(NAME ARITY)`")?;
                    self.new_datatype(name, sort_arity(arity)?, span)?;
                }
                self.define_datatypes(definitions)?;
            }
            ("declare-const", [name, sort]) => {
                let sort = self.enter_par(sort)?;
                self.new_function(name, Vec::new(), sort, span)?;
            }
            ("declare-fun", [name, signature @ ..]) => {
                let (sorts, result) = self.signature(signature, command)?;
                let formals = sorts.list("a list of sorts")?.iter().map(|sort| {
                    let sort = self.sort(sort)?;
                    Ok(self.new_local("x".into(), sort))
                });
                let formals = formals.collect::<Checked<_>>()?;
                self.new_function(name, formals, result, span)?;
            }
            ("define-fun" | "define-fun-rec", [head @ .., body]) => {
                let is_recursive = &*name == "define-fun-rec";
                self.define_functions(
                    &[(head, command)],
                    std::slice::from_ref(body),
                    is_recursive,
                )?;
            }
            ("define-funs-rec", [heads, bodies]) => {
                let bodies = bodies.list("a list of bodies")?;
                let heads = one_each(heads, bodies)?
                    .iter()
                    .map(|head| Ok((head.list("a signature")?, head)));
                self.define_functions(&heads.collect::<Checked<Vec<_>>>()?, bodies, true)?;
            }
            ("assert", [formula]) => {
                let assertion = self.statement(formula, span)?;
                self.problem.assertions.push(assertion);
            }
            ("prove" | "assert-not", [formula]) => {
                let goal = self.statement(formula, span)?;
                self.problem.goals.push(goal);
            }
            _ => {
                return Err(match usage(&name) {
                    Some(usage) => command.error(format!("expected `({name} {usage})`")),
                    None => head.error(format!("`{name}` is not a command of the TIP format")),
                });
            }
        }
        Ok(())
    }

    fn statement(&mut self, tree: &Tree, span: Span) -> Checked<Statement> {
        let formula = self.enter_par(tree)?;
        let mut vars = Vec::new();
        let formula = self.expect(formula, &Sort::Bool)?.without_universals(true, &mut vars);
        Ok(Statement { span, sort_parameters: self.sort_parameters.clone(), vars, formula })
    }

    /// The arguments and result of `ARGUMENTS RESULT` or `(par (a…) (ARGUMENTS RESULT))`.
    fn signature<'t>(&mut self, trees: &'t [Tree], whole: &Tree) -> Checked<(&'t Tree, &'t Tree)> {
        self.sort_parameters.clear();
        match trees {
            [arguments, result] => Ok((arguments, result)),
            [par] if par.args_of("par").is_some() => {
                let [arguments, result] = self.enter_par(par)?.tuple("`((ARGUMENT…) SORT)`")?;
                Ok((arguments, result))
            }
            _ => Err(whole.error("expected a name, a list of arguments and a sort")),
        }
    }

    fn new_function(
        &mut self,
        name: &Tree,
        formals: Vec<usize>,
        result: &Tree,
        span: Span,
    ) -> Checked<()> {
        let result = self.sort(result)?;
        let name = self.declare(name, Global::Function(self.problem.functions.len()))?;
        let sort_parameters = self.sort_parameters.len();
        let function = Function {
            name,
            span,
            sort_parameters,
            formals,
            result,
            is_recursive: false,
            body: None,
        };
        self.problem.functions.push(function);
        Ok(())
    }

    /// Each head is a name and a signature, with the tree that holds them.
    fn define_functions(
        &mut self,
        heads: &[(&[Tree], &Tree)],
        bodies: &[Tree],
        is_recursive: bool,
    ) -> Checked<()> {
        let first = self.problem.functions.len();
        let mut parameters = Vec::new();
        for &(head, whole) in heads {
            let (formals, result) = self.signature(head.get(1..).unwrap_or_default(), whole)?;
            let formals = self.sorted_locals(formals)?;
            self.new_function(&head[0], formals, result, whole.span)?;
            parameters.push(self.sort_parameters.clone());
        }
        for ((index, parameters), body) in (first..).zip(parameters).zip(bodies) {
            let function = &self.problem.functions[index];
            let (formals, result) = (function.formals.clone(), function.result.clone());
            self.sort_parameters = parameters;
            let body = self.within(&formals, |this| this.expect(body, &result))?;
            let function = &mut self.problem.functions[index];
            if let Some(call) = first_call(&body, index).filter(|_| !is_recursive) {
                let message = format!("`{}` calls itself", function.name);
                return Err(Diagnostic::new(call, message).with_help("use `define-fun-rec`"));
            }
            (function.body, function.is_recursive) = (Some(body), is_recursive);
        }
        Ok(())
    }
}

fn first_call(expr: &Rc<Expr>, function: usize) -> Option<Span> {
    match expr.op {
        Op::Call(called, _) if called == function => Some(expr.span),
        _ => deep(|| expr.args.iter().find_map(|arg| first_call(arg, function))),
    }
}

fn one_each<'t>(heads: &'t Tree, definitions: &[Tree]) -> Checked<&'t [Tree]> {
    let list = heads.list("a list of declarations")?;
    let message = format!(
        "these are {} declarations, but {} definitions follow",
        list.len(),
        definitions.len()
    );
    (list.len() == definitions.len()).then_some(list).ok_or_else(|| heads.error(message))
}

fn sort_arity(tree: &Tree) -> Checked<usize> {
    let arity =
        if let Node::Numeral(arity) = &tree.node { usize::try_from(arity).ok() } else { None };
    let message = format!("expected a number of parameters, at most {MAX_SORT_PARAMETERS}");
    arity.filter(|&arity| arity <= MAX_SORT_PARAMETERS).ok_or_else(|| tree.error(message))
}

fn usage(command: &str) -> Option<&'static str> {
    Some(match command {
        "declare-sort" => "NAME ARITY",
        "define-sort" => "NAME (PARAMETER…) SORT",
        "declare-datatype" => "NAME (CONSTRUCTOR…)",
        "declare-datatypes" => "((NAME ARITY)…) ((CONSTRUCTOR…)…)",
        "declare-const" => "NAME SORT",
        "declare-fun" => "NAME (SORT…) SORT",
        "define-fun" | "define-fun-rec" => "NAME ((VARIABLE SORT)…) SORT BODY",
        "define-funs-rec" => "(SIGNATURE…) (BODY…)",
        "assert" | "assert-not" | "prove" => "FORMULA",
        _ => return None,
    })
}
