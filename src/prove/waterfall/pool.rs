//! The goals that wait for induction, and the inductions in progress.

use crate::logic::Clause;
use crate::prove::transform::subsumption;
use crate::prove::{Inference, Stop, Subgoal, Trace};

struct Entry {
    goals: Vec<Clause>,
    /// Being proved by induction; the entries above it came from that induction.
    active: bool,
}

#[derive(Default)]
pub(super) struct Pool(Vec<Entry>);

impl Pool {
    pub fn push(&mut self, goals: Vec<Clause>) {
        self.0.push(Entry { goals, active: false });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many inductions are in progress.
    pub fn depth(&self) -> usize {
        self.0.iter().filter(|entry| entry.active).count()
    }

    /// The next goals to prove by induction; `None` when all are proved.
    pub fn next(&mut self, trace: &mut Trace) -> Result<Option<Vec<Clause>>, Stop> {
        while let Some(top) = self.0.pop() {
            if top.active {
                continue;
            }
            match self
                .0
                .iter()
                .rev()
                .find_map(|entry| Some((entry.active, entry.covering(&top.goals)?)))
            {
                // An induction in progress has not proved its goal yet.
                Some((true, _)) => return Err(Stop::CircularInduction),
                Some((false, general)) => {
                    for (goal, general) in top.goals.into_iter().zip(general) {
                        trace.step(trace.mark(), || (Inference::Subsume, goal, vec![general]));
                    }
                }
                None => {
                    self.0.push(Entry { goals: top.goals.clone(), active: true });
                    return Ok(Some(top.goals));
                }
            }
        }
        Ok(None)
    }
}

impl Entry {
    /// For each of `goals`, a goal of this entry that subsumes it.
    fn covering(&self, goals: &[Clause]) -> Option<Vec<Subgoal>> {
        let cover = |goal: &Clause| {
            let subsumes = |own: &Clause| {
                Some(Subgoal { instance: subsumption(own, goal)?, clause: own.clone() })
            };
            self.goals.iter().find_map(subsumes)
        };
        goals.iter().map(cover).collect()
    }
}
