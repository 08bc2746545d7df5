//! Adding formulas to the database, together with the linear rules that their terms trigger.
//!
//! Each operation answers with the grounds of the first contradiction, if it meets one.

use std::sync::Arc;

use super::linearize::{Linearized, Linearizer};
use super::{Grounds, Phase, Poly, Support};
use crate::arith::{Checkpoint, Refusal};
use crate::logic::{Func, Subst, Term, clause};
use crate::prove::rewrite::{Mode, Rewriter, Rewritten};
use crate::prove::{Fact, Stop};
use crate::world::LinearRule;

type Refutation = Rewritten<Option<Grounds>>;

/// The most cancellations that one addition may cause.
const FUEL: u64 = 20_000_000;

impl Rewriter<'_> {
    fn linearize(
        &mut self,
        formula: Term,
        truth: bool,
        origin: Option<usize>,
    ) -> Option<Linearized> {
        let arithmetic = &mut self.arithmetic;
        let building = arithmetic.phase == Phase::Building;
        let clause = building.then_some((&arithmetic.literals[..], &mut arithmetic.full_context));
        Linearizer { context: &mut self.context, clause }.linearize(formula, truth, origin)
    }

    /// Each formula comes with its truth value and, for a literal, its position.
    pub(super) fn assume(
        &mut self,
        formulas: impl DoubleEndedIterator<Item = (Term, bool, Option<usize>)>,
    ) -> Refutation {
        let (mut polys, mut disequalities) = (Vec::new(), Vec::new());
        for (formula, truth, origin) in formulas.rev() {
            match self.linearize(formula, truth, origin) {
                Some(Linearized::All(all)) => polys.extend(all),
                Some(Linearized::Either(first, second)) => disequalities.push((first, second)),
                None => {}
            }
        }
        let mut refutation = self.augment(polys)?;
        for (first, second) in disequalities {
            if refutation.is_none() {
                refutation = self.assume_either(first, second)?;
            }
        }
        Ok(refutation)
    }

    /// Keeps one side of a disequality if the other is contradictory, and otherwise neither.
    fn assume_either(&mut self, mut first: Option<Poly>, mut second: Option<Poly>) -> Refutation {
        self.arithmetic.branches = self.arithmetic.branches.wrapping_add(1);
        let branch = Support::Branch(self.arithmetic.branches);
        let before = self.arithmetic.database.checkpoint();
        if let Some(poly) = &mut first {
            poly.grounds.replace_supports(&[branch]);
        }
        if let Some(mut refutation) = self.augment(first.into_iter().collect())? {
            self.arithmetic.database.rewind(before);
            refutation.supports.retain(|support| *support != branch);
            if let Some(poly) = &mut second {
                poly.grounds.replace_supports(&[]);
                poly.grounds.inherit(&refutation);
            }
            return self.augment(second.into_iter().collect());
        }
        let mut consequences = self.arithmetic.database.split_off(before);
        let refutation = self.augment(second.into_iter().collect())?;
        self.arithmetic.database.rewind(before);
        if let Some(refutation) = refutation {
            for poly in
                consequences.iter_mut().filter(|poly| poly.grounds.supports.contains(&branch))
            {
                poly.grounds.supports.retain(|support| *support != branch);
                poly.grounds.inherit(&refutation);
            }
            self.arithmetic.database.restore(consequences);
        }
        Ok(None)
    }

    fn augment(&mut self, polys: Vec<Poly>) -> Refutation {
        if polys.is_empty() {
            return Ok(None);
        }
        let before = self.arithmetic.database.checkpoint();
        match self.add(polys)? {
            None => self.bring_in_rules(before),
            refutation => Ok(refutation),
        }
    }

    fn add(&mut self, polys: Vec<Poly>) -> Refutation {
        let arithmetic = &mut self.arithmetic;
        let (phase, withheld) = (arithmetic.phase, &arithmetic.withheld);
        // A literal must not be simplified away by its own negation.
        let is_blocked = |support: &Support| match *support {
            Support::Literal(i) => phase == Phase::Rewriting(i as usize) || withheld[i as usize],
            _ => false,
        };
        let usable = |grounds: &Grounds| {
            phase == Phase::Building || !grounds.supports.iter().any(is_blocked)
        };
        let mut fuel = FUEL;
        let outcome = arithmetic.database.add(polys, &usable, &mut fuel);
        self.spend(1 + FUEL - fuel)?;
        match outcome {
            Ok(()) => Ok(None),
            Err(Refusal::Contradiction(grounds)) => Ok(Some(grounds)),
            Err(Refusal::OutOfFuel) => Err(self.halt(Stop::OutOfSteps)),
        }
    }

    /// Tries the linear rules of each key that arrived since the checkpoint, and of those that
    /// they bring in turn.
    pub(super) fn bring_in_rules(&mut self, mut since: Checkpoint) -> Refutation {
        let view = self.view;
        loop {
            let database = &self.arithmetic.database;
            let fresh = database.buckets().iter().filter(|bucket| bucket.opened_at >= since);
            let triggers: Vec<(Term, &[Arc<LinearRule>])> = fresh
                .filter_map(|bucket| Some((bucket.key, view.linear_rules(bucket.key.func()?))))
                .filter(|(_, rules)| !rules.is_empty())
                .collect();
            if triggers.is_empty() {
                return Ok(None);
            }
            since = database.checkpoint();
            for (key, rule) in triggers
                .into_iter()
                .flat_map(|(key, rules)| rules.iter().map(move |rule| (key, rule)))
            {
                if let Some(poly) = self.instantiate_linear_rule(rule, key, since)?
                    && let Some(refutation) = self.add(vec![poly])?
                {
                    return Ok(Some(refutation));
                }
            }
        }
    }

    fn instantiate_linear_rule(
        &mut self,
        rule: &Arc<LinearRule>,
        key: Term,
        round: Checkpoint,
    ) -> Rewritten<Option<Poly>> {
        let mut bindings = Subst::new();
        if !bindings.matches(rule.trigger, key) {
            return Ok(None);
        }
        self.trace.tried(rule.name);
        let trial = self.begin_trial();
        let mut poly = self.in_new_situation(|this| {
            this.nested(|this| this.linearize_conclusion(rule, &mut bindings))
        })?;
        poly.take_if(|poly| {
            poly.addends().iter().any(|addend| self.is_worse_than_all_keys(addend.0, round))
        });
        if let Some(Poly { grounds, .. }) = &mut poly {
            self.trace.used(rule.name, || Fact::Linear(rule.clone(), bindings));
            grounds.replace_supports(&self.supports[trial.supports..]);
            grounds.rest_on(&[Support::Uses(self.arithmetic.uses.len() as u32)]);
            grounds.provisos = clause::union(&self.provisos, &grounds.provisos);
            self.arithmetic.uses.push(self.trace.detach(trial.trace));
        }
        self.drop_trial(trial);
        Ok(poly)
    }

    fn linearize_conclusion(
        &mut self,
        rule: &LinearRule,
        bindings: &mut Subst,
    ) -> Rewritten<Option<Poly>> {
        let Some([a, b]) = rule.conclusion.atom().args_of(Func::LESSP) else { return Ok(None) };
        if !self.relieve(&rule.hypotheses, bindings)? {
            return Ok(None);
        }
        let sides = [
            self.rewrite(a, bindings, Mode::ARGUMENT)?,
            self.rewrite(b, bindings, Mode::ARGUMENT)?,
        ];
        Ok(
            match self.linearize(
                Term::call(Func::LESSP, &sides),
                rule.conclusion.as_not().is_none(),
                None,
            ) {
                Some(Linearized::All(mut polys)) => polys.pop(),
                _ => None,
            },
        )
    }

    /// The check that stops linear rules from bringing in ever larger terms.
    fn is_worse_than_all_keys(&self, addend: Term, round: Checkpoint) -> bool {
        let keys = || {
            self.arithmetic.database.buckets().iter().filter(|b| b.opened_at < round).map(|b| b.key)
        };
        keys().all(|key| addend != key && addend.cmp_size(key).is_ge())
            && keys().all(|key| addend.is_worse_than(key))
    }
}
