//! Refuting inequalities between polynomials, with monomials as the atoms.
//!
//! The solver is purely formal, so it serves all cases of a problem, and keeps the work on those
//! inequalities that one round has in common with the last.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::polynomial::{Monomial, Polynomial};
use crate::arith::{Checkpoint, Database, Grounds, Poly, Refusal};
use crate::logic::Int;
use crate::prove::egraph::ledger::Reason;

/// The cancellations that one inequality may cost.
const FUEL: u64 = 1500;
const STEPS_PER_CANCELLATION: u64 = 3;

/// A set of positions among the inequalities held.
#[derive(Clone, Default)]
struct Positions(SmallVec<[u64; 2]>);

impl Positions {
    fn of(position: usize) -> Positions {
        let mut words = SmallVec::from_elem(0, position / 64);
        words.push(1 << (position % 64));
        Positions(words)
    }

    fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.0.len() * 64).filter(|i| self.0[i / 64] >> (i % 64) & 1 == 1)
    }
}

impl Grounds for Positions {
    fn with(&self, stored: &Self) -> Self {
        let word = |set: &Self, i| set.0.get(i).copied().unwrap_or(0);
        Positions(
            (0..self.0.len().max(stored.0.len()))
                .map(|i| word(self, i) | word(stored, i))
                .collect(),
        )
    }
}

struct Held {
    at_most_zero: Polynomial,
    reason: Reason,
    before: Checkpoint,
    /// A hash of this inequality and all before it.
    digest: u64,
}

#[derive(Default)]
pub struct Solver {
    database: Database<Monomial, Positions>,
    held: Vec<Held>,
    /// Hashes of the questions that got no answer, and of the inequalities too costly to hold.
    fruitless: FxHashSet<u64>,
    pub steps: u64,
}

/// The reasons for some inequalities that cannot all hold.
pub type Refutation = Vec<Reason>;

impl Solver {
    /// Holds exactly these inequalities, each of which says that a polynomial is at most 0.
    pub fn reset(&mut self, facts: &[(Polynomial, Reason)]) -> Result<(), Refutation> {
        self.steps += 2 * facts.len() as u64;
        let mut wanted: FxHashMap<&Polynomial, Reason> =
            facts.iter().rev().map(|(fact, reason)| (fact, *reason)).collect();
        let mut kept = 0;
        while let Some(held) = self.held.get_mut(kept) {
            let Some(reason) = wanted.remove(&held.at_most_zero) else {
                self.database.rewind(held.before);
                break;
            };
            held.reason = reason;
            kept += 1;
        }
        self.held.truncate(kept);
        facts.iter().try_for_each(|(fact, _)| match wanted.remove(fact) {
            Some(reason) => self.hold(fact.clone(), reason),
            None => Ok(()),
        })
    }

    pub fn hold(&mut self, at_most_zero: Polynomial, reason: Reason) -> Result<(), Refutation> {
        let (before, digest) = (self.database.checkpoint(), self.digest(&("hold", &at_most_zero)));
        if self.fruitless.contains(&digest) {
            return Ok(());
        }
        match self.add(&[&at_most_zero], Positions::of(self.held.len())) {
            Ok(()) => self.held.push(Held { at_most_zero, reason, before, digest }),
            Err(refusal) => {
                self.database.rewind(before);
                let Refusal::Contradiction(grounds) = refusal else {
                    self.fruitless.insert(digest);
                    return Ok(());
                };
                return Err(self.reasons(&grounds).chain([reason]).collect());
            }
        }
        Ok(())
    }

    /// Why these polynomials cannot all be at most 0, if they cannot.
    pub fn refute(&mut self, at_most_zero: &[&Polynomial]) -> Option<Refutation> {
        self.steps += 1;
        let (before, digest) = (self.database.checkpoint(), self.digest(&at_most_zero));
        if self.fruitless.contains(&digest) {
            return None;
        }
        let outcome = self.add(at_most_zero, Positions::default());
        self.database.rewind(before);
        let Err(Refusal::Contradiction(grounds)) = outcome else {
            self.fruitless.insert(digest);
            return None;
        };
        Some(self.reasons(&grounds).collect())
    }

    /// The polynomials that the inequalities pin to 0 from both sides.
    pub fn equations(&self) -> Vec<(Polynomial, Vec<Reason>)> {
        let mut equations = Vec::new();
        for bucket in self.database.buckets() {
            for upper in &bucket.positive {
                let is_sum =
                    upper.constant.is_zero() && upper.addends().iter().all(|a| a.1 > Int::ZERO);
                let equation = if is_sum {
                    Some((Polynomial::term(bucket.key, Int::ONE), upper.grounds.clone()))
                } else {
                    let lower = bucket.negative.iter().find(|lower| are_opposite(upper, lower));
                    lower.map(|lower| (polynomial(upper), upper.grounds.with(&lower.grounds)))
                };
                if let Some((zero, grounds)) = equation {
                    equations.push((zero, self.reasons(&grounds).collect()));
                    break;
                }
            }
        }
        equations
    }

    fn digest(&self, of: &impl std::hash::Hash) -> u64 {
        FxBuildHasher.hash_one((self.held.last().map(|held| held.digest), of))
    }

    fn reasons(&self, grounds: &Positions) -> impl Iterator<Item = Reason> {
        grounds.iter().filter_map(|position| self.held.get(position)).map(|held| held.reason)
    }

    fn add(&mut self, facts: &[&Polynomial], grounds: Positions) -> Result<(), Refusal<Positions>> {
        let inequality = |fact: &&Polynomial| {
            let constant = fact.coefficient(Monomial::ONE).cloned().unwrap_or_default();
            let mut poly = Poly::new(constant, grounds.clone());
            for (monomial, coefficient) in
                fact.terms().iter().filter(|term| term.0 != Monomial::ONE)
            {
                poly.add(*monomial, coefficient.clone());
            }
            poly.tighten();
            poly
        };
        let mut fuel = FUEL;
        let outcome =
            self.database.add(facts.iter().map(inequality).collect(), &|_| true, &mut fuel);
        self.steps += (2 + FUEL - fuel) * STEPS_PER_CANCELLATION;
        outcome
    }
}

fn are_opposite<G: Grounds>(upper: &Poly<Monomial, G>, lower: &Poly<Monomial, G>) -> bool {
    let (m, n) = (-&lower.addends()[0].1, &upper.addends()[0].1);
    let cancel = |a: &Int, b: &Int| (a * &m + b * n).is_zero();
    upper.addends().len() == lower.addends().len()
        && cancel(&upper.constant, &lower.constant)
        && upper
            .addends()
            .iter()
            .zip(lower.addends())
            .all(|(a, b)| a.0 == b.0 && cancel(&a.1, &b.1))
}

fn polynomial<G: Grounds>(poly: &Poly<Monomial, G>) -> Polynomial {
    let mut poly = poly.clone();
    poly.tighten();
    poly.addends().iter().fold(Polynomial::constant(poly.constant.clone()), |sum, (monomial, c)| {
        sum.plus(&Polynomial::term(*monomial, c.clone()))
    })
}
