//! Checking the hints of a proof, and resolving the names in them.

use super::admission::Admission;
use super::rules::evaluate_identities;
use super::{Error, Rejection, form, ground_zero, status};
use crate::logic::{Name, Subst, Term};
use crate::prove::Hints;
use crate::syntax::Sexp;
use crate::world::{Controls, Status};

const KEYWORDS: &[&str] = &[
    "USE",
    "INDUCT",
    "EXPAND",
    "ENABLE",
    "DISABLE",
    "ENABLE-THEORY",
    "DISABLE-THEORY",
    "HANDS-OFF",
    "DO-NOT-INDUCT",
    "DO-NOT-GENERALIZE",
    "NO-BUILT-IN-ARITH",
];

/// What is enabled where the hints do not say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Background {
    Global,
    GroundZero,
}

/// A list of hints, each of which starts with a different keyword.
pub struct Keyed<'f>(Vec<(&'f str, &'f Sexp, &'f [Sexp])>);

impl<'f> Keyed<'f> {
    pub fn read(hints: Option<&'f Sexp>, keywords: &[&str]) -> Result<Keyed<'f>, Rejection> {
        let mut keyed = Keyed(Vec::new());
        for hint in form::optional_list(hints, "a list of hints, such as ((induct (f x)))")? {
            let expected = || Error::Expected("a hint in its own parentheses: (keyword ...)");
            let (keyword, args) = hint.as_call().ok_or_else(|| expected().at(hint))?;
            if !keywords.contains(&keyword) {
                let name = Name::new(keyword);
                let similar = name.closest(keywords.iter().copied().map(Name::new));
                return Err(Error::UnknownHint { name, similar }.at(hint));
            }
            if keyed.get(keyword).is_some() {
                return Err(Error::Repeated(Name::new(keyword)).at(hint));
            }
            keyed.0.push((keyword, hint, args));
        }
        Ok(keyed)
    }

    /// The whole hint and its arguments.
    pub fn get(&self, keyword: &str) -> Option<(&'f Sexp, &'f [Sexp])> {
        self.0.iter().find(|entry| entry.0 == keyword).map(|&(_, hint, args)| (hint, args))
    }

    pub fn args(&self, keyword: &str) -> &'f [Sexp] {
        self.get(keyword).map_or(&[], |(_, args)| args)
    }

    /// The argument of a hint that takes exactly one.
    pub fn single(
        &self,
        keyword: &str,
        usage: &'static str,
    ) -> Result<Option<&'f Sexp>, Rejection> {
        match self.get(keyword) {
            None => Ok(None),
            Some((_, [arg])) => Ok(Some(arg)),
            Some((hint, _)) => Err(Error::Expected(usage).at(hint)),
        }
    }
}

pub fn read(
    admission: &mut Admission,
    hints: Option<&Sexp>,
    background: Background,
) -> Result<Hints, Rejection> {
    let keyed = Keyed::read(hints, KEYWORDS)?;
    let uses = keyed.args("USE").iter().map(|entry| instance(admission, entry));
    let uses: Vec<(Name, Term)> = uses.collect::<Result<_, _>>()?;
    admission.cites.extend(uses.iter().map(|&(name, _)| name));
    let induct = keyed.single("INDUCT", "(induct (function variable ...))")?;
    let mut expand = Vec::new();
    for call in keyed.args("EXPAND") {
        expand.extend(expansions(admission, call)?);
    }
    Ok(Hints {
        uses,
        induct: induct.map(|call| scheme(admission, call)).transpose()?,
        expand,
        controls: controls(admission, &keyed, background)?,
        do_not_induct: !keyed.args("DO-NOT-INDUCT").is_empty(),
        do_not_generalize: !keyed.args("DO-NOT-GENERALIZE").is_empty(),
        no_built_in_arith: !keyed.args("NO-BUILT-IN-ARITH").is_empty(),
    })
}

fn instance(admission: &Admission, entry: &Sexp) -> Result<(Name, Term), Rejection> {
    let Some([name, bindings @ ..]) = entry.as_list() else {
        return Err(Error::Expected("a lemma in parentheses: (name (variable term) ...)").at(entry));
    };
    let (name, formula) = admission.cited(name)?;
    let bindings = bindings.iter().map(|binding| form::tuple(binding, "a binding (variable term)"));
    let bindings: Vec<&[Sexp; 2]> = bindings.collect::<Result<_, _>>()?;
    let vars = form::distinct_variables(bindings.iter().map(|[var, _]| var))?;
    let values = bindings.iter().map(|[_, value]| admission.term(value));
    Ok((name, Subst::zip(&vars, &values.collect::<Result<Vec<_>, _>>()?).apply(formula)))
}

fn scheme(admission: &Admission, form: &Sexp) -> Result<Term, Rejection> {
    let call = admission.term(form)?;
    let on_variables = call.args().iter().all(|arg| arg.is_var()) && call.vars() == call.args();
    let Some(func) = call.func().filter(|_| on_variables) else {
        return Err(Error::Expected("a recursive function applied to distinct variables").at(form));
    };
    let definition = admission.world.function(func).and_then(|function| function.definition());
    match definition.and_then(|definition| definition.recursion.as_ref()) {
        Some(recursion) if !recursion.justifications.is_empty() => Ok(call),
        _ => Err(Error::NoInduction(func).at(form)),
    }
}

fn expansions(admission: &mut Admission, form: &Sexp) -> Result<Vec<Term>, Rejection> {
    let call = admission.term(form)?;
    let evaluated = evaluate_identities(admission, call, form);
    let is_defined = |term: &Term| {
        let function = term.func().and_then(|func| admission.world.function(func));
        function.is_some_and(|function| function.definition().is_some())
    };
    if !is_defined(&call) {
        return Err(Error::Expected("a call of a defined function").at(form));
    }
    Ok([call].into_iter().chain(Some(evaluated).filter(|e| *e != call && is_defined(e))).collect())
}

fn controls(
    admission: &Admission,
    keyed: &Keyed,
    background: Background,
) -> Result<Controls, Rejection> {
    let mut controls = Controls::default();
    let switches = [
        ("ENABLE", "ENABLE-THEORY", Status::Enabled),
        ("DISABLE", "DISABLE-THEORY", Status::Disabled),
    ];
    for (by_name, by_theory, status) in switches {
        for name in keyed.args(by_name) {
            controls.names.entry(admission.known_name(name)?).or_insert(status);
        }
        match keyed.get(by_theory) {
            None => {}
            Some((hint, [])) => return Err(Error::Expected("t or some theories").at(hint)),
            Some((hint, [all])) if all.is("T") && controls.everything_else.is_some() => {
                return Err(Error::Expected("t in only one of the theory hints").at(hint));
            }
            Some((_, [all])) if all.is("T") => controls.everything_else = Some(status),
            Some((_, theories)) => {
                for theory in theories {
                    controls.theories.push((status::theory(admission, theory)?, status));
                }
            }
        }
    }
    if background == Background::GroundZero
        && keyed.get("DISABLE-THEORY").is_none()
        && controls.everything_else.is_none()
    {
        controls.theories.push((ground_zero::theory(admission.world.mode()), Status::Enabled));
        controls.everything_else = Some(Status::Disabled);
    }
    let hands_off = keyed.args("HANDS-OFF").iter().map(|func| admission.function(func));
    controls.hands_off = hands_off.collect::<Result<_, _>>()?;
    Ok(controls)
}
