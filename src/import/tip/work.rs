//! The limits on translation. A short problem can double a term, or a lambda, at every line.

use dashu_int::ops::BitTest;
use rustc_hash::FxHashMap;

use crate::logic::{Constant, Term, deep};
use crate::syntax::{Diagnostic, Span};

/// The most parts of expressions and terms that are visited for one problem.
const MAX_STEPS: usize = 2_000_000;

/// The steps that are left.
pub struct Work(usize);

impl Work {
    pub fn new() -> Work {
        Work(MAX_STEPS)
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Result<(), Diagnostic> {
        self.0 = self.0.checked_sub(steps).ok_or_else(|| exhausted(span))?;
        Ok(())
    }

    /// Spends a step on each part of `term` as it will be written.
    pub fn spend_on(&mut self, term: Term, span: Span) -> Result<(), Diagnostic> {
        fit(term, &mut self.0).ok_or_else(|| exhausted(span))
    }

    /// Puts the second of each pair for the first, which is a variable.
    pub fn substitute(
        &mut self,
        term: Term,
        pairs: impl IntoIterator<Item = (Term, Term)>,
        span: Span,
    ) -> Result<Term, Diagnostic> {
        let (values, mut steps): (FxHashMap<Term, Term>, _) = (pairs.into_iter().collect(), 0);
        let result = term.transform(&mut |part| {
            steps += 1;
            let is_done = values.is_empty() || part.is_ground() || steps > self.0;
            values.get(&part).copied().or(is_done.then_some(part))
        });
        self.spend(steps, span).map(|()| result)
    }
}

fn exhausted(span: Span) -> Diagnostic {
    Diagnostic::new(span, format!("translating this takes more than {MAX_STEPS} steps"))
}

/// Takes the written size of `term` out of `room`, if it fits. Constants are written out too.
pub fn fit(term: Term, room: &mut usize) -> Option<()> {
    let (own, parts) = match term.constant() {
        Some(Constant::Int(value)) => (1 + value.bit_len() / 64, &[][..]),
        Some(Constant::Object(_, parts)) => (1, parts),
        _ => (1, term.args()),
    };
    *room = room.checked_sub(own)?;
    deep(|| parts.iter().try_for_each(|&part| fit(part, room)))
}
