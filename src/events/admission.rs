//! One form on its way into a world, and the checks of names that all kinds of event share.

use super::{
    Admitted, Assumption, Concern, Dialect, Error, ProveNow, Rejection, Warning, form, translate,
};
use crate::logic::{Builtin, Func, Name, Prescription, Role, Term};
use crate::prove::{Goal, Hints, Obligation};
use crate::syntax::Sexp;
use crate::world::{Change, Declaration, EventKind, Mode, View, World};

pub struct Admission<'p> {
    pub world: World,
    pub dialect: Dialect,
    /// `None` while ground zero is built, which is taken on trust.
    pub prover: Option<&'p mut dyn ProveNow>,
    pub cites: Vec<Name>,
    name: Option<Name>,
    obligation: Option<Obligation>,
    assumption: Option<Assumption>,
    warnings: Vec<Warning>,
}

impl<'p> Admission<'p> {
    pub fn new(world: &World, dialect: Dialect, prover: Option<&'p mut dyn ProveNow>) -> Self {
        Admission {
            world: world.clone(),
            dialect,
            prover,
            cites: Vec::new(),
            name: None,
            obligation: None,
            assumption: None,
            warnings: Vec::new(),
        }
    }

    pub fn finish(self) -> Admitted {
        let Admission { world, name, obligation, cites, assumption, warnings, .. } = self;
        Admitted { world, name, obligation, cites, assumption, warnings }
    }

    pub fn is_booting(&self) -> bool {
        self.prover.is_none()
    }

    /// Starts an event. In ground zero, which is all one event, it only takes the name.
    pub fn begin(&mut self, name: Name, kind: EventKind, formula: Option<Term>) {
        if self.is_booting() {
            self.world.apply(Change::Own(name));
        } else {
            self.world.begin(name, kind, formula);
            self.name.get_or_insert(name);
        }
    }

    /// Demands a proof in the world as it now stands, so call it before [`begin`](Self::begin).
    pub fn oblige(&mut self, formula: Term, hints: Hints) {
        let (world, goal) = (self.world.clone(), Goal::Theorem(formula));
        self.obligation = Some(Obligation { world, goal, hints });
    }

    /// Records that the event just begun rests on trust.
    pub fn assume(&mut self, assumption: Assumption) {
        self.assumption = Some(assumption);
    }

    pub fn warn(&mut self, form: &Sexp, concern: Concern) {
        self.warnings.push(Warning { span: form.span, concern });
    }

    /// Notes the lemmas behind the type reasoning that was done through `view`.
    pub fn credit(&mut self, view: &View) {
        self.cites.extend(view.type_lemmas());
    }

    pub fn term(&self, form: &Sexp) -> Result<Term, Rejection> {
        translate::term(&self.world, &[], form)
    }

    pub fn is_new(&self, name: Name) -> bool {
        self.check_new(name).is_ok()
    }

    pub fn check_new(&self, name: Name) -> Result<(), Error> {
        if !Name::is_legal(name.text()) {
            Err(Error::IllegalName(name))
        } else if form::is_reserved(name.text()) && !self.is_booting() {
            Err(Error::Reserved(name))
        } else if let Some(owner) = self.world.owner(name) {
            Err(Error::NameInUse { name, owner: owner.name })
        } else {
            Ok(())
        }
    }

    pub fn new_name(&self, form: &Sexp) -> Result<Name, Rejection> {
        let name = form::symbol(form, "a name")?;
        self.check_new(name).map_err(|error| error.at(form))?;
        Ok(name)
    }

    /// A new name that is not among those `taken` by this event, to which it is added.
    pub fn further_name(&self, form: &Sexp, taken: &mut Vec<Name>) -> Result<Name, Rejection> {
        let name = self.new_name(form)?;
        if taken.contains(&name) {
            return Err(Error::Repeated(name).at(form));
        }
        taken.push(name);
        Ok(name)
    }

    pub fn known_name(&self, form: &Sexp) -> Result<Name, Rejection> {
        let name = form::symbol(form, "a name")?;
        if self.world.known(name).is_some() && !name.is_hidden() {
            return Ok(name);
        }
        let similar = name.closest(self.world.names());
        Err(Error::UnknownName { name, similar }.at(form))
    }

    /// The position of the event that `form` names.
    pub fn event_position(&self, form: &Sexp) -> Result<usize, Rejection> {
        let name = self.known_name(form)?;
        let position = self.world.known(name).map_or(0, |known| known.event);
        match self.world.events()[position].name {
            owner if owner == name => Ok(position),
            owner => Err(Error::NotAnEvent { name, owner }.at(form)),
        }
    }

    pub fn function(&self, form: &Sexp) -> Result<Func, Rejection> {
        translate::function(&self.world, &[], form)
    }

    /// The name that `form` cites, and its formula.
    pub fn cited(&self, form: &Sexp) -> Result<(Name, Term), Rejection> {
        let name = self.known_name(form)?;
        Ok((name, self.world.formula(name).ok_or_else(|| Error::NoFormula(name).at(form))?))
    }

    /// The symbol for a function that is being introduced.
    pub fn symbol(&self, name: Name, arity: usize, role: Role) -> Func {
        let built_in = self.is_booting().then(|| Builtin::named(name)).flatten();
        built_in.unwrap_or_else(|| Func::new(name, arity, role))
    }

    pub fn check_arity(&self, arity: usize, form: &Sexp) -> Result<(), Rejection> {
        // A type prescription has one bit for each argument.
        let limit = if self.dialect == Dialect::Nqthm { 32 } else { u64::BITS as usize };
        if arity > limit { Err(Error::TooManyFormals(limit).at(form)) } else { Ok(()) }
    }

    pub fn formals(&self, form: &Sexp) -> Result<Vec<Term>, Rejection> {
        let formals = form::list(form, "a list of formal parameters")?;
        self.check_arity(formals.len(), form)?;
        form::distinct_variables(formals)
    }

    /// Checks the body of a definition, given its free variables.
    pub fn check_body(
        &mut self,
        (formals, formals_form): (&[Term], &Sexp),
        (body, body_form): (Term, &Sexp),
        vars: &[Term],
    ) -> Result<(), Rejection> {
        check_closed(vars, formals, body_form)?;
        if self.world.mode() == Mode::Thm
            && !self.is_booting()
            && let Some(func) = [Func::APPLY, Func::EVAL].into_iter().find(|&f| body.calls(f))
        {
            return Err(Error::InterpreterInDefinition(func).at(body_form));
        }
        for (&formal, place) in formals.iter().zip(formals_form.parts().0) {
            if !vars.contains(&formal) {
                self.warn(place, Concern::UnusedFormal(formal));
            }
        }
        Ok(())
    }

    /// Introduces a function of which nothing is known.
    pub fn declare(&mut self, func: Func) {
        let built_in = self.is_booting();
        let primitive = built_in && func != Func::APPLY;
        let declaration = Declaration {
            definition: None,
            built_in,
            primitive,
            total: primitive,
            opaque: !built_in,
        };
        self.world.apply(Change::Declare(func, declaration));
    }

    pub fn prescribe(&mut self, func: Func, prescription: Prescription) {
        self.world.apply(Change::Prescribe { func, prescription, by: None });
    }
}

/// A variable that is not a formal would give one call of a function many values.
pub fn check_closed(vars: &[Term], formals: &[Term], form: &Sexp) -> Result<(), Rejection> {
    match vars.iter().find(|var| !formals.contains(var)) {
        Some(&var) => Err(Error::FreeVariable(var).at(form::locate_variable(form, var))),
        None => Ok(()),
    }
}
