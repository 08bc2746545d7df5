//! Classes of equal terms and their types. Each change is an entry that says what it rests on.

use std::ops::{Index, IndexMut};

use smallvec::{SmallVec, smallvec};

use super::{Conflict, Outcome, Role, Solver, Task};
use crate::logic::{Builtin, Func, Subst, Term, TypeSet, deep};
use crate::prove::certificate::derivation::{Line, instantiate};
use crate::prove::certificate::knowledge::general_call;

/// Far from every index, so that no function cancels it.
const SIGNATURE_SEED: u64 = 0x243f_6a88_85a3_08d3;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

pub struct Node {
    pub term: Term,
    pub args: SmallVec<[NodeId; 4]>,
    /// The body of a connective, which is always opened.
    pub body: Option<NodeId>,
    /// Whether its function is known to return some argument.
    pub returns_argument: bool,
    /// The calls and clauses that mention it.
    pub users: SmallVec<[Task; 2]>,
    /// What becomes relevant with it.
    pub leads_to: SmallVec<[Task; 2]>,
    /// The calls that are congruent to it in the present case.
    pub twins: SmallVec<[NodeId; 2]>,
    pub is_relevant: bool,
    pub is_queued: bool,
    pub activity: f64,
    pub root: NodeId,
    /// The members of a class form a ring.
    next: NodeId,
    /// An edge of the forest that explains equalities, and the entry that made it.
    edge: Option<(NodeId, usize)>,
    /// Meaningful at a root.
    class: Class,
}

#[derive(Clone)]
pub struct Class {
    size: u32,
    pub types: TypeSet,
    /// The bounds that `types` is the intersection of.
    bounds: SmallVec<[Bound; 2]>,
    pub constant: Option<NodeId>,
    /// A call of a constructor.
    pub construction: Option<NodeId>,
}

/// A member has one of these types: by an entry, or by its function alone.
#[derive(Clone, Copy)]
struct Bound {
    member: NodeId,
    types: TypeSet,
    entry: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum Need {
    Entry(usize),
    Same(NodeId, NodeId),
}

pub type Needs = SmallVec<[Need; 4]>;

pub struct Entry {
    /// What it says of a node's types; `None` for an equality.
    pub literal: Option<(NodeId, TypeSet)>,
    /// `None` for an assumption, and for what the checker does unasked.
    pub line: Option<Line>,
    pub needs: Needs,
    pub level: usize,
}

pub enum Undo {
    Class(NodeId, Class),
    Union { small: NodeId, large: NodeId, edge: [NodeId; 2] },
    Signature(u64),
    Twins(NodeId, NodeId),
}

impl Index<NodeId> for Solver<'_> {
    type Output = Node;
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl IndexMut<NodeId> for Solver<'_> {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }
}

fn is_connective(func: Func) -> bool {
    use Builtin::*;
    matches!(func.builtin(), Some(Not | And | Or | Implies | Iff | Fix | Zerop | Nlistp))
}

impl Solver<'_> {
    pub fn all_nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn node(&mut self, term: Term) -> NodeId {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let args: SmallVec<[NodeId; 4]> =
            deep(|| term.args().iter().map(|&arg| self.node(arg)).collect());
        // The checker folds a constructor on constants even where the prover was told not to.
        if let Some(func) = term.func().filter(|func| func.builds().is_some())
            && args.iter().all(|&arg| self[arg].term.is_const())
        {
            let constants: Vec<Term> = args.iter().map(|&arg| self[arg].term).collect();
            let id = self.node(Term::call(func, &constants));
            self.ids.insert(term, id);
            return id;
        }
        let id = self.create(term, args);
        let Some(func) = term.func() else { return id };
        self.schedule_new(Task::Node(id));
        if is_connective(func) {
            self[id].body = self.knowledge.opened(term).map(|body| self.node(body));
        }
        for statement in self.knowledge.standing_theorems(func) {
            let subst = Subst::zip(general_call(func).args(), term.args());
            let literals = instantiate(&statement, &subst);
            self.add_given(Line::Use(statement, subst.into()), &literals, Role::About(term));
        }
        id
    }

    fn create(&mut self, term: Term, args: SmallVec<[NodeId; 4]>) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        let prescriptions =
            term.func().map(|func| self.knowledge.prescriptions(func)).unwrap_or_default();
        let outright = prescriptions.iter().filter(|prescription| prescription.returned_args == 0);
        let own = term.constant_type().map_or(TypeSet::ANY, |shell| shell.set());
        let types = outright.fold(own, |types, prescription| types & prescription.types);
        let class = Class {
            size: 1,
            types,
            bounds: smallvec![Bound { member: id, types, entry: None }],
            constant: term.is_const().then_some(id),
            construction: term.func().is_some_and(Func::is_constructor).then_some(id),
        };
        args.iter().for_each(|&arg| self[arg].users.push(Task::Node(id)));
        self.nodes.push(Node {
            term,
            args,
            body: None,
            returns_argument: prescriptions
                .iter()
                .any(|prescription| prescription.returned_args != 0),
            users: SmallVec::new(),
            leads_to: SmallVec::new(),
            twins: SmallVec::new(),
            is_relevant: false,
            is_queued: false,
            activity: 0.0,
            root: id,
            next: id,
            edge: None,
            class,
        });
        self.ids.insert(term, id);
        id
    }

    pub fn class(&self, node: NodeId) -> &Class {
        &self[self[node].root].class
    }

    pub fn types(&self, node: NodeId) -> TypeSet {
        self.class(node).types
    }

    pub fn truth(&self, node: NodeId) -> Option<bool> {
        self.types(node).truth()
    }

    pub fn same(&self, a: NodeId, b: NodeId) -> bool {
        self[a].root == self[b].root
    }

    pub fn value(&self, node: NodeId) -> Option<Term> {
        self.class(node).constant.map(|constant| self[constant].term)
    }

    /// Notes why the node has one of these types, which it must be known to.
    pub fn need_types(&self, needs: &mut Needs, node: NodeId, within: TypeSet) {
        let bounds = &self.class(node).bounds;
        let sufficient = bounds.iter().position(|bound| bound.types.within(within));
        let mut excess = !within;
        for bound in sufficient.map_or(&bounds[..], |i| &bounds[i..=i]) {
            if !excess.within(bound.types) {
                excess = excess & bound.types;
                needs.push(Need::Same(node, bound.member));
                needs.extend(bound.entry.map(Need::Entry));
            }
        }
    }

    pub fn need_truth(&self, needs: &mut Needs, node: NodeId) {
        let is_false = self.types(node) == TypeSet::FALSE;
        self.need_types(needs, node, if is_false { TypeSet::FALSE } else { TypeSet::NOT_FALSE });
    }

    pub fn need_value(&self, needs: &mut Needs, node: NodeId) {
        needs.extend(self.class(node).constant.map(|constant| Need::Same(node, constant)));
    }

    pub fn need_disjoint(&self, needs: &mut Needs, a: NodeId, b: NodeId) {
        self.need_types(needs, a, !self.types(b));
        self.need_types(needs, b, self.types(b));
    }

    fn record(
        &mut self,
        literal: Option<(NodeId, TypeSet)>,
        line: Option<Line>,
        why: impl FnOnce(&Self, &mut Needs),
    ) -> usize {
        let mut needs = Needs::new();
        why(self, &mut needs);
        self.entries.push(Entry { literal, line, needs, level: self.levels.len() });
        self.entries.len() - 1
    }

    /// Records that the node has one of these types. `why` runs only if that is news.
    pub fn narrow(
        &mut self,
        node: NodeId,
        types: TypeSet,
        line: Option<Line>,
        why: impl FnOnce(&Self, &mut Needs),
    ) -> Outcome {
        let (root, old) = (self[node].root, self.types(node));
        if old.within(types) {
            return Ok(());
        }
        let entry = self.record(Some((node, types)), line, why);
        if !old.meets(types) {
            let mut needs = smallvec![Need::Entry(entry)];
            self.need_types(&mut needs, node, !types);
            return self.fail(needs);
        }
        self.undo.push(Undo::Class(root, self[root].class.clone()));
        let class = &mut self[root].class;
        class.types = old & types;
        class.bounds.push(Bound { member: node, types, entry: Some(entry) });
        self.wake(root);
        self.settle_singleton(node, None)
    }

    /// Records a contradiction that `line` shows.
    pub fn refute(&mut self, line: Line, why: impl FnOnce(&Self, &mut Needs)) -> Outcome {
        let entry = self.record(None, Some(line), why);
        self.fail(smallvec![Need::Entry(entry)])
    }

    fn fail(&mut self, needs: Needs) -> Outcome {
        self.conflict = needs.into_vec();
        Err(Conflict)
    }

    /// A member of a shell with one value is that value.
    pub fn settle_singleton(&mut self, node: NodeId, line: Option<Line>) -> Outcome {
        let types = self.types(node);
        let shell = types.only().filter(|_| self.class(node).constant.is_none());
        match shell.and_then(|shell| self.knowledge.world.shell(shell)) {
            Some(shell) if shell.accessors.is_empty() && shell.bottom.is_none() => {
                let only = self.node(Term::call(shell.constructor, &[]));
                self.merge(node, only, line, |this, needs| this.need_types(needs, node, types))
            }
            _ => Ok(()),
        }
    }

    pub fn merge(
        &mut self,
        a: NodeId,
        b: NodeId,
        line: Option<Line>,
        why: impl FnOnce(&Self, &mut Needs),
    ) -> Outcome {
        if self.same(a, b) {
            return Ok(());
        }
        let entry = self.record(None, line, why);
        let (a, b) = if self.class(a).size <= self.class(b).size { (a, b) } else { (b, a) };
        let (from, into) = (self.class(a).clone(), self.class(b).clone());
        let mut needs = smallvec![Need::Entry(entry)];
        if !from.types.meets(into.types) {
            self.need_disjoint(&mut needs, a, b);
            return self.fail(needs);
        } else if from.constant.is_some() && into.constant.is_some() {
            [a, b].into_iter().for_each(|side| self.need_value(&mut needs, side));
            return self.fail(needs);
        }
        let (small, large) = (self[a].root, self[b].root);
        let bounds = match (into.types.within(from.types), from.types.within(into.types)) {
            (true, true) if from.constant.is_some() => from.bounds,
            (true, _) => into.bounds.clone(),
            (_, true) => from.bounds,
            _ => into.bounds.iter().copied().chain(from.bounds).collect(),
        };
        let class = Class {
            size: from.size + into.size,
            types: from.types & into.types,
            bounds,
            constant: into.constant.or(from.constant),
            construction: into.construction.or(from.construction),
        };
        self.wake(small);
        if (class.types, class.constant, class.construction)
            != (into.types, into.constant, into.construction)
        {
            self.wake(large);
        }
        self[large].class = class;
        self.reroot_edges(a);
        self[a].edge = Some((b, entry));
        self.set_root(small, large);
        self.swap_rings(small, large);
        self.undo.extend([Undo::Class(large, into), Undo::Union { small, large, edge: [a, b] }]);
        self.settle_singleton(a, None)
    }

    pub fn members(&self, start: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(start), move |&member| {
            Some(self[member].next).filter(|&next| next != start)
        })
    }

    fn set_root(&mut self, ring: NodeId, root: NodeId) {
        let mut member = ring;
        loop {
            self[member].root = root;
            member = self[member].next;
            if member == ring {
                return;
            }
        }
    }

    /// Joins two rings, or parts them again.
    fn swap_rings(&mut self, a: NodeId, b: NodeId) {
        (self[a].next, self[b].next) = (self[b].next, self[a].next);
    }

    /// Turns the edges round, so that the node has none.
    fn reroot_edges(&mut self, node: NodeId) {
        let (mut previous, mut edge) = (node, self[node].edge.take());
        while let Some((next, entry)) = edge {
            edge = self[next].edge.replace((previous, entry));
            previous = next;
        }
    }

    /// The entries that a need stands for.
    pub fn explain(&self, need: Need, found: &mut Vec<usize>) {
        let path = |from: NodeId| {
            std::iter::successors(self[from].edge, |&(next, _)| self[next].edge).map(|edge| edge.1)
        };
        match need {
            Need::Entry(entry) => found.push(entry),
            Need::Same(a, b) if a == b => {}
            Need::Same(a, b) => {
                let [mut xs, mut ys] =
                    [a, b].map(|end| path(end).collect::<SmallVec<[usize; 16]>>());
                while xs.last().is_some() && xs.last() == ys.last() {
                    xs.pop();
                    ys.pop();
                }
                found.extend(xs.into_iter().chain(ys));
            }
        }
    }

    /// Schedules the members of a class, and all that mentions them.
    pub fn wake(&mut self, ring: NodeId) {
        let mut member = ring;
        loop {
            self.schedule(Task::Node(member));
            (0..self[member].users.len()).for_each(|i| self.schedule(self[member].users[i]));
            member = self[member].next;
            if member == ring {
                return;
            }
        }
    }

    /// A hash of the call's function and of its arguments' classes.
    pub fn signature(&self, call: NodeId, func: Func) -> u64 {
        let mut roots: SmallVec<[NodeId; 8]> =
            self[call].args.iter().map(|&arg| self[arg].root).collect();
        if func == Func::EQUAL {
            roots.sort_unstable();
        }
        let mix = |hash: u64, part: u64| {
            (hash ^ part).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
        };
        roots
            .iter()
            .fold(mix(SIGNATURE_SEED, func.index() as u64), |hash, root| mix(hash, root.0.into()))
    }

    pub fn undo_to(&mut self, length: usize) {
        while let Some(change) = (self.undo.len() > length).then(|| self.undo.pop()).flatten() {
            match change {
                Undo::Class(root, class) => self[root].class = class,
                Undo::Signature(hash) => drop(self.signatures.remove(&hash)),
                Undo::Twins(a, b) => drop((self[a].twins.pop(), self[b].twins.pop())),
                Undo::Union { small, large, edge: [a, b] } => {
                    let owner = if self[a].edge.is_some_and(|edge| edge.0 == b) { a } else { b };
                    self[owner].edge = None;
                    self.swap_rings(small, large);
                    self.set_root(small, small);
                }
            }
        }
    }
}
