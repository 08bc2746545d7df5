//! Sending the initial clauses, or the cases of one induction, down the waterfall.

use std::rc::Rc;

use super::{Waterfall, subgoals};
use crate::logic::{Clause, Term};
use crate::prove::budget::{is_too_deep, pairwise_steps};
use crate::prove::rewrite::{Marks, Simplified};
use crate::prove::transform::{self, Setting, Supply};
use crate::prove::{Inference, Stop, Subgoal};

/// A clause that changes this often in a row is going round in circles.
const PASS_LIMIT: u32 = 1_000;

/// Beyond this a clause, written out as a tree, could never be worked through.
const BULK_LIMIT: u64 = 20_000_000;

pub(super) struct Round {
    clauses: Vec<Clause>,
    marks: Marks,
    for_elimination: Supply,
    for_generalization: Supply,
}

#[derive(PartialEq)]
pub(super) enum Verdict {
    Continue,
    /// Forget the round, and induct on the conjecture as it was given.
    Revert,
}

/// What was done to a clause's ancestors in this round.
#[derive(Clone, Default)]
struct History {
    passes: u32,
    /// Simplification has stopped once, so the induction's marks no longer apply.
    settled: bool,
    /// Something other than simplification has happened.
    transformed: bool,
    fertilized: Vec<[Term; 2]>,
    derived: Vec<[Term; 2]>,
}

impl Round {
    pub fn new(clauses: Vec<Clause>, marks: Marks) -> Round {
        let (for_elimination, for_generalization) =
            (Supply::for_elimination(&clauses), Supply::for_generalization(&clauses));
        Round { clauses, marks, for_elimination, for_generalization }
    }
}

impl Waterfall<'_> {
    pub(super) fn run(&mut self, round: Round) -> Result<Verdict, Stop> {
        for root in &round.clauses {
            self.rewriter.set_root(root);
            let mut pending = vec![(root.clone(), Rc::new(History::default()))];
            while let Some((clause, history)) = pending.pop() {
                let mut history = Rc::unwrap_or_clone(history);
                let output = match self.simplify_or_settle(&clause, &round.marks, &mut history)? {
                    None if is_too_deep(&clause) => {
                        self.note_stuck(&clause);
                        return Err(Stop::TermTooLarge);
                    }
                    None => {
                        self.rewriter.budget.spend(pairwise_steps(clause.len()))?;
                        self.transform(&clause, &round, &mut history)
                    }
                    output => output,
                };
                if let Some(clauses) = output {
                    let history = Rc::new(history);
                    pending
                        .extend(clauses.into_iter().rev().map(|clause| (clause, history.clone())));
                } else if self.set_aside(clause, &history)? == Verdict::Revert {
                    return Ok(Verdict::Revert);
                }
            }
        }
        Ok(Verdict::Continue)
    }

    /// Simplifies until nothing is left of the clause, or fails.
    pub(super) fn simplify_away(&mut self, root: &Clause) -> Result<(), Stop> {
        self.rewriter.set_root(root);
        let mut pending = vec![(root.clone(), 0)];
        while let Some((clause, passes)) = pending.pop() {
            let Some(clauses) = self.simplify(
                &clause,
                &Marks::default(),
                &mut History { passes, ..History::default() },
            )?
            else {
                self.note_stuck(&clause);
                return Err(Stop::Stuck);
            };
            pending.extend(clauses.into_iter().rev().map(|clause| (clause, passes + 1)));
        }
        Ok(())
    }

    fn simplify_or_settle(
        &mut self,
        clause: &Clause,
        marks: &Marks,
        history: &mut History,
    ) -> Result<Option<Vec<Clause>>, Stop> {
        if !history.settled {
            let output = self.simplify(clause, marks, history)?;
            history.settled = output.is_none();
            let was_held_back =
                || marks.protected.iter().any(|&term| clause.iter().any(|l| l.contains(term)));
            if output.is_some() || !was_held_back() {
                return Ok(output);
            }
        }
        self.simplify(clause, &Marks::default(), history)
    }

    /// `None` if the clause comes back as it was.
    fn simplify(
        &mut self,
        clause: &Clause,
        marks: &Marks,
        history: &mut History,
    ) -> Result<Option<Vec<Clause>>, Stop> {
        if clause.iter().any(|literal| literal.bulk() > BULK_LIMIT) {
            return Err(Stop::TermTooLarge);
        }
        self.rewriter.budget.spend(clause.iter().map(|literal| literal.bulk()).sum::<u64>() / 4)?;
        history.passes += 1;
        if history.passes > PASS_LIMIT {
            return Err(Stop::looping(self.rewriter.trace.recent_names()));
        }
        let start = self.rewriter.trace.mark();
        let Simplified { clauses, equations } =
            self.rewriter.simplify(clause, marks, &history.derived)?;
        if clauses == std::slice::from_ref(clause) {
            self.rewriter.trace.roll_back(start);
            return Ok(None);
        }
        history.derived.extend(equations);
        self.rewriter
            .trace
            .step(start, || (Inference::Simplify, clause.clone(), subgoals(&clauses)));
        Ok(Some(clauses))
    }

    fn transform(
        &mut self,
        clause: &Clause,
        round: &Round,
        history: &mut History,
    ) -> Option<Vec<Clause>> {
        let setting = match (self.pool.depth(), self.hints.induct) {
            (0, None) => Setting::Original,
            (0, Some(_)) => Setting::HintedInduction,
            _ => Setting::Induction,
        };
        if self.pool.depth() <= 1 && !history.transformed && !clause.is_empty() {
            self.note_stuck(clause);
        }
        let (view, trace) = (self.view, &mut *self.rewriter.trace);
        let start = trace.mark();
        let (inference, output) = if let Some(cases) =
            transform::eliminate_destructors(view, clause, &round.for_elimination, trace)
        {
            (Inference::EliminateDestructors, cases)
        } else if let Some(fertilized) =
            transform::fertilize(view, clause, &history.fertilized, setting)
        {
            history.fertilized.push(fertilized.equation);
            (Inference::Fertilize, vec![fertilized.clause.into()])
        } else if setting == Setting::Induction && !self.hints.do_not_generalize {
            let terms =
                Some(transform::common_subterms(view, clause)).filter(|terms| !terms.is_empty())?;
            (
                Inference::Generalize,
                vec![transform::generalize(
                    view,
                    clause,
                    &terms,
                    &round.for_generalization,
                    trace,
                )?],
            )
        } else {
            return None;
        };
        history.transformed = true;
        trace.step(start, || (inference, clause.clone(), output.clone()));
        Some(output.into_iter().map(|subgoal: Subgoal| subgoal.clause).collect())
    }

    /// Puts a clause that nothing applies to in the pool.
    fn set_aside(&mut self, mut clause: Clause, history: &History) -> Result<Verdict, Stop> {
        let under_induction = self.pool.depth() > 0;
        if under_induction && let Some(relevant) = transform::drop_irrelevant(self.view, &clause) {
            if relevant.is_empty() {
                self.note_stuck(&clause);
                return Err(Stop::Stuck);
            }
            let trace = &mut *self.rewriter.trace;
            trace.step(trace.mark(), || {
                (Inference::DropIrrelevant, clause, vec![relevant.clone().into()])
            });
            clause = relevant;
        }
        if clause.is_empty() {
            return Err(Stop::ReducedToFalse);
        }
        if self.hints.do_not_induct {
            return Err(Stop::InductionForbidden);
        }
        if !under_induction
            && self.hints.induct.is_none()
            && (history.transformed || !self.pool.is_empty())
        {
            return Ok(Verdict::Revert);
        }
        self.pool.push(vec![clause]);
        Ok(Verdict::Continue)
    }
}
