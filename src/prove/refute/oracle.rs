//! The evaluator, with its work charged to a budget.

use rustc_hash::FxHashMap;

use crate::eval::{Evaluator, GiveUp, Program, Value};
use crate::logic::{Func, Term};
use crate::prove::{Budget, Stop};
use crate::world::View;

/// The most evaluator steps for one sample, so that one costly sample does not end a search.
const SAMPLE_STEPS: u64 = 20_000;

/// Each answer is `None` where the evaluator gives up.
pub(super) struct Oracle<'v> {
    view: &'v View,
    evaluator: Evaluator<'v>,
    programs: FxHashMap<Term, (Vec<Term>, Program)>,
    ground_values: FxHashMap<Term, Option<Term>>,
}

impl<'v> Oracle<'v> {
    pub fn new(view: &'v View) -> Self {
        let (programs, ground_values) = Default::default();
        Oracle { view, evaluator: Evaluator::new(view), programs, ground_values }
    }

    pub fn view(&self) -> &'v View {
        self.view
    }

    fn charged<R>(
        &mut self,
        limit: u64,
        budget: &mut Budget,
        work: impl FnOnce(&mut Evaluator<'v>) -> Result<R, GiveUp>,
    ) -> Result<Option<R>, Stop> {
        let before = self.evaluator.steps();
        self.evaluator.set_step_limit(limit.min(budget.remaining()));
        let result = work(&mut self.evaluator).ok();
        budget.spend(1 + self.evaluator.steps() - before)?;
        Ok(result)
    }

    pub fn apply(
        &mut self,
        func: Func,
        args: &[Term],
        budget: &mut Budget,
    ) -> Result<Option<Term>, Stop> {
        self.charged(SAMPLE_STEPS, budget, |evaluator| evaluator.apply(func, args))
    }

    pub fn ground_value(&mut self, term: Term, budget: &mut Budget) -> Result<Option<Term>, Stop> {
        if let Some(&known) = self.ground_values.get(&term) {
            return Ok(known);
        }
        let value = self.charged(SAMPLE_STEPS, budget, |evaluator| evaluator.evaluate(term))?;
        self.ground_values.insert(term, value);
        Ok(value)
    }

    /// Whether `formula` is true with `values` for `vars`.
    pub fn truth(
        &mut self,
        formula: Term,
        vars: &[Term],
        values: &[Term],
        budget: &mut Budget,
    ) -> Result<Option<bool>, Stop> {
        let program = match self.programs.get(&formula) {
            Some((known, program)) if known == vars => *program,
            _ => {
                let program = self.evaluator.compile(formula, vars);
                self.programs.insert(formula, (vars.to_vec(), program));
                program
            }
        };
        // Making the sample was work too.
        budget.spend(values.iter().map(|value| 2 + u64::from(value.weight().min(1_000))).sum())?;
        let values: Vec<Value> = values.iter().map(|&value| Value::from(value)).collect();
        let one_pass = formula.bulk().saturating_mul(4);
        let limit = if vars.is_empty() { u64::MAX } else { SAMPLE_STEPS.max(one_pass) };
        self.charged(limit, budget, |evaluator| Ok(evaluator.run(program, &values)?.is_true()))
    }

    pub fn all_hold(
        &mut self,
        conditions: &[Term],
        vars: &[Term],
        values: &[Term],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        for &condition in conditions {
            if self.truth(condition, vars, values, budget)? != Some(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
