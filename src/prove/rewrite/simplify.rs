//! One pass over a clause: trivial equations, arithmetic, then each literal in turn.

use super::equations::remove_trivial_equations;
use super::open::Subterms;
use super::{Mode, Rewriter, Rewritten};
use crate::logic::{Clause, Split, Subst, Term, TooManyCases, clause, deep};
use crate::prove::Stop;

/// The most clauses that one pass may yield.
const CLAUSE_LIMIT: usize = 100_000;

/// Each literal is rewritten on the assumption that the others are false, which is quadratic. So
/// in a longer clause than this it is told of all the earlier ones, but only of the next few.
const LONG_CLAUSE: usize = 1000;
const LOOKAHEAD: usize = 32;

/// What an induction tells the simplifier, until a clause has settled down.
#[derive(Clone, Default)]
pub struct Marks {
    /// The calls in the induction hypotheses, which are left alone.
    pub protected: Vec<Term>,
    /// The calls in the conclusion, which are opened unconditionally.
    pub forced: Vec<Term>,
}

#[derive(Default)]
pub struct Simplified {
    /// Together they imply the input; none means that it is proved.
    pub clauses: Vec<Clause>,
    /// The equations that arithmetic found in this pass.
    pub equations: Vec<[Term; 2]>,
}

impl Rewriter<'_> {
    /// Sets the clause from which the goals that follow descend.
    pub fn set_root(&mut self, literals: &[Term]) {
        self.root = Subterms::of(literals);
    }

    /// `derived` are the equations that arithmetic found in the clause's ancestors.
    pub fn simplify(
        &mut self,
        literals: &[Term],
        marks: &Marks,
        derived: &[[Term; 2]],
    ) -> Result<Simplified, Stop> {
        self.marks.clone_from(marks);
        self.input = Subterms::of(literals);
        let clause = remove_trivial_equations(literals, self.budget)?;
        self.simplify_clause(&clause, derived).map_err(|_| self.take_stop())
    }

    fn simplify_clause(
        &mut self,
        literals: &[Term],
        derived: &[[Term; 2]],
    ) -> Rewritten<Simplified> {
        self.context.truncate(0);
        self.spend(literals.len() as u64)?;
        if !self.assume_false(literals) {
            return Ok(Simplified::default());
        }
        if let Some(result) = self.simplify_by_arithmetic(literals, derived)? {
            return Ok(result);
        }
        self.context.truncate(0);
        let mut pass = Pass { literals, done: Vec::new(), output: Vec::new() };
        self.rewrite_literals(&mut pass, 0)?;
        Ok(Simplified { clauses: pass.output, equations: Vec::new() })
    }

    /// Adds the negations of the literals to the context; false if one of them is known to hold.
    fn assume_false(&mut self, literals: &[Term]) -> bool {
        literals.iter().all(|&literal| match self.context.split_with_rules(literal) {
            Split::Decided(truth) => !truth,
            Split::Open(branches) => {
                self.context.enter(&branches, false);
                true
            }
        })
    }

    /// On entry the context assumes the finished literals false, and it is left that way.
    fn rewrite_literals(&mut self, pass: &mut Pass, position: usize) -> Rewritten<()> {
        let Some((&literal, later)) = pass.literals[position..].split_first() else {
            pass.output.push(pass.done.clone());
            return if pass.output.len() > CLAUSE_LIMIT {
                Err(self.halt(Stop::TooManyCases))
            } else {
                Ok(())
            };
        };
        let is_long = pass.literals.len() > LONG_CLAUSE;
        let later = if is_long { &later[..later.len().min(LOOKAHEAD)] } else { later };
        let (depth, finished) = (self.context.depth(), pass.done.len());
        self.spend(1 + later.len() as u64 / 2)?;
        if !self.assume_false(later) {
            self.context.truncate(depth);
            return Ok(());
        }
        self.arithmetic.focus_on(position);
        let (segments, became_false) = self.rewrite_literal(literal)?;
        self.context.truncate(depth);
        self.arithmetic.withhold(position, became_false);
        for segment in segments {
            if later.is_empty() || self.assume_false(&segment) {
                pass.done.extend(segment);
                deep(|| self.rewrite_literals(pass, position + 1))?;
                pass.done.truncate(finished);
            }
            self.context.truncate(depth);
        }
        self.arithmetic.withhold(position, false);
        Ok(())
    }

    /// The lists of literals that take this one's place, one for each case, and whether it
    /// became plain `f`.
    fn rewrite_literal(&mut self, literal: Term) -> Rewritten<(Vec<Clause>, bool)> {
        self.supports.clear();
        self.memo.clear();
        let atom =
            self.in_new_situation(|this| this.rewrite(literal.atom(), &Subst::new(), Mode::TEST))?;
        let provisos = std::mem::take(&mut self.provisos);
        let value = if literal.as_not().is_some() { self.context.deny(atom) } else { atom };
        let cases =
            self.context.clausify(value).map_err(|TooManyCases| self.halt(Stop::TooManyCases))?;
        self.spend(cases.iter().map(|case| case.len() as u64).sum())?;
        let became_false = matches!(&cases[..], [only] if only.is_empty());

        let assumed: Clause = provisos.iter().map(|&proviso| self.context.deny(proviso)).collect();
        let mut all: Vec<Clause> = cases.iter().map(|case| clause::join(&assumed, case)).collect();
        for &proviso in &provisos {
            all.extend(clause::append(&[proviso], self.context.decide(literal)));
        }
        let mut segments: Vec<Clause> = Vec::with_capacity(all.len());
        for segment in all {
            if !clause::is_true(&segment) && (provisos.is_empty() || !segments.contains(&segment)) {
                segments.push(segment);
            }
        }
        segments.reverse();
        Ok((segments, became_false))
    }
}

struct Pass<'c> {
    literals: &'c [Term],
    done: Clause,
    output: Vec<Clause>,
}
