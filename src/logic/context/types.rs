//! The types that a term can have under the assumptions.

use super::Context;
use super::split::{Branches, Split};
use crate::logic::{Builtin, Func, Kind, Role, Term, TypeSet, deep};

const HUGE_SIZE: u64 = 8192;
/// Inside a huge term the chains of entries are long too.
const STEPS_PER_HUGE_TERM: u64 = 8;

impl Context<'_> {
    /// The work on huge terms, for the caller to charge. Asking at each level of one is quadratic.
    #[inline]
    pub fn take_steps(&mut self) -> u64 {
        STEPS_PER_HUGE_TERM * std::mem::take(&mut self.huge_terms_met)
    }

    #[inline]
    pub fn is_singleton(&self, types: TypeSet) -> bool {
        types.within(self.singletons) && types.only().is_some()
    }

    #[inline]
    pub fn types(&mut self, term: Term) -> TypeSet {
        if let Some(types) = self.entry(term) {
            return types;
        }
        match term.kind() {
            Kind::Var(_) => TypeSet::ANY,
            Kind::Const => term.constant_type().map_or(TypeSet::ANY, |shell| shell.set()),
            Kind::Call(func, args) if term.may_be_deep() => {
                self.huge_terms_met += u64::from(term.size() > HUGE_SIZE);
                deep(|| self.types_of_call(func, args))
            }
            Kind::Call(func, args) => self.types_of_call(func, args),
        }
    }

    fn types_of_call(&mut self, func: Func, args: &[Term]) -> TypeSet {
        let boolean = |truth| match truth {
            Some(true) => TypeSet::TRUE,
            Some(false) => TypeSet::FALSE,
            None => TypeSet::BOOLEAN,
        };
        if let Some(shell) = func.recognizes() {
            return boolean(recognition(self.types(args[0]), shell.set()));
        }
        match func.builtin() {
            Some(Builtin::Equal) => {
                let (left, right) = (self.types(args[0]), self.types(args[1]));
                boolean(self.equality(left, right))
            }
            Some(Builtin::Not) => boolean(self.types(args[0]).truth().map(|truth| !truth)),
            Some(Builtin::If) => match self.split(args[0]) {
                Split::Decided(truth) => self.types(args[if truth { 1 } else { 2 }]),
                Split::Open(branches) => {
                    self.types_in(&branches, true, args[1])
                        | self.types_in(&branches, false, args[2])
                }
            },
            _ => {
                let prescription = self.signatures.prescription(func);
                prescription
                    .positions()
                    .fold(prescription.types, |all, i| all | self.types(args[i]))
            }
        }
    }

    fn types_in(&mut self, branches: &Branches, truth: bool, term: Term) -> TypeSet {
        let depth = self.depth();
        self.enter(branches, truth);
        let types = self.types(term);
        self.truncate(depth);
        types
    }

    pub(super) fn equality(&self, left: TypeSet, right: TypeSet) -> Option<bool> {
        if !left.meets(right) {
            return Some(false);
        }
        (left == right && self.is_singleton(left)).then_some(true)
    }

    /// Whether the term is certainly true or certainly false.
    #[inline]
    pub fn truth(&mut self, term: Term) -> Option<bool> {
        if term.is_const() { Some(term != Term::F) } else { self.types(term).truth() }
    }

    /// As `truth(term) == Some(false)`, without walking a long chain of `if`s that starts otherwise.
    pub fn is_false(&mut self, term: Term) -> bool {
        if let Some([test, then, _]) = term.as_if().filter(|_| self.entry(term).is_none())
            && let Split::Open(branches) = self.split(test)
            && !self.types_in(&branches, true, then).within(TypeSet::FALSE)
        {
            return false;
        }
        self.truth(term) == Some(false)
    }

    pub fn is_boolean(&mut self, term: Term) -> bool {
        self.types(term).within(TypeSet::BOOLEAN)
    }

    /// `t` or `f` if the truth of the term is known, or else the term.
    pub fn decide(&mut self, term: Term) -> Term {
        self.truth(term).map_or(term, Term::bool)
    }

    /// The negation of `decide`.
    pub fn deny(&mut self, term: Term) -> Term {
        self.decide(term).negate()
    }

    /// Whether the two terms visibly denote different values.
    pub fn distinct(&mut self, a: Term, b: Term) -> bool {
        if a.is_const() && b.is_const() {
            return a != b;
        }
        let role = |term: Term| term.head().map(Func::role);
        if let (Some(Role::Bottom(_)), Some(Role::Constructor(..)))
        | (Some(Role::Constructor(..)), Some(Role::Bottom(_))) = (role(a), role(b))
        {
            return true;
        }
        let (a_types, b_types) = (self.types(a), self.types(b));
        let is_opaque = |term: Term| term.head().and_then(Func::builds).is_none();
        !a_types.meets(b_types)
            || (is_opaque(a) && is_embedded(a, a_types, b))
            || (is_opaque(b) && is_embedded(b, b_types, a))
    }
}

#[inline]
pub(super) fn recognition(types: TypeSet, recognized: TypeSet) -> Option<bool> {
    if !types.meets(recognized) { Some(false) } else { types.within(recognized).then_some(true) }
}

/// Whether `whole` stores `part` under constructors, with no component replaced by a default.
fn is_embedded(part: Term, part_types: TypeSet, whole: Term) -> bool {
    let Some(Role::Constructor(_, fields)) = whole.func().map(Func::role) else { return false };
    whole.may_contain(part)
        && whole.args().iter().zip(*fields).any(|(&arg, field)| {
            if arg == part {
                return part_types.within(field.admits);
            }
            arg.func().and_then(Func::builds).is_some_and(|shell| shell.set().within(field.admits))
                && deep(|| is_embedded(part, part_types, arg))
        })
}
