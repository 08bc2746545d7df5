//! The expressions of a program: their syntax, their quotation and their symbolic values.

use super::read::{self, arguments, expected};
use super::template::{connected, fill, implication, quoted, truth};
use super::variables::Variables;
use crate::syntax::{Diagnostic, Sexp, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Integer,
    Truth,
}

pub struct Operator {
    spelling: &'static str,
    /// Its name in a quoted program.
    tag: &'static str,
    /// Its meaning, as a template.
    term: &'static str,
    pub result: Type,
}

static OPERATORS: [Operator; 10] = {
    const fn operator(
        spelling: &'static str,
        tag: &'static str,
        term: &'static str,
        result: Type,
    ) -> Operator {
        Operator { spelling, tag, term, result }
    }
    [
        operator("+", "ADD", "(iplus ?0 ?1)", Type::Integer),
        operator("-", "SUB", "(idifference ?0 ?1)", Type::Integer),
        operator("*", "MUL", "(itimes ?0 ?1)", Type::Integer),
        operator("DIV", "DIV", "(iquotient ?0 ?1)", Type::Integer),
        operator("MOD", "MOD", "(imod ?0 ?1)", Type::Integer),
        operator("=", "EQ", "(equal ?0 ?1)", Type::Truth),
        operator("<", "LT", "(ilessp ?0 ?1)", Type::Truth),
        operator("<=", "LE", "(ileq ?0 ?1)", Type::Truth),
        operator(">", "GT", "(ilessp ?1 ?0)", Type::Truth),
        operator(">=", "GE", "(ileq ?1 ?0)", Type::Truth),
    ]
};

impl Operator {
    pub fn spelt(spelling: &str) -> Option<&'static Operator> {
        OPERATORS.iter().find(|operator| operator.spelling == spelling)
    }

    pub fn apply(&self, left: &Sexp, right: &Sexp, span: Span) -> Sexp {
        fill(self.term, &[left, right], span)
    }

    fn divides(&self) -> bool {
        matches!(self.tag, "DIV" | "MOD")
    }
}

pub struct Expression {
    pub span: Span,
    kind: Kind,
}

enum Kind {
    Number(Sexp),
    Truth(bool),
    Text(Sexp),
    Variable(usize),
    Not(Box<Expression>),
    And(Vec<Expression>),
    Or(Vec<Expression>),
    Binary(&'static Operator, Box<[Expression; 2]>),
}

impl Expression {
    pub fn parse(form: &Sexp, wanted: Type, variables: &Variables) -> Result<Self, Diagnostic> {
        let tests = |forms: &[Sexp]| -> Result<Vec<Self>, Diagnostic> {
            forms.iter().map(|form| Self::parse(form, Type::Truth, variables)).collect()
        };
        let mismatch = || match wanted {
            Type::Integer => expected(form, "an arithmetic expression"),
            Type::Truth => expected(form, "a Boolean expression"),
        };
        let (kind, found) = match (form.as_symbol(), form.as_call()) {
            _ if form.as_int().is_some() => (Kind::Number(form.clone()), Type::Integer),
            (Some(word @ ("TRUE" | "FALSE")), _) => (Kind::Truth(word == "TRUE"), Type::Truth),
            (Some(_), _) => (Kind::Variable(variables.find(form)?), Type::Integer),
            (_, Some(("NOT", _))) => {
                let [test] = arguments(form, "(not test)")?;
                (Kind::Not(Box::new(Self::parse(test, Type::Truth, variables)?)), Type::Truth)
            }
            (_, Some(("AND", args))) => (Kind::And(tests(args)?), Type::Truth),
            (_, Some(("OR", args))) => (Kind::Or(tests(args)?), Type::Truth),
            (_, Some((head, _))) => {
                let operator = Operator::spelt(head).ok_or_else(mismatch)?;
                let [left, right] = arguments(form, "exactly two operands")?;
                let operand = |form| Self::parse(form, Type::Integer, variables);
                let operands = Box::new([operand(left)?, operand(right)?]);
                (Kind::Binary(operator, operands), operator.result)
            }
            _ => return Err(mismatch()),
        };
        if found == wanted { Ok(Expression { span: form.span, kind }) } else { Err(mismatch()) }
    }

    /// The string that is written at `span` of `text`.
    pub fn string(text: &str, span: Span) -> Result<Self, Diagnostic> {
        Ok(Expression { span, kind: Kind::Text(read::string(text, span)?) })
    }

    /// As it stands in the quoted program.
    pub fn datum(&self, variables: &Variables) -> Sexp {
        let call = |tag, parts: &[Expression]| {
            Sexp::call(tag, parts.iter().map(|part| part.datum(variables)), self.span)
        };
        match &self.kind {
            Kind::Number(datum) | Kind::Text(datum) => datum.clone(),
            Kind::Truth(true) => Sexp::symbol("*1*TRUE", self.span),
            Kind::Truth(false) => Sexp::symbol("*1*FALSE", self.span),
            Kind::Variable(index) => variables[*index].name.clone(),
            Kind::Not(test) => call("NOT", std::slice::from_ref(test)),
            Kind::And(tests) => call("AND", tests),
            Kind::Or(tests) => call("OR", tests),
            Kind::Binary(operator, operands) => call(operator.tag, &operands[..]),
        }
    }

    /// Its value, where the variables have these.
    pub fn value(&self, values: &[Sexp]) -> Sexp {
        let each = |tests: &[Expression]| tests.iter().map(|test| test.value(values)).collect();
        match &self.kind {
            Kind::Number(number) => number.clone(),
            Kind::Truth(value) => truth(*value, self.span),
            Kind::Text(datum) => quoted(datum.clone()),
            Kind::Variable(index) => values[*index].clone(),
            Kind::Not(test) => Sexp::call("NOT", [test.value(values)], self.span),
            Kind::And(tests) => connected("AND", each(tests), self.span),
            Kind::Or(tests) => connected("OR", each(tests), self.span),
            Kind::Binary(operator, operands) => {
                let [left, right] = &**operands;
                operator.apply(&left.value(values), &right.value(values), self.span)
            }
        }
    }

    /// That evaluating it does not divide by zero; nothing if it cannot.
    pub fn safety(&self, values: &[Sexp]) -> Option<Sexp> {
        let conditions: Vec<Sexp> = match &self.kind {
            Kind::Number(_) | Kind::Truth(_) | Kind::Text(_) | Kind::Variable(_) => return None,
            Kind::Not(test) => return test.safety(values),
            Kind::And(tests) => Self::when_reached(tests, values, "?0"),
            Kind::Or(tests) => Self::when_reached(tests, values, "(not ?0)"),
            Kind::Binary(operator, operands) => {
                let divisor = operator.divides().then(|| operands[1].value(values));
                let own = divisor.map(|term| fill("(not (equal ?0 0))", &[&term], self.span));
                operands.iter().filter_map(|operand| operand.safety(values)).chain(own).collect()
            }
        };
        (!conditions.is_empty()).then(|| connected("AND", conditions, self.span))
    }

    /// The safety of each test, given that the value of each before it fitted `goes_on`.
    fn when_reached(tests: &[Expression], values: &[Sexp], goes_on: &str) -> Vec<Sexp> {
        let (mut reached, mut conditions) = (Vec::new(), Vec::new());
        for test in tests {
            conditions.extend(test.safety(values).map(|safe| implication(reached.clone(), safe)));
            reached.push(fill(goes_on, &[&test.value(values)], test.span));
        }
        conditions
    }
}
