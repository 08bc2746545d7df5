//! `define`: the user's own functions, for use in annotations.

use rustc_hash::FxHashMap;

use super::assertion::{Role, formal, function_body};
use super::read::{arguments, expected};
use super::template::{fill, implication};
use super::variables::check_name;
use crate::syntax::{Diagnostic, Sexp};

const INTEGER_OPERATIONS: [&str; 9] =
    ["IPLUS", "IDIFFERENCE", "ITIMES", "INEG", "IQUOTIENT", "IMOD", "IABS", "IMAX", "IMIN"];

#[derive(Default)]
pub struct Definitions {
    /// The functions so far that return an integer, and when they do.
    integer_valued: FxHashMap<String, Given>,
}

#[derive(Clone, Copy, PartialEq)]
enum Given {
    AnyArguments,
    IntegerArguments,
}

impl Definitions {
    /// The events for `(define (name parameter…) [(decreases measure)] body)`.
    pub fn define(&mut self, form: &Sexp, text: &str) -> Result<Vec<Sexp>, Diagnostic> {
        let malformed = || expected(form, "(define (name parameter ...) expression)");
        let (heading, measure, body) = match form.parts() {
            ([_, heading, body], None) => (heading, None, body),
            ([_, heading, measure, body], None) if Role::of(measure) == Some(Role::Decreases) => {
                (heading, Some(arguments::<1>(measure, "(decreases expression)")?), body)
            }
            _ => return Err(malformed()),
        };
        let (name, parameters) =
            heading.as_list().and_then(<[_]>::split_first).ok_or_else(malformed)?;
        parameters.iter().try_for_each(check_name)?;
        let formals: Vec<Sexp> = parameters.iter().map(formal).collect();
        let body = function_body(body, parameters, text)?;
        let measures = match measure {
            Some([measure]) => {
                let measure = function_body(measure, parameters, text)?;
                vec![fill("(lessp (inat (iplus 1 ?0)))", &[&measure], measure.span)]
            }
            None => formals.iter().map(|it| fill("(lessp (inat ?0))", &[it], it.span)).collect(),
        };
        let list = |items: &[Sexp]| Sexp::list(items.iter().cloned(), form.span);
        let holes = [name, &list(&formals), &body, &list(&measures)];
        let defn = fill("(defn ?0 ?1 ?2 ?3)", &holes, form.span);
        Ok([defn].into_iter().chain(self.type_lemma(name, &formals, &body)).collect())
    }

    /// That the function returns an integer, if its text shows that. Arithmetic on a call needs it.
    fn type_lemma(&mut self, name: &Sexp, formals: &[Sexp], body: &Sexp) -> Option<Sexp> {
        let key = name.as_symbol()?;
        let given = [Given::AnyArguments, Given::IntegerArguments].into_iter().find(|&given| {
            self.integer_valued.insert(key.to_owned(), given);
            self.is_integer(body, given) || {
                self.integer_valued.remove(key);
                false
            }
        })?;
        let span = name.span;
        let assumed = if given == Given::IntegerArguments { formals } else { &[] };
        let hypotheses = assumed.iter().map(|it| fill("(integerp ?0)", &[it], span)).collect();
        let call = Sexp::list([name].into_iter().chain(formals).cloned(), span);
        let holes = [
            &Sexp::symbol(&format!("integerp-of-{name}"), span),
            &implication(hypotheses, fill("(integerp ?0)", &[&call], span)),
        ];
        Some(fill("(prove-lemma ?0 (rewrite) ?1 ((disable ilessp)))", &holes, span))
    }

    fn is_integer(&self, term: &Sexp, given: Given) -> bool {
        let is_integer = |term| self.is_integer(term, given);
        match term.as_call() {
            None if term.as_int().is_some() => true,
            None => given == Given::IntegerArguments && !term.is("T") && !term.is("F"),
            Some(("IF", [_, branches @ ..])) => branches.iter().all(is_integer),
            Some(("COND", clauses)) => {
                clauses.iter().all(|clause| clause.parts().0.last().is_some_and(is_integer))
            }
            Some((head, _)) if INTEGER_OPERATIONS.contains(&head) => true,
            Some((head, args)) => self
                .integer_valued
                .get(head)
                .is_some_and(|&needs| needs == Given::AnyArguments || args.iter().all(is_integer)),
        }
    }
}
