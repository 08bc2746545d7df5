//! Whether one clause is at least as general as another.

use crate::logic::{Subst, Term, deep};

/// The search is exponential at worst, and missing a subsumption is harmless.
const MATCH_LIMIT: u32 = 200_000;

/// A substitution that turns each literal of `general` into one of `special`.
pub fn subsumption(general: &[Term], special: &[Term]) -> Option<Subst> {
    fn extend(bindings: &mut Subst, general: &[Term], special: &[Term], tries: &mut u32) -> bool {
        let Some((&pattern, rest)) = general.split_first() else { return true };
        let len = bindings.len();
        special.iter().any(|&literal| {
            bindings.truncate(len);
            *tries += 1;
            *tries < MATCH_LIMIT
                && bindings.matches(pattern, literal)
                && deep(|| extend(bindings, rest, special, tries))
        })
    }
    let mut bindings = Subst::new();
    extend(&mut bindings, general, special, &mut 0).then_some(bindings)
}
