//! Copying events under other names and other shell numbers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::logic::{Args, Constant, Field, Func, Kind, Name, Role, Term, Type, TypeSet, deep};
use crate::world::{
    Action, Change, Definition, Elimination, Event, EventKind, Generalization, LinearRule,
    Recognition, Rule, Shell, Theory, World,
};

pub struct Renaming {
    /// Those that change.
    names: FxHashMap<Name, Name>,
    /// The new number of each shell, by its old number.
    types: Vec<Type>,
    /// Those that change.
    funcs: FxHashMap<Func, Func>,
    terms: FxHashMap<Term, Term>,
}

impl Renaming {
    pub fn new(source: &World, names: FxHashMap<Name, Name>, types: Vec<Type>) -> Renaming {
        let mut renaming =
            Renaming { names, types, funcs: FxHashMap::default(), terms: FxHashMap::default() };
        for func in source.events().iter().skip(1).flat_map(|event| event.functions()) {
            let (name, role) = (renaming.name(func.name()), renaming.role(*func.role()));
            if name != func.name() || role != *func.role() {
                renaming.funcs.insert(func, Func::new(name, func.arity(), role));
            }
        }
        renaming
    }

    pub fn event(&mut self, event: &Arc<Event>) -> Arc<Event> {
        if self.names.is_empty() && self.funcs.is_empty() {
            return event.clone();
        }
        let mut event = Event::clone(event);
        event.name = self.name(event.name);
        if let EventKind::Deftheory(theory) = &mut event.kind {
            let members = theory.members.iter().map(|&name| self.name(name)).collect();
            let closure = theory.closure.iter().map(|&name| self.name(name)).collect();
            *theory = Arc::new(Theory::new(members, closure));
        }
        self.update(event.formula.iter_mut().chain(&mut event.discharged));
        event.changes.iter_mut().for_each(|change| self.change(change));
        Arc::new(event)
    }

    fn name(&self, name: Name) -> Name {
        self.names.get(&name).copied().unwrap_or(name)
    }

    fn func(&self, func: Func) -> Func {
        self.funcs.get(&func).copied().unwrap_or(func)
    }

    /// Shells that the source never heard of go with the objects of no shell.
    fn type_set(&self, set: TypeSet) -> TypeSet {
        let unknown = if set.meets(TypeSet::OTHER) { TypeSet::ANY } else { TypeSet::EMPTY };
        let old_numbers = (0..).map_while(Type::numbered);
        old_numbers.zip(&self.types).fold(unknown, |all, (old, new)| {
            if set.meets(old.set()) { all | new.set() } else { all - new.set() }
        })
    }

    fn role(&self, role: Role) -> Role {
        let number = |shell: Type| self.types[shell.index()];
        let field = |field: Field| Field {
            admits: self.type_set(field.admits),
            default: self.func(field.default),
        };
        match role {
            Role::Plain => role,
            Role::Bottom(shell) => Role::Bottom(number(shell)),
            Role::Recognizer(shell) => Role::Recognizer(number(shell)),
            Role::Accessor { shell, position, field: old } => {
                Role::Accessor { shell: number(shell), position, field: field(old) }
            }
            Role::Constructor(shell, old) => {
                let new: Vec<Field> = old.iter().copied().map(field).collect();
                Role::Constructor(number(shell), if new == old { old } else { new.leak() })
            }
        }
    }

    fn term(&mut self, term: Term) -> Term {
        let (func, args) = match (term.kind(), term.constant()) {
            _ if self.funcs.is_empty() => return term,
            (Kind::Call(func, args), _) | (_, Some(Constant::Object(func, args))) => (func, args),
            _ => return term,
        };
        if let Some(&renamed) = self.terms.get(&term) {
            return renamed;
        }
        let args: Args = deep(|| args.iter().map(|&arg| self.term(arg)).collect());
        let renamed = Term::call(self.func(func), &args);
        self.terms.insert(term, renamed);
        renamed
    }

    fn update<'t>(&mut self, terms: impl IntoIterator<Item = &'t mut Term>) {
        terms.into_iter().for_each(|term| *term = self.term(*term));
    }

    fn change(&mut self, change: &mut Change) {
        match change {
            Change::Own(name) | Change::SetStatus(name, _) => *name = self.name(*name),
            Change::EvaluateDefinitions(_) => {}
            Change::Declare(func, declaration) => {
                *func = self.func(*func);
                if let Some(definition) = &mut declaration.definition {
                    self.definition(Arc::make_mut(definition));
                }
            }
            Change::AddShell(shell) => {
                let Shell { number, constructor, bottom, recognizer, accessors } =
                    Arc::make_mut(shell);
                *number = self.types[number.index()];
                for func in [constructor, recognizer].into_iter().chain(bottom).chain(accessors) {
                    *func = self.func(*func);
                }
            }
            Change::Prescribe { func, prescription, by } => {
                (*func, *by) = (self.func(*func), by.map(|name| self.name(name)));
                prescription.types = self.type_set(prescription.types);
            }
            Change::Recognize { func, recognition: Recognition { name, types }, .. } => {
                (*func, *name, *types) =
                    (self.func(*func), self.name(*name), self.type_set(*types));
            }
            Change::AddRule(func, rule) => {
                *func = self.func(*func);
                self.rule(Arc::make_mut(rule));
            }
            Change::AddLinearRule(func, rule) => {
                let LinearRule { name, trigger, hypotheses, conclusion } = Arc::make_mut(rule);
                (*func, *name) = (self.func(*func), self.name(*name));
                self.update(hypotheses.iter_mut().chain([trigger, conclusion]));
            }
            Change::Eliminate(func, rule) => {
                let Elimination { name, hypotheses, construction, var: _, destructors } =
                    Arc::make_mut(rule);
                (*func, *name) = (self.func(*func), self.name(*name));
                self.update(hypotheses.iter_mut().chain(destructors).chain([construction]));
            }
            Change::Generalize(Generalization { name, formula }) => {
                (*name, *formula) = (self.name(*name), self.term(*formula));
            }
        }
    }

    fn rule(&mut self, Rule { name, hypotheses, conclusion, action }: &mut Rule) {
        *name = self.name(*name);
        self.update(hypotheses.iter_mut().chain([conclusion]));
        match action {
            Action::False(pattern) | Action::True(pattern) => self.update([pattern]),
            Action::Equal(sides) | Action::Iff(sides) => {
                self.update([&mut sides.left, &mut sides.right]);
            }
            Action::Meta(func) => *func = self.func(*func),
        }
    }

    fn definition(&mut self, definition: &mut Definition) {
        let Definition { formals: _, body, stored_body, interpreted_body, recursion, level: _ } =
            definition;
        self.update([body, stored_body, interpreted_body]);
        if let Some(recursion) = recursion {
            self.update(recursion.justifications.iter_mut().map(|each| &mut each.measure));
            for case in &mut recursion.template {
                self.update(case.tests.iter_mut().chain(case.calls.iter_mut().flatten()));
            }
        }
    }
}
