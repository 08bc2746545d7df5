//! What the prover knows of the interpreter beyond its definition: on tame quotations and total
//! functions it agrees with the logic.

use std::sync::LazyLock;

use crate::eval::{is_opaque, is_tame, list_flag, unquote_known};
use crate::logic::quotation::{bind_rest_to_zero, quote_atom, visible_alist};
use crate::logic::{Args, Builtin, Equivalence, Func, Name, Subst, Term};
use crate::world::{Mode, View};

/// A term that is equivalent to a call of the interpreter.
pub struct Shortcut {
    /// The name that switches this kind of short cut on and off.
    pub switch: Name,
    /// The variables of `result` stand for pieces of the call.
    pub result: Term,
    pub pieces: Subst,
    /// If present, `result` is right only where this is true; elsewhere the call is 0.
    pub terminates: Option<Term>,
}

impl Shortcut {
    /// The whole term that the call comes to.
    pub fn term(&self) -> Term {
        self.guard(self.pieces.apply(self.result))
    }

    /// What the call comes to, given a term for the value of `result`.
    pub fn guard(&self, value: Term) -> Term {
        self.terminates.map_or(value, |test| Term::if_(test, value, Term::ZERO))
    }
}

/// The kinds of short cut, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Eval,
    Apply,
    ApplySubr,
    ValueOfForm,
    ValueOfCall,
    FormTerminates,
    CallTerminates,
}

struct Names {
    switches: [Name; 7],
    args: Term,
    alist: Term,
}

static NAMES: LazyLock<Names> = LazyLock::new(|| Names {
    switches: ["EVAL$", "APPLY$", "APPLY-SUBR", "CAR-V&C$", "CAR-V&C-APPLY$", "V&C$", "V&C-APPLY$"]
        .map(|subject| Name::new(&format!("REWRITE-{subject}"))),
    args: Term::var(Name::new("ARGS")),
    alist: Term::var(Name::new("ALIST")),
});

pub fn is_interpreter(func: Func) -> bool {
    use Builtin::{Apply, ApplySubr, Eval, ValueAndCost, ValueAndCostApply};
    matches!(func.builtin(), Some(Apply | ApplySubr | Eval | ValueAndCost | ValueAndCostApply))
}

/// Whether any short cut could apply to `call`. It is cheap.
#[inline]
pub fn is_interpreter_call(call: Term) -> bool {
    use Builtin::*;
    let head = |term: Term| term.func().and_then(Func::builtin);
    match head(call) {
        Some(Car) => matches!(head(call.args()[0]), Some(ValueAndCost | ValueAndCostApply)),
        Some(For) => true,
        _ => call.func().is_some_and(is_interpreter),
    }
}

impl Kind {
    pub const ALL: [Kind; 7] = [
        Kind::Eval,
        Kind::Apply,
        Kind::ApplySubr,
        Kind::ValueOfForm,
        Kind::ValueOfCall,
        Kind::FormTerminates,
        Kind::CallTerminates,
    ];

    /// What a short cut of this kind preserves.
    pub fn preserves(self) -> Equivalence {
        if matches!(self, Kind::FormTerminates | Kind::CallTerminates) {
            Equivalence::Iff
        } else {
            Equivalence::Equal
        }
    }

    /// The short cut for `call`, if it is of this kind and the kind is enabled.
    pub fn apply(self, view: &View, call: Term) -> Option<Shortcut> {
        if view.mode() != Mode::Nqthm {
            return None;
        }
        let under_car = || call.args_of(Func::CAR).map(|[inner]| inner);
        let mut terminates = None;
        let (result, pieces) = match self {
            Kind::Eval => evaluate_form(view, call.args_of(Func::EVAL)?)?,
            Kind::Apply => {
                let [name, args] = call.args_of(Func::APPLY)?;
                (dispatch(view, name, Term::F, |func| Some(spread(func, |arg| arg)))?, given(args))
            }
            Kind::ApplySubr => {
                let [name, args] = call.args_of(Func::APPLY_SUBR)?;
                (apply_primitive(view, name)?, given(args))
            }
            Kind::ValueOfForm => {
                let [flag, form, alist] = under_car()?.args_of(Func::VALUE_AND_COST)?;
                terminates = under_car();
                let term = unquote_known(view, form)
                    .filter(|&term| is_single(flag) && !is_opaque(view, term))?;
                interpreted(term, alist)?
            }
            Kind::ValueOfCall => {
                let [name, args] = under_car()?.args_of(Func::VALUE_AND_COST_APPLY)?;
                let unless_diverging =
                    |value| Term::if_(some_argument_diverges(), Term::ZERO, value);
                let value = |func| match func == Func::IF {
                    true => Some(lazy_if(car, Term::ZERO)),
                    false => Some(unless_diverging(spread(func, car))),
                };
                (dispatch(view, name, unless_diverging(Term::F), value)?, given(args))
            }
            Kind::FormTerminates => {
                let [flag, form, _] = call.args_of(Func::VALUE_AND_COST)?;
                let is_tame_form =
                    || unquote_known(view, form).is_some_and(|term| is_tame(view, term));
                (flag == list_flag() || is_tame_form()).then(|| (Term::T, Subst::new()))?
            }
            Kind::CallTerminates => {
                let [name, args] = call.args_of(Func::VALUE_AND_COST_APPLY)?;
                let strict = Term::not_(some_argument_diverges());
                let value = |func| {
                    Some(if func == Func::IF { lazy_if(|arg| arg, Term::F) } else { strict })
                };
                (dispatch(view, name, strict, value)?, given(args))
            }
        };
        let switch = NAMES.switches[self as usize];
        view.is_enabled(switch).then_some(Shortcut { switch, result, pieces, terminates })
    }
}

fn is_single(flag: Term) -> bool {
    flag.is_const() && flag != list_flag()
}

fn car(term: Term) -> Term {
    Term::call(Func::CAR, &[term])
}

fn given(args: Term) -> Subst {
    Subst::zip(&[NAMES.args], &[args])
}

fn argument(position: usize) -> Term {
    car((0..position).fold(NAMES.args, |list, _| Term::call(Func::CDR, &[list])))
}

/// `func` applied to something of each element of the argument list.
fn spread(func: Func, part: impl Fn(Term) -> Term) -> Term {
    Term::call(func, &(0..func.arity()).map(|i| part(argument(i))).collect::<Args>())
}

fn some_argument_diverges() -> Term {
    Term::call(Func::MEMBER, &[Term::F, NAMES.args])
}

fn lazy_if(part: impl Fn(Term) -> Term, diverging: Term) -> Term {
    let chosen = Term::if_(car(argument(0)), part(argument(1)), part(argument(2)));
    Term::if_(argument(0), chosen, diverging)
}

fn total_function(view: &View, name: Term) -> Option<Func> {
    view.function_named(name.as_literal_atom()?).filter(|&func| view.function(func).is_total())
}

/// Chooses by whether the constant `name` is no literal atom at all, or names a total function.
fn dispatch(
    view: &View,
    name: Term,
    not_an_atom: Term,
    total: impl Fn(Func) -> Option<Term>,
) -> Option<Term> {
    if name.is_const() && name.head() != Some(Func::PACK) {
        Some(not_an_atom)
    } else {
        total(total_function(view, name)?)
    }
}

fn apply_primitive(view: &View, name: Term) -> Option<Term> {
    if name == quote_atom() || (name.is_const() && name.head() != Some(Func::PACK)) {
        return Some(Term::F);
    }
    let func = view.function_named(name.as_literal_atom()?)?;
    let declaration = &view.function(func).function.as_ref()?.declaration;
    if declaration.primitive {
        Some(spread(func, |arg| arg))
    } else {
        declaration.definition.as_ref().map(|_| Term::F)
    }
}

fn interpreted(term: Term, alist: Term) -> Option<(Term, Subst)> {
    let mut bindings = visible_alist(alist)?;
    bind_rest_to_zero(&mut bindings, term);
    Some((term, bindings))
}

fn evaluate_form(view: &View, [flag, form, alist]: [Term; 3]) -> Option<(Term, Subst)> {
    if !is_single(flag) {
        return None;
    }
    let whole = unquote_known(view, form).filter(|&term| is_tame(view, term));
    whole.and_then(|term| interpreted(term, alist)).or_else(|| {
        let [name, forms] = form.as_cons()?;
        let call = spread(total_function(view, name)?, |arg| {
            Term::call(Func::EVAL, &[Term::T, arg, NAMES.alist])
        });
        Some((call, Subst::zip(&[NAMES.args, NAMES.alist], &[forms, alist])))
    })
}
