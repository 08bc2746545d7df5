//! The commands that are not events: `ubt`, `setq` and `compile-uncompiled-defns`.

use super::admission::Admission;
use super::form::{self, Command};
use super::{Error, Rejection};
use crate::logic::Int;

pub fn ubt(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let ([], target) = command.with_optional("(ubt), (ubt event) or (ubt count)")?;
    let latest = admission.world.events().len() - 1;
    let position = match target.map(|form| (form, form.as_int())) {
        None => latest,
        Some((name, None)) => admission.event_position(name)?,
        Some((form, Some(back))) => (usize::try_from(back).ok())
            .and_then(|back| latest.checked_sub(back))
            .ok_or_else(|| Error::Expected("a count below the number of events").at(form))?,
    };
    admission.world = admission.world.before(position);
    Ok(())
}

pub fn setq(admission: &mut Admission, command: Command) -> Result<(), Rejection> {
    let usage = "(setq reduce-term-clock integer) or (setq *compile-functions-flg* t-or-nil)";
    let [variable, value] = command.exactly(usage)?;
    match (variable.as_symbol(), value.as_int()) {
        (Some("*COMPILE-FUNCTIONS-FLG*"), _) => form::flag(value).map(|_| ()),
        (Some("REDUCE-TERM-CLOCK"), Some(depth)) => {
            let limit = u64::try_from(depth).unwrap_or(u64::MAX);
            admission.world.evaluation_depth = (*depth > Int::ZERO).then_some(limit);
            Ok(())
        }
        _ => Err(Error::Expected(usage).at(command.form)),
    }
}

pub fn compile_uncompiled_defns(_: &mut Admission, command: Command) -> Result<(), Rejection> {
    match command.args {
        [file] if file.as_string() == Some("tmp") => Ok(()),
        _ => Err(Error::Expected("(compile-uncompiled-defns \"tmp\")").at(command.form)),
    }
}
