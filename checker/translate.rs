//! S-expressions to terms: the abbreviations of the source language.

use dashu_int::ops::UnsignedAbs;

use crate::error::{Result, invalid, require};
use crate::reader::Sexp;
use crate::term::{Term, deep, is_legal, path_of};
use crate::theory::Theory;

impl Theory {
    pub fn translate(&mut self, form: &Sexp) -> Result<Term> {
        match form {
            Sexp::Symbol(name) if form.is("T") || form.is("F") => Ok(Term::truth(&**name == "T")),
            Sexp::Symbol(name) if !form.is("NIL") => self.variable(name),
            Sexp::List(..) => {
                let (head, args) = form.as_call().ok_or_else(|| invalid!("a call is expected"))?;
                deep(|| self.translate_call(head, args))
            }
            _ => self.datum(form),
        }
    }

    fn translate_all(&mut self, forms: &[Sexp]) -> Result<Vec<Term>> {
        forms.iter().map(|form| self.translate(form)).collect()
    }

    pub fn formals(&mut self, forms: &[Sexp]) -> Result<Vec<Term>> {
        let formals = self.translate_all(forms)?;
        require!(self.are_distinct_variables(&formals), "distinct variables are expected");
        Ok(formals)
    }

    /// The forms whose arguments are not all terms.
    fn translate_call(&mut self, head: &str, args: &[Sexp]) -> Result<Term> {
        let is_loop = head == "FOR" && self.has_interpreter && args.len() > 1 && args[1].is("IN");
        match (head, args) {
            ("QUOTE", [datum]) => self.datum(datum),
            ("LET", [bindings, body]) => {
                let pairs =
                    bindings.items()?.iter().map(|pair| Ok(pair.tuple::<2>()?.clone().into()));
                let (names, values): (Vec<Sexp>, Vec<Sexp>) = pairs.collect::<Result<_>>()?;
                let (names, values) = (self.formals(&names)?, self.translate_all(&values)?);
                let body = self.translate(body)?;
                Ok(self.substitute(body, &names, &values))
            }
            ("COND", _) | ("CASE", [_, ..]) => {
                let (arms, last) = self.arms(head, args, Theory::translate, |test| test)?;
                Ok(arms
                    .into_iter()
                    .rfold(last, |rest, (test, arm)| self.build("IF", &[test, arm, rest])))
            }
            (_, [v, _, range, op, body]) if is_loop => {
                self.translate_loop(v, range, Term::T, op, body)
            }
            (_, [v, _, range, when, test, op, body]) if is_loop && when.is("WHEN") => {
                let test = self.translate(test)?;
                self.translate_loop(v, range, test, op, body)
            }
            _ => {
                let args = self.translate_all(args)?;
                self.abbreviated_call(head, &args)
            }
        }
    }

    fn abbreviated_call(&mut self, head: &str, args: &[Term]) -> Result<Term> {
        Ok(match (head, args, path_of(head)) {
            ("LIST", _, _) => self.list(args),
            ("LIST*", [items @ .., tail], _) => self.list_onto(items, *tail),
            ("AND" | "OR" | "PLUS" | "TIMES", [first @ .., last], _) if !first.is_empty() => {
                first.iter().rfold(*last, |rest, &arg| self.build(head, &[arg, rest]))
            }
            ("GREATERP", &[x, y], _) => self.build("LESSP", &[y, x]),
            ("LEQ", &[x, y], _) | ("GEQ", &[y, x], _) => {
                let exceeds = self.build("LESSP", &[y, x]);
                self.build("IF", &[exceeds, Term::F, Term::T])
            }
            (_, &[whole], Some(path)) => self.follow(path, whole),
            _ if self.booted && !is_legal(head) => return Err(invalid!("no function {head}")),
            _ => self.checked_call(self.function(head)?, args)?,
        })
    }

    /// Applies `car` for each `A` of the path and `cdr` for each `D`, the last letter first.
    pub fn follow(&mut self, path: &str, whole: Term) -> Term {
        let accessors = path.bytes().map(|letter| if letter == b'A' { "CAR" } else { "CDR" });
        accessors.rfold(whole, |inner, accessor| self.build(accessor, &[inner]))
    }

    /// The tests and arms of a `cond` or `case`, and its last arm.
    pub fn arms<T>(
        &mut self,
        head: &str,
        args: &[Sexp],
        read: impl Fn(&mut Theory, &Sexp) -> Result<T>,
        from_term: impl Fn(Term) -> T,
    ) -> Result<(Vec<(T, T)>, T)> {
        let (selector, clauses, final_key) = match (head, args) {
            ("CASE", [selector, clauses @ ..]) => {
                (Some(self.translate(selector)?), clauses, "OTHERWISE")
            }
            _ => (None, args, "T"),
        };
        let (last, clauses) =
            clauses.split_last().ok_or_else(|| invalid!("{head} has no clause"))?;
        let [key, last] = last.tuple()?;
        require!(key.is(final_key), "the last clause of {head} must start with {final_key}");
        let mut arms = Vec::new();
        for clause in clauses {
            let [key, arm] = clause.tuple()?;
            let test = match selector {
                None => read(self, key)?,
                Some(selector) => {
                    let key = self.datum(key)?;
                    let test = self.build("EQUAL", &[selector, key]);
                    from_term(test)
                }
            };
            arms.push((test, read(self, arm)?));
        }
        Ok((arms, read(self, last)?))
    }

    fn translate_loop(
        &mut self,
        v: &Sexp,
        range: &Sexp,
        test: Term,
        op: &Sexp,
        body: &Sexp,
    ) -> Result<Term> {
        let (bound, body) = (self.variable(v.symbol()?)?, self.translate(body)?);
        let both = self.build("CONS", &[test, body]);
        let mut free = self.variables(both);
        free.retain(|&variable| variable != bound);
        let (v, range, op) = (self.quotation(bound), self.translate(range)?, self.datum(op)?);
        let args =
            [v, range, self.quotation(test), op, self.quotation(body), self.standard_alist(&free)];
        Ok(self.build("FOR", &args))
    }

    fn datum(&mut self, form: &Sexp) -> Result<Term> {
        match form {
            Sexp::Integer(value) => {
                let magnitude = self.natural(value.unsigned_abs());
                Ok(if *value < 0.into() { self.build("MINUS", &[magnitude]) } else { magnitude })
            }
            _ if form.is("*1*TRUE") || form.is("*1*FALSE") => Ok(Term::truth(form.is("*1*TRUE"))),
            Sexp::Symbol(name) if is_legal(name) => Ok(self.atom(name)),
            Sexp::List(items, end) => deep(|| {
                let marker = items.iter().position(|item| item.is("*1*QUOTE"));
                let (heads, object) = items.split_at(marker.unwrap_or(items.len()));
                let tail = match (object, end) {
                    ([], None) => self.atom("NIL"),
                    ([], Some(end)) => self.datum(end)?,
                    ([_, name, parts @ ..], None) => {
                        let parts = self.data(parts)?;
                        self.checked_call(self.function(name.symbol()?)?, &parts)?
                    }
                    _ => return Err(invalid!("malformed *1*QUOTE")),
                };
                require!(self.is_constant(tail), "*1*QUOTE needs a constructor");
                let heads = self.data(heads)?;
                Ok(self.list_onto(&heads, tail))
            }),
            _ => Err(invalid!("this cannot be quoted")),
        }
    }

    fn data(&mut self, forms: &[Sexp]) -> Result<Vec<Term>> {
        forms.iter().map(|form| self.datum(form)).collect()
    }
}
