//! The language of annotations and of `define`: SIMP's expressions, with conditionals and calls.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::expression::{Operator, Type};
use super::read::{self, arguments, expected};
use super::size;
use super::template::{connected, fill, quoted, truth};
use super::variables::Variables;
use crate::syntax::{Diagnostic, Sexp, Span};

/// What an annotation can read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    Current(usize),
    Initial(usize),
    Output,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Requires,
    Ensures,
    Invariant,
    Decreases,
    Assert,
}

impl Role {
    pub fn of(form: &Sexp) -> Option<Role> {
        let all = [Role::Requires, Role::Ensures, Role::Invariant, Role::Decreases, Role::Assert];
        let (head, _) = form.as_call()?;
        all.into_iter().find(|role| head.eq_ignore_ascii_case(role.keyword()))
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Role::Requires => "requires",
            Role::Ensures => "ensures",
            Role::Invariant => "invariant",
            Role::Decreases => "decreases",
            Role::Assert => "assert",
        }
    }
}

/// It becomes a function of what it reads.
pub struct Annotation {
    pub role: Role,
    pub span: Span,
    pub readings: IndexSet<Reading>,
    pub body: Sexp,
}

impl Annotation {
    pub fn parse(
        form: &Sexp,
        role: Role,
        variables: &Variables,
        text: &str,
    ) -> Result<Annotation, Diagnostic> {
        let [term] = arguments(form, &format!("({} expression)", role.keyword()))?;
        let mut readings = IndexSet::new();
        let body = Scope::Program { variables, role, readings: &mut readings }.term(term, text)?;
        Ok(Annotation { role, span: form.span, readings, body: size::annotation(body, form.span)? })
    }
}

impl Reading {
    /// The variable of the logic that stands for it.
    pub fn formal(self, variables: &Variables, span: Span) -> Sexp {
        match self {
            Reading::Current(index) => formal(&variables[index].name),
            Reading::Initial(index) => {
                Sexp::symbol(&format!("old~{}", variables[index].name), span)
            }
            Reading::Output => Sexp::symbol("printed~output", span),
        }
    }
}

/// A name of SIMP has no `~`, so marking the logic's constants with one causes no clash.
pub fn formal(name: &Sexp) -> Sexp {
    match name.as_symbol() {
        Some(word @ ("T" | "F" | "NIL")) => Sexp::symbol(&format!("{word}~"), name.span),
        _ => name.clone(),
    }
}

/// `form` as a term, where only `parameters` are in scope.
pub fn function_body(form: &Sexp, parameters: &[Sexp], text: &str) -> Result<Sexp, Diagnostic> {
    let mut scope = Scope::Function(parameters.iter().filter_map(Sexp::as_symbol).collect());
    size::annotation(scope.term(form, text)?, form.span)
}

enum Scope<'a> {
    Program { variables: &'a Variables, role: Role, readings: &'a mut IndexSet<Reading> },
    Function(FxHashSet<&'a str>),
}

impl Scope<'_> {
    fn term(&mut self, form: &Sexp, text: &str) -> Result<Sexp, Diagnostic> {
        let span = form.span;
        match (form.as_symbol(), form.as_call()) {
            _ if form.as_int().is_some() => Ok(form.clone()),
            _ if form.as_string().is_some() => Ok(quoted(read::string(text, span)?)),
            (Some(word @ ("TRUE" | "FALSE")), _) => Ok(truth(word == "TRUE", span)),
            (Some(_), _) => self.variable(form, Reading::Current),
            (_, Some(("OLD", _))) if matches!(self, Scope::Program { .. }) => {
                let [name] = arguments(form, "(old variable)")?;
                self.variable(name, Reading::Initial)
            }
            (_, Some(("OUTPUT", []))) => self.read(Reading::Output, span),
            (_, Some(("COND", clauses))) => self.cond(form, clauses, text),
            (_, Some((head @ ("QUOTE" | "LET" | "CASE" | "FOR"), _))) => {
                let word = head.to_ascii_lowercase();
                let help = "use it in a `defn` before the program, and call that function";
                Err(Diagnostic::new(span, format!("`{word}` is not allowed here")).with_help(help))
            }
            (_, Some((head, args))) => {
                let args = args.iter().map(|arg| self.term(arg, text)).collect::<Result<_, _>>()?;
                call(form, head, args)
            }
            _ => Err(expected(form, "an expression")),
        }
    }

    fn variable(&mut self, name: &Sexp, when: fn(usize) -> Reading) -> Result<Sexp, Diagnostic> {
        match self {
            Scope::Function(parameters)
                if name.as_symbol().is_some_and(|it| parameters.contains(it)) =>
            {
                Ok(formal(name))
            }
            Scope::Function(_) => {
                Err(Diagnostic::new(name.span, format!("{name} is not a parameter")))
            }
            Scope::Program { variables, role, .. } => {
                let index = variables.find(name)?;
                let when = if *role == Role::Requires { Reading::Initial } else { when };
                self.read(when(index), name.span)
            }
        }
    }

    fn read(&mut self, reading: Reading, span: Span) -> Result<Sexp, Diagnostic> {
        match self {
            Scope::Program { role: Role::Requires, .. } if reading == Reading::Output => {
                Err(Diagnostic::new(span, "nothing has been printed when the program starts"))
            }
            Scope::Program { variables, readings, .. } => {
                readings.insert(reading);
                Ok(reading.formal(variables, span))
            }
            Scope::Function(_) => {
                Err(Diagnostic::new(span, "a function reads only its parameters"))
            }
        }
    }

    fn cond(&mut self, form: &Sexp, clauses: &[Sexp], text: &str) -> Result<Sexp, Diagnostic> {
        let mut translated = Vec::new();
        for (position, clause) in clauses.iter().enumerate() {
            let Some([test, value]) = clause.as_list() else {
                return Err(expected(clause, "[test expression]"));
            };
            let test = match (test.is("ELSE"), position + 1 == clauses.len()) {
                (true, true) => truth(true, test.span),
                (false, false) => self.term(test, text)?,
                _ => return Err(expected(clause, "`else` in the last clause, and only there")),
            };
            translated.push(Sexp::list([test, self.term(value, text)?], clause.span));
        }
        Ok(Sexp::call("COND", translated, form.span))
    }
}

/// Here an operator may have many operands, as in `(<= 0 r b)`. Any other name is the logic's.
fn call(form: &Sexp, head: &str, args: Vec<Sexp>) -> Result<Sexp, Diagnostic> {
    let span = form.span;
    Ok(match (head, Operator::spelt(head), &args[..]) {
        ("AND" | "OR", ..) => connected(head, args, span),
        ("-", _, [term]) => fill("(ineg ?0)", &[term], span),
        ("ZERO?", _, [term]) => fill("(equal ?0 0)", &[term], span),
        ("INTEGER?", ..) => Sexp::call("INTEGERP", args, span),
        ("ADD1", _, [term]) => fill("(iplus ?0 1)", &[term], span),
        ("SUB1", _, [term]) => fill("(idifference ?0 1)", &[term], span),
        ("ABS", ..) => Sexp::call("IABS", args, span),
        ("MAX", ..) => Sexp::call("IMAX", args, span),
        ("MIN", ..) => Sexp::call("IMIN", args, span),
        (_, None, _) => Sexp::list(form.parts().0.iter().take(1).cloned().chain(args), span),
        (_, Some(_), [] | [_]) => return Err(expected(form, "at least two operands")),
        (_, Some(operator), [first, rest @ ..]) if operator.result == Type::Integer => {
            rest.iter().fold(first.clone(), |left, right| operator.apply(&left, right, span))
        }
        (_, Some(operator), _) => {
            let pairs = args.windows(2).map(|pair| operator.apply(&pair[0], &pair[1], span));
            connected("AND", pairs.collect(), span)
        }
    })
}
