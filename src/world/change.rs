//! The only ways in which a world grows.

use std::sync::Arc;

use super::{
    Action, Declaration, Elimination, Event, EventKind, Function, Generalization, Known,
    LinearRule, Recognition, Rule, Shell, Status, World,
};
use crate::logic::{Digest, Digester, Func, Name, Prescription, Term};

#[derive(Clone)]
pub enum Change {
    /// The event owns a further name.
    Own(Name),
    /// Introduces a function. The event comes to own its name and its `*1*` name.
    Declare(Func, Declaration),
    AddShell(Arc<Shell>),
    Prescribe {
        func: Func,
        prescription: Prescription,
        by: Option<Name>,
    },
    AddRule(Func, Arc<Rule>),
    AddLinearRule(Func, Arc<LinearRule>),
    Recognize {
        func: Func,
        holds: bool,
        recognition: Recognition,
    },
    Eliminate(Func, Arc<Elimination>),
    Generalize(Generalization),
    SetStatus(Name, Status),
    EvaluateDefinitions(bool),
}

impl World {
    /// Starts an event, to which the changes that follow belong.
    pub fn begin(&mut self, name: Name, kind: EventKind, formula: Option<Term>) {
        self.events.push_back(Arc::new(Event::new(name, kind, formula)));
        self.own(name);
    }

    /// Repeats an event of another world, all of whose predecessors this one has.
    pub fn repeat(&mut self, event: &Arc<Event>) {
        self.events.push_back(event.clone());
        self.own(event.name);
        event.changes.iter().for_each(|change| self.make(change));
    }

    /// The world as it was just before the event at `position`.
    pub fn before(&self, position: usize) -> World {
        let mut world =
            World { evaluation_depth: self.evaluation_depth, ..World::empty(self.mode) };
        self.events.iter().take(position).for_each(|event| world.repeat(event));
        world
    }

    pub fn apply(&mut self, change: Change) {
        self.make(&change);
        self.amend(|event| event.changes.push(change));
    }

    /// Completes the record of the latest event.
    pub fn amend(&mut self, amend: impl FnOnce(&mut Event)) {
        if let Some(event) = self.events.back_mut() {
            amend(Arc::make_mut(event));
        }
    }

    /// Marks the events from `position` on as local to their file.
    pub fn mark_local(&mut self, position: usize) {
        for i in position..self.events.len() {
            Arc::make_mut(&mut self.events[i]).local = true;
        }
    }

    fn make(&mut self, change: &Change) {
        match change {
            Change::Own(name) => self.own(*name),
            Change::Declare(func, declaration) => self.declare(*func, declaration),
            Change::AddShell(shell) => {
                if shell.accessors.is_empty() && shell.bottom.is_none() {
                    self.singletons = self.singletons | shell.number.set();
                }
                Arc::make_mut(&mut self.shells).push(shell.clone());
            }
            &Change::Prescribe { func, prescription, by } => {
                self.file(func, by, "type", |function, digester| {
                    digester.number(prescription.types.bits()).number(prescription.returned_args);
                    (function.prescription, function.prescribed_by) = (prescription, by);
                });
            }
            Change::AddRule(func, rule) => self.add_rule(*func, rule),
            Change::AddLinearRule(func, rule) => {
                self.file(*func, Some(rule.name), "linear", |function, digester| {
                    digester.term(rule.trigger).terms(&rule.hypotheses).term(rule.conclusion);
                    function.linear_rules.push_back(rule.clone());
                });
            }
            &Change::Recognize { func, holds, recognition } => {
                self.file(func, Some(recognition.name), "recognizer", |function, digester| {
                    digester.flag(holds).number(recognition.types.bits());
                    let side =
                        if holds { &mut function.when_true } else { &mut function.when_false };
                    *side = Some(recognition);
                });
            }
            Change::Eliminate(func, rule) => {
                self.file(*func, Some(rule.name), "elim", |function, digester| {
                    digester.terms(&rule.hypotheses).term(rule.construction).term(rule.var);
                    function.elimination = Some(rule.clone());
                });
            }
            Change::Generalize(lemma) => self.generalizations.push_back(*lemma),
            Change::SetStatus(name, status) => self.set_status(*name, *status),
            Change::EvaluateDefinitions(on) => self.evaluates_definitions = *on,
        }
    }

    fn own(&mut self, name: Name) {
        let event = self.events.len().saturating_sub(1);
        let known = Known { event, status: Status::Enabled, affects: Default::default() };
        self.names.entry(name).or_insert(known);
    }

    fn declare(&mut self, func: Func, declaration: &Declaration) {
        let executable_name = func.name().executable();
        let function = Function {
            func,
            executable_name,
            declaration: declaration.clone(),
            prescription: Prescription::ANY,
            prescribed_by: None,
            rules: Default::default(),
            linear_rules: Default::default(),
            when_true: None,
            when_false: None,
            elimination: None,
            meaning: self.meaning(func, declaration),
            history: Digest::default(),
            disabled: Digest::default(),
        };
        self.functions.insert(func.name(), Arc::new(function));
        for name in [func.name(), executable_name] {
            self.own(name);
            self.file(func, Some(name), "name", |_, _| {});
        }
    }

    fn meaning(&self, func: Func, declaration: &Declaration) -> Digest {
        let Declaration { definition, built_in, primitive, total, opaque } = declaration;
        let mut digester = Digester::new("function");
        digester.func(func).flag(*built_in).flag(*primitive).flag(*total).flag(*opaque);
        if let Some(definition) = definition {
            digester.terms(&definition.formals).term(definition.body).term(definition.stored_body);
            digester.term(definition.interpreted_body).number(definition.level.into());
            for callee in definition.body.funcs() {
                digester.digest(self.function(callee).map_or(Digest::default(), |f| f.meaning));
            }
            if let Some(recursion) = &definition.recursion {
                for case in &recursion.template {
                    digester.terms(&case.tests).number(case.calls.len() as u64);
                }
                for justification in &recursion.justifications {
                    digester.func(justification.relation).term(justification.measure);
                }
            }
        }
        digester.finish()
    }

    fn add_rule(&mut self, func: Func, rule: &Arc<Rule>) {
        for var in rule.stray_vars() {
            if !self.stray_vars.contains(&var) {
                Arc::make_mut(&mut self.stray_vars).push(var);
            }
        }
        self.file(func, Some(rule.name), "rule", |function, digester| {
            digester.terms(&rule.hypotheses).term(rule.conclusion);
            digester.flag(matches!(rule.action, Action::Meta(_)));
            function.rules.push_back(rule.clone());
        });
    }

    /// Changes what is filed under `func`, keeping its fingerprint in step.
    fn file(
        &mut self,
        func: Func,
        name: Option<Name>,
        label: &str,
        change: impl FnOnce(&mut Function, &mut Digester),
    ) {
        let Some(function) = self.functions.get_mut(&func.name()) else { return };
        let function = Arc::make_mut(function);
        let mut digester = Digester::new(label);
        digester.digest(function.history).text(name.map_or("", Name::text));
        change(function, &mut digester);
        function.history = digester.finish();
        if let Some(name) = name
            && let Some(known) = self.names.get_mut(&name)
            && !known.affects.contains(&func)
        {
            known.affects.push(func);
            if known.status == Status::Disabled {
                function.disabled ^= Digester::new(name.text()).finish();
            }
        }
    }

    fn set_status(&mut self, name: Name, status: Status) {
        if self.status(name) == status {
            return;
        }
        let Some(known) = self.names.get_mut(&name) else { return };
        known.status = status;
        for func in &known.affects {
            if let Some(function) = self.functions.get_mut(&func.name()) {
                Arc::make_mut(function).disabled ^= Digester::new(name.text()).finish();
            }
        }
    }
}
