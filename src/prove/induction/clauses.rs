//! The base cases and induction steps of a scheme, as clauses.

use super::Scheme;
use crate::logic::{Clause, Context, Term, TooManyCases};
use crate::prove::transform::tidy;
use crate::world::View;

/// A goal of n literals with k hypotheses has n^k steps.
const CLAUSE_LIMIT: usize = 20_000;
/// Tidying compares the literals of each clause with one another.
const COMPARISON_LIMIT: usize = 400_000_000;

impl Scheme {
    /// Clauses that together imply the conjunction of `goals`.
    pub fn clauses(&self, view: &View, goals: &[Clause]) -> Result<Vec<Clause>, TooManyCases> {
        let context = &mut Context::new(view);
        let mut clauses = Vec::new();
        for goal in goals {
            for case in &self.cases {
                let mut premises: Vec<Clause> =
                    vec![case.tests.iter().map(|&t| context.deny(t)).collect()];
                for (assumed, substitution) in
                    goals.iter().flat_map(|g| case.substitutions.iter().map(move |s| (g, s)))
                {
                    let count = clauses.len() + premises.len() * assumed.len();
                    let comparisons = count.saturating_mul(goal.len().pow(2));
                    if count > CLAUSE_LIMIT || comparisons > COMPARISON_LIMIT {
                        return Err(TooManyCases);
                    }
                    let choices =
                        assumed.iter().map(|&literal| context.deny(substitution.apply(literal)));
                    let extended = choices.flat_map(|choice| {
                        premises.iter().map(move |p| [p, &[choice][..]].concat())
                    });
                    premises = extended.collect();
                }
                clauses.extend(premises.into_iter().map(|premise| [&premise[..], goal].concat()));
            }
        }
        let mut clauses = tidy(context, clauses, |clause| clause);
        clauses.retain(|clause| !is_evident(context, clause));
        Ok(clauses)
    }

    /// The induction on a whole formula, as one formula.
    pub fn formula(&self, view: &View, goal: Term) -> Result<Term, TooManyCases> {
        let context = &mut Context::new(view);
        let cases: Vec<Term> =
            self.clauses(view, &[vec![goal]])?.iter().map(|c| context.disjoin(c)).collect();
        Ok(context.conjoin(&cases))
    }
}

fn is_evident(context: &mut Context, clause: &[Term]) -> bool {
    clause.iter().enumerate().any(|(i, &literal)| {
        let negation = context.deny(literal);
        negation == Term::F || clause[i + 1..].contains(&negation)
    })
}
