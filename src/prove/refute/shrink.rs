//! Making a counterexample as simple as it can be.

use crate::logic::{Int, Term, deep};
use crate::prove::Stop;

/// How many parts of a value are tried in one pass, outermost first.
const PARTS_VISITED: usize = 48;

/// Simplifies one value at a time for as long as `still_refutes` accepts the result, or until it
/// is stopped.
pub(super) fn shrink(
    values: &mut Vec<Term>,
    mut still_refutes: impl FnMut(&[Term]) -> Result<bool, Stop>,
) -> Result<(), Stop> {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for position in 0..values.len() {
            let old = values[position];
            for simpler in simpler_values(old, &mut { PARTS_VISITED }) {
                // Values that are equal may have to stay so.
                let together: Vec<Term> =
                    values.iter().map(|&v| if v == old { simpler } else { v }).collect();
                let mut alone = values.clone();
                alone[position] = simpler;
                if still_refutes(&alone)? {
                    *values = alone;
                } else if together != alone && still_refutes(&together)? {
                    *values = together;
                } else {
                    continue;
                }
                changed = true;
                break;
            }
        }
    }
    Ok(())
}

/// Values that differ from `value` by one simplification, boldest first. `room` bounds how many
/// of its parts are visited. Each is lighter, or as light with plainer leaves, so shrinking ends.
fn simpler_values(value: Term, room: &mut usize) -> Vec<Term> {
    if let Some(number) = value.as_natural() {
        let smaller = [Int::ZERO, number / 2, number - number / 8, number - 1];
        let mut smaller: Vec<Int> =
            smaller.into_iter().filter(|n| Int::ZERO <= *n && n < number).collect();
        smaller.dedup();
        return smaller.into_iter().map(Term::int).collect();
    }
    let mut simpler = vec![Term::ZERO];
    if value != Term::NIL {
        simpler.push(Term::NIL);
    }
    let Some(constructor) = value.head().filter(|_| value.as_literal_atom().is_none() && *room > 0)
    else {
        return simpler;
    };
    *room -= 1;
    let parts = value.components();
    simpler.extend(parts.iter().rev());
    for position in 0..parts.len() {
        for part in deep(|| simpler_values(parts[position], room)) {
            let mut changed = parts.clone();
            changed[position] = part;
            // A restricted field turns a value that it does not admit into its default.
            let rebuilt = Term::call(constructor, &changed);
            if rebuilt.components() == changed {
                simpler.push(rebuilt);
            }
        }
    }
    simpler
}
