//! The prover's window on a world. It applies a proof's hints, and records what was looked at.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::rule_index::Keys;
use super::{
    Consulted, Controls, Definition, Elimination, Function, Generalization, LinearRule, Mode,
    Recognition, Recursion, Rule, Shell, Status, World,
};
use crate::logic::{Func, Name, Prescription, Signatures, Term, Type, TypeSet};

#[derive(Default)]
struct Record {
    consulted: IndexSet<Consulted, FxBuildHasher>,
    type_lemmas: IndexSet<Name, FxBuildHasher>,
}

/// So few rules are quicker to try than to look up.
const FEW_RULES: usize = 6;
type Rules = Rc<[Arc<Rule>]>;

const PAGE: usize = 64;
type Page = Box<[OnceCell<Box<Visible>>; PAGE]>;

pub struct View {
    world: World,
    controls: Controls,
    /// What has been seen of each function, by its index.
    pages: Vec<OnceCell<Page>>,
    /// Stands for every function that the world does not have.
    unknown: Visible,
    record: Rc<RefCell<Record>>,
}

/// A function as one proof sees it.
pub struct Visible {
    /// `None` for a function that is still being admitted.
    pub function: Option<Arc<Function>>,
    /// Whether its definition may be opened.
    pub enabled: bool,
    /// Whether its calls on constants may be evaluated.
    pub executable: bool,
    pub hands_off: bool,
    prescription: Prescription,
    recognitions: [Option<Recognition>; 2],
    /// Whether type reasoning has yet to be credited to the lemmas behind it.
    uncredited: Cell<bool>,
    rules: OnceCell<Vec<Arc<Rule>>>,
    linear_rules: OnceCell<Vec<Arc<LinearRule>>>,
    /// For a function with many rules: those that fit each kind of call met so far.
    fitting_rules: Option<RefCell<FxHashMap<Keys, Rules>>>,
}

impl Visible {
    fn unknown() -> Visible {
        Visible {
            function: None,
            enabled: false,
            executable: false,
            hands_off: false,
            prescription: Prescription::ANY,
            recognitions: [None; 2],
            uncredited: Cell::new(false),
            rules: OnceCell::new(),
            linear_rules: OnceCell::new(),
            fitting_rules: None,
        }
    }

    #[inline]
    pub fn definition(&self) -> Option<&Definition> {
        self.function.as_ref()?.definition().map(Arc::as_ref)
    }

    /// The definition, unless it is disabled.
    #[inline]
    pub fn enabled_definition(&self) -> Option<&Definition> {
        self.definition().filter(|_| self.enabled)
    }

    #[inline]
    pub fn recursion(&self) -> Option<&Recursion> {
        self.definition()?.recursion.as_ref()
    }

    pub fn level(&self) -> u32 {
        self.definition().map_or(0, |definition| definition.level)
    }

    pub fn is_total(&self) -> bool {
        self.function.as_ref().is_some_and(|function| function.declaration.total)
    }

    pub fn is_opaque(&self) -> bool {
        self.function.as_ref().is_none_or(|function| function.declaration.opaque)
    }
}

impl View {
    pub fn new(world: &World, controls: &Controls) -> View {
        let view = View::recording(world, controls, Rc::default());
        view.note(Consulted::Basics);
        view
    }

    /// A view under the global status.
    pub fn global(world: &World) -> View {
        View::new(world, &Controls::default())
    }

    fn recording(world: &World, controls: &Controls, record: Rc<RefCell<Record>>) -> View {
        let pages = (0..Func::count().div_ceil(PAGE)).map(|_| OnceCell::new()).collect();
        View {
            world: world.clone(),
            controls: controls.clone(),
            pages,
            unknown: Visible::unknown(),
            record,
        }
    }

    /// A view of a private variation of this world and its controls, such as one with a lemma
    /// that holds for one proof. What is seen through it counts as seen through this one.
    pub fn varied(&self, vary: impl FnOnce(&mut World, &mut Controls)) -> View {
        let (mut world, mut controls) = (self.world.clone(), self.controls.clone());
        vary(&mut world, &mut controls);
        View::recording(&world, &controls, self.record.clone())
    }

    fn note(&self, consulted: Consulted) {
        self.record.borrow_mut().consulted.insert(consulted);
    }

    /// All that has been looked at, in order of first use.
    pub fn consulted(&self) -> Vec<Consulted> {
        self.record.borrow().consulted.iter().copied().collect()
    }

    /// The lemmas behind the type prescriptions and compound recognizers that were asked for.
    pub fn type_lemmas(&self) -> Vec<Name> {
        self.record.borrow().type_lemmas.iter().copied().collect()
    }

    #[inline]
    pub fn function(&self, func: Func) -> &Visible {
        let Some(page) = self.pages.get(func.index() / PAGE) else { return &self.unknown };
        let page = page.get_or_init(|| Box::new(std::array::from_fn(|_| OnceCell::new())));
        page[func.index() % PAGE].get_or_init(|| Box::new(self.look_at(func)))
    }

    #[cold]
    fn look_at(&self, func: Func) -> Visible {
        self.note(Consulted::Function(func.name()));
        let Some(function) = self.world.function(func) else { return Visible::unknown() };
        let declaration = &function.declaration;
        let names_an_event =
            !declaration.built_in && (declaration.definition.is_some() || func.is_constructor());
        let recognitions = [function.when_false, function.when_true]
            .map(|side| side.filter(|recognition| self.allows(recognition.name)));
        Visible {
            function: Some(function.clone()),
            enabled: self.allows(func.name()),
            executable: self.allows(function.executable_name)
                && (self.world.evaluates_definitions || !names_an_event),
            hands_off: self.controls.hands_off.contains(&func),
            prescription: function.prescription,
            uncredited: Cell::new(function.prescribed_by.is_some()),
            recognitions,
            fitting_rules: (function.rules.count() > FEW_RULES).then(RefCell::default),
            ..Visible::unknown()
        }
    }

    fn allows(&self, name: Name) -> bool {
        self.controls.status(&self.world, name) == Status::Enabled
    }

    /// The function called `name`, for the interpreter.
    pub fn function_named(&self, name: Name) -> Option<Func> {
        self.note(Consulted::Function(name));
        self.world.function_named(name).map(|function| function.func)
    }

    /// The status of a name that is filed under no function, such as a switch of the interpreter.
    pub fn is_enabled(&self, name: Name) -> bool {
        self.note(Consulted::Status(name));
        self.allows(name)
    }

    /// The enabled replacement and meta rules for calls of `func`, newest first.
    #[inline]
    pub fn rules(&self, func: Func) -> &[Arc<Rule>] {
        let visible = self.function(func);
        visible.rules.get_or_init(|| {
            let all = visible.function.iter().flat_map(|function| function.rules.iter().rev());
            all.filter(|rule| self.allows(rule.name)).cloned().collect()
        })
    }

    /// Those of [`View::rules`] whose patterns could match `call`, or `None` if there are so few
    /// rules that all of them may as well be tried.
    #[inline]
    pub fn fitting_rules(&self, call: Term) -> Option<Rules> {
        let visible = self.function(call.func()?);
        let (known, function) = (visible.fitting_rules.as_ref()?, visible.function.as_ref()?);
        let enabled = |keys: &Keys| {
            function.rules.candidates(keys).filter(|rule| self.allows(rule.name)).cloned().collect()
        };
        Some(
            known.borrow_mut().entry(function.rules.keys(call)).or_insert_with_key(enabled).clone(),
        )
    }

    /// The enabled linear rules triggered by calls of `func`, newest first.
    #[inline]
    pub fn linear_rules(&self, func: Func) -> &[Arc<LinearRule>] {
        let visible = self.function(func);
        visible.linear_rules.get_or_init(|| {
            let all =
                visible.function.iter().flat_map(|function| function.linear_rules.iter().rev());
            all.filter(|rule| self.allows(rule.name)).cloned().collect()
        })
    }

    /// The enabled rule that eliminates calls of `func`.
    pub fn elimination(&self, func: Func) -> Option<&Arc<Elimination>> {
        let rule = self.function(func).function.as_ref()?.elimination.as_ref()?;
        self.allows(rule.name).then_some(rule)
    }

    /// The enabled generalisation lemmas, newest first.
    pub fn generalizations(&self) -> impl Iterator<Item = &Generalization> {
        self.note(Consulted::Generalizations);
        self.world.generalizations.iter().rev().filter(|lemma| self.allows(lemma.name))
    }

    /// The variables that a rule can bring into a goal.
    pub fn stray_vars(&self) -> &[Term] {
        self.note(Consulted::StrayVars);
        &self.world.stray_vars
    }

    pub fn mode(&self) -> Mode {
        self.world.mode
    }

    pub fn evaluation_depth(&self) -> Option<u64> {
        self.world.evaluation_depth
    }

    pub fn shells(&self) -> &[Arc<Shell>] {
        self.world.shells()
    }

    pub fn shell(&self, shell: Type) -> Option<&Arc<Shell>> {
        self.world.shell(shell)
    }
}

impl Signatures for View {
    #[inline]
    fn prescription(&self, func: Func) -> Prescription {
        let visible = self.function(func);
        if visible.uncredited.get() {
            visible.uncredited.set(false);
            let lemma = visible.function.as_ref().and_then(|function| function.prescribed_by);
            self.record.borrow_mut().type_lemmas.extend(lemma);
        }
        visible.prescription
    }

    fn singletons(&self) -> TypeSet {
        self.world.singletons
    }

    #[inline]
    fn recognized(&self, func: Func, holds: bool) -> Option<TypeSet> {
        let recognition = self.function(func).recognitions[usize::from(holds)]?;
        self.record.borrow_mut().type_lemmas.insert(recognition.name);
        Some(recognition.types)
    }
}
