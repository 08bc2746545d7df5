//! Questions about the parts of a term. Constants are leaves unless stated.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Args, Constant, Func, Kind, Term, deep};

/// Beyond this bulk a walk remembers where it has been, since sharing may hide a huge tree.
pub(super) const WORTH_REMEMBERING: u64 = 256;

impl Term {
    /// Every subterm occurrence in pre-order, the term itself first.
    pub fn subterms(self) -> impl Iterator<Item = Term> {
        let mut pending: smallvec::SmallVec<[Term; 16]> = smallvec::smallvec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.args().iter().rev().copied());
            Some(term)
        })
    }

    /// Adds the distinct subterms to `found` in post-order, skipping those already there.
    pub fn collect_subterms(self, found: &mut IndexSet<Term, FxBuildHasher>) {
        if !found.contains(&self) {
            deep(|| self.args().iter().for_each(|arg| arg.collect_subterms(found)));
            found.insert(self);
        }
    }

    /// Whether `wanted` holds of some subterm, looking only at those that pass `may_contain`.
    pub fn any_subterm(
        self,
        may_contain: impl Fn(Term) -> bool,
        mut wanted: impl FnMut(Term) -> bool,
    ) -> bool {
        if !may_contain(self) {
            return false;
        }
        let mut pending: smallvec::SmallVec<[Term; 16]> = smallvec::smallvec![self];
        let mut seen = FxHashSet::default();
        while let Some(term) = pending.pop() {
            if term.bulk() > WORTH_REMEMBERING && !seen.insert(term) {
                continue;
            }
            if wanted(term) {
                return true;
            }
            pending.extend(term.args().iter().rev().copied().filter(|&arg| may_contain(arg)));
        }
        false
    }

    /// How many subterm occurrences are `wanted`, looking only at those that pass `may_contain`.
    pub fn count_subterms(
        self,
        may_contain: impl Fn(Term) -> bool,
        wanted: impl Fn(Term) -> bool,
    ) -> u64 {
        fn count(
            term: Term,
            own: &impl Fn(Term) -> Option<bool>,
            known: &mut FxHashMap<Term, u64>,
        ) -> u64 {
            let Some(is_wanted) = own(term) else { return 0 };
            let remember = term.bulk() > WORTH_REMEMBERING;
            if remember && let Some(&total) = known.get(&term) {
                return total;
            }
            let parts = term.args().iter().map(|&arg| count(arg, own, known));
            let total = deep(|| parts.fold(is_wanted.into(), u64::saturating_add));
            if remember {
                known.insert(term, total);
            }
            total
        }
        count(self, &|term| may_contain(term).then(|| wanted(term)), &mut FxHashMap::default())
    }

    /// Whether some path through the term passes more than `limit` calls.
    pub fn is_deeper_than(self, limit: u64) -> bool {
        if self.size() <= limit {
            return false;
        }
        let mut parts = IndexSet::default();
        self.collect_subterms(&mut parts);
        let mut depths: Vec<u64> = Vec::with_capacity(parts.len());
        for part in &parts {
            let below = part.args().iter().filter_map(|arg| parts.get_index_of(arg));
            depths.push(below.map(|index| depths[index] + 1).max().unwrap_or(0));
        }
        depths.last().is_some_and(|&depth| depth > limit)
    }

    /// The distinct variables, in order of first occurrence.
    pub fn vars(self) -> Vec<Term> {
        Term::vars_of(&[self])
    }

    pub fn vars_of(terms: &[Term]) -> Vec<Term> {
        let mut vars = IndexSet::<Term, FxBuildHasher>::default();
        for term in terms {
            term.any_subterm(
                |part| !part.is_ground(),
                |part| {
                    vars.extend(part.is_var().then_some(part));
                    false
                },
            );
        }
        vars.into_iter().collect()
    }

    /// The distinct functions called, in pre-order.
    pub fn funcs(self) -> Vec<Func> {
        let mut funcs = IndexSet::<Func, FxBuildHasher>::default();
        self.any_subterm(Term::is_call, |part| {
            funcs.extend(part.func());
            false
        });
        funcs.into_iter().collect()
    }

    #[inline]
    pub fn has_if(self) -> bool {
        self.may_call(Func::IF)
    }

    /// A quick test that never says no when the term calls `func`.
    #[inline]
    pub fn may_call(self, func: Func) -> bool {
        self.0.funcs & func.0.summary_bit != 0
    }

    #[inline]
    pub fn calls(self, func: Func) -> bool {
        self.any_subterm(|part| part.may_call(func), |part| part.is_call_of(func))
    }

    /// A quick test that never says no when `part` is a subterm.
    #[inline]
    pub fn may_contain(self, part: Term) -> bool {
        let (whole, part) = (self.0, part.0);
        part.size <= whole.size && part.funcs & !whole.funcs == 0 && part.vars & !whole.vars == 0
    }

    /// Whether `part` is this term or a subterm of it.
    pub fn contains(self, part: Term) -> bool {
        self.any_subterm(|term| term.may_contain(part), |term| term == part)
    }

    /// As `contains`, but also looking inside constants: 2 occurs in 5.
    pub fn contains_deeply(self, part: Term) -> bool {
        if !part.is_const() {
            return self.contains(part);
        }
        self.any_subterm(|term| term.may_contain(part), |term| constant_contains(term, part))
    }

    /// The call with `change` applied to each argument. Other terms are returned as they are.
    #[inline]
    pub fn map_args(self, mut change: impl FnMut(Term) -> Term) -> Term {
        let Kind::Call(_, args) = self.kind() else { return self };
        let changed: Args = deep(|| args.iter().map(|&arg| change(arg)).collect());
        self.with_args(&changed)
    }

    /// The same function applied to `args`.
    #[inline]
    pub fn with_args(self, args: &[Term]) -> Term {
        match self.kind() {
            Kind::Call(func, old) if old != args => Term::call(func, args),
            _ => self,
        }
    }
}

fn constant_contains(whole: Term, part: Term) -> bool {
    if whole == part {
        return true;
    }
    if !whole.is_const() || whole.size() < part.size() {
        return false;
    }
    match (whole.constant(), whole.as_natural()) {
        (_, Some(number)) => part.as_natural().is_some_and(|smaller| smaller <= number),
        (Some(Constant::Object(_, parts)), _) => {
            deep(|| parts.iter().any(|&inner| constant_contains(inner, part)))
        }
        _ => constant_contains(whole.components()[0], part),
    }
}
