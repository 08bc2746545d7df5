//! `defn-sk`: the Skolemised axiom of a predicate that is defined with quantifiers.

use std::rc::Rc;

use crate::error::{Result, invalid, require};
use crate::reader::Sexp;
use crate::term::{Func, Set, Term, deep};
use crate::theory::{BOOLEAN, Effect, Theory};

/// `iff` doubles its operands.
const MAX_STEPS: u32 = 1_000_000;
const MAX_VARIABLES: usize = 1_000;

#[derive(Clone)]
enum Formula {
    Plain(Term),
    Not(Rc<Formula>),
    /// `and`, `or`, `implies`, or an `if` with its test.
    Binary(&'static str, Option<Term>, Rc<[Formula; 2]>),
    Quantified {
        universal: bool,
        variable: Term,
        body: Rc<Formula>,
    },
}

impl Theory {
    pub fn define_quantified(
        &mut self,
        name: &str,
        formals: &Sexp,
        body: &Sexp,
        hints: Option<&Sexp>,
    ) -> Result<Effect> {
        let (formals, body) = (self.formals(formals.items()?)?, self.formula(body)?);
        let hints = hints.map_or(Ok(&[][..]), Sexp::items)?;
        let predicate = self.declare(name, formals.len())?;
        self[predicate].types = BOOLEAN;
        let call = self.call(predicate, &formals);
        let mut skolemizer =
            Skolemizer { theory: self, hints, introduced: vec![predicate], steps: 0 };
        require!(skolemizer.hint("FORMULA").is_empty(), "the `formula` hint is not supported");
        let free = skolemizer.free(&body)?;
        require!(
            free.iter().all(|variable| formals.contains(variable)),
            "the formula has a free variable"
        );
        let mut directions = Vec::new();
        for holds in [true, false] {
            let condition =
                if holds { body.clone() } else { skolemizer.theory.negated(body.clone()) };
            let condition = skolemizer.walk(&condition, false, &[], &mut formals.clone())?;
            let theory = &mut *skolemizer.theory;
            let conclusion = if holds { call } else { theory.build("NOT", &[call]) };
            let mut conjuncts = Vec::new();
            theory.conjuncts(condition, &mut conjuncts, &mut 0)?;
            let condition = conjuncts
                .into_iter()
                .rev()
                .reduce(|rest, first| theory.build("AND", &[first, rest]));
            directions.push(
                condition.map_or(conclusion, |all| theory.build("IMPLIES", &[all, conclusion])),
            );
        }
        let introduced = skolemizer.introduced;
        Ok(Effect::Prove(self.build("AND", &directions), introduced))
    }

    fn formula(&mut self, form: &Sexp) -> Result<Formula> {
        let mut read = |form| deep(|| self.formula(form));
        Ok(match form.as_call() {
            Some((head @ ("AND" | "OR"), [first @ .., last])) if !first.is_empty() => {
                require!(first.len() < MAX_STEPS as usize, "the formula is too large");
                let name = if head == "AND" { "AND" } else { "OR" };
                first.iter().try_rfold(self.formula(last)?, |rest, operand| {
                    let operand = self.formula(operand)?;
                    Ok(self.binary(name, None, [operand, rest]))
                })?
            }
            Some(("NOT", [p])) => match read(p)? {
                Formula::Plain(term) => Formula::Plain(self.build("NOT", &[term])),
                p => Formula::Not(Rc::new(p)),
            },
            Some((head @ ("IMPLIES" | "IFF"), [p, q])) => {
                let (p, q) = (read(p)?, read(q)?);
                let [there, back] =
                    [[p.clone(), q.clone()], [q, p]].map(|pair| self.binary("IMPLIES", None, pair));
                if head == "IFF" { self.binary("AND", None, [there, back]) } else { there }
            }
            Some(("IF", [p, q, r])) => {
                let (p, q, r) = (read(p)?, read(q)?, read(r)?);
                self.branch(p, q, r)
            }
            Some((head @ ("COND" | "CASE"), args)) => {
                let (arms, last) = self.arms(head, args, Theory::formula, Formula::Plain)?;
                arms.into_iter().rfold(last, |rest, (test, arm)| self.branch(test, arm, rest))
            }
            Some((head @ ("FORALL" | "EXISTS"), [variables, body])) => {
                let (body, listed) =
                    (read(body)?, variables.items().unwrap_or(std::slice::from_ref(variables)));
                listed.iter().try_rfold(body, |body, variable| {
                    let (universal, variable) =
                        (head == "FORALL", self.variable(variable.symbol()?)?);
                    Ok(Formula::Quantified { universal, variable, body: Rc::new(body) })
                })?
            }
            _ => Formula::Plain(self.translate(form)?),
        })
    }

    fn binary(
        &mut self,
        name: &'static str,
        test: Option<Term>,
        operands: [Formula; 2],
    ) -> Formula {
        match operands {
            [Formula::Plain(p), Formula::Plain(q)] => Formula::Plain(self.join(name, test, p, q)),
            _ => Formula::Binary(name, test, Rc::new(operands)),
        }
    }

    fn join(&mut self, name: &str, test: Option<Term>, p: Term, q: Term) -> Term {
        self.build(name, &test.into_iter().chain([p, q]).collect::<Vec<_>>())
    }

    fn branch(&mut self, test: Formula, then: Formula, otherwise: Formula) -> Formula {
        if let Formula::Plain(test) = test {
            return self.binary("IF", Some(test), [then, otherwise]);
        }
        let cases = [[test.clone(), then], [self.negated(test), otherwise]];
        let cases = cases.map(|case| self.binary("IMPLIES", None, case));
        self.binary("AND", None, cases)
    }

    fn negated(&mut self, formula: Formula) -> Formula {
        match formula {
            Formula::Plain(term) => Formula::Plain(self.negation(term)),
            Formula::Not(operand) => Rc::unwrap_or_clone(operand),
            _ => Formula::Not(Rc::new(formula)),
        }
    }

    fn negation(&mut self, term: Term) -> Term {
        match self.args_of(term, "NOT") {
            Some([operand]) => operand,
            None if self.is_constant(term) => Term::truth(term == Term::F),
            None => self.build("NOT", &[term]),
        }
    }

    /// The conjuncts of a condition, in the form in which source files cite them.
    fn conjuncts(&mut self, term: Term, found: &mut Vec<Term>, steps: &mut u32) -> Result<()> {
        *steps += 1;
        require!(*steps < MAX_STEPS, "the formula is too large");
        let nonzero =
            self.args_of(term, "NOT").and_then(|[operand]| self.args_of(operand, "ZEROP"));
        let parts = match (self.args_of(term, "AND"), self.args_of(term, "IF"), nonzero) {
            _ if term == Term::T => return Ok(()),
            (_, Some([p, Term::F, q]), _) => [self.negation(p), q],
            (Some([p, q]), _, _) | (_, Some([p, q, Term::F]), _) => [p, q],
            (_, _, Some([x])) => {
                let zero = self.natural(0u8);
                let is_zero = self.build("EQUAL", &[x, zero]);
                [self.build("NUMBERP", &[x]), self.negation(is_zero)]
            }
            _ => {
                let is_pair = self.args_of(term, "NLISTP").map(|[x]| self.build("LISTP", &[x]));
                found.push(is_pair.map_or(term, |is_pair| self.negation(is_pair)));
                return Ok(());
            }
        };
        parts.into_iter().try_for_each(|part| deep(|| self.conjuncts(part, found, steps)))
    }
}

struct Skolemizer<'a> {
    theory: &'a mut Theory,
    hints: &'a [Sexp],
    introduced: Vec<Func>,
    steps: u32,
}

impl<'a> Skolemizer<'a> {
    fn hint(&self, keyword: &str) -> &'a [Sexp] {
        keyed(self.hints, keyword).unwrap_or_default()
    }

    fn free(&mut self, formula: &Formula) -> Result<Vec<Term>> {
        self.steps += 1;
        require!(self.steps < MAX_STEPS, "the formula is too large");
        deep(|| match formula {
            Formula::Plain(term) => Ok(self.theory.variables(*term)),
            Formula::Not(operand) => self.free(operand),
            Formula::Binary(_, test, operands) => {
                let in_test = self.theory.variables(test.unwrap_or(Term::T));
                Ok([in_test, self.free(&operands[0])?, self.free(&operands[1])?].concat())
            }
            Formula::Quantified { variable, body, .. } => {
                Ok(self.free(body)?.into_iter().filter(|free| free != variable).collect())
            }
        })
    }

    /// Replaces the bound variables, all at once so that nothing is captured. The innermost is last.
    fn resolve(&mut self, term: Term, bound: &[(Term, Term)]) -> Term {
        let (variables, values): (Vec<Term>, Vec<Term>) = bound.iter().copied().unzip();
        self.theory.substitute(term, &variables, &values)
    }

    /// `used` holds the variables that a new universal one must differ from.
    fn walk(
        &mut self,
        formula: &Formula,
        positive: bool,
        bound: &[(Term, Term)],
        used: &mut Vec<Term>,
    ) -> Result<Term> {
        require!(used.len().max(bound.len()) <= MAX_VARIABLES, "there are too many variables");
        deep(|| match formula {
            Formula::Plain(term) => Ok(self.resolve(*term, bound)),
            Formula::Not(operand) => {
                self.walk(operand, !positive, bound, used).map(|p| self.theory.negation(p))
            }
            Formula::Binary(name, test, operands) => {
                // Conjuncts may share a universal variable, but disjuncts may not.
                let shares = matches!(*name, "AND" | "IF") == positive;
                let mut others = used.clone();
                let p = self.walk(&operands[0], positive != (*name == "IMPLIES"), bound, used)?;
                let q = self.walk(
                    &operands[1],
                    positive,
                    bound,
                    if shares { &mut others } else { used },
                )?;
                others.retain(|variable| !used.contains(variable));
                used.extend(others);
                let test = test.map(|test| self.resolve(test, bound));
                Ok(self.theory.join(name, test, p, q))
            }
            Formula::Quantified { universal, variable, body } => {
                let value = if *universal == positive {
                    let fresh = self.fresh(*variable, used)?;
                    used.push(fresh);
                    fresh
                } else {
                    let free = self.free(formula)?;
                    let free = self.theory.list(&free);
                    let free = self.resolve(free, bound);
                    // A variable that would capture an outer one lends its new name instead.
                    let captures = |&(outer, value): &(Term, Term)| {
                        outer != *variable && self.theory.variables(value).contains(variable)
                    };
                    let namesake = if bound.iter().any(captures) {
                        self.fresh(*variable, used)?
                    } else {
                        *variable
                    };
                    self.witness(namesake, self.theory.variables(free))?
                };
                self.walk(body, positive, &[bound, &[(*variable, value)]].concat(), used)
            }
        })
    }

    fn fresh(&mut self, variable: Term, used: &[Term]) -> Result<Term> {
        let base = self.theory.variable_name(variable).unwrap_or_default();
        let used: Set<Rc<str>> =
            used.iter().filter_map(|&v| self.theory.variable_name(v)).collect();
        let name = numbered(&base, |name| !used.contains(name))?;
        self.theory.variable(&name)
    }

    fn witness(&mut self, variable: Term, mut args: Vec<Term>) -> Result<Term> {
        let affix = |keyword| self.hint(keyword).first().map_or(Ok(""), Sexp::symbol);
        let base = [
            affix("PREFIX")?,
            &self.theory.variable_name(variable).unwrap_or_default(),
            affix("SUFFIX")?,
        ];
        let name = numbered(&base.concat(), |name| self.theory.is_new(name))?;
        let first = keyed(self.hint("SORT-ARGLISTS"), &name).unwrap_or(self.hint("SORT"));
        let first = self.theory.formals(first)?;
        args.sort_by_key(|arg| {
            first.iter().position(|listed| listed == arg).unwrap_or(first.len())
        });
        let func = self.theory.declare(&name, args.len())?;
        self.introduced.push(func);
        Ok(self.theory.call(func, &args))
    }
}

fn keyed<'a>(entries: &'a [Sexp], key: &str) -> Option<&'a [Sexp]> {
    entries.iter().filter_map(Sexp::as_call).find(|entry| entry.0 == key).map(|entry| entry.1)
}

/// The first of `base`, `base-1`, `base-2`, … that is available.
fn numbered(base: &str, available: impl Fn(&str) -> bool) -> Result<String> {
    let mut names =
        (0..MAX_STEPS).map(|k| if k == 0 { base.to_owned() } else { format!("{base}-{k}") });
    names.find(|name| available(name)).ok_or_else(|| invalid!("{base} gives no new name"))
}
