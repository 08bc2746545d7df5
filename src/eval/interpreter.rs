//! `eval$`, `apply$` and the functions that describe functions. `v&c$` and `for` run as defined.
//!
//! By its axioms, `apply$` of a defined function is the value that `v&c$` finds for the body, or
//! 0 if `v&c$` does not terminate. For a total function that is the function's own value. For
//! any other, only interpreting the body as `v&c$` would can tell, so that is what is done.

use super::limits::GiveUp;
use super::tame::{is_tame, list_flag};
use super::value::{Parts, Repr, Value};
use super::{Evaluator, lists};
use crate::logic::quotation::{quote, quote_atom};
use crate::logic::{Args, Builtin, Func, Term, Type, deep};
use crate::world::Mode;

/// What a value means in the place of a function.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// It is not a literal atom.
    Nothing,
    Quote,
    Primitive(Func),
    Defined {
        func: Func,
        total: bool,
        formals: Term,
        body: Term,
    },
    /// A later event may settle it.
    Unknown,
}

/// How to treat the arguments of a form that do not affect its value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Surplus {
    Skip,
    /// As `v&c$` does, which fails if one of them does not terminate.
    Evaluate,
}

impl Evaluator<'_> {
    /// Applies one of the interpreter's functions to the values on top of the stack.
    pub(super) fn interpret(&mut self, func: Func) -> Result<Value, GiveUp> {
        let thm = self.view.mode() == Mode::Thm;
        if thm && func == Func::EVAL {
            return self.run_body(func);
        }
        let values = &mut self.stacks.values;
        let args: Parts = values.drain(values.len() - func.arity()..).collect();
        self.nested(|this| match func.builtin() {
            Some(Builtin::Eval) => this.eval(&args[0], &args[1], &args[2]),
            Some(Builtin::Apply) if thm => this.apply_by_name(&args[0], &args[1]),
            Some(Builtin::Apply) => {
                let meaning = this.meaning(&args[0]);
                this.apply_meaning(meaning, first_elements(&args[1], meaning.arity()))
            }
            _ => this.describe(func, &args),
        })
    }

    fn nested(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Value, GiveUp>,
    ) -> Result<Value, GiveUp> {
        self.meter.enter_interpreter()?;
        let value = deep(|| work(self))?;
        self.meter.leave_interpreter();
        Ok(value)
    }

    fn meaning(&mut self, head: &Value) -> Meaning {
        let (&Repr::Interned(atom), Type::ATOM) = (&head.0, head.shell()) else {
            return Meaning::Nothing;
        };
        let view = self.view;
        *self.meanings.entry(atom).or_insert_with(|| {
            let Some(func) = atom.as_literal_atom().and_then(|name| view.function_named(name))
            else {
                return if atom == quote_atom() { Meaning::Quote } else { Meaning::Unknown };
            };
            let visible = view.function(func);
            let is_primitive = visible.function.as_ref().is_some_and(|f| f.declaration.primitive);
            match visible.definition() {
                _ if is_primitive => Meaning::Primitive(func),
                None => Meaning::Unknown,
                Some(definition) => Meaning::Defined {
                    func,
                    total: visible.is_total(),
                    formals: Term::list(definition.formals.iter().map(|&formal| quote(formal))),
                    body: quote(definition.interpreted_body),
                },
            }
        })
    }

    /// `subrp`, `apply-subr`, `formals` and `body`.
    fn describe(&mut self, question: Func, args: &[Value]) -> Result<Value, GiveUp> {
        Ok(match (question.builtin(), self.meaning(&args[0])) {
            (_, Meaning::Unknown) | (Some(Builtin::Formals | Builtin::Body), Meaning::Quote) => {
                return Err(GiveUp::UnknownName);
            }
            (Some(Builtin::Subrp), Meaning::Primitive(_)) => Value::T,
            (Some(Builtin::ApplySubr), Meaning::Primitive(func)) => {
                self.invoke_on(func, first_elements(&args[1], func.arity()))?
            }
            (Some(Builtin::Formals), Meaning::Defined { formals, .. }) => formals.into(),
            (Some(Builtin::Body), Meaning::Defined { body, .. }) => body.into(),
            _ => Value::F,
        })
    }

    /// `apply$` in the logic without an interpreter.
    fn apply_by_name(&mut self, name: &Value, args: &Value) -> Result<Value, GiveUp> {
        match self.meaning(name) {
            Meaning::Nothing => Ok(Value::F),
            Meaning::Primitive(func) | Meaning::Defined { func, .. }
                if func != Func::APPLY && func != Func::EVAL =>
            {
                self.invoke_on(func, first_elements(args, func.arity()))
            }
            _ => Err(GiveUp::UnknownName),
        }
    }

    fn invoke_on(&mut self, func: Func, args: Parts) -> Result<Value, GiveUp> {
        self.stacks.values.extend(args);
        self.invoke(func)
    }

    fn eval(&mut self, flag: &Value, forms: &Value, alist: &Value) -> Result<Value, GiveUp> {
        if !flag.is(list_flag()) {
            return self.eval_form(forms, alist, Surplus::Skip);
        }
        let (mut values, mut rest) = (Vec::new(), forms.clone());
        while rest.is_pair() {
            self.meter.spend(1)?;
            values.push(self.eval_form(&rest.car(), alist, Surplus::Skip)?);
            rest = rest.cdr();
        }
        Ok(lists::prepend(values, Value::NIL))
    }

    fn eval_form(
        &mut self,
        form: &Value,
        alist: &Value,
        surplus: Surplus,
    ) -> Result<Value, GiveUp> {
        match form.shell() {
            Type::ATOM => Ok(lists::assoc(form, alist, &mut self.meter)?.cdr()),
            Type::PAIR => self.nested(|this| this.eval_call(form, alist, surplus)),
            _ => Ok(form.clone()),
        }
    }

    fn eval_call(
        &mut self,
        form: &Value,
        alist: &Value,
        surplus: Surplus,
    ) -> Result<Value, GiveUp> {
        let (meaning, mut rest) = (self.meaning(&form.car()), form.cdr());
        match meaning {
            Meaning::Quote => return Ok(rest.car()),
            Meaning::Primitive(func) if func == Func::IF => {
                let holds = self.eval_form(&rest.car(), alist, surplus)?.is_true();
                let branches = if holds { rest.cdr() } else { rest.cdr().cdr() };
                return self.eval_form(&branches.car(), alist, surplus);
            }
            _ => {}
        }
        let mut args = Parts::new();
        while args.len() < meaning.arity() || surplus == Surplus::Evaluate && rest.is_pair() {
            self.meter.spend(1)?;
            args.push(self.eval_form(&rest.car(), alist, surplus)?);
            rest = rest.cdr();
        }
        args.truncate(meaning.arity());
        self.apply_meaning(meaning, args)
    }

    fn apply_meaning(&mut self, meaning: Meaning, args: Parts) -> Result<Value, GiveUp> {
        match meaning {
            Meaning::Nothing => Ok(Value::F),
            Meaning::Quote | Meaning::Unknown => Err(GiveUp::UnknownName),
            Meaning::Primitive(func) => self.invoke_on(func, args),
            Meaning::Defined { func, total, .. } if total || self.is_tame_call(func, &args) => {
                self.invoke_on(func, args)
            }
            Meaning::Defined { formals, body, .. } => {
                let names = first_elements(&formals.into(), args.len());
                let entries = names.into_iter().zip(args).map(|(name, arg)| Value::cons(name, arg));
                let alist = lists::prepend(entries, Value::NIL);
                self.meter.enter_partial()?;
                let value = self.eval_form(&body.into(), &alist, Surplus::Evaluate)?;
                self.meter.leave_partial();
                Ok(value)
            }
        }
    }

    /// Whether this call of `v&c$`, `eval$` or `for` is given only tame forms to interpret.
    fn is_tame_call(&self, func: Func, args: &[Value]) -> bool {
        let forms: &[usize] = match func.builtin() {
            Some(Builtin::Eval | Builtin::ValueAndCost) => &[0, 1],
            Some(Builtin::For) => &[2, 4],
            _ => return false,
        };
        let relevant =
            |(i, arg): (usize, &Value)| if forms.contains(&i) { arg.to_term() } else { Term::NIL };
        let args: Args = args.iter().enumerate().map(relevant).collect();
        is_tame(self.view, Term::call(func, &args))
    }
}

impl Meaning {
    fn arity(self) -> usize {
        match self {
            Meaning::Primitive(func) | Meaning::Defined { func, .. } => func.arity(),
            _ => 0,
        }
    }
}

/// The first `count` elements of a list, with 0 for those that it lacks.
fn first_elements(list: &Value, count: usize) -> Parts {
    let tails = std::iter::successors(Some(list.clone()), |rest| Some(rest.cdr()));
    tails.take(count).map(|rest| rest.car()).collect()
}
