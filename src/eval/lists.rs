//! The built-in functions that walk over structures, without recursion.

use std::rc::Rc;

use smallvec::SmallVec;

use super::limits::{GiveUp, Meter};
use super::numbers;
use super::value::{Repr, Value};
use crate::logic::Int;

/// The answer, where the outermost layer settles it.
#[inline(always)]
fn plainly_equal(left: &Value, right: &Value) -> Option<bool> {
    match (&left.0, &right.0) {
        (Repr::Small(a), Repr::Small(b)) | (Repr::Negative(a), Repr::Negative(b)) => Some(a == b),
        (Repr::Interned(a), Repr::Interned(b)) => Some(a == b),
        (Repr::Big(a), Repr::Big(b)) => Some(a.0 == b.0),
        (Repr::Pair(a), Repr::Pair(b)) => Rc::ptr_eq(a, b).then_some(true),
        (Repr::Object(a), Repr::Object(b)) if Rc::ptr_eq(a, b) => Some(true),
        (Repr::Small(_) | Repr::Negative(_) | Repr::Big(_), _)
        | (_, Repr::Small(_) | Repr::Negative(_) | Repr::Big(_)) => Some(false),
        (Repr::Pair(_), Repr::Interned(term)) | (Repr::Interned(term), Repr::Pair(_)) => {
            term.as_cons().is_none().then_some(false)
        }
        _ => (left.constructor() != right.constructor()).then_some(false),
    }
}

#[inline(always)]
pub(super) fn equal(left: &Value, right: &Value, meter: &mut Meter) -> Result<bool, GiveUp> {
    plainly_equal(left, right).map_or_else(|| components_equal(left, right, meter), Ok)
}

fn components_equal(left: &Value, right: &Value, meter: &mut Meter) -> Result<bool, GiveUp> {
    // Keys that are short lists mostly differ in an early element.
    let (mut left, mut right) = (left, right);
    while let (Repr::Pair(a), Repr::Pair(b)) = (&left.0, &right.0)
        && let Some(same) = plainly_equal(&a.head, &b.head)
    {
        meter.spend(1)?;
        if let Some(answer) = if same { plainly_equal(&a.tail, &b.tail) } else { Some(false) } {
            return Ok(answer);
        }
        (left, right) = (&a.tail, &b.tail);
    }
    let mut pending: SmallVec<[_; 8]> = smallvec::smallvec![(left.clone(), right.clone())];
    while let Some((left, right)) = pending.pop() {
        meter.spend(1)?;
        for position in (0..left.constructor().arity()).rev() {
            let (left, right) = (left.component(position), right.component(position));
            match plainly_equal(&left, &right) {
                Some(false) => return Ok(false),
                Some(true) => {}
                None => pending.push((left, right)),
            }
        }
    }
    Ok(true)
}

pub(super) fn count(value: &Value, meter: &mut Meter) -> Result<Value, GiveUp> {
    let (mut total, mut pending) = (Int::ZERO, vec![value.clone()]);
    while let Some(value) = pending.pop() {
        meter.spend(1 + numbers::cost(&value))?;
        let constructor = value.constructor();
        if matches!(value.0, Repr::Small(_) | Repr::Big(_)) {
            total += &*numbers::int(&value);
        } else if constructor.is_constructor() && constructor.builtin().is_none()
            || constructor.arity() > 0
        {
            total += 1;
            pending.extend((0..constructor.arity()).map(|position| value.component(position)));
        }
    }
    Ok(Value::big(total))
}

/// The first element of `list` that passes `test`.
#[inline]
fn find(
    list: &Value,
    meter: &mut Meter,
    mut test: impl FnMut(&Value, &mut Meter) -> Result<bool, GiveUp>,
) -> Result<Option<Value>, GiveUp> {
    let mut rest = list;
    while let Repr::Pair(pair) = &rest.0 {
        meter.spend(1)?;
        if test(&pair.head, meter)? {
            return Ok(Some(pair.head.clone()));
        }
        rest = &pair.tail;
    }
    let Repr::Interned(mut rest) = rest.0 else { return Ok(None) };
    while let Some([head, tail]) = rest.as_cons() {
        meter.spend(1)?;
        let element = Value::from(head);
        if test(&element, meter)? {
            return Ok(Some(element));
        }
        rest = tail;
    }
    Ok(None)
}

pub(super) fn member(wanted: &Value, list: &Value, meter: &mut Meter) -> Result<Value, GiveUp> {
    let found = find(list, meter, |element, meter| equal(wanted, element, meter))?;
    Ok(Value::bool(found.is_some()))
}

pub(super) fn assoc(key: &Value, alist: &Value, meter: &mut Meter) -> Result<Value, GiveUp> {
    let found = find(alist, meter, |entry, meter| match &entry.0 {
        Repr::Pair(pair) => equal(key, &pair.head, meter),
        _ => equal(key, &entry.car(), meter),
    })?;
    Ok(found.unwrap_or(Value::F))
}

pub(super) fn append(front: &Value, back: &Value, meter: &mut Meter) -> Result<Value, GiveUp> {
    let mut elements = SmallVec::<[Value; 16]>::new();
    find(front, meter, |element, _| {
        elements.push(element.clone());
        Ok(false)
    })?;
    Ok(prepend(elements, back.clone()))
}

pub(super) fn prepend(
    elements: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>,
    tail: Value,
) -> Value {
    elements.into_iter().rfold(tail, |tail, head| Value::cons(head, tail))
}
