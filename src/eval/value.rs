//! The values of an evaluation in progress. Unlike terms, they are freed.
//!
//! A number, a literal atom or a bottom object has one representation. A pair or another
//! constructed object is either fresh or an interned constant, which is viewed in place.

use std::hash::Hasher;
use std::mem;
use std::rc::Rc;

use dashu_int::ops::BitTest;
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::limits::{hold, release};
use crate::logic::{Args, Builtin, Constant, Field, Func, Int, Role, Term, Type, deep};

/// An explicit value.
#[derive(Clone)]
pub struct Value(pub(super) Repr);

#[derive(Clone)]
pub(super) enum Repr {
    Small(u64),
    /// `minus` of a small number, which may be 0.
    Negative(u64),
    /// Any constant but a natural number or `minus` of one.
    Interned(Term),
    Pair(Rc<Pair>),
    /// A natural number that does not fit a word.
    Big(Rc<Big>),
    Object(Rc<Object>),
}

pub(super) struct Pair {
    pub head: Value,
    pub tail: Value,
}

pub(super) struct Big(pub Int);

pub(super) struct Object {
    pub constructor: Func,
    pub parts: Parts,
}

pub(super) type Parts = SmallVec<[Value; 3]>;

impl Value {
    pub const T: Value = Value(Repr::Interned(Term::T));
    pub const F: Value = Value(Repr::Interned(Term::F));
    pub const NIL: Value = Value(Repr::Interned(Term::NIL));
    pub const ZERO: Value = Value(Repr::Small(0));

    #[inline]
    pub fn natural(value: u64) -> Value {
        Value(Repr::Small(value))
    }

    #[inline]
    pub fn bool(value: bool) -> Value {
        Value(Repr::Interned(Term::bool(value)))
    }

    /// The natural number `value`, which must not be negative.
    pub(super) fn big(value: Int) -> Value {
        u64::try_from(&value).map(Value::natural).unwrap_or_else(|_| {
            let big = Big(value);
            hold(big.bytes());
            Value(Repr::Big(Rc::new(big)))
        })
    }

    #[inline]
    pub fn cons(head: Value, tail: Value) -> Value {
        hold(Pair::BYTES);
        Value(Repr::Pair(Rc::new(Pair { head, tail })))
    }

    /// The value of a constructor or bottom object, with defaults for ill-typed components.
    pub fn build(func: Func, args: impl IntoIterator<Item = Value>) -> Value {
        let Role::Constructor(_, fields @ [_, ..]) = func.role() else {
            return Value::from(Term::call(func, &[]));
        };
        let admit = |(arg, field): (Value, &Field)| {
            if arg.shell().set().within(field.admits) { arg } else { field.default_value().into() }
        };
        let parts: Parts = args.into_iter().zip(*fields).map(admit).collect();
        match (func.builtin(), &parts[0].0) {
            (Some(Builtin::Cons), _) => Value::cons(parts[0].clone(), parts[1].clone()),
            (Some(Builtin::Add1), _) => super::numbers::add1(&parts[0]),
            (Some(Builtin::Pack), _) => Term::call(func, &[parts[0].to_term()]).into(),
            (Some(Builtin::Minus), &Repr::Small(guts)) => Value(Repr::Negative(guts)),
            _ => {
                let object = Object { constructor: func, parts };
                hold(object.bytes());
                Value(Repr::Object(Rc::new(object)))
            }
        }
    }

    /// The natural number that this is, if it fits a word.
    pub fn as_word(&self) -> Option<u64> {
        if let Repr::Small(word) = self.0 { Some(word) } else { None }
    }

    /// Whether this is anything but `f`.
    #[inline]
    pub fn is_true(&self) -> bool {
        !self.is(Term::F)
    }

    /// Whether this is the given literal atom, truth value or bottom object.
    #[inline]
    pub(super) fn is(&self, atom: Term) -> bool {
        matches!(self.0, Repr::Interned(term) if term == atom)
    }

    #[inline]
    pub fn shell(&self) -> Type {
        match &self.0 {
            Repr::Small(_) | Repr::Big(_) => Type::NUMBER,
            Repr::Negative(_) => Type::NEGATIVE,
            Repr::Pair(_) => Type::PAIR,
            Repr::Interned(term) => term.constant_type().expect("values are constants"),
            Repr::Object(object) => object.constructor.builds().expect("objects are constructed"),
        }
    }

    #[inline]
    pub(super) fn is_pair(&self) -> bool {
        match self.0 {
            Repr::Pair(_) => true,
            Repr::Interned(term) => term.as_cons().is_some(),
            _ => false,
        }
    }

    #[inline(always)]
    pub(super) fn car(&self) -> Value {
        match &self.0 {
            Repr::Pair(pair) => pair.head.clone(),
            Repr::Interned(term) => term.as_cons().map_or(Value::ZERO, |[head, _]| head.into()),
            _ => Value::ZERO,
        }
    }

    #[inline(always)]
    pub(super) fn cdr(&self) -> Value {
        match &self.0 {
            Repr::Pair(pair) => pair.tail.clone(),
            Repr::Interned(term) => term.as_cons().map_or(Value::ZERO, |[_, tail]| tail.into()),
            _ => Value::ZERO,
        }
    }

    /// The outermost constructor or bottom object.
    pub fn constructor(&self) -> Func {
        match &self.0 {
            Repr::Small(0) => Func::ZERO,
            Repr::Small(_) | Repr::Big(_) => Func::ADD1,
            Repr::Negative(_) => Func::MINUS,
            Repr::Pair(_) => Func::CONS,
            Repr::Interned(term) => term.head().expect("values are constants"),
            Repr::Object(object) => object.constructor,
        }
    }

    /// What the constructor holds at `position`, which must be below its arity.
    pub fn component(&self, position: usize) -> Value {
        match &self.0 {
            Repr::Small(_) | Repr::Big(_) => super::numbers::sub1(self),
            Repr::Negative(guts) => Value::natural(*guts),
            Repr::Pair(pair) => if position == 0 { &pair.head } else { &pair.tail }.clone(),
            Repr::Object(object) => object.parts[position].clone(),
            Repr::Interned(term) => match term.constant() {
                Some(Constant::Object(_, parts)) => parts[position].into(),
                _ => term.components()[position].into(),
            },
        }
    }

    /// The value of an accessor.
    pub(super) fn access(&self, accessor: Func) -> Value {
        let &Role::Accessor { shell, position, field } = accessor.role() else {
            unreachable!("{accessor} is not an accessor")
        };
        if self.shell() == shell && self.constructor().arity() > 0 {
            self.component(position)
        } else {
            field.default_value().into()
        }
    }

    /// A hash of the first thousand or so parts of the value. Equal values have equal hashes.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = FxHasher::default();
        self.hash_parts(&mut hasher, &mut 1024);
        hasher.finish()
    }

    fn hash_parts(&self, hasher: &mut FxHasher, allowance: &mut u32) {
        use std::hash::Hash;
        let Some(left) = allowance.checked_sub(1) else { return };
        *allowance = left;
        match &self.0 {
            Repr::Small(value) => (1_u8, value).hash(hasher),
            Repr::Big(big) => (2_u8, &big.0).hash(hasher),
            Repr::Interned(term) if term.constant_type() == Some(Type::ATOM) => {
                (3_u8, term).hash(hasher);
            }
            _ => {
                let constructor = self.constructor();
                constructor.hash(hasher);
                (0..constructor.arity())
                    .for_each(|position| self.component(position).hash_parts(hasher, allowance));
            }
        }
    }

    /// The constant with this value. It is interned for good.
    pub fn to_term(&self) -> Term {
        self.intern(&mut FxHashMap::default())
    }

    /// `shared` remembers the parts that have several owners, by address.
    fn intern(&self, shared: &mut FxHashMap<usize, Term>) -> Term {
        let (address, owners) = match &self.0 {
            Repr::Small(value) => return Term::int(*value),
            Repr::Negative(guts) => return Term::call(Func::MINUS, &[Term::int(*guts)]),
            Repr::Interned(term) => return *term,
            Repr::Big(big) => return Term::int(big.0.clone()),
            Repr::Pair(pair) => (Rc::as_ptr(pair).addr(), Rc::strong_count(pair)),
            Repr::Object(object) => (Rc::as_ptr(object).addr(), Rc::strong_count(object)),
        };
        if let Some(&term) = shared.get(&address) {
            return term;
        }
        let parts: Args = deep(|| match &self.0 {
            Repr::Pair(pair) => [&pair.head, &pair.tail].map(|p| p.intern(shared))[..].into(),
            Repr::Object(object) => object.parts.iter().map(|part| part.intern(shared)).collect(),
            _ => Args::new(),
        });
        let term = Term::call(self.constructor(), &parts);
        if owners > 1 {
            shared.insert(address, term);
        }
        term
    }

    /// Whether this is a fresh pair or object with so few owners.
    #[inline]
    fn has_owners_at_most(&self, owners: usize) -> bool {
        match &self.0 {
            Repr::Pair(pair) => Rc::strong_count(pair) <= owners,
            Repr::Object(object) => Rc::strong_count(object) <= owners,
            _ => false,
        }
    }
}

/// The term must be a constant, or a constructor applied to such terms.
impl From<Term> for Value {
    #[inline]
    fn from(term: Term) -> Value {
        match term.constant() {
            Some(Constant::Int(value)) => {
                u64::try_from(value).map_or_else(|_| unusual(term), Value::natural)
            }
            Some(Constant::Object(func, _)) if func == Func::MINUS => Value(Repr::Negative(0)),
            Some(_) => Value(Repr::Interned(term)),
            None => unusual(term),
        }
    }
}

#[cold]
fn unusual(term: Term) -> Value {
    if let Some(natural) = term.as_natural() {
        return Value::big(natural.clone());
    }
    let constructor = term.head().filter(|func| func.builds().is_some());
    let constructor = constructor.expect("only a constant has a value without evaluation");
    deep(|| Value::build(constructor, term.components().into_iter().map(Value::from)))
}

impl Pair {
    const BYTES: usize = 48;
}

impl Big {
    fn bytes(&self) -> usize {
        48 + self.0.bit_len() / 8
    }
}

impl Object {
    fn bytes(&self) -> usize {
        80 + 16 * self.parts.len()
    }
}

impl Drop for Big {
    fn drop(&mut self) {
        release(self.bytes());
    }
}

impl Drop for Pair {
    #[inline]
    fn drop(&mut self) {
        release(Pair::BYTES);
        // A head that is also the tail has two owners here, and none afterwards.
        if self.head.has_owners_at_most(2) || self.tail.has_owners_at_most(1) {
            dismantle([&mut self.head, &mut self.tail]);
        }
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        release(self.bytes());
        dismantle(&mut self.parts);
    }
}

/// Frees all that only `parts` own, without recursion.
fn dismantle<'a>(parts: impl IntoIterator<Item = &'a mut Value>) {
    fn detach<'a>(parts: impl IntoIterator<Item = &'a mut Value>, into: &mut SmallVec<[Value; 8]>) {
        for part in parts {
            if matches!(part.0, Repr::Pair(_) | Repr::Object(_)) {
                // A part that is shared now may be left to its last owner by a sibling.
                let part = mem::replace(part, Value::ZERO);
                if part.has_owners_at_most(1) {
                    into.push(part);
                }
            }
        }
    }
    let mut pending = SmallVec::new();
    detach(parts, &mut pending);
    while let Some(mut value) = pending.pop() {
        match &mut value.0 {
            Repr::Pair(pair) => {
                let parts = Rc::get_mut(pair).map(|pair| [&mut pair.head, &mut pair.tail]);
                detach(parts.into_iter().flatten(), &mut pending);
            }
            Repr::Object(object) => {
                detach(Rc::get_mut(object).into_iter().flat_map(|o| &mut o.parts), &mut pending);
            }
            _ => {}
        }
    }
}
