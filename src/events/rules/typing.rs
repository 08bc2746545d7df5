//! Lemmas that speak only of types: prescriptions and compound recognizers.

use crate::logic::{
    Builtin, Context, Func, Kind, Name, Prescription, Signatures, Term, Type, TypeSet, deep,
    unfold_connectives,
};
use crate::world::{Change, Piece, Recognition, View};

/// The prescription that the piece states, unless the one in force already implies the piece.
pub fn prescription(view: &View, piece: &Piece) -> Option<(Func, Prescription)> {
    let singletons = view.singletons();
    if has_two_subjects(piece.conclusion) {
        return None;
    }
    let mut context = Context::new(view);
    let claim = Term::if_(piece.conclusion, Term::T, Term::F);
    let formula = unfold_connectives(Term::if_(context.conjoin(&piece.hypotheses), claim, Term::T));
    let is_foreign = |part: Term| match part.kind() {
        Kind::Const => singleton_type(part, singletons).is_none(),
        Kind::Call(func, [arg]) => func.recognizes().is_some() && arg.is_var(),
        _ => false,
    };
    let subjects = formula.funcs().into_iter().filter(|&func| !is_structural(func)).count();
    if subjects != 1 || formula.any_subterm(|_| true, is_foreign) {
        return None;
    }
    let clauses = context.clausify(formula).ok()?;
    let first = Literal::read(*clauses.first()?.first()?, singletons)?;
    let subject = first.subject();
    let (func, args) = (subject.func()?, subject.args());
    if args.len() > 64 || !args.iter().all(|arg| arg.is_var()) || subject.vars() != args {
        return None;
    }
    let disjunction = |clause: &Vec<Term>| {
        clause.iter().try_fold(Prescription::of(TypeSet::EMPTY), |mut all, &literal| {
            match Literal::read(literal, singletons).filter(|read| read.subject() == subject)? {
                Literal::Typed(_, types) => all.types = all.types | types,
                Literal::Equated(_, other) => {
                    all.returned_args |= 1 << args.iter().position(|&arg| arg == other)?;
                }
            }
            Some(all)
        })
    };
    let prescription = clauses.iter().map(disjunction).reduce(|a, b| {
        let (a, b) = (a?, b?);
        (a.returned_args == b.returned_args)
            .then_some(Prescription { types: a.types & b.types, ..a })
    })??;
    Some((func, prescription))
}

fn is_structural(func: Func) -> bool {
    func == Func::IF || func == Func::EQUAL || func.recognizes().is_some()
}

/// A quick test that rules most lemmas out before any connective is unfolded.
fn has_two_subjects(term: Term) -> bool {
    use Builtin::{And, Fix, Iff, Implies, Nlistp, Not, Or, Zerop};
    let mut first = None;
    term.any_subterm(Term::is_call, |part| {
        part.func().is_some_and(|func| {
            !is_structural(func)
                && !matches!(
                    func.builtin(),
                    Some(Not | And | Or | Implies | Iff | Fix | Zerop | Nlistp)
                )
                && *first.get_or_insert(func) != func
        })
    })
}

fn singleton_type(term: Term, singletons: TypeSet) -> Option<TypeSet> {
    term.constant_type().map(Type::set).filter(|types| types.within(singletons))
}

enum Literal {
    /// The term has one of the types.
    Typed(Term, TypeSet),
    Equated(Term, Term),
}

impl Literal {
    fn read(literal: Term, singletons: TypeSet) -> Option<Literal> {
        let atom = literal.atom();
        let (subject, types) = match atom.as_equal() {
            None => recognition(atom)?,
            Some([a, b]) => match (singleton_type(a, singletons), singleton_type(b, singletons)) {
                (_, Some(types)) => (a, types),
                (Some(types), _) => (b, types),
                _ if atom != literal => return None,
                _ if a.is_var() => return Some(Literal::Equated(b, a)),
                _ => return Some(Literal::Equated(a, b)),
            },
        };
        Some(Literal::Typed(subject, if atom == literal { types } else { !types }))
    }

    fn subject(&self) -> Term {
        let (Literal::Typed(subject, _) | Literal::Equated(subject, _)) = self;
        *subject
    }
}

/// The argument of a call of a recognizer, and the type that is recognized.
fn recognition(term: Term) -> Option<(Term, TypeSet)> {
    let shell = term.func()?.recognizes()?;
    Some((term.args()[0], shell.set()))
}

pub fn compound_recognizer(name: Name, piece: &Piece) -> Option<Vec<Change>> {
    let (call, claim, truths): (_, _, &[bool]) = match piece.hypotheses[..] {
        [] => piece.conclusion.as_equal().map(|[call, claim]| (call, claim, &[true, false][..]))?,
        [hypothesis] => match hypothesis.as_not() {
            Some(call) => (call, piece.conclusion, &[false]),
            None => (hypothesis, piece.conclusion, &[true]),
        },
        _ => return None,
    };
    let Kind::Call(func, &[var]) = call.kind() else { return None };
    if !var.is_var() {
        return None;
    }
    let types = listed_types(claim, var, Func::OR, Some)
        .or_else(|| listed_types(claim, var, Func::AND, Term::as_not).map(|excluded| !excluded))?;
    let side = |&holds: &bool| {
        let types = if holds == truths[0] { types } else { !types };
        Change::Recognize { func, holds, recognition: Recognition { name, types } }
    };
    Some(truths.iter().map(side).collect())
}

/// The types of `var` that the leaves of a nest of `connective`s test for.
fn listed_types(
    claim: Term,
    var: Term,
    connective: Func,
    test_of: fn(Term) -> Option<Term>,
) -> Option<TypeSet> {
    let types = |part| deep(|| listed_types(part, var, connective, test_of));
    match claim.args_of(connective) {
        Some([left, right]) => Some(types(left)? | types(right)?),
        None => recognition(test_of(claim)?).filter(|test| test.0 == var).map(|test| test.1),
    }
}
