//! Generalising the start of an accumulation: where a goal starts from 0, 1 or the empty list,
//! start from a variable, and add that variable to a result.

use super::conjecture::Conjecture;
use super::occurrences::{inner_terms, occurrences, replace_some};
use super::tester::{Rigour, Tester, Verdict};
use crate::logic::{Clause, Func, Name, Subst, Term};
use crate::prove::{Budget, Stop};

/// The most occurrences of one constant, and the most results, that are tried.
const START_LIMIT: usize = 4;
const RESULT_LIMIT: usize = 6;

/// A plausible statement of which the goal is the case where the accumulator is neutral.
pub(super) fn with_accumulator(
    tester: &mut Tester,
    goal: &[Term],
    budget: &mut Budget,
) -> Result<Option<Conjecture>, Stop> {
    let Some((&last, hypotheses)) = goal.split_last() else { return Ok(None) };
    let Some([a, b]) = last.as_equal() else { return Ok(None) };
    let var = Term::var(Name::new("%START"));
    let monoids =
        [(Func::PLUS, Term::ZERO), (Func::TIMES, Term::int(1)), (Func::APPEND, Term::NIL)];
    for (operation, unit) in monoids {
        if tester.view.function(operation).enabled_definition().is_none() {
            continue;
        }
        let is_numeric = unit != Term::NIL;
        let typed: Clause =
            is_numeric.then(|| Term::call(Func::NUMBERP, &[var]).negate()).into_iter().collect();
        for (process, outcome) in [(a, b), (b, a)] {
            let results = inner_terms(&[Term::equal(outcome, outcome)]).into_iter().rev();
            let is_computed =
                |t: &Term| t.func().is_some_and(|f| tester.view.function(f).level() > 0);
            let results: Vec<Term> = results.filter(is_computed).take(RESULT_LIMIT).collect();
            for position in 0..occurrences(&[process], unit).min(START_LIMIT) {
                let process = replace_some(&[process], unit, var, 1 << position)[0];
                for &result in &results {
                    let orders = [[result, var], [var, result]];
                    for args in &orders[..if is_numeric { 1 } else { 2 }] {
                        let outcome = outcome.replace(result, Term::call(operation, args));
                        let clause =
                            [&typed, hypotheses, &[Term::equal(process, outcome)]].concat();
                        if tester.test(&clause, Rigour::Quick, budget)? == Verdict::Plausible {
                            return Ok(Some(
                                Conjecture::new(&clause).within(&Subst::zip(&[var], &[unit])),
                            ));
                        }
                    }
                }
            }
        }
    }
    Ok(None)
}
