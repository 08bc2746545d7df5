//! Arithmetic on values. Whatever is not a natural number counts as 0.

use std::borrow::Cow;

use dashu_int::ops::BitTest;

use super::limits::{GiveUp, Meter, NUMBER_LIMIT};
use super::value::{Repr, Value};
use crate::logic::Int;

#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    Plus,
    Difference,
    Times,
    Quotient,
    Remainder,
}

/// The operand, unless it is too large for a word.
#[inline]
fn word(value: &Value) -> Option<u64> {
    match value.0 {
        Repr::Small(small) => Some(small),
        Repr::Big(_) => None,
        _ => Some(0),
    }
}

pub(super) fn int(value: &Value) -> Cow<'_, Int> {
    match &value.0 {
        Repr::Big(big) => Cow::Borrowed(&big.0),
        _ => Cow::Owned(word(value).unwrap_or(0).into()),
    }
}

#[inline]
pub(super) fn zerop(value: &Value) -> bool {
    word(value) == Some(0)
}

#[inline]
pub(super) fn add1(value: &Value) -> Value {
    let small = word(value).and_then(|small| small.checked_add(1));
    small.map_or_else(|| Value::big(&*int(value) + 1), Value::natural)
}

#[inline]
pub(super) fn sub1(value: &Value) -> Value {
    match word(value) {
        Some(small) => Value::natural(small.saturating_sub(1)),
        None => Value::big(&*int(value) - 1),
    }
}

#[inline]
pub(super) fn lessp(left: &Value, right: &Value) -> bool {
    match (word(left), word(right)) {
        (Some(left), Some(right)) => left < right,
        _ => int(left) < int(right),
    }
}

/// The steps that a pass over the value's digits is worth.
#[inline]
pub(super) fn cost(value: &Value) -> u64 {
    if let Repr::Big(big) = &value.0 { big.0.bit_len() as u64 / 1024 } else { 0 }
}

impl Arithmetic {
    #[inline]
    pub fn apply(self, left: &Value, right: &Value, meter: &mut Meter) -> Result<Value, GiveUp> {
        let small = word(left).zip(word(right)).and_then(|(left, right)| match self {
            Arithmetic::Plus => left.checked_add(right),
            Arithmetic::Difference => Some(left.saturating_sub(right)),
            Arithmetic::Times => left.checked_mul(right),
            Arithmetic::Quotient => Some(left.checked_div(right).unwrap_or(0)),
            Arithmetic::Remainder => Some(left.checked_rem(right).unwrap_or(left)),
        });
        small.map_or_else(|| self.apply_big(left, right, meter), |small| Ok(Value::natural(small)))
    }

    fn apply_big(self, left: &Value, right: &Value, meter: &mut Meter) -> Result<Value, GiveUp> {
        meter.spend(match self {
            Arithmetic::Plus | Arithmetic::Difference => 1 + cost(left) + cost(right),
            _ => (1 + cost(left)) * (1 + cost(right)),
        })?;
        let (left, right) = (&*int(left), &*int(right));
        let result = match self {
            Arithmetic::Plus => left + right,
            Arithmetic::Difference => (left - right).max(Int::ZERO),
            Arithmetic::Times => left * right,
            Arithmetic::Quotient if right.is_zero() => Int::ZERO,
            Arithmetic::Quotient => left / right,
            Arithmetic::Remainder if right.is_zero() => left.clone(),
            Arithmetic::Remainder => left % right,
        };
        if result.bit_len() > NUMBER_LIMIT {
            return Err(GiveUp::NumberTooLarge);
        }
        Ok(Value::big(result))
    }
}
