//! Substitution of terms for variables, and replacement of subterms.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Term;
use super::traverse::WORTH_REMEMBERING;

/// An ordered list of bindings of variables, applied simultaneously.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Subst(SmallVec<[(Term, Term); 8]>);

impl Subst {
    #[inline]
    pub fn new() -> Subst {
        Subst::default()
    }

    #[inline]
    pub fn zip(vars: &[Term], values: &[Term]) -> Subst {
        vars.iter().copied().zip(values.iter().copied()).collect()
    }

    #[inline]
    pub fn get(&self, var: Term) -> Option<Term> {
        self.0.iter().find(|pair| pair.0 == var).map(|pair| pair.1)
    }

    /// Binds a variable that is not bound yet.
    #[inline]
    pub fn bind(&mut self, var: Term, value: Term) {
        self.0.push((var, value));
    }

    #[inline]
    pub fn pairs(&self) -> &[(Term, Term)] {
        &self.0
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Forgets all but the first `len` bindings.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    pub fn binds_all_of(&self, term: Term) -> bool {
        !term
            .any_subterm(|part| !part.is_ground(), |part| part.is_var() && self.get(part).is_none())
    }

    pub fn apply(&self, term: Term) -> Term {
        if self.is_empty() || term.is_ground() {
            term
        } else if term.is_var() {
            self.get(term).unwrap_or(term)
        } else if term.bulk() > WORTH_REMEMBERING {
            term.replace_all(&self.0)
        } else {
            term.map_args(|arg| self.apply(arg))
        }
    }
}

impl FromIterator<(Term, Term)> for Subst {
    #[inline]
    fn from_iter<I: IntoIterator<Item = (Term, Term)>>(pairs: I) -> Self {
        Subst(pairs.into_iter().collect())
    }
}

impl Term {
    /// Puts `new` for every appearance of `old`, outermost first.
    pub fn replace(self, old: Term, new: Term) -> Term {
        self.replace_all(&[(old, new)])
    }

    /// Makes all the `(old, new)` replacements at once, outermost first.
    pub fn replace_all(self, pairs: &[(Term, Term)]) -> Term {
        const FEW: usize = 64;
        if pairs.len() > FEW && self.bulk() > FEW as u64 {
            let table: FxHashMap<Term, Term> = pairs.iter().rev().copied().collect();
            return self.transform(&mut |part| table.get(&part).copied());
        }
        self.transform(&mut |part| match pairs.iter().find(|pair| pair.0 == part) {
            Some(pair) => Some(pair.1),
            None => (!pairs.iter().any(|pair| part.may_contain(pair.0))).then_some(part),
        })
    }

    /// Rebuilds the term from the top down. Where `change` gives a term, that is the result for
    /// the subterm; elsewhere the arguments are transformed. `change` must be a pure function.
    pub fn transform(self, change: &mut impl FnMut(Term) -> Option<Term>) -> Term {
        fn walk(
            term: Term,
            change: &mut impl FnMut(Term) -> Option<Term>,
            done: &mut FxHashMap<Term, Term>,
        ) -> Term {
            let remember = term.bulk() > WORTH_REMEMBERING;
            if remember && let Some(&result) = done.get(&term) {
                return result;
            }
            let result = change(term).unwrap_or_else(|| term.map_args(|a| walk(a, change, done)));
            if remember {
                done.insert(term, result);
            }
            result
        }
        walk(self, change, &mut FxHashMap::default())
    }
}
