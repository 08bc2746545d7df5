//! The rule of arithmetic: a sum of multiples of known inequalities is absurd.
//!
//! Terms are read as naturals, with every other object counted as 0. A product of terms
//! is an unknown of its own, and like them is at least 0.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::error::{Result, invalid, require};
use crate::eval::MAX_BITS;
use crate::rules::Rules;
use crate::term::{Args, Map, Term};
use crate::theory::NUMBER;

/// What is known of `call`, multiplied by a number and by some terms.
pub struct Multiple {
    pub multiplier: IBig,
    pub call: Term,
    pub factors: Args,
}

/// The claim that a sum of signed products is at least 0, or for an equation exactly 0.
struct Premise {
    addends: Vec<(i8, Args)>,
    is_equation: bool,
}

impl Rules<'_> {
    pub fn linear(&mut self, multiples: &[Multiple]) -> Result<()> {
        let mut sum = Map::<Args, IBig>::default();
        for Multiple { multiplier, call, factors } in multiples {
            let premise = self.premise(*call)?;
            require!(premise.is_equation || *multiplier >= IBig::ZERO, "an inequality is reversed");
            for (sign, product) in premise.addends {
                let (mut coefficient, mut unknown) = (multiplier * sign, Args::new());
                for &term in product.iter().chain(factors) {
                    match self.facts.constant(self.theory, term) {
                        Some(constant) => coefficient *= self.theory.fix(constant),
                        None if self.types(term) & NUMBER == 0 => coefficient = IBig::ZERO,
                        None => unknown.push(self.facts.representative(self.theory, term)),
                    }
                    require!(coefficient.bit_len() <= MAX_BITS, "a number grows too large");
                }
                unknown.sort_by_key(|term| term.index());
                *sum.entry(unknown).or_default() += coefficient;
            }
        }
        let is_negative = sum.get(&Args::new()).is_some_and(|constant| *constant < IBig::ZERO);
        require!(
            is_negative && sum.values().all(|c| *c <= IBig::ZERO),
            "the sum need not be negative"
        );
        self.facts.contradictory = true;
        Ok(())
    }

    /// Whether the call is a subtraction that does not stop short at 0.
    fn is_exact(&mut self, call: Term) -> bool {
        let (difference, zero) =
            (self.theory.args_of::<2>(call, "DIFFERENCE"), self.theory.natural(0u8));
        let falls_short = difference.map(|args| self.theory.build("LESSP", &args));
        let is_subtraction =
            difference.is_some() || self.theory.args_of::<1>(call, "SUB1").is_some();
        falls_short.is_some_and(|test| self.truth(test) == Some(false))
            || is_subtraction && self.known_unequal(call, zero)
    }

    fn premise(&mut self, call: Term) -> Result<Premise> {
        let (func, args) = self.theory.unfolded(call)?;
        let (truth, is_exact) = (self.truth(call), self.is_exact(call));
        let premise = |addends: &[(i8, &[Term])], is_equation| {
            let addends = addends.iter().map(|&(sign, product)| (sign, product.into()));
            Ok(Premise { addends: addends.collect(), is_equation })
        };
        match (self.theory.built_in_name(func), &args[..], truth) {
            ("LESSP", &[a, b], Some(true)) => premise(&[(1, &[b]), (-1, &[a]), (-1, &[])], false),
            ("LESSP", &[a, b], Some(false)) => premise(&[(1, &[a]), (-1, &[b])], false),
            // Of two different numbers, one is not 0.
            ("EQUAL", &[a, b], Some(false)) if self.types(a) | self.types(b) == NUMBER => {
                premise(&[(1, &[a]), (1, &[b]), (-1, &[])], false)
            }
            ("ADD1", &[a], _) => premise(&[(1, &[call]), (-1, &[a]), (-1, &[])], true),
            ("PLUS", &[a, b], _) => premise(&[(1, &[call]), (-1, &[a]), (-1, &[b])], true),
            ("TIMES", &[a, b], _) => premise(&[(1, &[call]), (-1, &[a, b])], true),
            ("SUB1", &[a], _) => premise(&[(1, &[call]), (-1, &[a]), (1, &[])], is_exact),
            ("DIFFERENCE", &[a, b], _) => premise(&[(1, &[call]), (-1, &[a]), (1, &[b])], is_exact),
            _ => Err(invalid!("{} gives no inequality", self.theory.show(call))),
        }
    }
}
