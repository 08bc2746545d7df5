//! The syntax of an annotated program, and its quotation.

use super::assertion::{Annotation, Reading, Role};
use super::definition::Definitions;
use super::expression::{Expression, Type};
use super::read::{arguments, expected};
use super::template::fill;
use super::variables::{Variable, Variables};
use crate::syntax::{Diagnostic, Sexp, Source, Span};

const USAGE: &str = "(vars [(name number) ...] statement ...)";
const MAX_ANNOTATIONS: usize = 1_000;

pub struct Program {
    pub span: Span,
    /// The definitions and other events that come before it.
    pub preamble: Vec<Sexp>,
    pub variables: Variables,
    /// In the order of the source. The quoted program names each by its position here.
    pub annotations: Vec<Annotation>,
    pub body: Vec<Statement>,
    pub claim: Claim,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Claim {
    /// The program does not divide by zero, and its postcondition holds if it ends.
    Partial,
    /// It also ends.
    Total,
}

pub enum Statement {
    Skip,
    Set(usize, Expression),
    Print(Expression),
    Assert(usize),
    Seq(Vec<Statement>),
    If(Expression, Box<[Statement; 2]>),
    While(Loop),
}

pub struct Loop {
    pub test: Expression,
    pub invariants: Vec<usize>,
    pub measure: Option<usize>,
    pub body: Vec<Statement>,
}

impl Program {
    pub fn parse(source: &Source, forms: &[Sexp]) -> Result<Program, Diagnostic> {
        let is_program = |form: &Sexp| matches!(form.as_call(), Some(("VARS", _)));
        let Some(position) = forms.iter().position(is_program) else {
            let span = forms.last().map_or(Span::default(), |form| form.span);
            return Err(Diagnostic::new(span, format!("expected a program: {USAGE}")));
        };
        if let Some(extra) = forms.get(position + 1) {
            return Err(Diagnostic::new(extra.span, "the program must be the last form"));
        }
        let (form, text) = (&forms[position], source.text());
        let (mut preamble, mut definitions) = (Vec::new(), Definitions::default());
        for form in &forms[..position] {
            match form.as_call() {
                Some(("REQUIRE", _)) => {}
                Some(("DEFINE", _)) => preamble.extend(definitions.define(form, text)?),
                _ if Role::of(form).is_some() => return Err(misplaced(form)),
                _ => preamble.push(form.clone()),
            }
        }
        let Some([_, declarations, rest @ ..]) = form.as_list() else {
            return Err(expected(form, USAGE));
        };
        let variables = Variables::parse(declarations)?;
        let mut parser = Parser { text, variables, annotations: Vec::new(), claim: Claim::Total };
        let mut body = Vec::new();
        for form in rest {
            match Role::of(form) {
                Some(role @ (Role::Requires | Role::Ensures)) => {
                    _ = parser.annotation(form, role)?
                }
                _ => body.push(parser.statement(form)?),
            }
        }
        let Parser { variables, annotations, claim, .. } = parser;
        Ok(Program { span: form.span, preamble, variables, annotations, body, claim })
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter().filter(|variable| variable.is_input)
    }

    /// The positions of the annotations that have this role.
    pub fn with_role(&self, role: Role) -> Vec<usize> {
        (0..self.annotations.len()).filter(|&id| self.annotations[id].role == role).collect()
    }

    /// The statements, as data for the semantics.
    pub fn datum(&self) -> Sexp {
        Sexp::call("SEQ", self.data(&self.body), self.span)
    }

    fn data(&self, statements: &[Statement]) -> Vec<Sexp> {
        let (span, variables) = (self.span, &self.variables);
        let datum = |statement: &Statement| match statement {
            Statement::Skip => Sexp::call("SKIP", [], span),
            Statement::Set(index, value) => {
                Sexp::call("SET", [variables[*index].name.clone(), value.datum(variables)], span)
            }
            Statement::Print(value) => Sexp::call("PRINT", [value.datum(variables)], span),
            Statement::Assert(id) => Sexp::call("ASSERT", [Sexp::int(*id, span)], span),
            Statement::Seq(body) => Sexp::call("SEQ", self.data(body), span),
            Statement::If(test, branches) => {
                let parts = [test.datum(variables)].into_iter().chain(self.data(&branches[..]));
                Sexp::call("IIF", parts, span)
            }
            Statement::While(Loop { test, invariants, measure, body }) => {
                let (test, body) = (test.datum(variables), Sexp::list(self.data(body), span));
                let holes = [&test, &ids(invariants, span), &ids(measure.as_slice(), span), &body];
                fill("(while ?0 (invariant ?1 ?2) ?@3)", &holes, span)
            }
        };
        statements.iter().map(datum).collect()
    }
}

pub fn ids(ids: &[usize], span: Span) -> Sexp {
    Sexp::list(ids.iter().map(|&id| Sexp::int(id, span)), span)
}

fn misplaced(form: &Sexp) -> Diagnostic {
    Diagnostic::new(form.span, "this annotation is out of place").with_help(
        "`requires` and `ensures` stand directly in `vars`; `invariant` and `decreases`, directly \
         in a `while`",
    )
}

struct Parser<'a> {
    text: &'a str,
    variables: Variables,
    annotations: Vec<Annotation>,
    claim: Claim,
}

impl Parser<'_> {
    fn annotation(&mut self, form: &Sexp, role: Role) -> Result<usize, Diagnostic> {
        if self.annotations.len() == MAX_ANNOTATIONS {
            let message =
                format!("the program has more than the limit of {MAX_ANNOTATIONS} annotations");
            return Err(Diagnostic::new(form.span, message));
        }
        let annotation = Annotation::parse(form, role, &self.variables, self.text)?;
        for reading in &annotation.readings {
            if let (Role::Requires, Reading::Initial(index)) = (role, *reading) {
                self.variables.make_input(index);
            }
        }
        self.annotations.push(annotation);
        Ok(self.annotations.len() - 1)
    }

    fn expression(&self, form: &Sexp, wanted: Type) -> Result<Expression, Diagnostic> {
        Expression::parse(form, wanted, &self.variables)
    }

    fn statement(&mut self, form: &Sexp) -> Result<Statement, Diagnostic> {
        Ok(match form.as_call() {
            Some(("SKIP", _)) => arguments::<0>(form, "(skip)").map(|_| Statement::Skip)?,
            Some(("SET", _)) => {
                let [name, value] = arguments(form, "(set variable expression)")?;
                Statement::Set(self.variables.find(name)?, self.expression(value, Type::Integer)?)
            }
            Some(("PRINT", _)) => Statement::Print(match arguments(form, "(print expression)")? {
                [text] if text.as_string().is_some() => Expression::string(self.text, text.span)?,
                [value] => self.expression(value, Type::Integer)?,
            }),
            Some(("ASSERT", _)) => Statement::Assert(self.annotation(form, Role::Assert)?),
            Some(("SEQ", body)) => Statement::Seq(
                body.iter().map(|form| self.statement(form)).collect::<Result<_, _>>()?,
            ),
            Some(("IIF", _)) => {
                let [test, then, otherwise] = arguments(form, "(iif test statement statement)")?;
                let test = self.expression(test, Type::Truth)?;
                Statement::If(test, Box::new([self.statement(then)?, self.statement(otherwise)?]))
            }
            Some(("WHILE", [test, rest @ ..])) => Statement::While(self.repetition(test, rest)?),
            Some(("WHILE", _)) => return Err(expected(form, "(while test statement ...)")),
            _ if Role::of(form).is_some() => return Err(misplaced(form)),
            _ => {
                let help = "the statements are set, print, seq, iif, while, skip and assert";
                return Err(expected(form, "a statement").with_help(help));
            }
        })
    }

    fn repetition(&mut self, test: &Sexp, forms: &[Sexp]) -> Result<Loop, Diagnostic> {
        let test = self.expression(test, Type::Truth)?;
        let (mut invariants, mut measure, mut body) = (Vec::new(), None, Vec::new());
        for form in forms {
            match Role::of(form) {
                Some(role @ Role::Invariant) => invariants.push(self.annotation(form, role)?),
                Some(Role::Decreases) if measure.is_some() => {
                    return Err(Diagnostic::new(form.span, "this loop already has a `decreases`"));
                }
                Some(role @ Role::Decreases) => measure = Some(self.annotation(form, role)?),
                _ => body.push(self.statement(form)?),
            }
        }
        if measure.is_none() {
            self.claim = Claim::Partial;
        }
        Ok(Loop { test, invariants, measure, body })
    }
}
