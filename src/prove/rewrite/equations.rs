//! Using up the assumed equations that fix a variable or equate a term with a constant.

use crate::logic::{Clause, Term};
use crate::prove::Stop;

/// Replacing terms by constants ends quickly unless two equations feed each other.
const ROUND_LIMIT: usize = 10_000;

pub(super) fn remove_trivial_equations(literals: &[Term]) -> Result<Clause, Stop> {
    let mut clause = literals.to_vec();
    while let Some((position, (var, value))) =
        clause.iter().enumerate().find_map(|(i, &l)| Some((i, binding(l)?)))
    {
        let literal = clause.remove(position);
        clause.retain(|&other| !(literal.is_var() && other == literal));
        clause.iter_mut().for_each(|other| *other = other.replace(var, value));
    }
    for _ in 0..ROUND_LIMIT {
        let Some((position, term, constant)) =
            (0..clause.len()).find_map(|i| known_value(&clause, i))
        else {
            return Ok(clause);
        };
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
    let [a, b] = literal.as_unequal()?;
    [(a, b), (b, a)].into_iter().find(|&(var, value)| var.is_var() && !value.contains(var))
}

fn known_value(clause: &[Term], position: usize) -> Option<(usize, Term, Term)> {
    let [a, b] = clause[position].as_unequal().filter(|[a, b]| a.is_const() != b.is_const())?;
    let (term, constant) = if a.is_const() { (b, a) } else { (a, b) };
    let elsewhere =
        clause.iter().enumerate().any(|(i, other)| i != position && other.contains(term));
    elsewhere.then_some((position, term, constant))
}
