//! Users write their own `member` and `assoc`, and simulators spend their time in them. Where a
//! body plainly just moves on past an element that is not the key, a native loop does that.

use super::limits::{GiveUp, Meter};
use super::lists::equal;
use super::value::{Repr, Value};
use crate::logic::{Func, Term};
use crate::world::Definition;

/// The locals of a search, and whether it compares the elements or their `car`s.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    pub list: u8,
    pub key: u8,
    by_car: bool,
}

impl Scan {
    pub fn of(func: Func, definition: &Definition) -> Option<Scan> {
        let formals = &definition.formals;
        let [list] = definition.stored_body.as_if()?[0].args_of(Func::LISTP)?;
        let position = |var| u8::try_from(formals.iter().position(|&formal| formal == var)?).ok();
        let element = Term::call(Func::CAR, &[list]);
        let moved_on = Term::call(func, formals).replace(list, Term::call(Func::CDR, &[list]));
        [false, true].into_iter().find_map(|by_car| {
            let compared = if by_car { Term::call(Func::CAR, &[element]) } else { element };
            let (mut body, mut key) = (definition.stored_body, None);
            while let Some([test, then, otherwise]) = body.as_if() {
                if test
                    .args_of(Func::LISTP)
                    .is_some_and(|[x]| x == list || (by_car && x == element))
                {
                    body = then;
                } else {
                    let [a, b] = test
                        .as_equal()
                        .filter(|sides| key.is_none() && sides.contains(&compared))?;
                    (body, key) = (otherwise, Some(if a == compared { b } else { a }));
                }
            }
            let key = key.filter(|&key| key != list && body == moved_on)?;
            Some(Scan { list: position(list)?, key: position(key)?, by_car })
        })
    }

    /// The rest of `list`, from the first element that the body must look at for itself.
    pub fn skip(self, list: &Value, key: &Value, meter: &mut Meter) -> Result<Value, GiveUp> {
        let mut skipped = 0;
        let mut differs = |element: &Value| {
            skipped += 1;
            Ok(match &element.0 {
                _ if !self.by_car => !equal(element, key, meter)?,
                Repr::Pair(entry) => !equal(&entry.head, key, meter)?,
                _ => element.is_pair() && !equal(&element.car(), key, meter)?,
            })
        };
        let mut rest = list;
        while let Repr::Pair(pair) = &rest.0
            && differs(&pair.head)?
        {
            rest = &pair.tail;
        }
        let mut rest = rest.clone();
        while matches!(rest.0, Repr::Interned(_)) && rest.is_pair() && differs(&rest.car())? {
            rest = rest.cdr();
        }
        meter.spend(skipped / 4)?;
        Ok(rest)
    }
}
