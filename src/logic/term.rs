//! Terms: variables, constants and calls.

use std::hash::{Hash, Hasher};

use smallvec::SmallVec;

use super::intern::{self, Head, Node};
use super::{Func, Name};

/// A shared, immutable term. Equal terms are one node, and `Ord` is the term order.
#[derive(Clone, Copy)]
pub struct Term(pub(super) &'static Node);

/// The arguments of a call that is being built.
pub type Args = SmallVec<[Term; 8]>;

#[derive(Clone, Copy)]
pub enum Kind {
    Var(Name),
    Const,
    Call(Func, &'static [Term]),
}

impl Term {
    pub const T: Term = Term(&intern::TRUE);
    pub const F: Term = Term(&intern::FALSE);
    pub const ZERO: Term = Term(&intern::ZERO);
    pub const NIL: Term = Term(&intern::NIL_ATOM);

    pub fn var(name: Name) -> Term {
        intern::var(name)
    }

    /// Applies `func`. A constructor or bottom object applied to constants folds to a constant.
    #[inline]
    pub fn call(func: Func, args: &[Term]) -> Term {
        assert_eq!(func.arity(), args.len(), "wrong number of arguments for {func}");
        if func.builds().is_some() && args.iter().all(|arg| arg.is_const()) {
            return Term::fold(func, args);
        }
        intern::call(func, args)
    }

    /// Applies `func` without folding, for a constructor whose evaluation is switched off.
    ///
    /// The result denotes the same value as the folded constant but is another term.
    pub fn unfolded_call(func: Func, args: &[Term]) -> Term {
        intern::call(func, args)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self.0.head {
            Head::Call(func) => Kind::Call(func, self.0.args),
            Head::Var(name) => Kind::Var(name),
            _ => Kind::Const,
        }
    }

    #[inline]
    pub fn is_var(self) -> bool {
        matches!(self.0.head, Head::Var(_))
    }

    #[inline]
    pub fn is_const(self) -> bool {
        !matches!(self.0.head, Head::Var(_) | Head::Call(_))
    }

    #[inline]
    pub fn is_call(self) -> bool {
        matches!(self.0.head, Head::Call(_))
    }

    pub fn var_name(self) -> Option<Name> {
        match self.0.head {
            Head::Var(name) => Some(name),
            _ => None,
        }
    }

    /// The function of a call.
    #[inline]
    pub fn func(self) -> Option<Func> {
        match self.0.head {
            Head::Call(func) => Some(func),
            _ => None,
        }
    }

    /// The arguments of a call; nothing for a variable or a constant.
    #[inline]
    pub fn args(self) -> &'static [Term] {
        if self.is_call() { self.0.args } else { &[] }
    }

    #[inline]
    pub fn is_call_of(self, func: Func) -> bool {
        self.func() == Some(func)
    }

    /// The arguments, if this is a call of `func`.
    #[inline]
    pub fn args_of<const N: usize>(self, func: Func) -> Option<[Term; N]> {
        if self.is_call_of(func) { self.0.args.try_into().ok() } else { None }
    }

    #[inline]
    pub fn as_if(self) -> Option<[Term; 3]> {
        self.args_of(Func::IF)
    }

    #[inline]
    pub fn as_equal(self) -> Option<[Term; 2]> {
        self.args_of(Func::EQUAL)
    }

    #[inline]
    pub fn as_not(self) -> Option<Term> {
        self.args_of(Func::NOT).map(|[operand]| operand)
    }

    /// The sides of `(not (equal a b))`, which as a literal is an assumed equation.
    pub fn as_unequal(self) -> Option<[Term; 2]> {
        self.as_not()?.as_equal()
    }

    pub fn if_(test: Term, then: Term, otherwise: Term) -> Term {
        intern::call(Func::IF, &[test, then, otherwise])
    }

    pub fn equal(left: Term, right: Term) -> Term {
        intern::call(Func::EQUAL, &[left, right])
    }

    pub fn not_(operand: Term) -> Term {
        intern::call(Func::NOT, &[operand])
    }

    /// The term under one outer `not`, or else the term itself.
    #[inline]
    pub fn atom(self) -> Term {
        self.as_not().unwrap_or(self)
    }

    /// The plain negation. It strips a `not`, so it preserves truth but not value.
    pub fn negate(self) -> Term {
        if self.is_const() {
            return Term::bool(self == Term::F);
        }
        self.as_not().unwrap_or_else(|| Term::not_(self))
    }

    /// Whether one of the two is exactly `not` of the other.
    #[inline]
    pub fn complements(self, other: Term) -> bool {
        self.as_not() == Some(other) || other.as_not() == Some(self)
    }

    /// The number of applications, with constants spelt out in constructors. It saturates.
    #[inline]
    pub fn size(self) -> u64 {
        self.0.size
    }

    /// The measure that must fall when a recursive call is opened: it ignores the tests of
    /// `if`s, the lighter branch, numbers and names.
    #[inline]
    pub fn weight(self) -> u32 {
        self.0.weight
    }

    /// The number of occurrences of variables.
    #[inline]
    pub fn var_count(self) -> u32 {
        self.0.var_count
    }

    #[inline]
    pub fn is_ground(self) -> bool {
        self.0.var_count == 0
    }

    /// An estimate of the work in walking the term as a tree, which sharing can make huge.
    #[inline]
    pub fn bulk(self) -> u64 {
        u64::from(self.0.var_count) + u64::from(self.0.weight)
    }

    /// Whether a recursion over the term must watch its stack. The bulk cannot tell, since it
    /// leaves out the tests of `if`s.
    #[inline]
    pub fn may_be_deep(self) -> bool {
        self.bulk() > 64 || (self.has_if() && self.size() > 64)
    }

    /// Tells terms apart within one process. It must never decide an order.
    #[inline]
    pub fn address(self) -> usize {
        std::ptr::from_ref(self.0).addr()
    }

    /// A hash of the term's content, the same in every run.
    #[inline]
    pub fn content_hash(self) -> u32 {
        self.0.hash
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Term {}

impl Hash for Term {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.hash);
    }
}
