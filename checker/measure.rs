//! Well-founded measures, which justify both recursion and induction.

use rustc_hash::FxHashMap;

use crate::error::{Result, invalid, require};
use crate::events::Pending;
use crate::term::{Func, Node, Term, deep};
use crate::theory::{Effect, FALSE, Literal, Theory};

impl Theory {
    /// The literals that all hold when `smaller` is below `larger` in a well-founded relation.
    fn below(&mut self, relation: Func, smaller: Term, larger: Term) -> Result<Vec<Term>> {
        let mut conditions = match self.built_in_name(relation) {
            "LESSP" | "LEX2" | "LEX3" => Vec::new(),
            "ORD-LESSP" => vec![self.build("ORDINALP", &[smaller])],
            _ => return Err(invalid!("{} is not a well-founded relation", self[relation].name)),
        };
        conditions.push(self.call(relation, &[smaller, larger]));
        Ok(conditions)
    }

    /// Obliges a definition to show that the measure falls in every recursive call.
    pub fn measure(&mut self, pending: &mut Pending, relation: Func, measure: Term) -> Result<()> {
        let Effect::Define(func, definition) = &pending.effect else {
            return Err(invalid!("only a definition has a measure"));
        };
        require!(self.is_closed(measure, &definition.formals), "the measure has a free variable");
        require!(!self.callees(measure).contains(func), "the measure calls the new function");
        // What must hold of the smaller measure holds if it does for all values of the formals.
        pending
            .obligations
            .extend(self.below(relation, measure, measure)?.into_iter().rev().skip(1));
        let falls = |theory: &mut Theory, args: &[Term]| {
            let smaller = theory.substitute(measure, &definition.formals, args);
            theory.call(relation, &[smaller, measure])
        };
        pending.obligations.push(self.for_calls(
            definition.body,
            *func,
            &falls,
            &mut FxHashMap::default(),
        ));
        pending.measured = true;
        Ok(())
    }

    /// The formula that `claim` holds of each call of `func` in the term, under the tests of the
    /// `if`s at the top of the term.
    fn for_calls(
        &mut self,
        term: Term,
        func: Func,
        claim: &impl Fn(&mut Theory, &[Term]) -> Term,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        if let Some(&formula) = done.get(&term) {
            return formula;
        }
        let (mut formula, mut ungoverned) = (Term::T, term);
        if let Some([test, then, otherwise]) = self.args_of(term, "IF") {
            let [then, otherwise] =
                [then, otherwise].map(|arm| deep(|| self.for_calls(arm, func, claim, done)));
            formula =
                if then == otherwise { then } else { self.build("IF", &[test, then, otherwise]) };
            ungoverned = test;
        }
        for part in self.parts(ungoverned) {
            if let Node::Call(callee, args) = self.node(part).clone()
                && callee == func
            {
                let claim = claim(self, &args);
                formula = self.build("IF", &[claim, formula, Term::F]);
            }
        }
        done.insert(term, formula);
        formula
    }

    /// The clause that an induction on `literals` may assume: they hold for any smaller measure.
    pub fn hypothesis(
        &mut self,
        literals: &[Literal],
        (relation, measure): (Func, Term),
        (variables, values): (&[Term], &[Term]),
    ) -> Result<Vec<Literal>> {
        let smaller = self.substitute(measure, variables, values);
        let conditions =
            self.below(relation, smaller, measure)?.into_iter().map(|term| Literal(term, FALSE));
        Ok(conditions.chain(self.instance(literals, variables, values)).collect())
    }
}
