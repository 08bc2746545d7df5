//! First-order formulas, held as terms in which two reserved symbols bind their first argument.
//!
//! A quantifier stands only under `and`, `or`, `not`, `implies`, the branches of an `if`, and other
//! quantifiers. No such term leaves this folder.

use std::sync::LazyLock;

use crate::events::admission::Admission;
use crate::events::translate::{case_clauses, cond_clauses, datum, within_limit};
use crate::events::{Error, Rejection, form};
use crate::logic::clause::union;
use crate::logic::{Func, Name, Role, Term, deep};
use crate::syntax::Sexp;

/// `iff` doubles its operands, and walks over a formula take time quadratic in its size.
const OCCURRENCE_LIMIT: u32 = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

static BINDERS: LazyLock<[Func; 2]> =
    LazyLock::new(|| ["@FORALL", "@EXISTS"].map(|text| Func::new(Name::new(text), 2, Role::Plain)));

impl Quantifier {
    pub fn bind(self, var: Term, body: Term) -> Term {
        Term::call(BINDERS[self as usize], &[var, body])
    }

    pub fn dual(self) -> Quantifier {
        if self == Quantifier::Forall { Quantifier::Exists } else { Quantifier::Forall }
    }
}

/// The quantifier, variable and body of a quantified formula.
pub fn binding(formula: Term) -> Option<(Quantifier, Term, Term)> {
    [Quantifier::Forall, Quantifier::Exists].into_iter().find_map(|quantifier| {
        formula.args_of(BINDERS[quantifier as usize]).map(|[var, body]| (quantifier, var, body))
    })
}

pub fn has_quantifier(formula: Term) -> bool {
    BINDERS.iter().any(|&binder| formula.calls(binder))
}

pub fn free_vars(formula: Term) -> Vec<Term> {
    if !has_quantifier(formula) {
        return formula.vars();
    }
    deep(|| match binding(formula) {
        Some((_, var, body)) => free_vars(body).into_iter().filter(|&free| free != var).collect(),
        None => formula.args().iter().rfold(Vec::new(), |all, &arg| union(&free_vars(arg), &all)),
    })
}

/// The first of `base`, `base-1`, `base-2`, ... that is `available`.
pub fn numbered(base: &str, available: impl Fn(Name) -> bool) -> Name {
    Name::first(|k| if k == 0 { base.to_owned() } else { format!("{base}-{k}") }, available)
}

pub fn text(var: Term) -> &'static str {
    var.var_name().map_or("", Name::text)
}

/// Puts `value` for the free occurrences of `var`. A bound variable that would capture part of
/// `value` is first renamed to one that is not `used`.
pub fn substitute(formula: Term, var: Term, value: Term, used: &[Term]) -> Term {
    if !has_quantifier(formula) {
        return formula.replace(var, value);
    }
    deep(|| match binding(formula) {
        None => formula.map_args(|arg| substitute(arg, var, value, used)),
        Some((_, bound, _)) if bound == var => formula,
        Some((quantifier, mut bound, mut body)) => {
            if value.contains(bound) {
                let is_fresh = |new: Term| {
                    new != var
                        && !used.contains(&new)
                        && !value.contains(new)
                        && !body.contains(new)
                };
                let fresh = Term::var(numbered(text(bound), |name| is_fresh(Term::var(name))));
                (bound, body) = (fresh, substitute(body, bound, fresh, used));
            }
            quantifier.bind(bound, substitute(body, var, value, used))
        }
    })
}

pub fn read(admission: &Admission, form: &Sexp) -> Result<Term, Rejection> {
    let formula = within_limit(Reader(admission).formula(form)?, form)?;
    if formula.var_count() > OCCURRENCE_LIMIT {
        Err(Error::TooLarge(OCCURRENCE_LIMIT.into()).at(form))
    } else {
        Ok(formula)
    }
}

struct Reader<'a, 'p>(&'a Admission<'p>);

impl Reader<'_, '_> {
    fn formula(&self, form: &Sexp) -> Result<Term, Rejection> {
        let read = |form| deep(|| self.formula(form));
        Ok(match form.as_call() {
            Some((head @ ("AND" | "OR"), args @ [_, _, ..])) => {
                let operands = args.iter().map(read).collect::<Result<Vec<_>, _>>()?;
                let connective = if head == "AND" { Func::AND } else { Func::OR };
                Term::nest(connective, operands).unwrap_or(Term::T)
            }
            Some(("NOT", [p])) => Term::not_(read(p)?),
            Some(("IMPLIES", [p, q])) => Term::implies(read(p)?, read(q)?),
            Some(("IFF", [p, q])) => {
                let (p, q) = (read(p)?, read(q)?);
                Term::call(Func::AND, &[Term::implies(p, q), Term::implies(q, p)])
            }
            Some(("IF", [p, q, r])) => branch(read(p)?, read(q)?, read(r)?),
            Some(("COND", args)) => {
                let (clauses, last) = cond_clauses(form, args)?;
                clauses.into_iter().try_rfold(read(last)?, |rest, [test, value]| {
                    Ok::<_, Rejection>(branch(read(test)?, read(value)?, rest))
                })?
            }
            Some(("CASE", args)) => {
                let (selector, (clauses, last)) = case_clauses(form, args)?;
                let selector = self.0.term(selector)?;
                clauses.into_iter().try_rfold(read(last)?, |rest, [key, value]| {
                    let test = Term::equal(selector, datum(&self.0.world, key)?);
                    Ok::<_, Rejection>(Term::if_(test, read(value)?, rest))
                })?
            }
            Some((head @ ("FORALL" | "EXISTS"), [vars, body])) => {
                let quantifier =
                    if head == "FORALL" { Quantifier::Forall } else { Quantifier::Exists };
                let listed = vars.as_list().filter(|listed| !listed.is_empty());
                let vars = listed.unwrap_or(std::slice::from_ref(vars));
                vars.iter().try_rfold(read(body)?, |body, var| {
                    Ok::<_, Rejection>(quantifier.bind(form::variable(var)?, body))
                })?
            }
            Some(("FORALL" | "EXISTS", _)) => {
                return Err(Error::Expected("(forall variable formula), or exists").at(form));
            }
            _ => self.0.term(form)?,
        })
    }
}

/// A quantifier in a test would stand in both polarities at once, so such an `if` is split.
fn branch(test: Term, then: Term, otherwise: Term) -> Term {
    if has_quantifier(test) {
        Term::call(Func::AND, &[Term::implies(test, then), Term::implies(test.negate(), otherwise)])
    } else {
        Term::if_(test, then, otherwise)
    }
}
