//! Functional substitutions: functions put for functions.

use super::admission::Admission;
use super::{Rejection, form};
use crate::logic::{Func, Name, Subst, Term};
use crate::syntax::Sexp;

/// What stands in for a function. A function symbol `g` is held as `(lambda (x ...) (g x ...))`.
pub struct Lambda {
    pub vars: Vec<Term>,
    pub body: Term,
}

impl Lambda {
    fn read(admission: &Admission, form: &Sexp) -> Result<Lambda, Rejection> {
        if let Some(("LAMBDA", [vars, body])) = form.as_call() {
            let vars = form::distinct_variables(form::list(vars, "a list of variables")?)?;
            return Ok(Lambda { vars, body: admission.term(body)? });
        }
        form::symbol(form, "a function or (lambda (variable ...) term)")?;
        let func = admission.function(form)?;
        let vars: Vec<Term> =
            (0..func.arity()).map(|i| Term::var(Name::new(&format!("X{i}")))).collect();
        Ok(Lambda { body: Term::call(func, &vars), vars })
    }

    pub fn free_vars(&self) -> impl Iterator<Item = Term> {
        self.body.vars().into_iter().filter(|var| !self.vars.contains(var))
    }
}

/// One pair of a substitution, before the function that it replaces is resolved.
pub struct Pair<'f> {
    pub replaced: &'f Sexp,
    pub place: &'f Sexp,
    pub lambda: Lambda,
}

pub fn read_pairs<'f>(admission: &Admission, form: &'f Sexp) -> Result<Vec<Pair<'f>>, Rejection> {
    let pair = |pair| {
        let [replaced, place] = form::tuple(pair, "a pair (function replacement)")?;
        Ok(Pair { replaced, place, lambda: Lambda::read(admission, place)? })
    };
    form::list(form, "a list of pairs (function replacement)")?.iter().map(pair).collect()
}

/// A later pair for the same function is ignored.
#[derive(Default)]
pub struct Substitution(pub Vec<(Func, Lambda)>);

impl Substitution {
    pub fn touches(&self, term: Term) -> bool {
        self.0.iter().any(|&(func, _)| term.calls(func))
    }

    /// All pairs act at once, and what they put in is not substituted again.
    pub fn apply(&self, term: Term) -> Term {
        term.transform(&mut |part| {
            let (_, lambda) = self.0.iter().find(|&&(func, _)| part.is_call_of(func))?;
            let args = part.map_args(|arg| self.apply(arg)).args();
            Some(Subst::zip(&lambda.vars, args).apply(lambda.body))
        })
    }
}
