//! Simplifying the condition and the body of a `for`, under their quotes.

use super::{Mode, Rewriter, Rewritten};
use crate::eval::{is_tame, unquote_known};
use crate::logic::quotation::{
    bind_rest_to_zero, quote, quoted_variable, standard_alist, visible_alist,
};
use crate::logic::{Func, Name, Split, Subst, Term, clause};
use crate::prove::Fact;

/// A `for` whose quoted parts can be read as terms.
struct Quantifier {
    var: Term,
    range: Term,
    condition: Term,
    operator: Term,
    body: Term,
    /// The value of every variable of the condition and the body.
    bindings: Subst,
}

impl Rewriter<'_> {
    pub(super) fn simplify_quantifier(&mut self, call: Term) -> Rewritten {
        let Some(quantifier) = self.read_quantifier(call) else { return Ok(call) };
        let (trial, depth) = (self.begin_trial(), self.context.depth());
        self.bound_vars.push(quantifier.var);
        let result = self.nested(|this| this.simplify_parts(&quantifier));
        self.bound_vars.pop();
        self.context.truncate(depth);
        match result? {
            Some(simplified) if simplified != call => {
                let name = if simplified.is_call_of(Func::FOR) {
                    Func::EVAL.name()
                } else {
                    Func::FOR.name()
                };
                self.trace.used(name, || Fact::Interpreter { from: call, to: simplified });
                self.keep_trial(trial);
                Ok(simplified)
            }
            _ => {
                self.drop_trial(trial);
                Ok(call)
            }
        }
    }

    fn read_quantifier(&self, call: Term) -> Option<Quantifier> {
        let [var, range, condition, operator, body, alist] = call.args_of(Func::FOR)?;
        let tame =
            |quoted| unquote_known(self.view, quoted).filter(|&term| is_tame(self.view, term));
        let (old, condition, body, outer) =
            (quoted_variable(var)?, tame(condition)?, tame(body)?, visible_alist(alist)?);
        // Assumptions are about to be made of the bound variable, so it must be no other's name.
        let in_sight = |var: Term| {
            self.input.literals.iter().chain([&call]).any(|literal| literal.contains(var))
                || self.bound_vars.contains(&var)
                || self.view.stray_vars().contains(&var)
        };
        let names = ["X", "Y", "Z", "U", "V", "W", "X1", "Y1", "Z1", "U1", "V1", "W1"];
        let mut fresh = names.into_iter().map(|name| Term::var(Name::new(name)));
        let is_free =
            |&var: &Term| !in_sight(var) && !condition.contains(var) && !body.contains(var);
        let var = if in_sight(old) { fresh.find(is_free)? } else { old };
        let [condition, body] = [condition, body].map(|part| part.replace(old, var));
        let outer = outer.pairs().iter().copied().filter(|pair| pair.0 != var);
        let mut bindings: Subst = [(var, var)].into_iter().chain(outer).collect();
        bind_rest_to_zero(&mut bindings, condition);
        bind_rest_to_zero(&mut bindings, body);
        Some(Quantifier { var, range, condition, operator, body, bindings })
    }

    /// `None` if a part stops being tame.
    fn simplify_parts(&mut self, quantifier: &Quantifier) -> Rewritten<Option<Term>> {
        let Quantifier { var, range, operator, ref bindings, .. } = *quantifier;
        let [element, list] = ["ELEMENT", "RANGE"].map(|name| Term::var(Name::new(name)));
        let membership = Term::call(Func::MEMBER, &[element, list]);
        let membership = self.rewrite_bound(
            membership,
            &Subst::zip(&[element, list], &[var, range]),
            Mode::TEST,
            var,
        )?;
        let is_empty = self.assume_conjuncts(membership) == Some(false);

        let mut condition = self.rewrite_bound(
            if is_empty { Term::F } else { quantifier.condition },
            bindings,
            Mode::TEST,
            var,
        )?;
        if !is_tame(self.view, condition) {
            return Ok(None);
        }
        match self.assume_conjuncts(condition) {
            Some(false) => {
                return Ok(Some(Term::call(Func::QUANTIFIER_INITIAL_VALUE, &[operator])));
            }
            Some(true) => condition = Term::T,
            None => {}
        }
        let counts_truth = operator
            .as_literal_atom()
            .is_some_and(|op| ["ALWAYS", "EXISTS", "COUNT"].contains(&op.text()));
        let body = self.rewrite_bound(
            quantifier.body,
            bindings,
            if counts_truth { Mode::TEST } else { Mode::ARGUMENT },
            var,
        )?;
        if !is_tame(self.view, body) {
            return Ok(None);
        }
        let mut free = Term::vars_of(&[condition, body]);
        free.retain(|&other| other != var);
        free.sort();
        let parts =
            [quote(var), range, quote(condition), operator, quote(body), standard_alist(&free)];
        Ok(Some(Term::call(Func::FOR, &parts)))
    }

    /// Rewrites a part in which `var` is bound. Provisos about `var` cannot leave its scope, so
    /// they become a test in the result.
    fn rewrite_bound(&mut self, term: Term, bindings: &Subst, mode: Mode, var: Term) -> Rewritten {
        let mut result = self.in_new_situation(|this| this.rewrite(term, bindings, mode))?;
        result = self.normalize(result, mode.preserve)?;
        let (bound, free): (Vec<Term>, Vec<Term>) =
            self.provisos.drain(..).partition(|proviso| proviso.contains(var));
        free.into_iter().for_each(|proviso| clause::adjoin(proviso, &mut self.provisos));
        let test = bound.into_iter().reduce(|rest, proviso| Term::if_(proviso, rest, Term::F));
        Ok(test.map_or(result, |test| Term::if_(test, result, bindings.apply(term))))
    }

    /// Assumes the conjuncts of `term`, and says if one is false or all are true already.
    fn assume_conjuncts(&mut self, term: Term) -> Option<bool> {
        let (mut rest, mut known) = (Some(term), Some(true));
        while let Some(term) = rest {
            let conjunct;
            (conjunct, rest) = match term.as_if() {
                Some([p, q, r]) if r == Term::F => (p, Some(q)),
                Some([p, q, r]) if q == Term::F => (Term::not_(p), Some(r)),
                _ => (term, None),
            };
            match self.context.split(conjunct) {
                Split::Decided(false) => return Some(false),
                Split::Decided(true) => {}
                Split::Open(branches) => {
                    self.context.enter(&branches, true);
                    known = None;
                }
            }
        }
        known
    }
}
