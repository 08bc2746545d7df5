//! What to do about a rejected form. Most first mistakes are habits from another Lisp.

use super::{Error, MeasureAttempt};
use crate::logic::{Builtin, Func, Name, Term};

/// Foreign spellings, and what to write for them.
type Dictionary = &'static [(&'static [&'static str], &'static str)];

const COMMANDS: Dictionary = &[
    (&["DEFUN", "DEFINE"], "(defn name (formal ...) body)"),
    (&["DEFTHM", "THEOREM", "THM"], "(prove-lemma name (rewrite) term)"),
    (&["INCLUDE-BOOK", "LOAD", "REQUIRE"], "(include \"name\")"),
    (&["IN-THEORY"], "(enable name) or (disable name)"),
];

const FUNCTIONS: Dictionary = &[
    (&["+"], "plus"),
    (&["-"], "difference"),
    (&["*"], "times"),
    (&["1+"], "add1"),
    (&["1-"], "sub1"),
    (&["MOD", "REM"], "remainder"),
    (&["=", "==", "EQ", "EQL"], "equal"),
    (&["<"], "lessp"),
    (&["<="], "leq"),
    (&[">"], "greaterp"),
    (&[">="], "geq"),
    (&["=>", "->"], "implies"),
    (&["CONSP"], "listp"),
    (&["ATOM", "ENDP", "NULL"], "nlistp"),
    (&["NATP"], "numberp"),
    (&["ZP"], "zerop"),
];

const TRUTHS: Dictionary = &[(&["TRUE"], "t"), (&["FALSE"], "f")];

fn look_up(dictionary: Dictionary, name: Name) -> Option<&'static str> {
    dictionary.iter().find(|(foreign, _)| foreign.contains(&name.text())).map(|&(_, own)| own)
}

impl Error {
    /// What the user can do about it.
    pub fn help(&self) -> Option<String> {
        Some(match self {
            Error::UnknownCommand { name, .. } if let Some(own) = look_up(COMMANDS, *name) => {
                format!("write {own}")
            }
            Error::UnknownFunction { name, .. } | Error::IllegalName(name)
                if let Some(own) = look_up(FUNCTIONS, *name) =>
            {
                format!("write {own}")
            }
            Error::UnknownFunction { name, .. } if matches!(name.text(), "FORALL" | "EXISTS") => {
                "a lemma holds for all values of its variables; only defn-sk takes quantifiers"
                    .into()
            }
            Error::UnknownCommand { name, .. } if Builtin::named(*name).is_some() => {
                "this is a term, whose value `nqrs eval` or `nqrs repl` can print".into()
            }
            Error::IllegalName(name) if name.text().parse::<f64>().is_ok() => {
                "the only numbers are the integers".into()
            }
            Error::FreeVariable(var)
                if let Some(own) = var.var_name().and_then(|name| look_up(TRUTHS, name)) =>
            {
                format!("write {own}")
            }
            Error::Termination { attempts, .. }
                if let Some(help) = attempts.iter().find_map(wrong_base_case) =>
            {
                help
            }
            Error::UnknownCommand { similar, .. }
            | Error::UnknownFunction { similar, .. }
            | Error::UnknownName { similar, .. }
            | Error::UnknownHint { similar, .. } => format!("did you mean {}?", (*similar)?),
            Error::IllegalName(_) => "a name starts with a letter, and goes on with letters, \
                digits and $ ^ & * _ - + = ~ { } ? < >"
                .into(),
            Error::NameInUse { name, owner } if name != owner => format!("it belongs to {owner}"),
            Error::NameInUse { name, .. } => {
                format!(
                    "an earlier event or an included library has it: choose another name, or go back with (ubt {name})"
                )
            }
            Error::Termination { .. } => "give a measure after the body, such as \
                ((lessp (count x))), or first prove a lemma that shows the measure to decrease"
                .into(),
            Error::RewritesVariable(_) => "turn the equation round, or give the lemma no rule \
                classes, (), and cite it with a use hint"
                .into(),
            Error::RewritesIf(_) | Error::NoTrigger(_) => {
                "give the lemma no rule classes, (), and cite it with a use hint".into()
            }
            Error::NotTheInstance(_) => "write *auto* to have the instance filled in".into(),
            Error::Captured { var, .. } => format!("rename {var} in the lambda"),
            _ => return None,
        })
    }
}

/// A recursion that stops only at `nil` or at 0 goes on for ever from other objects.
fn wrong_base_case(attempt: &MeasureAttempt) -> Option<String> {
    let [var] = attempt.measure.args_of(Func::COUNT)?;
    let (call, literals) = (attempt.call?, attempt.failure.stuck.first()?);
    let mends = [
        (Func::CDR, Func::LISTP, "nlistp", Term::NIL),
        (Func::SUB1, Func::NUMBERP, "zerop", Term::ZERO),
    ];
    let (_, _, test, end) = mends.into_iter().find(|&(step, recognizer, _, end)| {
        let misses_objects = |&literal: &Term| {
            literal == Term::call(recognizer, &[var])
                || literal
                    .as_equal()
                    .is_some_and(|sides| sides == [var, end] || sides == [end, var])
        };
        call.args().contains(&Term::call(step, &[var])) && literals.iter().any(misses_objects)
    })?;
    Some(format!("{var} may be any object, so test ({test} {var}), not (equal {var} {end})"))
}
