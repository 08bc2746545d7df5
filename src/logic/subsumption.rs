//! Making a set of clauses smaller by comparing their literals. The order that results is Nqthm's.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Clause, Term};

/// A longer clause is worth a table of its literals.
const LONG_CLAUSE: usize = 48;

/// Removes subsumed clauses and merges those that differ in one sign, first within groups that
/// share a literal which no clause opposes.
pub(super) fn reduce(clauses: Vec<Clause>) -> Vec<Clause> {
    if clauses.len() < 2 {
        return clauses;
    }
    struct Occurrences {
        literal: Term,
        one_sign: bool,
        count: usize,
    }
    let mut atoms = IndexMap::<Term, Occurrences, FxBuildHasher>::default();
    for &literal in clauses.iter().flatten() {
        let seen = atoms.entry(literal.atom()).or_insert(Occurrences {
            literal,
            one_sign: true,
            count: 0,
        });
        seen.one_sign &= seen.literal == literal;
        seen.count += 1;
    }
    atoms.retain(|_, seen| seen.one_sign && seen.count < clauses.len());
    if atoms.is_empty() {
        return sweep(clauses);
    }
    // Group 0 holds the clauses without a separator; the others join their last separator.
    let mut groups = vec![Vec::new(); atoms.len() + 1];
    for clause in clauses {
        let separators = clause.iter().filter_map(|literal| atoms.get_index_of(&literal.atom()));
        groups[separators.max().map_or(0, |i| i + 1)].push(clause);
    }
    groups[1..].iter_mut().for_each(|group| group.reverse());
    sweep(groups.into_iter().flat_map(sweep).collect())
}

enum Effect {
    Subsumes,
    Removes(usize),
}

fn sweep(mut clauses: Vec<Clause>) -> Vec<Clause> {
    let bit = |literal: Term| 1u128 << (literal.content_hash() % 128);
    loop {
        let literals: Vec<u128> =
            clauses.iter().map(|c| c.iter().fold(0, |s, &l| s | bit(l))).collect();
        let mut dead = vec![false; clauses.len()];
        let mut shortened = false;
        let mut output = Vec::with_capacity(clauses.len());
        for (i, clause) in clauses.iter().enumerate() {
            let mut others = (0..clauses.len()).filter(|&j| {
                let missing = literals[j] & !literals[i];
                missing & missing.wrapping_sub(1) == 0 && j != i && !dead[j]
            });
            let found = if clause.len() > LONG_CLAUSE {
                let members: FxHashSet<Term> = clause.iter().copied().collect();
                others.find_map(|j| effect(&clauses[j], clause, |l| members.contains(l)))
            } else {
                others.find_map(|j| effect(&clauses[j], clause, |l| clause.contains(l)))
            };
            dead[i] = found.is_some();
            match found {
                None => output.push(clause.clone()),
                Some(Effect::Subsumes) => {}
                Some(Effect::Removes(position)) => {
                    output.push([&clause[..position], &clause[position + 1..]].concat());
                    shortened = true;
                }
            }
        }
        output.reverse();
        if !shortened {
            return output;
        }
        clauses = output;
    }
}

/// The cases of one term share their first literals, so the last are compared first.
fn effect(other: &[Term], clause: &[Term], has: impl Fn(&Term) -> bool) -> Option<Effect> {
    let mut missing = other.iter().rev().filter(|literal| !has(literal));
    match (missing.next(), missing.next()) {
        (None, _) => (!clause.is_empty()).then_some(Effect::Subsumes),
        (Some(&odd), None) => clause.iter().position(|l| l.complements(odd)).map(Effect::Removes),
        _ => None,
    }
}
