//! Evaluation of calls on constants, by their definitions and within fixed limits.

use std::rc::Rc;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

use crate::error::{Result, invalid, require};
use crate::term::{Args, Func, Node, Set, Term, deep};
use crate::theory::{Definition, Interpretation, NUMBER_SHELL, Role, Theory};

const MAX_CALLS: u64 = 200_000_000;
const MAX_SLOTS: usize = 16_000_000;
pub const MAX_BITS: usize = 1 << 24;
/// Of all the numbers that one evaluation computes, since none is ever dropped.
const MAX_TOTAL_BITS: u64 = 1 << 34;
/// A call that took this many others is remembered, until there are too many such.
const COSTLY_CALLS: u64 = 32;
const MAX_REMEMBERED: usize = 1 << 14;

/// A term whose variables, and the parts that it uses more than once, have slots in a frame.
enum Code {
    Constant(Term),
    Formal(usize),
    Shared(usize, Rc<Code>),
    If(Box<[Code; 3]>),
    Call(Func, Box<[Code]>),
}

struct Routine {
    code: Code,
    frame_size: usize,
}

impl Routine {
    fn new(theory: &Theory, formals: &[Term], body: Term) -> Routine {
        let (mut slots, mut seen) = (Set::from_iter(formals.iter().copied()), Set::default());
        let calls = theory.parts(body).into_iter().filter_map(|part| theory.as_call(part).ok());
        slots.extend(
            calls
                .flat_map(|call| call.1)
                .filter(|&arg| !theory.is_constant(arg) && !seen.insert(arg)),
        );
        Routine {
            code: compile(theory, body, &slots, &mut FxHashMap::default()),
            frame_size: slots.len(),
        }
    }
}

fn compile(
    theory: &Theory,
    term: Term,
    slots: &Set<Term>,
    shared: &mut FxHashMap<Term, Rc<Code>>,
) -> Code {
    let (func, args, slot) = match (theory.node(term), slots.get_index_of(&term)) {
        (Node::Variable(_), Some(slot)) => return Code::Formal(slot),
        (_, Some(slot)) if shared.contains_key(&term) => {
            return Code::Shared(slot, shared[&term].clone());
        }
        (Node::Call(func, args), slot) if !theory.is_constant(term) => (*func, args, slot),
        _ => return Code::Constant(term),
    };
    let mut part = |&arg: &Term| deep(|| compile(theory, arg, slots, shared));
    let code = match theory.args_of(term, "IF") {
        Some(parts) => Code::If(Box::new(parts.each_ref().map(&mut part))),
        None => Code::Call(func, args.iter().map(part).collect()),
    };
    match slot {
        Some(slot) => Code::Shared(slot, shared.entry(term).or_insert(Rc::new(code)).clone()),
        None => code,
    }
}

#[derive(Default)]
pub struct Evaluator {
    routines: FxHashMap<Func, Rc<Routine>>,
    /// The frames of the calls under way.
    slots: Vec<Option<Term>>,
    costly: FxHashMap<(Func, Args), Term>,
    calls: u64,
    /// The bits that the table of terms had at the start.
    bits: u64,
}

impl Evaluator {
    pub fn run(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        (self.calls, self.bits) = (0, theory.number_bits);
        self.slots.clear();
        self.apply(theory, func, args)
    }

    fn enter(&mut self, theory: &mut Theory, routine: &Routine, args: &[Term]) -> Result<Term> {
        let frame = self.slots.len();
        self.calls += 1;
        require!(self.calls < MAX_CALLS && frame < MAX_SLOTS, "evaluation takes too long");
        require!(
            theory.number_bits - self.bits < MAX_TOTAL_BITS,
            "evaluation takes too much memory"
        );
        self.slots.extend(args.iter().copied().map(Some));
        // Every frame takes some room, so that their number is limited too.
        self.slots.resize(frame + routine.frame_size + 1, None);
        let value = self.value(theory, &routine.code, frame);
        self.slots.truncate(frame);
        value
    }

    #[inline]
    fn value(&mut self, theory: &mut Theory, code: &Code, frame: usize) -> Result<Term> {
        match *code {
            Code::Constant(value) => Ok(value),
            Code::Formal(slot) | Code::Shared(slot, _)
                if let Some(value) = self.slots[frame + slot] =>
            {
                Ok(value)
            }
            _ => deep(|| self.compute(theory, code, frame)),
        }
    }

    fn compute(&mut self, theory: &mut Theory, mut code: &Code, frame: usize) -> Result<Term> {
        while let Code::If(parts) = code {
            code = &parts[if self.value(theory, &parts[0], frame)? == Term::F { 2 } else { 1 }];
        }
        match code {
            Code::Shared(slot, code) if self.slots[frame + slot].is_none() => {
                let value = self.compute(theory, code, frame)?;
                Ok(*self.slots[frame + slot].insert(value))
            }
            Code::Call(func, parts) => {
                let mut args = Args::new();
                for part in parts {
                    args.push(self.value(theory, part, frame)?);
                }
                self.apply(theory, *func, &args)
            }
            _ => self.value(theory, code, frame),
        }
    }

    fn apply(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        match theory[func].role {
            Role::Constructor(_) | Role::Bottom(_) => Ok(theory.call(func, args)),
            Role::Recognizer(shell) => Ok(Term::truth(theory.own_types(args[0]) == 1 << shell)),
            Role::Accessor(shell, position) => Ok(match theory.node(args[0]) {
                Node::Call(head, parts) if *head == theory.shells[shell].constructor => {
                    parts[position]
                }
                Node::Natural(value) if shell == NUMBER_SHELL && !value.is_zero() => {
                    theory.natural(value - 1u8)
                }
                _ => theory.shells[shell].fields[position].default,
            }),
            Role::Plain if theory[func].built_in => self.built_in(theory, func, args),
            Role::Plain => self.unfold(theory, func, args),
        }
    }

    fn unfold(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        let (call, start) = ((func, Args::from_slice(args)), self.calls);
        if let Some(&value) = self.costly.get(&call) {
            return Ok(value);
        }
        let definition = theory[func].definition.as_deref();
        let Definition { formals, body } =
            definition.ok_or_else(|| invalid!("{} has no definition", theory[func].name))?;
        let routine = self
            .routines
            .entry(func)
            .or_insert_with(|| Rc::new(Routine::new(theory, formals, *body)))
            .clone();
        let value = self.enter(theory, &routine, args)?;
        if self.calls - start > COSTLY_CALLS {
            if self.costly.len() == MAX_REMEMBERED {
                self.costly.clear();
            }
            self.costly.insert(call, value);
        }
        Ok(value)
    }

    fn built_in(&mut self, theory: &mut Theory, func: Func, args: &[Term]) -> Result<Term> {
        let n = |i: usize| theory.fix(args[i]);
        let number = match theory.built_in_name(func) {
            "IF" => return Ok(args[if args[0] == Term::F { 2 } else { 1 }]),
            "EQUAL" => return Ok(Term::truth(args[0] == args[1])),
            "LESSP" => return Ok(Term::truth(n(0) < n(1))),
            "NOT" => return Ok(Term::truth(args[0] == Term::F)),
            "AND" => return Ok(Term::truth(args[0] != Term::F && args[1] != Term::F)),
            "OR" => return Ok(Term::truth(args[0] != Term::F || args[1] != Term::F)),
            "NLISTP" => return Ok(Term::truth(theory.args_of::<2>(args[0], "CONS").is_none())),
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
            Some(term) => self.enter(theory, &Routine::new(theory, &[], term), &[]),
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
