//! From the facts that an engine reported to premises for the solver.

use super::derivation::{Hole, Statement, Unary, of_formula};
use super::interpreter::{Shortcuts, bound_variable};
use super::knowledge::{
    Knowledge, distinct_calls, elimination_statement, rule_statement, stored_body_statement,
};
use super::solver::{Premise, Role};
use crate::logic::{Func, Name, Subst, Term};
use crate::prove::{Fact, Lemma};
use crate::world::{Action, Mode, Rule};

pub struct Reading<'a> {
    knowledge: &'a Knowledge<'a>,
    discovered: &'a [&'a Lemma],
    premises: Vec<Premise>,
    /// For the variable of each `for` under simplification, the element that it stands for.
    elements: Subst,
}

/// The premises, in the order of the facts. `goal` holds the step's own variables.
pub fn of_facts(
    knowledge: &Knowledge,
    discovered: &[&Lemma],
    goal: &[Term],
    facts: &[Fact],
) -> Result<Vec<Premise>, Hole> {
    let mut reading =
        Reading { knowledge, discovered, premises: Vec::new(), elements: Subst::new() };
    // A `for` is reported after the facts about its variable.
    for (position, fact) in facts.iter().enumerate().rev() {
        match *fact {
            Fact::Interpreter { from, to } if from.is_call_of(Func::FOR) => {
                let var = bound_variable(to)
                    .or_else(|| latest_stranger(&facts[..position], &[goal, &[from]].concat()));
                reading.simplified_loop(from, to, var)?;
            }
            _ => reading.fact(fact)?,
        }
    }
    reading.premises.reverse();
    Ok(reading.premises)
}

/// A variable that is in none of the `known` terms, from the last fact that has one.
fn latest_stranger(facts: &[Fact], known: &[Term]) -> Option<Term> {
    let known = Term::vars_of(known);
    facts.iter().rev().find_map(|fact| {
        let terms = match fact {
            Fact::Rule(_, subst) | Fact::Linear(_, subst) => {
                subst.pairs().iter().map(|pair| pair.1).collect()
            }
            Fact::Definition(term)
            | Fact::Meta { from: term, .. }
            | Fact::Interpreter { from: term, .. } => vec![*term],
            Fact::Evaluation { .. } | Fact::Instance(..) | Fact::Case(_) => Vec::new(),
        };
        Term::vars_of(&terms).into_iter().find(|var| !known.contains(var))
    })
}

fn pattern(rule: &Rule) -> Term {
    match &rule.action {
        Action::False(pattern) | Action::True(pattern) => *pattern,
        Action::Equal(sides) | Action::Iff(sides) => sides.left,
        Action::Meta(_) => rule.conclusion,
    }
}

impl Reading<'_> {
    fn shortcuts(&mut self) -> Shortcuts<'_> {
        Shortcuts { knowledge: self.knowledge, premises: &mut self.premises }
    }

    fn simplified_loop(&mut self, from: Term, to: Term, var: Option<Term>) -> Result<(), Hole> {
        let [from, to] = [from, to].map(|term| self.elements.apply(term));
        let element = self
            .shortcuts()
            .simplified_loop(from.args_of(Func::FOR).ok_or(Hole::Interpreter)?, to)?;
        let others = self.elements.pairs().iter().copied().filter(|pair| Some(pair.0) != var);
        self.elements = others.chain(var.map(|var| (var, element))).collect();
        Ok(())
    }

    fn instance(&mut self, statement: &Statement, subst: &Subst, subject: Option<Term>) {
        let subst: Subst =
            subst.pairs().iter().map(|&(var, value)| (var, self.elements.apply(value))).collect();
        let role = subject.map_or(Role::Always, |subject| Role::About(subst.apply(subject)));
        self.premises.push(Premise::instance(statement, subst, role));
    }

    fn fact(&mut self, fact: &Fact) -> Result<(), Hole> {
        match *fact {
            Fact::Rule(ref rule, ref subst) => {
                self.instance(
                    &rule_statement(&rule.hypotheses, rule.conclusion),
                    subst,
                    Some(pattern(rule)),
                );
            }
            Fact::Linear(ref rule, ref subst) => {
                self.instance(
                    &rule_statement(&rule.hypotheses, rule.conclusion),
                    subst,
                    Some(rule.trigger),
                );
            }
            Fact::Definition(call) => self.definition(call).ok_or(Hole::Citation)?,
            Fact::Evaluation { call, value } => {
                let is_foreign = call.is_call_of(Func::APPLY) || call.is_call_of(Func::EVAL);
                if is_foreign && self.knowledge.world.mode() == Mode::Thm {
                    return Err(Hole::Interpreter);
                }
                self.premises.push(Premise::equation(
                    Unary::Evaluate,
                    self.elements.apply(call),
                    value,
                ));
            }
            Fact::Instance(name, instance) => self.cited(name, instance).ok_or(Hole::Citation)?,
            Fact::Case(test) => self.premises.push(Premise::Case(self.elements.apply(test))),
            Fact::Meta { rule, from, .. } => {
                let world = self.knowledge.world;
                let lemma = world.formula(rule).filter(|_| world.mode() == Mode::Nqthm);
                let elements = self.elements.clone();
                lemma
                    .and_then(|lemma| self.shortcuts().metafunction(lemma, from, &elements))
                    .ok_or(Hole::Metafunction)?;
            }
            Fact::Interpreter { from, to } => {
                let [from, to] = [from, to].map(|term| self.elements.apply(term));
                self.shortcuts().shortcut(from, to)?;
            }
        }
        Ok(())
    }

    fn definition(&mut self, call: Term) -> Option<()> {
        let (func, definition) = (call.func()?, self.knowledge.definition(call.func()?)?);
        if definition.stored_body == definition.body {
            let call = self.elements.apply(call);
            self.premises.push(Premise::equation(Unary::Open, call, self.knowledge.opened(call)?));
        } else {
            let (subst, subject) = (
                Subst::zip(&definition.formals, call.args()),
                Term::call(func, &definition.formals),
            );
            self.instance(&stored_body_statement(func, definition), &subst, Some(subject));
        }
        Some(())
    }

    fn cited(&mut self, name: Name, instance: Term) -> Option<()> {
        let (world, mut subst) = (self.knowledge.world, Subst::new());
        let lemmas =
            self.discovered.iter().filter(|lemma| lemma.name == name).map(|lemma| lemma.formula);
        if let Some(formula) =
            lemmas.chain(world.formula(name)).find(|&formula| subst.matches(formula, instance))
        {
            self.instance(&of_formula(formula), &subst, None);
            return Some(());
        }
        // An elimination rule is reported in a form of the engine's own.
        let mut conclusion = instance;
        while let Some([_, rest]) = conclusion.args_of(Func::IMPLIES) {
            conclusion = rest;
        }
        let mut rules = distinct_calls(conclusion)
            .filter_map(|call| world.function(call.func()?)?.elimination.as_ref());
        let rule = rules.find(|rule| {
            rule.name == name && subst.matches(Term::equal(rule.construction, rule.var), conclusion)
        })?;
        self.instance(&elimination_statement(rule), &subst, None);
        Some(())
    }
}
