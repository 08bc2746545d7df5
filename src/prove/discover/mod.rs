//! Guessing the lemmas that a stuck proof needs.
//!
//! Nothing here is trusted. A proposal has survived testing, and the search must still prove it.

mod accumulate;
mod bank;
mod cancel;
mod compounds;
mod conjecture;
mod fertilize;
mod generalize;
mod laws;
mod lookup;
mod occurrences;
mod patterns;
mod tester;
mod vocabulary;
mod widen;

pub use cancel::cancelled;
pub use conjecture::{Conjecture, Proposal, embeds, literals_of, node_count, weight};
pub use laws::Reach;

use super::{Budget, Stop};
use crate::logic::Term;
use crate::world::View;
use laws::Laws;
use tester::{Rigour, Tester, Verdict};

/// Goals with more nodes than this are not searched for lemmas.
const SIZE_LIMIT: usize = 400;

/// The source of conjectures for one proof. It remembers its samples and its findings.
pub struct Discovery<'v> {
    view: &'v View,
    statement: Term,
    /// Made on first use, since most proofs need no discovery.
    tester: Option<Tester<'v>>,
    laws: Option<Laws>,
}

impl<'v> Discovery<'v> {
    pub fn new(view: &'v View, statement: Term) -> Self {
        Discovery { view, statement, tester: None, laws: None }
    }

    fn tester(&mut self) -> &mut Tester<'v> {
        self.tester.get_or_insert_with(|| Tester::new(self.view, self.statement))
    }

    /// Whether a determined search finds values that make the clause false.
    pub fn refutes(&mut self, clause: &[Term], budget: &mut Budget) -> Result<bool, Stop> {
        if node_count(clause) > SIZE_LIMIT {
            return Ok(false);
        }
        Ok(self.tester().test(clause, Rigour::Thorough, budget)? == Verdict::Refuted)
    }

    /// Statements that imply the goal but say it of more, or with less.
    pub fn generalizations(
        &mut self,
        goal: &[Term],
        budget: &mut Budget,
    ) -> Result<Vec<Proposal>, Stop> {
        if node_count(goal) > SIZE_LIMIT {
            return Ok(Vec::new());
        }
        let (view, statement) = (self.view, self.statement);
        let guards = vocabulary::guards(view, &[goal, &[statement]].concat());
        generalize::proposals(self.tester(), &guards, goal, budget)
    }

    /// Equations and implications about the calls that the goal is stuck on.
    pub fn laws(
        &mut self,
        goal: &[Term],
        reach: Reach,
        budget: &mut Budget,
    ) -> Result<Vec<Proposal>, Stop> {
        if node_count(goal) > SIZE_LIMIT {
            return Ok(Vec::new());
        }
        let (laws, tester) = self.laws_and_tester(budget)?;
        laws.for_goal(tester, goal, reach, budget)
    }

    /// The basic laws of the functions behind the statement, whatever its proof may need.
    pub fn groundwork(&mut self, reach: Reach, budget: &mut Budget) -> Result<Vec<Proposal>, Stop> {
        let statement = self.statement;
        if node_count(&[statement]) > SIZE_LIMIT {
            return Ok(Vec::new());
        }
        let (laws, tester) = self.laws_and_tester(budget)?;
        laws.for_vocabulary(tester, statement, reach, budget)
    }

    fn laws_and_tester(
        &mut self,
        budget: &mut Budget,
    ) -> Result<(&mut Laws, &mut Tester<'v>), Stop> {
        let tester = self.tester.get_or_insert_with(|| Tester::new(self.view, self.statement));
        let laws = match self.laws.take() {
            Some(laws) => laws,
            None => Laws::new(tester, self.statement, budget)?,
        };
        Ok((self.laws.insert(laws), tester))
    }
}
