//! The schemes that single calls suggest.

use super::{Case, Scheme};
use crate::logic::{Subst, Term, clause};
use crate::world::{Definition, Justification, Recursion, View};

/// What a scheme does with one argument of the call that suggests it.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Varied,
    Held,
    Ignored,
}

impl Scheme {
    /// The schemes of a call of an enabled recursive function, one for each measure that applies.
    pub fn suggested_by(view: &View, call: Term) -> Vec<Scheme> {
        let definition = call.func().and_then(|func| view.function(func).enabled_definition());
        let Some((definition, recursion)) =
            definition.and_then(|d| Some((d, d.recursion.as_ref()?)))
        else {
            return Vec::new();
        };
        let suggest = |justification| {
            let uses = assign_uses(call.args(), recursion, justification)?;
            Some(Scheme::instantiate(call, definition, recursion, justification, &uses))
        };
        recursion.justifications.iter().filter_map(suggest).collect()
    }

    /// The scheme of an `induct` hint; `None` unless it calls a terminating recursive function
    /// on distinct variables.
    pub fn from_hint(view: &View, call: Term) -> Option<Scheme> {
        let definition =
            view.function(call.func()?).definition().filter(|_| call.args() == call.vars())?;
        let recursion = definition.recursion.as_ref()?;
        let uses = vec![Use::Varied; call.args().len()];
        Some(Scheme::instantiate(
            call,
            definition,
            recursion,
            recursion.justifications.first()?,
            &uses,
        ))
    }

    fn instantiate(
        call: Term,
        definition: &Definition,
        recursion: &Recursion,
        justification: &Justification,
        uses: &[Use],
    ) -> Scheme {
        let args = call.args();
        let actuals = Subst::zip(&definition.formals, args);
        let substitution = |recursive_args: &Vec<Term>| {
            let pairs = (0..args.len()).fold(Vec::new(), |pairs, i| {
                let own = match uses[i] {
                    Use::Varied => vec![(args[i], actuals.apply(recursive_args[i]))],
                    // Explicit, so that no merge can change a variable that the measure reads.
                    Use::Held => args[i].vars().into_iter().rev().map(|var| (var, var)).collect(),
                    Use::Ignored => Vec::new(),
                };
                clause::union(&own, &pairs)
            });
            pairs.into_iter().collect()
        };
        let cases = recursion.template.iter().map(|case| Case {
            tests: case.tests.iter().map(|&test| actuals.apply(test)).collect(),
            substitutions: case.calls.iter().map(substitution).collect(),
        });
        let vars_where = |wanted: &dyn Fn(usize) -> bool| {
            Term::vars_of(
                &(0..args.len()).filter(|&i| wanted(i)).map(|i| args[i]).collect::<Vec<_>>(),
            )
        };
        Scheme {
            call,
            others: Vec::new(),
            cases: cases.collect(),
            relation: justification.relation,
            measure: actuals.apply(justification.measure),
            changed: vars_where(&|i| uses[i] == Use::Varied),
            fixed: vars_where(&|i| uses[i] == Use::Held),
            controllers: vars_where(&|i| justification.measured.contains(&i)),
            score: uses.iter().filter(|&&u| u != Use::Ignored).count() as f32 / args.len() as f32,
        }
    }
}

/// `None` unless the measured arguments that change are distinct variables, none of which occurs
/// in a measured argument that does not.
fn assign_uses(
    args: &[Term],
    recursion: &Recursion,
    justification: &Justification,
) -> Option<Vec<Use>> {
    let mut uses = vec![Use::Ignored; args.len()];
    let (mut varied, mut held) = (Vec::new(), Vec::new());
    for &i in &justification.measured {
        if !recursion.changing[i] {
            held.extend(args[i].vars());
            uses[i] = Use::Held;
        } else if args[i].is_var() && !varied.contains(&args[i]) {
            varied.push(args[i]);
            uses[i] = Use::Varied;
        } else {
            return None;
        }
    }
    if varied.iter().any(|var| held.contains(var)) {
        return None;
    }
    for (i, &arg) in args.iter().enumerate() {
        if justification.measured.contains(&i) || !arg.is_var() || varied.contains(&arg) {
            continue;
        }
        if !recursion.changing[i] {
            held.push(arg);
            uses[i] = Use::Held;
        } else if !held.contains(&arg) {
            varied.push(arg);
            uses[i] = Use::Varied;
        }
    }
    Some(uses)
}
