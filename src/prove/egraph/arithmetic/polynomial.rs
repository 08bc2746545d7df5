//! Polynomials with integer coefficients over classes, each taken as a natural number.

use dashu_int::ops::BitTest;
use egg::Id;
use smallvec::SmallVec;

use crate::logic::Int;

const MOST_FACTORS: usize = 6;
const MOST_TERMS: usize = 128;
const MOST_BITS: usize = 4096;

/// A product of classes, each counted from 1, in descending order and padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Monomial([u32; MOST_FACTORS]);

impl Monomial {
    pub const ONE: Monomial = Monomial([0; MOST_FACTORS]);

    pub fn factors(self) -> impl Iterator<Item = Id> {
        self.0.into_iter().take_while(|&factor| factor > 0).map(|f| Id::from(f as usize - 1))
    }

    fn of(factors: impl Iterator<Item = Id>) -> Option<Monomial> {
        let mut slots = [0; MOST_FACTORS];
        for (i, factor) in factors.enumerate() {
            *slots.get_mut(i)? = usize::from(factor) as u32 + 1;
        }
        slots.sort_unstable_by(|a, b| b.cmp(a));
        Some(Monomial(slots))
    }
}

/// Distinct monomials in descending order, none with the coefficient 0.
#[derive(Clone, PartialEq, Eq, Hash, Default, Debug)]
pub struct Polynomial(SmallVec<[(Monomial, Int); 2]>);

impl Polynomial {
    pub fn constant(value: impl Into<Int>) -> Polynomial {
        Polynomial::term(Monomial::ONE, value.into())
    }

    pub fn atom(class: Id) -> Polynomial {
        let mut slots = [0; MOST_FACTORS];
        slots[0] = usize::from(class) as u32 + 1;
        Polynomial::term(Monomial(slots), Int::ONE)
    }

    pub fn term(monomial: Monomial, coefficient: Int) -> Polynomial {
        Polynomial(
            (!coefficient.is_zero()).then_some((monomial, coefficient)).into_iter().collect(),
        )
    }

    pub fn terms(&self) -> &[(Monomial, Int)] {
        &self.0
    }

    pub fn as_constant(&self) -> Option<Int> {
        match &self.0[..] {
            [] => Some(Int::ZERO),
            [(Monomial::ONE, value)] => Some(value.clone()),
            _ => None,
        }
    }

    pub fn coefficient(&self, monomial: Monomial) -> Option<&Int> {
        self.0.iter().find(|term| term.0 == monomial).map(|term| &term.1)
    }

    /// Whether it is evidently at least 0.
    pub fn is_natural(&self) -> bool {
        self.0.iter().all(|term| term.1 > Int::ZERO)
    }

    /// `self + factor * other`.
    pub fn plus_multiple(&self, factor: &Int, other: &Polynomial) -> Polynomial {
        let mut sum = self.clone();
        for (monomial, coefficient) in &other.0 {
            sum.add(*monomial, factor * coefficient);
        }
        sum
    }

    pub fn plus(&self, other: &Polynomial) -> Polynomial {
        self.plus_multiple(&Int::ONE, other)
    }

    pub fn minus(&self, other: &Polynomial) -> Polynomial {
        self.plus_multiple(&Int::NEG_ONE, other)
    }

    pub fn negated(&self) -> Polynomial {
        Polynomial::default().minus(self)
    }

    pub fn successor(mut self) -> Polynomial {
        self.add(Monomial::ONE, Int::ONE);
        self
    }

    fn add(&mut self, monomial: Monomial, coefficient: Int) {
        match self.0.binary_search_by(|term| monomial.cmp(&term.0)) {
            Ok(i) => {
                self.0[i].1 += coefficient;
                if self.0[i].1.is_zero() {
                    self.0.remove(i);
                }
            }
            Err(_) if coefficient.is_zero() => {}
            Err(i) => self.0.insert(i, (monomial, coefficient)),
        }
    }

    /// Nothing if the product would be unwieldy.
    pub fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        if self.0.len() * other.0.len() > MOST_TERMS {
            return None;
        }
        let mut product = Polynomial::default();
        for (a, m) in &self.0 {
            for (b, n) in &other.0 {
                if m.bit_len() + n.bit_len() > MOST_BITS {
                    return None;
                }
                product.add(Monomial::of(a.factors().chain(b.factors()))?, m * n);
            }
        }
        Some(product)
    }
}
