//! Inequalities `constant + c1·a1 + … + cn·an ≤ 0`.

use std::cmp::Ordering;

use crate::logic::Int;

/// What an inequality rests on.
pub trait Grounds: Clone {
    /// The grounds of an inequality derived from a new one, `self`, and a stored one.
    fn with(&self, stored: &Self) -> Self;
}

impl Grounds for () {
    fn with(&self, _: &()) {}
}

#[derive(Clone, Debug)]
pub struct Poly<A, G> {
    pub constant: Int,
    /// Distinct atoms in descending order, with their coefficients.
    addends: Vec<(A, Int)>,
    pub grounds: G,
}

impl<A: Copy + Ord, G: Grounds> Poly<A, G> {
    pub fn new(constant: impl Into<Int>, grounds: G) -> Self {
        Poly { constant: constant.into(), addends: Vec::new(), grounds }
    }

    pub fn add(&mut self, atom: A, coefficient: Int) {
        match self.addends.binary_search_by(|(other, _)| atom.cmp(other)) {
            Ok(i) => {
                self.addends[i].1 += coefficient;
                if self.addends[i].1.is_zero() {
                    self.addends.remove(i);
                }
            }
            Err(_) if coefficient.is_zero() => {}
            Err(i) => self.addends.insert(i, (atom, coefficient)),
        }
    }

    pub fn addends(&self) -> &[(A, Int)] {
        &self.addends
    }

    /// The greatest atom.
    pub fn key(&self) -> Option<A> {
        self.addends.first().map(|addend| addend.0)
    }

    /// Whether the key's coefficient is positive.
    pub fn is_positive(&self) -> bool {
        self.addends.first().is_some_and(|addend| addend.1 > Int::ZERO)
    }

    /// No natural numbers satisfy it.
    pub fn is_impossible(&self) -> bool {
        self.constant > Int::ZERO && self.addends.iter().all(|addend| addend.1 > Int::ZERO)
    }

    /// All natural numbers satisfy it.
    pub fn is_vacuous(&self) -> bool {
        self.constant <= Int::ZERO && self.addends.iter().all(|addend| addend.1 < Int::ZERO)
    }

    /// Whether the two state the same inequality, whatever their grounds.
    pub fn same_as(&self, other: &Self) -> bool {
        self.constant == other.constant && self.addends == other.addends
    }

    /// The sum of multiples of two inequalities with one key and opposite signs, in which the
    /// key cancels; `None` if it is vacuous.
    pub(super) fn cancel(&self, stored: &Self) -> Option<Self> {
        let magnitude = |n: &Int| if *n < Int::ZERO { -n } else { n.clone() };
        let (mine, theirs) = (magnitude(&stored.addends[0].1), magnitude(&self.addends[0].1));
        let (mut xs, mut ys) =
            (self.addends[1..].iter().peekable(), stored.addends[1..].iter().peekable());
        let mut addends = Vec::with_capacity(xs.len() + ys.len());
        loop {
            let order = match (xs.peek(), ys.peek()) {
                (Some(x), Some(y)) => x.0.cmp(&y.0),
                (Some(_), None) => Ordering::Greater,
                (None, Some(_)) => Ordering::Less,
                (None, None) => break,
            };
            let x = xs.next_if(|_| order.is_ge()).map(|(atom, c)| (*atom, c * &mine));
            let y = ys.next_if(|_| order.is_le()).map(|(atom, c)| (*atom, c * &theirs));
            let sum = match (x, y) {
                (Some((atom, a)), Some((_, b))) => Some((atom, a + b)),
                (x, y) => x.or(y),
            };
            addends.extend(sum.filter(|addend| !addend.1.is_zero()));
        }
        let constant = &self.constant * mine + &stored.constant * theirs;
        let sum = Poly { constant, addends, grounds: () };
        (!sum.is_vacuous()).then(|| sum.resting_on(self.grounds.with(&stored.grounds)))
    }

    /// A positive inequality without its key, which is at least 0; `None` if that is vacuous.
    pub(super) fn behead(&self) -> Option<Self> {
        let rest = &self.addends[1..];
        let vacuous = self.constant <= Int::ZERO && rest.iter().all(|addend| addend.1 < Int::ZERO);
        (!vacuous).then(|| Poly {
            constant: self.constant.clone(),
            addends: rest.to_vec(),
            grounds: self.grounds.clone(),
        })
    }

    pub fn resting_on<H>(self, grounds: H) -> Poly<A, H> {
        Poly { constant: self.constant, addends: self.addends, grounds }
    }

    /// Divides by the coefficients' common factor, rounding as integers allow.
    pub fn tighten(&mut self) {
        use dashu_int::ops::{DivEuclid, Gcd};
        let mut coefficients = self.addends.iter().map(|addend| &addend.1);
        let Some(first) = coefficients.next() else { return };
        let factor: Int =
            coefficients.fold(first.gcd(first).into(), |g: Int, c| (&g).gcd(c).into());
        if !factor.is_one() {
            self.addends.iter_mut().for_each(|addend| addend.1 /= &factor);
            self.constant = -(-&self.constant).div_euclid(&factor);
        }
    }
}
