//! The record of a proof. Both engines report each fact that they apply to [`Trace::used`].

use std::rc::Rc;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Lemma;
use super::egraph::ClosedCase;
use crate::logic::{Clause, Func, Name, Subst, Term};
use crate::world::{LinearRule, Rule};

/// How much of a proof to record. It never changes the search.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Detail {
    /// The names of the facts used.
    Names,
    /// Also each goal, and what became of it.
    Steps,
    /// Also the instance of every fact.
    Facts,
    /// Also the chains of equalities that close each case of a saturation.
    Chains,
}

/// A true statement that a step relied on.
#[derive(Clone)]
pub enum Fact {
    Rule(Arc<Rule>, Subst),
    Linear(Arc<LinearRule>, Subst),
    /// This call equals the instance of its function's stored body.
    Definition(Term),
    Evaluation {
        call: Term,
        value: Term,
    },
    /// An instance of the named theorem: a cited, eliminating, generalising or discovered one.
    Instance(Name, Term),
    /// No statement, but a test that the step split on or an equation that arithmetic derived.
    Case(Term),
    /// The named meta rule turned one term into the other.
    Meta {
        rule: Name,
        from: Term,
        to: Term,
    },
    /// A built-in short cut for the interpreter turned one term into the other.
    Interpreter {
        from: Term,
        to: Term,
    },
}

/// One inference. Unless it is an induction, the goal follows from the facts and the instances
/// of the subgoals by reasoning about equality, shells, type prescriptions and linear arithmetic
/// alone. Each subgoal is the goal of another step.
#[derive(Clone)]
pub struct Step {
    pub inference: Inference,
    pub goal: Clause,
    pub subgoals: Vec<Subgoal>,
    pub uses: Vec<Name>,
    pub facts: Vec<Fact>,
    /// How saturation closed each case, under [`Detail::Chains`].
    pub closed: Vec<ClosedCase>,
}

#[derive(Clone)]
pub struct Subgoal {
    pub clause: Clause,
    /// What its variables stand for in the goal; those not bound stand for themselves.
    pub instance: Subst,
}

impl From<Clause> for Subgoal {
    fn from(clause: Clause) -> Subgoal {
        Subgoal { clause, instance: Subst::new() }
    }
}

#[derive(Clone)]
pub enum Inference {
    /// Hints, abbreviations and propositional splitting.
    Preprocess,
    /// No inference: the steps so far are given up. It appears only under [`Detail::Steps`].
    Abandon,
    Simplify,
    Saturate,
    EliminateDestructors,
    Fertilize,
    Generalize,
    DropIrrelevant,
    /// The goal is an instance of a goal that is proved elsewhere.
    Subsume,
    /// The step's goal is this lemma, which later steps cite.
    Discover(Lemma),
    /// Induction along the recursion of `call`, on the conjunction of `goals`.
    Induct {
        call: Term,
        goals: Vec<Clause>,
        relation: Func,
        measure: Term,
        cases: Vec<(Vec<Term>, Vec<Subst>)>,
    },
}

#[derive(Clone, Copy, Default, Debug)]
pub struct RuleStats {
    /// How often the rule matched, or the definition was opened on trial.
    pub tried: u64,
    pub applied: u64,
}

/// A point to which a trace can be rolled back; by default its start.
#[derive(Clone, Copy, Default)]
pub struct TraceMark {
    uses: usize,
    steps: usize,
}

#[derive(Clone)]
enum Use {
    Name(Name),
    Fact(Box<Fact>),
    Closed(Box<ClosedCase>),
    Bundle(Rc<[Use]>),
}

/// Uses that were set aside. They are shared, so putting them back costs nothing.
#[derive(Default)]
pub struct Uses(Option<Use>);

type Names = IndexSet<Name, FxBuildHasher>;

pub struct Trace {
    detail: Detail,
    uses: Vec<Use>,
    steps: Vec<Step>,
    stats: Option<IndexMap<Name, RuleStats, FxBuildHasher>>,
}

impl Trace {
    pub fn new(detail: Detail, profile: bool) -> Trace {
        Trace {
            detail,
            uses: Vec::new(),
            steps: Vec::new(),
            stats: profile.then(IndexMap::default),
        }
    }

    pub fn detail(&self) -> Detail {
        self.detail
    }

    /// Notes that the named rule is being tried.
    #[inline]
    pub fn tried(&mut self, name: Name) {
        if let Some(stats) = &mut self.stats {
            stats.entry(name).or_default().tried += 1;
        }
    }

    /// Records a use of the named definition or lemma. `fact` runs only if someone will read it.
    #[inline]
    pub fn used(&mut self, name: Name, fact: impl FnOnce() -> Fact) {
        self.uses.push(Use::Name(name));
        if let Some(stats) = &mut self.stats {
            stats.entry(name).or_default().applied += 1;
        }
        self.note(fact);
    }

    /// Notes a test on which a reader who retraces the step should split.
    pub fn case(&mut self, test: impl FnOnce() -> Term) {
        self.note(|| Fact::Case(test()));
    }

    /// Notes how saturation closed a case, under [`Detail::Chains`].
    pub fn explained(&mut self, case: ClosedCase) {
        self.uses.push(Use::Closed(Box::new(case)));
    }

    #[inline]
    fn note(&mut self, fact: impl FnOnce() -> Fact) {
        if self.detail >= Detail::Facts {
            self.uses.push(Use::Fact(Box::new(fact())));
        }
    }

    #[inline]
    pub fn mark(&self) -> TraceMark {
        TraceMark { uses: self.uses.len(), steps: self.steps.len() }
    }

    /// Forgets the uses and steps since `mark`, which led nowhere.
    #[inline]
    pub fn roll_back(&mut self, mark: TraceMark) {
        self.uses.truncate(mark.uses);
        self.steps.truncate(mark.steps);
    }

    /// Forgets the uses since `mark`, but keeps the steps for readers to see what was tried.
    pub fn abandon_since(&mut self, mark: TraceMark) {
        if self.detail == Detail::Steps {
            self.uses.truncate(mark.uses);
            self.step(self.mark(), || (Inference::Abandon, Vec::new(), Vec::new()));
        } else {
            self.roll_back(mark);
        }
    }

    /// Takes out the uses since `mark`, to be put back if what they led to proves useful.
    pub fn detach(&mut self, mark: TraceMark) -> Uses {
        let mut recent = self.uses.drain(mark.uses..);
        Uses(if recent.len() > 1 { Some(Use::Bundle(recent.collect())) } else { recent.next() })
    }

    #[inline]
    pub fn attach(&mut self, uses: &Uses) {
        self.uses.extend(uses.0.clone());
    }

    /// Restates the theorem instances since `mark` in the variables of the step's goal.
    pub fn instantiate_since(&mut self, mark: TraceMark, meaning: &Subst) {
        for recent in &mut self.uses[mark.uses..] {
            if let Use::Fact(fact) = recent
                && let Fact::Instance(_, formula) = &mut **fact
            {
                *formula = meaning.apply(*formula);
            }
        }
    }

    /// The names that were used, latest first.
    pub fn recent_names(&self) -> impl Iterator<Item = Name> {
        self.uses.iter().rev().filter_map(|recent| match recent {
            Use::Name(name) => Some(*name),
            _ => None,
        })
    }

    /// Closes a step that used the facts recorded since `start`.
    pub fn step(
        &mut self,
        start: TraceMark,
        describe: impl FnOnce() -> (Inference, Clause, Vec<Subgoal>),
    ) {
        let (names, facts, closed) = flatten(&self.uses[start.uses..]);
        self.uses.truncate(start.uses);
        self.uses.extend(names.iter().copied().map(Use::Name));
        if self.detail >= Detail::Steps {
            let (inference, goal, subgoals) = describe();
            self.steps.push(Step {
                inference,
                goal,
                subgoals,
                uses: names.into_iter().collect(),
                facts,
                closed,
            });
        }
    }

    /// The distinct names used so far, in order of first use.
    pub fn names(&self) -> Vec<Name> {
        flatten(&self.uses).0.into_iter().collect()
    }

    pub fn take_steps(&mut self) -> Vec<Step> {
        std::mem::take(&mut self.steps)
    }

    pub fn rule_stats(&self) -> Vec<(Name, RuleStats)> {
        self.stats.iter().flatten().map(|(&name, &stats)| (name, stats)).collect()
    }
}

/// The names, facts and closed cases in order, with each shared bundle taken once.
fn flatten(uses: &[Use]) -> (Names, Vec<Fact>, Vec<ClosedCase>) {
    let (mut names, mut facts, mut seen) = (Names::default(), Vec::new(), FxHashSet::default());
    let (mut pending, mut closed) = (vec![uses.iter()], Vec::new());
    while let Some(innermost) = pending.last_mut() {
        match innermost.next() {
            None => {
                pending.pop();
            }
            Some(Use::Name(name)) => names.extend([*name]),
            Some(Use::Fact(fact)) => facts.push(Fact::clone(fact)),
            Some(Use::Closed(case)) => closed.push(ClosedCase::clone(case)),
            Some(Use::Bundle(bundle)) => {
                pending.extend(seen.insert(Rc::as_ptr(bundle)).then(|| bundle.iter()))
            }
        }
    }
    (names, facts, closed)
}
