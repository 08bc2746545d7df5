//! Equations that follow from two opposite inequalities of a clause.

use dashu_int::ops::Abs;

use super::{Grounds, Poly, split_on};
use crate::arith::Grounds as _;
use crate::logic::{Clause, Func, Int, Term, TypeSet, clause};
use crate::prove::rewrite::{Rewriter, Simplified};
use crate::prove::transform::definition;

impl Rewriter<'_> {
    /// Substitutes the equations that the database implies and that were not `derived` before.
    pub(super) fn derive_equations(
        &mut self,
        literals: &[Term],
        derived: &[[Term; 2]],
    ) -> Option<Simplified> {
        let (mut main, mut provisos, mut equations) = (literals.to_vec(), Vec::new(), Vec::new());
        for bucket in 0..self.arithmetic.database.buckets().len() {
            let Some((sides, grounds)) = self.equation_in(bucket, literals, derived) else {
                continue;
            };
            self.credit(&grounds);
            self.trace.case(|| Term::equal(sides[0], sides[1]));
            provisos = clause::union(&grounds.provisos, &provisos);
            // Arithmetic reads every non-number as 0, so it cannot tell two of them apart.
            for side in
                sides.into_iter().filter(|&side| self.context.types(side) != TypeSet::NUMBER)
            {
                clause::adjoin(Term::call(Func::NUMBERP, &[side]), &mut provisos);
            }
            main = substitute(sides, &main);
            equations.push(sides);
        }
        (main != literals)
            .then(|| Simplified { clauses: split_on(&provisos, literals, Some(main)), equations })
    }

    fn equation_in(
        &mut self,
        bucket: usize,
        literals: &[Term],
        derived: &[[Term; 2]],
    ) -> Option<([Term; 2], Grounds)> {
        let bucket = &self.arithmetic.database.buckets()[bucket];
        bucket.positive.iter().rev().find_map(|poly| {
            if bucket.negative.is_empty()
                || poly.grounds.sole_origin.is_some_and(|i| literals[i].as_unequal().is_some())
            {
                return None;
            }
            let (pivot, scale) = pivot(poly)?;
            let opposite = bucket
                .negative
                .iter()
                .rev()
                .find(|other| is_negative_multiple(other, poly, &scale))?;
            let sides @ [left, right] = [pivot, solved_for(pivot, poly, &scale)];
            let is_new = !derived.contains(&sides) && !derived.contains(&[right, left]);
            (is_new && sides.iter().all(|&side| self.context.types(side).meets(TypeSet::NUMBER)))
                .then(|| (sides, poly.grounds.with(&opposite.grounds)))
        })
    }
}

/// The one addend that stands against all the others, and the size of its coefficient, which
/// must divide them all.
fn pivot(poly: &Poly) -> Option<(Term, Int)> {
    [true, false].into_iter().find_map(|positive| {
        let constant_opposes =
            if positive { poly.constant <= Int::ZERO } else { poly.constant >= Int::ZERO };
        let mut alike = poly.addends().iter().filter(|addend| (addend.1 > Int::ZERO) == positive);
        let (Some((atom, coefficient)), None, true) =
            (alike.next(), alike.next(), constant_opposes)
        else {
            return None;
        };
        let mut numbers = poly.addends().iter().map(|addend| &addend.1).chain([&poly.constant]);
        numbers.all(|n| (n % coefficient).is_zero()).then(|| (*atom, coefficient.abs()))
    })
}

fn is_negative_multiple(other: &Poly, poly: &Poly, scale: &Int) -> bool {
    let factor = &other.addends()[0].1 / (&poly.addends()[0].1 / scale);
    let is_multiple = |theirs: &Int, mine: &Int| *theirs == mine / scale * &factor;
    other.addends().len() == poly.addends().len()
        && is_multiple(&other.constant, &poly.constant)
        && other
            .addends()
            .iter()
            .zip(poly.addends())
            .all(|(a, b)| a.0 == b.0 && is_multiple(&a.1, &b.1))
}

fn solved_for(pivot: Term, poly: &Poly, scale: &Int) -> Term {
    let constant = (!poly.constant.is_zero()).then(|| Term::int((&poly.constant / scale).abs()));
    let others =
        poly.addends().iter().filter(|addend| addend.0 != pivot).map(|(atom, coefficient)| {
            let multiple = (coefficient / scale).abs();
            if multiple.is_one() {
                *atom
            } else {
                Term::call(Func::TIMES, &[Term::int(multiple), *atom])
            }
        });
    let summands = constant.into_iter().chain(others).rev();
    summands.reduce(|rest, first| Term::call(Func::PLUS, &[first, rest])).unwrap_or(Term::ZERO)
}

fn substitute([left, right]: [Term; 2], literals: &[Term]) -> Clause {
    let replaced = |old, new| literals.iter().map(move |literal| literal.replace(old, new));
    match definition([left, right]) {
        Some((var, value)) => replaced(var, value).collect(),
        None => [Term::not_(Term::equal(left, right))]
            .into_iter()
            .chain(replaced(left, right))
            .collect(),
    }
}
