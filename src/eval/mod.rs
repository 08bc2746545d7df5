//! Evaluation of ground terms.
//!
//! A value that is returned is the one that the axioms imply; in any doubt the evaluator gives
//! up. It ignores every switch, so callers test `Visible::executable` for the outermost call.
//! Bodies are compiled for a stack machine when they are first called, and only final results
//! are interned.

mod code;
mod compile;
mod interpreter;
mod limits;
mod lists;
mod machine;
mod memo;
mod meta;
mod numbers;
mod scan;
mod tame;
mod value;

use rustc_hash::FxHashMap;

pub use limits::{DEFAULT_STEP_LIMIT, GiveUp};
pub use meta::{BadResult, apply_metafunction, hide_untame};
pub use tame::{interpreted_body, is_opaque, is_tame, is_total_body, list_flag, unquote_known};
pub use value::Value;

use crate::logic::{Func, Term};
use crate::world::View;
use code::Code;
use limits::Meter;
use machine::Stacks;

pub struct Evaluator<'v> {
    view: &'v View,
    code: Code,
    stacks: Stacks,
    meter: Meter,
    /// What the interpreter has found out about each literal atom used as a function.
    meanings: FxHashMap<Term, interpreter::Meaning>,
    meta_results: FxHashMap<(Func, Term), Result<Option<Term>, BadResult>>,
    model: Option<Model>,
}

type Model = Box<dyn Fn(Func, &[Value]) -> Value>;

/// An open term, compiled by one evaluator and valid for that one alone.
#[derive(Clone, Copy)]
pub struct Program {
    entry: u32,
    arity: usize,
    /// Nothing for a term of ordinary length, since it is not a call.
    steps: u32,
}

impl<'v> Evaluator<'v> {
    pub fn new(view: &'v View) -> Self {
        Evaluator {
            view,
            code: Code::default(),
            stacks: Stacks::default(),
            meter: Meter::new(view.evaluation_depth()),
            meanings: FxHashMap::default(),
            meta_results: FxHashMap::default(),
            model: None,
        }
    }

    /// Sets the most steps that each evaluation may take. A step is one call of a defined
    /// function (a very long one counts for more), or one element or machine word that a built-in
    /// one works through.
    pub fn set_step_limit(&mut self, steps: u64) {
        self.meter.step_limit = steps;
    }

    /// Has long evaluations ask `cancelled` now and then, and give up if it says so.
    pub fn cancel_when(&mut self, cancelled: impl Fn() -> bool + 'static) {
        self.meter.cancelled = Some(Box::new(cancelled));
    }

    /// Gives the functions that have no definition these values. Results then prove nothing, and
    /// serve only to test guesses.
    pub fn pretend(&mut self, model: impl Fn(Func, &[Value]) -> Value + 'static) {
        self.model = Some(Box::new(model));
    }

    /// The steps taken by all evaluations so far.
    pub fn steps(&self) -> u64 {
        self.meter.steps()
    }

    /// The value of `func` on constants.
    pub fn apply(&mut self, func: Func, args: &[Term]) -> Result<Term, GiveUp> {
        self.start();
        for &arg in args {
            self.stacks.values.push(Value::from(arg));
        }
        let value = self.invoke(func).inspect_err(|&reason| self.meter.charge_for(reason))?;
        Ok(value.to_term())
    }

    /// The value of a term without variables.
    pub fn evaluate(&mut self, term: Term) -> Result<Term, GiveUp> {
        match term.func() {
            None if term.is_const() => Ok(term),
            Some(func) if term.args().iter().all(|arg| arg.is_const()) => {
                self.apply(func, term.args())
            }
            _ => {
                let program = self.compile(term, &[]);
                Ok(self.run(program, &[])?.to_term())
            }
        }
    }

    /// The value of `func` on values.
    pub fn call(&mut self, func: Func, args: &[Value]) -> Result<Value, GiveUp> {
        self.start();
        self.stacks.values.extend_from_slice(args);
        self.invoke(func)
    }

    /// Prepares `term` to be run on many values of `vars`. Reaching another variable gives up.
    pub fn compile(&mut self, term: Term, vars: &[Term]) -> Program {
        let entry = compile::body(self.view, &mut self.code, None, term, vars);
        Program { entry, arity: vars.len(), steps: self.code.steps_from(entry) - 1 }
    }

    /// The value of a compiled term, given one value for each of its variables.
    pub fn run(&mut self, program: Program, values: &[Value]) -> Result<Value, GiveUp> {
        assert_eq!(program.arity, values.len(), "one value for each variable");
        self.start();
        self.meter.spend(program.steps.into())?;
        self.stacks.values.extend_from_slice(values);
        self.execute(program.entry, 0)
    }

    fn start(&mut self) {
        self.stacks.clear();
        self.code.memo.restart();
        self.meter.start();
    }
}
