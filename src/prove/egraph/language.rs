//! The nodes of the graph.
//!
//! Every node stands for one fixed term: its operator applied to the terms of the nodes that
//! were its children when it was made. Reasons speak of these terms.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use egg::{Id, Language};
use smallvec::SmallVec;

use crate::logic::{Func, Term};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
pub enum Op {
    Call(Func),
    Var(Term),
    Const(Term),
    /// An `if` whose branches are not built yet. Its children are the test, and then the values
    /// of the variables of the two branches.
    If(Term),
}

pub type Children = SmallVec<[Id; 4]>;

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    pub children: Children,
    /// The id that the node was added under. It takes no part in comparisons.
    pub id: Id,
}

impl Node {
    fn key(&self) -> (Op, &[Id]) {
        (self.op, &self.children)
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Language for Node {
    type Discriminant = Option<Func>;

    fn discriminant(&self) -> Option<Func> {
        if let Op::Call(func) = self.op { Some(func) } else { None }
    }

    fn matches(&self, other: &Self) -> bool {
        self.op == other.op
    }

    fn children(&self) -> &[Id] {
        &self.children
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

/// A node, or a constant that has needed no node so far.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Value {
    Node(Id),
    Const(Term),
}

impl From<Id> for Value {
    fn from(id: Id) -> Value {
        Value::Node(id)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Const(Term::bool(truth))
    }
}

pub type Values = SmallVec<[Value; 6]>;

/// What the variables of a rule or a body stand for. Any other variable stands for itself.
pub type Env = SmallVec<[(Term, Value); 6]>;

pub fn bound(env: &[(Term, Value)], var: Term) -> Option<Value> {
    env.iter().find(|binding| binding.0 == var).map(|binding| binding.1)
}
