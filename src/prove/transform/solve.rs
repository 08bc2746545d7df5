//! Using up the assumptions that give a variable a value.

use crate::logic::{Clause, Term};
use crate::prove::{Budget, Stop};

/// The variable that an equation defines, and its value.
pub fn definition([a, b]: [Term; 2]) -> Option<(Term, Term)> {
    [(a, b), (b, a)].into_iter().find(|&(var, value)| var.is_var() && !value.contains(var))
}

/// Drops each literal whose falsity gives a variable a value according to `binding`, and puts
/// that value in the others.
pub fn solve_for_variables(
    mut clause: Clause,
    binding: impl Fn(Term) -> Option<(Term, Term)>,
    budget: &mut Budget,
) -> Result<Clause, Stop> {
    while let Some((position, (var, value))) =
        clause.iter().enumerate().find_map(|(i, &literal)| Some((i, binding(literal)?)))
    {
        budget.spend(clause.len() as u64 / 32 * 8)?;
        let literal = clause.remove(position);
        if literal.is_var() {
            clause.retain(|&other| other != literal);
        }
        for other in clause.iter_mut().filter(|other| other.may_contain(var)) {
            *other = other.replace(var, value);
        }
    }
    Ok(clause)
}
