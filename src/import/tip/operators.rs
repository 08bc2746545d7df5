//! Checks the built-in operators, and spells out those that are derived from others.

use std::rc::Rc;

use super::problem::{Arithmetic, Expr, Op, Pattern};
use super::reader::Tree;
use super::scope::{Checked, Checker, Global, Typed};
use super::sorts::Sort;
use crate::logic::Int;
use crate::syntax::Span;

/// `distinct` compares every pair of its arguments.
const MAX_DISTINCT: usize = 200;

impl Checker {
    fn expect_all(&mut self, trees: &[Tree], sort: &Sort) -> Checked<Vec<Rc<Expr>>> {
        trees.iter().map(|tree| self.expect(tree, sort)).collect()
    }

    /// A test for a constructor is a match.
    pub fn tester(&mut self, name: &str, args: &[Tree], whole: &Tree) -> Checked<Typed> {
        let Some(&Global::Constructor { datatype, constructor }) = self.globals.get(name) else {
            return Err(whole.error(format!("`{name}` is not a constructor")));
        };
        let sort = self.some_instance(datatype);
        let mut args = self.arguments("is", args, std::slice::from_ref(&sort), whole)?;
        args.extend([true, false].map(|answer| Expr::new(Op::Bool(answer), [], whole.span)));
        let other = self.new_local("_".into(), sort.clone());
        let patterns =
            vec![Pattern::Constructor(constructor, Vec::new()), Pattern::Anything(other)];
        Ok((Expr::new(Op::Match(sort, patterns), args, whole.span), Sort::Bool))
    }

    /// `None` if `name` is not built in.
    pub fn operator(&mut self, name: &str, args: &[Tree], whole: &Tree) -> Checked<Option<Typed>> {
        let span = whole.span;
        let typed = match name {
            "true" | "false" | "not" => {
                let (op, arity) =
                    if name == "not" { (Op::Not, 1) } else { (Op::Bool(name == "true"), 0) };
                (
                    Expr::new(op, self.arguments(name, args, &[Sort::Bool][..arity], whole)?, span),
                    Sort::Bool,
                )
            }
            "ite" => {
                let sort = self.problem.unifier.unknown();
                let args =
                    self.arguments(name, args, &[Sort::Bool, sort.clone(), sort.clone()], whole)?;
                (Expr::new(Op::If, args, span), sort)
            }
            "@" if args.len() > 1 => {
                let sorts: Vec<Sort> =
                    args.iter().map(|_| self.problem.unifier.unknown()).collect();
                let sort = Sort::Function(sorts.clone().into());
                let mut exprs = vec![self.expect(&args[0], &sort)?];
                exprs.extend(self.arguments(name, &args[1..], &sorts[..args.len() - 1], whole)?);
                (Expr::new(Op::Apply(sort), exprs, span), sorts[args.len() - 1].clone())
            }
            "and" | "or" | "=>" if args.len() > usize::from(name == "=>") => {
                let op = match name {
                    "and" => Op::And,
                    "or" => Op::Or,
                    _ => Op::Implies,
                };
                (Expr::new(op, self.expect_all(args, &Sort::Bool)?, span), Sort::Bool)
            }
            "xor" if args.len() > 1 => {
                let differ = |p, q| {
                    Expr::new(Op::Not, [Expr::new(Op::Equal(Sort::Bool), [p, q], span)], span)
                };
                let first = self.expect(&args[0], &Sort::Bool)?;
                (
                    self.expect_all(&args[1..], &Sort::Bool)?.into_iter().fold(first, differ),
                    Sort::Bool,
                )
            }
            "=" | "distinct" | "<" | "<=" | ">" | ">=" if args.len() > 1 => {
                self.comparison(name, args, whole)?
            }
            "-" | "abs" if args.len() == 1 => self.sign_change(name, &args[0], span)?,
            "+" | "-" | "*" | "div" | "mod" if args.len() > 1 => {
                let operation = match name {
                    "+" => Arithmetic::Add,
                    "-" => Arithmetic::Subtract,
                    "*" => Arithmetic::Multiply,
                    "div" => Arithmetic::Div,
                    _ => Arithmetic::Mod,
                };
                let sort = self.problem.unifier.int();
                let first = self.expect(&args[0], &sort)?;
                let apply = |x, y| Expr::new(Op::Arithmetic(operation, sort.clone()), [x, y], span);
                (self.expect_all(&args[1..], &sort)?.into_iter().fold(first, apply), sort)
            }
            "@" | "and" | "or" | "=>" | "xor" | "=" | "distinct" | "<" | "<=" | ">" | ">="
            | "+" | "-" | "*" | "div" | "mod" | "abs" => {
                return Err(whole.error(format!("`{name}` cannot take {} arguments", args.len())));
            }
            _ => match name
                .strip_prefix("is-")
                .filter(|constructor| self.globals.contains_key(*constructor))
            {
                Some(constructor) => self.tester(constructor, args, whole)?,
                None => return Ok(None),
            },
        };
        Ok(Some(typed))
    }

    fn sign_change(&mut self, name: &str, arg: &Tree, span: Span) -> Checked<Typed> {
        let (zero, sort) = self.integer(Int::ZERO, span);
        let value = self.expect(arg, &sort)?;
        if let Some(literal) = value.as_int().filter(|_| name == "-") {
            return Ok((Expr::new(Op::Int(-literal, sort.clone()), [], span), sort));
        }
        let (local, x) = self.alias(&sort, span);
        let mut body = Expr::new(
            Op::Arithmetic(Arithmetic::Subtract, sort.clone()),
            [zero.clone(), x.clone()],
            span,
        );
        if name == "abs" {
            let is_negative = Expr::new(Op::Less(sort.clone()), [x.clone(), zero], span);
            body = Expr::new(Op::If, [is_negative, body, x], span);
        }
        Ok((Expr::new(Op::Let(vec![local]), [value, body], span), sort))
    }

    /// A local that stands for a value that is needed twice, so that expressions stay trees.
    fn alias(&mut self, sort: &Sort, span: Span) -> (usize, Rc<Expr>) {
        let local = self.new_local("x".into(), sort.clone());
        (local, Expr::new(Op::Local(local), [], span))
    }

    fn comparison(&mut self, name: &str, args: &[Tree], whole: &Tree) -> Checked<Typed> {
        let (span, sort) = (whole.span, self.problem.unifier.unknown());
        let values = self.expect_all(args, &sort)?;
        // The format lets a sort parameter be ordered, if only integers are ever put for it.
        if name.starts_with(['<', '>'])
            && !matches!(self.problem.unifier.resolve(&sort), Sort::Parameter(_))
        {
            let int = self.problem.unifier.int();
            self.unify(&args[0], &int, &sort)?;
        }
        let compare = |x: &Rc<Expr>, y: &Rc<Expr>| {
            let op = if matches!(name, "=" | "distinct") {
                Op::Equal(sort.clone())
            } else {
                Op::Less(sort.clone())
            };
            let (x, y) = if matches!(name, ">" | "<=") { (y, x) } else { (x, y) };
            let test = Expr::new(op, [x.clone(), y.clone()], span);
            if matches!(name, "distinct" | "<=" | ">=") {
                Expr::new(Op::Not, [test], span)
            } else {
                test
            }
        };
        if let [x, y] = values.as_slice() {
            return Ok((compare(x, y), Sort::Bool));
        }
        if name == "distinct" && values.len() > MAX_DISTINCT {
            return Err(whole.error(format!("`distinct` takes at most {MAX_DISTINCT} arguments")));
        }
        let (locals, aliases): (Vec<usize>, Vec<Rc<Expr>>) =
            values.iter().map(|_| self.alias(&sort, span)).unzip();
        let reach = if name == "distinct" { aliases.len() } else { 1 };
        let tests = (0..aliases.len())
            .flat_map(|i| aliases[i + 1..].iter().take(reach).map(move |y| (i, y)));
        let all = Expr::new(Op::And, tests.map(|(i, y)| compare(&aliases[i], y)), span);
        Ok((Expr::new(Op::Let(locals), values.into_iter().chain([all]), span), Sort::Bool))
    }

    pub fn integer(&mut self, value: Int, span: Span) -> Typed {
        let sort = self.problem.unifier.int();
        (Expr::new(Op::Int(value, sort.clone()), [], span), sort)
    }
}
