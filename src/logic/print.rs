//! Terms as users write them, with the abbreviations that read back as the same term.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Builtin, Constant, Func, Kind, Role, Term, deep};
use crate::syntax::{Sexp, Span};

/// How many parts of a term are shown to a reader. Sharing can hide a tree of any size.
const SHOWN_PARTS: usize = 20_000;
/// How many parts a term may have and still be printed in full.
pub const MAX_PRINTED_PARTS: usize = 4_000_000;

/// The term as a form, with `...` for whatever comes after about `parts` parts.
pub fn abridged(term: Term, parts: usize) -> Sexp {
    Printer::new(parts).term(term)
}

/// The whole term as a form that reads back, unless it has over [`MAX_PRINTED_PARTS`] parts.
pub fn exact(term: Term) -> Option<Sexp> {
    let mut printer = Printer::new(MAX_PRINTED_PARTS);
    let form = printer.term(term);
    (printer.room > 0).then_some(form)
}

/// As [`exact`], but abridged rather than refused at the limit.
pub fn in_full(term: Term) -> Sexp {
    abridged(term, MAX_PRINTED_PARTS)
}

/// The term in indented lines of `width` columns, abridged if it is huge.
pub fn layout(term: Term, width: usize) -> String {
    abridged(term, SHOWN_PARTS).layout(width)
}

/// One line, abridged if the term is huge.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        abridged(*self, SHOWN_PARTS).fmt(f)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

const NOWHERE: Span = Span { start: 0, end: 0 };
/// The operations that the abbreviation of `for` allows.
pub const FOR_OPERATIONS: [&str; 11] = [
    "ADD-TO-SET",
    "ALWAYS",
    "APPEND",
    "COLLECT",
    "COUNT",
    "DO-RETURN",
    "EXISTS",
    "MAX",
    "MULTIPLY",
    "SUM",
    "UNION",
];

fn symbol(text: &str) -> Sexp {
    Sexp::symbol(text, NOWHERE)
}

fn call(head: &str, args: impl IntoIterator<Item = Sexp>) -> Sexp {
    Sexp::call(head, args, NOWHERE)
}

fn pair(first: Sexp, second: Sexp) -> Sexp {
    Sexp::list([first, second], NOWHERE)
}

struct Printer {
    /// How many more parts may be printed.
    room: usize,
    /// For the pairs seen so far, whether they can be quoted without a `*1*` marker.
    plain: FxHashMap<Term, bool>,
}

impl Printer {
    fn new(room: usize) -> Printer {
        Printer { room, plain: FxHashMap::default() }
    }

    fn part(&mut self, print: impl FnOnce(&mut Self) -> Sexp) -> Sexp {
        self.room = self.room.saturating_sub(1);
        if self.room == 0 { symbol("...") } else { deep(|| print(self)) }
    }

    /// Prints the items until the room is used up.
    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        print: impl Fn(&mut Self, T) -> Sexp,
    ) -> Vec<Sexp> {
        let mut forms = Vec::new();
        for item in items {
            let is_last = self.room <= 1;
            forms.push(print(self, item));
            if is_last {
                break;
            }
        }
        forms
    }

    fn terms(&mut self, terms: &[Term]) -> Vec<Sexp> {
        self.each(terms.iter().copied(), Self::term)
    }

    fn term(&mut self, term: Term) -> Sexp {
        self.part(|printer| match term.kind() {
            Kind::Var(name) => symbol(name.text()),
            Kind::Const => printer.constant(term),
            Kind::Call(func, args) => printer
                .abbreviation(term)
                .unwrap_or_else(|| call(func.name().text(), printer.terms(args))),
        })
    }

    fn constant(&mut self, value: Term) -> Sexp {
        match value.constant() {
            _ if value == Term::T => symbol("T"),
            _ if value == Term::F => symbol("F"),
            _ if value == Term::NIL => symbol("NIL"),
            Some(Constant::Int(number)) => Sexp::int(number.clone(), NOWHERE),
            Some(Constant::Object(func, parts)) if !self.is_plain(value) => match func.builtin() {
                Some(Builtin::Cons) => self.conses(value),
                _ => call(func.name().text(), self.terms(parts)),
            },
            _ => call("QUOTE", [self.datum(value)]),
        }
    }

    fn is_plain(&mut self, value: Term) -> bool {
        let Some([head, tail]) = value.as_cons() else {
            return !matches!(value.constant(), Some(Constant::Object(..)));
        };
        if let Some(&known) = self.plain.get(&value) {
            return known;
        }
        let plain = deep(|| self.is_plain(head) && self.is_plain(tail));
        self.plain.insert(value, plain);
        plain
    }

    /// A plain value as it stands under a quote.
    fn datum(&mut self, value: Term) -> Sexp {
        self.part(|printer| match value.constant() {
            Some(Constant::Int(number)) => Sexp::int(number.clone(), NOWHERE),
            Some(Constant::Atom(name)) => symbol(name.text()),
            _ => {
                let (items, end) = chain(value, Term::as_cons);
                let items = printer.each(items, Self::datum);
                let end = if printer.room > 0 { printer.datum(end) } else { symbol("NIL") };
                Sexp::dotted(items, end, NOWHERE)
            }
        })
    }

    fn conses(&mut self, term: Term) -> Sexp {
        let (mut items, mut end) = chain(term, |rest| rest.args_of(Func::CONS));
        if end.is_const() && !self.is_plain(end) {
            let (more, last) = match chain(end, Term::as_cons) {
                (all, last) if last == Term::NIL => (all, last),
                _ => chain(end, |rest| rest.as_cons().filter(|_| !self.is_plain(rest))),
            };
            items.extend(more);
            end = last;
        }
        let items = self.terms(&items);
        if end == Term::NIL {
            return call("LIST", items);
        }
        items.into_iter().rfold(self.term(end), |tail, head| call("CONS", [head, tail]))
    }

    fn abbreviation(&mut self, term: Term) -> Option<Sexp> {
        let func = term.func()?;
        match func.builtin()? {
            Builtin::Cons => Some(self.conses(term)),
            Builtin::Car | Builtin::Cdr => {
                let (letters, operand) = chain_of(term, |rest| match rest.func()?.builtin()? {
                    Builtin::Car => Some(('A', rest.args()[0])),
                    Builtin::Cdr => Some(('D', rest.args()[0])),
                    _ => None,
                });
                Some(call(&format!("C{}R", String::from_iter(letters)), [self.term(operand)]))
            }
            Builtin::And | Builtin::Or | Builtin::Plus | Builtin::Times => {
                let (mut operands, last) = chain(term, |rest| rest.args_of(func));
                operands.push(last);
                Some(call(func.name().text(), self.terms(&operands)))
            }
            Builtin::If => self.case(term).or_else(|| self.cond(term)),
            Builtin::For => self.quantifier(term),
            _ => None,
        }
    }

    fn case(&mut self, term: Term) -> Option<Sexp> {
        let [selector, _] = term.as_if()?[0].as_equal()?;
        let (arms, otherwise) = chain_of(term, |rest| {
            let [test, then, otherwise] = rest.as_if()?;
            let [tested, key] = test.as_equal()?;
            let is_default = key.as_literal_atom().is_some_and(|name| name.text() == "OTHERWISE");
            let fits = tested == selector && key.is_const() && !is_default && self.is_plain(key);
            fits.then_some(((key, then), otherwise))
        });
        (arms.len() >= 2).then(|| {
            let mut parts = vec![self.term(selector)];
            parts.extend(self.each(arms, |p, (key, then)| pair(p.datum(key), p.term(then))));
            parts.push(pair(symbol("OTHERWISE"), self.term(otherwise)));
            call("CASE", parts)
        })
    }

    fn cond(&mut self, term: Term) -> Option<Sexp> {
        // Only the last test of a `cond` may be `t`.
        let (arms, otherwise) = chain_of(term, |rest| {
            let [test, then, otherwise] = rest.as_if()?;
            (test != Term::T).then_some(((test, then), otherwise))
        });
        (arms.len() >= 2).then(|| {
            let mut parts = self.each(arms, |p, (test, then)| pair(p.term(test), p.term(then)));
            parts.push(pair(symbol("T"), self.term(otherwise)));
            call("COND", parts)
        })
    }

    fn quantifier(&mut self, term: Term) -> Option<Sexp> {
        let [var, range, condition, operation, body, alist] = term.args_of(Func::FOR)?;
        let operation =
            operation.as_literal_atom().filter(|op| FOR_OPERATIONS.contains(&op.text()))?;
        let var = self.unquote(var).filter(|var| var.is_var())?;
        let (condition, body) = (self.unquote(condition)?, self.unquote(body)?);
        let free = Term::vars_of(&[condition, body]).into_iter().filter(|&other| other != var);
        let mut free: Vec<_> = free.filter_map(Term::var_name).collect();
        free.sort();
        let bindings =
            free.iter().map(|&name| Term::cons(Term::literal_atom(name), Term::var(name)));
        (alist == Term::list(bindings)).then(|| {
            let mut parts = vec![self.term(var), symbol("IN"), self.term(range)];
            if condition != Term::T {
                parts.extend([symbol("WHEN"), self.term(condition)]);
            }
            parts.extend([symbol(operation.text()), self.term(body)]);
            call("FOR", parts)
        })
    }

    /// The term that `quotation` stands for, as far as its shape tells: no world is at hand.
    fn unquote(&mut self, quotation: Term) -> Option<Term> {
        self.room = self.room.checked_sub(1)?;
        if let Some(name) = quotation.as_literal_atom() {
            return (!matches!(name.text(), "T" | "F" | "NIL")).then(|| Term::var(name));
        }
        let (items, end) = chain(quotation, Term::as_cons);
        let (head, args) =
            items.split_first().filter(|_| end == Term::NIL && quotation.is_const())?;
        let name = head.as_literal_atom()?;
        if let ("QUOTE", &[value]) = (name.text(), args) {
            return Some(value);
        }
        let func = Builtin::named(name).unwrap_or_else(|| Func::new(name, args.len(), Role::Plain));
        let args: Vec<Term> =
            deep(|| args.iter().map(|&arg| self.unquote(arg)).collect::<Option<_>>())?;
        (func.arity() == args.len()).then(|| Term::call(func, &args)).filter(|term| term.is_call())
    }
}

/// Splits off one item after another for as long as `split` applies, and returns what is left.
fn chain_of<T>(mut term: Term, mut split: impl FnMut(Term) -> Option<(T, Term)>) -> (Vec<T>, Term) {
    let mut items = Vec::new();
    while let Some((item, rest)) = split(term) {
        items.push(item);
        term = rest;
    }
    (items, term)
}

fn chain(term: Term, mut split: impl FnMut(Term) -> Option<[Term; 2]>) -> (Vec<Term>, Term) {
    chain_of(term, |rest| split(rest).map(Into::into))
}
