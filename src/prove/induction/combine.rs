//! Making one scheme serve the calls of two.

use super::{Case, Scheme};
use crate::logic::{Subst, Term, clause};

pub(super) fn combine(d: &Scheme, c: &Scheme) -> Option<Scheme> {
    absorb(d, c).or_else(|| absorb(c, d)).or_else(|| merge(d, c)).or_else(|| merge(c, d))
}

/// `host`, with the credit for `guest`.
fn credited(guest: &Scheme, host: &Scheme) -> Scheme {
    let mut others = clause::union(&guest.others, &host.others);
    clause::adjoin(guest.call, &mut others);
    let controllers = clause::union(&guest.controllers, &host.controllers);
    Scheme { others, controllers, score: guest.score + host.score, ..host.clone() }
}

fn is_subset(part: &[Term], whole: &[Term]) -> bool {
    part.iter().all(|term| whole.contains(term))
}

pub(super) fn common(a: &[Term], b: &[Term]) -> Vec<Term> {
    a.iter().copied().filter(|term| b.contains(term)).collect()
}

/// Succeeds when `host` already does all that `guest` does.
fn absorb(guest: &Scheme, host: &Scheme) -> Option<Scheme> {
    let steps_as_far = |small: &Subst, large: &Subst| {
        small.pairs().iter().all(|&(var, s)| large.get(var).is_some_and(|t| t.contains_deeply(s)))
    };
    let covers = |small: &Case, large: &Case| {
        is_subset(&small.tests, &large.tests)
            && pair_off(&small.substitutions, &large.substitutions, steps_as_far)
    };
    let absorbed = is_subset(&guest.changed, &host.changed)
        && is_subset(&guest.fixed, &host.fixed)
        && pair_off(&guest.cases, &host.cases, covers);
    absorbed.then(|| credited(guest, host))
}

/// Whether every item can be given a partner of its own that fits it.
fn pair_off<T>(items: &[T], partners: &[T], fits: impl Fn(&T, &T) -> bool) -> bool {
    fn place(
        item: usize,
        options: &[Vec<usize>],
        taken: &mut [Option<usize>],
        tried: &mut [bool],
    ) -> bool {
        options[item].iter().any(|&partner| {
            let free = !std::mem::replace(&mut tried[partner], true)
                && taken[partner].is_none_or(|rival| place(rival, options, taken, tried));
            if free {
                taken[partner] = Some(item);
            }
            free
        })
    }
    let (mut options, mut taken) = (Vec::new(), vec![None; partners.len()]);
    items.iter().enumerate().all(|(i, item)| {
        options.push((0..partners.len()).filter(|&j| fits(item, &partners[j])).collect());
        place(i, &options, &mut taken, &mut vec![false; partners.len()])
    })
}

/// Extends the substitutions of `host` by those of `guest` that agree with them. The tests stay
/// the host's and none of its pairs is overridden, so its measure still falls.
fn merge(guest: &Scheme, host: &Scheme) -> Option<Scheme> {
    let both_change = common(&guest.changed, &host.changed);
    let controlling = common(&common(&both_change, &guest.controllers), &host.controllers);
    let shared = if controlling.is_empty() { both_change } else { controlling };
    let agree = |a: &Subst, b: &Subst| shared.iter().all(|&var| a.apply(var) == b.apply(var));
    let mergeable = !shared.is_empty()
        && common(&guest.fixed, &host.changed).is_empty()
        && common(&host.fixed, &guest.changed).is_empty()
        && guest.substitutions().all(|tau| host.substitutions().any(|sigma| agree(sigma, tau)));
    if !mergeable {
        return None;
    }
    let extensions = |sigma: &Subst| {
        let mut extended = Vec::new();
        for tau in guest.substitutions().filter(|tau| agree(sigma, tau)) {
            let added = tau.pairs().iter().filter(|pair| sigma.get(pair.0).is_none());
            clause::adjoin(sigma.pairs().iter().chain(added).copied().collect(), &mut extended);
        }
        if extended.is_empty() { vec![sigma.clone()] } else { extended }
    };
    let mut merged = credited(guest, host);
    for case in &mut merged.cases {
        let old = case.substitutions.iter();
        case.substitutions =
            old.fold(Vec::new(), |new, sigma| clause::union(&extensions(sigma), &new));
    }
    merged.changed = clause::union(&guest.changed, &host.changed);
    merged.fixed = clause::union(&guest.fixed, &host.fixed);
    Some(merged)
}
