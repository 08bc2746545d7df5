//! Explicit values. They are canonical, so comparing two of them decides `equal`.

use super::intern::{self, Head};
use super::{Args, Builtin, Func, Name, Role, Term, Type};

/// An integer of any size, held inline while it is small.
pub type Int = dashu_int::IBig;

#[derive(Clone, Copy)]
pub enum Constant {
    /// A natural number, or `minus` of a positive one.
    Int(&'static Int),
    /// A literal atom that spells a legal name.
    Atom(Name),
    /// Any other value, truth values and pairs included: its constructor and components.
    Object(Func, &'static [Term]),
}

impl Term {
    #[inline]
    pub fn bool(value: bool) -> Term {
        if value { Term::T } else { Term::F }
    }

    pub fn int(value: impl Into<Int>) -> Term {
        intern::int(&value.into())
    }

    /// The literal atom that spells `name`.
    pub fn literal_atom(name: Name) -> Term {
        if name.is_writable() {
            intern::atom(name)
        } else {
            intern::object(Func::PACK, &[character_codes(name)])
        }
    }

    pub fn cons(head: Term, tail: Term) -> Term {
        Term::call(Func::CONS, &[head, tail])
    }

    /// The `nil`-terminated list of `items`; a constant if they all are.
    pub fn list(items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
        items.into_iter().rfold(Term::NIL, |tail, head| Term::cons(head, tail))
    }

    #[inline]
    pub fn constant(self) -> Option<Constant> {
        match self.0.head {
            Head::Int(value) => Some(Constant::Int(value)),
            Head::Atom(name) => Some(Constant::Atom(name)),
            Head::Object(func) => Some(Constant::Object(func, self.0.args)),
            Head::Var(_) | Head::Call(_) => None,
        }
    }

    #[inline]
    pub fn as_natural(self) -> Option<&'static Int> {
        match self.0.head {
            Head::Int(value) if *value >= Int::ZERO => Some(value),
            _ => None,
        }
    }

    pub fn as_literal_atom(self) -> Option<Name> {
        match self.0.head {
            Head::Atom(name) => Some(name),
            _ => None,
        }
    }

    /// The two parts of a constant pair or of a call of `cons`.
    pub fn as_cons(self) -> Option<[Term; 2]> {
        match self.0.head {
            Head::Call(func) | Head::Object(func) if func == Func::CONS => {
                self.0.args.try_into().ok()
            }
            _ => None,
        }
    }

    /// The function of a call, or the outermost constructor or bottom object of a constant.
    #[inline]
    pub fn head(self) -> Option<Func> {
        match self.0.head {
            Head::Call(func) | Head::Object(func) => Some(func),
            Head::Var(_) => None,
            Head::Atom(_) => Some(Func::PACK),
            Head::Int(value) if value.is_zero() => Some(Func::ZERO),
            Head::Int(value) if *value < Int::ZERO => Some(Func::MINUS),
            Head::Int(_) => Some(Func::ADD1),
        }
    }

    /// What `head` is applied to: `5` is `add1` of `4`.
    pub fn components(self) -> Args {
        match self.0.head {
            Head::Int(value) if value.is_zero() => Args::new(),
            Head::Int(value) if *value < Int::ZERO => Args::from_slice(&[Term::int(-value)]),
            Head::Int(value) => Args::from_slice(&[Term::int(value - 1)]),
            Head::Atom(name) => Args::from_slice(&[character_codes(name)]),
            _ => Args::from_slice(self.0.args),
        }
    }

    /// The shell of a constant.
    #[inline]
    pub fn constant_type(self) -> Option<Type> {
        match self.0.head {
            Head::Int(value) if *value < Int::ZERO => Some(Type::NEGATIVE),
            Head::Int(_) => Some(Type::NUMBER),
            Head::Atom(_) => Some(Type::ATOM),
            Head::Object(func) => func.builds(),
            Head::Var(_) | Head::Call(_) => None,
        }
    }

    /// The value of a constructor or bottom object on constants.
    pub(super) fn fold(func: Func, args: &[Term]) -> Term {
        let natural = || args[0].as_natural().cloned().unwrap_or_default();
        match func.builtin() {
            Some(Builtin::Cons) => intern::object(func, args),
            Some(Builtin::True) => Term::T,
            Some(Builtin::False) => Term::F,
            Some(Builtin::Zero) => Term::ZERO,
            Some(Builtin::Add1) => Term::int(natural() + 1),
            Some(Builtin::Minus) if natural().is_zero() => intern::object(func, &[Term::ZERO]),
            Some(Builtin::Minus) => Term::int(-natural()),
            Some(Builtin::Pack) => {
                spelt_name(args[0]).map_or_else(|| intern::object(func, args), intern::atom)
            }
            _ => intern::object(func, &stored_components(func, args)),
        }
    }
}

fn stored_components(func: Func, args: &[Term]) -> Args {
    let Role::Constructor(_, fields) = func.role() else { return Args::new() };
    let stored = args.iter().zip(*fields).map(|(&arg, field)| {
        let admitted = arg.constant_type().is_some_and(|shell| shell.set().within(field.admits));
        if admitted { arg } else { field.default_value() }
    });
    stored.collect()
}

fn character_codes(name: Name) -> Term {
    name.text().bytes().rfold(Term::ZERO, |tail, code| Term::cons(Term::int(code), tail))
}

fn spelt_name(mut codes: Term) -> Option<Name> {
    let mut text = String::new();
    while let Some([code, rest]) = codes.as_cons() {
        text.push(u8::try_from(code.as_natural()?).ok()?.into());
        codes = rest;
    }
    (codes == Term::ZERO && Name::is_legal(&text)).then(|| Name::new(&text))
}
