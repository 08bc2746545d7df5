//! Using up the assumed equations that fix a variable or equate a term with a constant.

use crate::logic::{Clause, Term};
use crate::prove::transform::{definition, solve_for_variables};
use crate::prove::{Budget, Stop};

/// Replacing terms by constants ends quickly unless two equations feed each other.
const ROUND_LIMIT: usize = 10_000;

pub(super) fn remove_trivial_equations(
    literals: &[Term],
    budget: &mut Budget,
) -> Result<Clause, Stop> {
    let mut clause = solve_for_variables(literals.to_vec(), binding, budget)?;
    for _ in 0..ROUND_LIMIT {
        let mut found = None;
        for (position, (term, constant)) in
            clause.iter().enumerate().filter_map(|(i, &literal)| Some((i, known_value(literal)?)))
        {
            budget.spend(clause.len() as u64 / 32 * 8)?;
            if clause.iter().enumerate().any(|(i, other)| i != position && other.contains(term)) {
                found = Some((position, term, constant));
                break;
            }
        }
        let Some((position, term, constant)) = found else { return Ok(clause) };
        for (_, other) in clause.iter_mut().enumerate().filter(|&(i, _)| i != position) {
            *other = other.replace(term, constant);
        }
    }
    Err(Stop::OutOfSteps)
}

/// The variable whose value the falsity of `literal` fixes, and that value.
fn binding(literal: Term) -> Option<(Term, Term)> {
    if literal.is_var() {
        return Some((literal, Term::F));
    }
    definition(literal.as_unequal()?)
}

/// The term that the falsity of `literal` equates with a constant, and that constant.
fn known_value(literal: Term) -> Option<(Term, Term)> {
    let [a, b] = literal.as_unequal().filter(|[a, b]| a.is_const() != b.is_const())?;
    Some(if a.is_const() { (b, a) } else { (a, b) })
}
