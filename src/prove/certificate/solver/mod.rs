//! A solver for ground problems that yields a proof in the checker's steps.
//!
//! It assumes a statement false, derives all that the checker's rules give, and splits on a test
//! when they give no more. Each contradiction teaches it a clause, which becomes a claim of the
//! proof. Only tests that the statement's own terms lead to are split on at first, since most of
//! the premises of a large step belong to other branches.

mod arithmetic;
mod equalities;
mod graph;
mod learn;
mod propagate;
mod search;
mod shells;
mod simplex;

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use self::graph::{Entry, Need, Node, NodeId, Undo};
use self::learn::Origin;
use self::search::{Choice, Level};
use super::derivation::{Hole, Line, Literal, Statement, Unary, instantiate};
use super::knowledge::Knowledge;
use crate::eval::Evaluator;
use crate::logic::{Subst, Term, TypeSet};

/// How much work one problem may take, in visits of a node or a clause.
const STEP_LIMIT: u64 = 40_000_000;

pub enum Premise {
    /// An instance of a theorem, with the line that brings it into the proof.
    Clause { line: Line, literals: Vec<Literal>, role: Role },
    /// The rule, applied to `subject`, makes the two sides equal.
    Equation { rule: Unary, subject: Term, sides: [Term; 2] },
    /// A test that is worth splitting on.
    Case(Term),
}

/// When a clause becomes worth looking into.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Always,
    /// Once this term is.
    About(Term),
    /// Once nothing else is left: most subgoals belong to other branches.
    Subgoal,
}

impl Premise {
    pub fn instance(statement: &Statement, subst: Subst, role: Role) -> Premise {
        let literals = instantiate(statement, &subst);
        Premise::Clause { literals, line: Line::Use(statement.clone(), Arc::new(subst)), role }
    }

    pub fn theorem(statement: &Statement) -> Premise {
        Premise::instance(statement, Subst::new(), Role::Always)
    }

    pub fn equation(rule: Unary, subject: Term, value: Term) -> Premise {
        Premise::Equation { rule, subject, sides: [subject, value] }
    }
}

struct Clause {
    literals: SmallVec<[(NodeId, TypeSet); 4]>,
    origin: Origin,
    role: Role,
    is_queued: bool,
}

/// Something to look at again, because a class that it depends on has changed.
#[derive(Clone, Copy)]
enum Task {
    Node(NodeId),
    Clause(usize),
}

/// The facts contradict one another; the solver's `conflict` says how.
struct Conflict;

type Outcome<T = ()> = Result<T, Conflict>;

struct Solver<'a> {
    knowledge: &'a Knowledge<'a>,
    evaluator: Evaluator<'a>,
    nodes: Vec<Node>,
    ids: FxHashMap<Term, NodeId>,
    /// A call for each hash of a function and its arguments' classes.
    signatures: FxHashMap<u64, NodeId>,
    clauses: Vec<Clause>,
    subgoals: Vec<usize>,
    /// Every fact in force, oldest first.
    entries: Vec<Entry>,
    undo: Vec<Undo>,
    levels: Vec<Level>,
    tasks: VecDeque<Task>,
    /// The tasks made during a case, with its level. They are due again when it is left.
    late: Vec<(Task, usize)>,
    conflict: Vec<Need>,
    /// The nodes that the statement leads to in the present case.
    relevant: Vec<NodeId>,
    choices: Vec<Choice>,
    /// What a bump adds to a node's activity. It grows, so that recent conflicts count most.
    bump: f64,
    arithmetic: arithmetic::State,
    equalities: equalities::State,
    steps: u64,
}

/// The lines that prove `statement` from the premises.
pub fn prove(
    knowledge: &Knowledge,
    statement: &[Literal],
    premises: Vec<Premise>,
) -> Result<Vec<Line>, Hole> {
    let mut solver = Solver {
        knowledge,
        evaluator: Evaluator::new(&knowledge.view),
        nodes: Vec::new(),
        ids: FxHashMap::default(),
        signatures: FxHashMap::default(),
        clauses: Vec::new(),
        subgoals: Vec::new(),
        entries: Vec::new(),
        undo: Vec::new(),
        levels: Vec::new(),
        tasks: VecDeque::new(),
        late: Vec::new(),
        conflict: Vec::new(),
        relevant: Vec::new(),
        choices: Vec::new(),
        bump: 1.0,
        arithmetic: arithmetic::State::default(),
        equalities: equalities::State::default(),
        steps: 0,
    };
    let mut outcome = solver.load(statement, premises);
    while solver.steps < STEP_LIMIT {
        outcome = match outcome.and_then(|()| solver.propagate()).and_then(|()| solver.advance()) {
            Ok(true) => Ok(()),
            Ok(false) => return Err(Hole::Step),
            Err(Conflict) => match solver.learn() {
                Some(refutation) => return Ok(solver.lines(&refutation)),
                None => Ok(()),
            },
        };
    }
    Err(Hole::StepTooLarge)
}

impl Solver<'_> {
    fn load(&mut self, statement: &[Literal], premises: Vec<Premise>) -> Outcome {
        let (mut seen, mut roots) = (FxHashSet::default(), Vec::new());
        for &Literal(term, types) in statement {
            let node = self.node(term);
            self.narrow(node, !types, None, |_, _| {})?;
            roots.push(node);
        }
        for premise in premises {
            match premise {
                Premise::Clause { line, literals, role } => {
                    if seen.insert(literals.clone()) {
                        self.load_clause(line, &literals, role)?;
                    }
                }
                Premise::Equation { rule, subject, sides } => {
                    self.equate(sides, Line::Unary(rule, subject))?
                }
                Premise::Case(test) => {
                    let node = self.node(test);
                    self.choices.push(Choice::Types(node, TypeSet::NOT_FALSE));
                    let sides = test.as_equal().map(|sides| sides.map(|side| self.node(side)));
                    self.equalities.reported.extend(sides);
                }
            }
        }
        self.propagate()?;
        roots.into_iter().for_each(|node| self.attend(node));
        let standing = (0..self.clauses.len()).filter(|&i| self.clauses[i].role == Role::Always);
        standing.collect::<Vec<_>>().into_iter().for_each(|clause| self.activate(clause));
        Ok(())
    }

    fn load_clause(&mut self, line: Line, literals: &[Literal], role: Role) -> Outcome {
        // Most facts are plain equations, which need no node for `equal`.
        if let (&[Literal(term, TypeSet::NOT_FALSE)], Role::About(_)) = (literals, role)
            && let Some(sides) = term.as_equal()
        {
            let clause = self.add_clause(SmallVec::new(), Origin::Given(line), role);
            return self.equate(sides, Line::Unit(clause));
        }
        self.add_given(line, literals, role);
        Ok(())
    }

    fn add_given(&mut self, line: Line, literals: &[Literal], role: Role) -> usize {
        let literals =
            literals.iter().map(|&Literal(term, types)| (self.node(term), types)).collect();
        let clause = self.add_clause(literals, Origin::Given(line), role);
        self.schedule_new(Task::Clause(clause));
        match role {
            Role::Always => {}
            Role::Subgoal => self.subgoals.push(clause),
            Role::About(term) => {
                let node = self.node(term);
                self[node].leads_to.push(Task::Clause(clause));
            }
        }
        clause
    }

    fn add_clause(
        &mut self,
        literals: SmallVec<[(NodeId, TypeSet); 4]>,
        origin: Origin,
        role: Role,
    ) -> usize {
        let clause = self.clauses.len();
        literals.iter().for_each(|&(node, _)| self[node].users.push(Task::Clause(clause)));
        self.clauses.push(Clause { literals, origin, role, is_queued: false });
        clause
    }

    fn equate(&mut self, sides: [Term; 2], line: Line) -> Outcome {
        let [left, right] = sides.map(|side| self.node(side));
        self[left].leads_to.push(Task::Node(right));
        self.merge(left, right, Some(line), |_, _| {})
    }
}
