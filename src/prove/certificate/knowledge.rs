//! What the checker knows of functions at one point of a certificate, and how it states that.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::derivation::{Literal, Statement, of_formula};
use crate::logic::{Builtin, Func, Name, Prescription, Role, Subst, Term, TypeSet, deep};
use crate::world::{Definition, Elimination, Justification, View, World};

pub struct Knowledge<'w> {
    /// Has every function that is mentioned.
    pub world: &'w World,
    pub view: View,
    /// The world whose prescriptions and compound recognizers have been certified.
    earlier: Option<&'w World>,
    /// The prescriptions certified since.
    recent: FxHashMap<Func, Vec<Prescription>>,
}

impl<'w> Knowledge<'w> {
    pub fn new(world: &'w World, earlier: Option<&'w World>) -> Self {
        Knowledge { world, view: View::global(world), earlier, recent: FxHashMap::default() }
    }

    pub fn learn(&mut self, func: Func, prescription: Prescription) {
        self.recent.entry(func).or_default().push(prescription);
    }

    pub fn prescriptions(&self, func: Func) -> SmallVec<[Prescription; 2]> {
        let types = match (*func.role(), func.builtin()) {
            (Role::Constructor(shell, _) | Role::Bottom(shell), _) => shell.set(),
            (Role::Accessor { field, .. }, _) => field.admits,
            (Role::Recognizer(_), _) | (_, Some(Builtin::Equal)) => TypeSet::BOOLEAN,
            (_, Some(Builtin::Count)) => TypeSet::NUMBER,
            (_, Some(Builtin::If)) => TypeSet::ANY,
            _ => {
                let earlier = self.earlier.and_then(|world| world.function(func));
                let recent = self.recent.get(&func).into_iter().flatten().copied();
                return earlier
                    .map(|function| function.prescription)
                    .into_iter()
                    .chain(recent)
                    .collect();
            }
        };
        [Prescription::of(types)].into_iter().collect()
    }

    /// What the engines use of any call without reporting it: that its function returns nothing
    /// but arguments, or recognizes certain types.
    pub fn standing_theorems(&self, func: Func) -> Vec<Statement> {
        let Some(function) = self.earlier.and_then(|world| world.function(func)) else {
            return Vec::new();
        };
        let is_projection = function.prescription.types.is_empty() && func != Func::IF;
        let projection = is_projection.then(|| prescription_statement(func, function.prescription));
        let sides = [(true, function.when_true), (false, function.when_false)];
        let recognitions = sides
            .into_iter()
            .filter_map(|(holds, side)| Some(recognizer_statement(func, holds, side?.types)));
        recognitions.chain(projection).collect()
    }

    pub fn definition(&self, func: Func) -> Option<&'w Definition> {
        self.world.function(func)?.definition().map(AsRef::as_ref)
    }

    /// The instance of the body as written, which is the one that the checker opens.
    pub fn opened(&self, call: Term) -> Option<Term> {
        let definition = self.definition(call.func()?)?;
        Some(Subst::zip(&definition.formals, call.args()).apply(definition.body))
    }
}

/// The call on which a function's prescriptions and compound recognizers are stated.
pub fn general_call(func: Func) -> Term {
    let vars: Vec<Term> =
        (0..func.arity()).map(|i| Term::var(Name::new(&format!("X{i}")))).collect();
    Term::call(func, &vars)
}

pub fn prescription_statement(func: Func, prescription: Prescription) -> Statement {
    let call = general_call(func);
    let returns = |i: usize| Literal::exactly(Term::equal(call, call.args()[i]), true);
    [Literal(call, prescription.types)]
        .into_iter()
        .chain(prescription.positions().map(returns))
        .collect()
}

pub fn recognizer_statement(func: Func, holds: bool, types: TypeSet) -> Statement {
    let call = general_call(func);
    [Literal::exactly(call, !holds), Literal(call.args()[0], types)].into()
}

pub fn rule_statement(hypotheses: &[Term], conclusion: Term) -> Statement {
    let conditions = hypotheses.iter().map(|&hypothesis| Literal::of(hypothesis, false));
    conditions.chain([Literal::of(conclusion, true)]).collect()
}

pub fn stored_body_statement(func: Func, definition: &Definition) -> Statement {
    of_formula(Term::equal(Term::call(func, &definition.formals), definition.stored_body))
}

pub fn elimination_statement(rule: &Elimination) -> Statement {
    rule_statement(&rule.hypotheses, Term::equal(rule.construction, rule.var))
}

/// The formulas that the checker demands for a measure, over the function's formals.
pub struct Termination {
    pub is_ordinal: Option<Term>,
    pub decreases: Term,
}

impl Termination {
    pub fn of(func: Func, definition: &Definition, justification: &Justification) -> Termination {
        let &Justification { relation, measure, .. } = justification;
        let falls = |call: Term| {
            Term::call(
                relation,
                &[Subst::zip(&definition.formals, call.args()).apply(measure), measure],
            )
        };
        Termination {
            is_ordinal: (relation == Func::ORD_LESSP)
                .then(|| Term::call(Func::ORDINALP, &[measure])),
            decreases: for_calls(definition.body, func, &falls, &mut FxHashMap::default()),
        }
    }
}

/// The formula that `claim` holds of each call of `func`, under the tests that govern it.
fn for_calls(
    term: Term,
    func: Func,
    claim: &impl Fn(Term) -> Term,
    done: &mut FxHashMap<Term, Term>,
) -> Term {
    if let Some(&formula) = done.get(&term) {
        return formula;
    }
    let (rest, ungoverned) = term.as_if().map_or((Term::T, term), |[test, arms @ ..]| {
        let [then, otherwise] = arms.map(|arm| deep(|| for_calls(arm, func, claim, done)));
        (if then == otherwise { then } else { Term::if_(test, then, otherwise) }, test)
    });
    let calls = distinct_calls(ungoverned).filter(|call| call.is_call_of(func));
    let formula = calls.fold(rest, |rest, call| Term::if_(claim(call), rest, Term::F));
    done.insert(term, formula);
    formula
}

/// The calls in a term, in the checker's order: outermost first, and right to left.
pub fn distinct_calls(term: Term) -> impl Iterator<Item = Term> {
    let (mut seen, mut pending) = (rustc_hash::FxHashSet::default(), vec![term]);
    std::iter::from_fn(move || {
        let call = std::iter::from_fn(|| pending.pop())
            .find(|&part| part.is_call() && seen.insert(part))?;
        pending.extend(call.args());
        Some(call)
    })
}
