//! Evaluation of calls on constants, by their definitions and within fixed limits.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

use crate::error::{Result, invalid, require};
use crate::term::{Node, Term, deep};
use crate::theory::{Func, Interpretation, Role, Theory};

const MAX_CALLS: u64 = 200_000_000;
const MAX_DEPTH: u32 = 4_000_000;
const MAX_BITS: usize = 1 << 24;

/// The value of each part of a body, with the depth of the call that it belongs to.
type Slot = (u32, Term);

#[derive(Default)]
pub struct Evaluator {
    /// By term. A part that a body shares is evaluated once in each call.
    slots: Vec<Slot>,
    /// What the slots held for the callers.
    saved: Vec<(Term, Slot)>,
    depth: u32,
    calls: u64,
}

impl Evaluator {
    pub fn run(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        self.calls = 0;
        self.apply(theory, func, args)
    }

    fn remember(&mut self, term: Term, value: Term) {
        if self.slots.len() <= term.index() {
            self.slots.resize(term.index() + 1, (0, Term::F));
        }
        let slot = &mut self.slots[term.index()];
        self.saved.push((term, std::mem::replace(slot, (self.depth, value))));
    }

    /// The value of `body` when its variables have these values.
    fn enter(
        &mut self,
        theory: &mut Theory,
        body: Term,
        formals: &[Term],
        args: &[Term],
    ) -> Result<Term> {
        (self.calls, self.depth) = (self.calls + 1, self.depth + 1);
        require!(self.calls < MAX_CALLS && self.depth < MAX_DEPTH, "evaluation takes too long");
        let start = self.saved.len();
        formals.iter().zip(args).for_each(|(&formal, &arg)| self.remember(formal, arg));
        let value = self.value(theory, body);
        for (term, slot) in self.saved.drain(start..).rev() {
            self.slots[term.index()] = slot;
        }
        self.depth -= 1;
        value
    }

    fn value(&mut self, theory: &mut Theory, term: Term) -> Result<Term> {
        match self.slots.get(term.index()) {
            Some(&(depth, value)) if depth == self.depth => return Ok(value),
            _ if theory.is_constant(term) => return Ok(term),
            _ => {}
        }
        let (func, mut args) = theory.as_call(term)?;
        let value = deep(|| {
            if theory.built_in_name(func) == "IF" {
                let branch = if self.value(theory, args[0])? == Term::F { 2 } else { 1 };
                return self.value(theory, args[branch]);
            }
            for arg in &mut args {
                *arg = self.value(theory, *arg)?;
            }
            self.apply(theory, func, &args)
        })?;
        self.remember(term, value);
        Ok(value)
    }

    fn apply(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        match theory[func].role {
            Role::Constructor(_) | Role::Bottom(_) => Ok(theory.call(func, args)),
            Role::Recognizer(shell) => Ok(Term::truth(theory.own_types(args[0]) == 1 << shell)),
            Role::Accessor(shell, position) => {
                let (head, parts) = theory.unfolded(args[0])?;
                let shell = &theory.shells[shell];
                Ok(if head == shell.constructor {
                    parts[position]
                } else {
                    shell.fields[position].default
                })
            }
            Role::Plain if theory[func].built_in => self.built_in(theory, func, args),
            Role::Plain => self.unfold(theory, func, args),
        }
    }

    fn unfold(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        let definition = theory[func].definition.clone();
        let definition =
            definition.ok_or_else(|| invalid!("{} has no definition", theory[func].name))?;
        self.enter(theory, definition.body, &definition.formals, args)
    }

    fn built_in(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        let n = |i: usize| theory.fix(args[i]);
        let number = match theory.built_in_name(func) {
            "IF" => return Ok(args[if args[0] == Term::F { 2 } else { 1 }]),
            "EQUAL" => return Ok(Term::truth(args[0] == args[1])),
            "LESSP" => return Ok(Term::truth(n(0) < n(1))),
            "COUNT" => count(theory, args[0], &mut FxHashMap::default()),
            "PLUS" => n(0) + n(1),
            "TIMES" => n(0) * n(1),
            "DIFFERENCE" if n(0) > n(1) => n(0) - n(1),
            "QUOTIENT" if !n(1).is_zero() => n(0) / n(1),
            "REMAINDER" if !n(1).is_zero() => n(0) % n(1),
            "REMAINDER" => n(0),
            "DIFFERENCE" | "QUOTIENT" => UBig::ZERO,
            "SUBRP" | "FORMALS" | "BODY" => return describe(theory, func, args[0]),
            "APPLY-SUBR" | "APPLY$" | "EVAL$" if theory.has_interpreter => {
                return self.interpret(theory, func, args);
            }
            _ => return self.unfold(theory, func, args),
        };
        require!(number.bit_len() <= MAX_BITS, "a number grows too large");
        Ok(theory.natural(number))
    }

    fn interpret(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        let shorter = match *args {
            [flag, form, alist] if theory.is_term_flag(flag) => lazy_if(theory, form, alist),
            [_, _] => {
                let call = theory.call(func, args);
                theory.interpreted_value(call).ok()
            }
            _ => None,
        };
        match shorter {
            Some(term) => self.enter(theory, term, &[], &[]),
            None => self.unfold(theory, func, args),
        }
    }
}

/// `eval$` of an `if` form needs only one branch, as `(apply$ 'if …)` ignores the other.
fn lazy_if(theory: &mut Theory, form: Term, alist: Term) -> Option<Term> {
    let [head, test, then, otherwise] = theory.elements(form).0.try_into().ok()?;
    let parts = [test, then, otherwise].map(|part| theory.build("EVAL$", &[Term::T, part, alist]));
    theory.spells(head, "IF").then(|| theory.build("IF", &parts))
}

/// The value of `subrp`, `formals` or `body` on a constant.
fn describe(theory: &mut Theory, func: Func, name: Term) -> Result<Term> {
    let asked = theory[func].name.clone();
    if &*asked == "SUBRP" {
        return theory.is_primitive(name).map(Term::truth);
    }
    let definition =
        theory.quoted_function(name).and_then(|named| theory[named].definition.clone());
    Ok(match (&*asked, theory.interpretation(name)?, definition) {
        ("BODY", Some(Interpretation::Body(body)), _) => {
            let mut callees = theory.callees(body).into_iter();
            require!(callees.all(|callee| theory.is_quotable(callee)), "a name has two meanings");
            theory.quotation(body)
        }
        (_, Some(Interpretation::Body(_)), Some(definition)) => {
            let names = definition.formals.iter().map(|&formal| theory.quotation(formal));
            let names: Vec<Term> = names.collect();
            theory.list(&names)
        }
        _ => Term::F,
    })
}

fn count(theory: &Theory, value: Term, done: &mut FxHashMap<Term, UBig>) -> UBig {
    let total = match theory.node(value) {
        _ if done.contains_key(&value) => return done[&value].clone(),
        _ if value == Term::T || value == Term::F => UBig::ZERO,
        Node::Call(func, parts) if matches!(theory[*func].role, Role::Constructor(_)) => {
            deep(|| parts.iter().fold(UBig::ONE, |sum, &part| sum + count(theory, part, done)))
        }
        _ => theory.fix(value),
    };
    done.insert(value, total.clone());
    total
}
