//! Laws about patterns: guessed from a bank of small terms, tested, and remembered.

use rustc_hash::FxHashMap;

use super::bank::{Bank, ROWS};
use super::conjecture::{Conjecture, Proposal, weight};
use super::lookup::{Form, Lookup};
use super::patterns::{self, Pattern};
use super::tester::{Rigour, Tester, Verdict};
use super::vocabulary::{Sort, Vocabulary, guards};
use super::widen::without_spare_hypotheses;
use crate::logic::{Clause, Func, Subst, Term};
use crate::prove::transform::subsumption;
use crate::prove::{Budget, Stop};

/// The most proposals that come of one search for laws.
const PROPOSAL_LIMIT: usize = 16;

/// How far to look for laws.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reach {
    Near,
    Far,
}

impl Reach {
    /// The most patterns that are looked at in one go, and the most terms in a bank.
    fn limits(self) -> (usize, usize) {
        match self {
            Reach::Near => (20, 700),
            Reach::Far => (32, 6_000),
        }
    }
}

#[derive(Default)]
pub(super) struct Laws {
    vocabulary: Vocabulary,
    /// The recursive predicates that the statement mentions.
    guards: Vec<Func>,
    /// Whether some goal so far has compared numbers, so that bounds may be of use.
    compares: bool,
    /// By the sorts of their variables.
    banks: FxHashMap<(Vec<Sort>, Reach), Bank>,
    /// By the pattern that they are about, in the variables of its bank.
    known: FxHashMap<(Term, Reach), Vec<(Form, Clause)>>,
}

impl Laws {
    pub fn new(tester: &mut Tester, statement: Term, budget: &mut Budget) -> Result<Laws, Stop> {
        let mut laws = Laws {
            guards: guards(tester.view, &[statement]),
            compares: compares(statement),
            ..Laws::default()
        };
        laws.vocabulary.learn(tester, &[statement], budget)?;
        Ok(laws)
    }

    /// About the calls in a goal.
    pub fn for_goal(
        &mut self,
        tester: &mut Tester,
        goal: &[Term],
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Vec<Proposal>, Stop> {
        let space = self.vocabulary.learn(tester, goal, budget)?;
        self.compares |= goal.iter().copied().any(compares);
        let view = tester.view;
        let mut sort_of = |term| self.vocabulary.sort(tester, &space, term, budget).ok().flatten();
        let patterns = patterns::in_goal(view, goal, &mut sort_of);
        self.propose(tester, patterns, reach, budget)
    }

    /// About the functions behind the statement, alone and as its own functions see them.
    pub fn for_vocabulary(
        &mut self,
        tester: &mut Tester,
        statement: Term,
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Vec<Proposal>, Stop> {
        let patterns = patterns::in_vocabulary(tester.view, &self.vocabulary, statement);
        self.propose(tester, patterns, reach, budget)
    }

    fn propose(
        &mut self,
        tester: &mut Tester,
        patterns: Vec<Pattern>,
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Vec<Proposal>, Stop> {
        let mut proposals: Vec<Proposal> = Vec::new();
        // A law that reduces a pattern also reduces whatever contains an instance of it.
        let mut settled: Vec<Term> = Vec::new();
        let mut room = reach.limits().0;
        for pattern in patterns {
            let is_settled = |&general: &Term| {
                let is_instance = |part| Subst::new().matches(general, part);
                is_instance(pattern.term)
                    || general.args() == general.vars() && pattern.term.subterms().any(is_instance)
            };
            if room == 0 || settled.iter().any(is_settled) {
                continue;
            }
            room -= 1;
            if !self.known.contains_key(&(pattern.term, reach)) {
                let laws = self.study(tester, &pattern, reach, budget)?;
                self.known.insert((pattern.term, reach), laws);
            }
            for (form, clause) in &self.known[&(pattern.term, reach)] {
                let lemma = Conjecture::new(clause);
                if *form == Form::Reduction && pattern.is_reduced_by(clause) {
                    settled.push(pattern.term);
                }
                let is_implied = |other: &Proposal| {
                    subsumption(&other.lemmas[0].clause, &lemma.clause).is_some()
                };
                if (*form != Form::Bound || self.compares) && !proposals.iter().any(is_implied) {
                    proposals.push(Proposal { lemmas: vec![lemma], cost: cost(*form) });
                }
            }
        }
        proposals.sort_by_key(|p| 2 * p.cost as usize + weight(&p.lemmas[0].clause));
        proposals.truncate(PROPOSAL_LIMIT);
        Ok(proposals)
    }

    fn study(
        &mut self,
        tester: &mut Tester,
        pattern: &Pattern,
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Vec<(Form, Clause)>, Stop> {
        if let Some(near) = self.known.get(&(pattern.term, Reach::Near))
            && near.iter().any(|law| law.0 == Form::Reduction && pattern.is_reduced_by(&law.1))
        {
            return Ok(near.clone());
        }
        let key = (pattern.var_sorts.clone(), reach);
        let mut bank = match self.banks.remove(&key) {
            Some(bank) if bank.operation_count + 2 >= self.vocabulary.operations.len() => bank,
            _ => Bank::new(&self.vocabulary, &pattern.var_sorts, reach.limits().1, tester, budget)?,
        };
        let column = bank.column_of(pattern.term, tester, budget)?;
        let mut guesses = Vec::new();
        if column.iter().flatten().count() >= ROWS / 2 {
            budget.spend(2 * bank.groups.len() as u64)?;
            let compounds = bank.compounds(&self.vocabulary, pattern, &column, tester, budget)?;
            let lookup = Lookup { bank: &bank, pattern: pattern.term, sort: pattern.sort, column };
            guesses = lookup.guesses(compounds);
        }
        self.banks.insert(key, bank);
        let mut laws: Vec<(Form, Clause)> = Vec::new();
        for (form, clause) in guesses {
            let is_superfluous = form != Form::Implication
                && laws.iter().any(|law| law.0 == Form::Reduction && pattern.is_reduced_by(&law.1))
                || form > Form::Permutation && laws.iter().any(|law| law.0.is_complete());
            let room = if form == Form::Cases { 1 } else { 2 };
            if !is_superfluous && laws.iter().filter(|law| law.0 == form).count() < room {
                laws.extend(self.mend(tester, clause, budget)?.map(|clause| (form, clause)));
            }
        }
        Ok(laws)
    }

    /// The law with the hypotheses that it needs to hold of ill-typed values too.
    fn mend(
        &self,
        tester: &mut Tester,
        law: Clause,
        budget: &mut Budget,
    ) -> Result<Option<Clause>, Stop> {
        let space = tester.space(&law, budget)?;
        let types = space.vars().iter().filter_map(|&var| space.type_hypothesis(tester.view, var));
        let mut hypotheses: Clause = types.map(Term::negate).collect();
        let customary = hypotheses.iter().copied().filter(|&h| tester.is_customary(h));
        let plain: Clause = customary.chain(law.iter().copied()).collect();
        if tester.test(&plain, Rigour::Quick, budget)? == Verdict::Plausible {
            return Ok(Some(plain));
        }
        for &var in space.vars() {
            let Some(pool) = tester.pool(&space, var, budget)? else { continue };
            for &guard in &self.guards {
                let holds = tester.evaluate(budget, |evaluator| {
                    let holds = |value| evaluator.call(guard, std::slice::from_ref(value));
                    pool.intended.iter().take(24).map(holds).all(|r| r.is_ok_and(|v| v.is_true()))
                })?;
                hypotheses.extend(holds.then(|| Term::call(guard, &[var]).negate()));
            }
        }
        let typed = [hypotheses, law].concat();
        if tester.test(&typed, Rigour::Quick, budget)? != Verdict::Plausible {
            return Ok(None);
        }
        without_spare_hypotheses(tester, typed, budget).map(Some)
    }
}

/// Whether the term compares or subtracts anything but variables.
fn compares(term: Term) -> bool {
    term.any_subterm(Term::is_call, |part| {
        (part.is_call_of(Func::LESSP) || part.is_call_of(Func::DIFFERENCE))
            && part.args().iter().any(|arg| arg.is_call())
    })
}

fn cost(form: Form) -> u32 {
    match form {
        Form::Reduction => 2,
        Form::Cases | Form::Implication => 3,
        Form::Permutation => 5,
        Form::Partial | Form::Bound => 7,
    }
}
