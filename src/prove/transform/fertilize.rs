//! Using an assumed equation, typically an induction hypothesis, by substitution.

use crate::logic::{Clause, Term, deep};
use crate::world::View;

/// Where in a proof the clause stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// No induction yet, so the equation is kept.
    Original,
    /// Among the cases of an `induct` hint: the equation is dropped once used.
    HintedInduction,
    /// Under an induction that the prover chose: also substitute on one side only.
    Induction,
}

pub struct Fertilization {
    pub clause: Clause,
    pub equation: [Term; 2],
}

/// Uses the first suitable equation that is not among those `used` before.
pub fn fertilize(
    view: &View,
    literals: &[Term],
    used: &[[Term; 2]],
    setting: Setting,
) -> Option<Fertilization> {
    literals.iter().enumerate().find_map(|(position, literal)| {
        let equation @ [left, right] =
            literal.as_unequal().filter(|sides| !used.contains(sides))?;
        let others =
            || literals.iter().enumerate().filter(|&(i, _)| i != position).map(|(_, &l)| l);
        let replaceable =
            |side| is_replaceable(view, side) && others().any(|other| other.contains(side));
        let replaces_left = match (replaceable(left), replaceable(right)) {
            (false, false) => return None,
            (true, true) => complexity(view, left) >= complexity(view, right),
            (only_left, _) => only_left,
        };
        let (old, new) = if replaces_left { (left, right) } else { (right, left) };
        let has_constant = left.is_const() || right.is_const();
        let on_side =
            |i: usize| others().any(|l| l.as_equal().is_some_and(|sides| sides[i].contains(old)));
        let cross = setting == Setting::Induction && !has_constant && on_side(0) && on_side(1);
        let substitute = |other: Term| match other.as_equal() {
            _ if !cross || other.as_unequal().is_some() => other.replace(old, new),
            Some([a, b]) if replaces_left => Term::equal(a.replace(old, new), b),
            Some([a, b]) => Term::equal(a, b.replace(old, new)),
            None => other,
        };
        let mut clause: Clause = others().map(substitute).collect();
        if has_constant || setting == Setting::Original {
            clause.insert(position, *literal);
        }
        Some(Fertilization { clause, equation })
    })
}

fn is_replaceable(view: &View, side: Term) -> bool {
    let Some(func) = side.func() else { return side.is_var() };
    let is_bare_destructor =
        view.elimination(func).is_some() && side.args().iter().all(|arg| arg.is_var());
    !is_bare_destructor && side.funcs().iter().any(|func| func.builds().is_none())
}

fn complexity(view: &View, term: Term) -> u32 {
    let Some(func) = term.func() else { return 0 };
    let deepest = deep(|| term.args().iter().map(|&arg| complexity(view, arg)).max());
    view.function(func).level() + deepest.unwrap_or(0)
}
