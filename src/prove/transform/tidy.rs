//! Removing repetition from lists, in the order that Nqthm does.

use crate::logic::{Clause, Context, Term, clause};

/// Merges the items that `combine` can merge. Each item in turn is offered to the others, from
/// the front, as `combine(other, item)`, and a result takes the other's place.
pub fn coalesce<T>(items: Vec<T>, mut combine: impl FnMut(&T, &T) -> Option<T>) -> Vec<T> {
    let mut slots: Vec<Option<T>> = items.into_iter().map(Some).collect();
    let mut is_original = vec![true; slots.len()];
    for start in 0..slots.len() {
        let mut current = start;
        while is_original[start] || current != start {
            let Some(item) = &slots[current] else { break };
            let mut others = slots.iter().enumerate().filter(|&(i, _)| i != current);
            let merged = others.find_map(|(i, other)| Some((i, combine(other.as_ref()?, item)?)));
            let Some((place, result)) = merged else { break };
            (slots[current], slots[place], is_original[place]) = (None, Some(result), false);
            current = place;
        }
    }
    slots.into_iter().flatten().collect()
}

/// Drops false and repeated literals, and the clauses that contain another.
pub fn tidy<T: Clone>(
    context: &mut Context,
    items: Vec<T>,
    literals: fn(&mut T) -> &mut Clause,
) -> Vec<T> {
    let summarised = items.into_iter().map(|mut item| {
        let clause = literals(&mut item);
        clause.retain(|&literal| context.truth(literal) != Some(false));
        *clause = clause::keep_last_copies(clause);
        let summary = clause.iter().fold(0u128, |bits, l| bits | 1 << (l.content_hash() % 128));
        (summary, clause.clone(), item)
    });
    let within = |a: &[Term], b: &[Term]| a.iter().all(|literal| b.contains(literal));
    let kept = coalesce(summarised.collect(), |d, c| {
        let is_part =
            |x: &(u128, Clause, T), y: &(u128, Clause, T)| x.0 & !y.0 == 0 && within(&x.1, &y.1);
        if is_part(d, c) { Some(d.clone()) } else { is_part(c, d).then(|| c.clone()) }
    });
    kept.into_iter().map(|entry| entry.2).collect()
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::coalesce;

    #[test]
    fn a_merged_item_moves_to_its_last_partner() {
        let items = ["a", "-", "c", "d"].map(String::from).to_vec();
        let merged = coalesce(items, |d, c| (d != "-" && c != "-").then(|| format!("{c}{d}")));
        assert_eq!(merged, ["-", "acd"]);
    }
}
