//! Rule classes: checking that a formula makes the rules asked for, and storing them.

mod elim;
mod rewrite;
mod typing;

use std::sync::Arc;

use super::admission::Admission;
use super::{Concern, Error, Rejection, form};
use crate::eval::{Evaluator, list_flag};
use crate::logic::{Func, Name, Term};
use crate::syntax::Sexp;
use crate::world::{Action, Change, Generalization, Rule, View, World};

#[derive(Clone, PartialEq, Eq)]
pub enum Class {
    Rewrite,
    Elim,
    Generalize,
    /// With the functions whose calls the metafunction is tried on.
    Meta(Vec<Func>),
}

pub struct Classes {
    listed: Vec<Class>,
    /// Whether inequalities become linear rules, as they do unless a hint says otherwise.
    pub linear: bool,
}

impl Classes {
    pub fn only(class: Class) -> Classes {
        Classes { listed: vec![class], linear: true }
    }

    pub fn read(admission: &Admission, form: &Sexp) -> Result<Classes, Rejection> {
        let mut listed = Vec::new();
        for item in form::list(form, "a list of rule classes, such as (rewrite) or ()")? {
            let head = item.parts().0.first().unwrap_or(item);
            let class = match (head.as_symbol(), item.as_call()) {
                (Some("REWRITE"), _) => Class::Rewrite,
                (Some("ELIM"), _) => Class::Elim,
                (Some("GENERALIZE"), _) => Class::Generalize,
                (_, Some(("META", functions))) => Class::Meta(
                    functions.iter().map(|f| admission.function(f)).collect::<Result<_, _>>()?,
                ),
                _ => {
                    let expected = "a rule class: rewrite, elim, generalize or (meta function ...)";
                    return Err(Error::Expected(expected).at(item));
                }
            };
            if !listed.contains(&class) {
                listed.push(class);
            }
        }
        Ok(Classes { listed, linear: true })
    }
}

/// Stores the rules of `formula`, which stands at `place`, in the event that has been begun.
pub fn add(
    admission: &mut Admission,
    name: Name,
    classes: &Classes,
    formula: Term,
    place: &Sexp,
) -> Result<(), Rejection> {
    for class in &classes.listed {
        let changes = match class {
            Class::Rewrite => rewrite::rules(admission, name, formula, classes.linear, place),
            Class::Elim => elim::rules(&admission.world, name, formula).map_err(Error::Elim),
            Class::Generalize => Ok(vec![Change::Generalize(Generalization { name, formula })]),
            Class::Meta(functions) => meta(&admission.world, name, formula, functions),
        };
        for change in changes.map_err(|error| error.at(place))? {
            admission.world.apply(change);
        }
    }
    Ok(())
}

/// The rule is applied to any term under any values of its variables, so the lemma must speak of
/// an arbitrary quotation and an arbitrary alist.
fn meta(world: &World, name: Name, formula: Term, heads: &[Func]) -> Result<Vec<Change>, Error> {
    let metafunction = || {
        let [before, after] = formula.as_equal()?;
        let [flag, term, alist] = before.args_of(Func::EVAL)?;
        let [same_flag, simplified, same_alist] = after.args_of(Func::EVAL)?;
        let evaluates_one = flag.is_const() && flag != list_flag();
        let arbitrary = term.is_var() && alist.is_var() && term != alist;
        let parallel = (flag, alist) == (same_flag, same_alist) && simplified.args() == [term];
        simplified.func().filter(|_| evaluates_one && arbitrary && parallel)
    };
    let func = metafunction().ok_or(Error::MetaShape)?;
    if !world.function(func).is_some_and(|function| function.declaration.total) {
        return Err(Error::PartialMetafunction(func));
    }
    let rule =
        Rule { name, hypotheses: Vec::new(), conclusion: formula, action: Action::Meta(func) };
    let rule = Arc::new(rule);
    Ok(heads.iter().map(|&head| Change::AddRule(head, rule.clone())).collect())
}

/// Replaces each outermost `(identity ground-term)` by its value.
pub fn evaluate_identities(admission: &mut Admission, term: Term, place: &Sexp) -> Term {
    if !term.calls(Func::IDENTITY) {
        return term;
    }
    let view = View::global(&admission.world);
    let mut evaluator = Evaluator::new(&view);
    term.transform(&mut |part| {
        let [ground] = part.args_of(Func::IDENTITY).filter(|_| part.is_ground())?;
        Some(evaluator.evaluate(ground).unwrap_or_else(|_| {
            admission.warn(place, Concern::NotEvaluated(part));
            part
        }))
    })
}
