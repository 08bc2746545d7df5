//! What the engine has looked up and compiled about a world, kept between problems.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::captures::Captures;
use super::law::{self, Effect, Law};
use crate::eval::{Evaluator, GiveUp};
use crate::logic::{Args, Context, Func, Role, Term, TypeSet};
use crate::prove::interpreter::is_interpreter;
use crate::world::{Action, Rule, View};

/// News of a change is carried no further up than this.
pub const DEEPEST_PATTERN: u8 = 6;
/// The types of a larger `if` are not worked out.
const LARGEST_TYPED: u64 = 2000;
/// Steps of the evaluator in one step of the engine.
pub const EVALUATOR_RATE: u64 = 3;

/// A proof compiles all the rules of a function that has no more than these.
const MOST_RULES: usize = 96;

/// The laws that a call of one function can trigger.
pub struct Laws {
    /// In order of precedence. Empty if the function is crowded.
    pub directed: Vec<Rc<Law>>,
    /// It has so many rules that they are fetched by [`Catalog::fitting`], and not reversed.
    pub crowded: bool,
    pub linear: Vec<Rc<Law>>,
    pub elimination: Option<Rc<Law>>,
    /// The directed ones that can be turned round, which other functions trigger.
    pub reversed: Vec<Rc<Law>>,
    /// For an accessor, the rule that takes it through its constructor.
    pub projection: Option<Arc<Rule>>,
    /// How far below a call a change can make a new match.
    pub reach: u8,
}

pub struct Conditional {
    pub captured: Vec<Term>,
    pub types: TypeSet,
}

pub struct Catalog<'v> {
    pub view: &'v View,
    pub evaluator: Evaluator<'v>,
    laws: FxHashMap<Func, Rc<Laws>>,
    /// By the address of the rule, for crowded functions.
    fetched: FxHashMap<*const Rule, Rc<Law>>,
    conditionals: FxHashMap<Term, Rc<Conditional>>,
    captures: Captures,
    values: FxHashMap<(Func, Args), Option<Term>>,
}

impl<'v> Catalog<'v> {
    pub fn new(view: &'v View) -> Self {
        Catalog {
            view,
            evaluator: Evaluator::new(view),
            laws: FxHashMap::default(),
            fetched: FxHashMap::default(),
            conditionals: FxHashMap::default(),
            captures: Captures::default(),
            values: FxHashMap::default(),
        }
    }

    pub fn laws(&mut self, func: Func) -> Rc<Laws> {
        self.laws.entry(func).or_insert_with(|| Rc::new(compile(self.view, func))).clone()
    }

    /// The directed laws that could match a call whose arguments have the heads of this one's.
    pub fn fitting(&mut self, call: Term) -> Vec<Rc<Law>> {
        let rules = self.view.fitting_rules(call).unwrap_or_default();
        let law = |rule: &Arc<Rule>| {
            self.fetched
                .entry(Arc::as_ptr(rule))
                .or_insert_with(|| Rc::new(Law::of_rule(rule)))
                .clone()
        };
        rules.iter().map(law).collect()
    }

    pub fn conditional(&mut self, term: Term) -> Rc<Conditional> {
        let describe = || {
            let small = term.bulk() <= LARGEST_TYPED && term.size() < u64::MAX;
            let types = if small { Context::new(self.view).types(term) } else { TypeSet::ANY };
            Rc::new(Conditional { captured: self.captures.of(term), types })
        };
        self.conditionals.entry(term).or_insert_with(describe).clone()
    }

    /// The value of a call on constants, if at most `steps` of the engine's find it.
    pub fn evaluate(&mut self, func: Func, args: &[Term], steps: u64) -> Option<Term> {
        let key = (func, Args::from_slice(args));
        if let Some(&known) = self.values.get(&key) {
            return known;
        }
        self.evaluator.set_step_limit(steps.saturating_mul(EVALUATOR_RATE));
        let value = self.evaluator.apply(func, args);
        if !matches!(value, Err(GiveUp::OutOfSteps | GiveUp::Cancelled)) {
            self.values.insert(key, value.ok());
        }
        value.ok()
    }

    /// Whether products may be multiplied out, which a user prevents by disabling `times`
    /// together with its rules.
    pub fn multiplies(&mut self) -> bool {
        let visible = self.view.function(Func::TIMES);
        let permutes = |law: &Rc<Law>| !law.loop_stopper.is_empty();
        !visible.hands_off
            && (visible.enabled || self.laws(Func::TIMES).directed.iter().any(permutes))
    }
}

fn compile(view: &View, func: Func) -> Laws {
    let visible = view.function(func);
    let crowded = !visible.hands_off
        && visible
            .function
            .as_ref()
            .is_some_and(|function| function.rules.iter().nth(MOST_RULES).is_some());
    let rules = if visible.hands_off || crowded { &[] } else { view.rules(func) };
    let fitting = crowded.then(|| view.fitting_rules(projected(view, func)?)).flatten();
    let directed: Vec<_> = rules.iter().map(|rule| Rc::new(Law::of_rule(rule))).collect();
    let linear: Vec<_> =
        view.linear_rules(func).iter().map(|rule| Rc::new(Law::of_linear_rule(rule))).collect();
    let elimination = view
        .elimination(func)
        .and_then(|rule| Some(Rc::new(Law::of_elimination(rule, rule.destructor(func)?))));
    let reach = |law: &Rc<Law>| match law.effect {
        Effect::Meta(_) => DEEPEST_PATTERN,
        _ => law::depth(law.trigger, DEEPEST_PATTERN),
    };
    Laws {
        crowded,
        reach: if crowded || is_interpreter(func) {
            DEEPEST_PATTERN
        } else {
            directed.iter().chain(&linear).map(reach).max().unwrap_or(1)
        },
        reversed: rules.iter().filter_map(Law::of_reversed_rule).map(Rc::new).collect(),
        projection: fitting
            .as_deref()
            .unwrap_or(rules)
            .iter()
            .rfind(|rule| is_projection(func, rule))
            .cloned(),
        directed,
        linear,
        elimination,
    }
}

/// A call of which only the head matters.
pub fn skeleton(func: Func) -> Term {
    Term::unfolded_call(func, &vec![Term::F; func.arity()])
}

/// An accessor applied to its constructor.
fn projected(view: &View, accessor: Func) -> Option<Term> {
    let Role::Accessor { shell, .. } = *accessor.role() else { return None };
    Some(Term::unfolded_call(accessor, &[skeleton(view.shell(shell)?.constructor)]))
}

fn is_projection(func: Func, rule: &Rule) -> bool {
    let (Role::Accessor { shell, .. }, Action::Equal(step)) = (func.role(), &rule.action) else {
        return false;
    };
    let built = step.left.args()[0];
    rule.hypotheses.is_empty()
        && built.func().and_then(Func::builds) == Some(*shell)
        && built.vars() == built.args()
}
