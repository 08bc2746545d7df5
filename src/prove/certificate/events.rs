//! All that one event needs proved: its obligations, and then every form in which the prover
//! stores what it says, since the checker takes none of those on trust.

use super::Entry;
use super::derivation::{Item, Statement, Unary, of_clause, of_formula};
use super::interpreter::Shortcuts;
use super::knowledge::{
    Knowledge, Termination, distinct_calls, elimination_statement, general_call,
    prescription_statement, recognizer_statement, rule_statement, stored_body_statement,
};
use super::solver::{Premise, Role};
use super::steps::{Derivations, Induction, recursive_calls};
use crate::eval::Evaluator;
use crate::logic::{self, Args, Func, Prescription, Subst, Term};
use crate::prove::{Goal, Obligation, Step};
use crate::world::{Action, Change, Definition, Event, EventKind, World};

pub fn of_ground_zero(world: &World) -> Vec<Item> {
    let mut derivations = Derivations::new(Knowledge::new(world, None));
    world.events().iter().for_each(|event| derivations.consequences(event));
    derivations.items
}

pub fn of_entry(entry: &Entry) -> Vec<Item> {
    let mut derivations = Derivations::new(Knowledge::new(entry.after, Some(entry.before)));
    let mut events = entry.new_events().peekable();
    match events.peek() {
        None => return Vec::new(),
        Some(event) if matches!(event.kind, EventKind::Defn) => {
            event.functions().for_each(|func| derivations.termination(func, &entry.proofs));
        }
        Some(_) => {
            for &(obligation, steps) in &entry.proofs {
                let Goal::Theorem(formula) = obligation.goal else { continue };
                derivations.follow(steps, &[vec![formula]]);
                derivations
                    .derive(&of_formula(formula), vec![Premise::theorem(&of_clause(&[formula]))]);
            }
        }
    }
    derivations.items.push(Item::Admit);
    events.for_each(|event| derivations.consequences(event));
    derivations.items
}

fn terminations(
    func: Func,
    definition: &Definition,
) -> impl Iterator<Item = (Func, Term, Vec<Statement>)> {
    let justifications =
        definition.recursion.iter().flat_map(|recursion| &recursion.justifications);
    justifications.map(move |justification| {
        let Termination { is_ordinal, decreases } =
            Termination::of(func, definition, justification);
        (
            justification.relation,
            justification.measure,
            is_ordinal.into_iter().chain([decreases]).map(of_formula).collect(),
        )
    })
}

impl Derivations<'_> {
    fn termination(&mut self, func: Func, proofs: &[(&Obligation, &[Step])]) {
        let Some(definition) = self.knowledge.definition(func) else { return };
        for (relation, measure, statements) in terminations(func, definition) {
            self.items.push(Item::Measure(relation, measure));
            // The search for a measure proves other things too, and its whole claim comes last.
            let goals = |obligation: &Obligation| match &obligation.goal {
                Goal::Termination(clauses) => clauses.clone(),
                Goal::Theorem(formula) => vec![vec![*formula]],
            };
            let is_claim = |call: Term| call.is_call_of(relation) && call.args()[1] == measure;
            let concerns_measure = |goal: &Vec<Term>| {
                goal.last().is_some_and(|&last| distinct_calls(last).any(is_claim))
            };
            let mut proved = Vec::new();
            for &(obligation, steps) in
                proofs.iter().filter(|proof| goals(proof.0).iter().any(concerns_measure))
            {
                self.follow(steps, &goals(obligation));
                proved.extend(goals(obligation).iter().map(|goal| of_clause(goal)));
            }
            for statement in &statements {
                let premises =
                    proved.iter().map(|goal| Premise::instance(goal, Subst::new(), Role::Subgoal));
                self.derive(statement, premises.collect());
            }
        }
    }

    fn consequences(&mut self, event: &Event) {
        for change in &event.changes {
            match *change {
                Change::Declare(func, _) => self.definition(func, event),
                Change::Prescribe { func, prescription, by } => {
                    self.prescription(func, prescription, by.and(Some(event)))
                }
                Change::AddRule(_, ref rule) if matches!(rule.action, Action::Meta(_)) => {}
                Change::AddRule(func, ref rule) => {
                    let interpreter = [Func::SUBRP, Func::APPLY_SUBR, Func::FORMALS, Func::BODY];
                    let is_axiom =
                        matches!(event.kind, EventKind::BootStrap) && interpreter.contains(&func);
                    let axiom = rule.hypotheses.first().filter(|_| is_axiom);
                    let axiom = axiom.map(|&hypothesis| {
                        Term::call(Func::IMPLIES, &[hypothesis, rule.conclusion])
                    });
                    self.restate(
                        &rule_statement(&rule.hypotheses, rule.conclusion),
                        event.formula.or(axiom),
                    );
                }
                Change::AddLinearRule(_, ref rule) => {
                    self.restate(&rule_statement(&rule.hypotheses, rule.conclusion), event.formula);
                }
                Change::Eliminate(_, ref rule) => {
                    self.restate(&elimination_statement(rule), event.formula)
                }
                Change::Recognize { func, holds, recognition } => {
                    let premises = self.about(func, event.formula);
                    self.derive(&recognizer_statement(func, holds, recognition.types), premises);
                }
                _ => {}
            }
        }
    }

    /// Derives a rule from its lemma, or with no lemma from the meaning of shells.
    fn restate(&mut self, statement: &Statement, lemma: Option<Term>) {
        if lemma.is_some_and(|lemma| of_formula(lemma) == *statement) {
            return;
        }
        let mut premises = Vec::from_iter(lemma.map(|lemma| Premise::theorem(&of_formula(lemma))));
        premises.extend(lemma.into_iter().flat_map(|lemma| self.identities(lemma)));
        self.derive(statement, premises);
    }

    /// A rule has the value of each `(identity ground-term)` in its place.
    fn identities(&self, lemma: Term) -> Vec<Premise> {
        let identities = distinct_calls(lemma)
            .filter(|call| call.is_call_of(Func::IDENTITY) && call.is_ground());
        let calls: Vec<Term> =
            identities.flat_map(distinct_calls).filter(|call| !call.is_call_of(Func::IF)).collect();
        let mut evaluator = Evaluator::new(&self.knowledge.view);
        let evaluation = |call: Term| {
            let args: Args = call
                .args()
                .iter()
                .map(|&arg| evaluator.evaluate(arg).ok())
                .collect::<Option<_>>()?;
            let call = Term::call(call.func()?, &args);
            Some(Premise::equation(Unary::Evaluate, call, evaluator.evaluate(call).ok()?))
        };
        calls.into_iter().filter_map(evaluation).collect()
    }

    /// The instances of a lemma that speak of the function's general call.
    fn about(&self, func: Func, lemma: Option<Term>) -> Vec<Premise> {
        let Some(lemma) = lemma else { return Vec::new() };
        let instance = |call: Term| {
            let mut subst = Subst::new();
            subst
                .matches(call, general_call(func))
                .then(|| Premise::instance(&of_formula(lemma), subst, Role::Always))
        };
        distinct_calls(lemma).filter_map(instance).collect()
    }

    fn definition(&mut self, func: Func, event: &Event) {
        let Some(definition) = self.knowledge.definition(func) else { return };
        if matches!(event.kind, EventKind::BootStrap) {
            let statements =
                terminations(func, definition).flat_map(|(_, _, statements)| statements);
            statements.for_each(|statement| self.derive(&statement, Vec::new()));
        }
        if definition.stored_body != definition.body {
            let call = Term::call(func, &definition.formals);
            let mut premises = vec![Premise::equation(Unary::Open, call, definition.body)];
            if func == Func::VALUE_AND_COST {
                Shortcuts { knowledge: &self.knowledge, premises: &mut premises }
                    .fold_call_case(call, definition.stored_body);
            }
            self.derive(&stored_body_statement(func, definition), premises);
        }
    }

    /// What the prescriptions of the calls in a term say of the arguments that they may return.
    fn returned_arguments(&self, term: Term) -> Vec<Premise> {
        let about = |call: Term| {
            let prescriptions = call.func().into_iter().flat_map(|func| {
                self.knowledge
                    .prescriptions(func)
                    .into_iter()
                    .map(move |prescription| (func, prescription))
            });
            prescriptions.filter(|(_, prescription)| prescription.returned_args != 0).map(
                move |(func, prescription)| {
                    let subst = Subst::zip(general_call(func).args(), call.args());
                    Premise::instance(
                        &prescription_statement(func, prescription),
                        subst,
                        Role::About(call),
                    )
                },
            )
        };
        distinct_calls(term).flat_map(about).collect()
    }

    /// Derives a prescription from the lemma of `event`, or else from the definition.
    fn prescription(&mut self, func: Func, prescription: Prescription, event: Option<&Event>) {
        let (call, statement) = (general_call(func), prescription_statement(func, prescription));
        let definition = self
            .knowledge
            .definition(func)
            .filter(|_| event.is_none_or(|event| event.formula.is_none()));
        if *func.role() != logic::Role::Plain || prescription.types == logic::TypeSet::ANY {
            return;
        } else if let (Some(definition), Some(body)) = (definition, self.knowledge.opened(call)) {
            let mut premises = self.returned_arguments(body);
            premises.push(Premise::equation(Unary::Open, call, body));
            let substitutions = recursive_calls(func, call.args(), body);
            match terminations(func, definition).next() {
                Some((relation, measure, _)) => {
                    let measure = Subst::zip(&definition.formals, call.args()).apply(measure);
                    let induction = Induction {
                        call,
                        relation,
                        measure,
                        substitutions: substitutions.iter().collect(),
                    };
                    self.derive_by_induction(&statement, &induction, premises);
                }
                None => self.derive(&statement, premises),
            }
        } else if let Some(event) = event {
            let mut premises = self.about(
                func,
                event.formula.or_else(|| (func == Func::SUBRP).then(subrp_is_boolean)),
            );
            premises.extend(self.returned_arguments(call));
            self.derive(&statement, premises);
        } else {
            // The checker gives a primitive or a quantified predicate its type.
            return self.knowledge.learn(func, prescription);
        }
        self.items.push(Item::Prescribe(statement));
        self.knowledge.learn(func, prescription);
    }
}

/// An axiom of ground zero, which keeps no formulas.
fn subrp_is_boolean() -> Term {
    let call = Term::call(Func::SUBRP, &[Term::var(logic::Name::new("X"))]);
    Term::call(Func::OR, &[Term::call(Func::TRUEP, &[call]), Term::call(Func::FALSEP, &[call])])
}
