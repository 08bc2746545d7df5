//! The forms that are not plain calls. None of them leaves a trace in the term.

use super::{Translator, datum};
use crate::events::{Error, Rejection, form};
use crate::logic::print::FOR_OPERATIONS;
use crate::logic::quotation::quote;
use crate::logic::{Func, Name, Term};
use crate::syntax::Sexp;
use crate::world::Mode;

impl Translator<'_> {
    /// `None` if the form is a plain call.
    pub(super) fn abbreviation(&mut self, form: &Sexp) -> Result<Option<Term>, Rejection> {
        let Some((head, args)) = form.as_call() else { return Ok(None) };
        let given = args.len();
        let arity = |expected| Error::Arity { name: Name::new(head), expected, given }.at(form);
        let at_least =
            |least| Error::TooFewArguments { name: Name::new(head), least, given }.at(form);
        let mut nested = |func, least| {
            let terms = self.terms(args)?;
            Term::nest(func, terms).filter(|_| given >= least).ok_or_else(|| at_least(least))
        };
        let lessp = |small, large| Term::call(Func::LESSP, &[small, large]);
        Ok(Some(match (head, args) {
            ("AND", _) => nested(Func::AND, 2)?,
            ("OR", _) => nested(Func::OR, 2)?,
            ("PLUS", _) => nested(Func::PLUS, 2)?,
            ("TIMES", _) => nested(Func::TIMES, 2)?,
            ("LIST*", _) => nested(Func::CONS, 1)?,
            ("LIST", _) => Term::list(self.terms(args)?),
            ("QUOTE", [data]) => datum(self.world, data)?,
            ("QUOTE", _) => return Err(arity(1)),
            ("GREATERP" | "LEQ" | "GEQ", [x, y]) => {
                let (x, y) = (self.term(x)?, self.term(y)?);
                match head {
                    "GREATERP" => lessp(y, x),
                    "LEQ" => Term::if_(lessp(y, x), Term::F, Term::T),
                    _ => Term::if_(lessp(x, y), Term::F, Term::T),
                }
            }
            ("COND", _) => {
                let (clauses, last) = cond_clauses(form, args)?;
                self.chain(&clauses, last, Self::term)?
            }
            ("CASE", _) => {
                let (selector, (clauses, last)) = case_clauses(form, args)?;
                let selector = self.term(selector)?;
                self.has_copied = true;
                self.chain(&clauses, last, |this, key| {
                    Ok(Term::equal(selector, datum(this.world, key)?))
                })?
            }
            ("LET", [bindings, body]) => self.let_(bindings, body)?,
            ("LET", _) => return Err(Error::Expected("(let ((var term) ...) body)").at(form)),
            ("FOR", [var, in_, range, op, body]) if self.is_loop(in_) => {
                self.for_(var, range, None, op, body)?
            }
            ("FOR", [var, in_, range, when, test, op, body])
                if self.is_loop(in_) && when.is("WHEN") =>
            {
                self.for_(var, range, Some(test), op, body)?
            }
            _ => match (form::car_cdr_path(head), args) {
                (None, _) => return Ok(None),
                (Some(path), [arg]) => path.bytes().rfold(self.term(arg)?, |inner, letter| {
                    Term::call(if letter == b'A' { Func::CAR } else { Func::CDR }, &[inner])
                }),
                (Some(_), _) => return Err(arity(1)),
            },
        }))
    }

    fn chain(
        &mut self,
        clauses: &[&[Sexp; 2]],
        last: &Sexp,
        test: impl Fn(&mut Self, &Sexp) -> Result<Term, Rejection>,
    ) -> Result<Term, Rejection> {
        let mut branches = Vec::with_capacity(clauses.len());
        for [key, value] in clauses {
            branches.push((test(self, key)?, self.term(value)?));
        }
        let last = self.term(last)?;
        Ok(branches.into_iter().rfold(last, |rest, (test, value)| Term::if_(test, value, rest)))
    }

    fn let_(&mut self, bindings: &Sexp, body: &Sexp) -> Result<Term, Rejection> {
        let bindings = pairs(form::list(bindings, "a list of bindings")?, "a binding (var term)")?;
        let vars = form::distinct_variables(bindings.iter().map(|[var, _]| var))?;
        let values: Vec<Term> =
            bindings.iter().map(|[_, value]| self.term(value)).collect::<Result<_, _>>()?;
        self.has_copied = true;
        let bind = |(var, value)| (var, self.bound.insert(var, value).unwrap_or(var));
        let outer: Vec<(Term, Term)> = vars.into_iter().zip(values).map(bind).collect();
        let term = self.term(body);
        self.bound.extend(outer);
        term
    }

    fn is_loop(&self, keyword: &Sexp) -> bool {
        keyword.is("IN") && self.world.mode() == Mode::Nqthm
    }

    fn for_(
        &mut self,
        var: &Sexp,
        range: &Sexp,
        test: Option<&Sexp>,
        op: &Sexp,
        body: &Sexp,
    ) -> Result<Term, Rejection> {
        let var = form::variable(var)?;
        let range = self.term(range)?;
        let test = test.map_or(Ok(Term::T), |test| self.quotable(test))?;
        if !FOR_OPERATIONS.iter().any(|&quantifier| op.is(quantifier)) {
            let expected = "one of add-to-set, always, append, collect, count, do-return, exists, \
                max, multiply, sum and union";
            return Err(Error::Expected(expected).at(op));
        }
        let (op, body) = (datum(self.world, op)?, self.quotable(body)?);
        let mut others = Term::vars_of(&[test, body]);
        others.retain(|&other| other != var);
        others.sort_by_key(|other| other.var_name());
        let entries = others.iter().map(|&other| Term::cons(quote(other), self.value_of(other)));
        let args = [quote(var), range, quote(test), op, quote(body), Term::list(entries)];
        Ok(Term::call(Func::FOR, &args))
    }

    /// A `let` does not reach into a quotation: its values go into the loop's alist.
    fn quotable(&mut self, form: &Sexp) -> Result<Term, Rejection> {
        let outer = std::mem::take(&mut self.bound);
        let term = self.term(form);
        self.bound = outer;
        self.check_size(term?, form)
    }
}

/// The guarded clauses of a `cond` or a `case`, and the value when none applies.
type Clauses<'f> = (Vec<&'f [Sexp; 2]>, &'f Sexp);

pub fn cond_clauses<'f>(form: &Sexp, args: &'f [Sexp]) -> Result<Clauses<'f>, Rejection> {
    let expected = "a cond whose last clause, and no other, is (t term)";
    closed_by("T", form, pairs(args, "a clause (test term)")?, expected)
}

/// The selector and the clauses.
pub fn case_clauses<'f>(
    form: &Sexp,
    args: &'f [Sexp],
) -> Result<(&'f Sexp, Clauses<'f>), Rejection> {
    let expected = "a case whose last clause, and no other, is (otherwise term)";
    let (selector, rest) = args.split_first().ok_or_else(|| Error::Expected(expected).at(form))?;
    Ok((selector, closed_by("OTHERWISE", form, pairs(rest, "a clause (key term)")?, expected)?))
}

fn closed_by<'f>(
    keyword: &str,
    form: &Sexp,
    mut clauses: Vec<&'f [Sexp; 2]>,
    expected: &'static str,
) -> Result<Clauses<'f>, Rejection> {
    match clauses.pop() {
        Some([key, last]) if key.is(keyword) && !clauses.iter().any(|[key, _]| key.is(keyword)) => {
            Ok((clauses, last))
        }
        _ => Err(Error::Expected(expected).at(form)),
    }
}

fn pairs<'f>(forms: &'f [Sexp], expected: &'static str) -> Result<Vec<&'f [Sexp; 2]>, Rejection> {
    forms.iter().map(|form| form::tuple(form, expected)).collect()
}
