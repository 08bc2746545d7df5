//! The table of terms. A constructor applied to constants is folded as it is built, so every value
//! has one term, and different constants are unequal.

use std::rc::Rc;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

use crate::error::{Result, invalid, require};
use crate::term::{Args, Func, Node, Set, Term, deep, is_legal, is_variable_name};
use crate::theory::{Literal, NUMBER_SHELL, Role, Theory};

impl Theory {
    pub fn node(&self, term: Term) -> &Node {
        self.terms.get_index(term.index()).expect("terms are never dropped").0
    }

    pub fn is_constant(&self, term: Term) -> bool {
        self.terms[term.index()]
    }

    pub fn intern(&mut self, node: Node, is_constant: bool) -> Term {
        Term(self.terms.insert_full(node, is_constant).0 as u32)
    }

    pub fn variable(&mut self, name: &str) -> Result<Term> {
        require!(is_variable_name(name), "{name} is not a variable");
        Ok(self.intern(Node::Variable(name.into()), false))
    }

    pub fn natural(&mut self, value: impl Into<UBig>) -> Term {
        let (value, known): (UBig, _) = (value.into(), self.terms.len());
        let bits = value.bit_len() as u64;
        let term = self.intern(Node::Natural(value), true);
        self.number_bits += if term.index() == known { bits } else { 0 };
        term
    }

    /// The literal atom that spells `name`.
    pub fn atom(&mut self, name: &str) -> Term {
        let codes: Vec<Term> = name.bytes().map(|code| self.natural(code)).collect();
        let end = self.natural(0u8);
        let codes = self.list_onto(&codes, end);
        self.build("PACK", &[codes])
    }

    pub fn list_onto(&mut self, items: &[Term], tail: Term) -> Term {
        items.iter().rfold(tail, |tail, &head| self.build("CONS", &[head, tail]))
    }

    pub fn list(&mut self, items: &[Term]) -> Term {
        let nil = self.atom("NIL");
        self.list_onto(items, nil)
    }

    /// Calls a function of ground zero.
    pub fn build(&mut self, name: &str, args: &[Term]) -> Term {
        self.call(self.function(name).expect("ground zero has the function"), args)
    }

    pub fn checked_call(&mut self, func: Func, args: &[Term]) -> Result<Term> {
        require!(
            self[func].arity == args.len(),
            "wrong number of arguments for {}",
            self[func].name
        );
        Ok(self.call(func, args))
    }

    pub fn call(&mut self, func: Func, args: &[Term]) -> Term {
        let on_constants = || args.iter().all(|&arg| self.is_constant(arg));
        match self[func].role {
            Role::Bottom(NUMBER_SHELL) => self.natural(0u8),
            Role::Bottom(_) => self.intern(Node::Call(func, Args::new()), true),
            Role::Constructor(NUMBER_SHELL) if on_constants() => {
                self.natural(self.fix(args[0]) + 1u8)
            }
            Role::Constructor(shell) if on_constants() => {
                let stored = args.iter().zip(&self.shells[shell].fields).map(|(&arg, field)| {
                    if self.own_types(arg) & field.admits != 0 { arg } else { field.default }
                });
                self.intern(Node::Call(func, stored.collect()), true)
            }
            _ => self.intern(Node::Call(func, args.into()), false),
        }
    }

    /// A constant as arithmetic sees it.
    pub fn fix(&self, constant: Term) -> UBig {
        if let Node::Natural(value) = self.node(constant) { value.clone() } else { UBig::ZERO }
    }

    pub fn as_call(&self, term: Term) -> Result<(Func, Args)> {
        match self.node(term) {
            Node::Call(func, args) => Ok((*func, Args::from_slice(args))),
            _ => Err(invalid!("{} is not a call", self.show(term))),
        }
    }

    /// As `as_call`, seeing a positive number as `add1` of the one before.
    pub fn unfolded(&mut self, term: Term) -> Result<(Func, Args)> {
        match self.node(term) {
            Node::Natural(value) if value.is_zero() => Ok((self.function("ZERO")?, Args::new())),
            Node::Natural(value) => {
                let before = self.natural(value - 1u8);
                Ok((self.shells[NUMBER_SHELL].constructor, Args::from_slice(&[before])))
            }
            _ => self.as_call(term),
        }
    }

    /// The arguments, if the term is a call of this function of ground zero.
    pub fn args_of<const N: usize>(&self, term: Term, name: &str) -> Option<[Term; N]> {
        let Node::Call(func, args) = self.node(term) else { return None };
        args[..].try_into().ok().filter(|_| self.built_in_name(*func) == name)
    }

    /// The heads of a chain of pairs, and its last tail.
    pub fn elements(&self, mut term: Term) -> (Vec<Term>, Term) {
        let mut heads = Vec::new();
        while let Some([head, tail]) = self.args_of(term, "CONS") {
            heads.push(head);
            term = tail;
        }
        (heads, term)
    }

    /// The legal name that a literal atom spells.
    pub fn spelling(&self, term: Term) -> Option<String> {
        let [codes] = self.args_of(term, "PACK")?;
        let (codes, end) = self.elements(codes);
        let code = |term| match self.node(term) {
            Node::Natural(value) => u8::try_from(value).ok(),
            _ => None,
        };
        let name: String =
            codes.into_iter().map(|c| code(c).map(char::from)).collect::<Option<_>>()?;
        (code(end) == Some(0) && is_legal(&name)).then_some(name)
    }

    pub fn variable_name(&self, term: Term) -> Option<Rc<str>> {
        if let Node::Variable(name) = self.node(term) { Some(name.clone()) } else { None }
    }

    pub fn are_distinct_variables(&self, terms: &[Term]) -> bool {
        let variables = terms.iter().filter(|&&term| self.variable_name(term).is_some());
        variables.collect::<Set<_>>().len() == terms.len()
    }

    /// The variables and calls in a term, outside constants.
    pub fn parts(&self, term: Term) -> Set<Term> {
        let (mut found, mut pending) = (Set::default(), vec![term]);
        while let Some(term) = pending.pop() {
            if !self.is_constant(term)
                && found.insert(term)
                && let Node::Call(_, args) = self.node(term)
            {
                pending.extend(args);
            }
        }
        found
    }

    /// In alphabetical order.
    pub fn variables(&self, term: Term) -> Vec<Term> {
        let mut variables = Vec::from_iter(self.parts(term));
        variables.retain(|&part| self.variable_name(part).is_some());
        variables.sort_by_key(|&variable| self.variable_name(variable));
        variables
    }

    pub fn is_closed(&self, term: Term, formals: &[Term]) -> bool {
        let formals: Set<Term> = formals.iter().copied().collect();
        self.variables(term).iter().all(|variable| formals.contains(variable))
    }

    pub fn callees(&self, term: Term) -> Set<Func> {
        let func =
            |part| if let Node::Call(func, _) = self.node(part) { Some(*func) } else { None };
        self.parts(term).into_iter().filter_map(func).collect()
    }

    pub fn substitute(&mut self, term: Term, variables: &[Term], values: &[Term]) -> Term {
        let mut done = variables.iter().copied().zip(values.iter().copied()).collect();
        self.rebuild(term, &mut done, &Theory::call)
    }

    pub fn instance(
        &mut self,
        literals: &[Literal],
        variables: &[Term],
        values: &[Term],
    ) -> Vec<Literal> {
        let mut done = variables.iter().copied().zip(values.iter().copied()).collect();
        let instance =
            |&Literal(term, types)| Literal(self.rebuild(term, &mut done, &Theory::call), types);
        literals.iter().map(instance).collect()
    }

    /// Rebuilds a term from the leaves up, with `call` for each call that is not `done` already.
    pub fn rebuild(
        &mut self,
        term: Term,
        done: &mut FxHashMap<Term, Term>,
        call: &impl Fn(&mut Theory, Func, &[Term]) -> Term,
    ) -> Term {
        if self.is_constant(term) {
            return term;
        } else if let Some(&result) = done.get(&term) {
            return result;
        }
        let Node::Call(func, mut args) = self.node(term).clone() else { return term };
        deep(|| args.iter_mut().for_each(|arg| *arg = self.rebuild(*arg, done, call)));
        let result = call(self, func, &args);
        done.insert(term, result);
        result
    }

    /// For messages: the first few hundred characters.
    pub fn show(&self, term: Term) -> String {
        let mut text = String::new();
        self.write(term, &mut text);
        text.to_ascii_lowercase()
    }

    fn write(&self, term: Term, text: &mut String) {
        match (self.node(term), self.spelling(term)) {
            _ if text.len() > 300 => text.push('…'),
            (_, Some(name)) => text.push_str(&format!("'{name}")),
            (Node::Variable(name), _) => text.push_str(name),
            (Node::Natural(value), _) if value.bit_len() > 1_000 => text.push('…'),
            (Node::Natural(value), _) => text.push_str(&value.to_string()),
            (Node::Call(func, args), _) => {
                text.push_str(&format!("({}", self[*func].name));
                for &arg in args {
                    text.push(' ');
                    self.write(arg, text);
                }
                text.push(')');
            }
        }
    }
}
