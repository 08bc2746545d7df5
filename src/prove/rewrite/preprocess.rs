//! The first look at a conjecture: expand abbreviations, and split it along its connectives.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{MOST_OWN_NESTING, NESTING_LIMIT, Rewriter, Rewritten};
use crate::logic::{Args, Clause, Func, Kind, Subst, Term, deep};
use crate::prove::{Fact, Stop};
use crate::world::Action;

/// Splitting abbreviates the rest of a term again at each connective, so the results for terms
/// above this bulk are kept.
const BULKY: u64 = 64;

struct Preprocessor<'r, 'a> {
    rewriter: &'r mut Rewriter<'a>,
    abbreviated: &'r mut FxHashMap<Term, Term>,
}

impl Rewriter<'_> {
    pub fn preprocess(&mut self, conjecture: Term) -> Result<Vec<Clause>, Stop> {
        self.nesting_left = NESTING_LIMIT + conjecture.bulk().min(MOST_OWN_NESTING);
        let abbreviated = &mut FxHashMap::default();
        let clauses = Preprocessor { rewriter: self, abbreviated }.split(conjecture);
        clauses.map_err(|_| self.take_stop())
    }
}

impl Preprocessor<'_, '_> {
    fn split(&mut self, conjecture: Term) -> Rewritten<Vec<Clause>> {
        let abbreviated = self.abbreviate(conjecture, &Subst::new())?;
        let conjuncts = self.as_clause(abbreviated, false)?;
        conjuncts.into_iter().map(|denied| self.as_clause(denied.negate(), true)).collect()
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Preprocessor) -> Rewritten<T>) -> Rewritten<T> {
        let abbreviated = &mut *self.abbreviated;
        self.rewriter.nested(|rewriter| work(&mut Preprocessor { rewriter, abbreviated }))
    }

    fn abbreviate(&mut self, term: Term, bindings: &Subst) -> Rewritten {
        if !bindings.is_empty() || term.bulk() <= BULKY {
            return self.abbreviate_afresh(term, bindings);
        }
        if let Some(&known) = self.abbreviated.get(&term) {
            return Ok(known);
        }
        let result = self.abbreviate_afresh(term, bindings)?;
        self.abbreviated.insert(term, result);
        Ok(result)
    }

    fn abbreviate_afresh(&mut self, term: Term, bindings: &Subst) -> Rewritten {
        let Kind::Call(func, old_args) = term.kind() else { return Ok(bindings.apply(term)) };
        self.rewriter.spend(1)?;
        let args: Args = deep(|| {
            old_args.iter().map(|&arg| self.abbreviate(arg, bindings)).collect::<Rewritten<_>>()
        })?;
        let call = term.with_args(&args);
        if self.rewriter.view.function(func).hands_off {
            return Ok(call);
        }
        let is_light = |right: Term, occurrences: u32| {
            let branches = [Func::IF, Func::AND, Func::OR, Func::NOT, Func::IMPLIES];
            right.var_count() <= occurrences && !branches.iter().any(|&func| right.calls(func))
        };
        match self.plain_expansion(call, is_light) {
            Some((right, bindings)) => self.nested(|this| this.abbreviate(right, &bindings)),
            None => Ok(call),
        }
    }

    /// The body or right side that a non-recursive definition or an unconditional equation has
    /// for the call, if `suits` it and the number of variable occurrences that it replaces.
    fn plain_expansion(
        &mut self,
        call: Term,
        suits: impl Fn(Term, u32) -> bool,
    ) -> Option<(Term, Subst)> {
        let (view, trace, func) = (self.rewriter.view, &mut *self.rewriter.trace, call.func()?);
        if let Some(definition) = view.function(func).enabled_definition()
            && definition.recursion.is_none()
            && suits(definition.stored_body, definition.formals.len() as u32)
        {
            trace.used(func.name(), || Fact::Definition(call));
            return Some((definition.stored_body, Subst::zip(&definition.formals, call.args())));
        }
        let mut bindings = Subst::new();
        view.rules(func).iter().find_map(|rule| {
            let Action::Equal(equation) = &rule.action else { return None };
            bindings.truncate(0);
            let applies = rule.hypotheses.is_empty()
                && equation.loop_stopper.is_empty()
                && bindings.matches(equation.left, call)
                && suits(equation.right, equation.left.var_count());
            applies.then(|| {
                trace.used(rule.name, || Fact::Rule(rule.clone(), bindings.clone()));
                (equation.right, bindings.clone())
            })
        })
    }

    /// One clause that is equivalent to `term` having the given truth value.
    fn as_clause(&mut self, term: Term, truth: bool) -> Rewritten<Clause> {
        let mut literals = IndexSet::default();
        self.gather(term, truth, &mut literals)?;
        let is_opposed = |literal: &Term| literal.as_not().is_some_and(|p| literals.contains(&p));
        let is_true = literals.contains(&Term::T) || literals.iter().any(is_opposed);
        Ok(if is_true { vec![Term::T] } else { literals.into_iter().collect() })
    }

    fn gather(
        &mut self,
        term: Term,
        truth: bool,
        literals: &mut IndexSet<Term, FxBuildHasher>,
    ) -> Rewritten<()> {
        let wins = Term::bool(truth);
        let is_disjunction =
            |term: Term| term.as_if().is_some_and(|parts| parts[1..].contains(&wins));
        if term == Term::bool(!truth) {
            return Ok(());
        }
        if let Some([test, then, otherwise]) = term.as_if().filter(|_| is_disjunction(term)) {
            let (test_wins_when, rest) =
                if otherwise == wins { (false, then) } else { (true, otherwise) };
            self.rewriter.spend(1)?;
            return deep(|| {
                self.gather(test, test_wins_when, literals)?;
                self.gather(rest, truth, literals)
            });
        }
        if !term.is_call_of(Func::IF)
            && let Some((right, bindings)) =
                self.plain_expansion(term, |right, _| is_disjunction(right))
        {
            return self.nested(|this| {
                let opened = this.abbreviate(bindings.apply(right), &Subst::new())?;
                this.gather(opened, truth, literals)
            });
        }
        literals.insert(if truth { term } else { term.negate() });
        Ok(())
    }
}
