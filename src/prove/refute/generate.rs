//! Random values of a shape.

use fastrand::Rng;

use super::space::{Builder, ShapeId, Space, atom};
use crate::logic::{Args, Func, Int, Term, deep};
use crate::world::View;

/// Which values a sample may hold.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Typing {
    /// Only those that the functions seem to expect.
    Intended,
    /// Also the ill-typed ones, about which an untyped formula speaks as well.
    Any,
}

/// The outermost layer of a value.
pub(super) enum Layer<'s> {
    Whole(Term),
    Built(&'s Builder),
}

#[derive(Clone, Copy)]
pub(super) struct Generator<'s> {
    pub space: &'s Space,
    /// The values that may turn up anywhere. Empty for the intended typing.
    pub strays: &'s [Term],
}

/// One or two values of every shell: the usual ways to be ill-typed.
pub(super) fn stray_values(view: &View) -> Vec<Term> {
    let mut values = vec![Term::NIL, Term::ZERO, Term::T, Term::F, Term::int(1), atom("A")];
    values.extend([Term::list([Term::ZERO]), Term::int(-1), Term::call(Func::PACK, &[Term::ZERO])]);
    for shell in view.shells() {
        let zeros = vec![Term::ZERO; shell.constructor.arity()];
        let bottom = shell.bottom.map(|bottom| Term::call(bottom, &[]));
        for value in bottom.into_iter().chain([Term::call(shell.constructor, &zeros)]) {
            if !values.contains(&value) {
                values.push(value);
            }
        }
    }
    values
}

impl<'s> Generator<'s> {
    /// `size` bounds the length of lists, the nodes of trees and most numbers.
    pub fn value(self, shape: ShapeId, size: usize, rng: &mut Rng) -> Term {
        self.value_within(shape, size, &mut (64 + 16 * size), rng)
    }

    /// `fuel` ends the recursion through shapes that have no simple value.
    fn value_within(self, shape: ShapeId, size: usize, fuel: &mut usize, rng: &mut Rng) -> Term {
        let builder = match self.layer(shape, size, rng) {
            Layer::Whole(value) => return value,
            Layer::Built(_) if *fuel == 0 => return self.simplest(shape),
            Layer::Built(builder) => builder,
        };
        *fuel -= 1;
        let mut branches = builder.parts.iter().filter(|part| part.recurs).count();
        let mut left = size.saturating_sub(1);
        let parts = builder.parts.iter().map(|part| {
            let share = if part.recurs {
                branches -= 1;
                let share = if branches == 0 { left } else { rng.usize(..=left) };
                left -= share;
                share
            } else {
                // Elements do not dwindle along a list, and are few enough to repeat.
                rng.usize(1..=4).max(size.min(8) / 2)
            };
            self.value_within(part.shape, share, fuel, rng)
        });
        let parts: Args = deep(|| parts.collect());
        Term::call(builder.constructor, &parts)
    }

    pub fn simplest(self, shape: ShapeId) -> Term {
        (0..4).find_map(|depth| self.space.smallest(shape, depth, 1).pop()).unwrap_or(Term::NIL)
    }

    pub fn layer(self, id: ShapeId, size: usize, rng: &mut Rng) -> Layer<'s> {
        if !self.strays.is_empty() && rng.u8(..5) == 0 {
            return Layer::Whole(self.strays[rng.usize(..self.strays.len())]);
        }
        let shape = self.space.get(id);
        let recurring = || shape.builders.iter().filter(|builder| builder.recurs());
        let flat = || shape.builders.iter().filter(|builder| !builder.recurs());
        let numeric = 2 * usize::from(shape.numbers) + usize::from(shape.negatives);
        let leaves = shape.constants.len() + numeric + 2 * flat().count();
        let branching = recurring().count();
        if branching > 0 && (leaves == 0 || rng.usize(..=size) > 0) {
            return recurring()
                .nth(rng.usize(..branching))
                .map_or(Layer::Whole(Term::NIL), Layer::Built);
        }
        let pick = rng.usize(..leaves.max(1));
        let Some(pick) = pick.checked_sub(shape.constants.len()) else {
            return Layer::Whole(shape.constants[pick]);
        };
        match pick.checked_sub(numeric) {
            Some(pick) => flat().nth(pick / 2).map_or(Layer::Whole(Term::NIL), Layer::Built),
            None if shape.negatives && pick == 0 => {
                Layer::Whole(Term::int(-self.number(size, rng).max(Int::ONE)))
            }
            None => Layer::Whole(Term::int(self.number(size, rng))),
        }
    }

    fn number(self, size: usize, rng: &mut Rng) -> Int {
        let landmarks = &self.space.landmarks;
        if !landmarks.is_empty() && rng.u8(..6) == 0 {
            landmarks[rng.usize(..landmarks.len())].clone()
        } else {
            rng.usize(..=size.max(1)).into()
        }
    }
}
