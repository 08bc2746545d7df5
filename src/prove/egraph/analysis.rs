//! What is known of each class: its constant, its types and a constructor.

use std::cell::{Cell, RefCell};

use egg::{Analysis, DidMerge, EGraph, Id, Justification};

use super::language::{Node, Op};
use super::ledger::{Ledger, Link, Reason};
use super::marks::Mark;
use crate::logic::{Func, Signatures, Term, TypeSet};
use crate::world::View;

/// A class with more members or parents than this is not gone through at every step.
pub const CROWD: usize = 512;

#[derive(Clone, Copy, Debug)]
pub struct Class {
    /// A name for the class that changes less often than its root.
    pub oldest: Id,
    pub constant: Option<(Term, Id)>,
    pub constructor: Option<Id>,
    pub types: TypeSet,
    /// A node of the class, and why it has these types.
    pub witness: (Id, Reason),
}

impl Class {
    pub fn is_truth_value(&self) -> bool {
        self.constant.is_some() && self.types.within(TypeSet::BOOLEAN)
    }

    /// Whether a parent needs to hear of new forms. Of a constant, only an equation states any.
    pub fn shows_forms_to(&self, parent: &Node) -> bool {
        self.constant.is_none() || parent.op == Op::Call(Func::EQUAL)
    }

    fn tells_more_than(&self, other: &Class) -> bool {
        !other.types.within(self.types)
            || (self.constant.is_some() && other.constant.is_none())
            || (self.constructor.is_some() && other.constructor.is_none())
    }
}

/// Changes whose consequences have yet to be drawn.
#[derive(Clone, Default)]
pub struct News {
    /// Nodes with a child whose class changed.
    pub stirred: Vec<Id>,
    /// Nodes that are new, or of whose own class more is known.
    pub informed: Vec<Id>,
    /// Classes that merged or narrowed.
    pub changed: Vec<Id>,
    /// Classes with a crowd of parents, which hear of many new forms at once.
    pub crowded: Vec<Id>,
    /// Congruent nodes.
    pub twins: Vec<(Id, Id)>,
    /// A constructor, and another or a constant that it turned out to equal.
    pub constructions: Vec<(Id, Id)>,
}

#[derive(Clone)]
pub struct Knowledge<'v> {
    pub view: &'v View,
    pub ledger: Ledger,
    pub marks: Vec<Mark>,
    pub news: RefCell<News>,
    pub conflict: Option<Reason>,
    /// The reason for the union that the engine is making.
    pub cause: Reason,
    joining: Cell<Option<Link>>,
}

impl<'v> Knowledge<'v> {
    pub fn new(view: &'v View, ledger: Ledger) -> Self {
        Knowledge {
            view,
            ledger,
            marks: Vec::new(),
            news: RefCell::default(),
            conflict: None,
            cause: Reason::EVIDENT,
            joining: Cell::new(None),
        }
    }

    pub fn refute(&mut self, reason: Reason) {
        self.conflict.get_or_insert(reason);
    }

    /// Adds to a class the fact that the node `witness.0` of it has one of `types`.
    pub fn narrow(&mut self, class: &mut Class, types: TypeSet, witness: (Id, Reason)) {
        if class.types.within(types) {
            return;
        }
        if types.within(class.types) {
            class.witness = witness;
        } else {
            let start = self.ledger.start();
            self.ledger.cite(class.witness.1);
            self.ledger.cite(witness.1);
            self.ledger.cite_same(class.witness.0, witness.0);
            class.witness = (witness.0, self.ledger.conclude(start));
        }
        class.types = class.types & types;
        if class.types.is_empty() {
            self.refute(class.witness.1);
        }
    }

    fn is_replaced(&self, id: Id) -> bool {
        self.marks[usize::from(id)].is_replaced()
    }
}

impl Analysis<Node> for Knowledge<'_> {
    type Data = Class;

    fn make(egraph: &mut EGraph<Node, Self>, node: &Node, id: Id) -> Class {
        let mut class = Class {
            oldest: id,
            constant: None,
            constructor: None,
            types: TypeSet::ANY,
            witness: (id, Reason::EVIDENT),
        };
        match node.op {
            Op::Const(value) => {
                class.constant = Some((value, id));
                class.types = value.constant_type().map_or(TypeSet::ANY, |shell| shell.set());
            }
            Op::Call(func) => {
                let prescription = egraph.analysis.view.prescription(func);
                if prescription.returned_args == 0 {
                    class.types = prescription.types;
                }
                class.constructor = func.is_constructor().then_some(id);
            }
            Op::Var(_) | Op::If(_) => {}
        }
        class
    }

    fn pre_union(egraph: &EGraph<Node, Self>, a: Id, b: Id, why: &Option<Justification>) {
        if a == b {
            return;
        }
        let knowledge = &egraph.analysis;
        let news = &mut *knowledge.news.borrow_mut();
        if why.is_some() {
            news.twins.push((a, b));
        }
        if egraph.find(a) == egraph.find(b) {
            return;
        }
        let reason = if why.is_some() { Reason::CONGRUENCE } else { knowledge.cause };
        knowledge.joining.set(Some(Link(a, b, reason)));
        news.changed.push(a);
        for (class, other) in [(&egraph[a], &egraph[b]), (&egraph[b], &egraph[a])] {
            let learns = other.data.tells_more_than(&class.data);
            if learns {
                news.informed.extend(class.iter().map(|node| node.id));
            }
            let gains_forms = || other.iter().any(|node| !knowledge.is_replaced(node.id));
            if !learns && class.data.is_truth_value() {
                continue;
            }
            if !learns && class.parents().len() > CROWD {
                news.crowded.push(class.id);
            } else if learns || gains_forms() {
                news.stirred.extend(class.parents().filter(|&parent| {
                    learns || class.data.shows_forms_to(egraph.id_to_node(parent))
                }));
            }
        }
    }

    /// It reports no change, since the engine carries news upwards itself and in its own order.
    fn merge(&mut self, class: &mut Class, other: Class) -> DidMerge {
        self.ledger.links.extend(self.joining.take());
        if let (Some((_, a)), Some((_, b))) = (class.constant, other.constant) {
            let start = self.ledger.start();
            self.ledger.cite_same(a, b);
            let reason = self.ledger.conclude(start);
            self.refute(reason);
        }
        self.narrow(class, other.types, other.witness);
        let built = |class: &Class| class.constant.map(|constant| constant.1).or(class.constructor);
        if let (Some(a), Some(b)) = (built(class), built(&other)) {
            let pair = if class.constant.is_some() { (b, a) } else { (a, b) };
            self.news.get_mut().constructions.push(pair);
        }
        class.oldest = class.oldest.min(other.oldest);
        class.constant = class.constant.or(other.constant);
        let constructors = class.constructor.into_iter().chain(other.constructor);
        class.constructor = constructors.min_by_key(|&id| (self.is_replaced(id), id));
        DidMerge(false, false)
    }
}
