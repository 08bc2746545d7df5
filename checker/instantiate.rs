//! Functional substitutions, and the two events that use them.

use rustc_hash::FxHashMap;

use crate::error::{Result, invalid, require};
use crate::reader::Sexp;
use crate::term::{Func, Map, Set, Term};
use crate::theory::{BOOLEAN, Definition, Effect, Role, Theory};

/// Each instance can double the size of the one before.
const MAX_PARTS: usize = 4_000_000;

type Substitution = Map<Func, Definition>;

impl Theory {
    /// The name that each pair replaces, and the formals and body that replace it.
    fn lambdas<'a>(&mut self, pairs: &'a Sexp) -> Result<Vec<(&'a str, Definition)>> {
        let lambda = |pair: &'a Sexp| {
            let [name, lambda] = pair.tuple()?;
            let (formals, body) = if let Some(("LAMBDA", [formals, body])) = lambda.as_call() {
                (self.formals(formals.items()?)?, self.translate(body)?)
            } else {
                let func = self.function(lambda.symbol()?)?;
                let formals = (0..self[func].arity).map(|i| self.variable(&format!("X{i}")));
                let formals: Vec<Term> = formals.collect::<Result<_>>()?;
                (formals.clone(), self.call(func, &formals))
            };
            Ok((name.symbol()?, Definition { formals, body }))
        };
        pairs.items()?.iter().map(lambda).collect()
    }

    fn replace_functions(&mut self, term: Term, substitution: &Substitution) -> Result<Term> {
        let sizes: Map<Func, usize> =
            substitution.iter().map(|(&func, it)| (func, self.parts(it.body).len())).collect();
        let size = |part| sizes.get(&self.as_call(part).ok()?.0);
        let added: usize = self.parts(term).into_iter().filter_map(size).sum();
        require!(added <= MAX_PARTS, "the instance has more than {MAX_PARTS} parts");
        let call = |theory: &mut Theory, func, args: &[Term]| match substitution.get(&func) {
            Some(lambda) => theory.substitute(lambda.body, &lambda.formals, args),
            None => theory.call(func, args),
        };
        Ok(self.rebuild(term, &mut FxHashMap::default(), &call))
    }

    /// New functions may be given any property that old ones are proved to have.
    pub fn constrain(
        &mut self,
        formula: &Sexp,
        witnesses: &Sexp,
        obligations: &mut Vec<Term>,
    ) -> Result<Effect> {
        let mut substitution = Substitution::default();
        for (name, witness) in self.lambdas(witnesses)? {
            require!(
                self.is_closed(witness.body, &witness.formals),
                "a witness has a free variable"
            );
            substitution.insert(self.declare(name, witness.formals.len())?, witness);
        }
        let formula = self.translate(formula)?;
        obligations.push(self.replace_functions(formula, &substitution)?);
        Ok(Effect::Prove(formula, substitution.into_keys().collect()))
    }

    /// A theorem holds of any functions that satisfy the axioms on which it can depend.
    pub fn instantiate(
        &mut self,
        stated: &Sexp,
        old: &Sexp,
        pairs: &Sexp,
        obligations: &mut Vec<Term>,
    ) -> Result<Effect> {
        let old = old.items().ok().and_then(<[Sexp]>::first).unwrap_or(old).symbol()?;
        let theorem = self.scope.get(old).and_then(|named| named.formula);
        let theorem = theorem.ok_or_else(|| invalid!("{old} has no formula"))?;
        let (mut substitution, mut parameters) = (Substitution::default(), Vec::new());
        for (name, lambda) in self.lambdas(pairs)? {
            let func = self.function(name)?;
            require!(
                !self[func].built_in && self[func].role == Role::Plain,
                "{name} cannot be replaced"
            );
            require!(self[func].arity == lambda.formals.len(), "{name} has another arity");
            parameters.extend(
                self.variables(lambda.body).into_iter().filter(|v| !lambda.formals.contains(v)),
            );
            substitution.entry(func).or_insert(lambda);
        }
        let formula = self.replace_functions(theorem, &substitution)?;
        require!(
            stated.is("*AUTO*") || self.translate(stated)? == formula,
            "the formula is not the instance"
        );
        obligations.push(theorem);
        let (premises, ancestors) = self.premises(theorem);
        for premise in premises {
            if self.callees(premise).iter().any(|func| substitution.contains_key(func)) {
                let is_captured = self.variables(premise).iter().any(|v| parameters.contains(v));
                require!(
                    !is_captured,
                    "a free variable of a lambda occurs in {}",
                    self.show(premise)
                );
                obligations.push(self.replace_functions(premise, &substitution)?);
            }
        }
        // A quantified definition also makes its predicate Boolean.
        for (func, lambda) in &substitution {
            let body = lambda.body;
            if self[*func].types == BOOLEAN && ancestors.contains(func) && !self.is_boolean(body) {
                let [is_true, is_false] = ["TRUEP", "FALSEP"].map(|name| self.build(name, &[body]));
                obligations.push(self.build("OR", &[is_true, is_false]));
            }
        }
        Ok(Effect::Prove(formula, Vec::new()))
    }

    fn is_boolean(&self, term: Term) -> bool {
        let is_branch = |&part: &Term| self.own_types(part) & !BOOLEAN == 0;
        let (mut seen, mut pending) = (Set::default(), vec![term]);
        while let Some(term) = pending.pop() {
            match self.args_of(term, "IF") {
                Some([_, a, b]) => {
                    pending.extend([a, b].into_iter().filter(|&arm| seen.insert(arm)))
                }
                None if is_branch(&term) => {}
                None => return false,
            }
        }
        true
    }

    /// The theorem's premises: every assumed axiom, and the axioms that introduced the functions
    /// that it or they depend on. Also those functions.
    fn premises(&self, theorem: Term) -> (Set<Term>, Set<Func>) {
        let mut premises: Set<Term> = self.assumed.iter().copied().collect();
        let (mut ancestors, mut pending) =
            (Set::default(), [&self.assumed[..], &[theorem]].concat());
        while let Some(formula) = pending.pop() {
            ancestors.extend(self.callees(formula));
            let axioms = self.callees(formula).into_iter().filter_map(|func| self[func].axiom);
            pending.extend(axioms.filter(|&axiom| premises.insert(axiom)));
        }
        (premises, ancestors)
    }
}
