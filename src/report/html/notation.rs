//! Terms in conventional notation. The browser breaks the lines, outermost groups first.

use std::cell::Cell;

use super::{Links, escape};
use crate::syntax::{Node, Sexp, Source};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Block,
    Implication,
    Connective,
    Negation,
    Relation,
    Sum,
    Product,
    Atom,
}

/// Beyond this many characters of source, the parts of a construct go on lines of their own.
const SHORT: usize = 56;
/// Parts that lie deeper are shown as Lisp: browsers stop nesting elements at about 500.
const MAX_DEPTH: usize = 100;

fn infix(function: &str) -> Option<(&'static str, Binding)> {
    Some(match function {
        "IMPLIES" => ("→", Binding::Implication),
        "IFF" => ("↔", Binding::Implication),
        "AND" => ("∧", Binding::Connective),
        "OR" => ("∨", Binding::Connective),
        "EQUAL" => ("=", Binding::Relation),
        "LESSP" => ("&lt;", Binding::Relation),
        "GREATERP" => ("&gt;", Binding::Relation),
        "LEQ" => ("≤", Binding::Relation),
        "GEQ" => ("≥", Binding::Relation),
        "MEMBER" => ("∈", Binding::Relation),
        "PLUS" => ("+", Binding::Sum),
        "DIFFERENCE" => ("−", Binding::Sum),
        "TIMES" => ("×", Binding::Product),
        "QUOTIENT" => ("÷", Binding::Product),
        "REMAINDER" => ("<b>mod</b>", Binding::Product),
        _ => return None,
    })
}

/// What follows the operand of a unary function, when it holds and when it does not.
fn postfix(function: &str) -> Option<[&'static str; 2]> {
    Some(match function {
        "ZEROP" => ["≃&nbsp;0", "≄&nbsp;0"],
        "NUMBERP" => ["∈&nbsp;<b>N</b>", "∉&nbsp;<b>N</b>"],
        "NLISTP" => ["≃&nbsp;<b>nil</b>", "≄&nbsp;<b>nil</b>"],
        _ => return None,
    })
}

fn group(html: &str) -> String {
    format!("<span>{html}</span>")
}

/// An operand with the sign before it, which never part.
pub(super) fn signed(sign: &str, operand: &str) -> String {
    format!("<span class=\"row\"><span>{sign}&nbsp;</span><span>{operand}</span></span>")
}

pub(super) struct Notation<'a> {
    source: &'a Source,
    pub links: &'a Links<'a>,
    depth: Cell<usize>,
}

impl<'a> Notation<'a> {
    pub fn new(source: &'a Source, links: &'a Links<'a>) -> Self {
        Notation { source, links, depth: Cell::new(0) }
    }

    pub fn term(&self, form: &Sexp) -> String {
        self.enclosed(form, Binding::Block, "")
    }

    /// The term, in parentheses if it binds less tightly than `least`. `closing` is punctuation
    /// that must stay on the line where the term ends.
    fn enclosed(&self, form: &Sexp, least: Binding, closing: &str) -> String {
        if self.depth.get() == MAX_DEPTH {
            return format!("<code>{}</code>{closing}", escape(&form.to_string()));
        }
        let (opening, closing) = if binding(form) < least {
            ("(", format!("){closing}"))
        } else {
            ("", closing.to_owned())
        };
        self.depth.update(|depth| depth + 1);
        let html = match form.as_call() {
            Some(("QUOTE", [_])) | None => format!("{opening}{}{closing}", self.atom(form)),
            Some((function, args)) => self.call(form, function, args, opening, &closing),
        };
        self.depth.update(|depth| depth - 1);
        html
    }

    fn atom(&self, form: &Sexp) -> String {
        match &form.node {
            Node::Int(value) => value.to_string().replace('-', "−"),
            Node::Symbol(name) if ["T", "F", "NIL"].contains(&&**name) => {
                format!("<b>{}</b>", name.to_lowercase())
            }
            Node::Symbol(name) => format!("<var>{}</var>", escape(&name.to_lowercase())),
            _ => self.data(form),
        }
    }

    /// Data that takes several lines keeps its layout and its comments.
    pub fn data(&self, form: &Sexp) -> String {
        let written = self.source.slice(form.span);
        if !written.contains('\n') {
            return format!("<code>{}</code>", escape(&form.to_string()));
        }
        let margin = self.source.position(form.span).column - 1;
        let unindent = |line: &str| {
            line[line.bytes().take(margin).take_while(|&b| b == b' ').count()..].to_owned()
        };
        format!(
            "<code class=\"code\">{}</code>",
            escape(&written.lines().map(unindent).collect::<Vec<_>>().join("\n"))
        )
    }

    fn call(
        &self,
        form: &Sexp,
        function: &str,
        args: &[Sexp],
        opening: &str,
        closing: &str,
    ) -> String {
        let operand = |arg, least| self.enclosed(arg, least, "");
        let last = |arg, least| self.enclosed(arg, least, closing);
        let mut parts = match (function, args) {
            _ if let Some(lines) = self.block(function, args, closing) => lines,
            (_, [first, middle @ .., end]) if let Some((sign, level)) = infix(function) => {
                let tighter =
                    if level == Binding::Implication { Binding::Connective } else { next(level) };
                let leftmost = if level >= Binding::Sum { level } else { tighter };
                let later =
                    middle.iter().map(|arg| operand(arg, tighter)).chain([last(end, tighter)]);
                [operand(first, leftmost)]
                    .into_iter()
                    .chain(later.map(|arg| signed(sign, &arg)))
                    .collect()
            }
            ("NOT", [atom]) => match negated_relation(atom) {
                Some((sign, [left, right])) => {
                    vec![operand(left, Binding::Sum), signed(sign, &last(right, Binding::Sum))]
                }
                Some((sign, [only, ..])) => {
                    vec![format!("{}&nbsp;{sign}{closing}", operand(only, Binding::Sum))]
                }
                _ => vec![format!("¬&nbsp;{}", last(atom, Binding::Atom))],
            },
            (_, [arg]) if let Some([sign, _]) = postfix(function) => {
                vec![format!("{}&nbsp;{sign}{closing}", operand(arg, Binding::Sum))]
            }
            ("ADD1", [arg]) => vec![format!("1&nbsp;+&nbsp;{}", last(arg, Binding::Product))],
            ("SUB1", [arg]) => {
                vec![format!("{}&nbsp;−&nbsp;1{closing}", operand(arg, Binding::Sum))]
            }
            _ => return group(&format!("{opening}{}", self.application(function, args, closing))),
        };
        parts[0].insert_str(0, opening);
        let words = self.source.slice(form.span).split_whitespace().take(SHORT);
        let is_long = words.map(|word| word.len() + 1).sum::<usize>() > SHORT;
        let is_stacked = is_long && binding(form) <= Binding::Connective;
        if is_stacked && infix(function).is_some() {
            parts[0] = signed("", &parts[0]);
        }
        let parts: Vec<String> = parts.iter().map(|part| group(part)).collect();
        format!(
            "<span{}>{}</span>",
            if is_stacked { " class=\"lines\"" } else { "" },
            parts.join(" ")
        )
    }

    pub fn application(&self, function: &str, args: &[Sexp], closing: &str) -> String {
        let name = self.links.name(function);
        let Some((last, rest)) = args.split_last() else { return format!("{name}(){closing}") };
        let rest = rest.iter().map(|arg| self.enclosed(arg, Binding::Block, ",") + " ");
        let args =
            rest.collect::<String>() + &self.enclosed(last, Binding::Block, &format!("){closing}"));
        format!("<span class=\"call\"><span>{name}(</span><span>{args}</span></span>")
    }

    /// The lines of a conditional, a `let` or a quantifier. Its shape is checked first, since a
    /// form that is given up half way would be typeset again, at every level.
    fn block(&self, function: &str, args: &[Sexp], closing: &str) -> Option<Vec<String>> {
        let result = |value| self.enclosed(value, Binding::Block, closing);
        let branch = |first: bool, test: &Sexp, value: &Sexp| {
            let keyword = if first { "if" } else { "else if" };
            format!(
                "<b>{keyword}</b> {} <b>then</b> {}",
                self.enclosed(test, Binding::Implication, ""),
                self.enclosed(value, Binding::Implication, "")
            )
        };
        let mut lines = Vec::new();
        match (function, args) {
            ("IF", [_, _, _]) => {
                let (mut parts, mut otherwise) = (Some(args), &args[2]);
                while let Some([test, then, rest]) = parts {
                    lines.push(branch(lines.is_empty(), test, then));
                    (parts, otherwise) =
                        (rest.as_call().filter(|call| call.0 == "IF").map(|call| call.1), rest);
                }
                lines.push(signed("<b>else</b>", &result(otherwise)));
            }
            ("COND", [clauses @ .., default]) if !clauses.is_empty() => {
                let [_, otherwise] = pair(default).filter(|[test, _]| test.is("T"))?;
                for [test, value] in pairs(clauses)? {
                    lines.push(branch(lines.is_empty(), test, value));
                }
                lines.push(format!("<b>else</b> {}", result(otherwise)));
            }
            ("CASE", [selector, clauses @ .., default]) => {
                let (clauses, [_, otherwise]) = (pairs(clauses)?, pair(default)?);
                lines.push(format!("<b>case</b> {} <b>of</b>", self.term(selector)));
                for [key, value] in clauses {
                    let value = self.enclosed(value, Binding::Implication, ";");
                    lines.push(format!("&emsp;{}: {value}", self.data(key)));
                }
                lines.push(format!("&emsp;<b>otherwise</b> {}", result(otherwise)));
            }
            ("LET", [bindings, body]) => {
                for [var, value] in pairs(bindings.as_list()?)? {
                    let keyword = if lines.is_empty() { "let" } else { "and" };
                    let value = self.enclosed(value, Binding::Sum, "");
                    lines.push(format!("<b>{keyword}</b> {} = {value}", self.term(var)));
                }
                lines.push(format!("<b>in</b> {}", result(body)));
            }
            ("FORALL" | "EXISTS", [vars, body]) if !self.links.0.contains_key(function) => {
                let vars: Vec<String> = vars
                    .as_list()
                    .unwrap_or(std::slice::from_ref(vars))
                    .iter()
                    .map(|var| self.term(var))
                    .collect();
                lines.push(format!(
                    "{}&nbsp;{}. {}",
                    if function == "FORALL" { "∀" } else { "∃" },
                    vars.join(", "),
                    result(body)
                ));
            }
            _ => return None,
        }
        Some(lines)
    }
}

fn pair(form: &Sexp) -> Option<&[Sexp; 2]> {
    form.as_list()?.try_into().ok()
}

fn pairs(forms: &[Sexp]) -> Option<Vec<&[Sexp; 2]>> {
    forms.iter().map(pair).collect()
}

fn next(level: Binding) -> Binding {
    match level {
        Binding::Block | Binding::Implication | Binding::Connective => Binding::Negation,
        Binding::Negation | Binding::Relation => Binding::Sum,
        Binding::Sum => Binding::Product,
        Binding::Product | Binding::Atom => Binding::Atom,
    }
}

/// The sign for the negation of a relation that has one, and its operands.
fn negated_relation(atom: &Sexp) -> Option<(&'static str, &[Sexp])> {
    Some(match atom.as_call()? {
        ("EQUAL", args @ [_, _]) => ("≠", args),
        ("LESSP", args @ [_, _]) => ("≥", args),
        ("MEMBER", args @ [_, _]) => ("∉", args),
        (function, args @ [_]) => (postfix(function)?[1], args),
        _ => return None,
    })
}

fn binding(form: &Sexp) -> Binding {
    match form.as_call() {
        Some(("IF" | "COND" | "CASE" | "LET" | "FORALL" | "EXISTS", _)) => Binding::Block,
        Some(("NOT", [atom])) if negated_relation(atom).is_some() => Binding::Relation,
        Some(("NOT", _)) => Binding::Negation,
        Some(("ADD1" | "SUB1", _)) => Binding::Sum,
        Some((function, _)) if postfix(function).is_some() => Binding::Relation,
        Some((function, _)) => infix(function).map_or(Binding::Atom, |operator| operator.1),
        None => Binding::Atom,
    }
}
