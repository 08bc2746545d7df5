//! From comparisons of terms to inequalities.

use smallvec::{SmallVec, smallvec};

use super::{Grounds, Poly, Support};
use crate::logic::{Builtin, Context, Func, Int, Term, TypeSet, clause, deep};
use crate::world::View;

pub(super) enum Linearized {
    /// All of these hold.
    All(SmallVec<[Poly; 2]>),
    /// One of the two holds. A side is missing if its conditions are false.
    Either(Option<Poly>, Option<Poly>),
}

pub(super) struct Linearizer<'c, 'a> {
    pub context: &'c mut Context<'a>,
    /// While a clause's database is built: its literals, and the context that denies them all.
    pub clause: Option<(&'c [Term], &'c mut Context<'a>)>,
}

/// The terms that a linear rule's conclusion relates, greatest first. There are none if it is
/// trivial, absurd, or unusable.
pub fn linear_addends(view: &View, conclusion: Term) -> Vec<Term> {
    let mut linearizer = Linearizer { context: &mut Context::new(view), clause: None };
    let Some(Linearized::All(polys)) = linearizer.linearize(conclusion, true, None) else {
        return Vec::new();
    };
    polys.iter().flat_map(|poly| poly.addends()).map(|addend| addend.0).collect()
}

/// A condition of the inequality is known to be false.
struct Void;

impl Linearizer<'_, '_> {
    /// What follows from `formula` having the given truth value. `origin` is its position, if
    /// it is a literal of the clause.
    pub fn linearize(
        &mut self,
        formula: Term,
        truth: bool,
        origin: Option<usize>,
    ) -> Option<Linearized> {
        let (atom, holds) = (formula.atom(), truth == formula.as_not().is_none());
        if let Some([a, b]) = atom.args_of(Func::LESSP) {
            let poly = if holds { self.poly(1, a, b, origin) } else { self.poly(0, b, a, origin) };
            return Some(Linearized::All(poly.into_iter().collect()));
        }
        let [a, b] = atom.as_equal()?;
        let context = match &mut self.clause {
            Some((_, full)) if full.depth() > 0 => &mut **full,
            _ => &mut *self.context,
        };
        if context.types(a) != TypeSet::NUMBER && context.types(b) != TypeSet::NUMBER {
            return None;
        }
        if holds {
            let both = [self.poly(0, a, b, origin), self.poly(0, b, a, origin)];
            return Some(Linearized::All(both.into_iter().flatten().collect()));
        }
        let sides = [(a, b), (b, a)].map(|(smaller, larger)| {
            let mut poly = self.poly(1, smaller, larger, origin)?;
            for side in [b, a] {
                self.require(Term::call(Func::NUMBERP, &[side]), &mut poly.grounds).ok()?;
            }
            Some(poly)
        });
        Some(match sides {
            [Some(absurd), other] if absurd.is_impossible() => survivor(other, &absurd),
            [other, Some(absurd)] if absurd.is_impossible() => survivor(other, &absurd),
            [first, second] => Linearized::Either(first, second),
        })
    }

    /// `constant + smaller - larger ≤ 0`.
    fn poly(
        &mut self,
        constant: u8,
        smaller: Term,
        larger: Term,
        origin: Option<usize>,
    ) -> Option<Poly> {
        let supports = origin.map(Support::literal).into_iter().collect();
        let mut poly =
            Poly::new(constant, Grounds { provisos: Vec::new(), supports, sole_origin: origin });
        self.accumulate(larger, -1, &mut poly).ok()?;
        self.accumulate(smaller, 1, &mut poly).ok()?;
        Some(if poly.is_impossible() || poly.is_vacuous() {
            Poly::new(poly.constant, poly.grounds)
        } else {
            poly
        })
    }

    fn accumulate(&mut self, term: Term, sign: i8, poly: &mut Poly) -> Result<(), Void> {
        if term.is_const() {
            if let Some(number) = term.as_natural() {
                poly.constant += number * sign;
            }
            return Ok(());
        }
        let args = term.args();
        let at_least = |x, y| Term::not_(Term::call(Func::LESSP, &[x, y]));
        let parts: SmallVec<[(Term, i8); 2]> = match term.func().and_then(Func::builtin) {
            Some(Builtin::Add1) => {
                poly.constant += sign;
                smallvec![(args[0], sign)]
            }
            Some(Builtin::Plus) => smallvec![(args[1], sign), (args[0], sign)],
            // Subtraction stops at 0. That can only raise the smaller side, so only the larger
            // side needs to know that it did not happen.
            Some(Builtin::Sub1) => {
                if sign < 0 {
                    self.require(at_least(args[0], Term::int(1)), &mut poly.grounds)?;
                }
                poly.constant -= sign;
                smallvec![(args[0], sign)]
            }
            Some(Builtin::Difference) => {
                if sign < 0 {
                    self.require(at_least(args[0], args[1]), &mut poly.grounds)?;
                }
                smallvec![(args[1], -sign), (args[0], sign)]
            }
            _ => {
                let multiple = term.args_of(Func::TIMES).filter(|[_, x]| !x.is_const());
                let scaled = multiple.and_then(|[n, x]| Some((x, n.as_natural()? * sign)));
                let (atom, coefficient) = scaled.unwrap_or_else(|| (term, Int::from(sign)));
                if self.context.types(atom).meets(TypeSet::NUMBER) {
                    poly.add(atom, coefficient);
                }
                return Ok(());
            }
        };
        deep(|| parts.into_iter().try_for_each(|(part, sign)| self.accumulate(part, sign, poly)))
    }

    fn require(&mut self, condition: Term, grounds: &mut Grounds) -> Result<(), Void> {
        let condition = self.as_non_zero(condition, grounds).unwrap_or(condition);
        match truth_of(self.context, condition) {
            Some(true) => return Ok(()),
            Some(false) => return Err(Void),
            None => {}
        }
        if let Some((literals, full)) = &mut self.clause {
            if truth_of(full, condition) == Some(false) {
                return Err(Void);
            }
            let negation = condition.negate();
            if let Some(position) = literals.iter().position(|&literal| literal == negation) {
                grounds.rest_on(&[Support::literal(position)]);
                return Ok(());
            }
        }
        clause::adjoin(condition, &mut grounds.provisos);
        Ok(())
    }

    /// A plainer form of "x is at least 1", for an x known to be a number.
    fn as_non_zero(&mut self, condition: Term, grounds: &mut Grounds) -> Option<Term> {
        let [x, bound] = condition.as_not()?.args_of(Func::LESSP)?;
        bound.as_natural().filter(|bound| bound.is_one())?;
        if self.context.types(x) != TypeSet::NUMBER {
            let assumes_number = |literal: &Term| {
                literal.as_not().and_then(|p| p.args_of(Func::NUMBERP)) == Some([x])
            };
            grounds.rest_on(&[Support::literal(
                self.clause.as_ref()?.0.iter().position(assumes_number)?,
            )]);
        }
        Some(match x.args_of(Func::DIFFERENCE) {
            Some([u, v]) => Term::call(Func::LESSP, &[v, u]),
            None if x.is_const() || x.is_call_of(Func::ADD1) => Term::bool(x != Term::ZERO),
            None => Term::not_(Term::equal(x, Term::ZERO)),
        })
    }
}

fn truth_of(context: &mut Context, condition: Term) -> Option<bool> {
    context.truth(condition.atom()).map(|truth| truth == condition.as_not().is_none())
}

fn survivor(mut poly: Option<Poly>, absurd: &Poly) -> Linearized {
    if let Some(poly) = &mut poly {
        poly.grounds.inherit(&absurd.grounds);
    }
    Linearized::All(poly.into_iter().collect())
}
