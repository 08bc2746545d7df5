//! The goals of a search, and the ways found so far to reduce each to others.
//!
//! A goal is proved only by a way all of whose subgoals were proved before it, so the proofs in
//! the graph have no cycles even though the graph has.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::plans::Plan;
use crate::logic::{Clause, Subst, Term};
use crate::prove::discover::Reach;
use crate::prove::egraph::{Effort, General};
use crate::prove::{Stop, Uses};

/// A guess at the work that something needs.
pub(super) type Cost = u32;

/// About what one more induction adds to a proof.
pub(super) const INDUCTION: Cost = 8;
/// What each later choice for one goal costs more than the one before.
pub(super) const SECOND_THOUGHT: Cost = 5;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct GoalId(pub usize);

pub(super) struct Goal {
    pub clause: Clause,
    pub kind: Kind,
    pub status: Status,
    pub ways: Vec<Way>,
    /// What is still to be tried.
    pub moves: Vec<(Cost, Move)>,
    /// The conjecture for whose sake the goal first arose; a conjecture's is that of its source.
    pub origin: GoalId,
    /// Not so for a conjecture that only restates a part of the statement.
    pub is_guess: bool,
    /// The steps spent on a conjecture and all that it led to; on another goal, in simplifying it.
    pub steps: u64,
    /// The ways that have this goal as a subgoal.
    pub users: Vec<(GoalId, usize)>,
}

pub(super) enum Kind {
    /// A statement that stands alone: it may be proved by induction, and then be used as a lemma.
    Conjecture,
    /// A case of an induction or of an elimination, to be simplified.
    Case(Rc<Setting>),
    /// What simplification left open.
    Stuck(Stage),
}

/// What the simplification of a case may use.
#[derive(Default)]
pub(super) struct Setting {
    /// The induction hypotheses, which hold for all values of the unmeasured variables.
    pub hypotheses: Vec<General>,
    pub open: Vec<Term>,
    pub stage: Stage,
    /// Whether the theorems that the hints cite are assumed.
    pub cites: bool,
}

/// What has been done since the last conjecture.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Stage {
    pub inducted: bool,
    pub eliminations: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Open,
    /// By the way at this position.
    Proved(usize),
    /// A test found a counterexample. This only guides the search.
    False,
}

pub(super) enum Move {
    /// Look at a new conjecture: test it, simplify it and plan its inductions.
    Examine,
    Simplify(Effort),
    /// Simplify with more effort, in the hope of closing the goal outright.
    Insist(Effort),
    Induct(Rc<Plan>),
    Eliminate,
    /// Take a stuck goal, as it stands, for a conjecture.
    Adopt,
    Generalize,
    Synthesize(Reach),
    /// Conjecture the basic laws of the statement's functions.
    Explore(Reach),
}

pub(super) struct Way {
    pub method: Method,
    /// Each with what its variables stand for in the goal.
    pub subgoals: Vec<(GoalId, Subst)>,
    pub uses: Uses,
    pub cost: Cost,
}

pub(super) enum Method {
    /// With the instances of general hypotheses that it needed.
    Saturate(Vec<(usize, Subst)>),
    Induct(Rc<Plan>),
    Eliminate,
    Restate,
    Generalize,
    /// Not an inference: once the subgoals are proved, they may help to simplify the goal.
    Wish(Hope),
}

/// What to expect once the lemmas of a wish are proved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hope {
    /// That the goal follows.
    Proof,
    /// That some goal gets further.
    Progress,
    /// Nothing more: they were proved, and have been tried.
    Spent,
}

impl Method {
    /// Whether the goal is likely to be false if a subgoal is.
    fn is_reversible(&self) -> bool {
        !matches!(self, Method::Generalize | Method::Wish(_))
    }
}

pub(super) struct Graph {
    goals: Vec<Goal>,
    conjectures: FxHashMap<Clause, GoalId>,
    stuck: FxHashMap<(Clause, bool), GoalId>,
    /// Conjectures that were proved since this list was last emptied.
    pub newly_proved: Vec<GoalId>,
    /// The first loop met in a goal of the user's own, which explains a failure.
    pub looping: Option<Stop>,
}

impl Graph {
    pub const ROOT: GoalId = GoalId(0);

    pub fn new(statement: Term) -> Graph {
        let (conjectures, stuck) = Default::default();
        let mut graph = Graph {
            goals: Vec::new(),
            conjectures,
            stuck,
            newly_proved: Vec::new(),
            looping: None,
        };
        graph.add(vec![statement], Kind::Conjecture, Graph::ROOT, vec![(0, Move::Examine)]);
        graph
    }

    pub fn size(&self) -> usize {
        self.goals.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = GoalId> + use<> {
        (0..self.goals.len()).map(GoalId)
    }

    pub fn add(
        &mut self,
        clause: Clause,
        kind: Kind,
        source: GoalId,
        moves: Vec<(Cost, Move)>,
    ) -> GoalId {
        let id = GoalId(self.goals.len());
        match kind {
            Kind::Conjecture => self.conjectures.insert(clause.clone(), id),
            Kind::Stuck(stage) => self.stuck.insert((clause.clone(), stage.inducted), id),
            Kind::Case(_) => None,
        };
        let origin = match self.goals.get(source.0) {
            Some(Goal { kind: Kind::Case(_) | Kind::Stuck(_), origin, .. }) => *origin,
            _ => source,
        };
        let (ways, users) = (Vec::new(), Vec::new());
        let (status, is_guess) = (Status::Open, true);
        self.goals.push(Goal {
            clause,
            kind,
            status,
            ways,
            moves,
            origin,
            is_guess,
            steps: 0,
            users,
        });
        id
    }

    pub fn conjecture(&self, clause: &Clause) -> Option<GoalId> {
        self.conjectures.get(clause).copied()
    }

    /// Makes `clause`, which says the same as the conjecture `goal`, another name for it.
    pub fn alias(&mut self, clause: Clause, goal: GoalId) {
        self.conjectures.entry(clause).or_insert(goal);
    }

    pub fn stuck(&self, clause: &Clause, stage: Stage) -> Option<GoalId> {
        self.stuck.get(&(clause.clone(), stage.inducted)).copied()
    }

    /// Whether the goal belongs to a conjecture of the prover's own.
    pub fn is_guess(&self, goal: GoalId) -> bool {
        let conjecture =
            if matches!(self[goal].kind, Kind::Conjecture) { goal } else { self[goal].origin };
        conjecture != Graph::ROOT && self[conjecture].is_guess
    }

    /// The case of an induction from which a stuck goal first came.
    pub fn induction_case(&self, mut goal: GoalId) -> Option<GoalId> {
        loop {
            let &(user, position) = self[goal].users.first().filter(|user| user.0.0 < goal.0)?;
            match self[user].ways[position].method {
                Method::Induct(_) => return Some(goal),
                Method::Saturate(_) | Method::Eliminate => goal = user,
                _ => return None,
            }
        }
    }

    /// The conjectures that led to `goal`, nearest first.
    pub fn ancestors(&self, goal: GoalId) -> impl Iterator<Item = GoalId> {
        let next = |&at: &GoalId| (at != Graph::ROOT).then(|| self[at].origin);
        std::iter::successors(next(&goal), next)
    }

    pub fn add_way(&mut self, goal: GoalId, way: Way) {
        let position = self[goal].ways.len();
        for &(subgoal, _) in &way.subgoals {
            self[subgoal].users.push((goal, position));
        }
        self[goal].ways.push(way);
        self.settle(vec![(goal, position)]);
    }

    pub fn refute(&mut self, goal: GoalId) {
        if self[goal].status == Status::Open {
            self[goal].status = Status::False;
            self.settle(self[goal].users.clone());
        }
    }

    /// Draws the consequences of what is known of the subgoals of these ways.
    fn settle(&mut self, mut pending: Vec<(GoalId, usize)>) {
        while let Some((goal, position)) = pending.pop() {
            let way = &self[goal].ways[position];
            if self[goal].status != Status::Open || matches!(way.method, Method::Wish(_)) {
                continue;
            }
            let statuses = || way.subgoals.iter().map(|&(subgoal, _)| self[subgoal].status);
            if statuses().all(|status| matches!(status, Status::Proved(_))) {
                self[goal].status = Status::Proved(position);
                if matches!(self[goal].kind, Kind::Conjecture) {
                    self.newly_proved.push(goal);
                }
            } else if way.method.is_reversible()
                && self.is_guess(goal)
                && statuses().any(|s| s == Status::False)
            {
                self[goal].status = Status::False;
            } else {
                continue;
            }
            pending.extend(&self[goal].users);
        }
    }
}

impl Goal {
    pub fn proof(&self) -> Option<&Way> {
        match self.status {
            Status::Proved(position) => self.ways.get(position),
            _ => None,
        }
    }
}

impl Index<GoalId> for Graph {
    type Output = Goal;
    fn index(&self, id: GoalId) -> &Goal {
        &self.goals[id.0]
    }
}

impl IndexMut<GoalId> for Graph {
    fn index_mut(&mut self, id: GoalId) -> &mut Goal {
        &mut self.goals[id.0]
    }
}
