//! The value of a form that a user typed.

use super::diagnostic_of;
use crate::eval::{Evaluator, GiveUp};
use crate::events;
use crate::logic::print::{self, MAX_PRINTED_PARTS};
use crate::prove::Interrupt;
use crate::syntax::{Diagnostic, Sexp};
use crate::world::{View, World};

/// Evaluates a term without variables. The result is a form with the same value.
pub fn evaluate(
    world: &World,
    form: &Sexp,
    steps: u64,
    interrupt: &Interrupt,
) -> Result<Sexp, Diagnostic> {
    let term = events::translate(world, form).map_err(|rejection| diagnostic_of(&rejection))?;
    let error = |message: String| Diagnostic::new(form.span, message);
    if let Some(var) = term.vars().first() {
        let help = format!("only a term without variables has a value; write '{var} for the atom");
        return Err(error(format!("{var} is a variable")).with_help(help));
    }
    let view = View::global(world);
    let mut evaluator = Evaluator::new(&view);
    evaluator.set_step_limit(steps);
    let interrupt = interrupt.clone();
    evaluator.cancel_when(move || interrupt.is_raised());
    let value = evaluator.evaluate(term).map_err(|reason| match reason {
        GiveUp::OutOfSteps => error(format!("no value: {reason}"))
            .with_help(format!("the limit is {steps} steps, which `nqrs eval --steps` sets")),
        _ => error(format!("no value: {reason}")),
    })?;
    print::exact(value).ok_or_else(|| {
        error(format!("the value has more than the limit of {MAX_PRINTED_PARTS} parts"))
    })
}
