//! The ways to use the equations that a goal assumes, typically induction hypotheses.

use super::conjecture::node_count;
use crate::logic::{Clause, Term};

/// Where an equation is used.
#[derive(Clone, Copy)]
enum Place {
    Side(usize),
    Everywhere,
}

/// The results of using the assumed equations by substitution and then dropping them.
pub(super) fn fertilizations(goal: &[Term]) -> Vec<Clause> {
    let mut results: Vec<Clause> = Vec::new();
    for place in [Place::Side(0), Place::Side(1), Place::Everywhere] {
        for prefers_larger in [true, false] {
            let mut clause = goal.to_vec();
            while let Some(next) = use_an_equation(&clause, place, prefers_larger) {
                clause = next;
            }
            if clause != goal && !results.contains(&clause) {
                results.push(clause);
            }
        }
    }
    results
}

fn use_an_equation(clause: &[Term], place: Place, prefers_larger: bool) -> Option<Clause> {
    let (&last, hypotheses) = clause.split_last()?;
    hypotheses.iter().enumerate().find_map(|(position, hypothesis)| {
        let mut sides = hypothesis.as_unequal()?;
        sides.sort_by_key(|&side| node_count(&[side]));
        let [small, large] = sides;
        let mut directions = [(large, small), (small, large)];
        if prefers_larger {
            directions.reverse();
        }
        let rest = [&clause[..position], &clause[position + 1..]].concat();
        directions.into_iter().filter(|(old, _)| !old.is_const()).find_map(|(old, new)| {
            let changed = match place {
                Place::Everywhere => rest.iter().map(|l| l.replace(old, new)).collect(),
                Place::Side(side) => {
                    let mut args = last.atom().args().to_vec();
                    *args.get_mut(side)? = args.get(side)?.replace(old, new);
                    let conclusion = last.replace(last.atom(), last.atom().with_args(&args));
                    [&rest[..rest.len() - 1], &[conclusion]].concat()
                }
            };
            (changed != rest).then_some(changed)
        })
    })
}
