//! The inductions to try on a goal, and their cases.
//!
//! Under the tests of a case, each of its substitutions makes the measure smaller. That depends
//! only on the variables of the measure, so a hypothesis holds for all values of the others.

use crate::logic::{Clause, Func, Name, Role, Subst, Term, clause};
use crate::prove::Inference;
use crate::prove::egraph::General;
use crate::prove::induction::{Case, Scheme, schemes};
use crate::world::{Shell, View};

/// The most inductions tried on one goal.
const PLAN_LIMIT: usize = 6;
/// Finding what triggers a general hypothesis takes cubic time, so a larger goal gets none.
const MOST_GENERAL_BULK: u64 = 4000;
const MOST_GENERAL_VARS: usize = 64;

pub(super) struct Plan {
    /// The call whose recursion is followed, or the `count` of the variable that is taken apart.
    pub call: Term,
    /// The calls that the cases are meant to open.
    pub open: Vec<Term>,
    pub cases: Vec<Case>,
    relation: Func,
    measure: Term,
}

impl From<Scheme> for Plan {
    fn from(scheme: Scheme) -> Plan {
        let open = scheme.conclusion_terms();
        let Scheme { call, cases, relation, measure, .. } = scheme;
        Plan { call, open, cases, relation, measure }
    }
}

/// Best first: the merged schemes, then those of single calls, then plain structural ones.
pub(super) fn plans(view: &View, goal: &Clause) -> Vec<Plan> {
    let mut calls = indexmap::IndexSet::default();
    goal.iter().for_each(|literal| literal.collect_subterms(&mut calls));
    let merged = schemes(view, std::slice::from_ref(goal));
    let single = calls.iter().flat_map(|&call| Scheme::suggested_by(view, call));
    let structural = calls.iter().flat_map(|&call| structural_plans(view, call));
    let mut plans: Vec<Plan> = Vec::new();
    for plan in merged.into_iter().chain(single).map(Plan::from).chain(structural) {
        if !plans.iter().any(|other| other.covers(&plan)) {
            plans.push(plan);
        }
        if plans.len() == PLAN_LIMIT {
            break;
        }
    }
    plans
}

/// An induction on each variable that is found, perhaps under constructors, where `call` recurs.
fn structural_plans(view: &View, call: Term) -> Vec<Plan> {
    let Some(definition) = call.func().and_then(|func| view.function(func).enabled_definition())
    else {
        return Vec::new();
    };
    let Some(recursion) = &definition.recursion else { return Vec::new() };
    let mut plans = Vec::new();
    for (position, &formal) in definition.formals.iter().enumerate() {
        // Sums and products are known to commute, so they recur on either argument.
        let commutes = call.is_call_of(Func::PLUS) || call.is_call_of(Func::TIMES);
        let calls = recursion.template.iter().flat_map(|case| &case.calls);
        let passed =
            calls.map(|c| if commutes { Term::call(Func::SUB1, &[formal]) } else { c[position] });
        let mut accessors: Vec<Func> = Vec::new();
        // A part that is only passed on inside something else may be an element, not a rest.
        let (direct, inside): (Vec<Term>, Vec<Term>) = passed.partition(|t| t.args() == [formal]);
        let inside = inside
            .into_iter()
            .flat_map(Term::subterms)
            .filter(|part| part.args() == [formal] && part.func().is_some_and(gives_own_shell));
        for func in direct.into_iter().chain(inside) {
            accessors.extend(func.func().filter(|f| !accessors.contains(f)));
        }
        let shell_of = |func: &Func| match *func.role() {
            Role::Accessor { shell, .. } => view.shell(shell),
            _ => None,
        };
        let Some(shell) = accessors.iter().find_map(shell_of) else { continue };
        accessors.retain(|accessor| shell.accessors.contains(accessor));
        let mut argument = call.args()[position];
        while argument.is_call_of(shell.constructor) {
            let inner = shell.accessors.iter().position(|accessor| *accessor == accessors[0]);
            argument = argument.args()[inner.unwrap_or(0)];
        }
        if argument.is_var() {
            plans.push(Plan::structural(shell, &accessors, argument, call));
        }
    }
    plans
}

fn gives_own_shell(func: Func) -> bool {
    match *func.role() {
        Role::Accessor { shell, field, .. } => func == Func::CDR || field.admits == shell.set(),
        _ => false,
    }
}

impl Plan {
    /// Sound because a component of a constructed object has a smaller count.
    fn structural(shell: &Shell, accessors: &[Func], var: Term, call: Term) -> Plan {
        let recognized = Term::call(shell.recognizer, &[var]);
        let constructed = shell.bottom.map_or(recognized, |bottom| {
            let is_bottom = Term::equal(var, Term::call(bottom, &[]));
            Term::call(Func::AND, &[recognized, Term::not_(is_bottom)])
        });
        let descend = |&accessor: &Func| Subst::zip(&[var], &[Term::call(accessor, &[var])]);
        let step = Case {
            tests: vec![constructed],
            substitutions: accessors.iter().map(descend).collect(),
        };
        let base = Case { tests: vec![constructed.negate()], substitutions: Vec::new() };
        let measure = Term::call(Func::COUNT, &[var]);
        let open = if call.args().contains(&var) { vec![call] } else { Vec::new() };
        Plan { call: measure, open, cases: vec![base, step], relation: Func::LESSP, measure }
    }

    /// Whether the two give the same hypotheses, in as many cases.
    fn covers(&self, other: &Plan) -> bool {
        let changes = |plan: &Plan| {
            let substitutions = plan.cases.iter().flat_map(|case| &case.substitutions);
            let mut pairs: Vec<(Term, Term)> =
                substitutions.flat_map(|s| s.pairs()).copied().filter(|p| p.0 != p.1).collect();
            pairs.sort();
            pairs.dedup();
            pairs
        };
        self.cases.len() == other.cases.len() && changes(self) == changes(other)
    }

    /// The clause of one case, with a hypothesis for each of `substitutions`.
    pub fn clause(goal: &[Term], tests: &[Term], substitutions: &[Subst]) -> Clause {
        let formula = clause::to_formula(goal);
        let hypotheses = substitutions.iter().map(|s| Term::not_(s.apply(formula)));
        let premises: Clause = tests.iter().map(|test| test.negate()).chain(hypotheses).collect();
        clause::keep_last_copies(&[&premises, goal].concat())
    }

    /// The hypotheses of a case as substitutions that leave the unmeasured variables to be
    /// chosen, and the variables that stand for the choices.
    pub fn general_substitutions(&self, goal: &[Term], case: &Case) -> (Vec<Subst>, Vec<Term>) {
        let vars = Term::vars_of(goal);
        let (measured, free): (Vec<Term>, Vec<Term>) =
            vars.into_iter().partition(|&var| self.measure.contains(var));
        // No goal has a variable with such a name.
        let stand_ins: Vec<Term> =
            (0..free.len()).map(|i| Term::var(Name::new(&format!("%ANY{i}")))).collect();
        let is_worthwhile = !measured.is_empty()
            && (1..=MOST_GENERAL_VARS).contains(&free.len())
            && goal.iter().all(|literal| literal.bulk() <= MOST_GENERAL_BULK);
        if !is_worthwhile {
            return (Vec::new(), stand_ins);
        }
        let mut general: Vec<Subst> = Vec::new();
        for substitution in &case.substitutions {
            let mut widened = Subst::zip(&free, &stand_ins);
            for var in self.measure.vars() {
                widened.bind(var, substitution.apply(var));
            }
            if !general.contains(&widened) {
                general.push(widened);
            }
        }
        (general, stand_ins)
    }

    pub fn general_hypotheses(&self, goal: &[Term], case: &Case) -> Vec<General> {
        let (substitutions, vars) = self.general_substitutions(goal, case);
        let formula = clause::to_formula(goal);
        let general =
            |s: &Subst| General { name: None, formula: s.apply(formula), vars: vars.clone() };
        substitutions.iter().map(general).collect()
    }

    /// The record of this induction, given the substitutions that each case came to use.
    pub fn inference(&self, goal: &Clause, cases: Vec<(Vec<Term>, Vec<Subst>)>) -> Inference {
        let (call, relation, measure) = (self.call, self.relation, self.measure);
        Inference::Induct { call, goals: vec![goal.clone()], relation, measure, cases }
    }
}
